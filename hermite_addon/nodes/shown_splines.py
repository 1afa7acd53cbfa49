"""Splines that keep the form that Blender shows, and so are only sampled."""

from ..sources.source import BEZIER_CURVE_TYPE, NURBS_CURVE_TYPE
from .builder import Attribute, Builder
from .expressions import Value, maximum, set_mode, where
from .point_data import CHOSEN, CURVE_TYPE, OURS
from .skipping import may_hold

_SET_ASIDE = Attribute(f"{OURS}set_aside", "BOOLEAN", "CURVE")


def choose_splines(
    b: Builder, selection: Value, nurbs: Value, beziers: Value
) -> tuple[Value, Value]:
    """Mark the selected splines to be refined, or else sampled. Tells if any is not refined."""
    kind = b.read(CURVE_TYPE)
    is_sampled = where(nurbs, kind.equals(NURBS_CURVE_TYPE), False)
    is_sampled |= where(beziers, kind.equals(BEZIER_CURVE_TYPE), False)
    curves = b.store(b.input("Curves"), CHOSEN, selection.without(is_sampled))
    has_others = may_hold(b, curves, ~b.read(CHOSEN)).named("Has Others")
    return where(
        has_others, b.store(curves, _SET_ASIDE, selection & is_sampled), curves
    ), has_others


def sample_splines(b: Builder, curves: Value, levels: Value) -> Value:
    """Make poly splines of those set aside, as fine as the others or as they were shown."""
    resolution = maximum(b.node("InputSplineResolution"), 2**levels)
    only = {"Selection": b.read(_SET_ASIDE)}
    curves = b.node("SetSplineResolution", {0: curves, "Resolution": resolution, **only})
    curves = b.node("ResampleCurve", {0: curves, **only})
    set_mode(curves, "mode", "EVALUATED")
    return curves
