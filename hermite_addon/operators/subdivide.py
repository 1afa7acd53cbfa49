"""The operators that work in place, in Edit Mode: Subdivide and Curve Loops."""

import math
from typing import Any

import numpy as np
from bpy.props import BoolProperty, EnumProperty, FloatProperty, IntProperty
from bpy.types import Context, Operator

from ...core import HermiteError
from ...core.meshes import FACET_ANGLE, SHARP_ANGLE, move_onto_loops
from .. import progress
from ..output.curve_cuts import CurveCut
from ..output.mesh_cuts import CutOptions, MeshCut, place
from ..sources import edited_mesh
from .reports import available_unless, refuse

# A new vertex takes about a kilobyte while it is made.
MAX_POINTS = 4_000_000
# From so many new points on, the wait is long enough to show.
_SLOW = 50_000
_FROM_CAD = "it looks like a part from CAD; to keep its design, give kind='DETECT'"
_KINDS = (
    ("DETECT", "Detect", "Choose for each mesh. Where all agree, the choice is shown here"),
    ("MODELLED", "Modelled", "Coarse round things become round"),
    ("CAD", "From CAD", "What was faceted becomes round, and nothing else moves"),
)


def _sharp_angle() -> Any:
    return FloatProperty(
        name="Sharp Angle",
        description="Edges and turns that are sharper than this stay sharp",
        subtype="ANGLE",
        default=SHARP_ANGLE,
        min=0,
        max=math.radians(179),
    )


def _edited(context: Context) -> list[Any]:
    return list(context.objects_in_mode_unique_data or ())


class HERMITE_OT_subdivide(Operator):
    """Cut the selected edges or segments, and keep round things round"""

    bl_idname = "hermite.subdivide"
    bl_label = "Hermite Subdivide"
    bl_options = {"REGISTER", "UNDO"}

    cuts: IntProperty(
        name="Number of Cuts",
        description="How many points each edge or segment gains",
        default=1,
        min=1,
        max=100,
        soft_max=10,
        options={"SKIP_SAVE"},
    )
    sharp_angle: _sharp_angle()
    kind: EnumProperty(
        name="Mesh",
        description="How to read the mesh",
        items=_KINDS,
        default="MODELLED",
        options={"SKIP_SAVE"},
    )
    facet_angle: FloatProperty(
        name="Facet Angle",
        description="In a mesh from CAD, only folds up to this angle can be part of a round face",
        subtype="ANGLE",
        default=FACET_ANGLE,
        min=0,
        max=SHARP_ANGLE,
    )
    use_normals: BoolProperty(
        name="Use Normals",
        description="Keep sharp and flat what a split mesh or its custom normals shade so",
        default=True,
        options={"SKIP_SAVE"},
    )
    select_held: BoolProperty(
        name="Select Held Faces",
        description="Select the faces that were curved less, so as not to fold or cross others",
        options={"SKIP_SAVE"},
    )

    @classmethod
    def poll(cls, context: Context) -> bool:
        is_editing = context.mode in ("EDIT_MESH", "EDIT_CURVE")
        return available_unless(cls, None if is_editing else "edit a mesh or a curve")

    def execute(self, context: Context) -> Any:
        is_mesh = context.mode == "EDIT_MESH"
        planner: Any = MeshCut if is_mesh else CurveCut
        options = CutOptions(*(getattr(self, name) for name in CutOptions._fields))
        # Everything that can fail comes before the first change.
        plans = []
        for obj in _edited(context):
            try:
                plans.append(planner(obj, options if is_mesh else self.cuts))
            except HermiteError as error:
                return refuse(self, f'"{obj.name}": {error}')
        count = sum(plan.count for plan in plans)
        if not count:
            return refuse(self, planner.NOTHING_SELECTED)
        if count > MAX_POINTS:
            return refuse(
                self,
                f"{count:,} new points are more than the limit of {MAX_POINTS:,}; use fewer cuts",
            )
        notes = []
        if is_mesh and not self.properties.is_property_set("kind"):
            notes = [f'"{plan.obj.name}": {_FROM_CAD}' for plan in plans if plan.deforms_a_part()]
        with progress.in_steps(1, count > _SLOW):
            notes += planner.apply(plans)
        if is_mesh and len(kinds := {plan.kind for plan in plans if plan.count}) == 1:
            (self.kind,) = kinds
        for note in notes:
            self.report({"WARNING"}, note)
        return {"FINISHED"}

    def draw(self, context: Context) -> None:
        layout: Any = self.layout
        layout.use_property_split, layout.use_property_decorate = True, False
        layout.prop(self, "cuts")
        if context.mode == "EDIT_MESH":
            layout.prop(self, "kind")
            if self.kind != "CAD":
                layout.prop(self, "sharp_angle")
            if self.kind != "MODELLED":
                layout.prop(self, "facet_angle")
            layout.prop(self, "use_normals")
            layout.prop(self, "select_held")


class HERMITE_OT_curve_loops(Operator):
    """Move the selected loops onto the curves through their unselected neighbours"""

    bl_idname = "hermite.curve_loops"
    bl_label = "Hermite Curve Loops"
    bl_options = {"REGISTER", "UNDO"}

    sharp_angle: _sharp_angle()

    @classmethod
    def poll(cls, context: Context) -> bool:
        return available_unless(cls, None if context.mode == "EDIT_MESH" else "edit a mesh")

    def execute(self, context: Context) -> Any:
        moves, selected = [], 0
        for obj in _edited(context):
            if not obj.data.total_vert_sel:
                continue
            try:
                mesh = edited_mesh.read(obj)
                # An object has no active key if the keys were added through a linked duplicate.
                if (key := obj.active_shape_key) and key.lock_shape:
                    raise HermiteError("the active shape key is locked")
            except HermiteError as error:
                return refuse(self, f'"{obj.name}": {error}')
            chosen = edited_mesh.selected(obj.data.vertices)
            points, moved = move_onto_loops(mesh.topology, mesh.points, chosen, self.sharp_angle)
            moves.append((obj, np.flatnonzero(moved), points[:, moved]))
            selected += int(chosen.sum())
        count = sum(len(numbers) for _, numbers, _ in moves)
        if not count:
            return refuse(self, "select loops that have unselected neighbours on both sides")
        for obj, numbers, points in moves:
            place(obj, numbers, points, {})
        if count < selected:
            self.report(
                {"WARNING"},
                f"{selected - count:,} of {selected:,} vertices stayed: "
                "no edge loop leads from them to unselected ones on both sides",
            )
        return {"FINISHED"}


CLASSES = (HERMITE_OT_subdivide, HERMITE_OT_curve_loops)
