"""Circles, arcs and biarcs: the primitives that every step shares."""
