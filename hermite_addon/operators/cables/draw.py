"""The Draw operator."""

from collections.abc import Sequence
from typing import Any

import bpy
import numpy as np
from bpy.props import BoolProperty, CollectionProperty, EnumProperty, FloatVectorProperty
from bpy.types import Context, Event, Operator, PropertyGroup
from mathutils import Vector

from ....core import HermiteError
from ...jobs import JOB_ITEMS
from ...settings import complete, with_settings
from ..reports import available_unless, refuse, sentence
from . import making, viewport
from .drafting import Draft, route_through
from .pointing import Lock, Pointer
from .waypoints import Anchor

_CONFIRM, _CANCEL = ("RET", "NUMPAD_ENTER", "SPACE"), ("ESC", "RIGHTMOUSE")
# Within this many pixels of the last click, the curve shows as it would be made and a click
# finishes it. More forgives a shaky hand; less lets points be nearer to each other.
_STILL = 8
_SIZE = 2.0  # what a job is set up for, if there is no view to go by


class HermiteClick(PropertyGroup):
    location: FloatVectorProperty(description="In the world", subtype="XYZ")
    normal: FloatVectorProperty(description="Of the surface there; zero for none", subtype="XYZ")


@with_settings(options={"SKIP_SAVE"})
class HERMITE_OT_draw(Operator):
    """Click points in the viewport to draw a curve, a cable or a pipe"""

    bl_idname = "hermite.draw"
    bl_label = "Hermite Draw"
    bl_options = {"REGISTER", "UNDO"}

    job: EnumProperty(
        description="What to make. If left out, the panel's job",
        items=JOB_ITEMS,
        options={"HIDDEN", "SKIP_SAVE"},
    )
    on_surface: BoolProperty(
        name="On Surface",
        description="Lay the curve on the object under the first click",
        options={"SKIP_SAVE"},
    )
    points: CollectionProperty(type=HermiteClick, options={"HIDDEN", "SKIP_SAVE"})

    @classmethod
    def poll(cls, context: Context) -> bool:
        return available_unless(cls, None if context.mode == "OBJECT" else "switch to Object Mode")

    def execute(self, context: Context) -> Any:
        if conflict := complete(self):
            return refuse(self, conflict)
        recipe = making.Recipe.of(self, context, _SIZE)
        if self.on_surface and not recipe.settings.surface:
            return refuse(self, "on_surface goes by the first click; name the surface instead")
        try:
            route = route_through(_anchors(self.points), recipe)
            notes = making.make(context, route, recipe)
        except HermiteError as error:
            return refuse(self, error)
        recipe.show_in(self)
        for note in notes:
            self.report({"WARNING"}, note)
        return {"FINISHED"}

    def draw(self, context: Context) -> None:
        making.draw_numbers(self.layout, self)

    def invoke(self, context: Any, event: Event) -> Any:
        if context.area is None or context.area.type != "VIEW_3D":
            return refuse(self, "draw in a 3D viewport")
        if self.bl_idname in context.window.modal_operators:
            return {"CANCELLED"}
        if conflict := complete(self):
            return refuse(self, conflict)
        self._size = viewport.size_in_view(context)
        self._draft = Draft(self._recipe(context), self.on_surface)
        self._last_click: Vector | None = None  # in the window, until the mouse or the view moves
        self._painter = bpy.types.SpaceView3D.draw_handler_add(
            self._draft.paint, (), "WINDOW", "POST_VIEW"
        )
        self._follow(context, event)
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def modal(self, context: Any, event: Any) -> Any:
        try:
            outcome = self._handle(context, event)
        except BaseException:
            self.cancel(context)
            raise
        if outcome & {"FINISHED", "CANCELLED"}:
            self.cancel(context)
        return outcome

    def cancel(self, context: Context) -> None:
        bpy.types.SpaceView3D.draw_handler_remove(self._painter, "WINDOW")
        viewport.restore(context)

    def _handle(self, context: Any, event: Any) -> Any:
        is_in_place = context.area and context.area.type == "VIEW_3D" and context.mode == "OBJECT"
        key = event.type if event.value == "PRESS" else None
        if (key in _CANCEL and not event.alt) or not is_in_place:
            return {"CANCELLED"}
        if key in _CONFIRM:
            return self._finish(context)
        if event.type.startswith("TIMER") or event.type == "INBETWEEN_MOUSEMOVE":
            return {"PASS_THROUGH"}
        if viewport.is_for_blender(context, event):
            if event.type == "MOUSEMOVE":
                self._follow(context, event)
            else:
                self._last_click = None
            return {"PASS_THROUGH"}

        draft = self._draft
        if key in ("BACK_SPACE", "DEL") or (key == "Z" and (event.ctrl or event.oskey)):
            draft.take_back()
            self._last_click = None
        elif key in ("X", "Y", "Z") and not event.is_repeat:
            lock = Lock(key, is_plane=event.shift)
            draft.lock = None if draft.lock == lock else lock
        elif key == "S" and not (event.ctrl or event.oskey or event.is_repeat):
            draft.is_on_surface = not draft.is_on_surface
        elif key == "LEFTMOUSE" and (pointer := viewport.pointer(context, event)):
            if self._is_on_last_point(pointer):
                return self._finish(context) if len(draft.anchors) > 1 else {"RUNNING_MODAL"}
            draft.aim(pointer, viewport.snaps(context, event))
            draft.accept()
            self._last_click = pointer.pixel
        self._follow(context, event)
        return {"RUNNING_MODAL"}

    def _recipe(self, context: Context) -> making.Recipe:
        return making.Recipe.of(self, context, self._size)

    def _is_on_last_point(self, pointer: Pointer) -> bool:
        """Snapping or a locked axis puts that point elsewhere than its click."""
        if self._last_click is not None and not pointer.is_near(self._last_click, _STILL):
            self._last_click = None
        is_on_dot = any(pointer.is_on(last.point, _STILL) for last in self._draft.anchors[-1:])
        return is_on_dot or self._last_click is not None

    def _follow(self, context: Context, event: Event) -> None:
        draft, pointer = self._draft, viewport.pointer(context, event)
        draft.wanted = self._recipe(context)  # The panel stays in use meanwhile.
        is_resting = pointer is not None and self._is_on_last_point(pointer)
        draft.aim(None if is_resting else pointer, viewport.snaps(context, event))
        draft.update(context)
        viewport.show(context, draft, is_pointing=pointer is not None)

    def _finish(self, context: Context) -> Any:
        draft = self._draft
        if len(draft.anchors) < 2:
            self.report({"WARNING"}, "Click two or more points, or press Esc")
            return {"RUNNING_MODAL"}
        draft.wanted = self._recipe(context)
        draft.aim(None, snaps=False)
        draft.update(context)
        if draft.problem:  # The clicks are kept, for the user to mend it.
            self.report({"WARNING"}, sentence(draft.problem))
            return {"RUNNING_MODAL"}
        draft.recipe.show_in(self)
        self.on_surface = draft.is_on_surface
        for anchor in draft.anchors:
            click = self.points.add()
            click.location, click.normal = anchor.point, anchor.normal or Vector()
        return self.execute(context)


def _anchors(clicks: Sequence[Any]) -> list[Anchor]:
    if not np.isfinite([(*each.location, *each.normal) for each in clicks]).all():
        raise HermiteError("a point has a value that is not a finite number")
    return [
        Anchor(each.location.copy(), each.normal.normalized() if each.normal.length else None)
        for each in clicks
    ]
