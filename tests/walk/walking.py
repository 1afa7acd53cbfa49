"""One walk: choosing its steps, and taking them."""

import traceback
from contextlib import nullcontext
from random import Random
from typing import NamedTuple

import bpy

from . import checks
from .actions import ACTIONS, redo, undo
from .scenery import set_mode


class Step(NamedTuple):
    number: int
    action: int  # a row of `ACTIONS`
    target: str | None  # an object's name


class Dice(Random):
    """One step's choices, which do not depend on the steps before it."""

    def __init__(self, seed, console):
        super().__init__(seed)
        self._console = console

    def told(self, value):
        """Make a choice part of the step's description."""
        self._console.tell("detail", repr(value))
        return value

    def pick(self, options):
        return self.told(self.choice(options))

    def vector(self, reach=1.0):
        return tuple(round(self.uniform(-reach, reach), 2) for _ in range(3))


class Walk:
    def __init__(self, seed, console, verified):
        self._seed, self._console, self._verified = seed, console, verified

    def wander(self, length):
        """Gives the first fault, or None."""
        dice = Random(self._seed)
        return self._follow(self._choose(number, dice) for number in range(length))

    def retrace(self, steps):
        """Those that can no longer be taken are passed over."""
        return self._follow(Step(*each) for each in steps)

    def _choose(self, number, dice):
        while True:
            (action,) = dice.choices(ACTIONS, [each.weight for each in ACTIONS])
            if targets := action.targets():
                return Step(number, ACTIONS.index(action), dice.choice(targets))

    def _follow(self, steps):
        bpy.ops.wm.read_homefile(use_empty=True)
        fault = self._first_fault(steps)
        # Damage to memory often shows only as that is freed, which must count for this walk.
        bpy.ops.wm.read_homefile(use_empty=True)
        return fault

    def _first_fault(self, steps):
        bpy.ops.ed.undo_push()
        self._console.read()
        for step in steps:
            if step.target not in ACTIONS[step.action].targets():
                continue
            try:
                with checks.watching_handlers():
                    self._take(step)
            except checks.FaultError as fault:
                return str(fault)
            except Exception as error:
                return f"{type(error).__name__}:\n{traceback.format_exc()}"
        return None

    def _take(self, step):
        action = ACTIONS[step.action]
        self._console.tell(
            "step", step, f"{step.number:3} {action.do.__name__} {step.target or ''}"
        )
        target = step.target and bpy.data.objects[step.target]
        if action.mode:
            set_mode(action.mode, target)
        with checks.sources_kept() if action.keeps_sources else nullcontext():
            action.do(Dice(f"{self._seed} {step.number}", self._console), target)
            bpy.context.view_layer.update()
        if action.do not in (undo, redo):
            bpy.ops.ed.undo_push()
        checks.nothing_went_wrong(self._console.read())
        checks.nothing_is_left_behind()
        checks.live_results_are_current(self._verified)
        checks.nothing_went_wrong(self._console.read())
