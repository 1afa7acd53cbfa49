"""The schemes as node groups made only of Blender's own nodes."""
