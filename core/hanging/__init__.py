"""Cables that hang under their own weight."""
