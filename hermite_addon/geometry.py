"""Writing refined curves into Blender's data, and telling whether they were edited since."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import bpy
import numpy as np

from ..core import HermiteError
from ..core.bundle import Bundle
from ..core.cubics import handles_of
from ..core.data import ATTRIBUTE_DEFAULTS
from ..core.layout import Layout
from ..core.vectors import Floats, norm
from . import arrays
from .arrays import Array, checksum
from .sources.shapes import ALIGNED, BEZIER, FREE, POLY
from .sources.splines import STYLES, SplinePoints

# On the data and not the object, because linked duplicates share it.
_WRITTEN_SHAPE = "hermite_shape"
_WRITTEN_STYLES = "hermite_styles"
_HANDLES = ("handle_left", "handle_right")
_HANDLE_TYPES = ("handle_left_type", "handle_right_type")


@dataclass(frozen=True, eq=False)
class Geometry:
    """Curves as Blender will hold them. Making one can fail; writing it cannot."""

    output: str
    layout: Layout
    values: Mapping[str, Array]  # by the name of the points' property
    styles: Mapping[str, Array]

    @classmethod
    def of(cls, bundle: Bundle, output: str, styles: Mapping[str, Array]) -> "Geometry":
        # The fourth number of a poly point is its weight.
        values = {"co": _rows(bundle.points, 4 if output == "POLY" else 3)}
        if output == "BEZIER":
            values |= {
                name: _rows(h, 3) for name, h in zip(_HANDLES, handles_of(bundle), strict=True)
            }
            bent = norm(bundle.incoming - bundle.tangents[:, bundle.corners]) > 1e-6
            types = np.where(bundle.layout.mask(bundle.corners[bent]), FREE, ALIGNED)
            values |= dict.fromkeys(_HANDLE_TYPES, types.astype(np.uint8))
        for name, attribute in bundle.attributes.items():
            if name in ATTRIBUTE_DEFAULTS:
                values[name] = attribute.astype(np.float32)
        return cls(output, bundle.layout, values, styles)

    def new_data(self, name: str) -> Any:
        if self.output == "MESH":
            return bpy.data.meshes.new(name)
        curve = bpy.data.curves.new(name, "CURVE")
        curve.dimensions = "3D"
        return curve

    def write(self, data: Any) -> None:
        """Put the curves into a mesh or curve, reusing its elements if they fit."""
        if self.output == "MESH":
            data[_WRITTEN_SHAPE] = self._write_mesh(data)
        else:
            data[_WRITTEN_SHAPE] = self._write_curve(data)
        data.update_tag()

    def _write_curve(self, curve: Any) -> str:
        layout, bezier = self.layout, self.output == "BEZIER"
        counts, types = layout.counts.tolist(), np.full(len(layout), BEZIER if bezier else POLY)
        own_styles = _styles_set_by_user(curve)
        old = SplinePoints(curve)
        if np.array_equal([old.layout.counts, old.types], [counts, types]):
            for name, values in (_defaults(layout.size) | dict(self.values)).items():
                old.write(bezier, name, values)
        else:
            curve.splines.clear()
            splines = [curve.splines.new(self.output) for _ in counts]
            points = [spline.bezier_points if bezier else spline.points for spline in splines]
            for collection, count in zip(points, counts, strict=True):
                collection.add(count - 1)
            for name, values in self.values.items():
                arrays.write_each(points, counts, name, values)
        arrays.write(curve.splines, "use_cyclic_u", layout.closed)

        for name, values in (own_styles or self.styles).items():
            arrays.write(curve.splines, name, np.resize(values, len(layout)))
        if not own_styles:
            curve[_WRITTEN_STYLES] = checksum(*_read_styles(curve).values())
        return _curve_checksum(layout, types, self.values)

    def _write_mesh(self, mesh: Any) -> str:
        edges = np.stack(self.layout.pairs, axis=1).astype(np.int32)
        if (
            len(mesh.vertices) != self.layout.size
            or mesh.polygons
            or not np.array_equal(_read_edges(mesh), edges)
        ):
            mesh.clear_geometry()
            mesh.vertices.add(self.layout.size)
            mesh.edges.add(len(edges))
            arrays.write(mesh.edges, "vertices", edges)
        arrays.write(mesh.vertices, "co", self.values["co"])
        for name, default in _defaults(self.layout.size).items():
            if name in self.values or name in mesh.attributes:
                attribute = mesh.attributes.get(name) or mesh.attributes.new(name, "FLOAT", "POINT")
                arrays.write(attribute.data, "value", self.values.get(name, default))
        mesh.update()
        return _mesh_checksum(mesh)


def was_edited(data: Any) -> bool:
    """Whether a result's mesh or curve differs from what was written into it."""
    if data.shape_keys:
        return True
    if isinstance(data, bpy.types.Mesh):
        return bool(data.get(_WRITTEN_SHAPE) != _mesh_checksum(data))
    points = SplinePoints(data)
    bezier = bool(points.is_bezier.any())
    values = {"co": points.read(bezier, "co", width=3 if bezier else 4)}
    values |= {name: points.read(bezier, name) for name in ATTRIBUTE_DEFAULTS}
    if bezier:
        values |= {name: points.read(True, name, width=3) for name in _HANDLES}
    return bool(data.get(_WRITTEN_SHAPE) != _curve_checksum(points.layout, points.types, values))


def forget_writing(data: Any) -> None:
    data.pop(_WRITTEN_SHAPE, None)
    data.pop(_WRITTEN_STYLES, None)


def _rows(points: Floats, width: int) -> Array:
    if max(points.max(), -points.min()) > np.finfo(np.float32).max:
        raise HermiteError("the curve reaches beyond the numbers that Blender can store")
    rows = np.empty((points.shape[1], width), dtype=np.float32)
    for axis, values in enumerate([*points, 1][:width]):
        rows[:, axis] = values
    return rows


def _defaults(size: int) -> dict[str, Array]:
    return {
        name: np.full(size, value, dtype=np.float32) for name, value in ATTRIBUTE_DEFAULTS.items()
    }


def _curve_checksum(layout: Layout, types: Array, values: Mapping[str, Array]) -> str:
    kept = [values[name] for name in ("co", *_HANDLES) if name in values]
    for name, default in ATTRIBUTE_DEFAULTS.items():
        if name in values and (values[name] != default).any():
            kept.append(values[name])
    return checksum(np.array([layout.counts, layout.closed, types], dtype=np.int32), *kept)


def _mesh_checksum(mesh: Any) -> str:
    return checksum(
        arrays.read(mesh.vertices, "co", width=3), _read_edges(mesh), np.int32(len(mesh.polygons))
    )


def _read_edges(mesh: Any) -> Array:
    return arrays.read(mesh.edges, "vertices", np.int32, 2)


def _read_styles(curve: Any) -> dict[str, Array]:
    return {name: arrays.read(curve.splines, name, dtype) for name, dtype in STYLES.items()}


def _styles_set_by_user(curve: Any) -> dict[str, Array]:
    """The splines' materials and shading, if they are no longer those of the source."""
    styles = _read_styles(curve)
    is_own = len(curve.splines) and curve.get(_WRITTEN_STYLES) != checksum(*styles.values())
    return styles if is_own else {}
