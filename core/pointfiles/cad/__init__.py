"""Drawings for CAD, cutters and plotters, made of lines and circular arcs."""
