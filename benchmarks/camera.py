"""How gently a camera turns on a path: the largest jump in its turn rate from frame to frame."""

import numpy as np

from .distance import geometric_mean
from .tables import print_table

FRAMES = 250
RIDES = 12
PATHS = {
    "Camera Path": "CAMERA",
    "Any Curve": "CURVE",
    "Smoothest, Bézier, to 1 mm": {"scheme": "HB_LR", "output": "BEZIER", "tolerance": 1e-3},
    "Smoothest, Poly, to 1 mm": {"scheme": "HB_LR", "tolerance": 1e-3},
}


def route(seed):
    """Eight points, 3 to 8 m apart, that turn by up to 70° and climb a little."""
    rng = np.random.default_rng(seed)
    heading = np.cumsum(rng.uniform(-1.2, 1.2, 8))
    steps = np.c_[np.cos(heading), np.sin(heading), rng.uniform(-0.15, 0.15, 8)]
    return np.cumsum(steps * rng.uniform(3, 8, (8, 1)), axis=0)


def largest_jump(bpy, path):
    """In radians a frame², of the direction in which a follower of the path looks."""
    camera = bpy.data.objects.new("Camera", None)
    bpy.context.collection.objects.link(camera)
    follow = camera.constraints.new("FOLLOW_PATH")
    follow.target, follow.use_curve_follow, follow.use_fixed_location = path, True, True
    views = []
    for frame in range(FRAMES):
        follow.offset_factor = frame / (FRAMES - 1)
        bpy.context.view_layer.update()
        views.append(camera.matrix_world.col[1][:3])
    bpy.data.objects.remove(camera)
    return np.linalg.norm(np.diff(views, 2, axis=0), axis=1).max()


def relative_jump(bpy, source, settings):
    """Beside that on the source. `settings` is a job of the panel, or arguments of Refine."""
    theirs = largest_jump(bpy, source)
    for obj in bpy.context.view_layer.objects:
        obj.select_set(obj == source)
    bpy.context.view_layer.objects.active = source
    if isinstance(settings, str):
        bpy.ops.hermite.choose_job(job=settings)
        panel = bpy.context.scene.hermite
        settings = {
            name: getattr(panel, name) for name in ("kind", "scheme", "order", "levels", "output")
        }
    bpy.ops.hermite.refine(tangents="AUTO", **settings)
    result = bpy.context.active_object
    ours = largest_jump(bpy, result)
    bpy.data.objects.remove(result)
    return ours / theirs


def main():
    import bpy

    import hermite_curves

    from .blender_scene import add_bezier, clear

    clear()
    hermite_curves.register()
    sources = [add_bezier([route(seed)]) for seed in range(RIDES)]
    for source in sources:
        source.data.use_path = True
    rows = []
    for name, settings in PATHS.items():
        ratios = [relative_jump(bpy, source, settings) for source in sources]
        rows.append([name, geometric_mean(ratios), min(ratios), max(ratios)])
    header = ["path", "geometric mean", "best", "worst"]
    print_table("The largest jump in turn rate; automatic handles = 1", header, rows)


if __name__ == "__main__":
    main()
