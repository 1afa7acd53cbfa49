"""Getting at the data of an object in Edit Mode."""

from typing import Any

import bpy


def store_edits(obj: Any) -> None:
    """Write the mesh that is being edited to the object's data, where it can be read in bulk."""
    obj.update_from_editmode()
    has_hooks = any(modifier.type == "HOOK" for modifier in obj.modifiers)
    if has_hooks or any(child.parent_type.startswith("VERTEX") for child in obj.children):
        _undo_whole_file()


def switch_shape_key(obj: Any, number: int) -> None:
    """Go on editing a curve in another shape, or afresh in the same one."""
    obj.active_shape_key_index = number
    _undo_whole_file()


def _undo_whole_file() -> None:
    """Make the coming undo step hold the whole file, and not just what is being edited.

    Storing the edits renumbers hooks and a curve's shape keys, which Edit Mode's own undo would
    not take back. Blender saves the whole file with a step whenever data-blocks came or went.
    """
    bpy.data.texts.remove(bpy.data.texts.new("Undo"))
