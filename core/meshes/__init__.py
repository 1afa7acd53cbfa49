"""New vertices for a mesh that is given as arrays. `subdivision.py` shows the steps."""

from .cutting import Cut
from .design import is_from_cad, is_kept_angular
from .faceting import FACET_ANGLE
from .moving import move_onto_loops
from .subdivision import Subdivided, subdivide
from .surface import SHARP_ANGLE
from .topology import Topology
from .welding import Mirror, Shading, Welded

__all__ = [
    "FACET_ANGLE",
    "SHARP_ANGLE",
    "Cut",
    "Mirror",
    "Shading",
    "Subdivided",
    "Topology",
    "Welded",
    "is_from_cad",
    "is_kept_angular",
    "move_onto_loops",
    "subdivide",
]
