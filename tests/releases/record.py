"""Stores what a release's programs give under that release itself. Run it once for each release:

PYTHONPATH=CHECKOUT/tools:tests python -m releases.record 0_1_0
"""

import importlib
import json
import sys
import tempfile
from pathlib import Path

import numpy as np

from support import FIXTURES


def plain(value):
    """As JSON holds it."""
    if isinstance(value, dict):
        return {name: plain(each) for name, each in value.items()}
    if isinstance(value, list | tuple):
        return [plain(each) for each in value]
    return np.asarray(value).tolist()


def fixture(program):
    return FIXTURES / f"{program.__name__.rpartition('.')[2]}.json"


def recorded(program):
    return json.loads(fixture(program).read_text(encoding="utf-8"))


def assert_kept(now, then, tolerance, where=""):
    """Numbers must agree. A mapping may have gained entries since."""
    if isinstance(then, dict):
        for name, value in then.items():
            assert name in now, f"{where}/{name} is gone"
            assert_kept(now[name], value, tolerance, f"{where}/{name}")
    elif isinstance(then, list):
        assert len(now) == len(then), where
        for number, pair in enumerate(zip(now, then, strict=True)):
            assert_kept(*pair, tolerance, f"{where}/{number}")
    elif isinstance(then, float):
        assert abs(now - then) <= tolerance * max(1, abs(then)), f"{where}: {now}, not {then}"
    else:
        assert now == then, f"{where}: {now!r}, not {then!r}"


def main(release):
    import extension

    package = extension.build_and_install()
    import bpy

    for part in ("core", "addon"):
        program = importlib.import_module(f"releases.{part}_{release}")
        given = {}
        for step in program.STEPS:
            bpy.ops.wm.read_homefile(use_empty=True)
            with tempfile.TemporaryDirectory() as folder:
                given[step.__name__] = plain(step(getattr(package, program.USES), Path(folder)))
        with fixture(program).open("x", encoding="utf-8") as file:
            lines = (f"{json.dumps(name)}: {json.dumps(value)}" for name, value in given.items())
            file.write("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    main(sys.argv[1])
