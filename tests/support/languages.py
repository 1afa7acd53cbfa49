"""Blender in another language. Only the program has translations; the bpy wheels have none."""

from contextlib import contextmanager

import bpy

_SWITCHES = [f"use_translate_{x}" for x in ("interface", "tooltips", "reports", "new_dataname")]


@contextmanager
def speaking(language):
    """Translates all that Blender can, also the names of new data, and fails if it does not."""
    view = bpy.context.preferences.view
    if language == "en_US" and not bpy.app.build_options.international:
        yield
        return
    before = {name: getattr(view, name) for name in (*_SWITCHES, "language")}
    try:
        view.language = language
        for name in _SWITCHES:
            setattr(view, name, True)
        assert _names_are_translated() == (language != "en_US"), f"Blender lacks {language}"
        yield
    finally:
        for name, value in before.items():
            setattr(view, name, value)


def _names_are_translated():
    tree = bpy.data.node_groups.new("Language", "GeometryNodeTree")
    name = tree.nodes.new("NodeGroupInput").name
    bpy.data.node_groups.remove(tree)
    return name != "Group Input"
