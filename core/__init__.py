"""Geometric Hermite subdivision in any dimension, with numpy alone.

The schemes are those of Ben-Zion Vardi, Dyn and Sharon, "Geometric Hermite Interpolation in R^n
by Refinements". The names below are the public interface; the modules behind them are not.
"""

from .data import HermiteData
from .diagnostics import Diagnostics, diagnose
from .errors import HermiteError
from .fillets.rounding import round_corners
from .fitting.fit import fit
from .hanging.slack import hang
from .measures import curvature, length
from .outlines.finding import find_outlines
from .pointfiles.reader import read_points
from .pointfiles.writer import write_points
from .sampling.refining import refine, refine_many
from .schemes.average import bezier_average, lipovetsky_average
from .schemes.cubics import bezier_handles
from .surfaces.laying import refine_on_surface

__all__ = [
    "Diagnostics",
    "HermiteData",
    "HermiteError",
    "bezier_average",
    "bezier_handles",
    "curvature",
    "diagnose",
    "find_outlines",
    "fit",
    "hang",
    "length",
    "lipovetsky_average",
    "read_points",
    "refine",
    "refine_many",
    "refine_on_surface",
    "round_corners",
    "write_points",
]
