"""The add-on in a real window. Set BLENDER to the program's path to run this."""

from pathlib import Path

import pytest

from support.program import run_in_window


@pytest.mark.parametrize(
    "script", ["walkthrough", "bake", "render", "subdividing", "modifier", "files"]
)
def test_in_a_window(script, tmp_path):
    run_in_window(Path(__file__).with_name(f"{script}.py"), tmp_path)
