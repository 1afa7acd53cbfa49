"""The Hermite tab of the sidebar."""

import math
from typing import Any

import blf
import bpy
from bpy.types import Context, Object, Panel

from ...core import HermiteError
from .. import jobs
from ..nodes.refine import ARRIVES_AS_MESH
from ..operators.nodes import arrives_as_mesh, has_modifier
from ..operators.refine import obstacle
from ..operators.reports import sentence
from ..results import preview
from ..results.link import index, link_of
from ..results.preview import Preview
from ..results.properties import result_in_panel, scene_properties, settings_in_panel
from ..settings import Settings, draw_common, draw_input
from . import snapshot

TAB = "Hermite"
_NOTES_SHOWN = 2


class _InSidebar(Panel):
    bl_space_type = "VIEW_3D"
    bl_region_type = "UI"
    bl_category = TAB

    def draw(self, context: Context) -> None:
        layout: Any = self.layout
        if snapshot.is_busy(context):
            layout.label(text="Blender is busy", icon="LOCKED")
        else:
            self.fill(layout, context)

    def fill(self, layout: Any, context: Context) -> None:
        raise NotImplementedError


class HERMITE_PT_refine(_InSidebar):
    bl_label = "Hermite Curves"

    def fill(self, layout: Any, context: Context) -> None:
        result = result_in_panel(context)
        if result is None:
            draw_common(layout, scene_properties(context))
        else:
            _draw_result(layout.box(), context, result)
            outputs = ("MESH",) if result.type == "MESH" else ("POLY", "BEZIER")
            draw_common(layout, link_of(result), outputs)
        if result is None or result != context.active_object:
            _draw_refine(layout, context, "Refine Again" if result else "Refine")
        _draw_measures(layout, context)
        active = context.active_object
        if active and arrives_as_mesh(active) and has_modifier(active):
            _draw_text(layout.box(), context, ARRIVES_AS_MESH, "ERROR")


class HERMITE_PT_input(_InSidebar):
    bl_label = "Tangents and Corners"
    bl_parent_id = "HERMITE_PT_refine"
    bl_options = {"DEFAULT_CLOSED"}

    def fill(self, layout: Any, context: Context) -> None:
        draw_input(layout, settings_in_panel(context))


class HERMITE_PT_overlay(_InSidebar):
    bl_label = "Overlay"
    bl_parent_id = "HERMITE_PT_refine"
    bl_options = {"DEFAULT_CLOSED"}

    def fill(self, layout: Any, context: Context) -> None:
        column, owner = layout.column(), scene_properties(context)
        for name in ("show_preview", "show_tangents", "show_warnings", "show_comb"):
            column.prop(owner, name)
        if owner.show_comb:
            column.prop(owner, "comb_scale")


class HERMITE_PT_more(_InSidebar):
    bl_label = "Modifier and Files"
    bl_parent_id = "HERMITE_PT_refine"
    bl_options = {"DEFAULT_CLOSED"}

    def fill(self, layout: Any, context: Context) -> None:
        layout.operator("hermite.add_modifier", text="Add Modifier", icon="GEOMETRY_NODES")
        row = layout.row(align=True)
        row.operator("hermite.import_points", text="Import", icon="IMPORT")
        row.operator("hermite.export_points", text="Export", icon="EXPORT")


def _draw_result(layout: Any, context: Any, result: Object) -> None:
    link, is_active = link_of(result), result == context.active_object
    column = layout.column()
    column.label(text=result.name, icon=f"OUTLINER_OB_{result.type}", translate=False)
    if not is_active and len(index.results_of(link.source)) > 1:
        _draw_text(column, context, "one of several results. Select another to see its settings")

    outcome = snapshot.latest(context).result
    if problem := outcome if isinstance(outcome, str) else link.problem:
        _draw_text(column, context, f"not updated: {problem}", "ERROR")
    elif isinstance(outcome, Preview) and not link.live and outcome.fingerprint != link.fingerprint:
        _draw_text(column, context, "the source has changed", "INFO")
    if link.live and not context.scene.render.use_lock_interface and _is_animated(link.source):
        _draw_text(column, context, "to render it safely:", "INFO")
        column.prop(context.scene.render, "use_lock_interface")

    column = layout.column(align=True)
    row = column.row(align=True)
    row.operator("hermite.update", text="Update")
    row.operator("hermite.detach", text="Detach")
    if is_active:
        column.operator("hermite.select_source")


