"""The records of a DXF: its entities, and all around them that strict readers insist on.

What is written here is what ezdxf writes for a new drawing, less styles that nothing uses.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import count

import numpy as np

from ...vectors import Floats
from .bulges import Polyline

Tags = list[tuple[int, object]]  # group codes with their values
_MODEL = "*Model_Space"
_LAYOUTS = {_MODEL: "Model", "*Paper_Space": "Layout1"}  # by their blocks
_CLASSES = {
    "ACDBDICTIONARYWDFLT": "AcDbDictionaryWithDefault",
    "ACDBPLACEHOLDER": "AcDbPlaceHolder",
    "LAYOUT": "AcDbLayout",
}
_CLOSED, _SPATIAL, _SPATIAL_VERTEX = 1, 8, 32
_DEFAULT_WEIGHT, _IS_MODEL = -3, 1024
_ZERO, _X, _Y, _Z = (0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1)
_SHEET = (420, 297)  # A3


def point(code: int, coordinates: Iterable[float]) -> Tags:
    return [(code + 10 * axis, float(value)) for axis, value in enumerate(coordinates)]


class Records:
    """Gives everything a handle and an owner."""

    def __init__(self, bounds: Floats) -> None:
        self._bounds, self._handles = bounds, map("{:X}".format, count(1))
        self._blocks = {name: next(self._handles) for name in _LAYOUTS}
        self._layouts = {name: next(self._handles) for name in _LAYOUTS}
        self._plot_style = next(self._handles)

    def classes(self) -> Iterator[Tags]:
        for name, subclass in _CLASSES.items():
            yield [(0, "CLASS"), (1, name), (2, subclass), (3, "ObjectDBX Classes")]
            yield [(90, 0), (91, 0), (280, 0), (281, 0)]

    def tables(self, layers: Sequence[str]) -> Iterator[Tags]:
        solid: Tags = [(3, ""), (72, 65), (73, 0), (40, 0)]
        layer: Tags = [(62, 7), (6, "Continuous"), (370, _DEFAULT_WEIGHT), (390, self._plot_style)]
        font: Tags = [(40, 0), (41, 1), (50, 0), (71, 0), (42, 2.5), (3, "txt"), (4, "")]
        distinct = {name.lower(): name for name in ("0", *layers)}.values()
        tables: dict[tuple[str, str], dict[str, Tags]] = {
            ("VPORT", "Viewport"): {"*Active": self._view()},
            ("LTYPE", "Linetype"): dict.fromkeys(("ByBlock", "ByLayer", "Continuous"), solid),
            ("LAYER", "Layer"): dict.fromkeys(distinct, layer),
            ("STYLE", "TextStyle"): {"Standard": font},
            ("VIEW", "View"): {},
            ("UCS", "UCS"): {},
            ("APPID", "RegApp"): {"ACAD": []},
            ("DIMSTYLE", "DimStyle"): {"Standard": []},
            ("BLOCK_RECORD", "Block"): {name: [(280, 1), (281, 0)] for name in _LAYOUTS},
        }
        for (kind, subclass), records in tables.items():
            table, is_dimension = next(self._handles), kind == "DIMSTYLE"
            yield [(0, "TABLE"), (2, kind), (5, table), (330, 0), (100, "AcDbSymbolTable")]
            yield [(70, len(records)), *[(100, "AcDbDimStyleTable")] * is_dimension]
            for name, tags in records.items():
                handle = self._blocks.get(name) or next(self._handles)
                yield [(0, kind), (105 if is_dimension else 5, handle), (330, table)]
                yield [(100, "AcDbSymbolTableRecord"), (100, f"AcDb{subclass}TableRecord")]
                layout = [(340, self._layouts[name])] if name in _LAYOUTS else []
                yield [(2, name), *layout, (70, 0), *tags]
            yield [(0, "ENDTAB")]

    def blocks(self) -> Iterator[Tags]:
        for name, owner in self._blocks.items():
            yield [*self._entity("BLOCK", "0", owner), (100, "AcDbBlockBegin")]
            yield [(2, name), (70, 0), *point(10, _ZERO), (3, name), (1, "")]
            yield [*self._entity("ENDBLK", "0", owner), (100, "AcDbBlockEnd")]

    def curve(self, polyline: Polyline, layer: str) -> Tags:
        points, flags, model = polyline.points, _CLOSED * polyline.closed, self._blocks[_MODEL]
        if polyline.axes is None:
            return self._space_curve(points, flags, layer)
        if polyline.radius:
            tags = [*self._entity("CIRCLE", layer, model), (100, "AcDbCircle")]
            tags += [*point(10, points[0]), (40, polyline.radius)]
        else:
            tags = [*self._entity("LWPOLYLINE", layer, model), (100, "AcDbPolyline")]
            tags += [(90, len(points)), (70, flags), (38, points[0, 2])]
            for vertex, bulge in zip(points[:, :2].tolist(), polyline.bulges.tolist(), strict=True):
                tags += [*point(10, vertex), *[(42, bulge)] * bool(bulge)]
        return tags + point(210, polyline.axes[2])

    def objects(self) -> Iterator[Tags]:
        root, groups, layouts, styles = (next(self._handles) for _ in range(4))
        members = {"ACAD_GROUP": groups, "ACAD_LAYOUT": layouts, "ACAD_PLOTSTYLENAME": styles}
        yield _dictionary("DICTIONARY", root, "0", members)
        yield _dictionary("DICTIONARY", groups, root, {})
        by_name = {_LAYOUTS[block]: handle for block, handle in self._layouts.items()}
        yield _dictionary("DICTIONARY", layouts, root, by_name)
        yield _dictionary("ACDBDICTIONARYWDFLT", styles, root, {"Normal": self._plot_style})
        yield [(100, "AcDbDictionaryWithDefault"), (340, self._plot_style)]
        yield [(0, "ACDBPLACEHOLDER"), (5, self._plot_style), (330, styles)]
        for tab, (block, name) in enumerate(_LAYOUTS.items()):
            yield [(0, "LAYOUT"), (5, self._layouts[block]), (330, layouts)]
            yield _plot_settings(is_model=block == _MODEL)
            yield [(100, "AcDbLayout"), (1, name), (70, 1), (71, tab), *point(10, (0, 0))]
            yield [*point(11, _SHEET), *point(12, _ZERO), *point(14, self._bounds[0])]
            yield [*point(15, self._bounds[1]), (146, 0), *point(13, _ZERO), *point(16, _X)]
            yield [*point(17, _Y), (76, 1), (330, self._blocks[block])]

    def _view(self) -> Tags:
        """From above, with all of the drawing in it."""
        centre, height = self._bounds.mean(axis=0)[:2], 1.2 * np.ptp(self._bounds, axis=0).max()
        window = [*point(10, (0, 0)), *point(11, (1, 1)), *point(12, centre)]
        grids = [*point(13, (0, 0)), *point(14, (1, 1)), *point(15, (1, 1))]
        camera = [*point(16, _Z), *point(17, _ZERO), (40, height), (41, 1), (42, 50)]
        unturned: Tags = [(43, 0), (44, 0), (50, 0), (51, 0)]
        modes: Tags = [(71, 0), (72, 1000), (73, 1), (74, 3), (75, 0), (76, 0), (77, 0), (78, 0)]
        return [*window, *grids, *camera, *unturned, *modes, (281, 0), (65, 0), (146, 0)]

    def _space_curve(self, points: Floats, flags: int, layer: str) -> Tags:
        tags = self._entity("POLYLINE", layer, self._blocks[_MODEL])
        owner = tags[1][1]
        tags += [(100, "AcDb3dPolyline"), (66, 1), *point(10, _ZERO), (70, flags | _SPATIAL)]
        for vertex in points.tolist():
            tags += [*self._entity("VERTEX", layer, owner), (100, "AcDbVertex")]
            tags += [(100, "AcDb3dPolylineVertex"), *point(10, vertex), (70, _SPATIAL_VERTEX)]
        return tags + self._entity("SEQEND", layer, owner)

    def _entity(self, kind: str, layer: str, owner: object) -> Tags:
        return [(0, kind), (5, next(self._handles)), (330, owner), (100, "AcDbEntity"), (8, layer)]


def _dictionary(kind: str, handle: str, owner: str, members: Mapping[str, str]) -> Tags:
    entries = [tag for name, member in members.items() for tag in ((3, name), (350, member))]
    return [(0, kind), (5, handle), (330, owner), (100, "AcDbDictionary"), (281, 1), *entries]


def _plot_settings(is_model: bool) -> Tags:
    """A sheet without margins, in millimetres, at full size."""
    margins, offsets = (40, 41, 42, 43), (46, 47, 48, 49, 140, 141)
    tags: Tags = [(100, "AcDbPlotSettings"), (1, ""), (4, "A3"), (6, "")]
    tags += [*((code, 0) for code in margins), (44, _SHEET[0]), (45, _SHEET[1])]
    tags += [*((code, 0) for code in offsets), (142, 1), (143, 1), (70, _IS_MODEL * is_model)]
    tags += [(72, 1), (73, 0), (74, 5), (7, ""), (75, 16), (76, 0), (77, 2), (78, 300)]
    return [*tags, (147, 1), (148, 0), (149, 0)]
