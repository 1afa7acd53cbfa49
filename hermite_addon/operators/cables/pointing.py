"""Where in the scene the mouse points."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from bpy_extras import view3d_utils
from mathutils import Matrix, Vector
from mathutils.geometry import intersect_line_line, intersect_line_plane

from .waypoints import Anchor

_REACH = 15  # pixels, within which a corner is found from beside its object
_RAYS_AROUND = 8  # More find sharper corners from outside, at a ray cast each.
_MOST_PASSED = 64  # faces that a ray may pass through, of objects that the viewport does not show
_EDGE_ON = 0.02  # Seen at less than this angle, an axis or a plane gives no usable point.
_STEP = 1e-5  # past a face, as a share of the coordinates


class Lock(NamedTuple):
    axis: str  # X, Y or Z
    is_plane: bool  # whether it holds that coordinate, and not the other two

    @property
    def vector(self) -> Vector:
        return Vector([float(name == self.axis) for name in "XYZ"])

    def nearest(self, origin: Vector, point: Vector) -> Vector:
        along = (point - origin).project(self.vector)
        return point - along if self.is_plane else origin + along


class _Hit(NamedTuple):
    anchor: Anchor
    face: int
    world: Matrix


@dataclass(frozen=True)
class Pointer:
    context: Any
    region: Any
    pixel: Vector

    def anchor(self, origin: Vector, lock: Lock | None, snaps: bool) -> Anchor:
        """On the surface under the mouse, or else on the plane through `origin` that faces it."""
        snapped = self._snapped() if snaps else None
        hit = self._cast(*self._ray(self.pixel))
        under = snapped or (hit.anchor if hit else None)
        if lock is None:
            return under or Anchor(self._on_view_plane(origin))
        point = lock.nearest(origin, snapped.point if snapped else self._locked(origin, lock))
        return (under and self._run_into(under.owner, origin, point)) or Anchor(point)

    def is_on(self, point: Vector, within: float) -> bool:
        return self._pixels_to(point) <= within * self._ui_scale

    def is_near(self, pixel: Vector, within: float) -> bool:
        return (pixel - self.pixel).length <= within * self._ui_scale

    @property
    def _ui_scale(self) -> float:
        return float(self.context.preferences.system.ui_scale)

    def _pixels_to(self, point: Vector) -> float:
        pixel = view3d_utils.location_3d_to_region_2d(self.region, self.region.data, point)
        return math.inf if pixel is None else (pixel - self.pixel).length

    def _ray(self, pixel: Vector) -> tuple[Vector, Vector]:
        view: Any = self.region, self.region.data, pixel
        start = view3d_utils.region_2d_to_origin_3d(*view)
        return start, view3d_utils.region_2d_to_vector_3d(*view)

    def _on_view_plane(self, origin: Vector) -> Vector:
        """If `origin` is behind the viewer, on the plane through the middle of the view."""
        view = self.region.data
        depth = origin if self._pixels_to(origin) < math.inf else view.view_location
        return view3d_utils.region_2d_to_location_3d(self.region, view, self.pixel, depth)

    def _locked(self, origin: Vector, lock: Lock) -> Vector:
        start, ray = self._ray(self.pixel)
        found: Any = None
        if lock.is_plane and abs(ray.dot(lock.vector)) > _EDGE_ON:
            found = intersect_line_plane(start, start + ray, origin, lock.vector)
        elif not lock.is_plane and (ray - ray.project(lock.vector)).length > _EDGE_ON:
            near = self._on_view_plane(origin)
            nearest = intersect_line_line(origin, origin + lock.vector, near, near + ray)
            found = nearest[0] if nearest else None
        is_in_view = found is not None and (found - start).dot(ray) > 0
        return found if is_in_view else self._on_view_plane(origin)

    def _run_into(self, obj: Any, origin: Vector, point: Vector) -> Anchor | None:
        """Where the run to `point` enters this object, if it gets there or nearly so."""
        run = point - origin
        way = run.normalized()
        hit = self._cast(_past(origin, way), way) if run.length else None
        if hit is None or hit.anchor.owner != obj:
            return None
        is_reached = (hit.anchor.point - origin).length <= run.length
        return hit.anchor if is_reached or self.is_on(hit.anchor.point, _REACH) else None

    def _cast(self, start: Vector, way: Vector) -> _Hit | None:
        scene, depsgraph = self.context.scene, self.context.evaluated_depsgraph_get()
        for _ in range(_MOST_PASSED):
            found, point, normal, face, obj, world = scene.ray_cast(depsgraph, start, way)
            if not found:
                break
            if self._is_solid(obj):
                # A face is left on the side from which it is seen, whatever its normal says.
                is_behind = normal.dot(way) > 0
                facing = -normal if is_behind else normal
                return _Hit(Anchor(point, facing, obj, is_behind), face, world)
            start = _past(point, way)
        return None

    def _is_solid(self, obj: Any) -> bool:
        """A Boolean's cutter is not, nor is what Local View leaves out."""
        # An object that is hidden everywhere was hit as an instance.
        is_left_out = obj.visible_get() and not obj.visible_get(viewport=self.context.space_data)
        return obj.display_type not in ("WIRE", "BOUNDS") and not is_left_out

    def _snapped(self) -> Anchor | None:
        """The nearest corner or centre of the face under the mouse, or else of those beside it."""
        under = self._cast(*self._ray(self.pixel))
        places = list(self._places_on(under)) if under else []
        for number in range(_RAYS_AROUND):
            turn = math.tau * number / _RAYS_AROUND
            offset = _REACH / 2 * self._ui_scale * Vector((math.cos(turn), math.sin(turn)))
            if hit := self._cast(*self._ray(self.pixel + offset)):
                places += [each for each in self._places_on(hit) if self.is_on(each.point, _REACH)]
        # Rounding lets the face under the mouse keep a corner that it shares.
        return min(places, key=lambda each: round(self._pixels_to(each.point), 1), default=None)

    def _places_on(self, hit: _Hit) -> Iterator[Anchor]:
        assert hit.anchor.owner is not None
        shown: Any = hit.anchor.owner.evaluated_get(self.context.evaluated_depsgraph_get())
        corners = [hit.world @ corner for corner in _corners_of(shown, hit.face)]
        if not corners:
            return
        centre = sum(corners, Vector()) / len(corners)
        # Of an instance from nodes, Blender names the object that scatters it, with other faces.
        if (hit.anchor.point - centre).length <= max((each - centre).length for each in corners):
            yield from (hit.anchor._replace(point=point) for point in (centre, *corners))


def _corners_of(shown: Any, face: int) -> list[Vector]:
    if shown.type not in ("MESH", "CURVE", "SURFACE", "FONT"):
        return []
    mesh = shown.data if shown.type == "MESH" else shown.to_mesh()
    numbers = mesh.polygons[face].vertices if mesh and 0 <= face < len(mesh.polygons) else ()
    corners = [mesh.vertices[number].co.copy() for number in numbers]
    shown.to_mesh_clear()
    return corners


def _past(point: Vector, way: Vector) -> Vector:
    return point + _STEP * max(point.length, 1) * way
