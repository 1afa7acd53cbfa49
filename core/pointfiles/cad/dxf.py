"""DXF of AutoCAD 2007, the first in UTF-8: one polyline for each curve, on a layer of its name."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import count

import numpy as np

from ...vectors import Floats
from ..columns import METRES
from .outlines import Outline

Tags = list[tuple[int, object]]  # group codes with their values
_INSUNITS = {"in": 1, "ft": 2, "mm": 4, "cm": 5, "m": 6, "km": 7, "um": 13, "US ft": 21}
_NOT_IN_A_LAYER = re.compile(r'[<>/\\":;?*|=,`^]')
_LONGEST_NAME = 255
_SPACES = ("*Model_Space", "*Paper_Space")
_CLOSED, _SPATIAL, _SPATIAL_VERTEX = 1, 8, 32


def dxf_lines(outlines: Sequence[Outline], names: Sequence[str], metres: float) -> Iterator[str]:
    """`metres` is the length of one unit. One that DXF has no name for is left unsaid."""
    layers = [_NOT_IN_A_LAYER.sub("_", name)[:_LONGEST_NAME].strip() or "0" for name in names]
    points = np.concatenate([o.points if o.axes is None else o.points @ o.axes for o in outlines])
    bounds = np.array([points.min(axis=0), points.max(axis=0)])
    drawing = _Drawing()
    sections: dict[str, Iterable[Tags]] = {
        "HEADER": [_header(bounds, metres)],
        "CLASSES": [],
        "TABLES": drawing.tables(layers, bounds),
        "BLOCKS": map(drawing.block, _SPACES),
        "ENTITIES": map(drawing.polyline, outlines, layers),
        "OBJECTS": drawing.dictionaries(),
    }
    for name, parts in sections.items():
        yield _text([(0, "SECTION"), (2, name)])
        yield from map(_text, parts)
        yield _text([(0, "ENDSEC")])
    yield _text([(0, "EOF")])


def _header(bounds: Floats, metres: float) -> Tags:
    unit = next((name for name in METRES if math.isclose(METRES[name], metres, rel_tol=1e-6)), "")
    variables: dict[str, Tags] = {
        "$ACADVER": [(1, "AC1021")],
        "$HANDSEED": [(5, "FFFFFFFF")],  # above every handle
        "$INSUNITS": [(70, _INSUNITS.get(unit, 0))],
        "$MEASUREMENT": [(70, int(unit not in ("in", "ft", "US ft")))],
        "$EXTMIN": _point(10, bounds[0]),
        "$EXTMAX": _point(10, bounds[1]),
    }
    return [tag for name, tags in variables.items() for tag in [(9, name), *tags]]


class _Drawing:
    """Gives everything a handle and an owner, and writes the records that AutoCAD insists on."""

    def __init__(self) -> None:
        self._handles = map("{:X}".format, count(1))
        self._spaces = {name: next(self._handles) for name in _SPACES}

    def tables(self, layers: Sequence[str], bounds: Floats) -> Iterator[Tags]:
        view = [*_point(10, (0, 0)), *_point(11, (1, 1)), *_point(12, bounds.mean(axis=0)[:2])]
        view += [(40, 1.2 * np.ptp(bounds, axis=0).max()), (41, 1)]
        solid: Tags = [(3, ""), (72, 65), (73, 0), (40, 0)]
        distinct = {name.lower(): name for name in ("0", *layers)}.values()
        tables: dict[tuple[str, str], dict[str, Tags]] = {
            ("VPORT", "Viewport"): {"*Active": view},
            ("LTYPE", "Linetype"): dict.fromkeys(("ByBlock", "ByLayer", "Continuous"), solid),
            ("LAYER", "Layer"): {name: [(62, 7), (6, "Continuous"), (390, 0)] for name in distinct},
            ("STYLE", "TextStyle"): {"Standard": [(40, 0), (41, 1), (3, "txt")]},
            ("VIEW", "View"): {},
            ("UCS", "UCS"): {},
            ("APPID", "RegApp"): {"ACAD": []},
            ("DIMSTYLE", "DimStyle"): {"Standard": []},
            ("BLOCK_RECORD", "Block"): {name: [] for name in _SPACES},
        }
        for (kind, subclass), records in tables.items():
            table, is_dimension = next(self._handles), kind == "DIMSTYLE"
            yield [(0, "TABLE"), (2, kind), (5, table), (330, 0), (100, "AcDbSymbolTable")]
            yield [(70, len(records)), *[(100, "AcDbDimStyleTable")] * is_dimension]
            for name, tags in records.items():
                handle = self._spaces.get(name) or next(self._handles)
                yield [(0, kind), (105 if is_dimension else 5, handle), (330, table)]
                yield [(100, "AcDbSymbolTableRecord"), (100, f"AcDb{subclass}TableRecord")]
                yield [(2, name), (70, 0), *tags]
            yield [(0, "ENDTAB")]

    def block(self, name: str) -> Tags:
        begin, end = (self._entity(kind, "0", self._spaces[name]) for kind in ("BLOCK", "ENDBLK"))
        begin += [(100, "AcDbBlockBegin"), (2, name), (70, 0), *_point(10, (0, 0, 0)), (3, name)]
        return [*begin, (1, ""), *end, (100, "AcDbBlockEnd")]

    def polyline(self, outline: Outline, layer: str) -> Tags:
        points, flags, model = outline.points, _CLOSED * outline.closed, self._spaces[_SPACES[0]]
        if outline.axes is not None:
            tags = self._entity("LWPOLYLINE", layer, model)
            tags += [(100, "AcDbPolyline"), (90, len(points)), (70, flags), (38, points[0, 2])]
            for point, bulge in zip(points[:, :2].tolist(), outline.bulges.tolist(), strict=True):
                tags += [*_point(10, point), *[(42, bulge)] * bool(bulge)]
            return tags + _point(210, outline.axes[2])

        tags = self._entity("POLYLINE", layer, model)
        owner = tags[1][1]
        tags += [(100, "AcDb3dPolyline"), (66, 1), *_point(10, (0, 0, 0)), (70, flags | _SPATIAL)]
        for point in points.tolist():
            tags += [*self._entity("VERTEX", layer, owner), (100, "AcDbVertex")]
            tags += [(100, "AcDb3dPolylineVertex"), *_point(10, point), (70, _SPATIAL_VERTEX)]
        return tags + self._entity("SEQEND", layer, owner)

    def dictionaries(self) -> Iterator[Tags]:
        root, groups = next(self._handles), next(self._handles)
        yield [(0, "DICTIONARY"), (5, root), (330, 0), (100, "AcDbDictionary")]
        yield [(3, "ACAD_GROUP"), (350, groups)]
        yield [(0, "DICTIONARY"), (5, groups), (330, root), (100, "AcDbDictionary")]

    def _entity(self, kind: str, layer: str, owner: object) -> Tags:
        return [(0, kind), (5, next(self._handles)), (330, owner), (100, "AcDbEntity"), (8, layer)]


def _point(code: int, coordinates: Iterable[float]) -> Tags:
    return [(code + 10 * axis, float(value)) for axis, value in enumerate(coordinates)]


def _text(tags: Tags) -> str:
    return "\n".join(f"{code:3}\n{value}" for code, value in tags)
