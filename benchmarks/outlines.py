"""How well Outline gives back real drawings that were cut into chords.

The drawings are from mikedh/trimesh (MIT). Their true lines and arcs are read by ezdxf.
"""

import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import ezdxf
import numpy as np
from ezdxf.disassemble import recursive_decompose

from hermite_curves import core

from .tables import print_table

FOLDER = Path(__file__).resolve().parents[2] / "shared" / "data" / "drawings"
CUTS = {"sag 0.01": {"sag": 0.01}, "sag 0.1": {"sag": 0.1}, "5°": {"angle": np.radians(5)}}
TURN = np.exp(0.4j)


class Piece(NamedTuple):
    """A line or an arc, with points as complex numbers."""

    start: complex
    heading: complex
    curvature: float
    length: float

    @classmethod
    def from_pair(cls, start, heading, end):
        half_turn = np.angle((end - start) / heading)
        half_turn *= abs(half_turn) > 1e-9
        length = abs(end - start) / np.sinc(half_turn / np.pi)
        return cls(start, heading, 2 * half_turn / length, length)

    def at(self, shares):
        along = self.length * np.asarray(shares)
        half_turn = self.curvature * along / 2
        return self.start + self.heading * along * np.sinc(half_turn / np.pi) * np.exp(
            1j * half_turn
        )

    def distance(self, points):
        local = (points - self.start) / self.heading
        along = local.real
        if bend := self.curvature:
            turned = np.arctan2(abs(bend) * local.real, 1 - bend * local.imag)
            along = turned % (2 * np.pi) / abs(bend)
        nearest = self.at(np.clip(along / self.length, 0, 1))
        return np.minimum(abs(points - nearest), abs(points - self.start))

    def chords(self, sag=None, angle=None):
        """As a CAD program cuts it, with at least two chords for a fillet."""
        if not self.curvature:
            return self.at([0, 1])
        angle = angle or 2 * np.arccos(max(1 - sag * abs(self.curvature), 0))
        count = np.ceil(abs(self.curvature) * self.length / min(angle, np.radians(40)) - 1e-9)
        return self.at(np.linspace(0, 1, max(int(count), 2) + 1))


def true_pieces(path):
    """The lines and arcs of a drawing, in millimetres."""
    drawing = ezdxf.readfile(path)
    scale = 25.4 if drawing.units == ezdxf.units.IN else 1
    for entity in recursive_decompose(drawing.modelspace()):
        is_polyline = entity.dxftype() in ("LWPOLYLINE", "POLYLINE")
        for part in entity.virtual_entities() if is_polyline else [entity]:
            if part.dxftype() == "LINE":
                start, end = (scale * complex(p.x, p.y) for p in (part.dxf.start, part.dxf.end))
                if start != end:
                    yield Piece(start, (end - start) / abs(end - start), 0, abs(end - start))
            elif part.dxftype() in ("ARC", "CIRCLE"):
                first, last = 0, 0
                if part.dxftype() == "ARC":
                    first, last = part.dxf.start_angle, part.dxf.end_angle
                centre = part.ocs().to_wcs(part.dxf.center)
                start = next(part.vertices([first]))
                outwards = scale * complex(start.x - centre.x, start.y - centre.y)
                radius, side = abs(outwards), np.sign(part.dxf.extrusion.z)
                length = radius * np.radians((last - first) % 360 or 360)
                heading = 1j * side * outwards / radius
                yield Piece(scale * complex(start.x, start.y), heading, side / radius, length)


def flattened(pieces, **cut):
    """One polyline for each piece: rounded to three decimals, turned, and stored as float32."""
    turned = [(np.round(piece.chords(**cut), 3) * TURN).astype(np.complex64) for piece in pieces]
    return [np.c_[each.real, each.imag].astype(float) for each in turned]


def as_polylines(polylines):
    return [core.HermiteData.from_points(points) for points in polylines]


def as_segments(polylines):
    rng = np.random.default_rng(0)
    segments = [
        each[n : n + 2][:: rng.choice([-1, 1])] for each in polylines for n in range(len(each) - 1)
    ]
    return as_polylines([segments[n] for n in rng.permutation(len(segments))])


def through_a_csv(polylines):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "drawing.csv")
        rows = [f"{n},{x:.4f},{y:.4f}\n" for n, each in enumerate(polylines) for x, y in each]
        path.write_text("curve,x,y\n" + "".join(rows))
        return core.read_points(path)


FORMS = {"polylines": as_polylines, "loose segments": as_segments, "CSV": through_a_csv}


def found_pieces(curves):
    """Those of the outlines, turned back, and how many there are once each arc is whole."""
    pieces, count = [], 0
    for curve in core.find_outlines(curves):
        points, tangents = (each[:, :2] @ [1, 1j] / TURN for each in (curve.points, curve.tangents))
        own = list(map(Piece.from_pair, points, tangents, np.roll(points, -1)))
        own = own[: len(own) - (not curve.closed)]
        bends = np.array([piece.curvature for piece in own])
        runs_on = (
            np.isclose(bends, np.roll(bends, 1), rtol=1e-6, atol=0) & ~curve.corners[: len(own)]
        )
        runs_on[0] &= curve.closed
        count += max(1, np.count_nonzero(~runs_on))
        pieces += own
    return pieces, count


def score(truth, curves):
    """The share of the length with the right kind and radius, the pieces, and the largest miss."""
    pieces, count = found_pieces(curves)
    shares = (np.arange(20) + 0.5) / 20
    points = np.concatenate([piece.at(shares) for piece in truth])
    distances = np.array([piece.distance(points) for piece in pieces])
    bends = np.abs([piece.curvature for piece in pieces])[distances.argmin(axis=0)]
    true_bends, lengths = np.repeat([(abs(p.curvature), p.length) for p in truth], 20, axis=0).T
    is_right = abs(bends - true_bends) <= 0.01 * true_bends
    return np.average(is_right, weights=lengths), count / len(truth), distances.min(axis=0).max()


def drawings():
    """By name, the true pieces of those that are there and have any."""
    paths = sorted(path for path in FOLDER.glob("*") if path.suffix.lower() == ".dxf")
    return {path.stem: pieces for path in paths if (pieces := list(true_pieces(path)))}


def growth():
    """How much longer ten times the holes take."""
    seconds = []
    for count in 300, 3000:
        holes = [Piece(10 * n, 1j, 1 / (2 + n % 3), 2 * np.pi * (2 + n % 3)) for n in range(count)]
        curves = as_polylines(flattened(holes, sag=0.01))
        started = time.process_time()
        core.find_outlines(curves)
        seconds.append(time.process_time() - started)
    return seconds[1] / seconds[0]


def main():
    rows = []
    for name, truth in drawings().items():
        for form, make in FORMS.items():
            right, pieces, miss = np.transpose(
                [score(truth, make(flattened(truth, **cut))) for cut in CUTS.values()]
            )
            rows.append(
                [name, form, f"{right.min():.2%}", f"{pieces.max():.2f}", f"{miss.max():.4f}"]
            )
    header = ["drawing", "given as", "right", "pieces ÷ the drawing's", "largest miss, mm"]
    print_table(f"Outlines: the worst of {', '.join(CUTS)}", header, rows)
    print(f"\nTen times the points take {growth():.1f} times as long.")


if __name__ == "__main__":
    main()
