"""Neighbours that coincide, as in `core.features.repeats`."""

from ...core.internal import FLOAT32, NOTICEABLE, ROUNDINGS
from .builder import Builder, node_group
from .expressions import Operand, Value, maximum, minimum, norm, where
from .point_data import (
    ARRIVING,
    CHOSEN,
    STEERED,
    after,
    before,
    chord_after,
    is_end,
    is_start,
    link_neighbours,
)
from .skipping import may_hold

_SHORT_EDGE = 4e-3  # as in `core.estimation.short_edges`


def negligible_length(b: Builder, surroundings: Value) -> Value:
    """Up to this, a vector is not meant: a tiny share of its surroundings, or a few roundings."""
    noise = minimum(norm(b.position()) * (ROUNDINGS * FLOAT32.epsilon), surroundings * NOTICEABLE)
    return maximum(noise, surroundings * FLOAT32.negligible).named("Negligible")


def _mean_gap(b: Builder) -> Value:
    length = b.node("SplineLength")
    return length / length.sibling("Point Count")


def _is_double_click(b: Builder) -> Value:
    """Whether the edge after a point is so short beside the next ones that it has no direction."""
    gap = norm(chord_after(b))
    sides = before(b, gap), after(b, gap)
    has_both = ~(is_start(b) | after(b, is_end(b)))
    is_short = gap < where(has_both, minimum(*sides), maximum(*sides)) * _SHORT_EDGE
    return is_short.without(b.read(STEERED) | after(b, b.read(STEERED)))


@node_group(".Hermite Merge Repeats")
def _merge_repeats(b: Builder) -> None:
    """Make one point of neighbours that coincide, with the outer handles of the cluster."""
    b.step("Reduce each cluster to its first and last point")
    curves, is_sketch = b.inputs(Curves="GEOMETRY", Sketch="BOOLEAN")
    coincide = norm(chord_after(b)) <= negligible_length(b, _mean_gap(b))
    repeats = coincide | (is_sketch & _is_double_click(b))
    repeats = (repeats.without(is_end(b)) & b.read(CHOSEN)).named("Repeats Next")
    follows = before(b, repeats)
    (curves,) = b.call(link_neighbours, b.delete(curves, (repeats & follows).without(is_start(b))))

    b.step("The last one takes over the first one's handle")
    curves = b.store(curves, ARRIVING, before(b, b.read(ARRIVING)), only=follows)
    b.result("Curves", b.call(link_neighbours, b.delete(curves, repeats))[0])


def may_repeat(b: Builder) -> Value:
    """False if a point is clearly apart from the next."""
    return norm(chord_after(b)) <= _mean_gap(b) * NOTICEABLE


def without_repeats(b: Builder, curves: Value, is_sketch: Operand = False) -> Value:
    is_short = may_repeat(b).without(is_end(b))
    (merged,) = b.call(_merge_repeats, curves, is_sketch)
    return where(may_hold(b, curves, is_short), merged, curves)
