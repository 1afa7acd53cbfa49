"""The sockets of "Hermite Refine". Their defaults give the curve of version 1."""

import math
from typing import Any

from ..jobs import MAX_POINTS
from .builder import Builder

MAX_LEVELS = 12
MAX_ORDER = 16
# The panel's names. They are saved with the group, and its menu is set by them.
SCHEMES = {"IHB": "Through the Points (IHB)", "HB_LR": "Smoothest (HB-LRm)"}
DESCRIPTIONS = {
    "Curves": "Curves of any spline type",
    "Selection": "The splines to refine",
    "Scheme": "Pass through every point, or close to them and without sudden changes of bend",
    "Order": "For Smoothest, the m of HB-LRm. Higher is smoother, and further from the points",
    "Levels": f"How many times to double the points. Fewer are used beyond {MAX_POINTS:,} points",
    "Radius": "Makes a round tube, scaled by each point's own radius. At 0 the result is a curve",
    "Sides": "The number of faces around the tube",
    "Fill Caps": "Close the ends of the tube",
    "Shade Smooth": "Hide the edges between the tube's faces",
    "Material": "The tube's material. From Blender 4.5, an empty one means the curve's first",
    "Corner Angle": "A point without handles is a corner if it turns by more than this",
    "Keep Straights": "Without handles, take long segments and points in a line to be straight",
    "NURBS as Shown": "Follow the curve that a NURBS spline shows, not its control points",
    "Tangent": "The direction at each point. Where it is zero, handles or an estimate give it",
}
TUBE = ("Sides", "Fill Caps", "Shade Smooth", "Material")
_PANELS = {
    "Tube": ("What a radius above 0 makes", TUBE),
    "Shape": (
        "How the splines are read",
        ("Corner Angle", "Keep Straights", "NURBS as Shown"),
    ),
}


def declare(b: Builder) -> Any:
    """Gives the Scheme socket, which can take a default only once it is connected."""
    inputs = {}

    def field(name: str, kind: str, **options: Any) -> None:
        inputs[name] = b.declare(name, kind, DESCRIPTIONS[name], **options)

    def single(name: str, kind: str, **options: Any) -> None:
        field(name, kind, force_non_field=True, **options)

    # Scripts know sockets by their places, and by identifiers that count up: new sockets go last.
    field("Curves", "GEOMETRY")
    field("Selection", "BOOLEAN", default_value=True, hide_value=True)
    single("Levels", "INT", default_value=4, min_value=0, max_value=MAX_LEVELS)
    single("Order", "INT", default_value=1, min_value=1, max_value=MAX_ORDER)
    field("Tangent", "VECTOR", hide_value=True)
    b.declare("Curves", "GEOMETRY", "Poly splines or their tubes, and all else unchanged", "OUTPUT")
    b.declare(
        "Tangent",
        "VECTOR",
        "The unit tangent at each point; at a corner, the one in which the curve leaves",
        "OUTPUT",
        default_attribute_name="hermite_tangent",
    )
    single("Scheme", "MENU")
    single("Radius", "FLOAT", min_value=0, subtype="DISTANCE")
    single("Sides", "INT", default_value=12, min_value=3, max_value=512)
    single("Fill Caps", "BOOLEAN", default_value=True)
    single("Shade Smooth", "BOOLEAN", default_value=True)
    field("Material", "MATERIAL")
    single(
        "Corner Angle",
        "FLOAT",
        default_value=math.pi,
        min_value=0,
        max_value=math.pi,
        subtype="ANGLE",
    )
    single("Keep Straights", "BOOLEAN")
    single("NURBS as Shown", "BOOLEAN")
    _arrange(b.tree.interface, inputs)
    return inputs["Scheme"]


def _arrange(interface: Any, inputs: dict[str, Any]) -> None:
    for label, (description, names) in _PANELS.items():
        panel = interface.new_panel(label, description=description, default_closed=True)
        for place, name in enumerate(names):
            interface.move_to_parent(inputs[name], panel, place)
