"""Between point files and objects: units, map coordinates, and which curve an object stands for."""
