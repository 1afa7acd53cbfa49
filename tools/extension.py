"""Builds the extension's zip with Blender's own builder, and installs it.

Run as a script, it builds and validates `dist/hermite_curves-<version>.zip`, with the wheels that
reading DXF needs. The manifest in the source names none, so that Blender can build it alone.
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
import zlib
from collections.abc import Sequence
from pathlib import Path
from types import ModuleType

PROJECT = Path(__file__).resolve().parents[1]
MODULE = "bl_ext.user_default.hermite_curves"
_MANIFEST = "blender_manifest.toml"


def use_throwaway_profile() -> None:
    """Keep Blender away from the user's own settings. Call this before importing bpy."""
    if "bpy" not in sys.modules:
        profile = tempfile.mkdtemp(prefix="hermite-profile-")
        atexit.register(shutil.rmtree, profile, ignore_errors=True)
        os.environ["BLENDER_USER_RESOURCES"] = profile
    elif "BLENDER_USER_RESOURCES" not in os.environ:
        raise SystemExit("Set BLENDER_USER_RESOURCES to an empty folder, to spare your profile.")


def download_wheels() -> list[Path]:
    """pip checks them against their hashes, also those that it has fetched before."""
    pinned = PROJECT / "tools" / "wheels.txt"
    folder = PROJECT / "build" / f"wheels-{zlib.crc32(pinned.read_bytes()):x}"
    # One zip serves every system, so they have to be pure Python.
    pure = ["--only-binary=:all:", "--platform=any", "--implementation=py", "--python-version=3.11"]
    pip = [sys.executable, "-m", "pip", "download", "--quiet", "--disable-pip-version-check"]
    options = ["--no-deps", "--require-hashes", f"--requirement={pinned}", f"--dest={folder}"]
    if subprocess.run([*pip, *pure, *options], check=False).returncode:
        raise SystemExit(f"The wheels in {pinned.relative_to(PROJECT)} could not be downloaded.")
    return sorted(folder.glob("*.whl"))


def build(folder: Path, wheels: Sequence[Path] = ()) -> Path:
    import bpy

    manifest = tomllib.loads((PROJECT / _MANIFEST).read_text(encoding="utf-8"))
    archive = folder / f"{manifest['id']}-{manifest['version']}.zip"
    folder.mkdir(parents=True, exist_ok=True)
    scripts = Path(bpy.utils.system_resource("SCRIPTS"))
    builder = [sys.executable, str(scripts / "addons_core/bl_pkg/cli/blender_ext.py")]
    with tempfile.TemporaryDirectory() as scratch:
        # The builder checks the manifest's tags only against a list that it is given.
        tags = Path(scratch, "tags.json")
        known = importlib.import_module("_bpy_internal.extensions.tags").addons
        tags.write_text(json.dumps({"add-on": sorted(known), "theme": []}))
        source = _with_wheels(Path(scratch, "source"), manifest, wheels) if wheels else PROJECT
        for arguments in (
            ["build", f"--source-dir={source}", f"--output-filepath={archive}"],
            ["validate", f"--valid-tags={tags}", str(archive)],
        ):
            subprocess.run([*builder, *arguments], check=True)
    return archive


def _with_wheels(copy: Path, manifest: dict, wheels: Sequence[Path]) -> Path:
    """A copy of what is shipped, whose manifest names the wheels."""
    (copy / "wheels").mkdir(parents=True)
    patterns = manifest["build"]["paths_exclude_pattern"]
    for name in (pattern.removeprefix("!/") for pattern in patterns if pattern.startswith("!/")):
        (shutil.copytree if (PROJECT / name).is_dir() else shutil.copy)(PROJECT / name, copy / name)
    for wheel in wheels:
        shutil.copy(wheel, copy / "wheels")
    listed = json.dumps([f"./wheels/{wheel.name}" for wheel in wheels])
    keys, tables = (PROJECT / _MANIFEST).read_text(encoding="utf-8").split("\n[", 1)
    (copy / _MANIFEST).write_text(f"{keys}wheels = {listed}\n\n[{tables}", encoding="utf-8")
    return copy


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
    build(PROJECT / "dist", download_wheels())
