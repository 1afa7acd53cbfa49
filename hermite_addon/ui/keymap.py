"""Tab on a live result that holds its source leads to the points, and back."""

from typing import Any

import bpy

_items: list[tuple[Any, Any]] = []


def register() -> None:
    manager: Any = bpy.context.window_manager
    if config := manager.keyconfigs.addon:  # There is none without a window.
        keymap = config.keymaps.new(name="Object Non-modal")
        _items.append((keymap, keymap.keymap_items.new("hermite.toggle_points", "TAB", "PRESS")))


def unregister() -> None:
    while _items:
        keymap, item = _items.pop()
        keymap.keymap_items.remove(item)
