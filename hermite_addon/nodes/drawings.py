"""From curves as people draw them to Hermite data, by the rules of `core.shapes.drawing`."""

import math

from ...core.batch import ALONG_CHORD, CORNER_ANGLE, FLOAT32, NOTICEABLE, ROUNDINGS, RUNAWAY
from ..sources.shapes import BEZIER_CURVE_TYPE
from .builder import Builder, node_group
from .estimates import estimate_tangents, keep_forwards
from .expressions import Value, distance, dot, maximum, minimum, norm, reject, unit, where
from .samples import (
    ARRIVING,
    CHOSEN,
    CURVE_TYPE,
    GIVEN,
    HELD,
    LEAVING,
    RULED,
    after,
    before,
    chord_after,
    is_end,
    is_start,
)
from .schemes import handle_ratio


@node_group(".Hermite Is Negligible")
def _negligible(b: Builder) -> None:
    """Whether a vector is too short to be meant, beside its surroundings and float32."""
    b.step("A tiny share of the surroundings, or a few roundings of the position")
    vector, surroundings = b.inputs(Vector="VECTOR", Surroundings="FLOAT")
    noise = minimum(norm(b.position()) * (ROUNDINGS * FLOAT32.epsilon), surroundings * NOTICEABLE)
    b.result("Negligible", norm(vector) <= maximum(noise, surroundings * FLOAT32.negligible))


def _is_negligible(b: Builder, vector: Value, surroundings: Value) -> Value:
    return b.call(_negligible, vector, surroundings)[0]


@node_group(".Hermite Merge Repeats")
def _merge_repeats(b: Builder) -> None:
    """Make one point of neighbours that coincide, with the outer handles of the cluster."""

    def repeats_next() -> Value:
        length = b.node("SplineLength")
        mean_gap = length / length.sibling("Point Count")
        repeats = _is_negligible(b, chord_after(b), mean_gap) & ~is_end(b)
        return (repeats & b.read(CHOSEN)).named("Repeats Next")

    b.step("Reduce each cluster to its first and last point")
    (curves,) = b.inputs(Curves="GEOMETRY")
    repeats = repeats_next()
    curves = b.delete(curves, repeats & before(b, repeats) & ~is_start(b))

    b.step("The last one takes over the first one's handle")
    repeats = repeats_next()
    curves = b.store(curves, ARRIVING, before(b, b.read(ARRIVING)), only=before(b, repeats))
    b.result("Curves", b.delete(curves, repeats))


@node_group(".Hermite Follow Handles")
def _follow_handles(b: Builder) -> None:
    """Tangents and corners from the handles, which arrive as offsets in their place."""
    b.step("How the segment after each point leaves and arrives")
    (curves,) = b.inputs(Curves="GEOMETRY")
    chord, start, end = chord_after(b), b.read(LEAVING), -after(b, b.read(ARRIVING))
    gap = norm(chord)
    no_start, no_end = _is_negligible(b, start, gap), _is_negligible(b, end, gap)
    ruled = ((b.read(RULED) | (no_start & no_end)) & ~is_end(b)).named("Ruled")
    # Without its handle, a Bézier segment heads for the other one.
    start, end = where(no_start, chord - end, start), where(no_end, chord - start, end)
    start, end = (unit(where(ruled | _is_negligible(b, v, gap), chord, v)) for v in (start, end))
    flat = maximum(distance(start, unit(chord)), distance(end, unit(chord))) < ALONG_CHORD
    curves, start, end, ruled, flat = b.capture(
        curves, start.named("Start"), end.named("End"), ruled, flat.named("Flat")
    )

    b.step("Directions that differ make a corner, and so does the end of a ruled segment")
    arriving = where(is_start(b), start, before(b, end))
    leaving = where(is_end(b), arriving, start)
    differ = distance(leaving, arriving) > 2 * math.sin(CORNER_ANGLE / 2)
    corner = (differ | ruled | before(b, ruled)).named("Corner")

    b.step("Elsewhere take the middle, unless one side is straight")
    flat_before = before(b, flat)
    guess = leaving * (flat | ~flat_before) + arriving * (flat_before | ~flat)
    (smooth,) = b.call(keep_forwards, guess, arriving, leaving)
    curves = b.store(curves, LEAVING, where(corner, leaving, smooth))
    curves = b.store(curves, ARRIVING, where(corner, arriving, smooth))
    b.result("Curves", b.store(curves, HELD, corner))


