"""What the panel's buttons do, without a window."""

import bpy

from .scene import refine


def settings_shown(panel=None):
    """As the arguments of the operator; by default those of the scene."""
    panel, operator = panel or bpy.context.scene.hermite, bpy.ops.hermite.refine.get_rna_type()
    names = {each.identifier for each in operator.properties} & set(dir(panel)) - {"rna_type"}
    shown = {name: getattr(panel, name) for name in names}
    return shown | {"surface": getattr(panel.surface, "name", panel.surface) or ""}


def do(job="CURVE", **changes):
    """Choose a job, and press Refine."""
    bpy.ops.hermite.choose_job(job=job)
    return refine(**settings_shown() | changes)
