"""Building the groups takes far longer than any test of them, so each test gets a saved copy."""

import bpy
import pytest
from bl_ext.user_default.hermite_curves.hermite_addon.nodes.main_group import NAME, refine


@pytest.fixture(scope="session")
def library(tmp_path_factory):
    path = str(tmp_path_factory.mktemp("nodes") / "groups.blend")
    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.data.libraries.write(path, {refine()})
    return path


@pytest.fixture
def append_groups(library):
    def append():
        with bpy.data.libraries.load(library) as (_, wanted):
            wanted.node_groups = [NAME]

    return append


@pytest.fixture(autouse=True)
def groups(append_groups, fresh_scene):
    append_groups()


@pytest.fixture
def no_groups(groups):
    bpy.data.batch_remove(bpy.data.node_groups)
