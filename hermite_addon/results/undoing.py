"""Mends the results that an undo out of Edit Mode has taken back only in part.

Blender records no change to another object in Edit Mode. Undoing past one may give a result its
old settings, and leave it the curve of the new ones.
"""

import bpy

from ..settings import Settings
from .link import index, link_of
from .result import Result

_before: dict[int, Settings] = {}  # by `session_uid`


def remember() -> None:
    _before.clear()
    if bpy.context.mode.startswith("EDIT"):
        _before.update({obj.session_uid: Settings.of(link_of(obj)) for obj in index.results()})


def mend() -> None:
    """Those whose settings went back are due, and a live one follows at the next evaluation."""
    for obj in index.results() if _before else ():
        result = Result.of(obj)
        has_gone_back = _before.get(obj.session_uid, result.settings) != result.settings
        if has_gone_back and result.source and not obj.library:
            result.note(fingerprint="")
            result.source.update_tag(refresh={"DATA"})
    _before.clear()
