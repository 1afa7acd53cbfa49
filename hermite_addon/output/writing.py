"""Refined curves as Blender holds them: writing them, and noticing later edits."""

from collections.abc import Iterable, Mapping
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from typing import Any

import bpy
import numpy as np

from ...core import HermiteError
from ...core.internal import (
    ATTRIBUTE_DEFAULTS,
    Bundle,
    Floats,
    Layout,
    handles_of,
    norm,
    reports_memory,
)
from ..arrays import Array, checksum
from ..pipeline.refinements import Refinement
from ..sources.edges import EdgeSelection
from ..sources.layers import Layer
from ..sources.source import ALIGNED, FREE
from . import curve_data, mesh_data, skeletons, starts
from .appearance import FILLS

# On the data and not the object, because linked duplicates share it.
_WRITTEN = "hermite_shape"
# In place of that checksum during a write, so that one which is cut off is not taken for an edit.
_UNFINISHED = "unfinished"
# What such writes left, by `session_uid`. What cut them off may forbid storing it on the data.
_leftovers: dict[int, str] = {}
# A few of the points written, to tell a transform of them all from an edit of some.
_MARKS = "hermite_marks"
_LARGEST = float(np.finfo(np.float32).max)


@dataclass(frozen=True, eq=False)
class Geometry:
    """Curves ready to be written. Making one can fail; writing it cannot."""

    output: str
    layout: Layout
    values: Mapping[str, Array]  # by the name of the points' property
    styles: Mapping[str, Array]
    # For a mesh that stands in for another. Its `values` have one row where curves meet.
    joined_edges: Array | None = None
    layers: Mapping[str, Layer] = field(default_factory=dict)

    @classmethod
    @reports_memory
    def of(cls, bundle: Bundle, output: str, styles: Mapping[str, Array]) -> "Geometry":
        # The fourth number of a poly point is its weight.
        values = {"co": _rows(bundle.points, 4 if output == "POLY" else 3)}
        if output == "BEZIER":
            bent = norm(bundle.incoming - bundle.tangents[:, bundle.corners]) > 1e-6
            types = np.where(bundle.layout.mask(bundle.corners[bent]), FREE, ALIGNED)
            for name, handles in zip(curve_data.HANDLES, handles_of(bundle), strict=True):
                values[name], values[f"{name}_type"] = _rows(handles, 3), types.astype(np.uint8)
        values |= {name: each.astype(np.float32) for name, each in bundle.attributes.items()}
        return cls(output, bundle.layout, values, styles)

    @classmethod
    @reports_memory
    def of_refinement(cls, refinement: Refinement, fine: Bundle) -> "Geometry":
        """For a result: what `refinement` was refined into."""
        settings, styles = refinement.settings, refinement.styles
        if settings.thickness and "use_smooth" in styles:  # A curve made from a mesh is flat.
            styles["use_smooth"] = styles["use_smooth"] | True
        shape = cls.of(fine, settings.output, styles)
        if not settings.stand_in:
            return shape
        # Every other kind of detail promises a number of points.
        may_split = settings.detail == "TOLERANCE"
        layout, values = starts.start_as(
            refinement.interpretation.bundle, shape.layout, shape.values, may_split
        )
        if settings.output != "MESH" or not isinstance(refinement.selection, EdgeSelection):
            return replace(shape, layout=layout, values=values)

        is_outline = settings.kind == "OUTLINE"
        ends = skeletons.joints(refinement.selection, refinement.interpretation, is_outline)
        vertices, edges = skeletons.join(ends, layout)
        values = {name: rows[vertices] for name, rows in values.items()}
        layers = skeletons.layers_at(refinement.selection, values["co"], values)
        return replace(shape, layout=layout, values=values, joined_edges=edges, layers=layers)

    @classmethod
    def empty(cls, output: str) -> "Geometry":
        return cls(output, Layout.of([], []), {"co": np.empty((0, 3), np.float32)}, {})

    def new_data(self, name: str) -> Any:
        if self.output == "MESH":
            return bpy.data.meshes.new(name)
        curve = bpy.data.curves.new(name, "CURVE")
        curve.dimensions = "3D"
        return curve

    def write(self, data: Any) -> None:
        """Put the curves into a mesh or curve, reusing its elements if they fit."""
        _leftovers.pop(data.session_uid, None)
        data[_WRITTEN] = _UNFINISHED
        try:
            if self.output == "MESH":
                mesh_data.write(data, self._edges(), self.values, self.layers)
            else:
                curve_data.write(data, self.output, self.layout, self.values, self.styles)
            data.update_tag()
            data[_MARKS] = self.marks().ravel().tolist()
            data[_WRITTEN] = checksum(*_content(self._structure(), self.values))
        except BaseException:
            _leftovers[data.session_uid] = checksum(*_content_of(data))
            raise

    def marks(self) -> Array:
        return _marks(self.values["co"])

    def matches(self, data: Any) -> bool:
        """Whether `data` holds these curves already, but for rounding."""
        structure, found = _read(data)
        if data.shape_keys or not np.array_equal(self._structure(), structure):
            return False
        if not self.layout.size:
            return True
        defaults: dict[str, Any] = dict(ATTRIBUTE_DEFAULTS)
        due, found = defaults | dict(self.values), defaults | found
        return all(
            np.abs(due[name] - values).max(initial=0) <= 1e-5 * np.abs(due[name]).max(initial=0)
            for name, values in found.items()
        )

    def _edges(self) -> Array:
        return (
            np.stack(self.layout.pairs, axis=1) if self.joined_edges is None else self.joined_edges
        )

    def _structure(self) -> Array:
        if self.output == "MESH":
            return mesh_data.structure(self._edges(), len(self.values["co"]))
        return curve_data.structure(self.layout, self.output)


