"""The hooks by which a connected curve follows its objects, and what becomes of them in a copy.

Blender leads a duplicate's pointers to the objects that were duplicated with it. The hooks are on
the hidden source, which it does not duplicate, so the result points to the same objects.
"""

from typing import Any

from .link import link_of

_FOLLOWED = "followed"  # in the link: by the name of each hook, its object


def note_followed(result: Any) -> None:
    """This also keeps an end in place when its object is deleted."""
    link = link_of(result)
    if hooks := [each for each in link.source.modifiers if each.type == "HOOK"]:
        link[_FOLLOWED] = {hook.name: hook.object for hook in hooks}


def pass_on(original: Any, copy: Any) -> None:
    """A copy follows the objects that were copied with it. One that was copied alone is free."""
    before, after = (dict(link_of(obj).get(_FOLLOWED, {})) for obj in (original, copy))
    shared, source = link_of(original).source, link_of(copy).source
    hooks = [hook for hook in source.modifiers if hook.type == "HOOK" and hook.name in before]
    if before != after:
        for hook in (each for each in hooks if each.object == before[each.name]):
            offset = hook.matrix_inverse.copy()  # which a new object resets
            hook.object, hook.matrix_inverse = after.get(hook.name), offset
    elif hooks and source.data != shared.data:
        for hook in hooks:
            _apply(hook, source, shared.matrix_world)
        del link_of(copy)[_FOLLOWED]


def _apply(hook: Any, source: Any, world: Any) -> None:
    if hook.object:
        shift = world.inverted_safe() @ hook.object.matrix_world @ hook.matrix_inverse
        hooked = [
            places[number]
            for places in map(_places_of, _versions_of_points(source.data))
            for number in hook.vertex_indices
            if number < len(places)
        ]
        # Setting one place of a Bézier point may realign the others, so all are read first.
        for place, moved in [(place, shift @ place.xyz) for place in hooked]:
            place.xyz = moved
    source.modifiers.remove(hook)


def _versions_of_points(curve: Any) -> list[Any]:
    """The stored points, and those of each shape key."""
    stored = [point for each in curve.splines for point in each.bezier_points or each.points]
    keys = curve.shape_keys.key_blocks if curve.shape_keys else ()
    return [stored, *(key.data for key in keys)]


def _places_of(points: Any) -> list[Any]:
    """In the order in which a hook numbers them."""
    names = "handle_left", "co", "handle_right"
    return [getattr(point, name) for point in points for name in names if hasattr(point, name)]
