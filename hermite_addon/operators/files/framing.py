"""Brings new objects into view. Blender's Frame Selected leaves a large one beyond Clip End."""

from typing import Any

import numpy as np
from bpy.types import Context

from ....core.batch import Floats

# A viewport's film is 72 mm wide. This is half the height of one that is twice as wide as high.
_HALF_FILM = 18.0
_ROOM_TO_ZOOM = 10.0


def frame(context: Context, points: Floats) -> None:
    """Show (3, n) points in each viewport. A view through the camera stays where it is."""
    low, high = points.min(axis=1), points.max(axis=1)
    radius = float(np.linalg.norm(high - low)) / 2
    for area in context.screen.areas if context.screen else ():
        if area.type == "VIEW_3D":
            space: Any = area.spaces.active
            distance = radius * np.hypot(1, space.lens / _HALF_FILM)
            space.clip_start = min(space.clip_start, distance / _ROOM_TO_ZOOM)
            space.clip_end = max(space.clip_end, distance * _ROOM_TO_ZOOM)
            for view in space.region_quadviews or [space.region_3d]:
                if view.view_perspective != "CAMERA":
                    view.view_location, view.view_distance = (low + high) / 2, distance
