"""The steps between reading a source and writing its result, as one ordered table.

The panel's rows, the fingerprint and the forecast of the time all follow from it.
"""

from dataclasses import replace
from functools import lru_cache
from typing import Any

from bpy.types import Depsgraph

from ....core.internal import Bundle, graded
from ...settings import Settings
from ..space import Transform
from . import bends, detail, hang, on_surface, simplify
from .step import Curves, Step, Task

STEPS = (simplify.STEP, bends.STEP, hang.STEP, on_surface.STEP, detail.STEP)

_KEPT = 256  # answers, each for one set of settings: a frame asks for every live result
_READING = 16  # the effort of reading one point


def is_on(step: Step, settings: Any) -> bool:
    return any(getattr(settings, name) for name in step.switches)


@lru_cache(_KEPT)
def taken(settings: Settings) -> tuple[Step, ...]:
    """The steps that these settings turn on."""
    steps = tuple(step for step in STEPS if is_on(step, settings))
    return steps[: [step.is_last for step in steps].index(True) + 1]


def reshapes(settings: Settings) -> bool:
    """Whether the result is more than the curve that was read, sampled."""
    return taken(settings) != (detail.STEP,)


def are_separable(settings: Settings) -> bool:
    return all(step.is_separable(settings) for step in taken(settings))


def move_away(settings: Settings) -> bool:
    return any(step.moves_away for step in taken(settings))


def has_slow_step(settings: Settings) -> bool:
    return any(step.is_slow for step in taken(settings))


@lru_cache(_KEPT)
def shaping(settings: Settings) -> Settings:
    """Without the thickness, which only a surface heeds, and often all that tells cables apart."""
    return settings if settings.surface else replace(settings, thickness=0.0)


def read_inputs(settings: Settings, depsgraph: Depsgraph | None) -> dict[str, Any]:
    return {s.switches[0]: s.read(settings, depsgraph) for s in taken(settings) if s.read}


@lru_cache(_KEPT)
def dependence(settings: Settings) -> Transform:
    """The parts of the source's transform that change the result."""
    parts = Transform.NONE
    for step in taken(settings):
        parts |= step.depends_on(settings)
    return parts


def effort(bundle: Bundle, task: Task) -> float:
    efforts = [step.effort(bundle, task) for step in taken(task.settings)]
    return max(_READING * bundle.layout.size, *efforts)


def prepare(bundle: Bundle, task: Task) -> Curves:
    """Take all steps but the last, which alone depends on the detail."""
    curves = Curves(bundle)
    for step in taken(task.settings)[:-1]:
        curves = step.apply(curves, task)
    if not task.settings.is_graded:
        return curves
    is_sketch = task.settings.kind == "SKETCH" and not reshapes(task.settings)
    return curves.then(graded(curves.bundle, is_sketch))


def finish(prepared: Curves, task: Task) -> Curves:
    """Take the last step, and go back to the source's own space."""
    fine = taken(task.settings)[-1].apply(prepared, task)
    return Curves(fine.local(task.space), findings=fine.findings)
