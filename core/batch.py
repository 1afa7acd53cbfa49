"""Internal: the add-on's one way into the core, for many curves at once.

It may change with any release, together with the add-on. Programs use the names of `core`.
Arrays here have the coordinate as first axis, and nothing is checked or copied.
"""

from . import validation
from .bundle import Bundle
from .data import ATTRIBUTE_DEFAULTS, known_attributes, listed, scalar_attribute
from .errors import TooManyPointsError
from .estimation.repeats import FLOAT32, NOTICEABLE, ROUNDINGS
from .estimation.tangents import FAIRING_ROUNDS
from .layout import Layout
from .measures import curvature_vectors, total_length
from .meshes.cutting import Cut
from .meshes.moving import move_onto_loops
from .meshes.surface import SHARP_ANGLE
from .meshes.topology import Topology
from .pointfiles.cad.outlines import default_tolerance
from .pointfiles.columns import METRES
from .pointfiles.glance import Glance, glance_at
from .pointfiles.listing import Guess
from .pointfiles.maps.projection import Origin
from .pointfiles.reading import ReadingOptions, column_names, read_file
from .pointfiles.writing import DRAWINGS, MAPS, Export
from .schemes.cubics import handles_of
from .schemes.refinement import Request
from .shapes.drawing import ALONG_CHORD, CORNER_ANGLE, RUNAWAY, Drawing, Reading, Rules, interpret
from .shapes.fitting.simplify import Fit, fit_bundle
from .shapes.grading import graded
from .shapes.inserting import Insertion, has_aligned_handles
from .shapes.pieces import Pieces
from .shapes.places import MARKS, marks, places_of
from .shapes.rounding import round_bundle
from .shapes.splines import Nurbs, with_catmull_rom_handles
from .shapes.straying import Straying, measure_straying
from .shapes.tracing import KINK, Traced, trace
from .vectors import Floats, Indices, Mask, norm, perpendicular, unit

__all__ = [
    "ALONG_CHORD",
    "ATTRIBUTE_DEFAULTS",
    "CORNER_ANGLE",
    "DRAWINGS",
    "FAIRING_ROUNDS",
    "FLOAT32",
    "KINK",
    "MAPS",
    "MARKS",
    "METRES",
    "NOTICEABLE",
    "ROUNDINGS",
    "RUNAWAY",
    "SHARP_ANGLE",
    "Bundle",
    "Cut",
    "Drawing",
    "Export",
    "Fit",
    "Floats",
    "Glance",
    "Guess",
    "Indices",
    "Insertion",
    "Layout",
    "Mask",
    "Nurbs",
    "Origin",
    "Pieces",
    "Reading",
    "ReadingOptions",
    "Request",
    "Rules",
    "Straying",
    "TooManyPointsError",
    "Topology",
    "Traced",
    "column_names",
    "curvature_vectors",
    "default_tolerance",
    "fit_bundle",
    "glance_at",
    "graded",
    "handles_of",
    "has_aligned_handles",
    "interpret",
    "known_attributes",
    "listed",
    "marks",
    "measure_straying",
    "move_onto_loops",
    "norm",
    "perpendicular",
    "places_of",
    "read_file",
    "round_bundle",
    "scalar_attribute",
    "total_length",
    "trace",
    "unit",
    "validation",
    "with_catmull_rom_handles",
]
