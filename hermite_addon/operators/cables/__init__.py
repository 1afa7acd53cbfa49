"""Draw and Connect: the tools that make a source and its result in one go."""

from .connect import HERMITE_OT_connect
from .draw import HERMITE_OT_draw, HermiteClick

CLASSES = (HermiteClick, HERMITE_OT_draw, HERMITE_OT_connect)
