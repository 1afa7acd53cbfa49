"""The sockets of "Hermite Refine". Their defaults give the curve of version 1."""

import math
from typing import Any

from ..pipeline.refinements import MAX_POINTS
from .builder import Builder

MAX_LEVELS = 12  # Beyond this, float32 has no digits left for new points.
MAX_ORDER = 16  # Each order is one more round at every level.
# The panel's names. They are saved with the group, and its menu is set by them.
SCHEMES = {"IHB": "Through the Points (IHB)", "HB_LR": "Smoothest (HB-LRm)"}
READINGS = {"PLAIN": "Plain", "SKETCH": "Sketch", "OUTLINE": "Outline"}
DESCRIPTIONS = {
    "Curves": "Curves of any spline type",
    "Selection": "The splines to refine",
    "Scheme": "Pass through every point, or close to them and without sudden changes of bend",
    "Order": "For Smoothest, the m of HB-LRm. Higher is smoother, and further from the points",
    "Levels": f"How many times to double the points. Fewer are used beyond {MAX_POINTS:,} points",
    "Thickness": "The diameter of a round tube, scaled by each point's own radius. At 0 the "
    "result is a curve",
    "Bend Radius": "Turn each corner, and each turn of a polyline, into an arc of this radius",
    "Radius": "Half a thickness, as older scripts give it. It counts while Thickness is 0",
    "Sides": "The number of faces around the tube",
    "Fill Caps": "Close the ends of the tube",
    "Shade Smooth": "Hide the edges between the tube's faces",
    "Material": "The tube's material. From Blender 4.5, an empty one means the curve's first",
    "Corner Angle": "A point without handles is a corner if it turns by more than this",
    "Keep Straights": "In a plain reading, take long segments and points in a line to be straight",
    "NURBS as Shown": "Follow the curve that a NURBS spline shows, not its control points",
    "Béziers as Shown": "Keep the form of Bézier splines, with the lengths of their handles, "
    "unless there is a bend radius",
    "Read As": "What points without handles stand for: a sketch or an outline, as in the panel. "
    "Plain is the quickest, and makes each side as near to an arc as it can be",
    "Find Corners": "In a sketch under IHB, make a corner of one sharp turn in a straight run",
    "Use Handles": "Follow the directions of Bézier handles. Off, only the points count",
    "Use Auto Handles": "Follow automatic and vector handles too. Off, the first give no "
    "direction, and the second mark a corner",
    "Tangent": "The direction at each point. Where it is zero, handles or an estimate give it",
}
TUBE = ("Sides", "Fill Caps", "Shade Smooth", "Material")


def declare(b: Builder) -> dict[str, Any]:
    """Gives the input sockets by name."""
    inputs = {}

    def field(name: str, kind: str, **options: Any) -> None:
        inputs[name] = b.declare(name, kind, DESCRIPTIONS[name], **options)

    def single(name: str, kind: str, **options: Any) -> None:
        field(name, kind, force_non_field=True, **options)

    def panel(label: str, description: str, *names: str, is_open: bool = False) -> None:
        made = b.tree.interface.new_panel(
            label, description=description, default_closed=not is_open
        )
        for place, name in enumerate(names):
            b.tree.interface.move_to_parent(inputs[name], made, place)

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
    panel("Tube", "The faces of a curve with a thickness", "Radius", *TUBE)
    panel("Source", "How the splines are read", "Corner Angle", "Keep Straights", "NURBS as Shown")

    single("Thickness", "FLOAT", min_value=0, subtype="DISTANCE")
    single("Bend Radius", "FLOAT", min_value=0, subtype="DISTANCE")
    single("Use Handles", "BOOLEAN", default_value=True)
    single("Use Auto Handles", "BOOLEAN", default_value=True)
    single("Béziers as Shown", "BOOLEAN")
    single("Read As", "MENU")
    single("Find Corners", "BOOLEAN", default_value=True)
    handles = "Use Handles", "Use Auto Handles", "Béziers as Shown"
    panel("Handles", "Which handles steer the curve", *handles)
    shape = "Thickness", "Bend Radius", "Read As", "Find Corners"
    panel("Shape", "As in the Hermite tab", *shape, is_open=True)
    return inputs
