"""Simplify: few points in place of many."""

from dataclasses import replace

from ....core.internal import Floats, fit_bundle, suited_tolerances
from ..space import Transform
from .step import Curves, Step, Task


def _simplify(curves: Curves, task: Task) -> Curves:
    bundle, is_sketch = curves.bundle, task.settings.kind == "SKETCH"
    if not is_sketch:  # The others have looked for lines, arcs and corners.
        bundle = replace(bundle, estimated=None)
    return curves.then(fit_bundle(bundle, _tolerances(curves, task), is_sketch).bundle)


def _tolerances(curves: Curves, task: Task) -> float | Floats:
    """A typed distance is one in the world, and holds for all splines."""
    if task.settings.simplify:
        return task.space.local_length("simplify", task.settings.simplify)
    return suited_tolerances(curves.bundle)


STEP = Step(
    switches=("simplify", "simplify_to_suit"),
    apply=_simplify,
    depends_on=lambda settings: Transform.SCALE if settings.simplify else Transform.NONE,
    is_slow=True,
    effort=lambda bundle, _: 1000 * bundle.layout.size,
)
