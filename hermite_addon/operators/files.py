"""File > Import, File > Export, and dropping a file into the window."""

from pathlib import Path
from typing import Any

import bpy
from bpy.props import BoolProperty, CollectionProperty, EnumProperty, FloatProperty, StringProperty
from bpy.types import Context, FileHandler, Object, Operator, OperatorFileListElement
from bpy_extras.io_utils import ExportHelper, ImportHelper, poll_file_object_drop

from ...core import HermiteError, read_points, write_points
from ...core.batch import METRES
from .. import point_files, sources
from ..output import objects
from ..results.link import link_of
from ..results.properties import settings_in_panel
from ..settings import Settings, complete, draw_scheme, with_settings
from .reports import available_unless, refuse

_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".xyz")
_DECIMAL_MARKS = {"AUTO": None, "POINT": ".", "COMMA": ","}
_FILTER: dict[str, Any] = {
    "default": ";".join(f"*{suffix}" for suffix in _SUFFIXES),
    "options": {"HIDDEN"},
}
_SCALE: dict[str, Any] = {
    "name": "Unit Scale",
    "description": "The length of one unit of the file in the scene: 0.001 for millimetres",
    "default": 1.0,
    "min": 1e-9,
    "max": 1e9,
    "precision": 4,
}


def _scale_of(operator: Any) -> float:
    """The number that was typed, and not its float32: 0.3048 is to be exact at 5,000 km."""
    units = (length for length in METRES.values() if abs(operator.scale / length - 1) < 1e-7)
    return next(units, float(f"{operator.scale:.7g}"))


class HERMITE_OT_import_points(Operator, ImportHelper):  # type: ignore[misc]
    """Read a table of points, such as a centre line or an aerofoil, as a Bézier curve"""

    bl_idname = "hermite.import_points"
    bl_label = "Import Curve Points"
    bl_options = {"UNDO"}

    filter_glob: StringProperty(**_FILTER)
    directory: StringProperty(subtype="DIR_PATH", options={"HIDDEN", "SKIP_SAVE"})
    files: CollectionProperty(type=OperatorFileListElement, options={"HIDDEN", "SKIP_SAVE"})
    scale: FloatProperty(**_SCALE)
    closed: BoolProperty(name="Close Curves", description="Join each last point to the first")
    columns: StringProperty(
        name="Columns",
        description="What the columns mean, if the file does not say: x, y, z, tx, ty, tz, "
        'radius, tilt, curve, or "-" to leave one out',
        options={"SKIP_SAVE"},
    )
    decimal: EnumProperty(
        name="Decimal Mark",
        items=[
            ("AUTO", "Detect", "Go by the numbers in the file"),
            ("POINT", "Point", "1,234.5"),
            ("COMMA", "Comma", "1.234,5"),
        ],
    )

    def invoke(self, context: Any, event: Any) -> Any:
        # Shows the options alone for a dropped file, and otherwise the file browser.
        return self.invoke_popup(context)

    def execute(self, context: Any) -> Any:
        names = [file.name for file in self.files if file.name]
        paths = [str(Path(self.directory, name)) for name in names] or [self.filepath]  # type: ignore[attr-defined]
        made, problems = [], []
        for path in map(Path, map(bpy.path.abspath, paths)):
            try:
                made.append(self._import(context, path))
            except HermiteError as error:
                problems.append(str(error))
        if not made:
            self.report({"ERROR"}, problems[0])
            return {"CANCELLED"}
        for problem in problems:
            self.report({"WARNING"}, f"Skipped {problem}")
        if context.mode != "OBJECT":
            bpy.ops.object.mode_set(mode="OBJECT")
        objects.select_only(context, made, made[0])
        return {"FINISHED"}

    def _import(self, context: Any, path: Path) -> Object:
        manager = context.window_manager
        manager.progress_begin(0, 2)  # The second half is for the tangents and the object.
        try:
            curves = read_points(
                path,
                columns=self.columns,
                closed=self.closed or None,
                decimal=_DECIMAL_MARKS[self.decimal],
                report=lambda note: self.report({"INFO"}, f"{path.name}: {note}"),
                progress=manager.progress_update,
            )
            obj, origin = point_files.add_imported(context, path.stem, curves, _scale_of(self))
        finally:
            manager.progress_end()
        if origin.any():
            place = ", ".join(f"{value:.15g}" for value in origin)
            self.report({"INFO"}, f"{path.name}: placed relative to ({place})")
        return obj


@with_settings(options={"SKIP_SAVE"})
class HERMITE_OT_export_points(Operator, ExportHelper):
    """Write the points and tangents of the selected results. Other curves are refined first"""

    bl_idname = "hermite.export_points"
    bl_label = "Export Curve Points"
    filename_ext = ".csv"

    filter_glob: StringProperty(**_FILTER)
    scale: FloatProperty(**_SCALE)

    @classmethod
    def poll(cls, context: Context) -> bool:
        return available_unless(cls, None if _exportable(context) else "select a curve")

    def check(self, context: Any) -> Any:
        # The helper would turn every other suffix into .csv.
        is_ours = Path(self.filepath).suffix.lower() in _SUFFIXES  # type: ignore[attr-defined]
        return not is_ours and ExportHelper.check(self, context)  # type: ignore[func-returns-value]

    def invoke(self, context: Any, event: Any) -> Any:
        complete(self, settings_in_panel(context))
        return ExportHelper.invoke(self, context, event)

    def execute(self, context: Context) -> Any:
        complete(self)
        path = Path(bpy.path.abspath(self.filepath))  # type: ignore[attr-defined]
        try:
            curves, names = point_files.curves_to_export(
                context, _exportable(context), Settings.of(self), _scale_of(self)
            )
            write_points(path, curves, names=names)
        except HermiteError as error:
            return refuse(self, error)
        self.report({"INFO"}, f"Wrote {sum(map(len, curves)):,} points to {path.name}")
        return {"FINISHED"}

    def draw(self, context: Context) -> None:
        layout: Any = self.layout
        layout.prop(self, "scale")
        if not all(map(link_of, _exportable(context))):
            layout.label(text="For curves not yet refined:")
            draw_scheme(layout, self)


def _exportable(context: Context) -> list[Any]:
    """The selection, without sources whose results are selected too."""
    selected = [obj for obj in context.selected_objects or [] if not sources.refusal(obj)]
    covered = {link.source for link in map(link_of, selected) if link}
    return [obj for obj in selected if obj not in covered]


class HERMITE_FH_points(FileHandler):
    bl_idname = "HERMITE_FH_points"
    bl_label = "Curve Points"
    bl_import_operator = HERMITE_OT_import_points.bl_idname
    bl_file_extensions = ";".join(_SUFFIXES)

    @classmethod
    def poll_drop(cls, context: Any) -> Any:
        return poll_file_object_drop(context)


CLASSES = (HERMITE_OT_import_points, HERMITE_OT_export_points, HERMITE_FH_points)
