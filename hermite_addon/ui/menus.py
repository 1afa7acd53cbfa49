"""Entries in Blender's own menus, which also put the operators in its search."""

from typing import Any

import bpy

from .. import sources
from ..operators.add_modifier import CURVE_TYPES


def _refine(menu: Any, _context: Any) -> None:
    menu.layout.separator()
    column = menu.layout.column()
    column.operator_context = "INVOKE_DEFAULT"  # Takes the settings from the panel.
    column.operator("hermite.refine")


def _refine_by_scheme(menu: Any, context: Any) -> None:
    _refine(menu, context)
    column = menu.layout.column()
    column.operator_context = "INVOKE_DEFAULT"
    for scheme, name in {"IHB": "through Points (IHB)", "HB_LR": "Smooth (HB-LR)"}.items():
        entry = column.operator("hermite.refine", text=f"Hermite Refine {name}")
        entry.scheme, entry.keep_results = scheme, True


def _refine_if_possible(menu: Any, context: Any) -> None:
    """The right-click menu lists only what suits the object."""
    if context.active_object and not sources.refusal(context.active_object):
        _refine(menu, context)


def _edit_curve(menu: Any, context: Any) -> None:
    _refine(menu, context)
    _segments(menu, context)


def _edit_mesh(menu: Any, context: Any) -> None:
    menu.layout.separator()
    column = menu.layout.column()
    column.operator_context = "INVOKE_DEFAULT"
    column.operator("hermite.subdivide").kind = "DETECT"
    column.operator("hermite.curve_loops")
    column.operator("hermite.refine", text="Hermite Refine to a New Object (IHB, HB-LR)")


def _segments(menu: Any, _context: Any) -> None:
    column = menu.layout.column()
    column.operator_context = "INVOKE_DEFAULT"
    column.operator("hermite.subdivide")


def _add_curve(menu: Any, context: Any) -> None:
    if context.mode != "OBJECT":
        return
    menu.layout.separator()
    column = menu.layout.column()
    column.operator_context = "INVOKE_REGION_WIN"
    for job, text in (("CABLE", "Draw Cable"), ("PIPE", "Draw Pipe")):
        column.operator("hermite.draw", text=text, icon="GREASEPENCIL").job = job
    column.operator("hermite.draw", icon="GREASEPENCIL")
    column.operator("hermite.connect", icon="LINKED")


def _connect(menu: Any, _context: Any) -> None:
    menu.layout.separator()
    menu.layout.operator("hermite.connect")


def _import(menu: Any, _context: Any) -> None:
    text = "Curve Points (.csv, .txt, .dxf, .gpx, .kml, .tcx, .geojson)"
    menu.layout.operator("hermite.import_points", text=text)


def _export(menu: Any, _context: Any) -> None:
    text = "Curve Points (.csv, .dxf, .svg, .gpx, .geojson)"
    menu.layout.operator("hermite.export_points", text=text)


def _modifier(menu: Any, context: Any) -> None:
    if context.object and context.object.type in CURVE_TYPES:
        menu.layout.operator("hermite.add_modifier", text="Hermite Refine", icon="GEOMETRY_NODES")


def _node(menu: Any, _context: Any) -> None:
    menu.layout.separator()
    column = menu.layout.column()
    column.operator_context = "INVOKE_REGION_WIN"
    column.operator("hermite.add_node")


_ENTRIES = {
    "OBJECT_MT_modifier_add": _modifier,
    "NODE_MT_geometry_node_GEO_CURVE_OPERATIONS": _node,
    "TOPBAR_MT_file_import": _import,
    "TOPBAR_MT_file_export": _export,
    "VIEW3D_MT_curve_add": _add_curve,
    "VIEW3D_MT_edit_mesh_faces": _connect,
    "VIEW3D_MT_edit_curve_ctrlpoints": _connect,
    "VIEW3D_MT_object": _refine_by_scheme,
    "VIEW3D_MT_edit_curve": _refine_by_scheme,
    "VIEW3D_MT_edit_curves": _refine_by_scheme,
    "VIEW3D_MT_object_context_menu": _refine_if_possible,
    "VIEW3D_MT_edit_curve_segments": _segments,
    "VIEW3D_MT_edit_curve_context_menu": _edit_curve,
    "VIEW3D_MT_edit_curves_context_menu": _refine,
    "VIEW3D_MT_edit_mesh_edges": _edit_mesh,
    "VIEW3D_MT_edit_mesh_context_menu": _edit_mesh,
    "VIEW3D_MT_greasepencil_edit_context_menu": _refine,
    "VIEW3D_MT_edit_greasepencil_stroke": _refine,
}


def register() -> None:
    for name, entry in _ENTRIES.items():
        if menu := getattr(bpy.types, name, None):
            menu.append(entry)


def unregister() -> None:
    for name, entry in _ENTRIES.items():
        if menu := getattr(bpy.types, name, None):
            menu.remove(entry)
