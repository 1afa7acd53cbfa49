"""The round tube that a thickness gives: a bevel on a curve, and a modifier on a mesh."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ....core.internal import Floats
from ...nodes.builder import Builder, is_group, node_group
from ...nodes.modifiers import set_input
from ...nodes.tubes import tube
from ...output.animation import channels_of
from ...output.modifier_settings import signature
from ...pipeline.refinements import Refinement
from ...pipeline.space import Space
from ..result import Result
from .overrides import override

_NAME = "Hermite Thickness"
_SIDES = 16
_ROUND = {
    "dimensions": "3D",
    "fill_mode": "FULL",
    "bevel_mode": "ROUND",
    "bevel_resolution": _SIDES // 2 - 2,
    "use_fill_caps": True,
    "extrude": 0.0,
    "offset": 0.0,
}
_BEVEL = (*_ROUND, "bevel_depth")
_STROKES = ("GREASEPENCIL", "CURVE")  # the types of a source and its result


def give_thickness(result: Result, refinement: Refinement, world: Floats) -> Iterator[str]:
    """Make, resize or take away the tube. Gives remarks for the user."""
    radius, thickness = 0.0, result.settings.thickness
    if thickness:
        space = Space.of(world)
        radius = thickness / 2 / (space.scale * _usual_radius(refinement) or 1)
        if space.evenness < 0.99:
            yield "its uneven scale flattens the tube; apply the scale"
        if any(channel.path in _BEVEL for channel in channels_of(result.source.data)):
            yield "the thickness replaces its animated bevel; set Thickness to 0 to keep that"
    elif result.settings.stand_in and (result.source.type, result.obj.type) == _STROKES:
        radius = 1.0  # The radii of strokes are lengths.
    (_set_modifier if result.obj.type == "MESH" else _set_bevel)(result, float(np.float32(radius)))


def is_tube(modifier: Any) -> bool:
    return modifier.type == "NODES" and is_group(modifier.node_group, _NAME)


def own_tube(result: Result) -> Any:
    """The modifier of its own thickness, as opposed to the copy of one that its source has."""
    copied = result.sync_state["modifiers"]
    return next((m for m in result.obj.modifiers if is_tube(m) and m.name not in copied), None)


def _usual_radius(refinement: Refinement) -> float:
    """The radius at which the tube has its thickness: 1, or the nearest that the curve has."""
    radii = refinement.selection.controls.attributes.get("radius")
    return 1.0 if radii is None else float(np.clip(1, radii.min(), radii.max()))


def _set_bevel(result: Result, radius: float) -> None:
    given = result.sync_state["tube"]
    override(result, {**_ROUND, "bevel_depth": radius} if radius else {})
    if not radius:
        given.clear()
    elif given.get("radius") != radius:
        result.obj.data.bevel_depth = given["radius"] = radius


def _set_modifier(result: Result, radius: float) -> None:
    obj = result.obj
    inputs = {"Radius": radius, "Material": next((s.material for s in obj.material_slots), None)}
    modifier, given = own_tube(result), result.sync_state["tube"]
    if not radius:
        if modifier:
            obj.modifiers.remove(modifier)
        given.clear()
    elif modifier is None or given.get("inputs") != signature(inputs):
        if modifier is None:
            modifier = obj.modifiers.new(_NAME, "NODES")
            modifier.node_group = _edges_to_tube()
            obj.modifiers.move(list(obj.modifiers).index(modifier), 0)
        for name, value in inputs.items():
            set_input(modifier, name, value)
        given["inputs"] = signature(inputs)
        obj.update_tag()


@node_group(_NAME)
def _edges_to_tube(b: Builder) -> None:
    """Sweep a circle along the edges of a mesh."""
    b.tree.is_modifier = True
    b.step("Sweep")
    edges, radius, material = b.inputs(Edges="GEOMETRY", Radius="FLOAT", Material="MATERIAL")
    curves = b.node("MeshToCurve", {"Mesh": edges})
    caps = smooth = True
    b.result("Mesh", b.call(tube, curves, radius, _SIDES, caps, smooth, material)[0])
