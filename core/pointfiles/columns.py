"""What the columns of a table mean."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from ..data import ATTRIBUTE_DEFAULTS
from ..errors import HermiteError

POSITION = ("x", "y", "z")
TANGENT = ("tx", "ty", "tz")
INCOMING = ("in_tx", "in_ty", "in_tz")
ATTRIBUTES = tuple(ATTRIBUTE_DEFAULTS)
FLAGS = ("corner", "closed")
# Any other role is a label, whose values are text.
NUMBERS = frozenset((*POSITION, *TANGENT, *INCOMING, *ATTRIBUTES, *FLAGS))
CURVE = "curve"
HEMISPHERES = {"x": "E/W", "y": "N/S"}
# Only their values can tell whether these name curves or points.
MAYBE_CURVE = ("path", "line", "track", "stroke", "object", "name", "id", "fid")
# Where a column whose name ends like this changes, a curve may end, as it may at an empty row.
_HINTS = (
    "id",
    "code",
    "desc",
    "description",
    "layer",
    "segment",
    "part",
    "group",
    "series",
    "well",
)
ASK = 'give the columns, such as "x, y, z" or "-, x, y", where "-" leaves one out'

METRES = {
    "m": 1,
    "mm": 1e-3,
    "cm": 1e-2,
    "km": 1e3,
    "um": 1e-6,
    "in": 0.0254,
    "ft": 0.3048,
    "US ft": 1200 / 3937,
}
_RADIANS = {"rad": 1, "deg": math.pi / 180}
_UNIT_NAMES = {
    **{unit: unit for unit in (*METRES, *_RADIANS, "c", "mps", "px", "unit", "units")},
    **dict.fromkeys(("meter", "meters", "metre", "metres"), "m"),
    **dict.fromkeys(("millimeter", "millimeters", "millimetre", "millimetres"), "mm"),
    **dict.fromkeys(("inch", "inches"), "in"),
    **dict.fromkeys(("us ft", "usft", "ftus", "us feet", "us survey feet"), "US ft"),
    **dict.fromkeys(("foot", "feet"), "ft"),
    **dict.fromkeys(("degree", "degrees", "°"), "deg"),
    **dict.fromkeys(("radian", "radians"), "rad"),
    **dict.fromkeys(("µm", "μm"), "um"),
}
BRACKETS = re.compile(r"\s?[(\[{][^()\[\]{}]*[)\]}]")


def _spellings(roles: Sequence[str], patterns: str) -> dict[str, str]:
    pairs = list(zip(POSITION, roles, strict=False))
    return {pattern.format(axis): role for pattern in patterns.split() for axis, role in pairs}


def _names(**names: str) -> dict[str, str]:
    return {name: role for role, listed in names.items() for name in listed.split()}


# Names are without their separators. x and y come from the first family that has both.
_AXES = "{} p{} pos{} {}pos position{} point{} coord{} {}coord"
_DEGREES = _names(
    x="lon long lng longitude longitud länge längengrad",
    y="lat latitude latitud breite breitengrad",
)
_FAMILIES = (
    _spellings("xy", _AXES),
    _names(
        x="easting eastings east e ew rechtswert rechts ostwert ost este leste est",
        y="northing northings north n ns hochwert hoch nordwert nord norte",
    ),
    _DEGREES,
    _spellings(POSITION, "t{}"),  # The translation of a camera's pose.
)
_DEPTHS = _names(z="tvd tvdss")
# A later table counts only for what the earlier ones left open.
_OTHERS = (
    {
        **{pattern.format("z"): "z" for pattern in _AXES.split()},
        **_spellings(TANGENT, "t{} tan{} tangent{} {}tangent dir{} direction{}"),
        **_spellings(INCOMING, "int{}"),
        **{name: name for name in (*ATTRIBUTES, *FLAGS)},
        **_names(curve="curve curveid spline splineid"),
    },
    _names(
        z="elevation elev height altitude alt h höhe orthoheight orthometricheight rl",
        curve="pathid lineid trackid strokeid curvename",
    ),
    _names(z="ele up zelevation cota quota hoehe elevación elevacion altura altitud"),
    _DEPTHS,
)
_ROLES = {name: role for table in (*_FAMILIES[::-1], *_OTHERS) for name, role in table.items()}
_MAYBE_TANGENTS = (("dx", "dy", "dz"), ("vx", "vy", "vz"))
_NOT_COORDINATES = ("time", "index", "md", "inc", "azi", *MAYBE_CURVE)
# A header with one of these is no list of points, and no title either.
_ANGLES = ("theta", "θ", "phi", "φ", "azi", "azim", "azimuth")
# Titles have some of these too: "Time Series", "Angle Bracket".
_QUANTITIES = (
    *("t", "time", "timestamp", "date", "frame", "speed", "velocity", "pressure", "temperature"),
    *("n", "no", "nr", "id", "idx", "index"),
    *("md", "inc", "incl", "inclination", "dip", "angle", "bearing", "heading"),
)
_NUMBERING = re.compile(r"[ _](?:no|nr|number|id|index)\.?$", re.IGNORECASE)  # "Station No"
SUFFIXES = ("value", "coord", "coordinate", "koordinate", "position", "location", "axis")
_FILLERS = (
    *SUFFIXES,
    "gps",
    "utm",
    "grid",
    "local",
    "wgs84",
    "gnss",
    "dd",
    "decimal",
    "shape",
    "pt",
)
_AXIS_AND_COMPASS = re.compile(r"^[xy][\W_]+(easting|northing)[)\]]?")
_BOTH_SIDES = re.compile(r"(?<=\w) +(?:n/s|e/w)$")  # "Latitude N/S"
_LONGEST_NAME = 200


def is_unit(word: str) -> bool:
    return word.strip("()[]").lower() in _UNIT_NAMES


def parse_name(name: str) -> tuple[str, str]:
    """A column's name in lower case without separators, and its unit if it has a known one."""
    # Many surveyors' x points north, so "X (Northing)" goes by the word.
    name = _AXIS_AND_COMPASS.sub(r"\1", name[:_LONGEST_NAME].lower())
    name = _BOTH_SIDES.sub("", name)
    words = re.findall(r"[^\W_]+|°", BRACKETS.sub("", name))
    unit = ""
    if len(words) > 1 and words[-1] in _UNIT_NAMES:
        unit = words.pop()
        words = words[:-1] if len(words) > 1 and words[-1] == "in" else words
    elif brackets := BRACKETS.search(name):
        unit = brackets[0].strip()[1:-1].strip()
    return "".join(word for word in words if word not in _FILLERS), _UNIT_NAMES.get(unit, "")


