"""Runs a script in the window of the Blender program that BLENDER names."""

import os
import shutil
import subprocess

import pytest

from . import PROJECT

_SET_UP = (
    "import sys; sys.path[:0] = 'tests', 'tools'; import extension; extension.build_and_install()"
)


def run_in_window(script, profile, size=(1400, 900)):
    """With the add-on installed. The script ends in `window.play`. Gives what it printed.

    The profile also gets the pictures of `window.screenshot`.
    """
    if not os.environ.get("BLENDER"):
        pytest.skip("BLENDER does not name the program")
    width, height = map(str, size)
    server = f"-screen 0 {width}x{height}x24 -nocursor -fbdir {profile}"
    screen = ["xvfb-run", "-a", "-s", server] if shutil.which("xvfb-run") else []
    options = ["--factory-startup", "--enable-event-simulate", "-p", "0", "0", width, height]
    scripts = ["--python-exit-code", "1", "--python-expr", _SET_UP, "--python", script]
    finished = subprocess.run(
        [*screen, os.environ["BLENDER"], *options, *scripts],
        cwd=PROJECT,
        env=os.environ | {"BLENDER_USER_RESOURCES": str(profile)},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=600,
        check=False,
    )
    assert "The walkthrough is complete" in finished.stdout, finished.stdout[-5000:]
    assert finished.returncode == 0, finished.stdout[-5000:]
    for sign in ("traceback", "error", "exception", "rna_ui"):
        assert sign not in finished.stdout.lower(), finished.stdout[-5000:]
    return finished.stdout