def _is_animated(source: Any) -> bool:
    if source is None:
        return False
    blocks = (source, source.data, getattr(source.data, "shape_keys", None))
    moved_by_others = source.modifiers or source.constraints or source.parent
    return bool(moved_by_others) or any(block and block.animation_data for block in blocks)


def _draw_refine(layout: Any, context: Context, label: str) -> None:
    reason = obstacle(context)
    outcomes = [] if reason else list(snapshot.latest(context).planned)
    previews = [outcome for outcome in outcomes if isinstance(outcome, Preview)]
    is_all = len(outcomes) == len(jobs.candidates(context))
    if outcomes and not previews and is_all:
        reason = reason or str(outcomes[0])
    reason = reason or next(filter(None, (each.problem for each in previews)), None)
    count = sum(each.count or preview.MAX_POINTS for each in previews)
    try:
        jobs.require_within_limit(count, Settings.of(settings_in_panel(context)))
    except HermiteError as error:
        reason = str(error)

    row = layout.row()
    row.scale_y = 1.5
    row.enabled = reason is None
    row.operator("hermite.refine", text=label, icon="CURVE_BEZCIRCLE")
    if reason:
        _draw_text(layout, context, reason, "INFO")
    else:
        is_exact = is_all and all(each.count for each in previews)
        layout.label(text=f"Makes {'' if is_exact else 'over '}{count:,} points")


def _draw_measures(layout: Any, context: Context) -> None:
    previews = snapshot.latest(context).measured
    if previews and all(each.length is not None for each in previews):
        radius = min(each.smallest_radius for each in previews)
        rows = {
            "Length": _distance(context, sum(each.length or 0 for each in previews)),
            "Min. Radius": "Straight" if math.isinf(radius) else _distance(context, radius),
        }
        if result_in_panel(context) and previews[0].count:
            rows = {"Points": f"{previews[0].count:,}", **rows}
        column = layout.column(align=True)
        for name, value in rows.items():
            row = column.split(factor=0.5)
            row.label(text=name)
            row.label(text=value)

    notes = [note for each in previews for note in each.notes]
    if notes:
        box = layout.box()
        for note in notes[:_NOTES_SHOWN]:
            _draw_text(box, context, note, "ERROR")
        if any(each.job.problem_pairs().size for each in previews):
            box.operator("hermite.select_problems")


def _distance(context: Any, value: float) -> str:
    units = context.scene.unit_settings
    if units.system == "NONE":
        return f"{value:.5g}"
    return bpy.utils.units.to_string(
        units.system, "LENGTH", value * units.scale_length, precision=4
    )


def _draw_text(layout: Any, context: Any, text: str, icon: Any = "NONE") -> None:
    """A message broken into lines that fit, since Blender cuts a long label short."""
    scale = context.preferences.system.ui_scale
    blf.size(0, context.preferences.ui_styles[0].widget.points * scale)
    room = context.region.width - (62 if icon == "NONE" else 86) * scale
    lines = [""]
    for word in sentence(text).split():
        longer = f"{lines[-1]} {word}".strip()
        if lines[-1] and blf.dimensions(0, longer)[0] > room:
            lines.append(word)
        else:
            lines[-1] = longer
    column = layout.column(align=True)
    column.scale_y = 0.8
    for line in lines:
        column.label(text=line, icon=icon, translate=False)
        icon = icon if icon == "NONE" else "BLANK1"


CLASSES = (HERMITE_PT_refine, HERMITE_PT_input, HERMITE_PT_overlay, HERMITE_PT_more)
