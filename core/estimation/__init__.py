"""Tangents for points that have none."""
