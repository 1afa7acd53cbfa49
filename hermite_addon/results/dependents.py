"""Sources that depend on another live result: by a constraint, a hook, a parent or a driver."""

from collections.abc import Iterator
from typing import Any

import bpy
from bpy.types import Object

from ..nodes.modifiers import nodes_in
from ..output.animation import channels_of, has_strips
from ..output.appearance import CURVE_SETTINGS
from ..output.modifier_settings import node_inputs, objects_used_by
from ..sources.curve_objects import moves_control_points
from .constraint import holder_of, is_idle
from .link import index, link_of

LAGS = "it depends on a live result, and renders a frame behind while Persistent Data is on"
NEEDS_ADDON = (
    "its shape changes only where Hermite Curves is installed; for a render farm without it, "
    "use Add Modifier or export to Alembic"
)
_MOVING_MODIFIERS = ("CLOTH", "SOFT_BODY", "WAVE", "MESH_CACHE", "MESH_SEQUENCE_CACHE")


def has_dependents(rewritten: set[Object]) -> bool:
    """Whether some live result has to wait until these objects have been evaluated."""
    results = index.results()
    links = list(map(link_of, results))
    # Mostly none has, which one search from all sources shows.
    if rewritten.isdisjoint(upstream(*(each for n in links for each in (n.source, n.surface)))):
        return False
    return any(not rewritten.isdisjoint(carriers_of(obj)) for obj in results)


def carriers_of(result: Object) -> set[Object]:
    """The live results whose evaluation moves this one's source or surface."""
    link = link_of(result)
    source = link.source
    if not (link.live and source):
        return set()
    is_read_at_once = link_of(source) and is_shown_as_stored(source)
    inputs = upstream(None if is_read_at_once else source, link.surface)
    if result in inputs:  # It would never come to rest.
        return set()
    return {obj for obj in inputs if (own := link_of(obj)) and own.live}


def changes_shape(result: Object) -> bool:
    """Whether animation has a live result rewritten, as far as can be told without playing it."""
    link = link_of(result)
    source = link.source
    if not (link.live and source):
        return False
    if source.type == "GREASEPENCIL" and any(len(each.frames) > 1 for each in source.data.layers):
        return True
    if link_of(source) and source not in upstream(*_inputs(source)) and changes_shape(source):
        return True
    if link.surface and _is_deforming(link.surface):
        return True
    if link.surface or link.slack:  # Then the shape depends on where things are in the world.
        placed = upstream(source, link.surface, holder_of(source))
        if any(_is_animated(obj) or obj.rigid_body for obj in placed):
            return True
    return _is_deforming(source)


def _is_deforming(source: Any) -> bool:
    own = {channel.path for channel in channels_of(source.data)}.difference(CURVE_SETTINGS)
    if not all(map(is_idle, own)) or _is_animated(getattr(source.data, "shape_keys", None)):
        return True
    deformers = [m for m in source.modifiers if source.type != "CURVE" or moves_control_points(m)]
    movers = upstream(*(obj for each in deformers for obj in _used_by_modifier(each)))
    return any(each.type in _MOVING_MODIFIERS for each in deformers) or bool(
        deformers and any(_is_animated(obj) or obj.rigid_body for obj in (source, *movers))
    )


def _is_animated(block: Any) -> bool:
    return has_strips(block) or not all(is_idle(channel.path) for channel in channels_of(block))


def surface_obstacle(result: Object) -> str:
    """Why a result cannot lie on its surface, whatever faces that has; empty if it can."""
    surface = link_of(result).surface
    if surface is None:
        return ""
    if result in upstream(surface):
        return f'the surface "{surface.name}" depends on this result; choose another, or none'
    if bpy.data.objects.get(surface.name) != surface:  # A linked one can have a local one's name.
        return f'two objects are named "{surface.name}"; rename the one that is not the surface'
    return ""


def is_shown_as_stored(result: Any) -> bool:
    """Whether a result can be a source right after it was written, without being evaluated."""
    return not (result.modifiers or result.data.shape_keys)


def upstream(*objects: Any) -> set[Object]:
    """The objects among these, and all that they depend on."""
    pending = [each for each in objects if isinstance(each, Object)]
    found = set(pending)
    while pending:
        new = {each for each in _inputs(pending.pop()) if isinstance(each, Object)} - found
        found |= new
        pending += new
    return found


def _inputs(obj: Any) -> Iterator[Any]:
    """What an object refers to, other objects among it."""
    yield (holder_of(obj) or obj).parent
    if link := link_of(obj):
        yield from (link.source, link.surface)
    # An attached source depends on what moves its result, and not on that result's shape.
    for owner in (holder_of(obj) or obj, *(obj.pose.bones if obj.pose else ())):
        for constraint in owner.constraints:
            yield from objects_used_by(constraint)
            yield from (each.target for each in getattr(constraint, "targets", ()))
    if obj.type == "FONT":
        yield obj.data.follow_curve
    for modifier in obj.modifiers:
        yield from _used_by_modifier(modifier)
    for block in (obj, obj.data, getattr(obj.data, "shape_keys", None)):
        if animation := getattr(block, "animation_data", None):
            variables = (each for curve in animation.drivers for each in curve.driver.variables)
            yield from (target.id for variable in variables for target in variable.targets)


def _used_by_modifier(modifier: Any) -> Iterator[Any]:
    yield from objects_used_by(modifier)
    if modifier.type == "NODES":
        yield from _read_by_nodes(modifier)


def _read_by_nodes(modifier: Any) -> Iterator[Any]:
    values = list(node_inputs(modifier).values())
    nodes = nodes_in(modifier.node_group)
    readers = (node for node in nodes if node.type in ("OBJECT_INFO", "COLLECTION_INFO"))
    values += [node.inputs[0].default_value for node in readers]
    for value in values:
        yield from value.all_objects if isinstance(value, bpy.types.Collection) else [value]
