"""Quads that their curves would squeeze, as the foot and the bowl of a glass squeeze its stem."""

import numpy as np

from ..vectors import Floats, Mask, dot, mirror, norm
from .loops import find_loops
from .surface import FLAT, Surface
from .topology import any_in

# The share of its width that a quad has to keep in its middle. More would put creases into waists
# that were meant, and less would let stems all but close.
_NARROWEST = 0.5


def pinching_edges(surface: Surface, tangents: Floats) -> Mask:
    """The edges at both ends of such quads. Once those are sharp, the quad runs straight."""
    mesh = surface.mesh
    corners = mesh.faces.firsts[mesh.faces.counts == 4] + np.arange(4)[:, None]
    quads = np.hstack([mesh.ahead[corners], mesh.quads_around(np.flatnonzero(surface.diagonals))])
    # The middle of an edge's cubic, seen from that of its chord.
    bows = (tangents[:, ::2] + tangents[:, 1::2]) * surface.lengths[::2] / 8
    places, edges = surface.points.take(mesh.vertex, axis=1), quads >> 1
    middles = ((places[:, ::2] + places[:, 1::2]) / 2).take(edges, axis=1)
    bows = bows.take(edges, axis=1)
    widths, changes = middles[:, 2:] - middles[:, :2], bows[:, 2:] - bows[:, :2]
    is_pinched = dot(changes, widths) < (_NARROWEST - 1) * dot(widths, widths)
    if is_pinched.any():
        is_pinched &= ~_on_rings(surface, tangents)[edges[:2]]
    ends = np.roll(edges, 1, axis=0)
    return any_in(ends, np.vstack([is_pinched, is_pinched]), len(mesh.marked)) & ~surface.sharp


def _on_rings(surface: Surface, tangents: Floats) -> Mask:
    """The edges of closed loops of arcs. Those are as they are meant, also in a torus's hole."""
    layout, _, ahead = find_loops(surface)
    misfit = norm(mirror(tangents[:, ahead], surface.directions[:, ahead]) + tangents[:, ahead ^ 1])
    is_ring = layout.closed & ~any_in(layout.curve, misfit > FLAT, len(layout))
    return any_in(ahead >> 1, is_ring[layout.curve], len(surface.mesh.marked))
