"""A selection in a source, in a form that a result can store and find again."""

import json
from dataclasses import dataclass

import numpy as np

from ...core import HermiteError
from ...core.layout import Layout
from ...core.vectors import Mask
from ..arrays import checksum
from .shapes import Shape

RESIZED = "points were added to or removed from the refined part; select it and refine again"
REORDERED = "the points of the refined part have changed their order; select it and refine again"


@dataclass(frozen=True)
class Part:
    """Chosen elements by spline, so that edits to other splines do not disturb them."""

    splines: list[int]
    sizes: list[int]  # of those splines
    chosen: list[int]  # numbers within those splines, laid end to end
    # Checksums of those splines' positions when last seen: as they come, and sorted.
    in_order: str
    in_any_order: str

    @classmethod
    def of(cls, shape: Shape, chosen: Mask) -> "Part":
        layout = _layout(shape)
        splines = np.unique(layout.curve[chosen])
        involved = np.isin(layout.curve, splines)
        positions = shape.positions[:, involved].astype(np.float32)
        return cls(
            splines.tolist(),
            shape.counts[splines].tolist(),
            np.flatnonzero(chosen[involved]).tolist(),
            checksum(positions),
            checksum(np.sort(positions)),
        )

    @classmethod
    def from_text(cls, text: str) -> "Part":
        try:
            return cls(**json.loads(text))
        except (ValueError, TypeError):
            raise HermiteError("the record of the refined part is damaged; refine again") from None

    def to_text(self) -> str:
        return json.dumps(vars(self), separators=(",", ":"))

    def find(self, shape: Shape, was_reordered: bool = False) -> Mask:
        """The part in the source as it is now. Raises if edits have made it meaningless."""
        layout = _layout(shape)
        if self.splines[-1] >= len(layout) or layout.counts[self.splines].tolist() != self.sizes:
            raise HermiteError(RESIZED)
        chosen = layout.mask(np.flatnonzero(np.isin(layout.curve, self.splines))[self.chosen])
        now = Part.of(shape, chosen)
        # The same positions in another order: the direction was switched, for example.
        if now.in_order != self.in_order and (
            was_reordered or now.in_any_order == self.in_any_order
        ):
            raise HermiteError(REORDERED)
        return chosen


def _layout(shape: Shape) -> Layout:
    return Layout(shape.counts, np.zeros(len(shape.counts), dtype=bool))
