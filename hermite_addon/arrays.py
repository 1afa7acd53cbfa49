"""The bridge between numpy and Blender's collections.

Going through `foreach_get` and `foreach_set` is not only fast: setting handle types point by
point takes quadratic time.
"""

import zlib
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

Array = NDArray[Any]
Collection = Any  # a bpy_prop_collection


def read(collection: Collection, name: str, dtype: DTypeLike = np.float32, width: int = 1) -> Array:
    """One property of every item, with shape (n,) or (n, width)."""
    flat = np.empty(len(collection) * width, dtype=dtype)
    collection.foreach_get(name, flat)
    return flat if width == 1 else flat.reshape(-1, width)


def read_each(
    collections: Sequence[Collection],
    counts: Sequence[int],
    name: str,
    dtype: DTypeLike = np.float32,
    width: int = 1,
) -> Array:
    """As `read`, for collections of the given lengths laid end to end."""
    flat = np.empty(sum(counts) * width, dtype=dtype)
    stop = 0
    for collection, count in zip(collections, counts, strict=True):
        start, stop = stop, stop + count * width
        collection.foreach_get(name, flat[start:stop])
    return flat if width == 1 else flat.reshape(-1, width)


def write(collection: Collection, name: str, values: Array) -> None:
    write_each([collection], [len(collection)], name, values)


def write_each(
    collections: Sequence[Collection], counts: Sequence[int], name: str, values: Array
) -> None:
    if len(values) != sum(counts):
        raise ValueError(f"{len(values)} values of {name!r} for {sum(counts)} items")
    flat, width = values.ravel(), values[:1].size
    stop = 0
    for collection, count in zip(collections, counts, strict=True):
        start, stop = stop, stop + count * width
        collection.foreach_set(name, flat[start:stop])


def checksum(*arrays: ArrayLike) -> str:
    """Tells whether arrays have changed. Saved files hold these, so the recipe has to stay."""
    value = 0
    for array in arrays:
        value = zlib.crc32(np.ascontiguousarray(array).data, value)
    return f"{value:08x}"
