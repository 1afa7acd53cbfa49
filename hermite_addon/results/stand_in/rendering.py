"""Keeps a source out of renders for as long as a result stands in for it."""

from typing import Any

from ...nodes.bevels import arrives_as_mesh
from ...output.animation import channels_of
from ...pipeline.refinements import Refinement
from ...sources.edges import EdgeSelection
from ..link import index, is_in_a_collection, link_of
from ..result import Result
from ..watching import MarkedSources

# On a source that the add-on has disabled in renders, as opposed to the user.
_HIDDEN = "hermite_hidden"
# How the viewport showed it then. As a solid it would hide its result.
_DISPLAY = "hermite_display_type"


def would_double(result: Result) -> bool:
    """Whether both the source and its result have something to render."""
    source = result.source
    is_tube, has_copies = bool(result.sync_state["tube"]), bool(result.sync_state["modifiers"])
    if source.type in ("CURVES", "GREASEPENCIL"):
        return is_tube
    if _has_surface(source):
        return is_tube or result.obj.type == "CURVE"
    is_skinned = any(modifier.type in ("SKIN", "NODES") for modifier in source.modifiers)
    return has_copies or (is_tube and is_skinned)


def reason_to_keep(result: Result, refinement: Refinement, is_complete: bool) -> str | None:
    """Why the source has to render all the same."""
    source, selection = result.source, refinement.selection
    if not (
        selection.is_whole if isinstance(selection, EdgeSelection) else refinement.part is None
    ):
        return "that is only a part of it"
    if not is_complete or (source.type in ("CURVES", "GREASEPENCIL") and selection.caveats):
        return "that lacks a modifier"
    if source.library or source.override_library:
        return "it is linked from another file"
    if any(channel.path == "hide_render" for channel in channels_of(source)):
        return "its visibility is animated"
    return None


def settle_rendering(source: Any) -> None:
    """Disable a source in renders, or enable it again, as its results now ask."""
    if source is None or source.library or source.override_library:
        return
    is_replaced = any(
        (link := link_of(obj)).stand_in and link.replaces_source and is_in_a_collection(obj)
        for obj in index.results_of(source)
    )
    if is_replaced and not (_HIDDEN in source or source.hide_render):
        source[_HIDDEN] = source.hide_render = True
        if source.display_type in ("TEXTURED", "SOLID"):
            source[_DISPLAY], source.display_type = source.display_type, "WIRE"
        hidden_sources.notice(source)
    elif not is_replaced and _HIDDEN in source:
        source.hide_render = False
        del source[_HIDDEN]
        if (before := source.pop(_DISPLAY, None)) and source.display_type == "WIRE":
            source.display_type = before


hidden_sources = MarkedSources(_HIDDEN, settle_rendering)


def _has_surface(source: Any) -> bool:
    if source.type == "MESH":
        return False
    paths = (channel.path for channel in channels_of(source.data))
    return arrives_as_mesh(source) or any(path in ("bevel_depth", "extrude") for path in paths)
