"""Sharing the viewport with Blender while one draws: whose an event is, and what the bars say."""

from typing import Any

from mathutils import Vector

from ...jobs import JOBS
from ..reports import sentence
from .drafting import Draft
from .pointing import Pointer

_NAVIGATION = (
    *("MIDDLEMOUSE", "WHEEL", "TRACKPAD", "MOUSEROTATE", "MOUSESMARTZOOM", "NDOF", "NUMPAD"),
    *("HOME", "ACCENT_GRAVE", "MOUSEMOVE"),
)
_BUTTONS = ("LEFTMOUSE", "RIGHTMOUSE")
# In pixels, the column of zoom, pan and camera buttons below the navigation gizmo.
_COLUMN_WIDTH, _COLUMN_HEIGHT, _GIZMO_MARGIN = 42, 125, 20
# What is drawn is about this share of the distance of the view.
_IN_VIEW = 1 / 4
_KEYS = (
    (("MOUSE_LMB",), "Add Point"),
    (("EVENT_RETURN",), "Finish"),
    (("EVENT_ESC",), "Cancel"),
    ((), "Backspace: Remove Point"),
    (("EVENT_CTRL",), "Snap"),
    (("EVENT_X", "EVENT_Y", "EVENT_Z"), "Axis"),
    (("EVENT_SHIFT", "EVENT_X", "EVENT_Y", "EVENT_Z"), "Plane"),
    (("EVENT_S",), "On Surface"),
)


def size_in_view(context: Any) -> float:
    return float(_IN_VIEW * context.space_data.region_3d.view_distance)


def snaps(context: Any, event: Any) -> bool:
    """Ctrl inverts the magnet in the header."""
    return bool(context.scene.tool_settings.use_snap != event.ctrl)


def pointer(context: Any, event: Any) -> Pointer | None:
    """None unless the mouse is over the scene itself."""
    region = _region_under(context, event)
    if region is None or region.type != "WINDOW" or _is_on_gizmo(context, event):
        return None
    return Pointer(context, region, Vector((event.mouse_x - region.x, event.mouse_y - region.y)))


def is_for_blender(context: Any, event: Any) -> bool:
    """Navigation, which some keymaps have on Alt and a button, and clicks in the sidebar."""
    if event.type not in _BUTTONS:
        return bool(event.type.startswith(_NAVIGATION))
    region = _region_under(context, event)
    return bool(region and (event.alt or region.type == "UI" or _is_on_gizmo(context, event)))


def show(context: Any, draft: Draft, is_pointing: bool) -> None:
    parts = [f"Draw {JOBS[draft.recipe.job].label}"]
    if draft.is_on_surface:
        parts.append(f"on {draft.recipe.settings.surface or 'a surface'}")
    if draft.lock:
        parts.append(f"{'locking' if draft.lock.is_plane else 'along'} {draft.lock.axis}")
    step = "click the next point" if draft.anchors else "click the first point"
    news = draft.problem or draft.remark or step
    if draft.remark and not (draft.problem or draft.aimed_at):
        news += ".  Press Enter to finish, or click more points"
    context.area.header_text_set(f"{' '.join(parts)}:  {sentence(news)}")
    context.workspace.status_text_set(_draw_keys)
    context.window.cursor_modal_set("CROSSHAIR" if is_pointing else "DEFAULT")
    context.area.tag_redraw()


def restore(context: Any) -> None:
    """The window may be closing."""
    if context.area:
        context.area.header_text_set(None)
        context.area.tag_redraw()
    if context.window:
        context.window.cursor_modal_restore()
        context.window.workspace.status_text_set(None)


def _draw_keys(bar: Any, _context: Any) -> None:
    for icons, meaning in _KEYS:
        row = bar.layout.row(align=True)
        for icon in icons:
            row.label(icon=icon)
        row.label(text=f"  {meaning}")


def _region_under(context: Any, event: Any) -> Any:
    """Bars lie on top of the main region."""
    under = [
        region
        for region in context.area.regions
        if 0 <= event.mouse_x - region.x < region.width
        and 0 <= event.mouse_y - region.y < region.height
    ]
    return min(under, key=lambda region: region.type == "WINDOW", default=None)


def _is_on_gizmo(context: Any, event: Any) -> bool:
    """Blender does not tell, so this goes by where it puts the navigation gizmo."""
    area, space, preferences = context.area, context.space_data, context.preferences
    if not (space.show_gizmo and space.show_gizmo_navigate):
        return False
    bars = [region for region in area.regions if min(region.width, region.height) > 1]
    right = min([area.x + area.width, *(bar.x for bar in bars if bar.alignment == "RIGHT")])
    top = min([area.y + area.height, *(bar.y for bar in bars if bar.alignment == "TOP")])
    scale = preferences.system.ui_scale
    left, down = (right - event.mouse_x) / scale, (top - event.mouse_y) / scale
    ball = preferences.view.gizmo_size_navigate_v3d + _GIZMO_MARGIN
    is_on_ball = preferences.view.mini_axis_type == "GIZMO" and max(left, down) < ball
    is_on_column = left < _COLUMN_WIDTH and down < ball + _COLUMN_HEIGHT
    return bool(min(left, down) >= 0 and (is_on_ball or is_on_column))
