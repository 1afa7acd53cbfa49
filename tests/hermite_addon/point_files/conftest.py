import bpy
import numpy as np
import pytest
from bl_ext.user_default.hermite_curves import core


@pytest.fixture
def load(tmp_path):
    def load(rows, header="", **options):
        np.savetxt(tmp_path / "points.csv", rows, delimiter=",", header=header)
        bpy.ops.hermite.import_points(filepath=str(tmp_path / "points.csv"), **options)
        return bpy.context.active_object

    return load


@pytest.fixture
def export(tmp_path):
    def export(**options):
        bpy.ops.hermite.export_points(filepath=str(tmp_path / "out.csv"), **options)
        return core.read_points(tmp_path / "out.csv")

    return export
