"""Sparing Blender the work that a curve does not need.

A node takes as long on six points as on some thousands, so the steps that a curve does not need
are most of what it would wait for.
"""

from functools import reduce

import bpy

from .builder import Builder
from .expressions import Value, connect

_NESTED = ("INSTANCES", "GREASEPENCIL") if bpy.app.version >= (4, 3) else ("INSTANCES",)


def may_hold(b: Builder, curves: Value, condition: Value) -> Value:
    """False only if the condition holds at no point.

    Nested geometry cannot be seen, so it always counts. No step adds any, or takes it away.
    """

    def less_for_nested() -> Value:
        inputs = {"Geometry": b.input("Curves")}
        sizes = (b.node("AttributeDomainSize", inputs, component=each) for each in _NESTED)
        return 0.5 - reduce(Value.__add__, sizes)

    return count_of(b, curves, condition) > b.shared("nested", less_for_nested)


def count_of(b: Builder, curves: Value, condition: Value) -> Value:
    return b.node("AttributeStatistic", {"Geometry": curves, "Attribute": condition}, "Sum")


class ShortCut:
    """A way from each setting to an output, which is never taken.

    To grey out a modifier's unused inputs, Blender 4.5 searches for a way from each to an output,
    for every object in every frame. It tries the oldest link first. Without this, that search
    takes a fifth of a small curve's time.
    """

    def __init__(self, b: Builder) -> None:
        # Always 0, which the search cannot know. Before it ends here, it has tried no other link.
        points = b.node("AttributeDomainSize", {"Geometry": b.input("Curves")})
        self._switch = b.node("IndexSwitch", {"Index": points < 0}, data_type="VECTOR")

    def offer(self, setting: Value) -> Value:
        """Call this before the setting is used. Gives it back."""
        node = self._switch.socket.node
        node.index_switch_items.new()
        connect(setting, node.inputs[len(node.index_switch_items)])
        return setting

    def around(self, vector: Value) -> Value:
        """What to give to the output, in place of this vector."""
        connect(vector, self._switch.socket.node.inputs[1])
        return self._switch
