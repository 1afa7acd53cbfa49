"""The tilts that turn the top of a curve's profile towards given directions.

Blender measures a tilt from the frame of its twist method. That of Minimum is upright at the start,
and is carried along without twisting. Round a loop, what it lacks to close is spread evenly.
"""

from dataclasses import replace

import numpy as np
from mathutils import Vector

from ...core.internal import Bundle, Floats, unit
from ...core.surfaces import rolled_frames


def tilted_towards(normals: Floats, bundle: Bundle, has_handles: bool) -> Bundle:
    """With their own tilts counted from these (3, n) directions. They are polylines, or Béziers."""
    if "tilt" not in bundle.attribute_shapes:  # It goes first, since easing keeps its marks last.
        samples = np.insert(bundle.samples, 2 * bundle.dimension, 0.0, axis=0)
        shapes = {"tilt": (), **bundle.attribute_shapes}
        bundle = replace(bundle, samples=samples, attribute_shapes=shapes)
    layout = bundle.layout
    if has_handles:
        directions = unit(bundle.tangents + bundle.arriving(np.arange(layout.size)))
    else:
        ahead = unit(layout.chords(bundle.points.astype(np.float32).astype(np.float64)))
        directions = unit(ahead + ahead[:, layout.preceding])
    tilts = bundle.attributes["tilt"]
    for span, closed in zip(layout.spans(), layout.closed.tolist(), strict=True):
        tilts[span] += _tilts(normals[:, span], directions[:, span], closed)
    return bundle


def _tilts(normals: Floats, directions: Floats, closed: bool) -> Floats:
    count = directions.shape[1]
    frames = rolled_frames(np.hstack([directions, directions[:, :1]]))
    upright = np.array(
        Vector(directions[:, 0].tolist()).to_track_quat("Z", "Y") @ Vector((0, 1, 0))
    )
    wanted = (normals * frames[:, :-1]).sum(axis=0)
    from_start = np.conj(upright @ frames[:, 0])  # Dividing fails where a curve turns back.
    angles: Floats = np.unwrap(np.angle(wanted * from_start))
    if closed:
        lacking = np.angle((upright @ frames[:, -1]) * from_start)
        angles -= lacking * np.arange(count) / count
    return angles
