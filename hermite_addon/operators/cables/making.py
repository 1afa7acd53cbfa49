"""From waypoints to a source with its result, and the settings for that."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from bpy.types import Context, Object
from mathutils import Matrix

from ....core.internal import Floats, Layout, norm, unit
from ...jobs import JOBS
from ...output import objects
from ...output.writing import Geometry
from ...pipeline import refinements
from ...pipeline.refinements import Refinement
from ...results import holding, hooks, updating
from ...results.link import link_of
from ...results.properties import settings_in_panel
from ...settings import NAMES, Settings
from ...sources.source import ALIGNED, AUTO, Splines, control_points_from
from .waypoints import Waypoint, is_polyline

TUBES = ("CABLE", "PIPE")


class Recipe(NamedTuple):
    job: str
    settings: Settings

    @classmethod
    def of(cls, operator: Any, context: Context, size: float) -> "Recipe":
        """What the operator was given, and else the panel's. Another job is set up for `size`."""
        shown, given = settings_in_panel(context), operator.properties.is_property_set
        job = operator.job if given("job") else shown.job
        values = JOBS[job].values({"thickness": shown.thickness}, size) if job != shown.job else {}
        values |= {"live": True, "stand_in": True, "surface": "", "surface_back": False}
        values |= {name: getattr(operator, name) for name in NAMES if given(name)}
        return cls(job, replace(Settings.of(shown), **values))

    def show_in(self, operator: Any) -> None:
        """For Adjust Last Operation."""
        for name, value in (vars(self.settings) | {"job": self.job}).items():
            setattr(operator, name, value)


def draw_numbers(layout: Any, operator: Any) -> None:
    layout.use_property_split = True
    if operator.job == "PIPE":
        layout.prop(operator, "corner_radius")
    elif not operator.surface:
        layout.prop(operator, "slack")
    if operator.surface:
        layout.prop(operator, "surface_offset")
        layout.prop(operator, "surface_back")
    layout.prop(operator, "thickness")


def placement(route: Sequence[Waypoint]) -> Matrix:
    """A new curve has its origin at its start."""
    return Matrix.Translation(route[0].point)


def unwritten_source(route: Sequence[Waypoint], settings: Settings) -> Splines:
    """The source that `make` would write, as it would be read."""
    left, points, right = _handles(route).swapaxes(0, 1)
    types = np.array([ALIGNED if each.direction else AUTO for each in route])
    layout, has_handles = Layout.of([len(route)], [False]), np.array([not is_polyline(settings)])
    controls = control_points_from(layout, points, (left, right), (types, types), has_handles, {})
    return Splines(controls, np.zeros(len(route), dtype=bool), {})


def make(context: Context, route: Sequence[Waypoint], recipe: Recipe) -> list[str]:
    """Add a source and its result to the scene. Gives what the user should know about them."""
    name = JOBS[recipe.job].label if recipe.job in (*TUBES, "CAMERA") else "Curve"
    source = objects.new_object(context, f"{name}_points", Geometry.empty("POLY"), None)
    with objects.removed_on_failure(source):
        source.location = route[0].point
        (_write_poly if is_polyline(recipe.settings) else _write_bezier)(source.data, route)
        _add_hooks(source, route)
        depsgraph, world = context.evaluated_depsgraph_get(), np.array(placement(route))
        refinement = Refinement.of_selection(source, depsgraph, recipe.settings)
        shape = Geometry.of_refinement(refinement, *refinements.refine_all([refinement], [world]))
        result: Any = updating.create(context, depsgraph, source, refinement, shape)
    result.name = result.data.name = name
    link_of(result).job = recipe.job
    _show_in_local_view(context, source, result)
    holding.hold(result, is_drawn=True)
    hooks.note_followed(result)
    if not refinements.is_editing(context):
        objects.select_only(context, [result], result)
    return [f'"{result.name}", {note}' for note in refinement.notes(world)]


def _handles(route: Sequence[Waypoint]) -> Floats:
    """For each waypoint its left handle, itself and its right handle, from the first waypoint."""
    points = np.array([each.point - route[0].point for each in route])
    directions = np.array([each.direction or (0, 0, 0) for each in route])
    chords = np.diff(points, axis=0)
    chords = np.vstack([chords, chords[-1]]).T
    # Only their directions count. With the lengths of a circle's, the source looks like its result.
    cosines = (directions.T * unit(chords)).sum(axis=0)
    handles = directions * (norm(chords) / (1.5 * (1 + cosines).clip(0.25)))[:, None]
    return np.stack([points - handles, points, points + handles], axis=1)


def _write_poly(curve: Any, route: Sequence[Waypoint]) -> None:
    points = curve.splines.new("POLY").points
    points.add(len(route) - 1)
    for point, (_, position, _) in zip(points, _handles(route), strict=True):
        point.co = (*position, 1)


def _write_bezier(curve: Any, route: Sequence[Waypoint]) -> None:
    points = curve.splines.new("BEZIER").bezier_points
    points.add(len(route) - 1)
    for point, places in zip(points, _handles(route), strict=True):
        point.handle_left, point.co, point.handle_right = places
    for point, waypoint in zip(points, route, strict=True):
        kind = "ALIGNED" if waypoint.direction else "AUTO"
        point.handle_left_type = point.handle_right_type = kind


def _add_hooks(source: Any, route: Sequence[Waypoint]) -> None:
    width = 3 if source.data.splines[0].type == "BEZIER" else 1  # A hook counts the handles too.
    owners = [each.follows for each in route for _ in range(width)]
    for owner in filter(None, dict.fromkeys(owners)):
        hook = source.modifiers.new(f"Hook-{owner.name}", "HOOK")
        hook.object, hook.show_in_editmode = owner, True
        hook.matrix_inverse = owner.matrix_world.inverted() @ placement(route)
        hook.vertex_indices_set([number for number, each in enumerate(owners) if each == owner])


def _show_in_local_view(context: Context, *new: Object) -> None:
    space: Any = context.space_data
    if getattr(space, "local_view", None):
        for obj in new:
            obj.local_view_set(space, True)
