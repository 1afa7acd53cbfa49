"""The first guide: any unbroken path from each sample to the next."""

from itertools import islice

import numpy as np

from ..vectors import Floats, Indices, norm
from .ground import Ground
from .guide import LEVELS, STEPS, Guide
from .landed_spans import LandedSpans
from .mending import mended
from .routing import routes
from .shortcuts import shortened

# A route is laid down in this many steps, so that it keeps its way round small things.
_ROUTE_STEPS = 64
# Spans for which no route is found take long. After so many of those, or so many in all, the
# others are left as they are.
_MOST_FAILURES, _MOST_SEARCHES = 4, 100
# A route that tears may have bridged a gap that a smaller ball goes round. So many are tried.
_MOST_ROUTES = 2
# A span that has to step over a crack gets this much more room, to cross it where it likes.
_LEEWAY = 1.5
# Past this share of its span, a tear is no crack: the span is left as it is.
_WIDEST_CRACK = 0.1
# A span that halving makes this many times as long as its chord has likely gone astray.
_DETOUR = 2


def seed(ground: Ground, spans: LandedSpans) -> tuple[Guide, Floats]:
    """By halving, or where that tears by search. Also the crack that each span may step over.

    That is 0 for a span that has a way over the ground, and infinite for one that is hopeless.
    """
    ends, cracks = np.stack(spans.layout.pairs, axis=1).ravel(), np.zeros(len(spans))
    bare = Guide(np.arange(2.0 * len(spans)), spans.points[:, ends], spans.normals[:, ends])
    # Given directions choose the side of an obstacle, as they would in the first level of IHB.
    leaving, arriving = (spans.directions * spans.firmness * ~spans.is_straight).swapaxes(0, 1)
    guide = bare.halved(ground, bare.steps, bare.lengths / 6 * (leaving - arriving))
    for _ in range(LEVELS - 1):
        guide = guide.halved(ground, guide.steps)
    guide, tears = mended(ground, guide, cracks)

    failures = 0
    for searches, span in enumerate(np.flatnonzero(tears).tolist()):
        best, tear = guide[guide.span == span], tears[span]
        if failures < _MOST_FAILURES and searches < _MOST_SEARCHES:
            best, tear = _routed(ground, bare[bare.span == span]) or (best, tear)
        failures += tear > 0
        cracks[span] = _LEEWAY * tear
        if tear > _WIDEST_CRACK * best.lengths[span]:
            best, cracks[span] = _evenly(best, STEPS), np.inf
        guide = guide.with_spans(best, np.arange(len(spans)) == span)
    is_ragged = (tears > 0) | (guide.lengths > _DETOUR * bare.lengths)
    return shortened(ground, guide, is_ragged & np.isfinite(cracks), cracks), cracks


def _routed(ground: Ground, bare: Guide) -> tuple[Guide, float] | None:
    """One span, given by its ends, along the route that tears least, and that tear."""
    found = []
    for centres in islice(routes(ground, bare.points, bare.normals), _MOST_ROUTES):
        shares, centres = _divided(centres, _ROUTE_STEPS)
        inner = Guide(bare.places[0] + shares[1:-1], *ground.land(centres[:, 1:-1]))
        guide, tears = mended(ground, bare.merged(inner), np.zeros_like(bare.lengths))
        found.append((guide, float(tears[-1])))
        if not tears.any():
            break
    return min(found, key=lambda route: route[1], default=None)


def _evenly(torn: Guide, steps: int) -> Guide:
    """One span with its points spread along it, also where it leaves the ground."""
    shares, points = _divided(torn.points, steps)
    nearest: Indices = norm(points[:, :, None] - torn.points[:, None]).argmin(axis=1)
    return Guide(torn.places[0] + shares, points, torn.normals[:, nearest])


def _divided(points: Floats, steps: int) -> tuple[Floats, Floats]:
    """A polyline in equal steps: their shares of its length, and the points."""
    travelled = np.append(0, np.cumsum(norm(np.diff(points))))
    shares = np.arange(steps + 1) / steps
    return shares, np.array([np.interp(shares * travelled[-1], travelled, row) for row in points])
