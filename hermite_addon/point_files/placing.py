"""Moving curves between a file's space and the scene's."""

import numpy as np

from ...core.batch import Bundle, Floats


def scaling(factor: float) -> Floats:
    return np.diag([factor, factor, factor, 1.0])


def placed(bundle: Bundle, matrix: Floats) -> Bundle:
    """The image under a matrix, with the radius scaled as Apply Transform scales it."""
    image = bundle.transformed(matrix)
    if "radius" in image.attribute_shapes:
        image.attributes["radius"] *= np.sqrt(np.sum(matrix[:3, :3] ** 2) / 3)
    return image
