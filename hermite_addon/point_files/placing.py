"""Moving curves between a file's space and the scene's."""

from typing import Any

import numpy as np

from ...core.internal import Bundle, Floats


def metres_in_unit(scene: Any, scale: float) -> float:
    """The true length of a file's unit, which is `scale` units of the scene."""
    units = scene.unit_settings
    return scale * float(f"{units.scale_length:.7g}" if units.system != "NONE" else 1)


def scaling(factor: float) -> Floats:
    return np.diag([factor, factor, factor, 1.0])


def placed(bundle: Bundle, matrix: Floats) -> Bundle:
    """The image under a matrix, with the radius scaled as Apply Transform scales it."""
    image = bundle.transformed(matrix)
    if "radius" in image.attribute_shapes:
        image.attributes["radius"] *= np.sqrt(np.sum(matrix[:3, :3] ** 2) / 3)
    return image
