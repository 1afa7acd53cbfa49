"""Sockets with arithmetic, so that a node tree can be written as formulas."""

import math
from typing import Any

Operand = Any  # a Value, or a constant for the socket


def add_node(
    tree: Any, kind: str, inputs: dict[Any, Operand] | None = None, **settings: Any
) -> Any:
    """A node with its inputs, by name or by position among those in use, linked or filled in."""
    node = tree.nodes.new(kind)
    for name, setting in settings.items():
        setattr(node, name, setting)
    for key, operand in (inputs or {}).items():
        connect(operand, in_use(node.inputs, key))
    return node


def connect(operand: Operand, socket: Any) -> None:
    if isinstance(operand, Value):
        socket.id_data.links.new(operand.socket, socket)
    elif socket.type == "VECTOR" and not isinstance(operand, tuple):
        socket.default_value = (operand,) * 3
    else:
        socket.default_value = operand


def output(node: Any, key: int | str = 0) -> "Value":
    return Value(in_use(node.outputs, key))


def set_mode(of: "Value", name: str, mode: str) -> None:
    """Choose from a menu of the value's node. In Blender 5 such menus became sockets."""
    node = of.socket.node
    if socket := node.inputs.get(name.replace("_", " ").title()):
        socket.default_value = mode.title()
    else:
        setattr(node, name, mode)


def in_use(sockets: Any, key: int | str) -> Any:
    """By place or by name. Blender's own lookup takes an identifier before a name."""
    enabled = [socket for socket in sockets if socket.enabled]
    return enabled[key] if isinstance(key, int) else next(s for s in enabled if s.name == key)


def _is_vector(operand: Operand) -> bool:
    return operand.type == "VECTOR" if isinstance(operand, Value) else isinstance(operand, tuple)


class Value:
    """An output socket. Operators on it add nodes to its tree."""

    def __init__(self, socket: Any) -> None:
        self.socket = socket
        self.type: str = "FLOAT" if socket.type == "VALUE" else socket.type

    def then(
        self, kind: str, inputs: dict[Any, Operand], key: int | str = 0, **settings: Any
    ) -> "Value":
        """An output of a new node in the same tree."""
        return output(add_node(self.socket.id_data, kind, inputs, **settings), key)

    def sibling(self, key: int | str) -> "Value":
        """Another output of the same node."""
        return output(self.socket.node, key)

    def named(self, label: str) -> "Value":
        self.socket.node.label = label
        return self

    def as_vector(self) -> "Value":
        return combine(self, self, self)

    def math(self, operation: str, *others: Operand) -> "Value":
        return self._apply(operation, self, *others)

    def _apply(self, operation: str, *operands: Operand) -> "Value":
        kind = "ShaderNodeVectorMath" if any(map(_is_vector, operands)) else "ShaderNodeMath"
        return self.then(kind, dict(enumerate(operands)), operation=operation)

    def _logic(self, operation: str, *others: "Value") -> "Value":
        inputs = dict(enumerate((self, *others)))
        return self.then("FunctionNodeBooleanMath", inputs, operation=operation)

    def _compare(self, operation: str, other: Operand) -> "Value":
        return self.then("FunctionNodeCompare", {0: self, 1: other}, operation=operation)

    def __add__(self, other: Operand) -> "Value":
        return self.math("ADD", other)

    def __sub__(self, other: Operand) -> "Value":
        return self.math("SUBTRACT", other)

    def __rsub__(self, other: Operand) -> "Value":
        return self._apply("SUBTRACT", other, self)

    def __mul__(self, other: Operand) -> "Value":
        if _is_vector(self) == _is_vector(other):
            return self.math("MULTIPLY", other)
        return self._apply("SCALE", *((self, other) if _is_vector(self) else (other, self)))

    def __truediv__(self, other: Operand) -> "Value":
        """In nodes, dividing by zero gives zero."""
        return self.math("DIVIDE", other)

    def __rtruediv__(self, other: Operand) -> "Value":
        return self._apply("DIVIDE", other, self)

    def __mod__(self, other: Operand) -> "Value":
        return self.math("MODULO", other)

    def __rpow__(self, other: Operand) -> "Value":
        return self._apply("POWER", other, self)

    def __neg__(self) -> "Value":
        return self * -1

    def __lt__(self, other: Operand) -> "Value":
        return self._compare("LESS_THAN", other)

    def __le__(self, other: Operand) -> "Value":
        return self._compare("LESS_EQUAL", other)

    def __gt__(self, other: Operand) -> "Value":
        return self._compare("GREATER_THAN", other)

    def __ge__(self, other: Operand) -> "Value":
        return self._compare("GREATER_EQUAL", other)

    def __and__(self, other: "Value") -> "Value":
        return self._logic("AND", other)

    def __or__(self, other: "Value") -> "Value":
        return self._logic("OR", other)

    def __invert__(self) -> "Value":
        return self._logic("NOT")

    __radd__ = __add__
    __rmul__ = __mul__

    def without(self, other: "Value") -> "Value":
        """`self & ~other`, in one node."""
        return self._logic("NIMPLY", other)

    def equals(self, number: Operand) -> "Value":
        return self.then(
            "FunctionNodeCompare", {0: self, 1: number}, data_type="INT", operation="EQUAL"
        )


