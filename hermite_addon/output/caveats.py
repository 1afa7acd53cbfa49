"""Where a result will not look like its source, though it is the right curve."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from ...core.batch import Bundle
from ..settings import Settings
from ..sources.splines import moves_control_points

_DEFORMERS = ("ARMATURE", "CAST", "CURVE", "LATTICE", "SHRINKWRAP", "SIMPLE_DEFORM", "WARP", "WAVE")
_VISIBLE_TWIST = math.radians(45)


def caveats(source: Any, settings: Settings, fine: Bundle) -> Iterator[str]:
    if source.type not in ("CURVE", "FONT"):
        return
    for modifier in source.modifiers if source.type == "CURVE" else ():
        is_left_out = modifier.type in _DEFORMERS and not moves_control_points(modifier)
        if is_left_out and modifier.show_viewport:
            yield f'the modifier "{modifier.name}" counts only with its Apply on Spline turned on'
    if settings.output == "MESH":
        return

    is_sparse = settings.detail == "TOLERANCE" and settings.output == "POLY"
    if is_sparse and (source.data.taper_object or _twists_between_points(fine)):
        yield "taper and tilt show only at the points; use Bézier output, or levels"
    if source.data.offset and fine.corners.size and not is_sparse:
        yield "its offset may cross itself at corners and break the fill; use Poly with a tolerance"


def _twists_between_points(fine: Bundle) -> bool:
    tilt = fine.attributes.get("tilt")
    return tilt is not None and np.abs(fine.layout.chords(tilt[None])).max() > _VISIBLE_TWIST
