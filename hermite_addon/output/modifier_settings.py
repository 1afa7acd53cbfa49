"""Reading and copying the settings of modifiers."""

import zlib
from collections.abc import Callable, Container, Iterator
from functools import cache
from typing import Any

import bpy

from .appearance import copy_profile, copy_properties

_NOT_SETTINGS = ("name", "active", "is_active", "show_expanded", "open_", "use_pin_to_last")
_NODE_SETTINGS = ("node_group", "show_viewport", "show_render", "show_in_editmode")


@cache
def setting_names(kind: Any) -> list[str]:
    """What can be set on a type of struct, less what only its panel shows."""
    return [
        rna.identifier
        for rna in kind.bl_rna.properties
        if not (rna.is_readonly or rna.is_runtime) and not rna.identifier.startswith(_NOT_SETTINGS)
    ]


def objects_used_by(struct: Any) -> list[Any]:
    """The objects that a modifier's or constraint's settings name, with None for those unset."""
    return [getattr(struct, name) for name in _object_settings(struct.__class__)]


def node_inputs(modifier: Any) -> dict[str, Any]:
    """The values that a Geometry Nodes modifier holds for its group, by their paths within it."""
    if not hasattr(modifier, "properties"):  # Only newer versions of Blender 5 have real ones.
        return {f'["{key}"]': value for key, value in modifier.items()}
    return {
        f".properties.{path}.{name}": getattr(socket, name)
        for path, socket in _sockets(modifier)
        for name in _socket_settings(socket)
    }


def modifier_signature(modifier: Any, animated: Container[str]) -> str:
    """The same for a modifier and its copy, and in every frame if `animated` has those paths."""
    root = modifier.path_from_id()
    if modifier.type == "NODES":
        return signature(_node_settings(modifier, lambda path: root + path in animated))
    values = {f".{name}": getattr(modifier, name) for name in setting_names(modifier.__class__)}
    return signature([modifier.type, {p: v for p, v in values.items() if root + p not in animated}])


def signature(value: Any) -> str:
    """A checksum of settings, in lists and dictionaries, that is the same in every session."""
    return f"{zlib.crc32(ascii(_plain(value)).encode()):08x}"


def copy_modifier(source: Any, target: Any) -> None:
    copy_properties(source, target, setting_names(source.__class__))
    if source.type == "BEVEL":
        copy_profile(source.custom_profile, target.custom_profile)
    if source.type != "NODES":
        return
    if hasattr(source, "properties"):
        for (_, old), (_, new) in zip(_sockets(source), _sockets(target), strict=True):
            copy_properties(old, new, _socket_settings(old))
    else:
        for key, value in source.items():
            # Opening a file turns some switches into numbers, which a new modifier refuses.
            target[key] = bool(value) if isinstance(target.get(key), bool) else value
    target.id_data.update_tag()


def _node_settings(modifier: Any, is_animated: Callable[[str], bool]) -> dict[str, Any]:
    """By the group's sockets, since Blender stores them differently from version to version.

    It also turns a stored `False` into 0 when it opens a file.
    """
    values = {
        name: getattr(modifier, name) for name in _NODE_SETTINGS if not is_animated(f".{name}")
    }
    held = node_inputs(modifier)
    for item in modifier.node_group.interface.items_tree if modifier.node_group else ():
        if item.item_type != "SOCKET":
            continue
        name, is_input = item.identifier, item.in_out == "INPUT"
        if hasattr(modifier, "properties"):
            socket = f".properties.{'inputs' if is_input else 'outputs'}.{name}"
            path, attribute = f"{socket}.value", held.get(f"{socket}.attribute_name")
            uses_attribute = held.get(f"{socket}.type") == "ATTRIBUTE"
        else:
            path, attribute = f'["{name}"]', held.get(f'["{name}_attribute_name"]')
            uses_attribute = bool(held.get(f'["{name}_use_attribute"]'))
        if uses_attribute or not is_input:
            values[name] = ["attribute", attribute or ""]
        elif not is_animated(path):
            values[name] = int(value) if isinstance(value := held.get(path), bool) else value
    return values


@cache
def _object_settings(kind: Any) -> list[str]:
    return [
        rna.identifier
        for rna in kind.bl_rna.properties
        if rna.type == "POINTER" and rna.fixed_type.identifier == "Object"
    ]


def _plain(value: Any) -> Any:
    if isinstance(value, bpy.types.ID):
        return value.name_full
    if isinstance(value, set):
        return sorted(value)
    if hasattr(value, "items"):
        return sorted((key, _plain(each)) for key, each in value.items())
    if hasattr(value, "__len__") and not isinstance(value, str):
        return [_plain(each) for each in value]
    return value


def _sockets(modifier: Any) -> Iterator[tuple[str, Any]]:
    for side in ("inputs", "outputs") if modifier.node_group else ():
        sockets = getattr(modifier.properties, side)
        for rna in sockets.bl_rna.properties:
            if rna.type == "POINTER" and rna.identifier != "rna_type":
                yield f"{side}.{rna.identifier}", getattr(sockets, rna.identifier)


def _socket_settings(socket: Any) -> list[str]:
    return [name for name in ("type", "value", "attribute_name") if hasattr(socket, name)]