def dot(a: Value, b: Operand) -> Value:
    return a.math("DOT_PRODUCT", b)


def cross(a: Value, b: Operand) -> Value:
    return a.math("CROSS_PRODUCT", b)


def norm(a: Value) -> Value:
    return a.math("LENGTH")


def distance(a: Value, b: Value) -> Value:
    return a.math("DISTANCE", b)


def unit(a: Value) -> Value:
    """Zero stays zero."""
    return a.math("NORMALIZE")


def reject(a: Value, axis: Value) -> Value:
    return a - a.math("PROJECT", axis)


def reflect(a: Value, normal: Value) -> Value:
    """A zero normal leaves the vector as it is."""
    return a.math("REFLECT", normal)


def mirror(a: Value, axis: Value) -> Value:
    return -reflect(a, axis)


def multiply_add(a: Value, factor: Operand, addend: Operand) -> Value:
    return a.math("MULTIPLY_ADD", factor, addend)


def minimum(a: Value, b: Operand) -> Value:
    return a.math("MINIMUM", b)


def maximum(a: Value, b: Operand) -> Value:
    return a.math("MAXIMUM", b)


def log(a: Value) -> Value:
    return a.math("LOGARITHM", math.e)


def combine(x: Value, y: Operand, z: Operand) -> Value:
    return x.then("ShaderNodeCombineXYZ", {0: x, 1: y, 2: z})


def separate(a: Value) -> list[Value]:
    x = a.then("ShaderNodeSeparateXYZ", {0: a})
    return [x.sibling(axis) for axis in range(3)]


def mix(share: Value, start: Operand, stop: Value) -> Value:
    return share.then("ShaderNodeMix", {0: share, 1: start, 2: stop}, data_type=stop.type)


def turn_of(degrees: float) -> float:
    """The distance between two unit vectors at this angle."""
    return 2 * math.sin(math.radians(degrees) / 2)


def linear_ramp(a: Value, start: float, stop: float) -> Value:
    """Rises from 0 at `start` to 1 at `stop`."""
    return a.then("ShaderNodeMapRange", {"Value": a, "From Min": start, "From Max": stop})


def ramp(a: Value, start: float, stop: float) -> Value:
    """Rises smoothly from 0 at `start` to 1 at `stop`."""
    inputs = {"Value": a, "From Min": start, "From Max": stop}
    return a.then("ShaderNodeMapRange", inputs, interpolation_type="SMOOTHSTEP")


def where(condition: Value, if_true: Operand, if_false: Operand) -> Value:
    """Unless the condition is a field, Blender does not even look at the other side."""
    inputs = {"Switch": condition, "True": if_true, "False": if_false}
    kind = next((side.type for side in (if_true, if_false) if isinstance(side, Value)), "FLOAT")
    return condition.then("GeometryNodeSwitch", inputs, input_type=kind)
