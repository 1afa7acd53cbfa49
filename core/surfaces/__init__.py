"""Curves that lie on a surface.

The surface is rolled out along a guide, the plane curve is drawn there and rolled back, and that
is repeated until nothing moves:

    landed_spans   the samples, put down on the `ground`
    seeding        a first `guide` between them: by halving, or round walls by `routing`
    settling       the rounds: `development`, `strip` and `plane_curve`, then a move
    hugging        more points, as the detail asks and at edges
    thinning       which of those are needed
    assembly       the result, with tangents and attributes
    evening        the same at equal distances, for a count or a spacing

`mending` keeps the guide on the ground throughout, and `shortcuts` straightens a ragged one.
"""

from .development import rolled_frames
from .facets import Facets
from .ground import Closest, Ground
from .laying import MOST_LAID, Laid, lay
from .strip import Estimator

__all__ = ["MOST_LAID", "Closest", "Estimator", "Facets", "Ground", "Laid", "lay", "rolled_frames"]
