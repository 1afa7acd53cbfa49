"""NURBS do not pass through their points and are smooth already, so they are only sampled."""

from .builder import Attribute, Builder
from .expressions import Value, maximum, set_mode
from .samples import CHOSEN, CURVE_TYPE

_NURBS = 3
_SET_ASIDE = Attribute("_hermite_nurbs", "BOOLEAN", "CURVE")


def set_aside(b: Builder, curves: Value, wanted: Value) -> Value:
    """Take the NURBS out of the chosen splines."""
    is_nurbs = b.read(CURVE_TYPE).equals(_NURBS)
    curves = b.store(curves, _SET_ASIDE, wanted & is_nurbs & b.read(CHOSEN))
    return b.store(curves, CHOSEN, False, only=b.read(_SET_ASIDE))


def sample(b: Builder, curves: Value, levels: Value) -> Value:
    """Make poly splines of those set aside, as fine as the others or as they were shown."""
    resolution = maximum(b.node("InputSplineResolution"), 2**levels)
    only = {"Selection": b.read(_SET_ASIDE)}
    curves = b.node("SetSplineResolution", {0: curves, "Resolution": resolution, **only})
    curves = b.node("ResampleCurve", {0: curves, **only})
    set_mode(curves, "mode", "EVALUATED")
    return b.remove(curves, _SET_ASIDE)
