"""From a file to objects."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import bpy
import numpy as np
from bpy.types import Context, Object

from ...core import HermiteError
from ...core.internal import Bundle, Floats, handles_of, norm, unit
from ...core.pointfiles import Contents, Guess, ReadingOptions, read_file
from .. import map_origin
from ..console import in_three_dimensions
from ..output import objects
from ..output.writing import Geometry
from ..pipeline import refinements
from ..sources.source import VECTOR
from ..units import distance
from .font_cache import cache_in_own_folder
from .placing import metres_in_unit, placed, scaling

# As shares of a curve's size. The more points a polyline has, the more it is the shape itself.
_LEEWAY_OF_MANY, _LEEWAY_OF_FEW = 0.02, 0.15
# A Bézier segment stays within 3e-4 of an arc up to a quarter circle.
_LONGEST_ARC = np.radians(91)
_STRAIGHT = 1e-6  # how far a line's tangents may be from its chord


class Imported(NamedTuple):
    objects: list[Object]
    bounds: Floats  # (3, 2) in the scene, known without evaluating the objects
    notes: list[str]


class Placing(NamedTuple):
    scale: float  # units of the scene in one of the file
    uses_file_unit: bool  # in place of that, if the file names one


def import_file(
    context: Context,
    path: Path,
    options: ReadingOptions,
    placing: Placing,
    estimates_tangents: bool,
) -> Imported:
    """Adds an editable curve to the scene, or one for each layer of a drawing.

    It is a Bézier curve if it has or gets tangents.
    """
    scene = context.scene
    known = map_origin.all_on_earth(scene)
    contents = _read(path, replace(options, origins=known), estimates_tangents)
    notes, on_earth, scale = contents.notes, contents.origin, placing.scale
    if placing.uses_file_unit and contents.metres:
        scale = contents.metres / metres_in_unit(scene, 1)
    bundle = placed(in_three_dimensions(contents.curves), scaling(scale))
    origin, location = map_origin.choose(scene, bundle.points, on_earth is not None)
    if contents.layers:
        location = map_origin.location_beside(bundle.points - origin[:, None], location)
    local = bundle.shifted(np.tile(-(origin + location)[:, None], len(bundle.layout)))

    if contents.layers:
        made = _objects_of_layers(context, path, local, contents.layers)
    else:
        output = "BEZIER" if contents.has_tangents or estimates_tangents else "POLY"
        made = [objects.new_object(context, path.stem, Geometry.of(local, output, {}), like=None)]
        notes += _notes_on_points(local, contents, estimates_tangents)
    for obj in made:
        obj.location = location.tolist()
        map_origin.store(scene, obj, origin, on_earth)
        if contents.layers:
            map_origin.store_drawing_scale(obj, scale)

    if origin.any():
        notes.append(f"placed relative to ({', '.join(f'{value:.15g}' for value in origin)})")
    if on_earth and on_earth not in (*known, map_origin.all_on_earth(scene)[0]):
        cause = f"it lies over {map_origin.SITE / 1000:.0f} km from the maps in the scene"
        notes.append(Guess(f"{cause}, so it has an origin of its own"))
    bounds = np.array([local.points.min(axis=1), local.points.max(axis=1)]) + location
    if contents.layers:
        notes.append(_note_on_size(np.ptp(bounds, axis=0).max(), contents.metres, placing))
    return Imported(made, bounds.T, notes)


def _read(path: Path, options: ReadingOptions, estimates_tangents: bool) -> Contents:
    options = replace(options, reach=map_origin.SITE, longest_arc=_LONGEST_ARC)
    if not estimates_tangents:
        options = replace(options, method="circle")  # The quickest, since they go unused.
    with cache_in_own_folder():
        contents = read_file(path, options)
    if (count := sum(map(len, contents.curves))) > refinements.MAX_POINTS:
        raise HermiteError(
            f"{path.stem}: {count:,} points is more than the limit of {refinements.MAX_POINTS:,}"
        )
    return contents


def _objects_of_layers(
    context: Context, path: Path, bundle: Bundle, layers: Sequence[str]
) -> list[Object]:
    """Named after their layers. Several get a collection, named after the file."""
    curves = defaultdict(list)
    for number, layer in enumerate(layers):
        curves[path.stem if layer in ("", "0") else layer].append(number)
    shapes = {name: _as_drawn(bundle.select(np.array(own))) for name, own in curves.items()}
    made = [objects.new_object(context, name, shape, like=None) for name, shape in shapes.items()]
    if len(made) > 1:
        parent, collection = made[0].users_collection[0], bpy.data.collections.new(path.name)
        parent.children.link(collection)
        for obj in made:
            collection.objects.link(obj)
            parent.objects.unlink(obj)
    return made


def _as_drawn(bundle: Bundle) -> Geometry:
    """With vector handles on its lines, which then stay lines when a point is moved."""
    shape, layout = Geometry.of(bundle, "BEZIER", {}), bundle.layout
    chords, leaving, arriving = bundle.between(np.arange(layout.size), layout.following)
    is_line = np.maximum(norm(leaving - unit(chords)), norm(arriving - unit(chords))) < _STRAIGHT
    values = dict(shape.values)
    for side, is_vector in (("right", is_line), ("left", is_line[layout.preceding])):
        name = f"handle_{side}_type"
        values[name] = np.where(is_vector, VECTOR, values[name]).astype(np.uint8)
    return replace(shape, values=values)


def _note_on_size(size: float, metres: float | None, placing: Placing) -> str:
    """Many drawings name no unit or a wrong one, which shows in their size."""
    note = f"it is {distance(size)} across"
    if placing.scale == 1 and not metres:
        return f"{note}; if it was drawn in millimetres, set Unit Scale to 0.001"
    if placing.scale != 1 and metres and placing.uses_file_unit:
        return f"{note} in its own unit; for Unit Scale to count, turn off File's Unit"
    return note


def _notes_on_points(bundle: Bundle, contents: Contents, estimates_tangents: bool) -> Iterator[str]:
    if estimates_tangents and not contents.has_tangents:
        yield from _notes_on_straying(bundle)
    elif contents.has_corners and not contents.has_tangents:
        yield Guess("a poly spline cannot mark corners; to keep them, set Tangents to Auto")
    if _has_ends_that_meet(bundle):
        yield "the ends nearly meet; Close Curves in Adjust Last Operation joins them"


def _notes_on_straying(bundle: Bundle) -> Iterator[str]:
    """Where estimated tangents take a curve far from the file's polyline."""
    layout, points = bundle.layout, bundle.points
    left, right = handles_of(bundle)
    ahead, back = right - points, left[:, layout.following] - points
    chords = layout.chords(points)
    distances = np.zeros(layout.size)
    for t in (0.25, 0.5, 0.75):
        offsets = 3 * t * (1 - t) * ((1 - t) * ahead + t * back) + t**3 * chords
        beside = offsets - unit(chords) * (offsets * unit(chords)).sum(axis=0)
        distances = np.maximum(distances, norm(beside) * ~layout.is_end)
    low, high = (way.reduceat(points, layout.firsts, axis=1) for way in (np.minimum, np.maximum))
    leeway = np.clip(1 / layout.counts, _LEEWAY_OF_MANY, _LEEWAY_OF_FEW)
    is_far = distances > (leeway * (high - low).max(axis=0))[layout.curve]
    if is_far.any():
        count = len(np.unique(layout.curve[is_far]))
        which = f"{count:,} curves stray" if count > 1 else "a curve strays"
        yield Guess(
            f"{which} up to {distance(distances[is_far].max())} from the file's polyline; "
            'to import that as it is, set Tangents to None (tangents="NONE")'
        )


def _has_ends_that_meet(bundle: Bundle) -> bool:
    """Whether the gap of an open curve could be one more of its steps."""
    layout, points = bundle.layout, bundle.points
    steps = norm(layout.chords(points))
    longest, length = (way.reduceat(steps, layout.firsts) for way in (np.maximum, np.add))
    gaps = norm(points[:, layout.lasts] - points[:, layout.firsts])
    return bool((gaps < np.minimum(2 * longest, length / 5))[~layout.closed].any())
