"""What ezdxf itself makes of a drawing's entities."""

import numpy as np


def pieces_of(entities):
    """Lines, arcs, circles, ellipses and splines, from blocks and polylines too."""
    for entity in entities:
        if entity.dxftype() in ("INSERT", "LWPOLYLINE", "POLYLINE"):
            copies = entity.multi_insert() if getattr(entity, "mcount", 1) > 1 else [entity]
            yield from pieces_of(part for copy in copies for part in copy.virtual_entities())
        elif entity.dxftype() in ("LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "HELIX"):
            yield entity


def points_along(piece, steps=400):
    kind = piece.dxftype()
    if kind == "LINE":
        return np.array([piece.dxf.start.xyz, piece.dxf.end.xyz])
    if kind in ("ARC", "CIRCLE"):
        points = piece.flattening(piece.dxf.radius / steps**2)
    elif kind == "ELLIPSE":
        points = piece.vertices(piece.params(2 * steps))
    else:
        spline = piece.construction_tool()
        knots = np.unique(spline.knots()[spline.degree : spline.count + 1])
        points = spline.points(np.linspace(knots[:-1], knots[1:], steps // 2).T.ravel())
    return np.array([point.xyz for point in points])


def points_on(entities):
    return np.vstack([points_along(piece) for piece in pieces_of(entities)])


def length_of(entities):
    steps = (np.diff(points_along(piece), axis=0) for piece in pieces_of(entities))
    return sum(np.linalg.norm(each, axis=1).sum() for each in steps)
