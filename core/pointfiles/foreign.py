"""Formats that are not read, each with a way to get its curves in."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from ..errors import HermiteError
from .maps.markup import root_of


class Foreign(NamedTuple):
    name: str
    suffixes: str  # between spaces
    way: str
    begins: str = ""  # a pattern that no table begins with
    root: str = ""  # of its XML

    @property
    def refusal(self) -> HermiteError:
        return HermiteError(f"this is {self.name}, which is not read; {self.way}")


_BLENDER = "bring it in with Blender's own File > Import, and refine that"
_AS_DXF = "save it as DXF in a CAD program"
_AS_GEOJSON = "save it as GeoJSON, for example with QGIS"
_AS_GPX = "convert it to GPX, for example with GPSBabel"
_FOREIGN = (
    Foreign("an SVG drawing", ".svg .svgz", _BLENDER, root="svg"),
    Foreign("a DWG drawing", ".dwg", _AS_DXF, r"AC10\d\d\0"),
    Foreign("a MicroStation drawing", ".dgn", _AS_DXF),
    Foreign(
        "a STEP or IFC model", ".step .stp .ifc", f"{_AS_DXF}, such as FreeCAD", "ISO-10303-21"
    ),
    Foreign("an IGES model", ".iges .igs", f"{_AS_DXF}, such as FreeCAD"),
    Foreign("a Rhino model", ".3dm", _AS_DXF, "3D Geometry File Format"),
    Foreign("a LandXML file", ".landxml", _AS_DXF, root="LandXML"),
    Foreign(
        "a PDF or PostScript drawing",
        ".pdf .ai .eps .ps",
        f"save it as SVG, for example with Inkscape, {_BLENDER}",
        "%PDF-|%!PS",
    ),
    Foreign("a 3D model", ".obj .stl .ply .glb .gltf .fbx .usd .usda .usdc .usdz .abc", _BLENDER),
    Foreign("a Blender file", ".blend", "use File > Append, and refine that", "BLENDER[-_\\d]"),
    Foreign("a workbook", ".xlsx .xlsm .xls .ods .numbers", "save the sheet as CSV"),
    Foreign("a shapefile", ".shp .shx .dbf", _AS_GEOJSON, "\0\0\x27\x0a"),
    Foreign("a GeoPackage or another database", ".gpkg", _AS_GEOJSON, "SQLite format 3"),
    Foreign("TopoJSON", ".topojson", _AS_GEOJSON),
    Foreign("an OpenStreetMap file", ".osm .pbf", _AS_GEOJSON, root="osm"),
    Foreign("a GML map", ".gml", _AS_GEOJSON, root="FeatureCollection"),
    Foreign("a FIT recording", ".fit", _AS_GPX, r"[\x0c\x0e].{7}\.FIT"),
    Foreign("an NMEA log", ".nmea .nma", _AS_GPX),
    Foreign("an IGC flight log", ".igc", _AS_GPX),
    Foreign("a point cloud", ".las .laz .e57", "save a line through it as DXF or CSV", "LASF\0"),
    Foreign(
        "a picture",
        ".png .jpg .jpeg .gif .tif .tiff .bmp .webp",
        "trace it with Blender's Trace Image to Grease Pencil, and refine that",
    ),
    Foreign("an archive", ".zip .gz .7z .rar .bz2 .xz", "unpack it first", "\x1f\x8b"),
)


def refuse_foreign_format(beginning: str, suffix: str) -> None:
    """For a file that has the signature of no format that is read."""
    if found := _by_beginning(beginning):
        raise found.refusal
    if (root := root_of(beginning)) and beginning.startswith(("<?xml", "<!", f"<{root} xmlns")):
        way = "save it as GPX or KML if it is a map, and otherwise as DXF or CSV"
        raise (_by_suffix(suffix) or Foreign(f"XML of the kind <{root[:40]}>", "", way)).refusal


@contextmanager
def telling_foreign_formats(path: Path) -> Iterator[None]:
    """A table may have any suffix, so that counts only once reading has failed."""
    try:
        yield
    except HermiteError:
        if found := _by_suffix(path.suffix.lower()):
            raise found.refusal from None
        raise


def _by_suffix(suffix: str) -> Foreign | None:
    return next((each for each in _FOREIGN if suffix in each.suffixes.split()), None)


def _by_beginning(beginning: str) -> Foreign | None:
    root = root_of(beginning)
    for each in _FOREIGN:
        if (root and root == each.root) or (each.begins and re.match(each.begins, beginning, re.S)):
            return each
    return None
