"""New objects that look like their source."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import bpy
from bpy.types import Context, Object

from .appearance import copy_appearance
from .writing import Geometry


def new_object(context: Context, name: str, geometry: Geometry, like: Object | None) -> Object:
    """An object in the scene. From `like` it takes its collections, materials and bevel."""
    data = geometry.new_data(name)
    obj = bpy.data.objects.new(name, data)
    with removed_on_failure(obj):
        if like is not None:
            copy_appearance(like, obj)
        geometry.write(data)
        for collection in _collections(context, like):
            collection.objects.link(obj)
    return obj


@contextmanager
def removed_on_failure(obj: Any) -> Iterator[None]:
    """Leave no half-made object behind."""
    try:
        yield
    except BaseException:
        bpy.data.batch_remove([obj, obj.data])
        raise


def select_only(context: Context, objects: list[Object], active: Object) -> None:
    view_layer: Any = context.view_layer
    for obj in context.selected_objects or []:
        obj.select_set(False)
    for obj in objects:
        obj.select_set(True)
    view_layer.objects.active = active


def _collections(context: Context, source: Object | None) -> list[Any]:
    scene: Any = context.scene

    def editable(collections: Any) -> list[Any]:
        return [c for c in collections if c and not (c.library or c.override_library)]

    in_scene = {scene.collection, *scene.collection.children_recursive}
    own = editable(c for c in source.users_collection if c in in_scene) if source else []
    return own or editable([context.collection]) or [scene.collection]
