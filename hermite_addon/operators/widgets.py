"""The settings as the panel and the dialogs show them, in the order of the steps."""

from typing import Any

from ..presets import PRESETS
from ..settings import OUTPUTS


def draw_number(layout: Any, owner: Any, suited: str = "") -> None:
    """The one number that the owner's job asks for."""
    if number := PRESETS[owner.job].number:
        layout.prop(owner, number)
    else:
        _draw_detail(layout, owner, suited)


def draw_steps(layout: Any, owner: Any, with_detail: bool = True, suited: str = "") -> None:
    """From reading the source to refining it."""
    column = _column(layout)
    column.prop(owner, "tangents")
    row = column.row()
    row.active = owner.tangents in ("AUTO", "DRAWN")
    row.prop(owner, "kind")
    row = column.row()
    row.active = owner.tangents != "ESTIMATED"
    row.prop(owner, "smooth_corners")
    row = column.row(heading="Corner Angle", align=True)
    row.prop(owner, "use_corner_angle", text="")
    angle = row.row(align=True)
    angle.active = owner.use_corner_angle
    angle.prop(owner, "corner_angle", text="")

    column = _column(layout)
    column.prop(owner, "simplify")
    column.prop(owner, "corner_radius")

    column = _column(layout)
    column.prop(owner, "scheme", text="")
    row = column.row()
    row.active = owner.scheme == "HB_LR"
    row.prop(owner, "order")
    if with_detail:
        column.prop(owner, "detail")
        _draw_detail(column, owner, suited)
        row = column.row()
        row.active = owner.detail == "TOLERANCE"
        row.prop(owner, "segments")


def _draw_detail(layout: Any, owner: Any, suited: str = "") -> None:
    """The number of the chosen detail. `suited` is the tolerance that the size gives, if known."""
    if owner.detail != "TOLERANCE":
        layout.prop(owner, owner.detail.lower())
    elif owner.suit_size:
        text = f"Tolerance: {suited}, by Size" if suited else "Tolerance by Size"
        layout.prop(owner, "suit_size", text=text, toggle=True)
    else:
        row = layout.row(align=True)
        row.prop(owner, "tolerance")
        if not hasattr(owner, "source"):  # A result keeps the tolerance that it was given.
            row.prop(owner, "suit_size", text="", icon="LOOP_BACK")


def draw_output(layout: Any, owner: Any, outputs: tuple[str, ...] = OUTPUTS) -> None:
    """`outputs` narrows that choice."""
    column = layout.column()
    split = column.split(factor=0.25, align=True)
    split.label(text="Output")
    row = split.row(align=True)
    for output in outputs:
        row.prop_enum(owner, "output", output)
    column.prop(owner, "stand_in")
    column.prop(owner, "join")


def _column(layout: Any) -> Any:
    column = layout.column()
    column.use_property_split, column.use_property_decorate = True, False
    return column
