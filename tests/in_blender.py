"""Runs the add-on's tests inside the Blender program, whose Python needs pytest and hypothesis."""

import sys

import pytest

arguments = sys.argv[sys.argv.index("--") + 1 :]
if status := pytest.main(["-p", "no:cacheprovider", "tests/hermite_addon", *arguments]):
    raise RuntimeError(f"pytest ended with status {status}")
