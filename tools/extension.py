"""Builds the extension's zip with Blender's own builder, and installs it.

Run as a script, it builds and validates `dist/hermite_curves-<version>.zip`.
"""

import atexit
import importlib
import json
import os
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path
from types import ModuleType

PROJECT = Path(__file__).resolve().parents[1]
MODULE = "bl_ext.user_default.hermite_curves"


def use_throwaway_profile() -> None:
    """Keep Blender away from the user's own settings. Call this before importing bpy."""
    if "bpy" not in sys.modules:
        profile = tempfile.mkdtemp(prefix="hermite-profile-")
        atexit.register(shutil.rmtree, profile, ignore_errors=True)
        os.environ["BLENDER_USER_RESOURCES"] = profile
    elif "BLENDER_USER_RESOURCES" not in os.environ:
        raise SystemExit("Set BLENDER_USER_RESOURCES to an empty folder, to spare your profile.")


def build(folder: Path) -> Path:
    import bpy

    manifest = tomllib.loads((PROJECT / "blender_manifest.toml").read_text(encoding="utf-8"))
    archive = folder / f"{manifest['id']}-{manifest['version']}.zip"
    folder.mkdir(parents=True, exist_ok=True)
    scripts = Path(bpy.utils.system_resource("SCRIPTS"))
    builder = [sys.executable, str(scripts / "addons_core/bl_pkg/cli/blender_ext.py")]
    with tempfile.TemporaryDirectory() as scratch:
        # The builder checks the manifest's tags only against a list that it is given.
        tags = Path(scratch, "tags.json")
        known = importlib.import_module("_bpy_internal.extensions.tags").addons
        tags.write_text(json.dumps({"add-on": sorted(known), "theme": []}))
        for arguments in (
            ["build", f"--source-dir={PROJECT}", f"--output-filepath={archive}"],
            ["validate", f"--valid-tags={tags}", str(archive)],
        ):
            subprocess.run([*builder, *arguments], check=True)
    return archive


def install(archive: Path) -> ModuleType:
    """Install and enable the zip, as dragging it into Blender does."""
    import bpy

    bpy.ops.extensions.package_install_files(
        filepath=str(archive), repo="user_default", enable_on_install=True
    )
    return importlib.import_module(MODULE)


def build_and_install() -> ModuleType:
    use_throwaway_profile()
    with tempfile.TemporaryDirectory() as folder:
        return install(build(Path(folder)))


if __name__ == "__main__":
    use_throwaway_profile()
    build(PROJECT / "dist")
