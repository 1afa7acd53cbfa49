"""Writing a result's splines, and reading them back."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ...core.batch import ATTRIBUTE_DEFAULTS, Layout
from .. import arrays
from ..arrays import Array, checksum
from ..sources.shapes import BEZIER, POLY
from ..sources.splines import SplinePoints, read_styles

HANDLES = ("handle_left", "handle_right")
_WRITTEN_STYLES = "hermite_styles"
_SAVED_STYLES = "hermite_own_styles"  # During a write, and while there are no splines.
NOTES = (_WRITTEN_STYLES, _SAVED_STYLES)
_TYPES = {"POLY": POLY, "BEZIER": BEZIER}


def structure(layout: Layout, spline_type: str) -> Array:
    """Each spline's size, type and closedness."""
    types = np.full(len(layout), _TYPES[spline_type])
    return np.array([layout.counts, types, layout.closed], dtype=np.int32)


def read(curve: Any) -> tuple[Array, dict[str, Array]]:
    """The `structure` of a curve, and the values of its points."""
    points = SplinePoints(curve)
    bezier = bool(points.is_bezier.any())
    values = {"co": points.read(bezier, "co", width=3 if bezier else 4)}
    values |= {name: points.read(bezier, name) for name in ATTRIBUTE_DEFAULTS}
    if bezier:
        values |= {name: points.read(True, name, width=3) for name in HANDLES}
    return np.array([points.layout.counts, points.types, points.layout.closed], np.int32), values


def write(
    curve: Any,
    spline_type: str,
    layout: Layout,
    values: Mapping[str, Array],
    styles: Mapping[str, Array],
) -> None:
    bezier, counts = spline_type == "BEZIER", layout.counts.tolist()
    own_styles = _styles_set_by_user(curve)
    curve[_SAVED_STYLES] = {name: each.tolist() for name, each in own_styles.items()}
    old = SplinePoints(curve)
    if np.array_equal([old.layout.counts, old.types], structure(layout, spline_type)[:2]):
        defaults = {n: np.full(layout.size, v, np.float32) for n, v in ATTRIBUTE_DEFAULTS.items()}
        for name, each in (defaults | dict(values)).items():
            old.write(bezier, name, each)
    else:
        curve.splines.clear()
        splines = [curve.splines.new(spline_type) for _ in counts]
        points = [spline.bezier_points if bezier else spline.points for spline in splines]
        for collection, count in zip(points, counts, strict=True):
            collection.add(count - 1)
        for name, each in values.items():
            arrays.write_each(points, counts, name, each)
    arrays.write(curve.splines, "use_cyclic_u", layout.closed)

    for name, each in (own_styles or styles).items():
        arrays.write(curve.splines, name, np.resize(each, len(layout)))
    if not own_styles:
        curve[_WRITTEN_STYLES] = checksum(*read_styles(curve).values())
    if counts or not own_styles:
        del curve[_SAVED_STYLES]


def _styles_set_by_user(curve: Any) -> dict[str, Array]:
    """The splines' materials and shading, if they are no longer those of the source."""
    styles = read_styles(curve)
    if (saved := curve.get(_SAVED_STYLES)) is not None:
        return {name: np.array(each, styles[name].dtype) for name, each in saved.to_dict().items()}
    is_own = len(curve.splines) and curve.get(_WRITTEN_STYLES) != checksum(*styles.values())
    return styles if is_own else {}
