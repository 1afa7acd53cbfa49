"""The add-on in a real window. Set BLENDER to the program's path to run this."""

from pathlib import Path

import pytest

from support.program import run_in_window

SCRIPTS = sorted(p for p in Path(__file__).parent.glob("*.py") if not p.name.startswith("test_"))


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda script: script.stem)
def test_in_a_window(script, tmp_path):
    run_in_window(script, tmp_path)