def was_edited(data: Any) -> bool:
    """Whether a result's mesh or curve differs from what was written into it."""
    written, found = data.get(_WRITTEN), checksum(*_content_of(data))
    if written == _UNFINISHED:
        written = _leftovers.get(data.session_uid, found)
    return bool(data.shape_keys or written != found)


def give_copy(obj: Any, data: Any) -> None:
    """Give an object its own copy of this data, with the points just as they are."""
    copy = data.copy()
    with curve_data.points_kept(copy) if obj.type == "CURVE" else nullcontext():
        obj.data = copy


def restore_duplicates(changed: Iterable[Any], others: Iterable[Any]) -> None:
    """Blender flattens and realigns the duplicate of a 2D curve, which would pass for an edit.

    Both arguments are results' data. The originals are looked for among the `others`.
    """
    altered = [data for data in changed if _is_written_in_2d(data) and was_edited(data)]
    wanted = {data[_WRITTEN] for data in altered}
    originals = {
        data[_WRITTEN]: data
        for data in (others if altered else ())
        if data.get(_WRITTEN) in wanted and not was_edited(data)
    }
    for data in altered:
        if original := originals.get(data[_WRITTEN]):
            curve_data.restore_rounded(data, original)


def _is_written_in_2d(data: Any) -> bool:
    return _WRITTEN in data and getattr(data, "dimensions", "") == "2D" and not data.is_editmode


def set_curve_setting(curve: Any, name: str, value: Any) -> None:
    """Blender flattens a curve that becomes 2D, but a source's hooks and shape keys stay."""
    is_ours = name == "dimensions" and _WRITTEN in curve and not was_edited(curve)
    with curve_data.points_kept(curve) if is_ours else nullcontext():
        own = FILLS[curve.dimensions].get(value, value) if name == "fill_mode" else value
        setattr(curve, name, own)


def was_transformed(data: Any, due: Geometry) -> bool:
    """Whether most points have left where they were written, or lacking a note, where `due` is."""
    marks = np.reshape(data.get(_MARKS, due.marks()), (-1, 3))
    points = _content_of(data)[1][:, :3]
    stayed = sum((points == mark).all(axis=1).any() for mark in marks)
    return bool(2 * stayed < len(marks))


def was_moved_by(data: Any, matrix: Floats) -> bool:
    """Whether the points have left where they were written, to where this matrix takes them."""
    written = np.reshape(data.get(_MARKS, ()), (-1, 3))
    found = _marks(_content_of(data)[1])
    if written.shape != found.shape or np.array_equal(written, found):
        return False
    expected = written @ matrix[:3, :3].T + matrix[:3, 3]
    return bool(np.abs(found - expected).max() <= 1e-5 * np.abs([written, found]).max())


def _marks(points: Array) -> Array:
    return points[:: len(points) // 8 + 1, :3]


def forget_writing(data: Any) -> None:
    for key in (_WRITTEN, _MARKS, *curve_data.NOTES, *mesh_data.NOTES):
        data.pop(key, None)


def _read(data: Any) -> tuple[Array, dict[str, Any]]:
    return mesh_data.read(data) if isinstance(data, bpy.types.Mesh) else curve_data.read(data)


def _content_of(data: Any) -> list[Array]:
    return _content(*_read(data))


def _content(structure: Array, values: Mapping[str, Array]) -> list[Array]:
    """All that an update overwrites, less attributes at their defaults, which need no writing."""
    content = [structure, *(values[name] for name in ("co", *curve_data.HANDLES) if name in values)]
    for name, default in ATTRIBUTE_DEFAULTS.items():
        if name in values and np.count_nonzero(values[name] != default):
            content.append(values[name])
    return content


def _rows(points: Floats, width: int) -> Array:
    if max(points.max(), -points.min()) > _LARGEST:
        raise HermiteError("the curve reaches beyond the numbers that Blender can store")
    rows = np.empty((points.shape[1], width), dtype=np.float32)
    for axis, values in enumerate([*points, 1][:width]):
        rows[:, axis] = values
    return rows
