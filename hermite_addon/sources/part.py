"""A selection in a source, in a form that a result can store and find again."""

import json
from dataclasses import dataclass

import numpy as np

from ...core import HermiteError
from ...core.internal import Layout, Mask
from ..arrays import Array, checksum
from .source import Source

_ADVICE = "select the part and refine again"
RESIZED = f"points were added or removed around the refined part; {_ADVICE}"
REORDERED = f"the points of the refined part have changed their order; {_ADVICE}"
LOST = f"splines were removed, and the refined part cannot be found; {_ADVICE}"


@dataclass(frozen=True)
class Piece:
    """The chosen elements of one spline, and that spline as it was last seen."""

    spline: int
    size: int
    chosen: list[int]
    in_order: str  # a checksum of its positions
    in_any_order: str  # and of the same, sorted

    def is_start_of(self, positions: Array) -> bool:
        """Whether this is the spline unmoved, perhaps with more at its end."""
        return checksum(positions[:, : self.size]) == self.in_order


@dataclass(frozen=True)
class Part:
    """Kept by spline, so that edits to other splines do not disturb it."""

    splines: int  # in the whole source
    pieces: list[Piece]

    @classmethod
    def of(cls, source: Source, chosen: Mask) -> "Part":
        spans, positions = _spans(source), source.positions.astype(np.float32)
        pieces = [
            Piece(
                spline,
                span.stop - span.start,
                np.flatnonzero(chosen[span]).tolist(),
                checksum(positions[:, span]),
                checksum(np.sort(positions[:, span])),
            )
            for spline, span in enumerate(spans)
            if chosen[span].any()
        ]
        return cls(len(spans), pieces)

    @classmethod
    def from_text(cls, text: str) -> "Part":
        try:
            stored = json.loads(text)
            return cls(stored["splines"], [Piece(**piece) for piece in stored["pieces"]])
        except (ValueError, TypeError, KeyError):
            raise HermiteError(f"the record of the refined part is damaged; {_ADVICE}") from None

    def to_text(self) -> str:
        return json.dumps(self, default=vars, separators=(",", ":"))

    def find(self, source: Source, was_reordered: bool = False) -> Mask:
        """The part in the source as it is now. Raises if edits have made it meaningless."""
        spans, positions = _spans(source), source.positions.astype(np.float32)
        chosen = np.zeros(positions.shape[1], dtype=bool)
        for piece in self.pieces:
            own = spans[piece.spline : piece.spline + 1]
            # Removing splines renumbers the later ones.
            candidates = own if len(spans) == self.splines else own + spans
            span = next((s for s in candidates if piece.is_start_of(positions[:, s])), None)
            if span is None:
                if len(spans) < self.splines:
                    raise HermiteError(LOST)
                (span,) = own
                if span.stop - span.start != piece.size:
                    raise HermiteError(RESIZED)
                # The same positions in another order: the direction was switched, for example.
                if was_reordered or checksum(np.sort(positions[:, span])) == piece.in_any_order:
                    raise HermiteError(REORDERED)
            chosen[span][piece.chosen] = True
        return chosen


def _spans(source: Source) -> list[slice]:
    return Layout(source.counts, np.zeros(len(source.counts), dtype=bool)).spans()
