"""Showing an import in the window's viewports."""

from typing import Any

import numpy as np
from bpy.types import Context

from ....core.internal import Floats

# A viewport's film is 72 mm wide. This is half the height of one that is twice as wide as high.
_HALF_FILM = 18.0
_ROOM_TO_ZOOM = 10.0


def frame(context: Context, points: Floats) -> None:
    """Bring (3, n) points into view, but for views through the camera.

    Blender's Frame Selected would leave a large curve beyond Clip End.
    """
    low, high = points.min(axis=1), points.max(axis=1)
    radius = float(np.linalg.norm(high - low)) / 2
    for area in _viewports(context):
        space = area.spaces.active
        distance = radius * np.hypot(1, space.lens / _HALF_FILM)
        space.clip_start = min(space.clip_start, distance / _ROOM_TO_ZOOM)
        space.clip_end = max(space.clip_end, distance * _ROOM_TO_ZOOM)
        for view in space.region_quadviews or [space.region_3d]:
            if view.view_perspective != "CAMERA":
                view.view_location, view.view_distance = (low + high) / 2, distance


def in_viewport(context: Context) -> Any:
    """A context in the largest viewport, if there is one. Adjust Last Operation appears there."""
    area = max(_viewports(context), key=lambda area: area.width * area.height, default=None)
    if area is None:
        return context.temp_override()
    region = next(region for region in area.regions if region.type == "WINDOW")
    return context.temp_override(area=area, region=region)


def _viewports(context: Context) -> list[Any]:
    areas = context.screen.areas if context.screen else ()
    return [area for area in areas if area.type == "VIEW_3D"]
