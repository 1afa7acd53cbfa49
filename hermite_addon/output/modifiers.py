"""Reading and copying the settings of modifiers."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from .appearance import copy_properties

_NOT_SETTINGS = ("name", "show_expanded", "is_active", "use_pin_to_last", "bake_directory", "open_")


@cache
def setting_names(kind: Any) -> list[str]:
    """What can be set on a type of struct, less what only its panel shows."""
    return [
        rna.identifier
        for rna in kind.bl_rna.properties
        if not rna.is_readonly and not rna.identifier.startswith(_NOT_SETTINGS)
    ]


def node_inputs(modifier: Any) -> dict[str, Any]:
    """The values that a Geometry Nodes modifier holds for its group, by their paths within it."""
    if not hasattr(modifier, "properties"):  # Only newer versions of Blender 5 have real ones.
        return {f'["{key}"]': value for key, value in modifier.items()}
    return {
        f"properties.{path}.{name}": getattr(socket, name)
        for path, socket in _sockets(modifier)
        for name in _socket_settings(socket)
    }


def copy_modifier(source: Any, target: Any) -> None:
    copy_properties(source, target, setting_names(source.__class__))
    if source.type != "NODES":
        return
    if hasattr(source, "properties"):
        for (_, old), (_, new) in zip(_sockets(source), _sockets(target), strict=True):
            copy_properties(old, new, _socket_settings(old))
    else:
        for key, value in source.items():
            target[key] = value
    target.id_data.update_tag()


def _sockets(modifier: Any) -> Iterator[tuple[str, Any]]:
    for side in ("inputs", "outputs") if modifier.node_group else ():
        sockets = getattr(modifier.properties, side)
        for rna in sockets.bl_rna.properties:
            if rna.type == "POINTER" and rna.identifier != "rna_type":
                yield f"{side}.{rna.identifier}", getattr(sockets, rna.identifier)


def _socket_settings(socket: Any) -> list[str]:
    return [name for name in ("type", "value", "attribute_name") if hasattr(socket, name)]
