"""The settings of a refinement, defined once for the operator, the panel and saved results."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from functools import lru_cache
from operator import attrgetter
from typing import Any, TypeVar

import numpy as np
from bpy.props import BoolProperty, EnumProperty, FloatProperty, IntProperty, StringProperty

from ..core.internal import MOST_SIDES, MOST_SLACK

Class = TypeVar("Class", bound=type)
OUTPUTS = ("POLY", "BEZIER", "MESH")
# The values of `kind` that make a promise. The others are kept for scripts and stored results.
READINGS = ("DETECT", "SKETCH", "OUTLINE")


def _setting(kind: Callable[..., Any], default: Any, **options: Any) -> Any:
    return field(default=default, metadata={"kind": kind, "options": options})


def _length(default: float, **options: Any) -> Any:
    return _setting(
        FloatProperty, default, subtype="DISTANCE", min=0.0, step=0.1, precision=4, **options
    )


# Files store the numbers of enum items, so an item keeps its number for good.
@dataclass(frozen=True)
class Settings:
    scheme: str = _setting(
        EnumProperty,
        "IHB",
        name="Scheme",
        description="How the curve relates to its points",
        items=[
            (
                "IHB",
                "Through the Points (IHB)",
                "Passes through every point, in the direction of its handles",
                0,
            ),
            (
                "HB_LR",
                "Smoothest (HB-LRm)",
                "Passes close to the points, and bends without sudden changes. "
                "Ends and corners stay in place",
                1,
            ),
        ],
    )
    order: int = _setting(
        IntProperty,
        3,
        name="Order",
        description="The m of HB-LRm. Higher is smoother, and further from the points",
        min=1,
        soft_min=2,
        soft_max=8,
        max=64,
    )
    detail: str = _setting(
        EnumProperty,
        "LEVELS",
        name="Detail",
        description="What decides the number of points",
        items=[
            ("LEVELS", "Levels", "Double the points a number of times", 0),
            ("TOLERANCE", "Tolerance", "Use few points, within a distance of the ideal curve", 1),
            ("COUNT", "Count", "Put a number of points at equal distances along the curve", 2),
            ("SPACING", "Spacing", "Put points at equal distances along the curve", 3),
        ],
    )
    levels: int = _setting(
        IntProperty,
        4,
        name="Levels",
        description="How many times to double the points",
        min=0,
        soft_max=10,
        max=30,
    )
    tolerance: float = _setting(
        FloatProperty,
        0.001,
        name="Tolerance",
        description="The furthest that the result may be from the ideal curve",
        subtype="DISTANCE",
        min=0.0,
        soft_min=1e-5,
        step=0.01,
        precision=5,
    )
    suit_size: bool = _setting(
        BoolProperty,
        False,
        name="Suit the Size",
        description="Choose the tolerance by the size of each object",
    )
    segments: str = _setting(
        EnumProperty,
        "ANY",
        name="Made Of",
        description="What a curve within a tolerance is made of",
        items=[
            ("ANY", "Any Curves", "Whatever needs the fewest points", 0),
            ("ARCS", "Lines and Arcs", "Straight lines and circular arcs, as for CAD and CNC", 1),
        ],
    )
    count: int = _setting(
        IntProperty,
        32,
        name="Count",
        description="How many points each spline gets. Ends and corners are among them",
        min=0,
        soft_min=2,
        soft_max=1000,
    )
    spacing: float = _length(
        0.1,
        name="Spacing",
        description="The longest distance between points. Ends and corners are kept",
    )
    output: str = _setting(
        EnumProperty,
        "POLY",
        name="Output",
        description="What to make",
        items=[
            ("POLY", "Poly", "A curve of straight pieces", 0),
            ("BEZIER", "Bézier", "An editable Bézier curve. With a tolerance it has few points", 1),
            ("MESH", "Mesh", "A mesh of edges", 2),
        ],
    )
    live: bool = _setting(
        BoolProperty,
        False,
        name="Live",
        description="Keep the result up to date while its source is edited, moved or animated",
    )
    tangents: str = _setting(
        EnumProperty,
        "HANDLES",
        name="Tangents",
        description="Where the curve's direction at each point comes from",
        items=[
            (
                "AUTO",
                "Auto",
                "Read the points as a sketch or an outline, follow the handles that were set, "
                "and keep the form of NURBS and text",
                2,
            ),
            ("DRAWN", "As Drawn", "As Auto, and keep the form of Bézier splines too", 3),
            (
                "HANDLES",
                "From Handles",
                "Follow the handles' directions; their lengths play no part. "
                "Points without handles get an estimate",
                0,
            ),
            ("ESTIMATED", "Estimated", "Ignore the handles, and go by the points alone", 1),
        ],
    )
    kind: str = _setting(
        EnumProperty,
        "ANY",
        name="Read As",
        description="What the points stand for",
        items=[
            ("DETECT", "Detect", "Choose Sketch or Outline once, when the result is made", 5),
            (
                "SKETCH",
                "Sketch",
                "A smooth curve through the points. A small move of a point makes a small change",
                3,
            ),
            (
                "OUTLINE",
                "Outline",
                "The fewest lines and arcs through the points. Other sharp turns are corners",
                4,
            ),
            ("ANY", "Guess at Each Edit", "Corners beside exact lines and arcs, if it has any", 0),
            ("SMOOTH", "Guess, No Corners", "Exact lines and arcs, but no corners", 1),
            ("DRAFTED", "Guess, All Corners", "Corners, except on arcs and gentle curves", 2),
        ],
    )
    guess_corners: bool = _setting(
        BoolProperty,
        True,
        name="Find Corners",
        description="In a sketch, make a corner of one sharp turn in a straight run. Without "
        "this, and under HB-LRm, it has only marked corners, and those where it turns back",
    )
    precision: float = _length(
        0.0,
        name="Precision",
        description="How far an outline's points may be from their lines and arcs, and its loose "
        "ends from each other. At 0 it is measured",
    )
    polygon_sides: int = _setting(
        IntProperty,
        MOST_SIDES,
        name="Polygon Sides",
        description="In an outline, a regular polygon of more sides than this is a circle",
        min=2,
        soft_max=32,
        max=10_000,
    )
    smooth_corners: bool = _setting(
        BoolProperty,
        False,
        name="Smooth Handles",
        description="Round off the points whose two handles point in different directions",
    )
    use_corner_angle: bool = _setting(
        BoolProperty,
        False,
        name="Use Corner Angle",
        description="Where tangents are estimated, keep sharp turns as corners",
    )
    corner_angle: float = _setting(
        FloatProperty,
        math.radians(60),
        name="Corner Angle",
        description="A point that turns by more than this is a corner",
        subtype="ANGLE",
        min=0.0,
        max=math.pi,
    )
    join: bool = _setting(
        BoolProperty,
        False,
        name="Join Selected Points",
        description="In Edit Mode, make one curve of a spline's selected points, "
        "and skip those between. Otherwise each run of neighbours is a curve",
    )
    simplify: float = _length(
        0.0,
        name="Simplify",
        description="Fit few points that stay within this distance. Smaller wobbles vanish",
    )
    simplify_to_suit: bool = _setting(
        BoolProperty,
        False,
        name="Suit Each Spline",
        description="While Simplify is 0, simplify each spline by a distance that suits its size, "
        "its noise and its pixel grid",
    )
    corner_radius: float = _length(
        0.0,
        name="Bend Radius",
        description="Turn each corner, and each turn of a polyline, into an arc of this radius",
    )
    slack: float = _setting(
        FloatProperty,
        0.0,
        name="Slack",
        description="Make each span longer by this share, and let it hang: 0.2 is a fifth longer",
        min=0.0,
        soft_max=1.0,
        max=MOST_SLACK,
        step=1,
        precision=3,
    )
    surface: str = _setting(  # An object's name. Results and scenes keep a pointer.
        StringProperty,
        "",
        name="Surface",
        description="A mesh object for the curve to lie on",
    )
    surface_offset: float = _setting(
        FloatProperty,
        0.0,
        name="Offset",
        description="How far above the surface the curve lies. A tube rests on it by itself",
        subtype="DISTANCE",
        step=0.1,
        precision=4,
    )
    surface_back: bool = _setting(
        BoolProperty,
        False,
        name="Other Side",
        description="Lie on the back of the faces, as inside a room whose normals point out",
    )
    stand_in: bool = _setting(
        BoolProperty,
        False,
        name="Stand In for the Source",
        description="Start where the source starts, take over its movement, modifiers and "
        "thickness, and render in its place",
    )
    thickness: float = _length(
        0.0,
        name="Thickness",
        description="The diameter of a round tube along the curve. At 0 it looks like its source",
    )

    @classmethod
    def of(cls, owner: Any) -> "Settings":
        """The settings held by an instance of a `with_settings` class."""
        return _shared(_VALUES(owner), getattr(owner.surface, "name", owner.surface) or "")

    @property
    def scheme_order(self) -> int:
        """The order as the core and the nodes count it, where 1 is IHB."""
        return self.order if self.scheme == "HB_LR" else 1

    @property
    def is_auto(self) -> bool:
        """Simplifying and bends came with Auto, so no older result depends on going without."""
        is_asked_for = self.tangents in ("AUTO", "DRAWN") or self.kind in READINGS
        return is_asked_for or bool(self.simplify or self.simplify_to_suit or self.corner_radius)

    @property
    def is_graded(self) -> bool:
        return self.is_auto and self.scheme_order > 1

    def changed(self) -> dict[str, Any]:
        """The settings that are not at their defaults, which Blender rounds to float32."""
        own, defaults = (
            {n: float(np.float32(v)) if isinstance(v, float) else v for n, v in vars(each).items()}
            for each in (self, Settings())
        )
        return {name: value for name, value in own.items() if value != defaults[name]}


NAMES = [setting.name for setting in fields(Settings)]
_PLAIN = [name for name in NAMES if name != "surface"]
_VALUES = attrgetter(*_PLAIN)


@lru_cache(maxsize=256)
def _shared(values: tuple[Any, ...], surface: str) -> Settings:
    """Each frame reads those of every live result. The same object is quickest to look up."""
    return Settings(**dict(zip(_PLAIN, values, strict=True)), surface=surface)


def with_settings(
    defaults: Mapping[str, Any] | None = None, **extra: Any
) -> Callable[[Class], Class]:
    """A decorator that gives a Blender class, with `extra` options, each setting that it lacks."""

    def decorate(cls: Class) -> Class:
        for setting in fields(Settings):
            default = (defaults or {}).get(setting.name, setting.default)
            options = {"default": default, "options": set(), **setting.metadata["options"]}
            cls.__annotations__.setdefault(
                setting.name, setting.metadata["kind"](**options | extra)
            )
        return cls

    return decorate


def complete(operator: Any, shown: Any = None) -> str | None:
    """Fill in the settings that the operator's caller left out, from `shown` if that is given.

    Tells where the caller's own settings contradict each other.
    """
    given = operator.properties.is_property_set
    # A script that passes a tolerance, a count or a corner angle means it to be used.
    details = [name for name in ("tolerance", "count", "spacing") if given(name)]
    if operator.segments == "ARCS" and "tolerance" not in details:
        details.append("tolerance")
    if details and not given("detail"):
        if len(details) > 1:
            return f"give a {details[0]} or a {details[1]}, not both"
        operator.detail = details[0].upper()
    if given("tolerance") and not given("suit_size"):
        operator.suit_size = False
    if given("corner_angle") and not given("use_corner_angle"):
        operator.use_corner_angle = True
    for name, value in vars(Settings.of(shown)).items() if shown else ():
        if not given(name):
            setattr(operator, name, value)
    return None
