"""What an object's transform means for its curves."""

from dataclasses import dataclass
from enum import Flag, auto
from functools import lru_cache

import numpy as np

from ...core import HermiteError
from ...core.internal import Bundle, Floats

_EVEN = 1e-5  # Scales that differ by less than this share are one scale, rounded.


class Transform(Flag):
    """The parts of a transform that a step can depend on."""

    NONE = 0
    SCALE = auto()
    STRETCH = auto()
    ROTATION = auto()
    LOCATION = auto()


@dataclass(frozen=True, eq=False)
class Space:
    """An object's transform, taken apart: first the stretch, then the scale and the rest."""

    world: Floats
    scale: float  # the most that it lengthens anything
    stretch: Floats | None  # the rest, as a 4 × 4 matrix, if directions are scaled unevenly
    rotation: Floats  # 3 × 3, and perhaps a reflection
    evenness: float  # the least that it lengthens anything, as a share of the most

    @classmethod
    def of(cls, world: Floats) -> "Space":
        return cls(world, *_taken_apart(np.asarray(world, np.float64).tobytes()))

    def in_words(self, parts: Transform) -> str:
        """Words that change whenever these parts do. Files store their checksum."""
        words = []
        if Transform.SCALE in parts:
            words.append(f"scale={self.scale:.4g}")
        if Transform.STRETCH in parts and self.stretch is not None:
            words.append(f"stretch={(self.stretch.round(4) + 0.0).tolist()}")
        if Transform.ROTATION in parts:
            words.append(f"rotation={(self.rotation.round(5) + 0.0).tolist()}")
        if Transform.LOCATION in parts:
            words.append(f"world={self.world[:3].astype(np.float32).tolist()}")
        return " ".join(words)

    def local_length(self, name: str, length: float) -> float:
        """The length in the object's own units of the setting with this name."""
        if not 0 < length < np.inf:
            raise HermiteError(f"{name} must be a positive length, not {length:g}")
        return length / self.scale

    def stretched(self, bundle: Bundle) -> Bundle:
        return bundle if self.stretch is None else bundle.transformed(self.stretch)

    def unstretched(self, bundle: Bundle) -> Bundle:
        if self.stretch is None:
            return bundle
        return bundle.transformed(np.asarray(np.linalg.inv(self.stretch), dtype=np.float64))


@lru_cache(maxsize=1024)  # An update asks several times, and most objects stand still.
def _taken_apart(matrix: bytes) -> tuple[float, Floats | None, Floats, float]:
    world = np.frombuffer(matrix).reshape(4, 4)
    if not np.isfinite(world).all():
        raise HermiteError("its transform is not finite")
    turned_axes, scales, axes = np.linalg.svd(world[:3, :3])
    stretch = None
    # What flattens an object cannot be undone.
    if _EVEN * scales[0] < scales[-1] < (1 - _EVEN) * scales[0]:
        stretch = np.eye(4)
        stretch[:3, :3] = axes.T * (scales / scales[0]) @ axes
    evenness = float(scales[-1] / scales[0]) if scales[0] else 1.0
    return float(scales[0]) or 1.0, stretch, turned_axes @ axes, evenness