def role_of(name: str) -> str | None:
    """What a column with this name is, going by the name alone."""
    return _ROLES.get(parse_name(name)[0])


def count_known(names: Sequence[str]) -> int:
    """How many of these are usual names of columns."""
    return sum(bool(role_of(name)) or parse_name(name)[0] in _NOT_COORDINATES for name in names)


def may_be_title(names: Sequence[str], are_cells: bool) -> bool:
    """Whether these words name neither x and y, nor what is known to be something else."""
    plain = [parse_name(name)[0] for name in names]
    if _family_of(plain) or {*plain} <= {*POSITION} or {*plain} & {*_ANGLES}:
        return False
    others = sum(name in _QUANTITIES for name in plain)
    others += sum(bool(_NUMBERING.search(name)) for name in names)
    known = others + sum(name in POSITION for name in plain)
    return not others or (not are_cells and 2 * known <= len(plain))


def _family_of(plain: Sequence[str]) -> dict[str, str] | None:
    return next((each for each in _FAMILIES if {"x", "y"} <= set(map(each.get, plain))), None)


@dataclass(frozen=True)
class Columns:
    places: dict[str, int]  # by role
    names: Sequence[str]
    guessed_tangents: bool = False  # The values have yet to confirm them.
    factors: dict[str, float] = field(default_factory=dict)  # by role, for differing units
    unit: str = ""  # of x
    in_degrees: bool = False

    @cached_property
    def measured(self) -> list[int]:
        """The places of the columns that every row needs a number in."""
        return sorted(self.places[role] for role in NUMBERS.difference(FLAGS) & {*self.places})

    @classmethod
    def named(cls, names: Sequence[str]) -> "Columns":
        plain, units = zip(*map(parse_name, names), strict=True)
        listed = ", ".join(f'"{name[:40]}"' for name in names[:12] if name)
        if (family := _family_of(plain)) is None:
            raise HermiteError(f"the columns {listed} do not include x and y; {ASK}")
        places: dict[str, int] = {}
        for table in (family, *_OTHERS):
            found = [(table[name], place) for place, name in enumerate(plain) if name in table]
            for role, place in [(r, p) for r, p in found if r not in places]:
                if role in places:
                    both = f'"{names[places[role]]}" and "{names[place]}"'
                    raise HermiteError(f"the columns {both} could both be {role}; {ASK}")
                if place not in places.values():
                    places[role] = place
        dimension = 3 if "z" in places else 2
        for roles in (TANGENT, INCOMING):
            if places.keys() & set(roles) not in (set(), set(roles[:dimension])):
                raise HermiteError(
                    f"the columns {listed} do not have one tangent for each coordinate; {ASK}"
                )

        if CURVE not in places:
            labels = (*MAYBE_CURVE, *(name for name in plain if name.endswith(_HINTS)))
            places |= {name: plain.index(name) for name in labels if name in plain}
        guessed = {} if TANGENT[0] in places else _guess_tangents(plain, dimension)
        unit = "m" if family is _DEGREES else units[places["x"]]
        factors = {}
        for role, place in places.items():
            if role == "tilt":
                factors[role] = _RADIANS.get(units[place], 1)
            elif family is _DEGREES and role in ("x", "y"):
                factors[role] = math.degrees(1) if units[place] == "rad" else 1
            elif role in (*POSITION, "radius") and {unit, units[place]} <= METRES.keys():
                factors[role] = METRES[units[place]] / METRES[unit]
            if plain[place] in _DEPTHS:
                factors[role] = -factors.get(role, 1)
        return cls(places | guessed, names, bool(guessed), factors, unit, family is _DEGREES)


def _guess_tangents(plain: Sequence[str], dimension: int) -> dict[str, int]:
    for spelling in _MAYBE_TANGENTS:
        if set(names := spelling[:dimension]) <= set(plain):
            return dict(zip(TANGENT, map(plain.index, names), strict=False))
    return {}
