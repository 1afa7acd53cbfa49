"""The add-on in a real window. Set BLENDER to the program's path to run this."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

from support import PROJECT


@pytest.mark.skipif(not os.environ.get("BLENDER"), reason="BLENDER does not name the program")
def test_a_modellers_first_minutes(tmp_path):
    screen = ["xvfb-run", "-a", "-s", "-screen 0 1400x900x24"] if shutil.which("xvfb-run") else []
    script = Path(__file__).with_name("walkthrough.py")
    options = ["--factory-startup", "--enable-event-simulate", "-p", "0", "0", "1400", "900"]
    finished = subprocess.run(
        [*screen, os.environ["BLENDER"], *options, "--python-exit-code", "1", "--python", script],
        cwd=PROJECT,
        env=os.environ | {"BLENDER_USER_RESOURCES": str(tmp_path)},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=600,
        check=False,
    )
    assert "The walkthrough is complete" in finished.stdout, finished.stdout
    assert finished.returncode == 0, finished.stdout
    for sign in ("traceback", "error", "exception", "rna_ui"):
        assert sign not in finished.stdout.lower(), finished.stdout
