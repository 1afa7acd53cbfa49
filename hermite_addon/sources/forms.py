"""The shape that Blender gives to splines, beyond their points and handles."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from ...core.batch import (
    Drawing,
    Indices,
    Mask,
    Nurbs,
    Pieces,
    Traced,
    trace,
    with_catmull_rom_handles,
)


@dataclass(frozen=True, eq=False)
class Forms:
    nurbs: Nurbs | None = None
    catmull_rom: Mask | None = None  # for each spline
    custom_knots: Sequence[int] = ()  # the NURBS whose knots are not what their settings say
    is_text: bool = False
    is_path: bool = False  # whether others can follow it, as they do curve objects
    interpolations: Mapping[str, Indices] = field(default_factory=dict)  # where not all are linear

    def shown(self, drawing: Drawing, with_beziers: bool) -> Traced | None:
        """Samples of the curves that the user sees; None if all are read as they are."""
        cubics = drawing.has_handles & (with_beziers or self.is_text)
        if self.catmull_rom is not None:
            drawing = with_catmull_rom_handles(drawing, self.catmull_rom)
            cubics = cubics | self.catmull_rom
        if not (cubics.any() or self.nurbs) or not _is_finite(drawing):
            return None
        nurbs = self.nurbs.pieces(drawing) if self.nurbs else ()
        return trace(drawing, [Pieces.of_cubics(drawing, cubics), *nurbs])

    def caveats(self, splines: Indices) -> tuple[str, ...]:
        """What `shown` gets wrong in these splines."""
        return tuple(
            f"spline {spline}: Blender hides its custom knots, so the curve differs from what you "
            "see; convert it to a mesh, and refine that"
            for spline in np.intersect1d(self.custom_knots, splines)[:1]
        )

    def path_starts(self, drawing: Drawing, is_traced: bool) -> Indices:
        """For each cyclic spline, the control point at which Blender's path starts."""
        starts = np.where(drawing.has_handles, drawing.layout.counts - 1, 0)
        if self.nurbs and not is_traced:
            is_free = (self.nurbs.orders > 0) & ~self.nurbs.to_endpoints
            starts = np.where(is_free, (self.nurbs.orders - 2) // 2, starts)
        return np.where(drawing.layout.closed, starts, 0)


def _is_finite(drawing: Drawing) -> bool:
    """What is not will be refused later, by name."""
    values = drawing.points, drawing.back, drawing.ahead, *drawing.attributes.values()
    return all(np.isfinite(each).all() for each in values)
