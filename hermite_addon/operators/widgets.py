"""The settings as the panel and the dialogs show them, in the order of the steps."""

from typing import Any

import bpy

from ..jobs import JOBS
from ..pipeline.steps import STEPS, is_on
from ..settings import OUTPUTS, READINGS
from .labels import fitting

_SCHEMES = {"IHB": ("Through (IHB)", "IHB"), "HB_LR": ("Smooth (HB-LR)", "HB-LR")}
# These change a curve so much that they show whenever they are on, whatever the job.
_NEVER_HIDDEN = (*(step.switches[0] for step in STEPS[:-1]), "thickness")


def draw_main(layout: Any, owner: Any, detected: str = "", suited: str = "") -> None:
    """How the points are read, the scheme, and the numbers that the owner's job asks for."""
    column = layout.column(align=True)
    _draw_reading(column, owner, detected)
    _draw_scheme(column, owner)

    column = layout.column(align=True)
    in_use = [name for name in _NEVER_HIDDEN if getattr(owner, name)]
    for name in dict.fromkeys([*JOBS[owner.job].asks_for, *in_use]):
        if name == "detail":
            _draw_detail(column, owner, suited)
        else:
            _draw_setting(column, owner, name)


def draw_further_steps(layout: Any, owner: Any, with_detail: bool = True, suited: str = "") -> None:
    """From reading the source to refining it, but for the choices that `draw_main` always has."""
    column = _column(layout)
    column.prop(owner, "tangents")
    if owner.kind in ("OUTLINE", "DETECT"):
        column.prop(owner, "precision")
        column.prop(owner, "polygon_sides", text=fitting(0.45, "Polygon Sides", "Sides"))
    column = layout.column(align=True)
    if owner.kind in ("SKETCH", "DETECT"):
        column.prop(owner, "guess_corners")
    row = column.row()
    row.active = owner.tangents != "ESTIMATED"
    row.prop(owner, "smooth_corners")
    row = column.row(align=True)
    row.prop(owner, "use_corner_angle", text="")
    angle = row.row(align=True)
    angle.active = owner.use_corner_angle
    angle.prop(owner, "corner_angle", text=fitting(0.6, "Corner Angle", "Corner"))

    column = layout.column(align=True)
    for step in STEPS[:-1]:
        for name in step.switches + step.options * is_on(step, owner):
            _draw_setting(column, owner, name)

    if with_detail:
        column = _column(layout)
        column.prop(owner, "detail")
        _draw_detail(column, owner, suited)
        if owner.detail == "TOLERANCE" and (not owner.surface or owner.segments == "ARCS"):
            column.prop(owner, "segments")


def draw_steps(layout: Any, owner: Any, with_detail: bool = True) -> None:
    """All that shapes a curve, for a dialog that has no job."""
    column = layout.column(align=True)
    _draw_reading(column, owner)
    _draw_scheme(column, owner)
    draw_further_steps(layout, owner, with_detail)


def draw_output(layout: Any, owner: Any, outputs: tuple[str, ...] = OUTPUTS) -> None:
    """`outputs` narrows that choice."""
    column = layout.column()
    row = column.row(align=True)
    for output in outputs:
        row.prop_enum(owner, "output", output)
    _draw_setting(column, owner, "thickness")
    column.prop(owner, "stand_in", text=fitting(0.9, "Stand In for the Source", "Stand In"))
    column.prop(owner, "join", text=fitting(0.9, "Join Selected Points", "Join Selected"))


def _draw_reading(layout: Any, owner: Any, detected: str = "") -> None:
    """Sketch or Outline. While the choice is left to Detect, this shows what it has `detected`."""
    row = layout.row(align=True)
    if owner.kind not in READINGS:  # A script or an earlier release has chosen one of the others.
        row.prop_enum(owner, "kind", owner.kind, text="Guess")
    elif not _is_result(owner):
        row.prop_enum(owner, "kind", "DETECT")
    for kind in ("SKETCH", "OUTLINE"):
        is_answer = owner.kind == "DETECT" and kind == detected
        row.prop_enum(owner, "kind", kind, text=kind.title() + " ✓" * is_answer)


def _draw_scheme(layout: Any, owner: Any) -> None:
    row = layout.row(align=True)
    for scheme, labels in _SCHEMES.items():
        row.prop_enum(owner, "scheme", scheme, text=fitting(0.5, *labels))
    if owner.scheme == "HB_LR":
        layout.prop(owner, "order")


def _draw_setting(layout: Any, owner: Any, name: str) -> None:
    if name == "surface" and isinstance(owner.surface, str):
        layout.prop_search(owner, name, bpy.data, "objects")
    elif name == "simplify" and owner.simplify_to_suit and not owner.simplify:
        layout.prop(owner, name, text=fitting(0.7, "Simplify: Automatic", "Automatic"))
    else:
        layout.prop(owner, name)


def _draw_detail(layout: Any, owner: Any, suited: str = "") -> None:
    """The number of the chosen detail. `suited` is the tolerance that the size gives, if known."""
    if owner.detail != "TOLERANCE":
        layout.prop(owner, owner.detail.lower())
    elif owner.suit_size:
        labels = [f"Tolerance: {suited}, by Size", f"Within {suited}"] if suited else []
        text = fitting(1, *labels or ["Tolerance by Size"])
        layout.prop(owner, "suit_size", text=text, toggle=True)
    else:
        row = layout.row(align=True)
        row.prop(owner, "tolerance")
        if not _is_result(owner):  # A result keeps the tolerance that it was given.
            row.prop(owner, "suit_size", text="", icon="LOOP_BACK")


def _is_result(owner: Any) -> bool:
    return hasattr(owner, "source")


def _column(layout: Any) -> Any:
    column = layout.column()
    column.use_property_split, column.use_property_decorate = True, False
    return column
