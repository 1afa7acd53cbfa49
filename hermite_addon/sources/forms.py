"""The shape that Blender gives to splines, beyond their points and handles."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from ...core.internal import (
    ControlPoints,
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
    is_artwork: bool = False  # whether its handles, with their lengths, are what was meant
    is_from_cad: bool = False  # whether its slightest kinks are meant
    is_path: bool = False  # whether others can follow it, as they do curve objects
    bevel: float = 0.0  # how far its own bevel and extrusion reach above its line
    interpolations: Mapping[str, Indices] = field(default_factory=dict)  # where not all are linear

    def shown(self, controls: ControlPoints, with_beziers: bool) -> Traced | None:
        """Samples of the curves that the user sees; None if all are read as they are."""
        if not (with_beziers or self.is_text or self.nurbs or self.catmull_rom is not None):
            return None
        cubics = controls.has_handles & (with_beziers or self.is_text)
        if self.catmull_rom is not None:
            controls = with_catmull_rom_handles(controls, self.catmull_rom)
            cubics = cubics | self.catmull_rom
        if not (cubics.any() or self.nurbs) or not _is_finite(controls):
            return None
        nurbs = self.nurbs.pieces(controls) if self.nurbs else ()
        return trace(controls, [Pieces.of_cubics(controls, cubics), *nurbs])

    def caveats(self, splines: Indices) -> tuple[str, ...]:
        """What `shown` gets wrong in these splines."""
        return tuple(
            f"spline {spline}: Blender hides its custom knots, so the curve differs from what you "
            "see; convert it to a mesh, and refine that"
            for spline in np.intersect1d(self.custom_knots, splines)[:1]
        )

    def path_starts(self, controls: ControlPoints, is_traced: bool) -> Indices:
        """For each cyclic spline, the control point at which Blender's path starts."""
        starts = np.where(controls.has_handles, controls.layout.counts - 1, 0)
        if self.nurbs and not is_traced:
            is_free = (self.nurbs.orders > 0) & ~self.nurbs.to_endpoints
            starts = np.where(is_free, (self.nurbs.orders - 2) // 2, starts)
        return np.where(controls.layout.closed, starts, 0)


def _is_finite(controls: ControlPoints) -> bool:
    """What is not will be refused later, by name."""
    values = controls.points, controls.back, controls.ahead, *controls.attributes.values()
    return all(np.isfinite(each).all() for each in values)
