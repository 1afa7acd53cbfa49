"""Subdivide on coarse meshes of solids from OpenCascade, whose true surfaces are known."""

import copy
import tempfile
from pathlib import Path

import bpy
import build123d as cad
import numpy as np
from mathutils.bvhtree import BVHTree

import hermite_curves
from tests.support import meshes

from .solid_models import SOLIDS
from .tables import print_table

CUTS = 3
# OpenCascade's linear deflection as a share of each edge's size, and its angular one.
COARSE = (0.03, 0.72)
FINE = (0.001, 0.08)
OPERATORS = {
    "untouched": lambda: bpy.ops.mesh.subdivide(number_cuts=CUTS),
    "Modelled": lambda: bpy.ops.hermite.subdivide(cuts=CUTS),
    "Detect": lambda: bpy.ops.hermite.subdivide(cuts=CUTS, kind="DETECT"),
}


def export(solid, path, deflections):
    linear, angular = deflections
    solid = copy.deepcopy(solid)  # Or the exporters would use a finer mesh that it has.
    if path.suffix == ".stl":
        cad.export_stl(solid, str(path), linear, angular)
    else:
        cad.export_gltf(
            solid, str(path), binary=True, linear_deflection=linear, angular_deflection=angular
        )
    return path


def load(path):
    """As one object, in the solid's own coordinates."""
    bpy.data.batch_remove(list(bpy.data.objects))
    if path.suffix == ".stl":
        bpy.ops.wm.stl_import(filepath=str(path))
        return bpy.context.object, np.eye(3)
    bpy.ops.import_scene.gltf(filepath=str(path), loglevel=40)
    (obj,) = (each for each in bpy.data.objects if each.type == "MESH")
    bpy.context.view_layer.objects.active = obj
    return obj, 1000 * np.array(obj.matrix_world.to_3x3())


def true_surface(solid, folder):
    obj, _ = load(export(solid, folder / "fine.stl", FINE))
    return BVHTree.FromObject(obj, bpy.context.evaluated_depsgraph_get())


def largest_error(path, operator, surface):
    obj, to_solid = load(path)
    meshes.edit_edges(obj)
    operator()
    bpy.ops.object.mode_set(mode="OBJECT")
    points = meshes.vertices_of(obj) @ to_solid.T
    return max(surface.find_nearest(point)[3] for point in points.tolist())


def errors(make, folder):
    """In percent of the diagonal: each operator on the STL, and then on the glTF."""
    solid = make()
    surface, percent = true_surface(solid, folder), solid.bounding_box().diagonal / 100
    paths = [export(solid, folder / name, COARSE) for name in ("coarse.stl", "coarse.glb")]
    return [
        largest_error(path, operator, surface) / percent
        for path in paths
        for operator in OPERATORS.values()
    ]


if __name__ == "__main__":
    hermite_curves.register()
    with tempfile.TemporaryDirectory() as folder:
        rows = {make.__name__.replace("_", " "): errors(make, Path(folder)) for make in SOLIDS}
    rows["geometric mean"] = np.exp(np.log(list(rows.values())).mean(axis=0)).tolist()
    print_table(
        f"Largest distance of a vertex from the solid at {CUTS} cuts, in % of its diagonal",
        ["solid", *(f"{kind}, {name}" for kind in ("STL", "glTF") for name in OPERATORS)],
        ([name, *row] for name, row in rows.items()),
    )
    hermite_curves.unregister()
