"""All that the add-on made public in release 0.2.0, commit 5dd58e5.

What a person reaches by hand starts from the best settings of the day, so its values are left out.
"""

import json

import bpy
import numpy as np

from support.nodes import evaluated_mesh, evaluated_splines
from support.scene import (
    WAVE,
    activate,
    add_bezier,
    add_circle,
    add_poly,
    edit,
    points_of,
    refine,
    values_of,
)

from .addon_0_1_0 import AHEAD, BACK, interface
from .core_0_2_0 import PIPE, RIDE, ROAD, dxf_outline, plate, stroke, svg_outline

USES = "hermite_addon"
JOBS = "CURVE", "CABLE", "PIPE", "CAMERA", "STROKE", "CAD"
BEZIER = "co", "handle_left", "handle_right"


def _refined(source, **settings):
    return activate(source) and refine(**settings)


def readings(addon, folder):
    road, outline = add_poly(ROAD), add_poly(plate(), closed=True)
    bezier, nurbs = add_bezier(WAVE, BACK, AHEAD), add_poly(WAVE, kind="NURBS")
    given = {
        f"{name} {kind}": points_of(_refined(source, levels=1, tangents="AUTO", kind=kind))
        for name, source in (("road", road), ("plate", outline))
        for kind in ("ANY", "SMOOTH", "DRAFTED")
    }
    for tangents in ("AUTO", "DRAWN"):
        for name, source in (("bezier", bezier), ("nurbs", nurbs)):
            given[f"{name} {tangents}"] = points_of(_refined(source, levels=1, tangents=tangents))
            given[f"{name} {tangents} read"] = addon.from_object(source, tangents=tangents)[
                0
            ].points
    given["graded"] = points_of(_refined(outline, levels=1, tangents="AUTO", scheme="HB_LR"))
    return given


def details(addon, folder):
    source = add_bezier(WAVE, BACK, AHEAD)
    source.scale = (2, 2, 2)
    settings = [
        {"count": 9},
        {"spacing": 1.5, "scheme": "HB_LR"},
        {"detail": "COUNT", "output": "MESH"},
        {"detail": "TOLERANCE", "suit_size": True},
        {"segments": "ARCS", "tolerance": 0.2, "output": "BEZIER"},
    ]
    return [points_of(_refined(source, **each)) for each in settings]


def steps(addon, folder):
    pipe = add_poly(PIPE)
    fitted = _refined(add_poly(stroke()), simplify=0.04, levels=0, output="BEZIER")
    return {
        "bends": points_of(_refined(pipe, corner_radius=0.5, levels=1)),
        "eased": points_of(_refined(pipe, corner_radius=0.5, levels=1, scheme="HB_LR")),
        # The fit stops short of its optimum, at a place that depends on rounding.
        "fitted": [values_of(fitted, name) / 100 for name in BEZIER],
    }


def other_sources(addon, folder):
    bpy.ops.object.text_add()
    bpy.context.active_object.data.body = "L"
    text = points_of(refine(tangents="AUTO", levels=0))
    edit(add_poly(WAVE), [2])
    whole = points_of(refine(levels=1, or_whole=True))
    return {"text": text, "whole": whole}


def standing_in(addon, folder):
    source = add_poly(WAVE)
    source.scale = (2, 2, 2)
    source.modifiers.new("Row", "ARRAY")
    result = refine(levels=1, live=True, stand_in=True, thickness=0.2, job="CABLE")
    link = result.hermite
    seen = {
        "link": [link.job, link.replaces_source, source.hide_render],
        "look": [result.data.bevel_depth, [modifier.type for modifier in result.modifiers]],
    }
    link.thickness, link.detail, link.count = 0.4, "COUNT", 7
    bpy.context.view_layer.update()
    seen["set"] = [result.data.bevel_depth, points_of(result)]
    activate(result)
    bpy.ops.hermite.edit_points()
    seen["edited"] = [bpy.context.active_object == source, source.mode]
    bpy.ops.object.mode_set(mode="OBJECT")
    other = _refined(add_circle(), levels=1)
    activate(result, other)
    bpy.ops.hermite.detach(selected=True)
    seen["detached"] = [result.hermite.version, other.hermite.version]
    return seen


def jobs(addon, folder):
    seen, panel = {}, bpy.context.scene.hermite
    for job in JOBS:
        add_poly(WAVE)
        bpy.ops.hermite.choose_job(job=job)
        result = refine()
        activate(result)
        bpy.ops.hermite.choose_job(job=job)
        seen[job] = [panel.job, result.hermite.job, result.hermite.problem]
    return seen


def _in_edit_mode(operator, **options):
    bpy.ops.object.mode_set(mode="EDIT")
    operator(**options)
    bpy.ops.object.mode_set(mode="OBJECT")
    return points_of(bpy.context.active_object)


