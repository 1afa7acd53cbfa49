"""Refines many small sources in one pass through the core, whose time goes into numpy's calls.

Each comes out as it would alone. What cannot share a pass, or fails in one, is left to be refined
alone, which also names its fault.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from ...core import HermiteError
from ...core.internal import (
    Bundle,
    ControlPoints,
    Floats,
    Indices,
    Interpretation,
    Layout,
    interpret,
    reports_memory,
)
from . import steps
from .refinements import Refinement
from .space import Space
from .steps.step import Task

_SMALL = 1000  # control points. A larger source gains nothing from company.
_MOST_POINTS = 2_000_000  # that one pass may make, and so hold in memory


def refine_together(worlds: Mapping[Refinement, Floats]) -> dict[Refinement, Bundle]:
    """The refined curves of those that could share a pass, by their objects' matrices."""
    small = [each for each in worlds if each.selection.numbers.size <= _SMALL]
    for group in _groups(small, _way_of_reading):
        with suppress(HermiteError):
            _interpret(group)
    refined: dict[Refinement, Bundle] = {}
    for group in _groups(small, lambda each: _way_of_refining(each, worlds[each])):
        with suppress(HermiteError):
            refined.update(zip(group, _refine(group, worlds[group[0]]), strict=True))
    return refined


def _groups(
    refinements: Iterable[Refinement], way_of: Callable[[Refinement], Hashable]
) -> list[list[Refinement]]:
    """Those that go the same way, unless that is None."""
    groups = defaultdict(list)
    for each in refinements:
        with suppress(HermiteError):
            groups[way_of(each)].append(each)
    return [group for way, group in groups.items() if way is not None and len(group) > 1]


def _way_of_reading(refinement: Refinement) -> Hashable:
    rules, controls = refinement.rules, refinement.selection.controls
    if rules.method == "outline":  # Its splines are one drawing, with one precision.
        return None
    return *vars(rules).values(), *controls.attributes, controls.hints is None


def _way_of_refining(refinement: Refinement, world: Floats) -> Hashable:
    settings, whole = refinement.settings, refinement.selection.whole
    if not steps.are_separable(settings) or (whole and whole.forms.interpolations):
        return None
    space = Space.of(world).in_words(steps.dependence(settings))
    return steps.shaping(settings), space, *refinement.interpretation.bundle.attribute_shapes


@reports_memory
def _interpret(group: Sequence[Refinement]) -> None:
    controls = [each.selection.controls for each in group]
    found = interpret(_end_to_end(controls), group[0].rules)
    if found is not None:
        starts = np.cumsum([0, *(each.layout.size for each in controls)])
        for refinement, own in zip(group, _shares_of(found, starts), strict=True):
            if own.origin.size:
                refinement.adopt(own)


@reports_memory
def _refine(group: Sequence[Refinement], world: Floats) -> list[Bundle]:
    bundles = [each.interpretation.bundle for each in group]
    task = Task(group[0].settings, Space.of(world), {}, _MOST_POINTS)
    fine = steps.finish(steps.prepare(Bundle.chain(bundles), task), task).bundle
    return list(_cut(fine, np.cumsum([0, *(len(each.layout) for each in bundles)])))


def _end_to_end(parts: Sequence[ControlPoints]) -> ControlPoints:
    def of_all(name: str) -> Indices:
        return np.concatenate([getattr(part, name) for part in parts], axis=-1)

    counts = np.concatenate([part.layout.counts for part in parts])
    closed = np.concatenate([part.layout.closed for part in parts])
    attributes = {
        name: np.concatenate([part.attributes[name] for part in parts])
        for name in parts[0].attributes
    }
    names = ["points", "back", "ahead", "has_handles", "straight"]
    names += ["hints"] * (parts[0].hints is not None)
    arrays: dict[str, Any] = {name: of_all(name) for name in names}
    return ControlPoints(Layout(counts, closed), attributes=attributes, **arrays)


def _shares_of(whole: Interpretation, first_points: Indices) -> Iterator[Interpretation]:
    """For each source, whose control points lie between two of the `first_points`."""
    first_samples = whole.origin.searchsorted(first_points, sorter=np.argsort(whole.origin))
    first_curves = whole.bundle.layout.firsts.searchsorted(first_samples)
    listed = (whole.straightened, whole.unproved, whole.lines, whole.arcs)
    for bundle, origin, skipped, *pairs in zip(
        _cut(whole.bundle, first_curves),
        np.split(
            whole.origin - first_points[:-1].repeat(np.diff(first_samples)), first_samples[1:-1]
        ),
        _renumbered(whole.skipped, first_points),
        *(_renumbered(samples, first_samples) for samples in listed),
        strict=True,
    ):
        yield Interpretation(bundle, origin, skipped, *pairs)


def _renumbered(numbers: Indices, starts: Indices) -> list[Indices]:
    """Those between each two `starts`, counted from the first of the two."""
    if not numbers.size:
        return [numbers] * (len(starts) - 1)
    numbers = np.sort(numbers)
    parts = np.split(numbers, numbers.searchsorted(starts[1:-1]))
    return [part - start for part, start in zip(parts, starts, strict=False)]


def _cut(bundle: Bundle, first_curves: Indices) -> Iterator[Bundle]:
    """The curves between each two of the `first_curves`, as views."""
    layout = bundle.layout
    first_samples = np.append(layout.firsts, layout.size)[first_curves]
    firsts = np.array([first_curves, first_samples, bundle.corners.searchsorted(first_samples)])
    for start, stop in pairwise(firsts.T.tolist()):
        curves, samples, corners = map(slice, start, stop)
        yield replace(
            bundle,
            layout=Layout(layout.counts[curves], layout.closed[curves]),
            samples=bundle.samples[:, samples],
            corners=bundle.corners[corners] - samples.start,
            incoming=bundle.incoming[:, corners],
            estimated=None if bundle.estimated is None else bundle.estimated[samples],
        )
