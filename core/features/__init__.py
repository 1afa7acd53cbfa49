"""What points show: their precision, repeats, lines, arcs and corners."""
