"""Where a result will not look like its source, though it is the right curve."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from ...core.internal import FLOAT32, Bundle
from ..pipeline.refinements import Refinement

_VISIBLE_TWIST = math.radians(45)
# An eased value that changes by this share of its range in one step has lost its course.
_LEAP = 0.4


def caveats(source: Any, refinement: Refinement, fine: Bundle) -> Iterator[str]:
    settings = refinement.settings
    if source.type not in ("CURVE", "FONT") or settings.output == "MESH":
        return

    is_sparse = settings.detail == "TOLERANCE" and settings.output == "POLY"
    # On a surface, the tilt is meant to jump at an edge.
    is_twisted = not settings.surface and _twists_between_points(fine)
    if is_sparse and (source.data.taper_object or is_twisted):
        yield "taper and tilt show only at the points; use Bézier output, or levels"
    elif eased := [name for name in _eased(refinement) if _leaps(fine, name)]:
        yield f"too few points follow its eased {' and '.join(eased)}; use more levels"
    if source.data.offset and fine.corners.size and not (is_sparse or settings.thickness):
        yield "its offset may cross itself at corners and break the fill; use Poly with a tolerance"


def _twists_between_points(fine: Bundle) -> bool:
    tilt = fine.attributes.get("tilt")
    return tilt is not None and np.abs(fine.layout.chords(tilt[None])).max() > _VISIBLE_TWIST


def _eased(refinement: Refinement) -> list[str]:
    return (
        list(refinement.selection.whole.forms.interpolations) if refinement.selection.whole else []
    )


def _leaps(fine: Bundle, name: str) -> bool:
    values = fine.attributes[name]
    least = _LEAP * np.ptp(values) + FLOAT32.epsilon * np.abs(values).max()
    return bool(np.abs(fine.layout.chords(values[None])).max() > least)
