"""How a mesh from CAD was cut: which of its folds only stand for something round.

A round surface is a run of facets of like width with slight folds between them. Its *sag* is how
far the facets lie from it: an eighth of their width times the angle of the fold. The mesh shows
the largest sag that its maker put up with, and a fold that would need far more is an edge.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..vectors import Floats, Indices, Mask
from .facet_graph import FacetGraph
from .surface import FLAT, Surface
from .topology import any_in, greatest

# Holes of ten sides are round, while octagons and chamfers of 45° stay.
FACET_ANGLE = float(np.radians(36))
# How far a face may rise, in sags. Less cuts off what is curved both ways, and more lets a wrong
# guess show.
_SAGS = 2
# The same in a modelled mesh, whose round things are cut less evenly.
_MODELLED_SAGS = 2.5
# Neighbours in a run differ in width by at most this factor. Less loses ellipses and splines, and
# more bows the planes beside fillets.
_EVEN = 2.5
# And their folds by at most this one. Less loses irregular triangles, and more takes in chamfers.
_ALIKE = 2.1
# Widths or angles that differ by this share are meant the same. It allows for rounded digits.
_SAME = 0.03
# An uneven run may be this much coarser than the regular ones. Beyond, it is rather a polygon.
_COARSER = 1.5
# Above this share of the facet angle, a run of polygons has to be regular. More would round the
# corners where chamfers meet, at 31° and 35°, and less would lose coarse ellipses.
_SURE = 0.85
# A fillet meets a cylinder at half the angle of its facets, and a chamfer mostly at more than this.
_TANGENT = 0.75


@dataclass(frozen=True, eq=False)
class Faceting:
    sharp: Mask  # the edges that are part of the design
    planes: Mask  # the faces that are
    limits: Floats  # on how far each face may rise
    coarsest: float  # the largest fold that is evidently part of something round

    @classmethod
    def of(cls, surface: Surface, facet_angle: float) -> "Faceting":
        mesh, is_fold = surface.mesh, surface.dihedrals >= FLAT
        is_slight = ~surface.sharp & (surface.dihedrals <= facet_angle + FLAT)
        graph = FacetGraph.of(surface, is_slight)
        runs = _FacetRuns(graph, facet_angle)

        # A facet that a Boolean has left with many corners is pinned to its plane by them.
        planes = (~graph.is_lone & ~runs.round_facets)[graph.facet] | surface.flat
        sharp = ~is_slight | graph.edges_of(runs.too_coarse | runs.dead_ends)
        sharp |= mesh.edges_of(planes) & is_fold
        piece = mesh.regions(~sharp)
        sharp &= ~_strays(surface, piece, graph.is_lone[graph.facet])
        planes |= ~any_in(piece, runs.round_facets[graph.facet], len(piece))[piece]
        sharp |= mesh.edges_of(planes) & is_fold

        sags = _sags_nearby(surface, graph, sharp).clip(max=runs.largest_sag)
        coarsest = float(graph.angles[runs.evident].max(initial=0))
        return cls(sharp, planes, np.where(planes, np.inf, _SAGS * sags), coarsest)


def plausible_heights(surface: Surface) -> Floats:
    """How far each face of a modelled mesh may rise, by the folds around it."""
    graph = FacetGraph.of(surface, ~surface.sharp)
    return _MODELLED_SAGS * _sags_nearby(surface, graph, surface.sharp)


class _FacetRuns:
    """Which folds are part of a run. Masks of the shape (2, n) are for their two sides."""

    def __init__(self, graph: FacetGraph, facet_angle: float) -> None:
        self.graph = graph
        self.narrow, self.wide = graph.widths.min(axis=0), graph.widths.max(axis=0)
        self.is_regular = self.wide < (1 + _SAME) * self.narrow
        self.growths = graph.angles[graph.onward] / graph.angles
        self.is_alike = (self.growths < _ALIKE) & (self.growths > 1 / _ALIKE)
        # A plane that is tangent to an evenly cut arc folds by half as much as the arc does.
        begins_arc = graph.at_onward(self.is_regular) & (abs(self.growths / 2 - 1) < _SAME)
        self.is_tangent = begins_arc.any(axis=0) & ~graph.is_lone[graph.sides].any(axis=0)
        one, other = graph.is_lone[graph.sides]
        is_chamfer = (graph.angles > _SURE * facet_angle) & ~(one & other)
        is_chamfer &= ~self.is_regular | one | other
        self.is_even = (self.wide < _EVEN * self.narrow) & ~self.is_tangent & ~is_chamfer
        self.goes_on = graph.at_onward(self.is_even | self.is_tangent)

    @cached_property
    def evident(self) -> Mask:
        """The folds that no designer would draw: in a regular run, or in a long one."""
        graph = self.graph
        is_regular = self.is_regular & self.is_even
        in_regular = graph.at_onward(is_regular | self.is_tangent) & self.is_alike
        in_regular = is_regular & in_regular.all(axis=0)
        coarsest = graph.angles[in_regular].max(initial=0) or np.inf
        in_run = self.is_even & self.goes_on.all(axis=0)
        in_long = in_run & graph.at_onward(in_run).any(axis=0)
        evident: Mask = in_regular | (in_long & (graph.angles < _COARSER * coarsest))
        return evident

    @cached_property
    def largest_sag(self) -> float:
        return float(self.graph.sags(self.narrow)[self.evident].max(initial=0))

    @cached_property
    def too_coarse(self) -> Mask:
        """The folds whose wider side would have to rise much further than any evident one."""
        usual = (self.graph.angles * self.narrow)[self.evident].max(initial=0)
        too_coarse: Mask = self.graph.angles * self.wide > _SAGS * usual
        return too_coarse

    @cached_property
    def round_facets(self) -> Mask:
        is_round = self._in_runs.copy()
        is_round[self.graph.sides[self._is_trimmed]] = True
        return is_round

    @cached_property
    def dead_ends(self) -> Mask:
        """The folds along the end of a cylinder or cone, which is straight towards them."""
        graph, count = self.graph, len(self.round_facets)
        is_polygon = ~graph.is_lone[graph.sides]
        arrives = is_polygon & self.goes_on & self.is_alike
        arrives &= self.is_even | self._is_trimmed[::-1]
        is_end = is_polygon & (graph.onward < 0) & ~arrives[::-1] & self.round_facets[graph.sides]
        own = greatest(graph.sides.ravel(), (graph.angles * (graph.onward >= 0)).ravel(), count)
        is_steep = graph.angles > _TANGENT * own[graph.sides]
        dead_ends: Mask = is_end[0] & is_steep[0] | is_end[1] & is_steep[1]
        return dead_ends

    @cached_property
    def _in_runs(self) -> Mask:
        found = np.zeros(len(self.graph.facet), dtype=bool)
        found[self.graph.sides[:, self.is_even & self.goes_on.any(axis=0)]] = True
        return found

    @cached_property
    def _is_trimmed(self) -> Mask:
        """The narrow sides that carry on a run, as where a Boolean has left part of a facet."""
        graph = self.graph
        carries_on = (self._in_runs[graph.sides] & (self.growths > 1 / _COARSER))[::-1]
        is_trimmed: Mask = (graph.widths < self.wide) & carries_on & ~self.is_tangent
        return is_trimmed


def _strays(surface: Surface, piece: Indices, is_lone: Mask) -> Mask:
    """The edges of lone triangles that part no two pieces. Those fold steeply by chance."""
    edges, *corners = surface.mesh.hinges
    one, other = surface.mesh.faces.curve[np.array(corners)]
    is_stray = (piece[one] == piece[other]) & (is_lone[one] | is_lone[other])
    return any_in(edges, is_stray, len(surface.sharp)) & ~surface.sharp


def _sags_nearby(surface: Surface, graph: FacetGraph, sharp: Mask) -> Floats:
    """For each face, the largest sag of the smooth folds that touch its facet."""
    mesh = surface.mesh
    widths = np.minimum(graph.widths.max(axis=0), _EVEN * graph.widths.min(axis=0))
    of_edges = np.append(graph.sags(widths), 0)[graph.fold] * ~sharp
    of_vertices = greatest(mesh.vertex, np.repeat(of_edges, 2), mesh.size)
    facets = graph.facet[mesh.faces.curve]
    return greatest(facets, of_vertices[mesh.corner_vertex], len(graph.facet))[graph.facet]
