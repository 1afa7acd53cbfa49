"""The constraint between a result and its source. One of the two may have it, never both.

On the result, it has influence if it has to carry the source's motion, or shear. Otherwise it is
idle: Blender evaluates a disabled or excluded source only as far as something visible depends on
it. An idle constraint asks for its transform, and an idle driver for its deformed points.

On the source, it makes the points go wherever the result goes. A parent would not do: the child
of a curve travels along its path, and jumps when the curve is deleted.
"""

from typing import Any

import numpy as np
from bpy.types import Object

from ..sources import is_deformed
from .link import link_of

_TO_SOURCE, _TO_RESULT = "Hermite Source", "Hermite Result"
_DRIVEN = "head_tail"  # It has no effect unless the target is a bone.
# Custom properties that are there for their idle drivers: of a result's data, and of its object.
_ANIMATED, _NEEDS = "hermite_animated", "hermite_needs"


def constrain(source: Object, result: Any, is_wanted: bool, carries: bool) -> None:
    """Give the result the constraint if it is wanted or needed, and otherwise take it away."""
    if not (is_wanted or carries):
        release(result)
        return
    constraint = _copy_transforms(result, _TO_SOURCE, source)
    if constraint.influence != carries:
        constraint.influence = float(carries)


def is_carried(result: Any) -> bool:
    constraint = result.constraints.get(_TO_SOURCE)
    return bool(constraint and constraint.influence)


def slacken(result: Any) -> None:
    """Take away the constraint's influence, until the result is next put on its source."""
    if is_carried(result):
        result.constraints[_TO_SOURCE].influence = 0


def release(result: Any) -> None:
    if constraint := result.constraints.get(_TO_SOURCE):
        if result.animation_data:
            constraint.driver_remove(_DRIVEN)
        result.constraints.remove(constraint)


def bake(result: Any) -> None:
    """Remove the constraint, and leave the result where that has put it."""
    if is_carried(result) and (source := result.constraints[_TO_SOURCE].target):
        world = result.matrix_world = source.matrix_world.copy()
        shear = result.matrix_basis.inverted_safe() @ world
        if not (result.parent or np.allclose(shear, np.eye(4), atol=1e-5)):
            result.data.transform(shear)
    release(result)


def attach(source: Any, result: Object) -> None:
    """Have the source go wherever the result goes."""
    release(result)
    _copy_transforms(source, _TO_RESULT, result).influence = 1


def let_go(source: Any) -> None:
    if constraint := source.constraints.get(_TO_RESULT):
        source.constraints.remove(constraint)


def holder_of(source: Any) -> Any:
    """The result that a source is attached to, or None."""
    constraint = source.constraints.get(_TO_RESULT)
    return constraint and constraint.target


def goes_with(source: Object, result: Object) -> bool:
    """Then the result cannot be constrained to its source: that would be a cycle."""
    return holder_of(source) == result or descends_from(source, result)


def descends_from(obj: Object, ancestor: Object) -> bool:
    parent = obj.parent
    return parent is not None and (parent == ancestor or descends_from(parent, ancestor))


def ask_for_points(obj: Any, surface: Object | None) -> None:
    """Have Blender evaluate a result's surface, and its source's points if they can change."""
    link = link_of(obj)
    source, is_live = link.source, link.live
    can_change = is_deformed(source) or (source.type == "GREASEPENCIL" and is_live)
    needed = [surface] if surface else []
    if can_change and not descends_from(source, obj):
        if holder_of(source) != obj:
            path = _copy_transforms(obj, _TO_SOURCE, source).path_from_id(_DRIVEN)
            _depend_on_points(_idle_driver(obj, path), [source])
        elif is_live:  # Its transform cannot depend on the source, which goes with it.
            needed.append(source)
    declare_animated(obj.data, bool(needed) or (is_live and bool(can_change or link.slack)))
    # Not on its data, or Blender would evaluate the old shape each time before the new is written.
    _keep_idle_property(obj, _NEEDS, bool(needed))
    if needed:
        _depend_on_points(_idle_driver(obj, _path(_NEEDS)), needed)


def stop_asking(obj: Any) -> None:
    _keep_idle_property(obj, _NEEDS, False)
    if not obj.data.library:
        declare_animated(obj.data, False)


def declare_animated(data: Any, is_animated: bool) -> None:
    """Alembic and USD write a shape only once, unless it has animation: here an idle driver."""
    _keep_idle_property(data, _ANIMATED, is_animated)


def _keep_idle_property(block: Any, name: str, is_wanted: bool) -> None:
    if is_wanted and name not in block:
        block[name] = 0.0
        _idle_driver(block, _path(name))
    elif not is_wanted and name in block:
        block.driver_remove(_path(name))
        del block[name]
        animation = block.animation_data
        if animation and not (animation.action or animation.drivers or animation.nla_tracks):
            block.animation_data_clear()


def _path(custom_property: str) -> str:
    return f'["{custom_property}"]'


def is_idle(path: str) -> bool:
    """Whether the driver of this path is one of those that change nothing."""
    return path in (_path(_ANIMATED), _path(_NEEDS), f'constraints["{_TO_SOURCE}"].{_DRIVEN}')


def _copy_transforms(obj: Any, name: str, target: Object) -> Any:
    constraint = obj.constraints.get(name)
    if constraint is None:
        constraint = obj.constraints.new("COPY_TRANSFORMS")
        constraint.name, constraint.influence, constraint.show_expanded = name, 0, False
        if not obj.override_library:
            obj.constraints.move(len(obj.constraints) - 1, 0)  # The user's own act on top of it.
    if constraint.target != target:
        constraint.target = target
    return constraint


def _idle_driver(block: Any, path: str) -> Any:
    if block.animation_data and (curve := block.animation_data.drivers.find(path)):
        return curve.driver
    driver = block.driver_add(path).driver
    driver.expression = "0"
    return driver


def _depend_on_points(driver: Any, objects: list[Object]) -> None:
    present = {variable: variable.targets[0].id for variable in driver.variables}
    for variable, obj in present.items():
        if obj not in objects:
            driver.variables.remove(variable)
    for obj in objects:
        if obj not in present.values():
            target = driver.variables.new().targets[0]
            target.id, target.data_path = obj, "dimensions[0]"
