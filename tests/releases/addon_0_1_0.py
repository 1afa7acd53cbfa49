"""Every operator, setting and function of the add-on of release 0.1.0, commit 91946fe."""

import inspect

import bpy
import numpy as np

from support.nodes import evaluated_splines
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

USES = "hermite_addon"
AHEAD = np.array([(1, 1, 0), (1, 0, 0), (1, -1, 0.5), (1, 0, 0), (0, 1, -1), (1, 0, 0)]) / 2
BACK = -AHEAD[[0, 1, 0, 3, 4, 5]]
SETTINGS = [
    {},
    {"levels": 2, "output": "MESH"},
    {"levels": 1, "output": "BEZIER"},
    {"levels": 1, "scheme": "HB_LR"},
    {"levels": 1, "scheme": "HB_LR", "order": 2},
    {"tolerance": 0.05},
    {"detail": "TOLERANCE", "scheme": "HB_LR", "output": "BEZIER"},
    {"levels": 1, "tangents": "ESTIMATED"},
    {"levels": 1, "smooth_corners": True},
    {"levels": 1, "tangents": "ESTIMATED", "use_corner_angle": True},
    {"levels": 1, "corner_angle": 1.4},
]


def properties(kind, with_defaults=True):
    def described(each):
        facts = {"type": each.type}
        if each.type == "ENUM":
            facts["items"] = {item.identifier: item.value for item in each.enum_items}
        # A file filter is a matter of the dialog, and grows with the formats.
        if with_defaults and hasattr(each, "default") and each.identifier != "filter_glob":
            facts["default"] = each.default
        return facts

    return {each.identifier: described(each) for each in kind.properties}


def interface(addon, folder):
    operators = {name: getattr(bpy.ops.hermite, name) for name in dir(bpy.ops.hermite)}
    functions = {name: getattr(addon, name) for name in ("from_object", "to_object")}
    return {
        "operators": {name: properties(each.get_rna_type()) for name, each in operators.items()},
        "object": properties(add_circle().hermite.bl_rna),
        # The panel starts from the best settings of the day.
        "scene": properties(bpy.context.scene.hermite.bl_rna, with_defaults=False),
        "functions": {
            name: {p.name: repr(p.default) for p in inspect.signature(each).parameters.values()}
            for name, each in functions.items()
        },
    }


def _results(source):
    source.scale = (2, 2, 2)
    return [points_of(activate(source) and refine(**settings)) for settings in SETTINGS]


def beziers(addon, folder):
    return _results(add_bezier(WAVE, BACK, AHEAD))


def polygons(addon, folder):
    return _results(add_poly(WAVE, closed=True))


def other_sources(addon, folder):
    bpy.ops.curve.primitive_nurbs_circle_add()
    nurbs = points_of(refine(levels=1))
    bpy.ops.mesh.primitive_circle_add(vertices=5)
    mesh = points_of(refine(levels=1))
    source = add_circle()
    for number, point in enumerate(source.data.splines[0].bezier_points):
        point.radius, point.tilt = 1 + number, number / 4
    circle = refine(levels=1, scheme="HB_LR", output="BEZIER")
    names = "co", "handle_left", "handle_right", "radius", "tilt"
    return {"nurbs": nurbs, "mesh": mesh, **{name: values_of(circle, name) for name in names}}


def selections(addon, folder):
    edit(add_poly(WAVE), [0, 1, 3, 4])
    apart, joined = refine(levels=1), refine(levels=1, join=True)
    return [points_of(apart, 0), points_of(apart, 1), points_of(joined)]


def a_results_life(addon, folder):
    source = add_poly(WAVE)
    result, seen = refine(levels=1, live=True), {}
    seen["link"] = [result.name, result.hermite.source.name, result.hermite.version]
    source.data.splines[0].points[2].co.z, source.location.x = 2, 3
    bpy.context.view_layer.update()
    seen["followed"] = [points_of(result), result.matrix_world.translation[:]]
    result.hermite.live, result.hermite.scheme = False, "HB_LR"
    seen["set"] = [points_of(result), result.hermite.problem]
    result.data.splines[0].points[0].co.z = 9
    bpy.ops.hermite.update(overwrite=True)
    seen["updated"] = points_of(result)
    bpy.ops.hermite.select_source()
    seen["selected"] = [bpy.context.active_object.name, source.hide_render]
    bpy.ops.hermite.detach()
    seen["detached"] = result.hermite.version
    return seen


def problems(addon, folder):
    tangents = np.array([(1, 0), (1, 0), (-1, 0.7), (0, 1)])
    source = add_bezier([(0, 0), (1, 0), (2, 0), (2, 2)], -tangents, tangents)
    bpy.ops.hermite.select_problems()
    return values_of(source, "select_control_point")


def modifiers(addon, folder):
    curves = []
    for options in ({"levels": 1}, {"levels": 1, "order": 3}, {"order": 2}):
        for source in (add_poly(WAVE, closed=True), add_bezier(WAVE, BACK, AHEAD)):
            activate(source)
            bpy.ops.hermite.add_modifier(**options)
            curves.append(evaluated_splines(source)[0][0][:24])
    return {"curves": curves, "add_node needs an editor": bpy.ops.hermite.add_node.poll()}


def functions(addon, folder):
    source = add_bezier(WAVE, BACK, AHEAD)
    source.location.z = 1
    options = {}, {"smooth_corners": True}, {"tangents": "ESTIMATED", "corner_angle": 1.4}
    curves = [addon.from_object(source, **each)[0] for each in options]
    made = addon.to_object(curves[0]), addon.to_object(curves, "Own", output="BEZIER", like=source)
    return {
        "read": [[each.points, each.tangents, each.incoming] for each in curves],
        "made": [[obj.name, obj.location[:], points_of(obj)] for obj in made],
    }


def files(addon, folder):
    (folder / "a.txt").write_text("7;0;0;0\n8;1000;1000,5;0\n9;3000;500;0\n10;9000;0;0\n")
    options = {"scale": 0.001, "closed": True, "columns": "-, x, y, z", "decimal": "COMMA"}
    bpy.ops.hermite.import_points(filepath=str(folder / "a.txt"), **options)
    first = bpy.context.active_object
    bpy.ops.hermite.export_points(filepath=str(folder / "b.csv"), scale=0.01, levels=1)
    header, *rows = (folder / "b.csv").read_text().splitlines()
    bpy.ops.hermite.import_points(directory=str(folder), files=[{"name": "b.csv"}])
    return {
        "imported": [values_of(first, name) for name in ("co", "handle_left", "handle_right")],
        "exported": [header, len(rows)],
        "again": points_of(bpy.context.active_object),
    }


STEPS = (
    *(interface, beziers, polygons, other_sources, selections),
    *(a_results_life, problems, modifiers, functions, files),
)
