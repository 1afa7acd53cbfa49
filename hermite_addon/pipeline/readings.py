"""Sketch or outline: how the settings have a source's points read."""

from dataclasses import replace

import numpy as np

from ...core.internal import CORNER_ANGLE, KINK, Indices, Mask, Rules, looks_like_outlines
from ..settings import Settings
from ..sources.source import Selection, Source

# In radians. Evening out more would keep the arcs on both sides from being arcs.
_CAD_KINK = 1e-5


def select(source: Source, chosen: Mask | None, settings: Settings) -> tuple[Selection, Settings]:
    """The curves to read, and the settings with Detect's answer in its place."""
    is_open = settings.kind == "DETECT"
    if is_open:
        settings = replace(settings, kind="SKETCH")
    selection = source.selection(chosen, settings)
    selection.require_finite()
    if is_open and selection.numbers.size and _is_outline(selection, settings):
        return select(source, chosen, replace(settings, kind="OUTLINE"))
    return selection, settings


def rules(settings: Settings, selection: Selection, scale: float) -> Rules:
    """`scale` is how long a unit of the source is in the world."""
    methods = {"SKETCH": "sketch", "OUTLINE": "outline"}
    kink = CORNER_ANGLE if selection.traced_places is None else KINK
    if selection.whole and selection.whole.forms.is_from_cad:
        kink = _CAD_KINK
    return Rules(
        method=methods.get(settings.kind, "auto" if settings.is_auto else "fair"),
        kind=settings.kind.lower(),
        corner_angle=settings.corner_angle if settings.use_corner_angle else None,
        for_bends=bool(settings.corner_radius),
        use_handles=settings.tangents != "ESTIMATED",
        kink=None if settings.smooth_corners else kink,
        use_hints=settings.kind == "SKETCH" and settings.tangents == "AUTO",
        guesses_corners=_guesses_corners(settings),
        precision=settings.precision / (scale or 1) or None,
        sides=settings.polygon_sides,
        layers=_layers(selection) if settings.kind == "OUTLINE" else None,
        flattens=settings.kind != "OUTLINE" or _are_polygons_meant(selection, settings),
    )


def _guesses_corners(settings: Settings) -> bool:
    """HB-LRm holds a corner however slight it is, so the curve would jump as one opens.

    On a surface, corners are guessed where the curve is unrolled.
    """
    return settings.guess_corners and settings.scheme_order == 1 and not settings.surface


def _is_outline(selection: Selection, settings: Settings) -> bool:
    controls = selection.controls
    if settings.tangents == "ESTIMATED":
        controls = replace(controls, has_handles=np.zeros_like(controls.has_handles))
    elif selection.whole and selection.whole.forms.is_artwork:
        return True
    return looks_like_outlines(controls)


def _are_polygons_meant(selection: Selection, settings: Settings) -> bool:
    """Whether straight Bézier segments may be the chords of arcs. In artwork they are drawn so."""
    forms = selection.whole.forms if selection.whole else None
    return not (forms and (forms.is_text or (forms.is_artwork and settings.segments != "ARCS")))


def _layers(selection: Selection) -> Indices | None:
    """Splines are joined only within one material, and never where their radius or tilt eases."""
    if selection.whole and selection.whole.forms.interpolations:
        return np.arange(len(selection.controls.layout))
    materials = selection.styles.get("material_index")
    return None if materials is None else materials.astype(np.intp)
