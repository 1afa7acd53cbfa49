"""The group on an object: its inputs, and its place in the stack."""

from collections.abc import Iterator, Mapping
from typing import Any

from ..sources.curve_objects import moves_control_points
from .builder import is_group
from .main_group import NAME, refine
from .tubes import to_mesh

_MESHING_NODES = ("GeometryNodeCurveToMesh", "GeometryNodeFillCurve")


def has_modifier(obj: Any) -> bool:
    return any(m.type == "NODES" and is_group(m.node_group, NAME) for m in obj.modifiers)


def add_modifier(obj: Any, inputs: Mapping[str, Any]) -> None:
    modifier = obj.modifiers.new(NAME, "NODES")
    modifier.node_group = refine()
    for name, value in inputs.items():
        set_input(modifier, name, value)
    if obj.type != "CURVES":
        _move_before_meshing(obj, modifier)


def set_input(modifier: Any, name: str, value: object) -> None:
    """A menu takes the name of its entry."""
    identifier = next(
        item.identifier
        for item in modifier.node_group.interface.items_tree
        if item.item_type == "SOCKET" and item.in_out == "INPUT" and item.name == name
    )
    if hasattr(modifier, "properties"):  # Newer versions of Blender 5 have real properties.
        getattr(modifier.properties.inputs, identifier).value = value
    elif isinstance(value, str):
        entries = modifier.id_properties_ui(identifier).as_dict()["items"]
        modifier[identifier] = next(entry[-1] for entry in entries if entry[1] == value)
    else:
        modifier[identifier] = value


def _move_before_meshing(obj: Any, modifier: Any) -> None:
    stack = list(obj.modifiers)
    for place, other in enumerate(stack[: stack.index(modifier)]):
        is_nodes = other.type == "NODES"
        if _makes_mesh(other.node_group) if is_nodes else not moves_control_points(other):
            obj.modifiers.move(stack.index(modifier), place)
            if not is_nodes:  # Blender no longer makes that mesh once nodes come first.
                converter = obj.modifiers.new(to_mesh().name, "NODES")
                converter.node_group = to_mesh()
                obj.modifiers.move(list(obj.modifiers).index(converter), place + 1)
            return


def _makes_mesh(tree: Any) -> bool:
    return any(node.bl_idname in _MESHING_NODES for node in nodes_in(tree, but_for=NAME))


def nodes_in(tree: Any, but_for: str | None = None) -> Iterator[Any]:
    """Also those of its groups, each group once, `but_for` ours of this role."""
    seen, trees = set(), [tree]
    while trees:
        if (tree := trees.pop()) and tree not in seen and not (but_for and is_group(tree, but_for)):
            seen.add(tree)
            trees += [node.node_tree for node in tree.nodes if node.type == "GROUP"]
            yield from tree.nodes
