"""Saved `release_0_2_0.blend`, with that release and bpy 4.2:

PYTHONPATH=CHECKOUT/tools:tests python -m releases.blend_0_2_0

The scene's property "shapes" holds what each result and modifier showed then.
"""

import extension

extension.build_and_install()

import bpy  # noqa: E402

from support import FIXTURES  # noqa: E402
from support.nodes import evaluated_mesh, evaluated_splines  # noqa: E402
from support.scene import WAVE, activate, add_bezier, add_poly, points_of, refine  # noqa: E402

from .addon_0_1_0 import AHEAD, BACK  # noqa: E402
from .addon_0_2_0 import add_nurbs_loop  # noqa: E402
from .core_0_2_0 import PIPE, ROAD, plate, stroke  # noqa: E402


def result_of_job(job, source):
    """As the panel makes it."""
    activate(source).name = f"{job} source"
    bpy.ops.hermite.choose_job(job=job)
    arguments = bpy.ops.hermite.refine.get_rna_type().properties.keys()
    panel = bpy.context.scene.hermite
    settings = {name: getattr(panel, name, False) for name in arguments if name != "rna_type"}
    result = refine(**settings)
    result.name = job
    return result


def with_modifier(name, source, **inputs):
    activate(source).name = name
    bpy.ops.hermite.add_modifier(levels=2, **inputs)
    return source


def main():
    bpy.ops.wm.read_homefile(use_empty=True)
    sources = {
        "CURVE": add_poly(ROAD),
        "CABLE": add_poly(WAVE),
        "PIPE": add_poly(PIPE),
        "CAMERA": add_bezier(WAVE, BACK, AHEAD),
        "STROKE": add_poly(stroke()),
        "CAD": add_poly(plate(), closed=True),
    }
    shapes = {job: points_of(result_of_job(job, source)) for job, source in sources.items()}
    for curve in (
        with_modifier("Smoothest", add_bezier(WAVE, BACK, AHEAD), scheme="HB_LR", order=3),
        with_modifier("Straights", add_poly(plate() / 50, closed=True), keep_shape=True),
        with_modifier("Corners", add_poly(WAVE), corner_angle=1.4),
        with_modifier("NURBS", add_nurbs_loop(), keep_shape=True),
    ):
        shapes[curve.name] = evaluated_splines(curve)[0][0]
    shapes["Tube"] = evaluated_mesh(with_modifier("Tube", add_poly(WAVE), radius=0.1)).vertices
    bpy.context.scene["shapes"] = {name: each.ravel().tolist() for name, each in shapes.items()}
    path = FIXTURES / "release_0_2_0.blend"
    assert not path.exists()
    bpy.ops.wm.save_as_mainfile(filepath=str(path), compress=True)


if __name__ == "__main__":
    main()
