"""Geometric Hermite subdivision in any dimension, with numpy alone.

The schemes are those of Ben-Zion Vardi, Dyn and Sharon, "Geometric Hermite Interpolation in R^n
by Refinements". The names below are the public interface; the modules behind them are not.
"""

from .data import HermiteData
from .diagnostics import Diagnostics, diagnose
from .errors import HermiteError
from .measures import curvature, length
from .pointfiles.reading import read_points
from .pointfiles.writing import write_points
from .schemes.average import bezier_average, lipovetsky_average
from .schemes.cubics import bezier_handles
from .schemes.refinement import refine, refine_many
from .shapes.fitting.simplify import fit
from .shapes.rounding import round_corners

__all__ = [
    "Diagnostics",
    "HermiteData",
    "HermiteError",
    "bezier_average",
    "bezier_handles",
    "curvature",
    "diagnose",
    "fit",
    "length",
    "lipovetsky_average",
    "read_points",
    "refine",
    "refine_many",
    "round_corners",
    "write_points",
]
