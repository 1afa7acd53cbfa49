"""The direction in which the curve of each edge leaves each of its vertices.

Loops come first. Where they end, the surface's normal takes over.
"""

import numpy as np

from ..vectors import Floats, Indices, Mask, dot, mirror, norm, reject, unit
from .fans import DISTINCT, Fans
from .geometry import cross
from .loops import find_loops
from .surface import FLAT, Surface
from .tangents import SIDE_RATIO, loop_tangents
from .topology import any_in, total

# Where bevels meet, a vertex has at most this many edges. They are compared in pairs.
_BEVEL_POLE = 12


def spoke_tangents(surface: Surface) -> Floats:
    """Unit vectors, one for each spoke, that point into its edge."""
    mesh = surface.mesh
    layout, vertex, ahead = find_loops(surface)
    found = loop_tangents(surface.points.take(vertex, axis=1), layout, surface.sharp_angle)
    first, second = layout.pairs
    spokes, samples = np.append(ahead[first], ahead[first] ^ 1), np.append(first, second)
    tangents, settled = surface.directions.copy(), np.zeros(len(mesh.vertex), dtype=bool)
    tangents[:, spokes] = np.hstack([found.leaving[:, first], -found.arriving[:, second]])
    settled[spokes] = found.passes[samples]
    settled |= _stems(surface, settled)

    diagonals = np.flatnonzero(np.repeat(surface.diagonals, 2))
    if (~settled & np.repeat(~surface.seams & ~surface.diagonals, 2)).any():
        fans = Fans.of(surface)
        lines = _lines_through_poles(surface, fans, settled)
        tangents[:, lines], settled[lines] = surface.directions[:, lines], True
        settled[_sides_at_poles(surface, fans, tangents, settled)] = True
        rounded = _round_poles(surface, fans, tangents, settled)
        # An end that nothing else decides completes the arc that the far end begins.
        ends = np.flatnonzero(~settled & ~rounded & rounded[mesh.spokes ^ 1])
        tangents[:, ends] = -mirror(tangents[:, ends ^ 1], surface.directions[:, ends])
        _align_at_seams(surface, fans, tangents, settled, ~settled & ~rounded)
    one, other = (tangents[:, side[diagonals]] for side in mesh.beside)
    tangents[:, diagonals] = surface.directions[:, diagonals]
    _project(tangents, diagonals, unit(cross(one, other)))
    _keep_flat(surface, tangents)
    return tangents


def _stems(surface: Surface, settled: Mask) -> Mask:
    """The loops that end at a T. They know their way better than three such uneven faces do."""
    mesh = surface.mesh
    is_t = (mesh.valence == 3) & (mesh.count_at_vertices(settled) == 2)
    is_t &= ~mesh.vertices_of(surface.seams)
    stems: Mask = is_t[mesh.vertex] & settled[mesh.spokes ^ 1]
    return stems


def _lines_through_poles(surface: Surface, fans: Fans, settled: Mask) -> Indices:
    """The spokes that go straight on beyond their vertex, as the rulings of a cut cone do."""
    spokes = surface.mesh.ahead
    directions = surface.directions.take(spokes, axis=1)
    is_line = norm(directions + directions.take(fans.opposite(), axis=1)) < FLAT
    lines: Indices = spokes[is_line & fans.is_closed[fans.of_corner] & ~settled[spokes]]
    return lines


def _sides_at_poles(surface: Surface, fans: Fans, tangents: Floats, settled: Mask) -> Indices:
    """The straight edges of quads that are far longer than all that goes on behind their pole.

    They are the sides of a bevelled part, which the pole's normal would bow.
    """
    is_straight = norm(tangents - surface.directions) < FLAT
    is_open = ~settled & is_straight & np.repeat(surface.in_quad, 2)
    is_small = fans.is_closed & (np.bincount(fans.of_spoke, minlength=len(fans)) <= _BEVEL_POLE)
    asked = np.flatnonzero(is_open[fans.spokes] & is_small[fans.of_spoke])
    own, others = fans.pairs(asked)
    behind = -dot(surface.directions[:, own], surface.directions[:, others])
    is_rival = SIDE_RATIO * behind * surface.lengths[others] > surface.lengths[own]
    is_side = any_in(own, behind > 0.5, len(settled)) & ~any_in(own, is_rival, len(settled))
    return np.flatnonzero(is_side)


