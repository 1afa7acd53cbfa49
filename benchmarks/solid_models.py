"""Ten solids from OpenCascade, in millimetres, with the surfaces that machine parts have."""

import build123d as cad


def plate():
    part = cad.Box(80, 50, 8)
    part = cad.fillet(part.edges().filter_by(cad.Axis.Z), 10)
    part -= cad.Pos(-15, 0) * cad.Cylinder(14, 8)
    part -= cad.Pos(22, 0) * cad.extrude(cad.SlotOverall(30, 9, rotation=90), 8, both=True)
    return part


def rounded_box():
    return cad.fillet(cad.Box(60, 40, 25).edges(), 8)


def flange():
    profile = [(10, 0), (40, 0), (40, 6), (38, 8), (20, 8), (17, 28), (12, 28), (10, 26)]
    part = _turned(cad.Polygon(*profile, align=None))
    return part - cad.PolarLocations(30, 5) * cad.Cylinder(3.5, 30)


def elbow():
    wall = cad.Pos(30, 0) * (cad.Circle(12) - cad.Circle(9))
    bend = cad.revolve(cad.Plane.XZ * wall, cad.Axis.Z, 90)
    return bend + cad.extrude(cad.Plane.XZ * wall, 25)


def ball_knob():
    return cad.Sphere(15) + cad.Pos(0, 0, -18) * cad.Cylinder(7, 20) - cad.Box(40, 4, 6)


def bracket():
    outline = cad.Polygon((0, 0), (50, 0), (50, 6), (6, 6), (6, 30), (2, 40), (0, 40), align=None)
    corners = [corner for corner in outline.vertices() if corner.X == corner.Y]
    part = cad.extrude(cad.Plane.XZ * cad.fillet(corners, 7), 15, both=True)
    part -= cad.Pos(32, 0, 0) * cad.Cylinder(4, 20) + cad.Pos(32, 0, 4) * cad.Cone(4, 8, 4)
    return part - cad.Pos(0, 0, 22) * cad.Rot(0, 90, 0) * cad.Cylinder(6, 20)


def pipe_tee():
    def cross(main, branch):
        upright = cad.Pos(0, 0, 15) * cad.Cylinder(branch, 30)
        return cad.Rot(0, 90, 0) * cad.Cylinder(main, 60) + upright

    return cross(14, 10) - cross(11, 7)


def nut():
    blank = cad.Cylinder(11.6, 10)
    blank = cad.chamfer(blank.edges().filter_by(cad.GeomType.CIRCLE), 1.1, 1.9)
    return (blank & cad.extrude(cad.RegularPolygon(11.5, 6), 5, both=True)) - cad.Cylinder(6, 10)


def pulley():
    part = cad.Cylinder(30, 16) - cad.Torus(31, 6) + cad.Cylinder(12, 28)
    hubs = [edge for edge in part.edges().filter_by(cad.GeomType.CIRCLE) if edge.radius == 12]
    return cad.fillet(hubs, 2) - cad.Cylinder(5, 28)


def vase():
    side = cad.Spline((14, 0), (24, 18), (17, 42), (9, 58), (13, 72))
    return _turned(cad.make_face(side + cad.Polyline((13, 72), (0, 72), (0, 0), (14, 0))))


def _turned(profile):
    return cad.revolve(cad.Plane.XZ * profile, cad.Axis.Z)


SOLIDS = (plate, rounded_box, flange, elbow, ball_knob, bracket, pipe_tee, nut, pulley, vase)
