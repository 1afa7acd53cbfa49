"""New objects that look like their source."""

from typing import Any

import bpy
from bpy.types import Context, Object

from . import map_origin
from .geometry import Geometry

# Setting the dimensions changes which fill modes there are, so they go first.
_CURVE_SETTINGS = ["dimensions"] + [
    name
    for name, rna in bpy.types.Curve.bl_rna.properties.items()
    if not rna.is_readonly
    and name not in bpy.types.ID.bl_rna.properties
    and not name.startswith("texspace_")
]


def new_object(context: Context, name: str, geometry: Geometry, like: Object | None) -> Object:
    """An object in the scene. From `like` it takes its collections, materials and bevel."""
    data = geometry.new_data(name)
    obj = bpy.data.objects.new(name, data)
    if like is not None:
        _copy_appearance(like, obj)
    geometry.write(data)
    for collection in _collections(context, like):
        collection.objects.link(obj)
    return obj


def select_only(context: Context, objects: list[Object], active: Object) -> None:
    view_layer: Any = context.view_layer
    for obj in context.selected_objects or []:
        obj.select_set(False)
    for obj in objects:
        obj.select_set(True)
    view_layer.objects.active = active


def copy_properties(source: Any, target: Any, names: tuple[str, ...] | list[str]) -> None:
    """Only what differs, since every assignment makes Blender evaluate the target again."""
    for name in names:
        new, old = getattr(source, name), getattr(target, name)
        if isinstance(new, bpy.types.bpy_prop_array):
            new, old = new[:], old[:]
        if new != old:
            setattr(target, name, new)


def _copy_appearance(source: Any, result: Any) -> None:
    if isinstance(source.data, bpy.types.Curve) and result.type == "CURVE":
        copy_properties(source.data, result.data, _CURVE_SETTINGS)
        if not source.data.use_auto_texspace:
            copy_properties(source.data, result.data, ("texspace_location", "texspace_size"))
    result.color = source.color
    map_origin.inherit(source, result)
    # Grease Pencil's materials work on nothing else.
    if source.type != "GREASEPENCIL" and source.material_slots:
        for material in source.data.materials:
            result.data.materials.append(material)
        for old, new in zip(source.material_slots, result.material_slots, strict=False):
            copy_properties(old, new, ("link", "material"))


def _collections(context: Context, source: Object | None) -> list[Any]:
    scene: Any = context.scene

    def editable(collections: Any) -> list[Any]:
        return [c for c in collections if c and not (c.library or c.override_library)]

    in_scene = {scene.collection, *scene.collection.children_recursive}
    own = editable(c for c in source.users_collection if c in in_scene) if source else []
    return own or editable([context.collection]) or [scene.collection]
