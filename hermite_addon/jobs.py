"""The jobs that people come with, and the settings that each needs."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from .settings import NAMES, Settings
from .units import round_length

# Where the panel starts. Scripts and stored results keep the defaults of `Settings`.
BEST = {"tangents": "AUTO", "kind": "DETECT", "live": True, "stand_in": True, "join": True}
# A job sets all other settings, so that nothing of the one before is left.
_LEFT_ALONE = (
    *("live", "stand_in", "join", "tolerance", "suit_size", "count", "spacing"),
    *("surface", "surface_offset", "surface_back"),
)


@dataclass(frozen=True)
class Job:
    label: str
    description: str
    asks_for: tuple[str, ...]  # the settings in the main panel; "detail" stands for its number
    settings: Mapping[str, Any] = field(default_factory=dict)
    lengths: Mapping[str, float] = field(default_factory=dict)  # as shares of the source's size

    def values(self, current: Mapping[str, float], size: float) -> dict[str, Any]:
        """The `current` lengths stay if they suit the size, since the user may have typed them."""
        start = Settings(**BEST)  # type: ignore[arg-type]
        values = {name: getattr(start, name) for name in NAMES if name not in _LEFT_ALONE}
        values |= self.settings
        for name, share in self.lengths.items():
            length, suited = current.get(name, 0), share * size
            values[name] = length if suited / 20 <= length <= 10 * suited else round_length(suited)
        return values


_SMOOTH = {"kind": "SKETCH", "guess_corners": False}
# Files store the place of each in this list.
JOBS = {
    "CURVE": Job(
        "Any Curve",
        "A smooth curve through the points, such as a road",
        ("detail", "thickness"),
    ),
    "CABLE": Job(
        "Cable",
        "A round tube through the points, taut or hanging",
        ("slack", "thickness"),
        _SMOOTH,
        {"thickness": 0.02},
    ),
    "PIPE": Job(
        "Pipe",
        "A round tube with straight runs, and bends of one radius",
        ("corner_radius", "thickness"),
        {"tangents": "ESTIMATED", "kind": "OUTLINE", "levels": 3},
        {"corner_radius": 0.08, "thickness": 0.04},
    ),
    "CAMERA": Job(
        "Camera Path",
        "A path whose turns set in gently, for Follow Path",
        ("detail",),
        _SMOOTH | {"scheme": "HB_LR", "order": 5, "output": "BEZIER"},
    ),
    "STROKE": Job(
        "Clean Stroke",
        "A few Bézier points in place of a shaky stroke",
        ("simplify",),
        {"kind": "SKETCH", "simplify_to_suit": True, "output": "BEZIER", "levels": 0},
    ),
    "CAD": Job(
        "CAD Outline",
        "True lines and arcs, with sharp corners",
        ("detail",),
        {
            "kind": "OUTLINE",
            "detail": "TOLERANCE",
            "segments": "ARCS",
            "output": "BEZIER",
        },
    ),
}
JOB_ITEMS = [(name, each.label, each.description) for name, each in JOBS.items()]
