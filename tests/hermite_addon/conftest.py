"""The add-on's tests run on real bpy, against the built and installed zip."""

import os

import extension
import pytest

extension.build_and_install()

import bpy  # noqa: E402

from support.languages import speaking  # noqa: E402
from support.scene import WAVE, add_poly, refine  # noqa: E402


@pytest.fixture(autouse=True, scope="session")
def language():
    with speaking(os.environ.get("HERMITE_TEST_LANGUAGE") or "en_US"):
        yield


@pytest.fixture(autouse=True)
def fresh_scene(capfd):
    bpy.ops.wm.read_homefile(use_empty=True)
    yield
    # Blender only prints what goes wrong in a handler or a property's callback.
    assert "Traceback" not in "".join(capfd.readouterr())


@pytest.fixture
def pair():
    """A source and its live result."""
    return add_poly(WAVE), refine(live=True)
