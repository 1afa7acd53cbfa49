"""Radius and tilt between Bézier points, where Blender does not interpolate them linearly."""

from dataclasses import replace

import numpy as np

from ...core.internal import MARKS, Bundle, Floats, Indices, Interpretation, marks, places_of
from .source import Selection

_TENSION = 0.71  # of the cardinal spline, as Blender has it
# By Blender's number for each mode: the shares of four neighbouring values in 1, t, t² and t³.
_BLENDS = np.array(
    [
        [[0, 1, 0, 0], [0, -1, 1, 0], [0, 0, 0, 0], [0, 0, 0, 0]],  # linear
        [
            [0, 1, 0, 0],
            [-_TENSION, 0, _TENSION, 0],
            [2 * _TENSION, _TENSION - 3, 3 - 2 * _TENSION, -_TENSION],
            [-_TENSION, 2 - _TENSION, _TENSION - 2, _TENSION],
        ],  # cardinal
        np.divide([[1, 4, 1, 0], [-3, 0, 3, 0], [3, -6, 3, 0], [-1, 3, -3, 1]], 6),  # B-spline
        [[0, 1, 0, 0], [0, 0, 0, 0], [0, -3, 3, 0], [0, 2, -2, 0]],  # ease
    ]
)


def marked(selection: Selection, interpretation: Interpretation) -> Bundle:
    """The curves that were read, with the marks that `eased` needs once they are refined."""
    bundle, whole = interpretation.bundle, selection.whole
    if whole is None or not whole.forms.interpolations:
        return bundle
    splines, numbers = whole.controls.layout, selection.numbers[interpretation.origin]
    traced = selection.traced_places
    places = splines.places[numbers] if traced is None else traced[interpretation.origin]
    own = marks(splines, splines.curve[numbers], places.astype(float))
    return replace(
        bundle,
        samples=np.vstack([bundle.samples, *own.values()]),
        attribute_shapes={**bundle.attribute_shapes, **dict.fromkeys(MARKS, ())},
    )


def eased(selection: Selection, interpretation: Interpretation, fine: Bundle) -> Bundle:
    """Without the marks, and with Blender's values at the places that those tell."""
    whole = selection.whole
    if whole is None or not whole.forms.interpolations:
        return fine
    splines = whole.controls.layout
    curves: Indices = splines.curve[
        selection.numbers[interpretation.origin[interpretation.bundle.layout.firsts]]
    ]
    spline = curves[fine.layout.curve]
    place, t = np.divmod(places_of(fine, splines, curves), 1)
    first = splines.firsts[spline] + place.astype(np.intp) % splines.counts[spline]
    second = splines.following[first]
    around = np.array([splines.preceding[first], first, second, splines.following[second]])

    shapes = interpretation.bundle.attribute_shapes
    plain = replace(fine, samples=fine.samples[: -len(MARKS)].copy(), attribute_shapes=shapes)
    for name, modes in whole.forms.interpolations.items():
        for mode in np.unique(modes[modes > 0]):
            own = np.flatnonzero(modes[spline] == mode)
            neighbours = whole.controls.attributes[name][around[:, own]]
            plain.attributes[name][own] = _blended(neighbours, mode, t[own])
    return plain


def _blended(neighbours: Floats, mode: int, t: Floats) -> Floats:
    c0, c1, c2, c3 = _BLENDS[mode] @ neighbours
    values: Floats = c0 + t * (c1 + t * (c2 + t * c3))
    return values
