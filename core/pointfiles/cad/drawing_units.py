"""The units of drawings, and DXF's codes for them."""

import math
from typing import NamedTuple

from ..columns import METRES

_US_FOOT = METRES["US ft"]


class Unit(NamedTuple):
    name: str
    metres: float
    code: int  # of $INSUNITS
    is_metric: bool = True


UNITS = (
    Unit("m", 1, 6),
    Unit("mm", 1e-3, 4),
    Unit("cm", 1e-2, 5),
    Unit("dm", 0.1, 14),
    Unit("dam", 10, 15),
    Unit("hm", 100, 16),
    Unit("km", 1e3, 7),
    Unit("um", 1e-6, 13),
    Unit("nm", 1e-9, 12),
    Unit("in", 0.0254, 1, False),
    Unit("ft", 0.3048, 2, False),
    Unit("yd", 0.9144, 10, False),
    Unit("mi", 1609.344, 3, False),
    Unit("mil", 2.54e-5, 9, False),
    Unit("uin", 2.54e-8, 8, False),
    Unit("US in", _US_FOOT / 12, 22, False),
    Unit("US ft", _US_FOOT, 21, False),
    Unit("US yd", 3 * _US_FOOT, 23, False),
    Unit("US mi", 5280 * _US_FOOT, 24, False),
)


def unit_of(metres: float) -> Unit | None:
    """The unit that is this long, but for the rounding of float32."""
    return next((unit for unit in UNITS if math.isclose(unit.metres, metres, rel_tol=1e-6)), None)
