"""Checks that turn a caller's values into arrays the core can trust."""

import numbers
import operator
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .errors import HermiteError
from .vectors import Floats, Mask, unit

# Squared lengths have to stay inside the range of float64.
LARGEST_VALUE = 1e140
SMALLEST_GAP = 1e-140


def real_array(values: ArrayLike, name: str) -> Floats:
    """A float64 copy of `values`, in which each coordinate is contiguous."""
    try:
        array = np.asarray(values)
        if array.dtype.kind in "biufO" and not np.ma.is_masked(values):
            return np.array(array, dtype=np.float64, order="F")
    except (TypeError, ValueError, OverflowError):
        pass
    raise HermiteError(f"{name} must be real numbers in rows of equal length")


def require_finite(array: Floats, name: str) -> None:
    """Refuse NaN, infinity and huge values. The first axis counts samples."""
    if array.size == 0 or (array.max() <= LARGEST_VALUE and array.min() >= -LARGEST_VALUE):
        return
    place = tuple(np.argwhere(~(np.abs(array) <= LARGEST_VALUE))[0])
    value = array[place]
    if np.isfinite(value):
        cause = f"is larger than {LARGEST_VALUE:g}"
    else:
        cause = f"is not finite ({'NaN' if np.isnan(value) else 'infinity'})"
    raise HermiteError(f"the {name} of sample {place[0]} {cause}")


def point_rows(values: ArrayLike) -> Floats:
    points = real_array(values, "points")
    if points.ndim != 2 or points.shape[1] < 2:
        raise HermiteError(f"points must have shape (n, d) with d >= 2, not {points.shape}")
    if len(points) < 2:
        raise HermiteError(f"too few points: a curve needs at least 2, not {len(points)}")
    require_finite(points, "point")
    return points


def unit_rows(values: ArrayLike, shape: tuple[int, ...], name: str) -> Floats:
    rows = real_array(values, f"{name}s")
    if rows.shape != shape:
        raise HermiteError(f"{name}s must have the shape of the points, {shape}, not {rows.shape}")
    largest = np.abs(rows).max(axis=1)
    # Dividing by the largest coordinate first lets a tangent have any finite length.
    require_finite(np.where(np.isfinite(largest), 0.0, largest), name)
    if not largest.all():
        raise HermiteError(f"the {name} of sample {largest.argmin()} is zero")
    return unit(rows.T / largest).T


def sample_mask(chosen: ArrayLike | None, count: int, name: str) -> Mask:
    """A mask over `count` samples, from a mask or from sample numbers."""
    mask = np.zeros(count, dtype=bool)
    if chosen is not None:
        try:
            given = np.ravel(chosen)
            # Zeros and ones for all of three or more samples cannot be distinct numbers.
            if len(given) == count > 2 and np.isin(given, (0, 1)).all():
                given = given.astype(bool)
            if given.size:
                mask[given] = True
        except (IndexError, ValueError):
            raise HermiteError(
                f"{name} must be sample numbers below {count}, or one bool for each sample"
            ) from None
    return mask


def flag(value: object, name: str) -> bool:
    if not isinstance(value, int | np.integer | np.bool_):
        raise HermiteError(f"{name} must be True or False, not {type(value).__name__}")
    return bool(value)


def whole_number(value: Any, name: str, lowest: int, highest: int) -> int:
    if isinstance(value, numbers.Integral) and not isinstance(value, bool):
        number = operator.index(value)
        if lowest <= number <= highest:
            return number
    raise HermiteError(f"{name} must be a whole number from {lowest} to {highest}, not {value!r}")


def real_number(value: Any, name: str, lowest: float, highest: float) -> float:
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        number = float(value)
        if lowest <= number <= highest:
            return number
    raise HermiteError(f"{name} must be a number from {lowest:g} to {highest:g}, not {value!r}")


def length(value: Any, name: str) -> float:
    """A positive number whose square float64 can hold."""
    return real_number(value, name, SMALLEST_GAP, LARGEST_VALUE)


def require_choice(value: object, name: str, choices: Sequence[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise HermiteError(f"{name} must be {' or '.join(map(repr, choices))}, not {value!r}")
