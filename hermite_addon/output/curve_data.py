"""Writing a result's splines, and reading them back."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np

from ...core.internal import ATTRIBUTE_DEFAULTS, Layout
from .. import arrays
from ..arrays import Array, checksum
from ..sources.curve_objects import SplinePoints, read_styles
from ..sources.source import BEZIER, POLY

HANDLES = ("handle_left", "handle_right")
_WRITTEN_STYLES = "hermite_styles"
_SAVED_STYLES = "hermite_own_styles"  # During a write, and while there are no splines.
OVERRIDDEN = "hermite_overridden"
NOTES = (_WRITTEN_STYLES, _SAVED_STYLES, OVERRIDDEN)
_TYPES = {"POLY": POLY, "BEZIER": BEZIER}
# How far realigning may move a handle, as a share of the coordinates. More would hide small edits,
# and less would miss a long handle that is aligned with a short one.
_REALIGNED = 1e-4


def structure(layout: Layout, spline_type: str) -> Array:
    """Each spline's size, type and closedness."""
    types = [_TYPES[spline_type]] * len(layout)
    return np.array([layout.counts, types, layout.closed], dtype=np.int32)


def read(curve: Any) -> tuple[Array, dict[str, Array]]:
    """The `structure` of a curve, and the values of its points."""
    points = SplinePoints(curve)
    bezier = points.has(bezier=True)
    values = {"co": points.read(bezier, "co", width=3 if bezier else 4)}
    values |= {name: points.read(bezier, name) for name in ATTRIBUTE_DEFAULTS}
    if bezier:
        values |= {name: points.read(True, name, width=3) for name in HANDLES}
    return np.array([points.layout.counts, points.types, points.layout.closed], np.int32), values


@contextmanager
def points_kept(curve: Any) -> Iterator[None]:
    """Blender flattens a 2D curve, and realigns its handles, whenever an object takes it on."""
    places = _places(curve)
    try:
        yield
    finally:
        _put(curve, places)


def restore_rounded(copy: Any, original: Any) -> None:
    """Give a 2D curve the points of another, if in plan they differ only by rounding."""
    (shape, found), (own_shape, own) = read(copy), read(original)
    if not (np.array_equal(shape, own_shape) and len(own["co"])):
        return
    slack = _REALIGNED * np.abs(own["co"][:, :2]).max()
    is_same = (
        np.array_equal(found["co"][:, :2], own["co"][:, :2])
        and all(np.array_equal(found[name], own[name]) for name in ATTRIBUTE_DEFAULTS)
        and all(np.abs(found[n] - own[n])[:, :2].max() <= slack for n in HANDLES if n in own)
    )
    if is_same:
        _put(copy, _places(original))
        copy.update_tag()


def _places(curve: Any) -> dict[tuple[bool, str], Array]:
    """By whether they are of Bézier points, and the name of their property."""
    points = SplinePoints(curve)
    widths = {(False, "co"): 4} | {(True, name): 3 for name in ("co", *HANDLES)}
    return {
        (bezier, name): points.read(bezier, name, width=width)
        for (bezier, name), width in widths.items()
        if points.has(bezier)
    }


def _put(curve: Any, places: Mapping[tuple[bool, str], Array]) -> None:
    points = SplinePoints(curve)
    for (bezier, name), values in places.items():
        points.write(bezier, name, values)


def write(
    curve: Any,
    spline_type: str,
    layout: Layout,
    values: Mapping[str, Array],
    styles: Mapping[str, Array],
) -> None:
    bezier, counts = spline_type == "BEZIER", layout.counts.tolist()
    found, old = read_styles(curve), SplinePoints(curve)
    own_styles = _styles_set_by_user(curve, found)
    due = {name: _repeated(each, len(counts)) for name, each in (own_styles or styles).items()}
    shape = old.layout.counts.tolist(), old.types.tolist()
    is_reused = shape == (counts, [_TYPES[spline_type]] * len(counts))
    is_restyled = (
        _SAVED_STYLES in curve
        or not is_reused
        or any(each.tobytes() != found[name].tobytes() for name, each in due.items())
    )
    if is_restyled:
        curve[_SAVED_STYLES] = {name: each.tolist() for name, each in own_styles.items()}
    if is_reused:
        for name, default in ATTRIBUTE_DEFAULTS.items():
            if name not in values:
                old.write(bezier, name, np.full(layout.size, default, np.float32))
        for name, each in values.items():
            old.write(bezier, name, each)
    else:
        _rebuild(curve, spline_type, counts, values)
    arrays.write(curve.splines, "use_cyclic_u", layout.closed)
    if not is_restyled:
        return

    for name, each in due.items():
        arrays.write(curve.splines, name, each)
    if not own_styles:
        curve[_WRITTEN_STYLES] = checksum(*read_styles(curve).values())
    if counts or not own_styles:
        del curve[_SAVED_STYLES]


def _rebuild(curve: Any, spline_type: str, counts: list[int], values: Mapping[str, Array]) -> None:
    curve.splines.clear()
    splines = [curve.splines.new(spline_type) for _ in counts]
    points = [each.bezier_points if spline_type == "BEZIER" else each.points for each in splines]
    for collection, count in zip(points, counts, strict=True):
        collection.add(count - 1)
    for name, each in values.items():
        arrays.write_each(points, counts, name, each)


def _repeated(values: Array, count: int) -> Array:
    return values if len(values) == count else np.resize(values, count)


def _styles_set_by_user(curve: Any, styles: dict[str, Array]) -> dict[str, Array]:
    """The splines' materials and shading, if they are no longer those of the source."""
    if (saved := curve.get(_SAVED_STYLES)) is not None:
        return {name: np.array(each, styles[name].dtype) for name, each in saved.to_dict().items()}
    is_own = len(curve.splines) and curve.get(_WRITTEN_STYLES) != checksum(*styles.values())
    return styles if is_own else {}
