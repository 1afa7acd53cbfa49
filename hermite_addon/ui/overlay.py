"""Draws the preview and what explains it, while the Hermite tab is open."""

from collections.abc import Callable, Hashable
from typing import Any

import blf
import bpy
import gpu
import numpy as np
from gpu_extras.batch import batch_for_shader

from ...core.internal import Floats
from ..operators.reports import sentence
from ..pipeline.refinements import is_editing
from ..results.preview import Preview
from ..results.properties import result_in_panel, scene_properties
from . import overlay_lines, snapshot
from .panels import TAB
from .status import EDITING_A_RESULT, is_editing_a_result

_handles: list[tuple[Any, Any]] = []
_drawn_in: set[int] = set()  # the areas that show the overlay
# Only drawing touches these, since the GPU's memory must be freed on the main thread.
_batches: dict[Preview, dict[Hashable, Any]] = {}


def _draw() -> None:
    context: Any = bpy.context
    if not _is_wanted(context):
        _drawn_in.discard(context.area.as_pointer())
        return
    _drawn_in.add(context.area.as_pointer())
    switches, colour = scene_properties(context), theme_colours(context)
    shown = snapshot.latest(context)
    for outdated in _batches.keys() - {*shown.measured, *shown.beside}:
        del _batches[outdated]

    gpu.state.blend_set("ALPHA")
    # Points and handles that are being edited write their depth, and so stay on top.
    editing = is_editing(context)
    gpu.state.depth_test_set("LESS_EQUAL" if editing else "NONE")
    width = 1 if editing else 2
    is_planned = switches.show_preview and result_in_panel(context) != context.active_object
    for each in shown.measured:
        if switches.show_comb:
            _lines(each, (*colour["comb"], 0.4), 1, overlay_lines.comb_teeth, switches.comb_scale)
            _lines(each, (*colour["comb"], 1), 1.5, overlay_lines.comb_outline, switches.comb_scale)
        if is_planned:
            _lines(each, (*colour["preview"], 1), width, overlay_lines.curve)
        if switches.show_shape:
            _lines(each, (*colour["lines"], 1), width, overlay_lines.recognised_lines)
            _lines(each, (*colour["arcs"], 1), width, overlay_lines.recognised_arcs)
        if switches.show_tangents:
            _lines(each, (*colour["tangents"], 1), 1.5, overlay_lines.arrows, editing)
        if switches.show_warnings:
            _lines(each, (*colour["warnings"], 1), 4, overlay_lines.problem_pairs)
    for each in shown.beside if switches.show_preview else ():
        _lines(each, (*colour["preview"], 1), 2, overlay_lines.curve)
    gpu.state.depth_test_set("NONE")
    gpu.state.blend_set("NONE")


def theme_colours(context: Any) -> dict[str, tuple[float, ...]]:
    theme = context.preferences.themes[0]
    return {
        "preview": theme.view_3d.vertex_normal[:3],
        "lines": theme.user_interface.wcol_state.inner_anim_sel[:3],
        "arcs": theme.user_interface.wcol_state.inner_changed_sel[:3],
        "tangents": theme.view_3d.split_normal[:3],
        "comb": theme.view_3d.normal[:3],
        "warnings": theme.user_interface.wcol_state.inner_key_sel[:3],
    }


def _warn_of_edits() -> None:
    """Whatever tab is open, since Tab is all that it takes to get there."""
    context: Any = bpy.context
    if snapshot.is_busy(context) or not is_editing_a_result(context):
        return
    scale = context.preferences.system.ui_scale
    blf.size(0, 14 * scale)
    red, green, blue = theme_colours(context)["warnings"]
    blf.color(0, red, green, blue, 1)
    for row, line in enumerate(EDITING_A_RESULT.split("; ")):
        left = (context.region.width - blf.dimensions(0, sentence(line))[0]) / 2
        blf.position(0, left, (60 - 22 * row) * scale, 0)
        blf.draw(0, sentence(line))


def _notice_tab() -> None:
    """Switching tabs redraws the sidebar alone."""
    context: Any = bpy.context
    if _is_wanted(context) != (context.area.as_pointer() in _drawn_in):
        for region in context.area.regions:
            if region.type == "WINDOW":
                region.tag_redraw()


def _is_wanted(context: Any) -> bool:
    if snapshot.is_busy(context):
        return False
    space = context.space_data
    in_a_mode_of_ours = context.mode == "OBJECT" or is_editing(context)
    if not (space.overlay.show_overlays and space.show_region_ui and in_a_mode_of_ours):
        return False
    return any(r.type == "UI" and r.active_panel_category == TAB for r in context.area.regions)


def _lines(
    shown: Preview,
    colour: tuple[float, ...],
    width: float,
    make: Callable[..., Floats],
    *options: float,
) -> None:
    shader = gpu.shader.from_builtin("POLYLINE_UNIFORM_COLOR")
    batches = _batches.setdefault(shown, {})
    if batches.get(make, (None, None))[0] != options:
        ends: Any = np.ascontiguousarray(make(shown, *options).T, dtype=np.float32)
        batch = batch_for_shader(shader, "LINES", {"pos": ends}) if len(ends) else None
        batches[make] = options, batch
    if batch := batches[make][1]:
        context: Any = bpy.context
        shader.bind()
        shader.uniform_float("viewportSize", (context.region.width, context.region.height))
        shader.uniform_float("lineWidth", width * context.preferences.system.ui_scale)
        shader.uniform_float("color", colour)
        batch.draw(shader)


def register() -> None:
    add: Any = bpy.types.SpaceView3D.draw_handler_add
    for draw, region, stage in (
        (_draw, "WINDOW", "POST_VIEW"),
        (_warn_of_edits, "WINDOW", "POST_PIXEL"),
        (_notice_tab, "UI", "POST_PIXEL"),
    ):
        _handles.append((add(draw, (), region, stage), region))


def unregister() -> None:
    while _handles:
        bpy.types.SpaceView3D.draw_handler_remove(*_handles.pop())
    _drawn_in.clear()
    _batches.clear()
    snapshot.forget()
