"""File > Import, File > Export, and dropping a file into the window."""

from .export_points import HERMITE_OT_export_points
from .import_points import HERMITE_FH_points, HERMITE_OT_import_points

CLASSES = (HERMITE_OT_import_points, HERMITE_OT_export_points, HERMITE_FH_points)
