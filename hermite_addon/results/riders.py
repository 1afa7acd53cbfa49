"""Sources that ride on another live result: by a constraint, a hook, a parent or a driver."""

from collections.abc import Iterator
from typing import Any

import bpy
from bpy.types import Object

from ..output.modifiers import node_inputs, objects_used_by
from .link import index, link_of

LAGS = "it rides on a live result, and renders a frame behind while Persistent Data is on"


def has_riders(rewritten: set[Object]) -> bool:
    """Whether some live result has to wait until these objects have been evaluated."""
    return any(not rewritten.isdisjoint(carriers_of(obj)) for obj in index.results())


def carriers_of(result: Object) -> set[Object]:
    """The live results whose evaluation moves this one's source."""
    link = link_of(result)
    source = link.source
    if not (link.live and source) or (link_of(source) and is_shown_as_stored(source)):
        return set()
    upstream = _upstream(source)
    if result in upstream:  # It would never come to rest.
        return set()
    return {obj for obj in upstream if (own := link_of(obj)) and own.live}


def is_shown_as_stored(result: Any) -> bool:
    """Whether a result can be a source right after it was written, without being evaluated."""
    return not (result.modifiers or result.data.shape_keys)


def _upstream(obj: Object) -> set[Object]:
    found, pending = {obj}, [obj]
    while pending:
        new = {each for each in _inputs(pending.pop()) if isinstance(each, Object)} - found
        found |= new
        pending += new
    return found


def _inputs(obj: Any) -> Iterator[Any]:
    """What an object refers to, other objects among it."""
    yield obj.parent
    if link := link_of(obj):
        yield link.source
    for owner in (obj, *(obj.pose.bones if obj.pose else ())):
        for constraint in owner.constraints:
            yield from objects_used_by(constraint)
            yield from (each.target for each in getattr(constraint, "targets", ()))
    if obj.type == "FONT":
        yield obj.data.follow_curve
    for modifier in obj.modifiers:
        yield from objects_used_by(modifier)
        if modifier.type == "NODES":
            yield from _read_by_nodes(modifier)
    for block in (obj, obj.data, getattr(obj.data, "shape_keys", None)):
        if animation := getattr(block, "animation_data", None):
            variables = (each for curve in animation.drivers for each in curve.driver.variables)
            yield from (target.id for variable in variables for target in variable.targets)


def _read_by_nodes(modifier: Any) -> Iterator[Any]:
    values = list(node_inputs(modifier).values())
    seen, trees = set(), [modifier.node_group]
    while trees:
        if (tree := trees.pop()) and tree not in seen:
            seen.add(tree)
            trees += [node.node_tree for node in tree.nodes if node.type == "GROUP"]
            readers = (n for n in tree.nodes if n.type in ("OBJECT_INFO", "COLLECTION_INFO"))
            values += [node.inputs[0].default_value for node in readers]
    for value in values:
        yield from value.all_objects if isinstance(value, bpy.types.Collection) else [value]
