"""Joining curves whose ends touch."""

from typing import NamedTuple

import numpy as np

from ..vectors import Floats, Indices, Mask, norm, unit

# An end is compared with at most this many others, which keeps the time linear in a crowd.
_MOST_RIVALS = 64


class Contour(NamedTuple):
    """Curves that follow each other. The lowest-numbered of them runs forwards."""

    curves: list[int]
    is_reversed: list[bool]
    closed: bool


def join_ends(
    starts: Floats,
    ends: Floats,
    tolerance: float,
    can_close: Mask | None = None,
    layers: Indices | None = None,
) -> list[Contour]:
    """Contours that hold each curve once, from the (d, k) points where the curves start and end.

    A curve that ends where it starts is closed. Two other ends join if they, and no third one, are
    at one place; or else if both are loose, within `tolerance` and nearest to each other. Only
    curves of one of the `layers` join, and only those that `can_close` join themselves.
    """
    count = starts.shape[1]
    points = np.stack([starts, ends], axis=2).reshape(len(starts), -1)  # Curve c has 2c and 2c + 1.
    layer = np.zeros(2 * count, dtype=np.intp) if layers is None else np.repeat(layers, 2)
    may_close = np.repeat(np.ones(count, dtype=bool) if can_close is None else can_close, 2)
    partners = _partners(points, layer, may_close, tolerance).tolist()

    contours, is_taken = [], [False] * count
    for curve in range(count):
        if is_taken[curve]:
            continue
        ahead = _entries(2 * curve + 1, partners)
        closed = bool(ahead) and ahead[-1] == 2 * curve
        behind = [] if closed else [end ^ 1 for end in reversed(_entries(2 * curve, partners))]
        entries = [*behind, 2 * curve, *(ahead[:-1] if closed else ahead)]
        for end in entries:
            is_taken[end // 2] = True
        contours.append(Contour([e // 2 for e in entries], [e % 2 == 1 for e in entries], closed))
    return contours


def places_of_points(points: Floats) -> Indices:
    """A number for each of the (d, n) points, which just the equal ones share."""
    order = np.lexsort(points)
    is_new = np.append(True, np.diff(points[:, order], axis=1).any(axis=0))
    places = np.empty(len(order), dtype=np.intp)
    places[order] = np.cumsum(is_new[: len(order)]) - 1
    return places


def _entries(exit_end: int, partners: list[int]) -> list[int]:
    """The ends by which a walk enters curves, once it has left its first by `exit_end`."""
    entries, end = [], partners[exit_end]
    while end >= 0:
        entries.append(end)
        end = -1 if end ^ 1 == exit_end else partners[end ^ 1]
    return entries


def _partners(points: Floats, layer: Indices, may_close: Mask, tolerance: float) -> Indices:
    """The end that each end joins, or −1."""
    ends = np.arange(points.shape[1])
    places = places_of_points(np.vstack([points, layer]))
    # A loop is whole, whatever else ends where it does: its own copy, for one.
    is_loop = (places == places[ends ^ 1]) & may_close
    crowd = np.bincount(places, ~is_loop)[places] * ~is_loop
    partners = np.where(is_loop, ends ^ 1, -1)
    twins = ends[crowd == 2][np.argsort(places[crowd == 2], kind="stable")].reshape(-1, 2)
    partners[twins] = twins[:, ::-1]

    nearest = _nearest_ends(points, ends[crowd == 1], layer, may_close, tolerance)
    is_mutual = (nearest >= 0) & (nearest[nearest] == ends)
    partners[is_mutual] = nearest[is_mutual]
    partners[(partners == ends ^ 1) & ~may_close] = -1
    return partners


def _nearest_ends(
    points: Floats, loose: Indices, layer: Indices, may_close: Mask, tolerance: float
) -> Indices:
    """For each of the `loose` ends, the nearest of them that it may join. Otherwise −1."""
    # Along a direction that no drawing favours, near ends are near in the order too.
    direction = unit(np.sqrt(np.arange(len(points)) + np.e))
    loose = loose[np.lexsort((direction @ points[:, loose], layer[loose]))]
    along = direction @ points[:, loose]
    nearest, least = np.full(len(layer), -1), np.full(len(layer), np.nextafter(tolerance, np.inf))
    for step in range(1, min(_MOST_RIVALS, len(loose))):
        a, b = loose[:-step], loose[step:]
        is_rival = (along[step:] - along[:-step] <= tolerance) & (layer[a] == layer[b])
        if not is_rival.any():
            break
        is_rival &= (a ^ 1 != b) | may_close[a]
        gaps = np.where(is_rival, norm(points[:, a] - points[:, b]), np.inf)
        for one, other in ((a, b), (b, a)):
            is_nearer = gaps < least[one]
            nearest[one[is_nearer]], least[one[is_nearer]] = other[is_nearer], gaps[is_nearer]
    return nearest
