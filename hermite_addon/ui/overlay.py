"""Draws the preview, tangents, curvature comb and warnings while the Hermite tab is open."""

from collections.abc import Callable, Hashable
from typing import Any

import bpy
import gpu
import numpy as np
from gpu_extras.batch import batch_for_shader

from ...core.batch import Floats
from ..jobs import is_editing
from ..results.preview import Preview
from ..results.properties import result_in_panel, scene_properties
from . import overlay_lines, snapshot
from .panels import TAB

_handles: dict[str, Any] = {}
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
    measured = shown.measured
    for outdated in _batches.keys() - {*measured, *shown.planned}:
        del _batches[outdated]

    gpu.state.blend_set("ALPHA")
    gpu.state.depth_test_set("NONE")
    if switches.show_comb:
        for each in measured:
            _lines(each, (*colour["comb"], 0.4), 1, overlay_lines.comb_teeth, switches.comb_scale)
            _lines(each, (*colour["comb"], 1), 1.5, overlay_lines.comb_outline, switches.comb_scale)
    if switches.show_preview and result_in_panel(context) != context.active_object:
        for outcome in {*measured, *shown.planned}:
            if isinstance(outcome, Preview):
                _lines(outcome, (*colour["preview"], 1), 2, overlay_lines.curve)
    for each in measured:
        if switches.show_tangents:
            _lines(each, (*colour["tangents"], 1), 1.5, overlay_lines.arrows)
        if switches.show_warnings:
            _lines(each, (*colour["warnings"], 1), 4, overlay_lines.problem_pairs)
    gpu.state.blend_set("NONE")


def theme_colours(context: Any) -> dict[str, tuple[float, ...]]:
    theme = context.preferences.themes[0]
    return {
        "preview": theme.view_3d.vertex_normal[:3],
        "tangents": theme.view_3d.split_normal[:3],
        "comb": theme.view_3d.normal[:3],
        "warnings": theme.user_interface.wcol_state.inner_key_sel[:3],
    }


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
    _handles["WINDOW"] = add(_draw, (), "WINDOW", "POST_VIEW")
    _handles["UI"] = add(_notice_tab, (), "UI", "POST_PIXEL")


def unregister() -> None:
    while _handles:
        region, handle = _handles.popitem()
        bpy.types.SpaceView3D.draw_handler_remove(handle, region)
    _drawn_in.clear()
    _batches.clear()
    snapshot.forget()
