"""What loggers write while they have no fix: a place at 0, 0, and a height of 0 or none."""

import numpy as np

from ...layout import Layout
from ...vectors import norm
from ..listing import Guess, Listing

# 0, 0 is no place of a track if it lies this many degrees, and this many usual steps, off it.
_FAR, _STEPS = 1.0, 10
# A first height is no climb from 0 if it is this many metres, and this many times the next steps.
_HIGH, _LEAP, _NEXT_STEPS = 30.0, 5, 5


def leave_out_lost_fixes(listing: Listing) -> None:
    """Of a listing in degrees."""
    places = listing.vectors("xy")
    is_lost = (places[0] == 0) & (places[1] == 0)
    others = places[:, ~is_lost]
    if not is_lost.any() or others.shape[1] < 2:
        return
    if norm(others).min() < max(_FAR, _STEPS * np.median(norm(np.diff(others)))):
        return
    lost = np.flatnonzero(is_lost)
    more = f" and {len(lost) - 1:,} more" if len(lost) > 1 else ""
    where = f"{listing.place(lost[0])}{more}"
    listing.notes.append(Guess(f"left out, as a lost fix at 0, 0 far from the track: {where}"))
    if "closed" in listing.values:  # Lost fixes at both ends made no ring.
        curves = _curves_of(listing)
        is_open = is_lost[curves.firsts] & is_lost[curves.lasts]
        listing.values["closed"] = listing.values["closed"] * ~is_open[curves.curve]
    listing.keep(~is_lost)


def warn_of_late_heights(listing: Listing) -> None:
    """A receiver needs more satellites for the height than for the place."""
    if "z" not in listing.values:
        return
    heights, curves = np.nan_to_num(listing.values["z"]), _curves_of(listing)
    zeros = curves.first_among(np.flatnonzero(heights))
    for curve in np.flatnonzero((zeros > 0) & (listing.values["z"][curves.firsts] == 0)):
        first = curves.firsts[curve]
        known = heights[first : curves.lasts[curve] + 1]
        known = known[known != 0][: _NEXT_STEPS + 1]
        if abs(known[0]) > max(_HIGH, _LEAP * np.abs(np.diff(known)).max(initial=0)):
            listing.notes.append(
                Guess(
                    f"{listing.place(first)}: the track starts at a height of exactly 0, and leaps "
                    f"to {known[0]:,.0f} m at its point {zeros[curve] + 1}; delete the points "
                    "before that if the logger had no height yet"
                )
            )
            return


def fill_missing_heights(listing: Listing) -> None:
    """A height that is NaN is taken from those beside it. If all are, the curves are plane."""
    if "z" not in listing.values or not (is_missing := np.isnan(listing.values["z"])).any():
        return
    heights = np.nan_to_num(listing.values.pop("z"))
    if is_missing.all():
        return
    along = np.cumsum(norm(np.diff(listing.vectors("xy"), prepend=0)))
    for span in _curves_of(listing).spans():
        missing, own, at = is_missing[span], heights[span], along[span]
        if missing.any() and not missing.all():
            own[missing] = np.interp(at[missing], at[~missing], own[~missing])
    listing.values["z"] = heights
    note = f"points that have no height, and take their neighbours' or 0: {is_missing.sum():,}"
    listing.notes.append(Guess(note))


def _curves_of(listing: Listing) -> Layout:
    return Layout.of(listing.counts, np.zeros(len(listing.counts)))
