"""The mesh as its shape has it: joined where it is only split, and whole where it is only half."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..features.repeats import FLOAT32, ROUNDINGS
from ..layout import Layout
from ..vectors import Floats, Indices, Mask, norm
from .topology import Topology, any_in, components

# Compressed glTF rounds each material's vertices on its own, by up to this share of their size.
_QUANTISED = 1e-4
# But a gap stays a gap unless nearly all edges are this many times as long.
_SHORT_EDGE = 10
# A direction that no row of vertices is square to.
_ASLANT = np.sqrt([0.21, 0.32, 0.47])
# Each vertex is compared with at most so many along it. This bounds the time for a dense cluster.
_RIVALS = 200


class Mirror(NamedTuple):
    """A reflection that makes the other half of a model."""

    matrix: Floats  # (3, 4), affine
    distance: float  # a vertex that is at most this far from its image lies on the mirror

    def image(self, points: Floats) -> Floats:
        return self.matrix[:, :3] @ points + self.matrix[:, 3:]

    def holds(self, points: Floats) -> Mask:
        return norm(self.image(points) - points) <= self.distance + rounding(points)


class Shading(NamedTuple):
    normals: Floats  # of each corner, in the first shape
    is_custom: bool  # whether they were given, and do not just follow from the faces


@dataclass(frozen=True, eq=False)
class Welded:
    """A mesh whose vertices at one position are one, and how the original maps to it.

    Its faces begin with those of the original, in their order, but for any that have no area left
    or lie on an earlier one, as the back of a leaf does.
    """

    mesh: Topology
    shapes: list[Floats]
    originals: Sequence[Floats]  # the shapes as they were given
    halfedge: Indices  # for each original halfedge
    face: Indices  # for each original face, or −1
    shading: Shading | None
    seams: Mask  # the edges that the original has several times

    @classmethod
    def of(
        cls,
        mesh: Topology,
        shapes: Sequence[Floats],
        shading: Shading | None = None,
        mirrors: Sequence[Mirror] = (),
    ) -> "Welded":
        """Vertices are one only if they are together in all `shapes`, unlike closed lips."""
        whole, originals, shapes = mesh, shapes, list(shapes)
        normals = shading.normals if shading else None
        for mirror in mirrors:
            if (_on_border(whole) & mirror.holds(shapes[0])).any():
                whole, shapes, normals = _with_image(whole, shapes, normals, mirror)
        first = first_together(shapes, np.arange(whole.size), rounding(shapes[0]))
        if (border := np.unique(first[_on_border(whole)])).size:
            first = first_together(shapes, border, _border_tolerance(whole, shapes[0]))[first]
        is_kept = first == np.arange(whole.size)
        vertex = (np.cumsum(is_kept) - 1)[first]
        joined, halfedge, faces = _joined(whole, vertex)

        halfedge = halfedge[: len(mesh.vertex)]
        if shading and normals is not None:
            shading = shading._replace(normals=normals.compress(faces[whole.faces.curve], axis=1))
        return cls(
            joined,
            [shape.compress(is_kept, axis=1) for shape in shapes],
            originals,
            halfedge,
            np.where(faces, np.cumsum(faces) - 1, -1)[: len(mesh.faces)],
            shading,
            np.bincount(halfedge[::2] >> 1, mesh.face_count == 1, len(joined.marked)) > 1,
        )

    @property
    def edge(self) -> Indices:
        """For each original edge."""
        return self.halfedge[::2] >> 1

    def any_twin(self, edges: Mask) -> Mask:
        """Which of the welded edges have one of these original ones in them."""
        return any_in(self.edge, edges, len(self.mesh.marked))


def rounding(points: Floats) -> float:
    """How far storing these points as float32 may have moved them."""
    return ROUNDINGS * FLOAT32.epsilon * float(abs(points).max(initial=0))


def _on_border(mesh: Topology) -> Mask:
    return mesh.vertices_of(mesh.face_count == 1)


def _with_image(
    mesh: Topology, shapes: list[Floats], normals: Floats | None, mirror: Mirror
) -> tuple[Topology, list[Floats], Floats | None]:
    """The image's faces run the other way round, so that both halves face outwards."""
    faces = mesh.faces
    reverse = faces.lasts[faces.curve] - faces.places
    both = Topology(
        2 * mesh.size,
        np.append(mesh.vertex, mesh.vertex + mesh.size),
        Layout(np.tile(faces.counts, 2), np.tile(faces.closed, 2)),
        np.append(mesh.ahead, mesh.back[reverse] + len(mesh.vertex)),
        np.tile(mesh.marked, 2),
    )
    shapes = [np.where(mirror.holds(s), (s + mirror.image(s)) / 2, s) for s in shapes]
    if normals is not None:
        normals = np.hstack([normals, mirror.matrix[:, :3].T @ normals[:, reverse]])
    return both, [np.hstack([shape, mirror.image(shape)]) for shape in shapes], normals


