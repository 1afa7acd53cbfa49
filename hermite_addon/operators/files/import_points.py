"""File > Import, and dropping a file into the window."""

from pathlib import Path
from typing import Any

import bpy
import numpy as np
from bpy.props import BoolProperty, CollectionProperty, EnumProperty, FloatProperty, StringProperty
from bpy.types import Context, FileHandler, Operator, OperatorFileListElement
from bpy_extras.io_utils import ImportHelper, poll_file_object_drop

from ....core import HermiteError
from ....core.pointfiles import FORMATS, Holds, ReadingOptions, column_names
from ...output import objects
from ...point_files.to_objects import Imported, Placing, import_file
from .first_rows import draw_first_rows, preview_of
from .shared import SCALE, only, report_notes, scale_of, suffixes_of, uses_file_unit
from .viewports import frame, in_viewport

_SUFFIXES = suffixes_of(each for each in FORMATS if each.read)
_MAY_BE_RELATIVE = {"PATH_SUPPORTS_BLEND_RELATIVE"} if bpy.app.version >= (4, 5) else set()
_DECIMAL_MARKS = {"AUTO": None, "POINT": ".", "COMMA": ","}
_SPLITS = {"AUTO": None, "ALWAYS": True, "NEVER": False}
_METHODS = {"AUTO": "auto", "ESTIMATED": "fair", "NONE": None}
_OPTIONS = {
    Holds.TABLE: ("scale", "closed", "tangents", "split", "decimal", "columns"),
    Holds.MAP: ("scale", "closed", "tangents", "columns"),  # WKT needs to be told of degrees.
    Holds.DRAWING: ("use_file_unit", "scale"),
}


class HERMITE_OT_import_points(Operator, ImportHelper):  # type: ignore[misc]
    """Read a table of points, a map, a GPS track or a DXF drawing as curves"""

    bl_idname = "hermite.import_points"
    bl_label = "Import Curve Points"
    bl_options = {"REGISTER", "UNDO"}

    filter_glob: StringProperty(**only(_SUFFIXES))
    directory: StringProperty(
        subtype="DIR_PATH", options={"HIDDEN", "SKIP_SAVE", *_MAY_BE_RELATIVE}
    )
    files: CollectionProperty(type=OperatorFileListElement, options={"HIDDEN", "SKIP_SAVE"})
    scale: FloatProperty(**SCALE)
    use_file_unit: BoolProperty(
        name="File's Unit",
        description="Bring a drawing in at its true size. Unit Scale is for one that names no unit",
        default=True,
        options={"SKIP_SAVE"},
    )
    closed: BoolProperty(
        name="Close Curves", description="Join each last point to the first", options={"SKIP_SAVE"}
    )
    tangents: EnumProperty(
        name="Tangents",
        description="How to find the curve's directions, if the file has none",
        items=[
            ("AUTO", "Auto", "Keep straights straight, and find arcs and corners"),
            ("ESTIMATED", "Smooth", "One smooth curve through all the points"),
            ("NONE", "None", "Join the points by straight lines, and leave the shape to Refine"),
        ],
        default="ESTIMATED",
        options={"SKIP_SAVE"},
    )
    split: EnumProperty(
        name="New Curve",
        description="Where a table's next curve begins",
        items=[
            ("AUTO", "Detect", "At text between rows, and at empty rows where the points jump"),
            ("ALWAYS", "At Every Gap", "At text between rows, and at all empty rows"),
            ("NEVER", "Never", "Only where a column says so"),
        ],
        options={"SKIP_SAVE"},
    )
    columns: StringProperty(
        name="Columns",
        description="What the columns mean, if the file does not say: x, y, z, lon, lat, "
        'tx, ty, tz, radius, tilt, curve, or "-" to leave one out',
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
    is_confirmed: BoolProperty(options={"HIDDEN", "SKIP_SAVE"})
    _is_browsing = False

    def invoke(self, context: Any, event: Any) -> Any:
        if self.is_confirmed:
            self._timer = context.window_manager.event_timer_add(0.01, window=context.window)
            context.window_manager.modal_handler_add(self)
            return {"RUNNING_MODAL"}
        if not self.properties.is_property_set("tangents"):
            self.tangents = "NONE"
        self.use_file_unit = uses_file_unit(self)
        self._is_browsing = not self.properties.is_property_set("filepath")
        # Shows the options alone for a dropped file, and otherwise the file browser.
        return self.invoke_popup(context)

    def modal(self, context: Any, event: Any) -> Any:
        context.window_manager.event_timer_remove(self._timer)
        return self.execute(context)

    def draw(self, context: Context) -> None:
        layout: Any = self.layout
        options = layout.column()
        options.use_property_split, options.use_property_decorate = True, False
        names, decimal = column_names(self.columns), _DECIMAL_MARKS[self.decimal]
        preview = preview_of(self._paths()[0], names, decimal)
        for name in _OPTIONS[preview.holds if preview else Holds.TABLE]:
            options.prop(self, name)
        if preview:
            draw_first_rows(layout, preview)

    def execute(self, context: Any) -> Any:
        if self._is_browsing:
            return self._start_again(context)
        made, problems = [], []
        for path in self._paths():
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
        added = [obj for each in made for obj in each.objects]
        objects.select_only(context, added, added[0])
        frame(context, np.hstack([each.bounds for each in made]))
        return {"FINISHED"}

    def _start_again(self, context: Any) -> Any:
        """Blender offers Adjust Last Operation after a modal call, but not after its browser."""
        options: Any = self.as_keywords(ignore=("files", "is_confirmed"))  # type: ignore[func-returns-value]
        files = [{"name": file.name} for file in self.files]
        with in_viewport(context):
            again: Any = bpy.ops.hermite.import_points  # type: ignore[attr-defined]
            again("INVOKE_DEFAULT", files=files, is_confirmed=True, **options)
        return {"CANCELLED"}

    def _paths(self) -> list[Path]:
        # On Windows, a Path takes Blender's "//folder" for a server's name.
        folder = bpy.path.abspath(self.directory)
        paths = [Path(folder, file.name) for file in self.files if file.name]
        return paths or [Path(bpy.path.abspath(self.filepath))]  # type: ignore[attr-defined]

    def _import(self, context: Any, path: Path) -> Imported:
        is_chosen, manager = self.properties.is_property_set("tangents"), context.window_manager
        options = ReadingOptions(
            columns=column_names(self.columns),
            closed=self.closed or None,
            decimal=_DECIMAL_MARKS[self.decimal],
            split=_SPLITS[self.split],
            method=_METHODS[self.tangents] if is_chosen else None,
            progress=manager.progress_update,
        )
        placing = Placing(scale_of(self), uses_file_unit(self))
        manager.progress_begin(0, 2)  # The second half is for the tangents and the object.
        try:
            imported = import_file(context, path, options, placing, self.tangents != "NONE")
        finally:
            manager.progress_end()
        report_notes(self, path, imported.notes)
        return imported


class HERMITE_FH_points(FileHandler):
    bl_idname = "HERMITE_FH_points"
    bl_label = "Curve Points"
    bl_import_operator = HERMITE_OT_import_points.bl_idname
    bl_file_extensions = ";".join(_SUFFIXES)

    @classmethod
    def poll_drop(cls, context: Any) -> Any:
        return poll_file_object_drop(context)
