"""A poll is a real context in which Blender forbids writing, and goes on forbidding it."""

import bpy
import pytest
from bl_ext.user_default.hermite_curves.hermite_addon.results.write_ban import patiently

from support.scene import WAVE, add_poly


@pytest.mark.parametrize(("is_job", "outcome"), [(True, 7), (False, "refused")])
def test_a_job_gets_to_write_when_the_ban_does_not_end(is_job, outcome):
    source, seen = add_poly(WAVE), []

    class Probe(bpy.types.Operator):
        bl_idname, bl_label = "test.probe", "Probe"

        @classmethod
        def poll(cls, context):
            try:
                patiently(is_job, setattr, source, "pass_index", 7)
                seen.append(source.pass_index)
            except AttributeError:
                seen.append("refused")
            return True

    bpy.utils.register_class(Probe)
    try:
        bpy.ops.test.probe.poll()
    finally:
        bpy.utils.unregister_class(Probe)
    assert seen == [outcome]
