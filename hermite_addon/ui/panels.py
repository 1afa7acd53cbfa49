"""The Hermite tab of the sidebar.

The main panel always has the same rows. Messages come last, so that nothing moves under the mouse.
"""

from typing import Any

from bpy.types import Context, Panel

from ..jobs import is_editing
from ..operators.reports import sentence
from ..operators.widgets import draw_number, draw_output, draw_steps
from ..presets import PRESETS
from ..results.properties import scene_properties, settings_in_panel
from ..settings import OUTPUTS
from . import snapshot
from .status import Status, is_editing_a_result
from .text import draw_wrapped

TAB = "Hermite"


class _InSidebar(Panel):
    bl_space_type = "VIEW_3D"
    bl_region_type = "UI"
    bl_category = TAB

    def draw(self, context: Context) -> None:
        layout: Any = self.layout
        if snapshot.is_busy(context):
            layout.label(text="Blender is busy", icon="LOCKED")
        else:
            self.fill(layout, Status(context, snapshot.latest(context)))

    def fill(self, layout: Any, status: Status) -> None:
        raise NotImplementedError


class _Folded(_InSidebar):
    bl_parent_id = "HERMITE_PT_refine"
    bl_options = {"DEFAULT_CLOSED"}


class HERMITE_PT_refine(_InSidebar):
    bl_label = "Hermite Curves"

    def fill(self, layout: Any, status: Status) -> None:
        owner = settings_in_panel(status.context)
        grid = layout.grid_flow(row_major=True, columns=2, even_columns=True, align=True)
        for name, preset in PRESETS.items():
            button = grid.operator(
                "hermite.choose_job", text=preset.label, depress=name == owner.job
            )
            button.job = name

        column = layout.column(align=True)
        draw_number(column, owner, status.suited_tolerance())
        column.prop(owner, "thickness")

        _draw_buttons(layout.column(align=True), status, owner)
        _draw_figures(layout.column(align=True), status)


class HERMITE_PT_input(_Folded):
    bl_label = "All Steps"

    def fill(self, layout: Any, status: Status) -> None:
        owner = settings_in_panel(status.context)
        outputs: tuple[str, ...] = OUTPUTS
        if status.result:
            outputs = ("MESH",) if status.result.type == "MESH" else ("POLY", "BEZIER")
        draw_steps(layout, owner, suited=status.suited_tolerance())
        draw_output(layout, owner, outputs)


class HERMITE_PT_overlay(_Folded):
    bl_label = "Overlay"

    def fill(self, layout: Any, status: Status) -> None:
        column, owner = layout.column(), scene_properties(status.context)
        for name in ("show_preview", "show_shape", "show_tangents", "show_warnings", "show_comb"):
            column.prop(owner, name)
        if owner.show_comb:
            column.prop(owner, "comb_scale")


class HERMITE_PT_more(_Folded):
    bl_label = "More Tools"

    def fill(self, layout: Any, status: Status) -> None:
        row = layout.row(align=True)
        row.operator("hermite.subdivide", text="Subdivide")
        row.operator("hermite.curve_loops", text="Curve Loops")
        row = layout.row()
        row.enabled = status.takes_modifier
        row.operator("hermite.add_modifier", text="Add Modifier", icon="GEOMETRY_NODES")
        row = layout.row(align=True)
        row.operator("hermite.import_points", text="Import", icon="IMPORT")
        row.operator("hermite.export_points", text="Export", icon="EXPORT")


class HERMITE_PT_messages(_InSidebar):
    bl_label = "Messages"
    bl_order = 1

    @classmethod
    def poll(cls, context: Context) -> bool:
        if snapshot.is_busy(context):
            return False
        status = Status(context, snapshot.last(context))
        return bool(status.warnings or status.render_switches)

    def fill(self, layout: Any, status: Status) -> None:
        for warning in status.warnings:
            draw_wrapped(layout, status.context, warning, "ERROR")
        if status.has_problem_points:
            layout.operator("hermite.select_problems")
        for name, reason in status.render_switches.items():
            draw_wrapped(layout, status.context, reason, "INFO")
            layout.prop(status.context.scene.render, name)


def _draw_buttons(layout: Any, status: Status, owner: Any) -> None:
    context, result = status.context, status.result
    main = layout.row(align=True)
    main.scale_y = 1.5
    if status.is_stale or (result and result == context.active_object):
        main.enabled = status.can_update
        main.operator("hermite.update", text="Update", icon="FILE_REFRESH")
    else:
        main.enabled = status.refusal is None
        label = "Refine Again" if result else "Refine"
        main.operator("hermite.refine", text=label, icon="CURVE_BEZCIRCLE")

    row = layout.split(factor=0.26, align=True)
    row.prop(owner, "live", toggle=True)
    row = row.split(factor=0.56, align=True)
    if is_editing(context) and not is_editing_a_result(context):
        row.operator("object.mode_set", text="Edit Points", depress=True).mode = "OBJECT"
    else:
        row.operator("hermite.edit_points")
    row.operator("hermite.detach", text="Detach").selected = True


def _draw_figures(layout: Any, status: Status) -> None:
    layout.scale_y = 0.9
    text, icon = status.headline()
    is_name = status.result and text.startswith(status.result.name)
    layout.label(text=text if is_name else sentence(text), icon=icon, translate=False)
    for name, value in status.figures().items():
        row = layout.split(factor=0.5)
        row.label(text=name)
        row.label(text=value, translate=False)


CLASSES = (
    HERMITE_PT_refine,
    HERMITE_PT_input,
    HERMITE_PT_overlay,
    HERMITE_PT_more,
    HERMITE_PT_messages,
)
