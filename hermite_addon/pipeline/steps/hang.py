"""Slack: each span becomes longer, and hangs down in the world."""

import numpy as np

from ....core.internal import hang_bundle
from ..space import Transform
from .step import Curves, Step, Task

_EFFORT = 1500  # for each span


def _hang(curves: Curves, task: Task) -> Curves:
    taut, upright = curves.stretched(task.space), np.eye(4)
    upright[:3, :3] = task.space.rotation
    hung = hang_bundle(taut.bundle.transformed(upright), task.settings.slack, task.max_points)
    return taut.then(hung.transformed(upright.T))


STEP = Step(
    switches=("slack",),
    apply=_hang,
    depends_on=lambda _: Transform.STRETCH | Transform.ROTATION,
    effort=lambda bundle, _: _EFFORT * bundle.layout.size,
    moves_away=True,
    is_separable=lambda _: True,
)
