"""Every public name of the core of release 0.1.0, commit 91946fe."""

import inspect

import numpy as np

USES = "core"
POINTS = [[0, 0, 0], [1, 1, 0.5], [2.5, 0.5, 0], [3, -1, 1], [5, 0, 0]]
TANGENTS = [[1, 1, 0], [2, 0, 0], [1, -1, 0.5], [1, 0, 0], [0, 3, -1]]


def described(data):
    names = "points", "tangents", "incoming", "corners", "closed", "attributes"
    return {"len": len(data), **{name: getattr(data, name) for name in names}}


def cornered(core, closed=False):
    incoming = [*TANGENTS[:2], [1, 0, -1], *TANGENTS[3:]]
    radii = {"radius": [1, 2, 3, 2, 1]}
    return core.HermiteData(
        POINTS, TANGENTS, closed, incoming=incoming, corners=[3], attributes=radii
    )


def signatures(core, folder):
    def parameters(function):
        return {
            name: [
                number if each.kind is each.POSITIONAL_OR_KEYWORD else "keyword",
                "a function" if callable(each.default) else repr(each.default),
                each.default is each.empty,
            ]
            for number, (name, each) in enumerate(inspect.signature(function).parameters.items())
        }

    named = {name: getattr(core, name) for name in core.__all__ if name != "HermiteError"}
    named["from_points"] = core.HermiteData.from_points
    return {name: parameters(function) for name, function in named.items()}


def estimates(core, folder):
    from_points = core.HermiteData.from_points
    marked = {"corners": [1], "corner_angle": 1.6, "attributes": {"width": np.arange(6.0)}}
    return {
        "default": described(from_points(POINTS)),
        **{
            name: from_points(POINTS, True, name).tangents
            for name in ("fair", "circle", "geodesic")
        },
        "marked": described(from_points([*POINTS, POINTS[-1]], merge_repeats=True, **marked)),
        "flats": from_points([[0, 0], [1, 0], [2, 0], [3, 2], [4, 2], [5, 2]]).tangents,
    }


def refinements(core, folder):
    plain, loop = core.HermiteData(POINTS, TANGENTS), cornered(core, closed=True)
    return {
        "default": core.refine(plain).points,
        "corners": described(core.refine(loop, 1)),
        "smooth": [described(core.refine(loop, 1, order=order)) for order in (2, 3)],
        "free": core.refine(plain, levels=2, order=3, ends="free", max_points=100).points,
        "lipovetsky": core.refine(plain, 1, average=core.lipovetsky_average).points,
        "own": core.refine(
            plain, 1, order=2, average=lambda p, v, q, w: ((p + q) / 2, q - p)
        ).points,
        "many": [each.points for each in core.refine_many([plain, loop], 1, order=4)],
    }


def tolerances(core, folder):
    return {
        f"{segments} {order}": core.refine(
            cornered(core), tolerance=tolerance, segments=segments, order=order
        ).points
        for segments, tolerance in (("lines", 0.02), ("cubics", 1e-3))
        for order in (1, 2, 3)
    }


def measures(core, folder):
    data, ends = cornered(core), (POINTS[0], TANGENTS[0], POINTS[1], TANGENTS[1])
    names = "theta0", "theta1", "theta", "sigma", "admissible", "guaranteed", "regular"
    report = core.diagnose(data)
    assert isinstance(report, core.Diagnostics)
    return {
        "diagnose": {name: getattr(report, name) for name in names},
        "bezier_average": [core.bezier_average(*ends), core.bezier_average(*ends, weight=0.3)],
        "lipovetsky_average": core.lipovetsky_average(*ends, 0.7),
        "bezier_handles": core.bezier_handles(data),
        "curvature": core.curvature(core.refine(data, 1)),
        "length": core.length(data),
    }


def files(core, folder):
    core.write_points(folder / "out.csv", [cornered(core), cornered(core, True)], names=["a", "b"])
    (folder / "in.txt").write_text("7;0;0;1,5\n8;1;1;2\n9;3;0,5;2,5\n")
    notes, shares = [], []
    options = {"columns": "-, x, y, radius", "closed": True, "decimal": ","}
    (read,) = core.read_points(
        folder / "in.txt", **options, report=notes.append, progress=shares.append
    )
    return {
        "header": (folder / "out.csv").read_text().splitlines()[0],
        "written": [described(each) for each in core.read_points(folder / "out.csv")],
        "read": described(read),
        "progress": max(shares),
    }


def refusals(core, folder):
    def is_refused(function, *arguments, **options):
        try:
            function(*arguments, **options)
        except core.HermiteError as error:
            return isinstance(error, ValueError)
        return False

    return [
        is_refused(core.refine, core.HermiteData([[0, 0], [1, 0]], [[1, 0], [-1, 0]])),
        is_refused(core.refine, cornered(core), 10, max_points=100),
        is_refused(core.refine, cornered(core), 2, tolerance=0.1),
        is_refused(core.HermiteData.from_points, [[0, 0], [0, 0], [1, 1]]),
        is_refused(core.read_points, folder / "missing.csv"),
    ]


STEPS = (signatures, estimates, refinements, tolerances, measures, files, refusals)
