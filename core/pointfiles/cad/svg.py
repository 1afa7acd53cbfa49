"""SVG at true size, in millimetres: one path or circle for each curve."""

from collections.abc import Iterator
from typing import Any
from xml.sax.saxutils import escape

import numpy as np

from ..listing import Guess
from ..options import Export
from .bulges import Polyline
from .planes import TOP
from .polylines import polylines_of

_STROKE_SHARE = 1e-3  # of the page


def svg_lines(export: Export) -> Iterator[str]:
    """The page is as large as the drawing."""
    polylines, mm = polylines_of(export, in_one_view=True), 1000 * export.metres
    if polylines[0].axes is None:
        export.notes.append(Guess("the curves are not in one plane, and were drawn from above"))
    reach = mm * np.vstack([each._replace(axes=TOP).extremes() for each in polylines])[:, :2]
    corner, size = complex(reach[:, 0].min(), reach[:, 1].max()), np.ptp(reach, axis=0)
    stroke = _STROKE_SHARE * size.max()
    width, height = (_number(max(side, stroke)) for side in size)
    pen = f'fill="none" stroke="black" stroke-width="{_number(stroke, 2)}"'

    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm"'
    yield f'     viewBox="0 0 {width} {height}">'
    for polyline, name in zip(polylines, export.titles, strict=True):
        places = (mm * polyline.places - corner).conj()  # On a page, y runs downwards.
        tag = "circle" if polyline.radius else "path"
        if polyline.radius:
            x, y, radius = map(_number, (places[0].real, places[0].imag, mm * polyline.radius))
            opening = f'<circle {pen} cx="{x}" cy="{y}" r="{radius}"'
        else:
            opening = "\n".join([f'<path {pen} d="', *_commands(places, polyline), '"'])
        yield f"{opening}><title>{escape(name)}</title></{tag}>" if name else f"{opening}/>"
    yield "</svg>"


def _commands(places: Any, polyline: Polyline) -> Iterator[str]:
    ends = [f"{_number(z.real)} {_number(z.imag)}" for z in places.tolist()]
    chords = np.abs(np.roll(places, -1) - places).tolist()
    yield f"M {ends[0]}"
    for n, bulge in enumerate(polyline.bulges.tolist()[: None if polyline.closed else -1]):
        end = ends[(n + 1) % len(ends)]
        if bulge:
            radius = _number(chords[n] * (1 + bulge**2) / (4 * abs(bulge)))
            yield f"A {radius} {radius} 0 {abs(bulge) > 1:d} {bulge < 0:d} {end}"
        else:
            yield f"L {end}"
    if polyline.closed:
        yield "Z"


def _number(value: float, digits: int = 15) -> str:
    """With many digits, since the centre of a half circle moves by the root of their error."""
    return np.format_float_positional(value + 0.0, digits, fractional=False, trim="-")
