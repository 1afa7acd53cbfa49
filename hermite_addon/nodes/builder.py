"""Builds a node group step by step, each step in a labelled frame."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import wraps
from typing import Any

import bpy

from . import arrangement
from .expressions import Operand, Value, add_node, connect, in_use, output, set_mode

# Groups in a file are never rebuilt, so an older file keeps its shape. Any change to what the
# groups compute takes a new version.
VERSION = 3
_ROLE, _VERSION = "hermite_group", "hermite_version"
_DATA_TYPES = {"VECTOR": "FLOAT_VECTOR"}
_SOCKET_TYPES = {"BOOLEAN": "Bool"}


@dataclass(frozen=True)
class Attribute:
    """A named attribute that the groups pass among themselves."""

    name: str
    type: str
    domain: str = "POINT"


def is_group(tree: Any, role: str) -> bool:
    """Whether a tree is one of ours, of any version and whatever it has been renamed to."""
    return tree is not None and tree.get(_ROLE) == role


def node_group(name: str) -> Callable[[Callable[["Builder"], None]], Callable[[], Any]]:
    """Turns a function that builds a group into one that gives the file's single copy of it."""

    def decorate(build: Callable[[Builder], None]) -> Callable[[], Any]:
        @wraps(build)
        def find_or_build() -> Any:
            for tree in bpy.data.node_groups:
                if is_group(tree, name) and tree.get(_VERSION) == VERSION and not tree.library:
                    return tree
            builder = Builder(bpy.data.node_groups.new(name, "GeometryNodeTree"))
            builder.tree.description = " ".join((build.__doc__ or "").split()).rstrip(".")
            build(builder)
            arrangement.arrange(builder.tree, builder.steps)
            builder.tree[_ROLE], builder.tree[_VERSION] = name, VERSION
            return builder.tree

        return find_or_build

    return decorate


