"""The lines, arcs and corners of a drawing, as Hermite data."""
