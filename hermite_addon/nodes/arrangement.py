"""Lays out a node tree: frames from left to right, and in each, nodes left of those they feed."""

from collections import defaultdict
from typing import Any

_COLUMN = 200
_FRAME_GAP = 100


def arrange(tree: Any, steps: list[tuple[str, int]]) -> None:
    """`steps` gives each frame's label and the number of its first node."""
    nodes = list(tree.nodes)
    consumers: defaultdict[Any, list[Any]] = defaultdict(list)
    for link in tree.links:
        consumers[link.from_node].append(link.to_node)
    left = 0
    stops = [start for _, start in steps[1:]] + [len(nodes)]
    for (label, start), stop in zip(steps, stops, strict=True):
        frame = tree.nodes.new("NodeFrame")
        frame.label = label
        left += _arrange_frame(frame, nodes[start:stop], consumers, left) + _FRAME_GAP
    for node in tree.nodes:
        node.select = False


def _arrange_frame(frame: Any, nodes: list[Any], consumers: dict[Any, list[Any]], left: int) -> int:
    depths: dict[Any, int] = {}

    def fed(node: Any) -> list[Any]:
        return [other for other in consumers[node] if other in nodes]

    def depth(node: Any) -> int:
        if node not in depths:
            depths[node] = max((depth(other) + 1 for other in fed(node)), default=0)
        return depths[node]

    columns = max(map(depth, nodes)) + 1
    tops: dict[Any, float] = {}
    for column in range(columns):
        # The geometry runs along the top. A field goes as near to its consumers as there is room.
        wanted = {
            node: -1 if _carries_geometry(node) else min((tops[n] for n in fed(node)), default=0)
            for node in nodes
            if depth(node) == column
        }
        free = 0.0
        for node in sorted(wanted, key=wanted.__getitem__):
            tops[node] = max(free, wanted[node], 0 if _carries_geometry(node) else 260)
            free = tops[node] + _height(node)
            node.parent = frame
            node.location = (left + (columns - 1 - column) * _COLUMN, -tops[node])
    return columns * _COLUMN


def _carries_geometry(node: Any) -> bool:
    return any(s.type == "GEOMETRY" and not s.hide for s in (*node.inputs, *node.outputs))


def _height(node: Any) -> int:
    """An estimate, since Blender knows a node's size only once it has drawn it."""
    shown = [s for s in (*node.inputs, *node.outputs) if s.enabled and not s.hide]
    typed_in = [
        s
        for s in node.inputs
        if s in shown and s.type == "VECTOR" and not (s.is_linked or s.hide_value)
    ]
    settings = sum(
        hasattr(node, name)
        for name in ("operation", "data_type", "domain", "input_type", "node_tree")
    )
    return 60 + 23 * len(shown) + 62 * len(typed_in) + 26 * settings
