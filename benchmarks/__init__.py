"""Experiments and measurements. Nothing here is shipped."""
