"""Rounding corners to a radius."""
