"""Lays out a node tree: frames from left to right, and in each, nodes left of those they feed."""

from collections import defaultdict
from typing import Any

_Place = tuple[float, float]
_COLUMN, _FRAME_GAP = 200, 100  # in the editor's units, where a node is 140 wide


def arrange(tree: Any, steps: list[tuple[str, int]]) -> None:
    """`steps` gives each frame's label and the number of its first node."""
    nodes = list(tree.nodes)
    consumers: defaultdict[Any, list[Any]] = defaultdict(list)
    for link in tree.links:
        consumers[link.from_node].append(link.to_node)
    places: dict[Any, _Place] = {}
    left = 0.0
    stops = [start for _, start in steps[1:]] + [len(nodes)]
    for (label, start), stop in zip(steps, stops, strict=True):
        frame = tree.nodes.new("NodeFrame")
        frame.label = label
        for node, (x, y) in _places(nodes[start:stop], consumers).items():
            node.parent, places[node] = frame, (left + x, y)
        left = max(x for x, _ in places.values()) + _COLUMN + _FRAME_GAP
    # All at once, since Blender updates the whole tree after each single change.
    tree.nodes.foreach_set("location", [v for n in tree.nodes for v in places.get(n, (0, 0))])
    tree.nodes.foreach_set("select", [False] * len(tree.nodes))


def _places(nodes: list[Any], consumers: dict[Any, list[Any]]) -> dict[Any, _Place]:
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
    return {node: ((columns - 1 - depth(node)) * _COLUMN, -tops[node]) for node in nodes}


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
