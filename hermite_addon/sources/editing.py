"""Getting at the data of an object in Edit Mode."""

from collections.abc import Iterator
from typing import Any

import bpy


def store_edits(obj: Any) -> None:
    """Write the mesh that is being edited to the object's data, where it can be read in bulk."""
    obj.update_from_editmode()
    has_hooks = any(modifier.type == "HOOK" for modifier in obj.modifiers)
    if has_hooks or any(child.parent_type.startswith("VERTEX") for child in obj.children):
        _undo_whole_file()


def each_shape(obj: Any) -> Iterator[int]:
    """Edit a curve in each of its shape keys in turn, or once if it has none.

    Meanwhile the keys are not relative, so that a change to one does not pass on to others.
    """
    keys, active = obj.data.shape_keys, obj.active_shape_key_index
    if not keys:
        yield 0
        return
    if active == 0:
        obj.active_shape_key_index = 0  # What the user did to the basis does have to pass on.
    was_relative, keys.use_relative = keys.use_relative, False
    try:
        for number in range(len(keys.key_blocks)):
            obj.active_shape_key_index = number
            yield number
    finally:
        obj.active_shape_key_index = active
        keys.use_relative = was_relative
        _undo_whole_file()


def _undo_whole_file() -> None:
    """Make the coming undo step hold the whole file, and not just what is being edited.

    Storing the edits renumbers hooks and a curve's shape keys, which Edit Mode's own undo would
    not take back. Blender saves the whole file with a step whenever data-blocks came or went.
    """
    bpy.data.texts.remove(bpy.data.texts.new("Undo"))
