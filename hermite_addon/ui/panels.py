"""The Hermite tab of the sidebar.

Messages come below the buttons, so that nothing moves under the mouse, and above what unfolds.
"""

from typing import Any

import bpy
from bpy.types import Context, Panel

from ..jobs import JOBS
from ..operators.labels import draw_wrapped, fitting
from ..operators.widgets import draw_further_steps, draw_main, draw_output
from ..pipeline.refinements import is_editing
from ..results.in_panel import scene_properties, settings_in_panel
from ..settings import OUTPUTS
from . import snapshot
from .status import Message, Status, is_editing_a_result

TAB = "Hermite"
_SHORT_LABELS = {"CURVE": "Curve", "CAMERA": "Camera", "STROKE": "Stroke", "CAD": "CAD"}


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

    def draw_header_preset(self, context: Context) -> None:
        layout: Any = self.layout
        layout.emboss = "NONE"
        layout.popover(HERMITE_PT_overlay.__name__, text="", icon="OVERLAY")

    def fill(self, layout: Any, status: Status) -> None:
        owner = settings_in_panel(status.context)
        column = layout.column(align=True)
        text, icon = status.headline()
        text = fitting(0.9, text, text.removeprefix("Changing "))
        column.label(text=text, icon=icon, translate=False)
        grid = column.grid_flow(row_major=True, columns=2, even_columns=True, align=True)
        for name, job in JOBS.items():
            label = fitting(0.5, job.label, _SHORT_LABELS.get(name, job.label))
            grid.operator("hermite.choose_job", text=label, depress=name == owner.job).job = name

        draw_main(layout, owner, status.detected(), status.suited_tolerance())
        column = layout.column(align=True)
        _draw_actions(column, status)
        _draw_result_buttons(column, status, owner)
        for message in status.messages:
            _draw_message(layout.box(), status, message)
        _draw_figures(layout.column(align=True), status)


class HERMITE_PT_input(_Folded):
    bl_label = "All Steps"

    def fill(self, layout: Any, status: Status) -> None:
        owner = settings_in_panel(status.context)
        outputs: tuple[str, ...] = OUTPUTS
        if status.result:
            outputs = ("MESH",) if status.result.type == "MESH" else ("POLY", "BEZIER")
        draw_further_steps(layout, owner, suited=status.suited_tolerance())
        draw_output(layout, owner, outputs)


class HERMITE_PT_overlay(Panel):
    """What the viewport shows of a curve"""

    bl_label = "Overlay"
    bl_space_type = "VIEW_3D"
    bl_region_type = "HEADER"

    def draw(self, context: Context) -> None:
        layout: Any = self.layout
        column, owner = layout.column(), scene_properties(context)
        for name in ("show_preview", "show_shape", "show_tangents", "show_warnings", "show_comb"):
            column.prop(owner, name)
        if owner.show_comb:
            column.prop(owner, "comb_scale")


class HERMITE_PT_more(_Folded):
    bl_label = "More Tools"

    def fill(self, layout: Any, status: Status) -> None:
        layout.operator("hermite.draw", text="Draw on Surface").on_surface = True
        row = layout.row(align=True)
        row.operator("hermite.subdivide", text="Subdivide").kind = "DETECT"
        row.operator("hermite.curve_loops", text=fitting(0.5, "Curve Loops", "Loops"))
        row = layout.row()
        row.enabled = status.takes_modifier
        row.operator("hermite.add_modifier", text="Add Modifier", icon="GEOMETRY_NODES")
        row = layout.row(align=True)
        row.operator("hermite.import_points", text="Import", icon="IMPORT")
        row.operator("hermite.export_points", text="Export", icon="EXPORT")


def _draw_actions(layout: Any, status: Status) -> None:
    row = layout.split(factor=0.5, align=True)
    row.scale_y = 1.4
    main = row.row(align=True)
    if status.is_stale:
        main.operator("hermite.update", text="Update", icon="FILE_REFRESH")
    else:
        main.enabled = status.refusal is None
        labels = ["Keep, Try Another", "Try Another", "Another"] if status.result else ["Refine"]
        if status.snapshot.beside:
            labels = ["Refine Selection", "Refine"]
        main.operator("hermite.refine", text=fitting(0.5, *labels)).keep_results = True
    row = row.split(factor=0.43, align=True)
    is_narrow = not fitting(0.28, "Connect", "")
    for name, icon in {"Draw": "GREASEPENCIL", "Connect": "LINKED"}.items():
        look = {"text": "", "icon": icon} if is_narrow else {"text": name}
        row.operator(f"hermite.{name.lower()}", **look)


def _draw_result_buttons(layout: Any, status: Status, owner: Any) -> None:
    context = status.context
    row = layout.split(factor=0.5, align=True)
    follow = row.row(align=True)
    follow.prop(owner, "live", toggle=True)
    if status.result and not owner.live:
        update = follow.row(align=True)
        update.enabled = status.can_update
        update.operator("hermite.update", text="", icon="FILE_REFRESH")

    row = row.row(align=True)
    label = fitting(0.4, "Edit Points", "Edit")
    is_in_source = is_editing(context) and not is_editing_a_result(context)
    if bpy.ops.hermite.toggle_points.poll():  # type: ignore[attr-defined]
        row.operator("hermite.toggle_points", text=label, depress=is_in_source)
    elif is_in_source:
        row.operator("object.mode_set", text=label, depress=True).mode = "OBJECT"
    else:
        row.operator("hermite.edit_points", text=label)
    if status.result:
        row.operator("hermite.detach", text="", icon="UNLINKED").selected = True


def _draw_message(layout: Any, status: Status, message: Message) -> None:
    draw_wrapped(layout, message.text, message.icon)
    if message.has_places:
        layout.operator("hermite.select_problems", text="Select Points").message = message.text
    if message.switch:
        layout.prop(status.context.scene.render, message.switch)


def _draw_figures(layout: Any, status: Status) -> None:
    layout.scale_y = 0.8
    if progress := status.progress():
        layout.label(text=progress[0], icon=progress[1])
    figures, rows = status.figures(), []
    if "Points" in figures:
        rows.append((f"{figures['Points']} points", figures.get("Length", "")))
    if "Min. Radius" in figures:
        rows.append((fitting(0.55, "Min. Radius", "Radius"), figures["Min. Radius"]))
    for texts in rows:
        row = layout.split(factor=0.5)
        for text in texts:
            row.label(text=text, translate=False)


CLASSES = (HERMITE_PT_refine, HERMITE_PT_input, HERMITE_PT_overlay, HERMITE_PT_more)
