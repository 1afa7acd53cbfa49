"""Runs the add-on's tests inside the Blender program, whose Python needs pytest and hypothesis.

Set HERMITE_TEST_LANGUAGE, to de_DE for example, to run them with Blender in that language.
"""

import sys

import pytest

arguments = sys.argv[sys.argv.index("--") + 1 :]
if status := pytest.main(["-p", "no:cacheprovider", "tests/hermite_addon", *arguments]):
    raise RuntimeError(f"pytest ended with status {status}")
