"""How operators and panels put messages to the user."""

from typing import Any

from bpy.types import Operator


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def refuse(operator: Operator, reason: object) -> Any:
    """Report why nothing was done, and give what `execute` should return."""
    operator.report({"ERROR"}, sentence(str(reason)))
    return {"CANCELLED"}


def available_unless(operator: type[Operator], reason: str | None) -> bool:
    """What `poll` should return, with the reason for tooltips and scripts."""
    if reason:
        operator.poll_message_set(sentence(reason))
    return not reason
