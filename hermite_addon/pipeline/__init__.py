"""From a source and settings to refined curves, without changing anything in Blender."""
