"""Settings that a result's curve needs while it has a thickness, slack or a surface."""

import json
from collections.abc import Container, Mapping
from functools import lru_cache
from typing import Any

from ...output.appearance import CURVE_SETTINGS
from ...output.curve_data import OVERRIDDEN
from ...output.writing import set_curve_setting
from ..result import Result

_BEFORE = "under tube"  # the section of the sync state with the values that they replace
_IN_SPACE = {"dimensions": "3D"}
# The tilts on a surface are measured from this frame.
_ON_SURFACE = {**_IN_SPACE, "twist_mode": "MINIMUM", "twist_smooth": 0.0}


def override(result: Result, for_tube: Mapping[str, object]) -> None:
    """Each is set once, so that the user can change it."""
    curve, before = result.obj.data, _replaced(result)
    needed = dict(for_tube)
    if result.settings.slack:
        needed |= _IN_SPACE
    if result.settings.surface:
        needed |= _ON_SURFACE
    new, over = needed.keys() - before.keys(), before.keys() - needed.keys()
    before |= {name: getattr(curve, name) for name in new}
    for name in sorted(new | over, key=CURVE_SETTINGS.index):
        set_curve_setting(curve, name, needed[name] if name in new else before.pop(name))
    if new or over:
        curve[OVERRIDDEN] = json.dumps(before)


def overridden(result: Result) -> Container[str]:
    return _replaced(result)


def _replaced(result: Result) -> dict[str, Any]:
    """The curve's own record counts, since an undo out of Edit Mode may take back only the object.

    A result of an earlier release has only the object's.
    """
    if record := result.obj.data.get(OVERRIDDEN):
        result.sync_state[_BEFORE] = dict(_parsed(record))
    return result.sync_state[_BEFORE]


_parsed = lru_cache(maxsize=256)(json.loads)  # Each frame reads that of every live tube.
