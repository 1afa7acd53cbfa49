"""Whether an object may change from one frame to the next."""

from typing import Any

from ..results.constraint import holder_of, is_idle

# Any other modifier may go by the time, as a simulation does.
_STILL = ("MIRROR", "ARRAY", "SCREW", "SOLIDIFY", "BEVEL", "SUBSURF", "WELD", "SKIN", "HOOK")


def is_animated(source: Any) -> bool:
    """By itself, or through what carries or hooks it."""
    seen, waiting = {None}, [source]
    while waiting:
        if (obj := waiting.pop()) in seen:
            continue
        seen.add(obj)
        # Of the result that holds it, only the transform reaches the source.
        if _changes_by_itself(obj, by_shape=obj != holder_of(source)):
            return True
        hooks = [each.object for each in obj.modifiers if each.type == "HOOK"]
        waiting += [obj.parent, holder_of(obj), *hooks]
    return False


def _changes_by_itself(obj: Any, by_shape: bool) -> bool:
    shapes = (obj.data, getattr(obj.data, "shape_keys", None)) if by_shape else ()
    is_keyed = any(map(_has_keys, (obj, *shapes)))
    is_deformed = any(each.type not in _STILL for each in obj.modifiers)
    is_constrained = len(obj.constraints) > bool(holder_of(obj))
    return bool(is_keyed or is_deformed or is_constrained or obj.rigid_body)


def _has_keys(block: Any) -> bool:
    animation = block and block.animation_data
    if not animation:
        return False
    is_driven = any(not is_idle(each.data_path) for each in animation.drivers)
    return bool(animation.action or animation.nla_tracks or is_driven)
