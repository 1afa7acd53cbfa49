"""The constraint that ties a result to its source.

Blender evaluates a disabled or excluded source only as far as something visible depends on it.
An idle constraint asks for its transform, and an idle driver on that for its deformed points.
The constraint has influence only to reproduce shear that the source's own constraints give it.
"""

from typing import Any

from bpy.types import Object

from ..sources import is_deformed
from .result import Result

_NAME = "Hermite Source"
_DRIVEN = "head_tail"  # It has no effect unless the target is a bone.
_ANIMATED = "hermite_animated"


def tie(source: Object, result: Any, is_wanted: bool, is_sheared: bool) -> None:
    """Give the result the constraint if it is wanted or needed, and otherwise take it away."""
    if not (is_wanted or is_sheared):
        _remove(result)
        return
    constraint = _constraint(source, result)
    if constraint.influence != is_sheared:
        constraint.influence = float(is_sheared)


def tie_shape(result: Result) -> None:
    """Ask for the source's points, if they can change from frame to frame."""
    source, obj = result.source, result.obj
    can_change = is_deformed(source) or (source.type == "GREASEPENCIL" and result.settings.live)
    declare_animated(obj.data, can_change and result.settings.live)
    if not can_change or descends_from(source, obj):
        return
    constraint, animation = _constraint(source, obj), obj.animation_data
    if animation and animation.drivers.find(constraint.path_from_id(_DRIVEN)):
        return
    driver = constraint.driver_add(_DRIVEN).driver
    driver.expression = "0"
    target = driver.variables.new().targets[0]
    target.id, target.data_path = source, "dimensions[0]"


def declare_animated(data: Any, is_animated: bool) -> None:
    """Alembic and USD write a shape only once, unless it has animation: here an idle driver."""
    if is_animated and _ANIMATED not in data:
        data[_ANIMATED] = 0.0
        data.driver_add(f'["{_ANIMATED}"]').driver.expression = "0"
    elif not is_animated and _ANIMATED in data:
        data.driver_remove(f'["{_ANIMATED}"]')
        del data[_ANIMATED]
        animation = data.animation_data
        if animation and not (animation.action or animation.drivers or animation.nla_tracks):
            data.animation_data_clear()


def slacken(result: Any) -> None:
    """Take away the tie's influence, until the result is next put on its source."""
    if constraint := result.constraints.get(_NAME):
        constraint.influence = 0


def release(result: Any, bake: bool = False) -> None:
    """Remove the tie. One that shears stays, or is baked in."""
    constraint = result.constraints.get(_NAME)
    if constraint and constraint.influence:
        if not bake:
            return
        result.data.transform(result.matrix_basis.inverted_safe() @ result.matrix_world)
    _remove(result)


def descends_from(obj: Object, ancestor: Object) -> bool:
    """A source under its own result cannot be tied to it: that would be a cycle."""
    parent = obj.parent
    return parent is not None and (parent == ancestor or descends_from(parent, ancestor))


def _constraint(source: Object, result: Any) -> Any:
    constraint = result.constraints.get(_NAME)
    if constraint is None:
        constraint = result.constraints.new("COPY_TRANSFORMS")
        constraint.name, constraint.target = _NAME, source
        constraint.influence, constraint.show_expanded = 0, False
    return constraint


def _remove(result: Any) -> None:
    if constraint := result.constraints.get(_NAME):
        if result.animation_data:
            constraint.driver_remove(_DRIVEN)
        result.constraints.remove(constraint)
