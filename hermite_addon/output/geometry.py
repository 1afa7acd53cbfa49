"""Refined curves as Blender holds them: writing them, and noticing later edits."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import bpy
import numpy as np

from ...core import HermiteError
from ...core.batch import ATTRIBUTE_DEFAULTS, Bundle, Floats, Layout, handles_of, norm
from ..arrays import Array, checksum
from ..jobs import Job
from ..sources.edges import Chains
from ..sources.layers import Layer
from ..sources.shapes import ALIGNED, FREE
from . import curve_data, mesh_data, skeletons, starts

# On the data and not the object, because linked duplicates share it.
_WRITTEN = "hermite_shape"
# In place of that checksum during a write, so that one which is cut off is not taken for an edit.
_UNFINISHED = "unfinished"
# What such writes left, by `session_uid`. What cut them off may forbid storing it on the data.
_leftovers: dict[int, str] = {}
# A few of the points written, to tell a transform of them all from an edit of some.
_MARKS = "hermite_marks"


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
    def of_job(cls, job: Job, fine: Bundle) -> "Geometry":
        """For a result: what `job` was refined into."""
        settings, styles = job.settings, job.styles
        if settings.thickness and "use_smooth" in styles:  # A curve made from a mesh is flat.
            styles["use_smooth"] = np.ones_like(styles["use_smooth"])
        shape = cls.of(fine, settings.output, styles)
        if not settings.stand_in:
            return shape
        # Every other kind of detail promises a number of points.
        may_split = settings.detail == "TOLERANCE"
        layout, values = starts.start_as(job.reading.bundle, shape.layout, shape.values, may_split)
        if settings.output != "MESH" or not isinstance(job.paths, Chains):
            return replace(shape, layout=layout, values=values)

        reading = job.reading
        chains = job.paths.drawing.layout.curve[reading.origin[reading.bundle.layout.firsts]]
        vertices, edges = skeletons.join(job.paths, chains, layout)
        values = {name: rows[vertices] for name, rows in values.items()}
        layers = skeletons.layers_at(job.paths, values["co"], values)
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
            data[_WRITTEN] = checksum(*self._content())
        except BaseException:
            _leftovers[data.session_uid] = checksum(*_content_of(data))
            raise

    def marks(self) -> Array:
        points = self.values["co"]
        return points[:: len(points) // 8 + 1, :3]

    def matches(self, data: Any) -> bool:
        """Whether `data` holds these curves already, but for rounding."""
        new, old = self._content(), _content_of(data)
        return (
            not data.shape_keys
            and [part.shape for part in new] == [part.shape for part in old]
            and np.array_equal(new[0], old[0])
            and all(
                np.abs(a - b).max(initial=0) <= 1e-5 * np.abs(a).max(initial=0)
                for a, b in zip(new, old, strict=True)
            )
        )

    def _edges(self) -> Array:
        return (
            np.stack(self.layout.pairs, axis=1) if self.joined_edges is None else self.joined_edges
        )

    def _content(self) -> list[Array]:
        if self.output == "MESH":
            return _content(mesh_data.structure(self._edges(), len(self.values["co"])), self.values)
        return _content(curve_data.structure(self.layout, self.output), self.values)


def was_edited(data: Any) -> bool:
    """Whether a result's mesh or curve differs from what was written into it."""
    written, found = data.get(_WRITTEN), checksum(*_content_of(data))
    if written == _UNFINISHED:
        written = _leftovers.get(data.session_uid, found)
    return bool(data.shape_keys or written != found)


def set_curve_setting(curve: Any, name: str, value: object) -> None:
    """Blender touches the points when a curve becomes 2D, which is no edit of the user's."""
    is_ours = name == "dimensions" and _WRITTEN in curve and not was_edited(curve)
    setattr(curve, name, value)
    if is_ours:
        curve[_WRITTEN] = checksum(*_content_of(curve))


def was_transformed(data: Any, due: Geometry) -> bool:
    """Whether most points have left where they were written, or lacking a note, where `due` is."""
    marks = np.reshape(data.get(_MARKS, due.marks()), (-1, 3))
    points = _content_of(data)[1][:, :3]
    stayed = sum((points == mark).all(axis=1).any() for mark in marks)
    return bool(2 * stayed < len(marks))


def forget_writing(data: Any) -> None:
    for key in (_WRITTEN, _MARKS, *curve_data.NOTES, *mesh_data.NOTES):
        data.pop(key, None)


def _content_of(data: Any) -> list[Array]:
    return _content(*(mesh_data if isinstance(data, bpy.types.Mesh) else curve_data).read(data))


def _content(structure: Array, values: Mapping[str, Array]) -> list[Array]:
    """All that an update overwrites, less attributes at their defaults, which need no writing."""
    content = [structure, *(values[name] for name in ("co", *curve_data.HANDLES) if name in values)]
    for name, default in ATTRIBUTE_DEFAULTS.items():
        if name in values and (values[name] != default).any():
            content.append(values[name])
    return content


def _rows(points: Floats, width: int) -> Array:
    if max(points.max(), -points.min()) > np.finfo(np.float32).max:
        raise HermiteError("the curve reaches beyond the numbers that Blender can store")
    rows = np.empty((points.shape[1], width), dtype=np.float32)
    for axis, values in enumerate([*points, 1][:width]):
        rows[:, axis] = values
    return rows
