"""The project's commands. Each sets up what it needs. Further arguments go to what it runs.

demo              build the zip, install it in a throwaway profile, refine and render a scene
build             build and validate dist/hermite_curves-<version>.zip
test              run the tests, on bpy 4.5
test-bpy VERSION  run the tests on bpy 4.2, 4.5 or 5, the newest
test-blender      run the add-on's tests in the program $BLENDER, in two languages and in a window
walk              take 20,000 random steps of a user's, in search of crashes and stale results
lint              ruff, mypy, and the order of the layers
figures           reproduce the paper's experiments, into docs/images
accuracy          measure the errors beside other methods
sketches          measure how far a nudge moves a sketch
outlines          measure how well drawings come back from their chords
camera            measure how gently a camera turns
fitting           measure simplifying beside other tools
subdividing       measure subdividing beside Blender's own
subdivided        render the picture of subdivided meshes
solids            measure subdividing on solids from OpenCascade
slack             measure how cables hang
cables            render the picture of cables and pipes
modifier          render the picture of the modifier
surfaces          measure curves on a surface beside Shrinkwrap
overview          draw the picture of the manual's index
tutorial          take the tutorial's pictures, in the program $BLENDER under Xvfb
shapes            draw the picture of a sketch and an outline
sampling          draw the picture of the kinds of detail
results           draw the picture of a live result
file-pictures     draw the pictures of the guides to files
speed             measure time and memory
certify           prove the contraction lemma in interval arithmetic
"""

import os
import shutil
import sys
import tempfile
from pathlib import Path

from environments import PROJECT, Environment, run

BPY = {
    "4.2": Environment("bpy-4.2", "3.11", "test", "4.2.*"),
    "4.5": Environment("bpy-4.5", "3.11", "test", "4.5.*"),
    "5": Environment("bpy-5", "3.13", "test", "5.*"),
}
LINT = Environment("lint", "3.11", "lint")
EXPERIMENTS = Environment("experiments", "3.11", "experiments", "4.5.*")
SOLIDS = Environment("solids", "3.11", "solids", "4.5.*")

PYTHON_COMMANDS = {
    "demo": (BPY["4.5"], ["tools/demo.py"]),
    "build": (BPY["4.5"], ["tools/extension.py"]),
    "test": (BPY["4.5"], ["-m", "pytest"]),
    "walk": (BPY["4.5"], ["tests/walk/run.py"]),
    "figures": (EXPERIMENTS, ["-m", "benchmarks.paper"]),
    "accuracy": (EXPERIMENTS, ["-m", "benchmarks.accuracy"]),
    "sketches": (EXPERIMENTS, ["-m", "benchmarks.sketches"]),
    "outlines": (EXPERIMENTS, ["-m", "benchmarks.outlines"]),
    "camera": (EXPERIMENTS, ["-m", "benchmarks.camera"]),
    "fitting": (EXPERIMENTS, ["-m", "benchmarks.fitting"]),
    "subdividing": (EXPERIMENTS, ["-m", "benchmarks.subdividing"]),
    "subdivided": (EXPERIMENTS, ["-m", "benchmarks.subdividing_picture"]),
    "solids": (SOLIDS, ["-m", "benchmarks.solids"]),
    "slack": (EXPERIMENTS, ["-m", "benchmarks.slack"]),
    "cables": (EXPERIMENTS, ["-m", "benchmarks.cables_picture"]),
    "modifier": (EXPERIMENTS, ["-m", "benchmarks.modifier_picture"]),
    "surfaces": (EXPERIMENTS, ["-m", "benchmarks.surfaces"]),
    "overview": (EXPERIMENTS, ["-m", "benchmarks.overview"]),
    "tutorial": (EXPERIMENTS, ["-m", "benchmarks.tutorial_pictures"]),
    "shapes": (EXPERIMENTS, ["-m", "benchmarks.shapes_picture"]),
    "sampling": (EXPERIMENTS, ["-m", "benchmarks.sampling_picture"]),
    "results": (EXPERIMENTS, ["-m", "benchmarks.results_picture"]),
    "file-pictures": (EXPERIMENTS, ["-m", "benchmarks.file_pictures"]),
    "speed": (EXPERIMENTS, ["-m", "benchmarks.speed"]),
    "certify": (EXPERIMENTS, ["-m", "benchmarks.certificate"]),
}


def lint() -> None:
    python = LINT.python()
    run(python, "-m", "ruff", "check")
    run(python, "-m", "ruff", "format", "--check")
    with tempfile.TemporaryDirectory() as folder:
        # These want the tree under its import name, whatever the checkout is called. It is
        # copied, since Windows lets few users make links.
        package = Path(folder, "hermite_curves")
        for name in ("core", "hermite_addon"):
            shutil.copytree(PROJECT / name, package / name)
        shutil.copy(PROJECT / "__init__.py", package)
        run(python, "-m", "mypy", "--package", "hermite_curves", MYPYPATH=folder)
        run(python.with_name("lint-imports"), "--no-cache", PYTHONPATH=folder)


def test_blender(arguments: list[str]) -> None:
    blender = os.environ.get("BLENDER")
    if not blender:
        raise SystemExit("Set BLENDER to the path of the Blender program.")
    script = ["--python-exit-code", "1", "--python", "tests/in_blender.py", "--", *arguments]
    for language in ("en_US", "de_DE"):
        with tempfile.TemporaryDirectory() as profile:
            variables = {"BLENDER_USER_RESOURCES": profile, "HERMITE_TEST_LANGUAGE": language}
            run(blender, "--background", "--factory-startup", *script, **variables)
    run(BPY["4.5"].python(), "-m", "pytest", "tests/window")


def main(arguments: list[str]) -> None:
    match arguments:
        case [command, *rest] if command in PYTHON_COMMANDS:
            environment, start = PYTHON_COMMANDS[command]
            run(environment.python(), *start, *rest)
        case ["test-bpy", version, *rest] if version in BPY:
            run(BPY[version].python(), "-m", "pytest", *rest)
        case ["test-blender", *rest]:
            test_blender(rest)
        case ["lint"]:
            lint()
        case _:
            raise SystemExit(__doc__)


if __name__ == "__main__":
    main(sys.argv[1:])