def _round_poles(surface: Surface, fans: Fans, tangents: Floats, settled: Mask) -> Mask:
    """Turn the ends of loops into the tangent plane of their vertex or of a flat part, in place.

    Gives the spokes that were turned. A tip stays a tip, and the rim of a flat part stays an edge,
    if it is sharp or if all its edges come straight towards it, as on a cone.
    """
    mesh, spokes, fan = surface.mesh, fans.spokes, fans.of_spoke
    normals = np.where(fans.is_closed, _pole_normals(surface, fans, tangents, settled), 0)
    corners = np.flatnonzero(surface.flat[mesh.faces.curve] & ~surface.sharp[mesh.corner_edge])
    planes = np.zeros_like(tangents)
    for side in (mesh.ahead[corners], mesh.ahead[corners] ^ 1):
        planes[:, side] = surface.normals[:, mesh.faces.curve[corners]]
    one, other = planes[:, fans.rims[0]], planes[:, fans.rims[1]]
    is_beside_flat = ~fans.is_closed & (norm(cross(one, other)) < FLAT)
    normals = np.where(is_beside_flat, np.where(norm(one) > 0, one, other), normals)[:, fan]

    is_free = ~settled[spokes] & (norm(normals) > 0)
    is_curved = norm(tangents - surface.directions) > FLAT
    is_curved[spokes[is_free & fans.is_closed[fan]]] = True
    slopes = np.arcsin(abs(dot(tangents[:, spokes], normals)).clip(max=1)) * is_free
    is_gentle = total(fan, slopes - is_free * surface.sharp_angle / 2, len(fans)) < 0
    is_round = is_gentle & fans.any(is_curved[spokes ^ 1] & (slopes > FLAT))
    # What lies in the plane already is as good as turned.
    is_round |= ~fans.any(slopes > FLAT)

    chosen = is_free & is_round[fan]
    _project(tangents, spokes[chosen], normals[:, chosen])
    return any_in(spokes, chosen, len(settled))


def _pole_normals(surface: Surface, fans: Fans, tangents: Floats, settled: Mask) -> Floats:
    """By Max's weights (1999), which are exact on spheres, but square to any loop that passes."""
    mesh, lengths = surface.mesh, surface.lengths
    inverted = surface.directions / np.where(lengths > 0, lengths, 1)
    areas = cross(inverted.take(mesh.ahead, axis=1), inverted.take(mesh.back, axis=1))
    normals = total(fans.of_corner, areas, len(fans))
    passing = tangents[:, fans.spokes] * settled[fans.spokes]
    one = fans.longest(passing)
    other = fans.longest(reject(passing, one[:, fans.of_spoke]))
    return unit(reject(reject(normals, one), other))


def _align_at_seams(
    surface: Surface, fans: Fans, tangents: Floats, settled: Mask, free: Mask
) -> None:
    """Bring the edges that meet a seam in one vertex into one plane with it, in place.

    The edge that is most nearly square to the seam decides: on a tube or cone that is the ruling.
    """
    spokes, fan = fans.spokes, fans.of_spoke
    along = (tangents[:, fans.rims[0]] * (settled[fans.rims[0]] & ~fans.is_closed))[:, fan]
    normals = fans.longest(cross(along, tangents[:, spokes]))[:, fan]
    _project(tangents, spokes[free[spokes]], normals[:, free[spokes]])


def _keep_flat(surface: Surface, tangents: Floats) -> None:
    """Hold the edges of flat faces in their planes, in place. Between two planes they are lines."""
    mesh = surface.mesh
    corners = np.flatnonzero(surface.flat[mesh.faces.curve])
    normals = surface.normals[:, mesh.faces.curve[corners]]
    spokes, normals = np.append(mesh.ahead[corners], mesh.ahead[corners] ^ 1), np.tile(normals, 2)
    _project(tangents, spokes, normals)
    astray = spokes[abs(dot(tangents[:, spokes], normals)) > FLAT]
    tangents[:, astray] = surface.directions[:, astray]


def _project(tangents: Floats, spokes: Indices, normals: Floats) -> None:
    projected = reject(tangents[:, spokes], normals)
    tangents[:, spokes] = np.where(norm(projected) > DISTINCT, unit(projected), tangents[:, spokes])