@node_group(".Hermite Straighten")
def _straighten(b: Builder) -> None:
    """Make a straight segment of each pair that has no curve, or a runaway loop."""
    b.step("Find those pairs")
    (curves,) = b.inputs(Curves="GEOMETRY")
    u, v0, v1 = unit(chord_after(b)).named("u"), b.read(LEAVING), after(b, b.read(ARRIVING))
    collinear = maximum(norm(reject(v0, u)), norm(reject(v1, u))) < ALONG_CHORD
    backwards = minimum(dot(v0, u), dot(v1, u)) < 0
    runaway = b.call(handle_ratio, v0, v1, u)[0] > RUNAWAY
    unusable = (((collinear & backwards) | runaway) & ~is_end(b)).named("Unusable")
    curves, u, unusable = b.capture(curves, u, unusable)

    b.step("Hold their ends, and those of open splines")
    follows = before(b, unusable) & ~is_start(b)
    curves = b.store(curves, LEAVING, u, only=unusable)
    curves = b.store(curves, ARRIVING, before(b, u), only=follows)
    curves = b.store(curves, LEAVING, b.read(ARRIVING), only=is_end(b))
    held = unusable | follows | is_start(b) | is_end(b)
    b.result("Curves", b.store(curves, HELD, True, only=held))


@node_group(".Hermite Read Curves")
def read_curves(b: Builder) -> None:
    """Turn the chosen splines into poly splines with tangents and corners."""
    b.step("Save the handles, which a poly spline does not have")
    curves, *rules = b.inputs(Curves="GEOMETRY", Angle="FLOAT", Straights="BOOLEAN")
    left = b.node("InputCurveHandlePositions", {"Relative": True}, "Left")
    right = left.sibling("Right")
    vector_left, vector_right = (
        b.node("CurveHandleTypeSelection", handle_type="VECTOR", mode={side})
        for side in ("LEFT", "RIGHT")
    )
    curves = b.store(b.store(curves, ARRIVING, left), LEAVING, right)
    curves = b.store(curves, RULED, vector_right & after(b, vector_left))

    b.step("Two cyclic points with no handle off their line should still make a loop")
    chord = chord_after(b)
    sideways = maximum(norm(reject(left, chord)), norm(reject(right, chord)))
    on_line = (sideways < norm(chord) * ALONG_CHORD) & ~b.read(RULED)
    is_pair = b.node("SplineLength", key="Point Count").equals(2) & b.node("InputSplineCyclic")
    flat_loop = is_pair & on_line & after(b, on_line)
    needs_estimate = ~b.read(CURVE_TYPE).equals(BEZIER_CURVE_TYPE) | flat_loop
    curves, needs_estimate = b.capture(curves, needs_estimate.named("Needs Estimate"))

    b.step("Tangents from the handles, or else estimated")
    inputs = {"Curve": curves, "Selection": b.read(CHOSEN)}
    curves = b.node("CurveSplineType", inputs, spline_type="POLY")
    (curves,) = b.call(_follow_handles, *b.call(_merge_repeats, curves))
    (curves,) = b.call(estimate_tangents, curves, needs_estimate, *rules)

    b.step("A given tangent goes before both")
    given = unit(b.read(GIVEN))
    is_given = norm(given) > 0
    for attribute, value in ((LEAVING, given), (ARRIVING, given), (HELD, False)):
        curves = b.store(curves, attribute, value, only=is_given)
    b.result("Curves", b.remove(b.call(_straighten, curves)[0], RULED, GIVEN))
