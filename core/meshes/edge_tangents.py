"""The direction in which the curve of each edge leaves each of its vertices.

Loops come first. Where they end, the surface's normal takes over.
"""

import numpy as np

from ..vectors import Floats, Indices, Mask, dot, mirror, norm, reject, unit
from .arc_normals import reconciled
from .directions import cross
from .fans import DISTINCT, Fans
from .loop_tangents import SIDE_RATIO, loop_tangents
from .loops import find_loops
from .surface import FLAT, Surface
from .topology import any_in, greatest, total

# Where bevels meet, a vertex has at most this many edges. They are compared in pairs, so more
# would make the poles of fine spheres slow.
_BEVEL_POLE = 12
# The side ratio of triangles. Less dents unevenly cut round things, and more bows bevelled boxes.
_TRIANGLE_RATIO = 5
# A bevel leaves a flat face by at most this angle. More would bend walls that are only shaded so.
_BEVEL_SLOPE = np.radians(50)


def halfedge_tangents(surface: Surface) -> Floats:
    """Unit vectors, one for each halfedge, that point into its edge."""
    mesh = surface.mesh
    layout, vertex, ahead = find_loops(surface)
    found = loop_tangents(surface.points.take(vertex, axis=1), layout, surface.sharp_angle)
    first, second = layout.pairs
    halfedges, samples = np.append(ahead[first], ahead[first] ^ 1), np.append(first, second)
    tangents, settled = surface.directions.copy(), np.zeros(len(mesh.vertex), dtype=bool)
    tangents[:, halfedges] = np.hstack([found.leaving[:, first], -found.arriving[:, second]])
    settled[halfedges] = found.passes[samples]
    passes = settled.copy()
    settled |= _stems(surface, settled)

    diagonals = np.flatnonzero(np.repeat(surface.diagonals, 2))
    if (~settled & np.repeat(~surface.creases & ~surface.diagonals, 2)).any():
        fans = Fans.of(surface, surface.creases)
        lines = _lines_through_poles(surface, fans, settled)
        tangents[:, lines], settled[lines] = surface.directions[:, lines], True
        settled[_sides_at_poles(surface, fans, tangents, settled)] = True
        rounded = _round_poles(surface, fans, tangents, settled)
        # An end that nothing else decides completes the arc that the far end begins.
        ends = np.flatnonzero(~settled & ~rounded & rounded[mesh.halfedges ^ 1])
        tangents[:, ends] = -mirror(tangents[:, ends ^ 1], surface.directions[:, ends])
        _align_at_creases(surface, fans, tangents, settled, ~settled & ~rounded)
    one, other = (tangents[:, side[diagonals]] for side in mesh.beside)
    tangents[:, diagonals] = surface.directions[:, diagonals]
    _project(tangents, diagonals, unit(cross(one, other)))
    if surface.from_cad:
        tangents = reconciled(surface, tangents, passes)
    elif surface.planes is not None and surface.planes.any():
        _round_bevels(surface, tangents, surface.planes)
    _keep_flat(surface, tangents)
    return tangents


def _stems(surface: Surface, settled: Mask) -> Mask:
    """The loops that end at a T. They know their way better than three such uneven faces do."""
    mesh = surface.mesh
    is_t = (mesh.valence == 3) & (mesh.count_at_vertices(settled) == 2)
    is_t &= ~mesh.vertices_of(surface.creases)
    stems: Mask = is_t[mesh.vertex] & settled[mesh.halfedges ^ 1]
    return stems


def _lines_through_poles(surface: Surface, fans: Fans, settled: Mask) -> Indices:
    """The halfedges that go straight on beyond their vertex, as the rulings of a cut cone do."""
    halfedges = surface.mesh.ahead
    directions = surface.directions.take(halfedges, axis=1)
    is_line = norm(directions + directions.take(fans.opposite(), axis=1)) < FLAT
    lines: Indices = halfedges[is_line & fans.is_closed[fans.of_corner] & ~settled[halfedges]]
    return lines


def _sides_at_poles(surface: Surface, fans: Fans, tangents: Floats, settled: Mask) -> Indices:
    """The straight edges that are far longer than all that goes on behind their pole.

    They are the sides of a bevelled part, which the pole's normal would bow.
    """
    is_open = ~settled & (norm(tangents - surface.directions) < FLAT)
    is_small = fans.is_closed & (np.bincount(fans.of_halfedge, minlength=len(fans)) <= _BEVEL_POLE)
    own, others = fans.pairs(np.flatnonzero(is_open[fans.halfedges] & is_small[fans.of_halfedge]))
    behind = -dot(surface.directions[:, own], surface.directions[:, others])
    reach = greatest(own, behind * surface.lengths[others], len(settled))
    goes_on = any_in(own, behind > 0.5, len(settled))
    is_side = goes_on & (surface.lengths >= SIDE_RATIO * reach)

    # Beyond a crease nothing holds triangles in. The shortest edge runs straight down a cone.
    nearness = (is_side & surface.to_creases)[fans.halfedges] / surface.lengths[fans.halfedges]
    nearest = greatest(fans.of_halfedge, nearness, len(fans))[fans.of_halfedge]
    is_ruling = any_in(fans.halfedges, (nearness == nearest) & (nearest > 0), len(settled))
    is_long = (surface.lengths > _TRIANGLE_RATIO * reach) & ~surface.to_creases
    is_long &= not surface.from_cad
    return np.flatnonzero(is_side & (np.repeat(surface.in_quad, 2) | is_ruling | is_long))


