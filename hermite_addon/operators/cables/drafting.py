"""A drawing while it is being made."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import Any

import numpy as np
from mathutils import Vector

from ....core import HermiteError
from ....core.internal import total_length
from ...pipeline.refinements import Refinement
from ...results.preview import Preview
from ...units import distance
from . import making, waypoints
from .ghost import Ghost
from .making import TUBES, Recipe
from .pointing import Lock, Pointer
from .waypoints import Anchor, Waypoint

_NO_SURFACE = "to lay it on a surface, start on a mesh object"
_GUIDE = 100  # the length of an axis on screen, in distances of the view


def route_through(clicks: Sequence[Anchor], recipe: Recipe) -> list[Waypoint]:
    """A drawn curve is fixed to nothing, and only a tube plugs into a surface."""
    anchors = [_as_drawn(next(same), recipe) for _, same in groupby(clicks, lambda c: c.point)]
    if len(anchors) < 2:
        raise HermiteError("give two or more different points")
    return waypoints.through(anchors, recipe.settings)


def _as_drawn(click: Anchor, recipe: Recipe) -> Anchor:
    is_tube = recipe.job in TUBES or recipe.settings.thickness
    return Anchor(click.point, click.normal if is_tube and not recipe.settings.surface else None)


@dataclass
class Draft:
    wanted: Recipe  # as the panel has it
    is_on_surface: bool
    anchors: list[Anchor] = field(default_factory=list)
    aimed_at: Anchor | None = None  # where a click would land
    lock: Lock | None = None
    problem: str = ""  # why there is no curve
    remark: str = ""  # on the curve that there is
    _ghost: Ghost = field(default_factory=Ghost)
    _surface: str = ""  # the mesh object under the first click, by a name that outlives it

    @property
    def recipe(self) -> Recipe:
        if not self.is_on_surface:
            return self.wanted
        lying = replace(
            self.wanted.settings,
            surface=self._surface,
            surface_back=bool(self.anchors) and self.anchors[0].is_behind,
            slack=0.0,  # That of the cable before would drag this one down the surface.
        )
        return self.wanted._replace(settings=lying)

    def aim(self, pointer: Pointer | None, snaps: bool) -> None:
        self.aimed_at = None
        if pointer is not None:
            self.aimed_at = pointer.anchor(self._origin(pointer.context), self.lock, snaps)

    def accept(self) -> None:
        """Take the point that is aimed at."""
        assert self.aimed_at is not None
        if not self.anchors:
            obj = self.aimed_at.owner
            self._surface = obj.name if obj and obj.type == "MESH" else ""
        self.anchors.append(self.aimed_at._replace(owner=None))
        self.lock = None

    def take_back(self) -> None:
        del self.anchors[-1:]

    def update(self, context: Any) -> None:
        """Work out the curve through the clicks and the point that is aimed at."""
        clicks = self.anchors + ([self.aimed_at] if self.aimed_at else [])
        ghost = self._ghost = Ghost(
            thickness=self.recipe.settings.thickness,
            dots=[each.point for each in clicks],
            guides=self._guides(context),
        )
        self.problem = self.remark = ""
        if self.is_on_surface and self.anchors and not self._surface:
            self.problem = _NO_SURFACE
        elif any(each.point != clicks[0].point for each in clicks):
            try:
                shown = self._preview(context, route_through(clicks, self.recipe))
            except HermiteError as error:
                self.problem = str(error)
                return
            ghost.curve, self.problem = shown.fine, shown.problem or ""
            if shown.fine is not None:
                # The numbers of the points mean nothing yet.
                notes = [note.rpartition(": ")[2] for note in shown.notes[:1]]
                self.remark = ";  ".join([distance(total_length(shown.fine)), *notes])

    def paint(self) -> None:
        self._ghost.paint()

    def _preview(self, context: Any, route: list[Waypoint]) -> Preview:
        settings, world = self.recipe.settings, np.array(making.placement(route))
        source = making.unwritten_source(route, settings)
        refinement = Refinement.of(source, settings, depsgraph=context.evaluated_depsgraph_get())
        return Preview(refinement.suited(world), world)

    def _origin(self, context: Any) -> Vector:
        """What the next point is measured from. For the first, that is the 3D cursor."""
        if not self.anchors:
            return Vector(context.scene.cursor.location)
        recipe = self.recipe
        return waypoints.departure(
            [_as_drawn(each, recipe) for each in self.anchors], recipe.settings
        )

    def _guides(self, context: Any) -> list[tuple[Vector, Vector, Any]]:
        if self.lock is None:
            return []
        origin, theme = self._origin(context), context.preferences.themes[0].user_interface
        reach = _GUIDE * context.space_data.region_3d.view_distance
        axes = [name for name in "XYZ" if (name == self.lock.axis) != self.lock.is_plane]
        ways = {name: reach * Lock(name, is_plane=False).vector for name in axes}
        return [
            (origin - way, origin + way, getattr(theme, f"axis_{name.lower()}"))
            for name, way in ways.items()
        ]
