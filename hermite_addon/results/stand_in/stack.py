"""The source's modifiers that are not part of the refined shape: copied, or else named."""

from itertools import takewhile
from typing import Any

from ...nodes.builder import is_group
from ...nodes.main_group import NAME as REFINE
from ...nodes.modifiers import nodes_in
from ...output.animation import channels_of
from ...output.modifier_settings import (
    copy_modifier,
    modifier_signature,
    objects_used_by,
    setting_names,
)
from ...pipeline.refinements import Refinement
from ...sources.curve_objects import moves_control_points
from ...sources.edges import EdgeSelection
from ..result import Result
from .tube import is_tube, own_tube

_DEFORMERS = (
    *("ARMATURE", "CAST", "CURVE", "LATTICE", "SHRINKWRAP"),
    *("SIMPLE_DEFORM", "SMOOTH", "WARP", "WAVE"),
)
# The others depend on the numbers of the source's points, or on a cache or binding.
_PORTABLE = (
    *_DEFORMERS,
    *("ARRAY", "BEVEL", "BOOLEAN", "BUILD", "DECIMATE", "DISPLACE", "EDGE_SPLIT", "MIRROR"),
    *("LAPLACIANSMOOTH", "NODES", "REMESH", "SCREW", "SKIN", "SOLIDIFY", "SUBSURF"),
    *("TRIANGULATE", "WEIGHTED_NORMAL", "WELD", "WIREFRAME"),
)
_MESH_ONLY = ("BOOLEAN", "DISPLACE", "LAPLACIANSMOOTH", "SKIN", "WEIGHTED_NORMAL", "WIREFRAME")


def carry(result: Result, refinement: Refinement) -> list[str]:
    """Bring the copies up to date. Gives a remark for each modifier that has none."""
    wanted, remarks = {}, []
    for modifier in _unapplied(result, refinement):
        if (reason := _reason_to_leave(modifier, result, refinement)) is None:
            wanted[modifier.name] = modifier
        elif modifier.show_viewport or modifier.show_render:
            remarks.append(f'the modifier "{modifier.name}" {reason}')

    stack = result.obj.modifiers
    animated = {channel.path for channel in channels_of(result.source)} if wanted else set()
    theirs = {name: modifier_signature(each, animated) for name, each in wanted.items()}

    def mine(name: str) -> str | None:
        own = animated or {channel.path for channel in channels_of(result.obj)}
        return modifier_signature(stack[name], own) if name in stack else None

    for name in result.sync_state.due("modifiers", theirs, mine):
        if name in stack and (name not in wanted or stack[name].type != wanted[name].type):
            stack.remove(stack[name])
        if name in wanted:
            copy_modifier(wanted[name], stack.get(name) or stack.new(name, wanted[name].type))
    _put_in_order(result, [name for name in wanted if name in stack])
    return remarks


def renew_signatures(result: Result) -> None:
    """A copy that equals its original is no edit, however another version signed the two."""
    entries, animated = result.sync_state["modifiers"], {c.path for c in channels_of(result.source)}
    for name in entries:
        pair = [obj.modifiers.get(name) for obj in (result.source, result.obj)]
        if all(pair):
            theirs, mine = (modifier_signature(each, animated) for each in pair)
            if theirs == mine:
                entries[name] = mine


def _unapplied(result: Result, refinement: Refinement) -> list[Any]:
    source = result.source
    stack = list(source.modifiers)
    if source.type == "CURVE":
        applied = _on_control_points(stack)
    elif isinstance(refinement.selection, EdgeSelection):
        applied = [
            each for each in stack if each.show_viewport and refinement.selection.is_deformed
        ]
    else:  # The modifiers of strokes work on nothing else, and their reader reports them.
        applied = [] if source.type == "FONT" else stack
    # A thickness takes the place of a skin.
    replaced = [m for m in stack if result.settings.thickness and (m.type == "SKIN" or is_tube(m))]
    return [each for each in stack if each not in applied + replaced]


def _on_control_points(stack: list[Any]) -> list[Any]:
    """Up to the last that asks for it, among the deformers at the top of a curve's stack."""
    shown = (each for each in stack if each.show_viewport)
    leading = list(takewhile(lambda m: m.type in _DEFORMERS or moves_control_points(m), shown))
    while leading and not moves_control_points(leading[-1]):
        leading.pop()
    return leading


def _reason_to_leave(modifier: Any, result: Result, refinement: Refinement) -> str | None:
    """Why a modifier is not copied, to follow its name."""
    if modifier.type not in _PORTABLE or _uses_weights(modifier):
        return "is left out, since it depends on the source's own points"
    if modifier.type == "NODES" and is_group(modifier.node_group, REFINE):
        return "is left out, since it would refine the result again"
    if modifier.type == "WARP" and modifier.falloff_type == "CURVE":
        return "is left out, since its falloff curve cannot be copied"
    if isinstance(refinement.selection, EdgeSelection) and refinement.selection.has_faces:
        return "is left out, since it works on the mesh's faces"
    if result.obj.type != "MESH" and _needs_a_mesh(modifier):
        return "is left out, since only Mesh output can have it"
    if result.obj.type == "MESH" and _needs_curves(modifier):
        return "is left out, since it needs curves, and the output is a mesh"
    if result.obj in objects_used_by(modifier):
        return "is left out, since it uses the result"
    if result.settings.stand_in:
        return None
    if modifier.type in _DEFORMERS and result.source.type == "CURVE":
        return "counts only with its Apply on Spline turned on, or with Stand In for the Source"
    return "is left out; Stand In for the Source carries it over"


def _needs_a_mesh(modifier: Any) -> bool:
    if modifier.type != "NODES":
        return modifier.type in _MESH_ONLY
    return modifier.id_data.type == "MESH" and _has_node_for(modifier, "Mesh")


def _needs_curves(modifier: Any) -> bool:
    is_on_curves = modifier.type == "NODES" and modifier.id_data.type != "MESH"
    return is_on_curves and _has_node_for(modifier, "Curve", "Curves")


def _has_node_for(modifier: Any, *inputs: str) -> bool:
    """Blender names a node's input for the one kind of geometry that it works on."""
    nodes = nodes_in(modifier.node_group, but_for=REFINE)
    return any(socket.identifier in inputs for node in nodes for socket in node.inputs[:1])


def _uses_weights(modifier: Any) -> bool:
    if not modifier.id_data.vertex_groups:
        return False
    names = [name for name in setting_names(modifier.__class__) if name.endswith("vertex_group")]
    named = (value for name in names if isinstance(value := getattr(modifier, name), str))
    return any(named) or getattr(modifier, "use_vertex_groups", False)


def _put_in_order(result: Result, names: list[str]) -> None:
    """If the source's order has changed: after a tube, and before the user's own modifiers."""
    stack, given = result.obj.modifiers, result.sync_state["order"]
    if names != given.get("modifiers", []):
        for place, name in enumerate(names, start=int(own_tube(result) in stack[:1])):
            stack.move(stack.find(name), min(place, len(stack) - 1))
        given["modifiers"] = names
