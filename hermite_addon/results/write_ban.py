"""Writing to the scene from a render or a bake, which run on a thread of their own.

While any panel draws, Blender forbids Python to write, by one flag for all threads. So a job has
to wait for the end of the drawing. If the drawing overlaps a call to the render engine, the two
can restore each other's value, and the flag stays set though nothing draws. Blender clears it for
the length of a property's update, so a job that has waited in vain writes from there.
"""

import time
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

import bpy
from bpy.props import BoolProperty

from . import callbacks

Outcome = TypeVar("Outcome")

_FORBIDDEN = "Writing to ID classes in this context is not allowed"
_LONGEST_DRAWING, _PATIENCE = 0.25, 10  # seconds
_PROPERTY = "hermite_writes"


def patiently(is_job: bool, write: Callable[..., Outcome], *arguments: object) -> Outcome:
    """`write` may be cut off and called again, if this `is_job`."""
    started = time.monotonic()
    while True:
        waited = time.monotonic() - started
        try:
            if waited < _LONGEST_DRAWING:
                return write(*arguments)
            return _from_a_callback(partial(write, *arguments))
        except AttributeError as error:
            if not (is_job and is_ban(error)) or waited > _PATIENCE:
                raise
        time.sleep(0.002)


def is_ban(error: Exception) -> bool:
    return isinstance(error, AttributeError) and _FORBIDDEN in str(error)


def _from_a_callback(write: Callable[[], Outcome]) -> Outcome:
    outcomes: list[Outcome] = []
    errors: list[Exception] = []

    def attempt() -> None:
        try:
            outcomes.append(write())
        except Exception as error:  # Blender would only print it.
            errors.append(error)

    callbacks.pending.append(attempt)
    setattr(bpy.data.window_managers[0], _PROPERTY, False)  # This one may always be written.
    if errors:
        raise errors.pop()
    return outcomes.pop()


def register() -> None:
    options: Any = {"HIDDEN", "SKIP_SAVE"}
    switch: Any = BoolProperty(update=callbacks.run_pending, options=options)  # type: ignore[func-returns-value]
    setattr(bpy.types.WindowManager, _PROPERTY, switch)


def unregister() -> None:
    delattr(bpy.types.WindowManager, _PROPERTY)
