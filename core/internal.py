"""Internal: the add-on's way into the core, for many curves at once.

It may change with any release, together with the add-on. Programs use the names of `core`.
Meshes, point files and surfaces offer their own names, in the `__init__.py` of their folders.
Arrays here have the coordinate as first axis, and nothing is checked or copied.
"""

from . import validation
from .bundle import Bundle
from .data import ATTRIBUTE_DEFAULTS, known_attributes, listed, scalar_attribute
from .errors import TooManyPointsError, reports_memory
from .estimation.tangents import FAIRING_ROUNDS
from .features.polygon import MOST_SIDES
from .features.repeats import FLOAT32, NOTICEABLE, ROUNDINGS
from .fillets.rounding import round_bundle
from .fitting.fit import Fit, fit_bundle
from .fitting.suiting import suited_tolerances
from .hanging.slack import MOST_SLACK, hang_bundle
from .layout import Layout
from .measures import curvature_vectors, total_length
from .sampling.grading import graded
from .sampling.refining import Request
from .sampling.rounded_arcs import restore_arcs
from .schemes.cubics import handles_of
from .splines.control_points import ControlPoints, Hint
from .splines.handle_directions import ALONG_CHORD, CORNER_ANGLE
from .splines.inserting import Insertion, has_aligned_handles
from .splines.interpretation import RUNAWAY, Interpretation, Rules, interpret, looks_like_outlines
from .splines.nurbs import Nurbs, with_catmull_rom_handles
from .splines.pieces import Pieces
from .splines.place_marks import MARKS, marks, places_of
from .splines.straying import Straying, measure_straying
from .splines.tracing import KINK, Traced, trace
from .vectors import Floats, Indices, Mask, norm, perpendicular, unit

__all__ = [
    "ALONG_CHORD",
    "ATTRIBUTE_DEFAULTS",
    "CORNER_ANGLE",
    "FAIRING_ROUNDS",
    "FLOAT32",
    "KINK",
    "MARKS",
    "MOST_SIDES",
    "MOST_SLACK",
    "NOTICEABLE",
    "ROUNDINGS",
    "RUNAWAY",
    "Bundle",
    "ControlPoints",
    "Fit",
    "Floats",
    "Hint",
    "Indices",
    "Insertion",
    "Interpretation",
    "Layout",
    "Mask",
    "Nurbs",
    "Pieces",
    "Request",
    "Rules",
    "Straying",
    "TooManyPointsError",
    "Traced",
    "curvature_vectors",
    "fit_bundle",
    "graded",
    "handles_of",
    "hang_bundle",
    "has_aligned_handles",
    "interpret",
    "known_attributes",
    "listed",
    "looks_like_outlines",
    "marks",
    "measure_straying",
    "norm",
    "perpendicular",
    "places_of",
    "reports_memory",
    "restore_arcs",
    "round_bundle",
    "scalar_attribute",
    "suited_tolerances",
    "total_length",
    "trace",
    "unit",
    "validation",
    "with_catmull_rom_handles",
]
