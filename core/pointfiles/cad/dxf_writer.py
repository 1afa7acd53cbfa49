"""DXF of AutoCAD 2007, the first in UTF-8: one entity for each curve, on a layer of its name."""

import re
from collections.abc import Iterable, Iterator

import numpy as np

from ...vectors import Floats
from ..listing import Guess
from ..options import Export
from .bulges import Polyline
from .drawing_units import unit_of
from .dxf_records import Records, Tags, point
from .planes import TOP
from .polylines import polylines_of

_NOT_IN_A_LAYER = re.compile(r'[<>/\\":;?*|=,`^]')
_LONGEST_NAME = 255


def dxf_lines(export: Export) -> Iterator[str]:
    """A unit that DXF has no name for is left unsaid."""
    polylines = _polylines(export)
    layers = [_NOT_IN_A_LAYER.sub("_", n)[:_LONGEST_NAME].strip() or "0" for n in export.titles]
    points = np.concatenate([polyline.extremes() for polyline in polylines])
    bounds = np.array([points.min(axis=0), points.max(axis=0)])
    records = Records(bounds)
    sections: dict[str, Iterable[Tags]] = {
        "HEADER": [_header(bounds, export.metres)],
        "CLASSES": records.classes(),
        "TABLES": records.tables(layers),
        "BLOCKS": records.blocks(),
        "ENTITIES": map(records.curve, polylines, layers),
        "OBJECTS": records.objects(),
    }
    for name, parts in sections.items():
        yield _text([(0, "SECTION"), (2, name)])
        yield from map(_text, parts)
        yield _text([(0, "ENDSEC")])
    yield _text([(0, "EOF")])


def _polylines(export: Export) -> list[Polyline]:
    polylines = polylines_of(export, in_one_view=export.flat)
    if not export.flat:
        if any(each.axes is not None and each.axes[2, :2].any() for each in polylines):
            export.notes.append(
                "it has curves that do not lie level; for 2D programs, use Lay Flat"
            )
        return polylines
    if polylines[0].axes is None:
        polylines = polylines_of(export, in_one_view=False)
        if any(each.axes is None for each in polylines):
            export.notes.append(Guess("curves that lie in no plane could not be laid flat"))
        else:
            export.notes.append(Guess("each curve was laid flat by itself, so some may overlap"))
    return [
        each if each.axes is None else each._replace(points=each.points * (1, 1, 0), axes=TOP)
        for each in polylines
    ]


def _header(bounds: Floats, metres: float) -> Tags:
    unit = unit_of(metres)
    variables: dict[str, Tags] = {
        "$ACADVER": [(1, "AC1021")],
        "$DWGCODEPAGE": [(3, "ANSI_1252")],
        "$HANDSEED": [(5, "FFFFFFFF")],  # above every handle
        "$INSUNITS": [(70, unit.code if unit else 0)],
        "$MEASUREMENT": [(70, int(not unit or unit.is_metric))],
        "$EXTMIN": point(10, bounds[0]),
        "$EXTMAX": point(10, bounds[1]),
    }
    return [tag for name, tags in variables.items() for tag in [(9, name), *tags]]


def _text(tags: Tags) -> str:
    return "\n".join(f"{code:3}\n{value}" for code, value in tags)
