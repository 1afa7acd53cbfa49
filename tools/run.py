"""The project's commands. Each sets up what it needs. Further arguments go to what it runs.

demo              build the zip, install it in a throwaway profile, refine and render a scene
build             build and validate dist/hermite_curves-<version>.zip
test              run the tests, on bpy 4.5
test-bpy VERSION  run the tests on bpy 4.2, 4.5 or 5, the newest
test-blender      run the add-on's tests in the program $BLENDER, in two languages and in a window
lint              ruff, mypy, and the order of the layers
figures           reproduce the paper's experiments, into docs/images
accuracy          measure the errors beside other methods
camera            measure how gently a camera turns
fitting           measure simplifying beside other tools
subdividing       measure subdividing beside Blender's own
overview          draw the README's picture
speed             measure time and memory
certify           prove the contraction lemma in interval arithmetic
"""

import os
import shutil
import sys
import tempfile
from pathlib import Path

from environments import PROJECT, Environment, run

BPY = {
    "4.2": Environment("bpy-4.2", "3.11", "test", "4.2.*"),
    "4.5": Environment("bpy-4.5", "3.11", "test", "4.5.*"),
    "5": Environment("bpy-5", "3.13", "test", "5.*"),
}
LINT = Environment("lint", "3.11", "lint")
EXPERIMENTS = Environment("experiments", "3.11", "experiments", "4.5.*")

PYTHON_COMMANDS = {
    "demo": (BPY["4.5"], ["tools/demo.py"]),
    "build": (BPY["4.5"], ["tools/extension.py"]),
    "test": (BPY["4.5"], ["-m", "pytest"]),
    "figures": (EXPERIMENTS, ["-m", "benchmarks.paper"]),
    "accuracy": (EXPERIMENTS, ["-m", "benchmarks.accuracy"]),
    "camera": (EXPERIMENTS, ["-m", "benchmarks.camera"]),
    "fitting": (EXPERIMENTS, ["-m", "benchmarks.fitting"]),
    "subdividing": (EXPERIMENTS, ["-m", "benchmarks.subdividing"]),
    "overview": (EXPERIMENTS, ["-m", "benchmarks.overview"]),
    "speed": (EXPERIMENTS, ["-m", "benchmarks.speed"]),
    "certify": (EXPERIMENTS, ["-m", "benchmarks.certificate"]),
}


def lint() -> None:
    python = LINT.python()
    run(python, "-m", "ruff", "check")
    run(python, "-m", "ruff", "format", "--check")
    with tempfile.TemporaryDirectory() as folder:
        # These want the tree under its import name, whatever the checkout is called. It is
        # copied, since Windows lets few users make links.
        package = Path(folder, "hermite_curves")
        for name in ("core", "hermite_addon"):
            shutil.copytree(PROJECT / name, package / name)
        shutil.copy(PROJECT / "__init__.py", package)
        run(python, "-m", "mypy", "--package", "hermite_curves", MYPYPATH=folder)
        run(python.with_name("lint-imports"), "--no-cache", PYTHONPATH=folder)


def test_blender(arguments: list[str]) -> None:
    blender = os.environ.get("BLENDER")
    if not blender:
        raise SystemExit("Set BLENDER to the path of the Blender program.")
    script = ["--python-exit-code", "1", "--python", "tests/in_blender.py", "--", *arguments]
    for language in ("en_US", "de_DE"):
        with tempfile.TemporaryDirectory() as profile:
            variables = {"BLENDER_USER_RESOURCES": profile, "HERMITE_TEST_LANGUAGE": language}
            run(blender, "--background", "--factory-startup", *script, **variables)
    run(BPY["4.5"].python(), "-m", "pytest", "tests/window")


def main(arguments: list[str]) -> None:
    match arguments:
        case [command, *rest] if command in PYTHON_COMMANDS:
            environment, start = PYTHON_COMMANDS[command]
            run(environment.python(), *start, *rest)
        case ["test-bpy", version, *rest] if version in BPY:
            run(BPY[version].python(), "-m", "pytest", *rest)
        case ["test-blender", *rest]:
            test_blender(rest)
        case ["lint"]:
            lint()
        case _:
            raise SystemExit(__doc__)


if __name__ == "__main__":
    main(sys.argv[1:])
