"""The bevel, fill and materials that a result takes from its source."""

from typing import Any

import bpy

from .. import map_origin

# Setting the dimensions changes which fill modes there are, so they go first.
CURVE_SETTINGS = ["dimensions"] + [
    name
    for name, rna in bpy.types.Curve.bl_rna.properties.items()
    if not (rna.is_readonly or rna.is_runtime)  # Those of add-ons come and go.
    and name not in bpy.types.ID.bl_rna.properties
    and not name.startswith("texspace_")
]
# Blender stores one fill mode, and names it by the curve's dimensions.
FILLS = {"2D": {"FULL": "NONE", "HALF": "BOTH"}, "3D": {"NONE": "FULL", "BOTH": "HALF"}}


def copy_properties(source: Any, target: Any, names: tuple[str, ...] | list[str]) -> None:
    """Only what differs, since every assignment makes Blender evaluate the target again."""
    for name in names:
        if (new := _value(source, name)) != _value(target, name):
            setattr(target, name, new)


def differ(first: Any, second: Any, names: tuple[str, ...]) -> bool:
    return any(_value(first, name) != _value(second, name) for name in names)


def _value(owner: Any, name: str) -> Any:
    value = getattr(owner, name)
    return value[:] if isinstance(value, bpy.types.bpy_prop_array) else value


def copy_appearance(source: Any, result: Any) -> None:
    if isinstance(source.data, bpy.types.Curve) and result.type == "CURVE":
        copy_properties(source.data, result.data, CURVE_SETTINGS)
        if source.data.bevel_profile and result.data.bevel_profile:
            copy_profile(source.data.bevel_profile, result.data.bevel_profile)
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


def copy_profile(source: Any, target: Any) -> None:
    sampling = ("use_sample_straight_edges", "use_sample_even_lengths")
    copy_properties(source, target, ("preset", "use_clip", *sampling))
    # Blender decides where in the list a new point goes, so they are placed afterwards.
    while len(target.points) > len(source.points):
        target.points.remove(target.points[1])
    for _ in range(len(source.points) - len(target.points)):
        target.points.add(0.5, 0.5)
    for point in target.points:
        point.select = False
    for old, new in zip(source.points, target.points, strict=True):
        new.select = True  # Setting a handle type acts on the selected points.
        copy_properties(old, new, ("location", "handle_type_1", "handle_type_2"))
        new.select = False
    target.update()
