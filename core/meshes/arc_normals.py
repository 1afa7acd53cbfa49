"""The normals of a surface from CAD, and the tangents of its edges from those.

Such a mesh has long, irregular triangles and few loops. But each edge lies in one plane, cylinder,
sphere or the like, where the normals at its ends lean equally, as those of an arc do:

    (n0 + n1) · chord = 0

That is exact on those three, and nearly so on any smooth surface. A mesh has more edges than its
normals have freedoms, so solving it for all edges at once finds the normals.
"""

from collections.abc import Callable

import numpy as np

from ..vectors import Floats, Indices, Mask, dot, mirror, norm, reject, unit
from .directions import cross
from .fans import DISTINCT, Fans
from .surface import FLAT, Surface
from .topology import any_in, greatest, total

# The weight of a guessed tangent that is not on an arc. It only has to settle what the edges leave
# open, and more would pull exact normals off.
_GUESS = 0.03
# That of a straight one, which keeps the walls of cones from barrelling.
_STRAIGHT_GUESS = 0.2
# Steps of the solver. More gain little, and cost time.
_STEPS = 100
# Less lets what nothing decides drift, and more keeps the errors of the first guess.
_DAMPING = 1e-4
# A vertex is a tip if its edges leave the tangent plane by this sine on average. More would blunt
# flat cones, and less would leave pimples.
_POINTED = 0.1


def reconciled(surface: Surface, guessed: Floats, passes: Mask) -> Floats:
    """The `guessed` tangents, turned square to the normals. A loop `passes` some halfedges."""
    mesh = surface.mesh
    if surface.true_normals is None:
        misfit = norm(mirror(guessed, surface.directions) + guessed[:, mesh.halfedges ^ 1])
        on_arc = (misfit < FLAT) & (passes | passes[mesh.halfedges ^ 1])
        normals, is_tip = _solved(surface, guessed, on_arc)
        stays = on_arc | is_tip | np.repeat(mesh.face_count != 2, 2)
    else:
        normals, stays = surface.true_normals, np.zeros_like(passes)
    tangents = _square_to(surface, normals, guessed)
    stays |= dot(tangents, surface.directions) < 0.5
    is_straight = np.repeat(surface.in_flat & ~surface.creases, 2)
    return np.where(is_straight, surface.directions, np.where(stays, guessed, tangents))


def _square_to(surface: Surface, normals: Floats, guessed: Floats) -> Floats:
    """Each halfedge's tangent from the corner normals on its sides. A crease is square to both."""
    mesh, face = surface.mesh, surface.mesh.faces.curve
    normals = np.tile(np.where(surface.flat[face], surface.normals[:, face], normals), 2)
    halfedges = np.append(mesh.ahead, mesh.back)
    one = np.zeros_like(guessed)
    one[:, halfedges] = normals
    both = total(halfedges, normals, len(mesh.vertex))
    along = cross(one, both)
    is_clear = np.repeat(surface.creases & (mesh.face_count == 2), 2) & (norm(along) > DISTINCT)
    start = np.where(np.repeat(surface.creases, 2), guessed, surface.directions)
    forwards = along * np.sign(dot(along, surface.directions))
    return unit(np.where(is_clear, forwards, reject(start, unit(both))))


def _solved(surface: Surface, guessed: Floats, on_arc: Mask) -> tuple[Floats, Mask]:
    """The normal of each corner, and the halfedges that leave a tip, which has none."""
    mesh, fans = surface.mesh, Fans.of(surface, surface.creases)
    fan, count = fans.of_corner, len(fans)
    areas = cross(guessed[:, mesh.ahead], guessed[:, mesh.back])
    of_face = surface.normals[:, mesh.faces.curve]
    normals = unit(total(fan, areas * np.sign(dot(areas, of_face)) + FLAT * of_face, count))
    slopes = abs(dot(normals[:, fan], guessed[:, mesh.ahead]))
    is_tip = (fans.is_closed & (total(fan, slopes - _POINTED, count) > 0))[fan]
    is_line = norm(guessed - surface.directions) < FLAT
    is_line &= is_line[mesh.halfedges ^ 1]
    weights = np.where(on_arc, 1, np.where(is_line, _STRAIGHT_GUESS, _GUESS))
    one, other, directions = _equations(surface, fan, is_tip, guessed * weights)

    def gradient(values: Floats) -> Floats:
        pulls = directions * dot(values.take(one, axis=1) + values.take(other, axis=1), directions)
        return reject(total(one, pulls, count) + total(other, pulls, count), normals)

    for _ in range(2):  # Each time within the tangent planes of the last.
        normals = unit(normals - _conjugate_gradients(gradient, gradient(normals)))
    return normals[:, fan], any_in(mesh.ahead, is_tip, len(on_arc))


def _equations(
    surface: Surface, fan: Indices, is_tip: Mask, guessed: Floats
) -> tuple[Indices, Indices, Floats]:
    """Pairs of fans, and a vector that the sum of their normals should be square to.

    There is one for each edge of each curved face, and two keep each corner near the guess. Long
    edges count most, since a tilt lifts them furthest.
    """
    mesh, following = surface.mesh, surface.mesh.faces.following
    is_curved = ~surface.flat[mesh.faces.curve]
    fans = np.tile(fan[is_curved], 2)
    halfedges = np.append(mesh.ahead[is_curved], mesh.back[is_curved])
    longest = greatest(fans, surface.lengths[halfedges], len(fan)).clip(min=1e-30)
    guesses = guessed[:, halfedges] * surface.lengths[halfedges] / longest[fans] / 2

    corners = is_curved & ~is_tip & ~is_tip[following] & ~surface.diagonals[mesh.corner_edge]
    start, end, ahead = fan[corners], fan[following[corners]], mesh.ahead[corners]
    weights = surface.lengths[ahead] / np.maximum(longest[start], longest[end])
    chords = surface.directions[:, ahead] * weights
    return np.append(start, fans), np.append(end, fans), np.hstack([chords, guesses])


def _conjugate_gradients(apply: Callable[[Floats], Floats], target: Floats) -> Floats:
    solution, residual, direction = np.zeros_like(target), target, target
    squared = np.vdot(residual, residual)
    for _ in range(_STEPS):
        if squared < FLAT**4:
            break
        image = apply(direction) + _DAMPING * direction
        step = squared / np.vdot(direction, image)
        solution, residual = solution + step * direction, residual - step * image
        previous, squared = squared, np.vdot(residual, residual)
        direction = residual + squared / previous * direction
    return solution