def first_together(shapes: list[Floats], among: Indices, tolerance: float) -> Indices:
    """For each vertex the lowest one that it is together with, in all shapes.

    Vertices that are close in space are also close along a line, so sorting finds the pairs.
    """
    places = _ASLANT @ shapes[0][:, among]
    order = np.argsort(places)
    among, places = among[order], places[order]
    ones, others = [among[:0]], [among[:0]]
    starts = np.arange(len(among))
    for step in range(1, _RIVALS):
        starts = starts[starts < len(among) - step]
        starts = starts[places[starts + step] - places[starts] <= tolerance]
        one, other = among[starts], among[starts + step]
        gaps = np.max([norm(shape[:, one] - shape[:, other]) for shape in shapes], axis=0)
        ones.append(one[gaps <= tolerance])
        others.append(other[gaps <= tolerance])
        starts = starts[gaps > 0]  # Its exact copy goes on looking.
        if not starts.size:
            break
    return components(np.concatenate(ones), np.concatenate(others), shapes[0].shape[1])


def _border_tolerance(mesh: Topology, points: Floats) -> float:
    lengths = norm(mesh.chords(points)[:, ::2])
    lengths = lengths[lengths > rounding(points)]
    if not lengths.size:
        return 0.0
    short = np.quantile(lengths, 0.001) / _SHORT_EDGE
    return float(min(short, _QUANTISED * np.ptp(points, axis=1).max()))


def _joined(mesh: Topology, vertex: Indices) -> tuple[Topology, Indices, Mask]:
    """The mesh with these new vertex numbers, each old halfedge in it, and the faces it keeps."""
    faces, size = mesh.faces, int(vertex.max(initial=-1)) + 1
    if size == mesh.size:
        return mesh, mesh.halfedges, np.ones(len(faces), dtype=bool)
    start, end = vertex[mesh.vertex].reshape(-1, 2).T
    pairs = np.minimum(start, end) * size + np.maximum(start, end)
    _, firsts, pair = np.unique(pairs, return_index=True, return_inverse=True)
    is_kept = firsts[pair] == np.arange(len(pairs))
    edge = (np.cumsum(is_kept) - 1)[firsts[pair]]
    forwards = 2 * edge + (start != start[firsts[pair]])
    halfedge = np.stack([forwards, forwards ^ 1], axis=1).ravel()

    is_face = np.bincount(faces.curve, (start != end)[mesh.corner_edge], len(faces)) > 2
    is_face &= _is_first_there(faces, pair[mesh.corner_edge])
    joined = Topology(
        size,
        vertex[mesh.vertex[np.repeat(is_kept, 2)]],
        Layout(faces.counts[is_face], faces.closed[is_face]),
        halfedge[mesh.ahead[is_face[faces.curve]]],
        any_in(edge, mesh.marked, len(firsts)),
    )
    return joined, halfedge, is_face


def _is_first_there(faces: Layout, corner_edge: Indices) -> Mask:
    """Whether no earlier face has the same edges. A sum of random numbers names a set of them."""
    is_first = np.ones(len(faces), dtype=bool)
    if corner_edge.size:
        names = np.random.default_rng(0).integers(2**40, size=corner_edge.max() + 1)
        _, firsts = np.unique(np.add.reduceat(names[corner_edge], faces.firsts), return_index=True)
        is_first[:] = False
        is_first[firsts] = True
    return is_first
