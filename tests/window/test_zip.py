"""The zip that users install, in the Blender program, whose own Python has no ezdxf."""

import os
import subprocess
import tempfile
from pathlib import Path

import extension
import pytest

from support import PROJECT

_IMPORT = """
import sys; sys.path.insert(0, "tools")
import bpy, extension, pathlib
extension.install(extension.build(pathlib.Path({folder!r}), [*map(pathlib.Path, {wheels!r})]))
assert "ezdxf" not in sys.modules
bpy.ops.hermite.import_points(filepath="tests/fixtures/slot_0_2_0.dxf")
print(f"{{1000 * bpy.context.active_object.dimensions.x:.0f}} mm long")
"""


def import_a_slot(folder, wheels):
    script = _IMPORT.format(folder=folder, wheels=[*map(str, wheels)])
    variables = {"BLENDER_USER_RESOURCES": f"{folder}/profile", "XDG_CACHE_HOME": f"{folder}/cache"}
    finished = subprocess.run(
        [os.environ["BLENDER"], "--background", "--factory-startup", "--python-expr", script],
        cwd=PROJECT,
        env=os.environ | variables,
        capture_output=True,
        text=True,
        timeout=600,
        check=False,
    )
    return finished.stdout + finished.stderr


@pytest.mark.skipif(not os.environ.get("BLENDER"), reason="BLENDER does not name the program")
@pytest.mark.parametrize("has_wheels", [True, False])
def test_a_drawing_is_read_with_the_wheels_and_asks_for_them_without(has_wheels):
    with tempfile.TemporaryDirectory() as folder:
        said = import_a_slot(folder, extension.download_wheels() if has_wheels else [])
        assert ("66 mm long" if has_wheels else "needs the library ezdxf") in said, said[-3000:]
        caches = [path.relative_to(folder) for path in Path(folder).rglob("font_manager_cache*")]
        assert [path.parts[:3] for path in caches] == [
            ("profile", "extensions", ".user")
        ] * has_wheels
