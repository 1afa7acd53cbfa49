"""Marks that tell, after any refining, where between its curve's old points a sample lies.

A plain count would run backwards across the seam of a closed curve. So the old points are marked
with the corners of a regular polygon, whose sides the schemes' averages then follow.
"""

import numpy as np

from ..bundle import Bundle
from ..layout import Layout
from ..vectors import Floats, Indices, Mask

MARKS = ("place x", "place y")


def marks(old: Layout, curve: Indices, places: Floats) -> dict[str, Floats]:
    """The attributes for samples at these `places` of these curves."""
    step = _steps(old)[curve]
    whole, part = np.divmod(places, 1)
    ends = np.array([whole, whole + 1]) % old.counts[curve]
    mark = (1 - part) * np.exp(1j * step * ends[0]) + part * np.exp(1j * step * ends[1])
    return dict(zip(MARKS, (mark.real, mark.imag), strict=True))


def places_of(marked: Bundle, old: Layout, curves: Indices) -> Floats:
    """The place of each sample. `curves` tells which old curve each new one is."""
    curve = curves[marked.layout.curve]
    step, counts = _steps(old)[curve], old.counts[curve]
    x, y = (marked.attributes[name] for name in MARKS)
    whole, part = np.divmod(np.arctan2(y, x) / step, 1)
    places: Floats = whole + 0.5 + 0.5 * np.tan((part - 0.5) * step) / np.tan(step / 2)
    return np.where(_is_polygon(old)[curve], places % counts, places.clip(0, counts - 1))


def _is_polygon(layout: Layout) -> Mask:
    """Other curves take up a quarter of the way round. Two points come back the way they went."""
    return layout.closed & (layout.counts > 2)


def _steps(layout: Layout) -> Floats:
    steps: Floats = np.where(_is_polygon(layout), 2, 0.5) * np.pi / layout.counts
    return steps
