"""The add-on's tests run on real bpy, against the built and installed zip."""

import extension
import pytest

extension.build_and_install()

import bpy  # noqa: E402


@pytest.fixture(autouse=True)
def fresh_scene(capfd):
    bpy.ops.wm.read_homefile(use_empty=True)
    yield
    # Blender only prints what goes wrong in a handler or a property's callback.
    assert "Traceback" not in "".join(capfd.readouterr())
