import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import addon_utils
import bpy
import extension
import pytest
from bl_ext.user_default import hermite_curves

from support import PROJECT
from support.scene import add_circle, refine


def test_the_zip_holds_the_source_and_nothing_else():
    def files(root, *patterns):
        found = (path for pattern in patterns for path in root.glob(pattern))
        return {p.relative_to(root) for p in found if p.is_file() and p.suffix != ".pyc"}

    shipped = ("__init__.py", "LICENSE", "README.md", "blender_manifest.toml")
    assert files(Path(hermite_curves.__file__).parent, "**/*") == files(
        PROJECT, *shipped, "core/**/*", "hermite_addon/**/*"
    )


def test_the_links_of_the_manual_lead_somewhere():
    for page in (PROJECT / "README.md", *PROJECT.glob("docs/**/*.md")):
        links = re.findall(r"]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8"))
        for name, anchor in links:
            target = page.parent / (name or page.name)
            assert target.is_file(), f"{page.name}: {name}"
            if anchor:
                titles = re.findall(r"(?m)^#+ (.*)", target.read_text(encoding="utf-8").lower())
                assert anchor in [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in titles]


def test_the_entry_in_preferences_is_ours():
    assert type(bpy.context.preferences.addons[extension.MODULE].preferences).draw


def test_blender_has_no_warnings_about_it():
    assert not addon_utils._extensions_warnings_get()


def test_the_package_and_the_extension_agree():
    manifest = tomllib.loads((PROJECT / "blender_manifest.toml").read_text())
    package = tomllib.loads((PROJECT / "pyproject.toml").read_text())
    assert manifest["version"] == package["project"]["version"]
    folders = [
        path.parent
        for top in ("core", "hermite_addon")
        for path in PROJECT.glob(f"{top}/**/__init__.py")
    ]
    names = {".".join(("hermite_curves", *folder.relative_to(PROJECT).parts)) for folder in folders}
    assert set(package["tool"]["setuptools"]["packages"]) == {"hermite_curves", *names}


def leftovers():
    lists = [
        value
        for value in map(bpy.app.handlers.__getattribute__, dir(bpy.app.handlers))
        if isinstance(value, list)
    ]
    menus = [getattr(bpy.types, name) for name in dir(bpy.types) if "_MT_" in name]
    lists += [getattr(getattr(menu, "draw", None), "_draw_funcs", []) for menu in menus]
    functions = [f for each in lists for f in each if f.__module__.startswith(extension.MODULE)]
    properties = [kind for kind in (bpy.types.Object, bpy.types.Scene) if hasattr(kind, "hermite")]
    return functions + properties + [name for name in dir(bpy.types) if name.startswith("HERMITE")]


def test_disabling_leaves_nothing_registered():
    assert leftovers()
    addon_utils.disable(extension.MODULE)
    try:
        assert leftovers() == []
    finally:
        addon_utils.enable(extension.MODULE)
    add_circle()
    assert refine().type == "CURVE"


@pytest.mark.parametrize(
    "menu",
    ["object", "edit_curve", "edit_mesh_edges", "edit_curve_segments"]
    + [f"{mode}_context_menu" for mode in ("object", "edit_curve", "edit_mesh")],
)
def test_it_is_in_blenders_menus(menu):
    entries = getattr(bpy.types, f"VIEW3D_MT_{menu}").draw._draw_funcs
    assert any(f.__module__.startswith(extension.MODULE) for f in entries)


@pytest.mark.skipif(bool(bpy.app.binary_path), reason="this is about the bpy wheel")
def test_a_script_that_registers_the_package_ends_cleanly(tmp_path):
    shutil.copytree(Path(sys.modules[extension.MODULE].__file__).parent, tmp_path / "package")
    script = (
        "import package, bpy; package.register(); "
        "bpy.ops.curve.primitive_bezier_circle_add(); bpy.ops.hermite.refine(live=True)"
    )
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True, timeout=120)
