"""The jobs that people come with, and the settings that each needs."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from .settings import Settings, round_length

# Where the panel starts. Scripts and stored results keep the defaults of `Settings`.
BEST = {"tangents": "AUTO", "live": True, "stand_in": True}
# A job sets all of these, so that nothing of the one before is left.
_DECIDED = (
    *("tangents", "kind", "smooth_corners", "use_corner_angle", "corner_angle", "simplify"),
    *("corner_radius", "scheme", "order", "detail", "levels", "segments", "output", "thickness"),
)


@dataclass(frozen=True)
class Preset:
    label: str
    description: str
    number: str | None  # the setting that it asks for; None for the detail's
    settings: Mapping[str, Any] = field(default_factory=dict)
    lengths: Mapping[str, float] = field(default_factory=dict)  # as shares of the source's size

    def values(self, current: Mapping[str, float], size: float) -> dict[str, Any]:
        """The `current` lengths stay if they suit the size, since the user may have typed them."""
        start = Settings(**BEST)  # type: ignore[arg-type]
        values = {name: getattr(start, name) for name in _DECIDED} | dict(self.settings)
        for name, share in self.lengths.items():
            length, suited = current.get(name, 0), share * size
            values[name] = length if suited / 20 <= length <= 10 * suited else round_length(suited)
        return values


# Files store the place of each in this list.
PRESETS = {
    "CURVE": Preset("Any Curve", "A smooth curve through the points, such as a road", None),
    "CABLE": Preset(
        "Cable", "A round tube through the points", None, {"kind": "SMOOTH"}, {"thickness": 0.02}
    ),
    "PIPE": Preset(
        "Pipe",
        "A round tube with straight runs, and bends of one radius",
        "corner_radius",
        {"levels": 3},
        {"corner_radius": 0.08, "thickness": 0.04},
    ),
    "CAMERA": Preset(
        "Camera Path",
        "A path whose turns set in gently, for Follow Path",
        None,
        {"kind": "SMOOTH", "scheme": "HB_LR", "order": 5, "output": "BEZIER"},
    ),
    "STROKE": Preset(
        "Clean Stroke",
        "A few Bézier points in place of a shaky stroke",
        "simplify",
        {"output": "BEZIER", "levels": 0},
        {"simplify": 0.005},
    ),
    "CAD": Preset(
        "CAD Outline",
        "True lines and arcs, with sharp corners",
        None,
        {
            "tangents": "DRAWN",
            "kind": "DRAFTED",
            "detail": "TOLERANCE",
            "segments": "ARCS",
            "output": "BEZIER",
        },
    ),
}
PRESET_ITEMS = [(name, each.label, each.description) for name, each in PRESETS.items()]
