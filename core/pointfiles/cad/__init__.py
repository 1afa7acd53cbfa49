"""Drawings for CAD and cutters, made of lines and arcs."""