def _as_a_set(points):
    """Blender's versions number new vertices differently."""
    return points[np.argsort(points @ (1, np.e, np.pi**3))]


def subdividing(addon, folder):
    subdivide, given = bpy.ops.hermite.subdivide, {}
    for name, options in (("round", {"cuts": 2}), ("hexagonal", {"sharp_angle": 0.5})):
        bpy.ops.mesh.primitive_cylinder_add(vertices=6)
        given[name] = _as_a_set(_in_edit_mode(subdivide, **options))
    bpy.ops.mesh.primitive_torus_add(major_segments=6, minor_segments=5)
    given["torus"] = _as_a_set(_in_edit_mode(subdivide))
    edit(add_bezier(WAVE, BACK, AHEAD), [1, 2, 3])
    given["curve"] = _in_edit_mode(subdivide, cuts=2)
    return given


def curving_loops(addon, folder):
    bpy.ops.mesh.primitive_circle_add(vertices=12)
    mesh = bpy.context.active_object.data
    for edge in mesh.edges:
        edge.select = False
    for vertex in mesh.vertices:
        vertex.select = vertex.index % 2 == 1
        vertex.co *= 0.8 if vertex.select else 1
    return _in_edit_mode(bpy.ops.hermite.curve_loops, sharp_angle=1.5)


def add_nurbs_loop():
    """Blender 5 samples an open one at other places than 4 does."""
    return add_poly(WAVE, closed=True, kind="NURBS")


def modifiers(addon, folder):
    settings = [
        {"scheme": "IHB", "order": 3},
        {"scheme": "HB_LR", "order": 4, "corner_angle": 1.4},
        {"keep_shape": True},
    ]
    curves = []
    for options in settings:
        for source in (add_poly(plate() / 50, True), add_poly(WAVE), add_nurbs_loop()):
            activate(source)
            bpy.ops.hermite.add_modifier(levels=1, **options)
            curves.append(evaluated_splines(source, "hermite_tangent")[0])
    thick, bevelled = add_poly(WAVE), add_poly(WAVE)
    thick.scale, bevelled.data.bevel_depth = (2, 2, 2), 0.05
    for source, options in ((thick, {"radius": 0.2}), (bevelled, {})):
        activate(source)
        bpy.ops.hermite.add_modifier(levels=0, **options)
    return {
        "curves": curves,
        "tubes": [evaluated_mesh(source).vertices for source in (thick, bevelled)],
        "bevel": bevelled.data.bevel_depth,
    }


def importing(addon, folder):
    (folder / "a.txt").write_text("0 0\n1 1.1\n2.3 0.4\n\n3.1 1.7\n4.4 0.2\n5.2 1.3\n")
    given = {}
    for split in ("AUTO", "ALWAYS", "NEVER"):
        bpy.ops.hermite.import_points(filepath=str(folder / "a.txt"), split=split, tangents="AUTO")
        made = bpy.context.active_object
        given[split] = [len(made.data.splines), *(values_of(made, name) for name in BEZIER)]
    return given


def maps(addon, folder):
    (folder / "in.geojson").write_text(json.dumps({"type": "LineString", "coordinates": RIDE}))
    bpy.ops.hermite.import_points(filepath=str(folder / "in.geojson"))
    ride = bpy.context.active_object
    given = {
        "imported": [values_of(ride, name) for name in BEZIER],
        "origins": [owner["hermite_origin_degrees"][:] for owner in (ride, bpy.context.scene)],
    }
    bpy.ops.hermite.export_points(filepath=str(folder / "out.geojson"), refine=False)
    (feature,) = json.loads((folder / "out.geojson").read_text())["features"]
    given["exported"] = feature["geometry"]
    for degrees in (True, False):
        bpy.ops.hermite.export_points(filepath=str(folder / "out.csv"), degrees=degrees, count=5)
        header, *rows = (folder / "out.csv").read_text().splitlines()
        given[f"degrees {degrees}"] = [header, len(rows)]
    return given


def drawings(addon, folder):
    add_poly(plate(), closed=True).name = "Plate"
    options = {"tangents": "AUTO", "drawing_tolerance": 0.01, "scale": 0.001}
    bpy.ops.hermite.export_points(filepath=str(folder / "plate.dxf"), **options)
    bpy.ops.hermite.export_points(filepath=str(folder / "plate.svg"), refine=False)
    return [dxf_outline(folder / "plate.dxf"), svg_outline(folder / "plate.svg")]


STEPS = (
    *(interface, readings, details, steps, other_sources, standing_in, jobs),
    *(subdividing, curving_loops, modifiers, importing, maps, drawings),
)
