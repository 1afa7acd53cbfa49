"""The curve or tube that follows the mouse. It is only painted, so the scene stays untouched."""

from dataclasses import dataclass, field
from typing import Any

import bpy
import gpu
import numpy as np
from gpu_extras.batch import batch_for_shader
from mathutils import Vector

from ....core.internal import Bundle, Floats, perpendicular, unit

_SIDES = 16  # More look rounder, and take longer to paint.
_MOST_PIECES = 4000  # A tube of more would trail the mouse, so only its middle line is painted.
_SHADOW, _LIT = 0.35, 0.85  # greys, at the rim of the tube and facing the viewer
_DOT = 7  # pixels


@dataclass
class Ghost:
    """All in the world."""

    curve: Bundle | None = None
    thickness: float = 0.0
    dots: list[Vector] = field(default_factory=list)
    guides: list[tuple[Vector, Vector, Any]] = field(default_factory=list)  # from, to, colour

    def paint(self) -> None:
        context: Any = bpy.context
        colour = context.preferences.themes[0].view_3d.object_active
        if self.curve is not None:
            if self.thickness and self.curve.layout.size <= _MOST_PIECES:
                _paint_tube(self.curve, self.thickness / 2)
            _paint_line(self.curve.points.T, colour, 1 if self.thickness else 2)
        for start, end, own_colour in self.guides:
            _paint_line([start, end], own_colour, 1)
        if self.dots:
            _paint_dots(self.dots, colour)


def _paint_tube(curve: Bundle, radius: float) -> None:
    """Each piece has two rings of its own, which spares carrying a frame along the curve."""
    first, second = curve.layout.pairs
    points = curve.points[:, [first, second]]
    tangents = np.stack([curve.tangents[:, first], curve.arriving(second)], axis=1)
    up = unit(np.cross(tangents, perpendicular(tangents[:, 0])[:, None], axis=0))
    side = np.cross(up, tangents, axis=0)
    turns = np.linspace(0, 2 * np.pi, _SIDES + 1)
    normals = side[..., None] * np.cos(turns) + up[..., None] * np.sin(turns)

    view: Any = bpy.context.region_data
    facing = np.abs(_triangles(normals) @ np.array(view.view_matrix)[2, :3])
    grey = _SHADOW + (_LIT - _SHADOW) * facing
    content: Any = {
        "pos": _floats(_triangles(points[..., None] + radius * normals)),
        "color": _floats(np.c_[grey, grey, grey, np.ones_like(grey)]),
    }
    shader = gpu.shader.from_builtin("SMOOTH_COLOR")
    gpu.state.depth_test_set("LESS_EQUAL")
    gpu.state.depth_mask_set(True)
    batch_for_shader(shader, "TRIS", content).draw(shader)
    gpu.state.depth_mask_set(False)
    gpu.state.depth_test_set("NONE")


def _triangles(rings: Floats) -> Floats:
    """From (3, 2, pieces, sides + 1), a row for each corner of each triangle."""
    near, far = rings[:, 0], rings[:, 1]
    a, b, c, d = near[..., :-1], near[..., 1:], far[..., 1:], far[..., :-1]
    return np.stack([a, b, c, a, c, d], axis=-1).reshape(3, -1).T


def _paint_line(points: Any, colour: Any, width: float) -> None:
    context: Any = bpy.context
    shader = gpu.shader.from_builtin("POLYLINE_UNIFORM_COLOR")
    shader.bind()
    shader.uniform_float("viewportSize", (context.region.width, context.region.height))
    shader.uniform_float("lineWidth", width * context.preferences.system.ui_scale)
    shader.uniform_float("color", (*colour[:3], 1))
    gpu.state.blend_set("ALPHA")
    batch_for_shader(shader, "LINE_STRIP", {"pos": _floats(points)}).draw(shader)
    gpu.state.blend_set("NONE")


def _paint_dots(points: list[Vector], colour: Any) -> None:
    context: Any = bpy.context
    # Vulkan sizes points only in a shader that Blender 4.5 added.
    shader = gpu.shader.from_builtin(
        "POINT_UNIFORM_COLOR" if bpy.app.version >= (4, 5) else "UNIFORM_COLOR"
    )
    shader.bind()
    shader.uniform_float("color", (*colour[:3], 1))
    gpu.state.point_size_set(_DOT * context.preferences.system.ui_scale)
    batch_for_shader(shader, "POINTS", {"pos": _floats(points)}).draw(shader)
    gpu.state.point_size_set(1)


def _floats(rows: Any) -> Any:
    return np.ascontiguousarray(rows, dtype=np.float32)
