"""File > Export."""

from pathlib import Path
from typing import Any

import bpy
from bpy.props import BoolProperty, EnumProperty, FloatProperty, StringProperty
from bpy.types import Context, Operator
from bpy_extras.io_utils import ExportHelper

from ....core import HermiteError
from ....core.batch import DRAWINGS, MAPS, METRES, Export, Guess
from ... import map_origin, progress, sources
from ...point_files.exporting import Selection, metres_in_unit
from ...results.link import link_of
from ...results.properties import settings_in_panel
from ...settings import Settings, complete, with_settings
from ..reports import available_unless, refuse
from ..widgets import draw_steps
from .shared import SCALE, TABLES, only, report_notes, scale_of

_SUFFIXES = (*TABLES, *MAPS, *DRAWINGS)
_FORMATS = [
    (".csv", "Table (.csv)", "Points and tangents, between commas"),
    (".tsv", "Table (.tsv)", "Points and tangents, between tabs"),
    (".dxf", "DXF", "Lines and arcs for CAD, and 3D polylines"),
    (".svg", "SVG", "Lines and arcs at true size"),
    (".gpx", "GPX", "Tracks in longitude and latitude"),
    (".geojson", "GeoJSON", "Lines in longitude and latitude"),
]


def _suffix(operator: Any) -> str:
    return Path(operator.filepath).suffix.lower()


def _get_format(operator: Any) -> int:
    suffix = _suffix(operator) or ".csv"
    return next((n for n, item in enumerate(_FORMATS) if item[0] == suffix), 1)


def _set_format(operator: Any, number: int) -> None:
    """The suffix alone holds the format, so that the two cannot disagree."""
    old, new = _suffix(operator), _FORMATS[number][0]
    operator.filepath = operator.filepath[: -len(old) or None] + new
    if browser := getattr(bpy.context.space_data, "params", None):
        browser.filename = bpy.path.basename(operator.filepath)


@with_settings(options={"SKIP_SAVE"})
class HERMITE_OT_export_points(Operator, ExportHelper):
    """Write the selected curves as a table of points and tangents, as a map, or for CAD"""

    bl_idname = "hermite.export_points"
    bl_label = "Export Curve Points"
    filename_ext = ".csv"

    filter_glob: StringProperty(**only(_SUFFIXES))
    format: EnumProperty(
        name="Format", items=_FORMATS, get=_get_format, set=_set_format, options={"SKIP_SAVE"}
    )
    scale: FloatProperty(**SCALE)
    refine: BoolProperty(
        name="Refine",
        description="Follow the curve between its points. Otherwise write the points as they are",
        default=True,
    )
    degrees: BoolProperty(
        name="Longitude and Latitude",
        description="Write curves that are on a map in degrees, and not in metres",
        default=True,
    )
    drawing_tolerance: FloatProperty(
        name="Tolerance",
        description="The furthest that lines and arcs may be from the curve. "
        "At 0 it is a hundred-thousandth of the curve's size",
        subtype="DISTANCE",
        min=0.0,
        step=0.01,
        precision=5,
    )

    @classmethod
    def poll(cls, context: Context) -> bool:
        selected = context.selected_objects or []
        is_possible = any(not (sources.refusal(obj) or sources.is_bare(obj)) for obj in selected)
        reason = None if is_possible else "select a curve, or a mesh with loose edges"
        return available_unless(cls, reason)

    def check(self, context: Any) -> Any:
        # The helper would turn every other suffix into .csv.
        return _suffix(self) not in _SUFFIXES and ExportHelper.check(self, context)  # type: ignore[func-returns-value]

    def invoke(self, context: Any, event: Any) -> Any:
        self.drawing_tolerance = self._given_tolerance()
        complete(self, settings_in_panel(context))
        return ExportHelper.invoke(self, context, event)

    def draw(self, context: Context) -> None:
        layout: Any = self.layout
        chosen, suffix = _exportable(context), _suffix(self)
        options = layout.column()
        options.use_property_split, options.use_property_decorate = True, False
        options.prop(self, "format")
        options.prop(self, "scale")
        if suffix in DRAWINGS:
            metres = metres_in_unit(context.scene, scale_of(self))
            names = (name for name in METRES if abs(METRES[name] / metres - 1) < 1e-6)
            options.label(text=f"The file's unit: {next(names, f'{metres:g} m')}")
        elif suffix not in MAPS and all(map_origin.on_earth(context.scene, o) for o in chosen):
            options.prop(self, "degrees")
        options.prop(self, "refine")
        if self.refine and suffix in DRAWINGS:
            options.prop(self, "drawing_tolerance")
        if self.refine and not all(map(link_of, chosen)):
            layout.label(text="For curves not yet refined:")
            draw_steps(layout, self, with_detail=suffix not in DRAWINGS)

    def execute(self, context: Context) -> Any:
        if conflict := complete(self):
            return refuse(self, conflict)
        path, suffix = Path(bpy.path.abspath(self.filepath)), _suffix(self)  # type: ignore[attr-defined]
        settings = Settings.of(self) if self.refine else None
        try:
            selection = Selection(context, _exportable(context), settings, scale_of(self))
            with progress.in_steps(2, selection.is_slow) as advance:
                export = self._export(selection, suffix)
                advance()
                notes = [*_left_out(context), *selection.notes(), *export.write(path)]
        except HermiteError as error:
            return refuse(self, error)
        kind = "curve" if suffix in DRAWINGS else "point"
        count = len(export.curves) if suffix in DRAWINGS else sum(map(len, export.curves))
        amount = f"{count:,} {kind}{'s' * (count > 1)}{' in degrees' * bool(export.origins)}"
        self.report({"INFO"}, f"Wrote {amount} to {path.name}")
        report_notes(self, path, notes)
        return {"FINISHED"}

    def _export(self, selection: Selection, suffix: str) -> Export:
        if suffix in DRAWINGS:
            return selection.as_drawing(self._given_tolerance())
        return selection.as_map() if suffix in MAPS else selection.as_table(self.degrees)

    def _given_tolerance(self) -> float:
        """A script's `tolerance` holds for drawings too."""
        is_set = self.properties.is_property_set
        is_own = is_set("drawing_tolerance") or not is_set("tolerance")
        return float(self.drawing_tolerance if is_own else self.tolerance)  # type: ignore[attr-defined]


def _left_out(context: Context) -> list[str]:
    bare = filter(sources.is_bare, context.selected_objects or [])
    return [Guess(f'"{obj.name}" has no curve, and was left out') for obj in bare]


def _exportable(context: Context) -> list[Any]:
    """The selection, without sources whose results are selected too."""
    selected = context.selected_objects or []
    selected = [obj for obj in selected if not (sources.refusal(obj) or sources.is_bare(obj))]
    covered = {link.source for link in map(link_of, selected) if link}
    return [obj for obj in selected if obj not in covered]
