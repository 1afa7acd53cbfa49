"""File > Export."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import bpy
from bpy.props import BoolProperty, EnumProperty, FloatProperty, StringProperty
from bpy.types import Context, Operator
from bpy_extras.io_utils import ExportHelper

from ....core import HermiteError
from ....core.pointfiles import FORMATS, Export, Guess, Holds, format_to_write, unit_of, write_file
from ... import map_origin, progress, sources
from ...point_files.from_objects import ExportedObjects
from ...point_files.placing import metres_in_unit
from ...results.in_panel import settings_in_panel
from ...results.link import link_of
from ...settings import Settings, complete, with_settings
from ..reports import available_unless, refuse
from ..widgets import draw_steps
from .shared import SCALE, only, report_notes, scale_of, suffixes_of, uses_file_unit

_WRITTEN = [each for each in FORMATS if each.write]
_SUFFIXES = [suffix for suffix in suffixes_of(_WRITTEN) if suffix != ".json"]
_FORMATS = [(each.suffix, each.name, each.description) for each in _WRITTEN]


def _suffix(operator: Any) -> str:
    return Path(operator.filepath).suffix.lower()


def _holds(operator: Any) -> Holds:
    return format_to_write(Path(operator.filepath)).holds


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
    use_file_unit: BoolProperty(
        name="Unit as Imported",
        description="Write curves that came from a drawing in the unit of that drawing",
        default=True,
        options={"SKIP_SAVE"},
    )
    flat: BoolProperty(
        name="Lay Flat",
        description="Turn upright and tilted curves into the ground plane, for 2D programs",
    )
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
        self.use_file_unit = uses_file_unit(self)
        self.drawing_tolerance = self._given_tolerance()
        complete(self, settings_in_panel(context))
        return ExportHelper.invoke(self, context, event)

    def draw(self, context: Context) -> None:
        layout: Any = self.layout
        chosen, holds = _exportable(context), _holds(self)
        options = layout.column()
        options.use_property_split, options.use_property_decorate = True, False
        options.prop(self, "format")
        imported = self._imported_scale(context)
        if imported:
            options.prop(self, "use_file_unit")
        if not (imported and self.use_file_unit):
            options.prop(self, "scale")
        if holds is Holds.DRAWING:
            unit = unit_of(metres := metres_in_unit(context.scene, self._scale(context)))
            length = f"1 {unit.name}" if unit else f"{metres:g} m"
            options.label(text=f"One unit of the file is {length}")
            if _suffix(self) == ".dxf":
                options.prop(self, "flat")
        elif holds is Holds.TABLE and all(map_origin.on_earth(context.scene, o) for o in chosen):
            options.prop(self, "degrees")
        options.prop(self, "refine")
        if self.refine and holds is Holds.DRAWING:
            options.prop(self, "drawing_tolerance")
        if self.refine and not all(map(link_of, chosen)):
            layout.label(text="For curves not yet refined:")
            draw_steps(layout, self, with_detail=holds is not Holds.DRAWING)

    def execute(self, context: Context) -> Any:
        if conflict := complete(self):
            return refuse(self, conflict)
        path, holds = Path(bpy.path.abspath(self.filepath)), _holds(self)  # type: ignore[attr-defined]
        settings = Settings.of(self) if self.refine else None
        try:
            exported = ExportedObjects(
                context, _exportable(context), settings, self._scale(context)
            )
            with progress.in_steps(2, exported.is_slow) as advance:
                export = self._export(exported, holds)
                advance()
                notes = [*_left_out(context), *exported.notes(), *write_file(path, export)]
        except HermiteError as error:
            return refuse(self, error)
        kind = "curve" if holds is Holds.DRAWING else "point"
        count = len(export.curves) if holds is Holds.DRAWING else sum(map(len, export.curves))
        amount = f"{count:,} {kind}{'s' * (count > 1)}{' in degrees' * bool(export.origins)}"
        self.report({"INFO"}, f"Wrote {amount} to {path.name}")
        report_notes(self, path, notes)
        return {"FINISHED"}

    def _export(self, exported: ExportedObjects, holds: Holds) -> Export:
        if holds is Holds.DRAWING:
            return replace(exported.as_drawing(self._given_tolerance()), flat=self.flat)
        return exported.as_map() if holds is Holds.MAP else exported.as_table(self.degrees)

    def _scale(self, context: Context) -> float:
        return (uses_file_unit(self) and self._imported_scale(context)) or scale_of(self)

    def _imported_scale(self, context: Context) -> float | None:
        """For a drawing: the one that all imported drawings among the objects have."""
        scales = {*filter(None, map(map_origin.drawing_scale, _exportable(context)))}
        return scales.pop() if len(scales) == 1 and _holds(self) is Holds.DRAWING else None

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