class Builder:
    def __init__(self, tree: Any) -> None:
        self.tree = tree
        self.steps: list[tuple[str, int]] = []  # each label, and the number of its first node
        self._shared: dict[object, Value] = {}

    def step(self, label: str) -> None:
        """The nodes that follow go into a new frame."""
        self.steps.append((label, len(self.tree.nodes)))

    def declare(
        self, name: str, kind: str, description: str = "", side: str = "INPUT", **options: Any
    ) -> Any:
        socket_type = f"NodeSocket{_SOCKET_TYPES.get(kind, kind.title())}"
        socket = self.tree.interface.new_socket(name, in_out=side, socket_type=socket_type)
        socket.description = description
        for option, setting in options.items():
            setattr(socket, option, setting)
        return socket

    def input(self, name: str) -> Value:
        node = self.shared("inputs", lambda: output(add_node(self.tree, "NodeGroupInput")))
        return node.sibling(name)

    def inputs(self, **kinds: str) -> list[Value]:
        for name, kind in kinds.items():
            self.declare(name, kind)
        return [self.input(name) for name in kinds]

    def result(self, name: str, value: Value) -> None:
        self.declare(name, value.type, side="OUTPUT")
        self.give(name, value)

    def give(self, name: str, value: Value) -> None:
        """Connect an output that has been declared."""
        nodes = [node for node in self.tree.nodes if node.type == "GROUP_OUTPUT"]
        node = nodes[0] if nodes else add_node(self.tree, "NodeGroupOutput")
        connect(value, node.inputs[name])

    def node(
        self,
        kind: str,
        inputs: dict[Any, Operand] | None = None,
        key: int | str = 0,
        **settings: Any,
    ) -> Value:
        return output(add_node(self.tree, f"GeometryNode{kind}", inputs, **settings), key)

    def call(self, group: Callable[[], Any], *operands: Operand) -> list[Value]:
        inputs = dict(enumerate(operands))
        node = add_node(self.tree, "GeometryNodeGroup", inputs, node_tree=group())
        return [Value(socket) for socket in node.outputs]

    def shared(self, key: object, make: Callable[[], Value]) -> Value:
        """One node for all uses of a field. On small curves, time goes by the number of nodes."""
        if key not in self._shared:
            self._shared[key] = make()
        return self._shared[key]

    def position(self) -> Value:
        return self.shared("position", lambda: self.node("InputPosition"))

    def index(self) -> Value:
        return self.shared("index", lambda: self.node("InputIndex"))

    def read(self, attribute: Attribute) -> Value:
        data_type = _DATA_TYPES.get(attribute.type, attribute.type)
        inputs = {"Name": attribute.name}
        return self.shared(
            attribute, lambda: self.node("InputNamedAttribute", inputs, data_type=data_type)
        )

    def store(
        self, curves: Value, attribute: Attribute, value: Operand, only: Value | None = None
    ) -> Value:
        inputs = {"Geometry": curves, "Name": attribute.name, "Value": value}
        if only is not None:
            inputs["Selection"] = only
        data_type = _DATA_TYPES.get(attribute.type, attribute.type)
        return self.node(
            "StoreNamedAttribute", inputs, data_type=data_type, domain=attribute.domain
        )

    def remove(self, curves: Value, *prefixes: str) -> Value:
        """By pattern, since Blender warns of a plain name that some of the geometry lacks."""
        for prefix in prefixes:
            inputs = {"Geometry": curves, "Name": f"{prefix}*"}
            curves = self.node("RemoveAttribute", inputs)
            set_mode(curves, "pattern_mode", "WILDCARD")
        return curves

    def capture(self, curves: Value, *values: Value) -> list[Value]:
        """The curves, then the values as they are on them now."""
        node = add_node(self.tree, "GeometryNodeCaptureAttribute", {"Geometry": curves})
        names = [
            node.capture_items.new(v.type, v.socket.node.label or v.socket.name).name
            for v in values
        ]
        for name, value in zip(names, values, strict=True):
            connect(value, in_use(node.inputs, name))
        return [output(node, key) for key in (0, *names)]

    def at(self, value: Value, index: Value) -> Value:
        data_type = _DATA_TYPES.get(value.type, value.type)
        return self.node("FieldAtIndex", {"Index": index, "Value": value}, data_type=data_type)

    def choose(self, menu: Value, options: dict[str, Operand], kind: str) -> Value:
        """A Menu Switch between two or more options, which also gives the menu its entries."""
        node = add_node(self.tree, "GeometryNodeMenuSwitch", {0: menu}, data_type=kind)
        for name in list(options)[len(node.enum_items) :]:
            node.enum_items.new(name)
        for item, (name, operand) in zip(node.enum_items, options.items(), strict=True):
            item.name = name
            connect(operand, node.inputs[name])
        return output(node)

    def warn(self, condition: Value, message: str) -> Value:
        """Gives the condition back. In a group that is skipped, nothing is shown."""
        if not hasattr(bpy.types, "GeometryNodeWarning"):  # It came with Blender 4.3.
            return condition
        return self.node("Warning", {"Show": condition, "Message": message}, warning_type="WARNING")

    def delete(self, curves: Value, points: Value) -> Value:
        return self.node("DeleteGeometry", {"Geometry": curves, "Selection": points})

    def join(self, *parts: Value) -> Value:
        joined = self.node("JoinGeometry")
        for part in parts:
            connect(part, joined.socket.node.inputs[0])
        return joined

    @contextmanager
    def repeat(self, times: Operand, curves: Value) -> Iterator["Loop"]:
        """A repeat zone. Its body reassigns the `curves` of what this yields.

        Fields that depend on nothing from inside the zone stay outside it, and are built once.
        """
        start = add_node(self.tree, "GeometryNodeRepeatInput")
        end = add_node(self.tree, "GeometryNodeRepeatOutput")
        start.pair_with_output(end)
        name = end.repeat_items[0].name  # "Geometry", in the user's language
        connect(times, start.inputs["Iterations"])
        connect(curves, start.inputs[name])
        loop = Loop(output(start, name))
        yield loop
        connect(loop.curves, end.inputs[name])
        loop.curves = output(end, name)


@dataclass
class Loop:
    curves: Value
