"""Files of points, maps and drawings, as the add-on uses them.

`formats` is the table of formats. Each is read into a `Listing`, of which `to_curves` makes the
curves, and written from an `Export`.
"""

from .cad.drawing_units import UNITS, unit_of
from .cad.polylines import default_tolerance
from .first_lines import FilePreview, preview_file
from .formats import FORMATS, Format, Holds, format_to_write
from .listing import Guess
from .maps.projection import Origin
from .options import Export, ReadingOptions, column_names
from .reader import Contents, read_file
from .writer import write_file

__all__ = [
    "FORMATS",
    "UNITS",
    "Contents",
    "Export",
    "FilePreview",
    "Format",
    "Guess",
    "Holds",
    "Origin",
    "ReadingOptions",
    "column_names",
    "default_tolerance",
    "format_to_write",
    "preview_file",
    "read_file",
    "unit_of",
    "write_file",
]