def _round_poles(surface: Surface, fans: Fans, tangents: Floats, settled: Mask) -> Mask:
    """Turn the ends of loops into the tangent plane of their vertex or of a flat part, in place.

    Gives the turned ones. A tip stays a tip, and the rim of a flat part stays an edge,
    if it is sharp or if all its edges come straight towards it, as on a cone.
    """
    mesh, halfedges, fan = surface.mesh, fans.halfedges, fans.of_halfedge
    normals = np.where(fans.is_closed, _pole_normals(surface, fans, tangents, settled), 0)
    corners = np.flatnonzero(surface.flat[mesh.faces.curve] & ~surface.sharp[mesh.corner_edge])
    planes = np.zeros_like(tangents)
    for side in (mesh.ahead[corners], mesh.ahead[corners] ^ 1):
        planes[:, side] = surface.normals[:, mesh.faces.curve[corners]]
    one, other = planes[:, fans.rims[0]], planes[:, fans.rims[1]]
    is_beside_flat = ~fans.is_closed & (norm(cross(one, other)) < FLAT)
    normals = np.where(is_beside_flat, np.where(norm(one) > 0, one, other), normals)[:, fan]

    is_free = ~settled[halfedges] & (norm(normals) > 0)
    is_curved = norm(tangents - surface.directions) > FLAT
    is_curved[halfedges[is_free & fans.is_closed[fan]]] = True
    slopes = np.arcsin(abs(dot(tangents[:, halfedges], normals)).clip(max=1)) * is_free
    is_gentle = total(fan, slopes - is_free * surface.sharp_angle / 2, len(fans)) < 0
    is_round = is_gentle & fans.any(is_curved[halfedges ^ 1] & (slopes > FLAT))
    # What lies in the plane already is as good as turned.
    is_round |= ~fans.any(slopes > FLAT)

    chosen = is_free & is_round[fan]
    _project(tangents, halfedges[chosen], normals[:, chosen])
    return any_in(halfedges, chosen, len(settled))


def _pole_normals(surface: Surface, fans: Fans, tangents: Floats, settled: Mask) -> Floats:
    """By Max's weights (1999), which are exact on spheres, but square to any loop that passes."""
    mesh, lengths = surface.mesh, surface.lengths
    inverted = surface.directions / np.where(lengths > 0, lengths, 1)
    areas = cross(inverted.take(mesh.ahead, axis=1), inverted.take(mesh.back, axis=1))
    normals = total(fans.of_corner, areas, len(fans))
    passing = tangents[:, fans.halfedges] * settled[fans.halfedges]
    one = fans.longest(passing)
    other = fans.longest(reject(passing, one[:, fans.of_halfedge]))
    return unit(reject(reject(normals, one), other))


def _align_at_creases(
    surface: Surface, fans: Fans, tangents: Floats, settled: Mask, free: Mask
) -> None:
    """Bring the edges that meet a crease in one vertex into one plane with it, in place.

    The edge that is most nearly square to the crease decides: on a tube or cone that is the ruling.
    """
    halfedges, fan = fans.halfedges, fans.of_halfedge
    along = (tangents[:, fans.rims[0]] * (settled[fans.rims[0]] & ~fans.is_closed))[:, fan]
    normals = fans.longest(cross(along, tangents[:, halfedges]))[:, fan]
    _project(tangents, halfedges[free[halfedges]], normals[:, free[halfedges]])


def _round_bevels(surface: Surface, tangents: Floats, planes: Mask) -> None:
    """Let the edges that join two of these faces smoothly set off in their planes, in place."""
    mesh, fan = surface.mesh, Fans.of(surface, surface.sharp).of_corner
    face = np.full(len(fan), -1)
    corners = np.flatnonzero(planes[mesh.faces.curve])
    face[fan[corners]] = mesh.faces.curve[corners]
    starts, ends = face[fan], face[fan[mesh.faces.following]]
    corners = np.flatnonzero((starts >= 0) & (ends >= 0))
    halfedges, normals = mesh.ahead[corners], surface.normals[:, [starts[corners], ends[corners]]]
    slopes = abs(dot(surface.directions[:, None, halfedges], normals))
    is_bevel = (slopes.min(axis=0) > DISTINCT) & (slopes.max(axis=0) < np.sin(_BEVEL_SLOPE))
    for end in range(2):
        _project(tangents, halfedges[is_bevel] ^ end, normals[:, end, is_bevel])


def _keep_flat(surface: Surface, tangents: Floats) -> None:
    """Hold the edges of flat faces in their planes, in place. Between two planes they are lines."""
    mesh = surface.mesh
    corners = np.flatnonzero(surface.flat[mesh.faces.curve])
    normals = surface.normals[:, mesh.faces.curve[corners]]
    halfedges, normals = (
        np.append(mesh.ahead[corners], mesh.ahead[corners] ^ 1),
        np.tile(normals, 2),
    )
    _project(tangents, halfedges, normals)
    astray = halfedges[abs(dot(tangents[:, halfedges], normals)) > FLAT]
    tangents[:, astray] = surface.directions[:, astray]


def _project(tangents: Floats, halfedges: Indices, normals: Floats) -> None:
    projected = reject(tangents[:, halfedges], normals)
    tangents[:, halfedges] = np.where(
        norm(projected) > DISTINCT, unit(projected), tangents[:, halfedges]
    )
