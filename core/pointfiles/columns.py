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
CURVE = "curve"
# Only their values can tell whether these name curves or points.
MAYBE_CURVE = ("path", "line", "track", "stroke", "object", "name", "id", "fid")
LABELS = (CURVE, *MAYBE_CURVE)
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
BRACKETS = re.compile(r"\s*[(\[{][^()\[\]{}]*[)\]}]")


def _spellings(roles: Sequence[str], patterns: str) -> dict[str, str]:
    pairs = list(zip(POSITION, roles, strict=True))
    return {pattern.format(axis): role for pattern in patterns.split() for axis, role in pairs}


# Names without their separators. A later table counts only for what the earlier ones left open.
_NAMES = (
    {
        **_spellings(POSITION, "{} p{} pos{} {}pos position{} point{} coord{} {}coord"),
        **_spellings(TANGENT, "t{} tan{} tangent{} {}tangent dir{} direction{}"),
        **_spellings(INCOMING, "int{}"),
        **{name: name for name in (*ATTRIBUTES, *FLAGS)},
        **dict.fromkeys(("curve", "curveid", "spline", "splineid"), CURVE),
    },
    {
        **dict.fromkeys(("easting", "east", "e", "rechtswert", "ostwert"), "x"),
        **dict.fromkeys(("northing", "north", "n", "hochwert", "nordwert"), "y"),
        **dict.fromkeys(("elevation", "elev", "height", "altitude", "alt", "h", "höhe"), "z"),
        **dict.fromkeys(("orthoheight", "orthometricheight", "rl"), "z"),
        **dict.fromkeys(("pathid", "lineid", "trackid", "strokeid", "curvename"), CURVE),
    },
)
# Only their values can tell whether these are tangents.
_MAYBE_TANGENTS = (("dx", "dy", "dz"), ("vx", "vy", "vz"))
_NOT_COORDINATES = ("lat", "lon", "latitude", "longitude", "time", "index", *MAYBE_CURVE)
SUFFIXES = ("value", "coord", "coordinate", "koordinate", "position", "location", "axis")
_FILLERS = (*SUFFIXES, "gps", "utm", "grid")


def is_unit(word: str) -> bool:
    return word.strip("()[]").lower() in _UNIT_NAMES


def parse_name(name: str) -> tuple[str, str]:
    """A column's name in lower case without separators, and its unit if it has a known one."""
    name = name.lower()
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
    plain = parse_name(name)[0]
    return next((table[plain] for table in _NAMES if plain in table), None)


def count_known(names: Sequence[str]) -> int:
    """How many of these are usual names of columns."""
    return sum(bool(role_of(name)) or parse_name(name)[0] in _NOT_COORDINATES for name in names)


@dataclass(frozen=True)
class Columns:
    places: dict[str, int]  # by role
    names: Sequence[str]
    guessed_tangents: bool = False  # The values have yet to confirm them.
    factors: dict[str, float] = field(default_factory=dict)  # by role, for differing units
    unit: str = ""  # of x

    @cached_property
    def measured(self) -> list[int]:
        """The places of the columns that every row needs a number in."""
        return sorted(p for role, p in self.places.items() if role not in (*LABELS, *FLAGS))

    @staticmethod
    def usual_names(width: int, has_labels: bool) -> list[str]:
        if has_labels or width not in (2, 3, 6):
            raise HermiteError(f"there is no header to say what the {width} columns mean; {ASK}")
        return [*POSITION, *TANGENT][:width]

    @classmethod
    def named(cls, names: Sequence[str]) -> "Columns":
        plain, units = zip(*map(parse_name, names), strict=True)
        places: dict[str, int] = {}
        for table in _NAMES:
            found = [(table[name], place) for place, name in enumerate(plain) if name in table]
            for role, place in [pair for pair in found if pair[0] not in places]:
                if role in places:
                    both = f'"{names[places[role]]}" and "{names[place]}"'
                    raise HermiteError(f"the columns {both} could both be {role}; {ASK}")
                places[role] = place
        _require_complete(places, names)

        if CURVE not in places:
            places |= {name: plain.index(name) for name in MAYBE_CURVE if name in plain}
        guessed = {} if TANGENT[0] in places else _guess_tangents(plain, 3 if "z" in places else 2)
        places |= guessed

        unit = units[places["x"]]
        factors = {}
        for role, place in places.items():
            if role == "tilt":
                factors[role] = _RADIANS.get(units[place], 1)
            elif role in (*POSITION, "radius") and {unit, units[place]} <= METRES.keys():
                factors[role] = METRES[units[place]] / METRES[unit]
        return cls(places, names, bool(guessed), factors, unit if unit in METRES else "")


def _guess_tangents(plain: Sequence[str], dimension: int) -> dict[str, int]:
    for spelling in _MAYBE_TANGENTS:
        if set(names := spelling[:dimension]) <= set(plain):
            return dict(zip(TANGENT, map(plain.index, names), strict=False))
    return {}


def _require_complete(places: dict[str, int], names: Sequence[str]) -> None:
    listed = ", ".join(f'"{name}"' for name in names[:12] if name)
    if not {"x", "y"} <= places.keys():
        is_geographic = any(parse_name(name)[0] in ("lat", "latitude") for name in names)
        advice = "project latitude and longitude to a map grid first" if is_geographic else ASK
        raise HermiteError(f"the columns {listed} do not include x and y; {advice}")
    dimension = 3 if "z" in places else 2
    for roles in (TANGENT, INCOMING):
        given = {role for role in roles if role in places}
        if given and given != set(roles[:dimension]):
            raise HermiteError(
                f"the columns {listed} do not have one tangent for each coordinate; {ASK}"
            )
