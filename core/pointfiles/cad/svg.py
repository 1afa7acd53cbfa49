"""SVG at true size, in millimetres: one path for each curve."""

from collections.abc import Iterator, Sequence
from typing import Any
from xml.sax.saxutils import escape

import numpy as np

from .outlines import Outline

_STROKE_SHARE = 1e-3  # of the page


def svg_lines(outlines: Sequence[Outline], names: Sequence[str], metres: float) -> Iterator[str]:
    """The page is as large as the drawing. `metres` is the length of one unit."""
    places = [1000 * metres * outline.points[:, :2] @ (1, 1j) for outline in outlines]
    reach = np.concatenate([_extremes(z, o.bulges) for z, o in zip(places, outlines, strict=True)])
    corner = complex(reach.real.min(), reach.imag.max())
    size = np.ptp(reach.real), np.ptp(reach.imag)
    stroke = _STROKE_SHARE * max(size)
    width, height = (_number(max(side, stroke)) for side in size)

    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm"'
    yield f'     viewBox="0 0 {width} {height}">'
    for z, outline, name in zip(places, outlines, names, strict=True):
        yield f'<path fill="none" stroke="black" stroke-width="{_number(stroke, 2)}" d="'
        yield from _commands((z - corner).conj(), outline)  # On a page, y runs downwards.
        yield f'"><title>{escape(name)}</title></path>' if name else '"/>'
    yield "</svg>"


def _commands(places: Any, outline: Outline) -> Iterator[str]:
    ends = [f"{_number(z.real)} {_number(z.imag)}" for z in places.tolist()]
    chords = np.abs(np.roll(places, -1) - places).tolist()
    yield f"M {ends[0]}"
    for n, bulge in enumerate(outline.bulges.tolist()[: None if outline.closed else -1]):
        end = ends[(n + 1) % len(ends)]
        if bulge:
            radius = _number(chords[n] * (1 + bulge**2) / (4 * abs(bulge)))
            yield f"A {radius} {radius} 0 {abs(bulge) > 1:d} {bulge < 0:d} {end}"
        else:
            yield f"L {end}"
    if outline.closed:
        yield "Z"


def _extremes(places: Any, bulges: Any) -> Any:
    """The points, as complex numbers, and those of the arcs that lie furthest along an axis."""
    bent = np.flatnonzero(bulges)
    start, chord, bulge = places[bent], (np.roll(places, -1) - places)[bent], bulges[bent]
    to_centre = chord * (0.5 + 0.25j * (1 / bulge - bulge))
    spokes = to_centre + np.abs(to_centre) * np.array([[1], [1j], [-1], [-1j]])
    # An arc that turns left lies to the right of its chord.
    return np.append(places, (start + spokes)[(spokes * chord.conj()).imag * bulge < 0])


def _number(value: float, digits: int = 15) -> str:
    """With many digits, since the centre of a half circle moves by the root of their error."""
    return np.format_float_positional(value + 0.0, digits, fractional=False, trim="-")
