"""Simulations that a changing shape would stop.

Blender takes a handler's write for an edit, and clears the caches that depend on it. Playback
gets over that, but in a render the simulation stands still unless it was baked.
"""

from collections.abc import Iterator
from typing import Any

from bpy.types import Object

from .dependents import upstream

BAKE_FIRST = (
    "its changing shape resets a simulation, which then stands still in a render; bake first"
)


def disturbed_in(scene: Any) -> set[Object]:
    """The objects whose rewriting would clear a cache of the scene that is not baked."""
    world, involved = scene.rigidbody_world, []
    if world and world.enabled and world.collection and not world.point_cache.is_baked:
        involved += world.collection.all_objects
    unbaked = [obj for obj in scene.objects if not all(cache.is_baked for cache in _caches(obj))]
    if unbaked:
        involved += unbaked + [obj for obj in scene.objects if _collides(obj)]
    if involved:
        involved += [obj for obj in scene.objects if obj.field and obj.field.type != "NONE"]
    return upstream(*involved)


def _caches(obj: Any) -> Iterator[Any]:
    for modifier in obj.modifiers:
        if modifier.type in ("CLOTH", "SOFT_BODY"):
            yield modifier.point_cache
        elif modifier.type == "PARTICLE_SYSTEM":
            system = modifier.particle_system
            if system.settings.type == "EMITTER" or system.use_hair_dynamics:
                yield system.point_cache


def _collides(obj: Any) -> bool:
    return any(modifier.type == "COLLISION" for modifier in obj.modifiers)
