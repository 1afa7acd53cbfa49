"""Where a result will not look like its source, though it is the right curve."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from ...core.batch import FLOAT32, Bundle
from ..jobs import Job

_VISIBLE_TWIST = math.radians(45)
# An eased value that changes by this share of its range in one step has lost its course.
_LEAP = 0.4


def caveats(source: Any, job: Job, fine: Bundle) -> Iterator[str]:
    settings = job.settings
    if source.type not in ("CURVE", "FONT") or settings.output == "MESH":
        return

    is_sparse = settings.detail == "TOLERANCE" and settings.output == "POLY"
    if is_sparse and (source.data.taper_object or _twists_between_points(fine)):
        yield "taper and tilt show only at the points; use Bézier output, or levels"
    elif eased := [name for name in _eased(job) if _leaps(fine, name)]:
        yield f"too few points follow its eased {' and '.join(eased)}; use more levels"
    if source.data.offset and fine.corners.size and not (is_sparse or settings.thickness):
        yield "its offset may cross itself at corners and break the fill; use Poly with a tolerance"


def _twists_between_points(fine: Bundle) -> bool:
    tilt = fine.attributes.get("tilt")
    return tilt is not None and np.abs(fine.layout.chords(tilt[None])).max() > _VISIBLE_TWIST


def _eased(job: Job) -> list[str]:
    return list(job.paths.whole.forms.interpolations) if job.paths.whole else []


def _leaps(fine: Bundle, name: str) -> bool:
    values = fine.attributes[name]
    least = _LEAP * np.ptp(values) + FLOAT32.epsilon * np.abs(values).max()
    return bool(np.abs(fine.layout.chords(values[None])).max() > least)
