"""DXF, against closed forms and ezdxf's own geometry."""

import subprocess
import sys

import ezdxf
import numpy as np
import pytest
from numpy.testing import assert_allclose

from hermite_curves import core
from hermite_curves.core.pointfiles import ReadingOptions, read_file
from support import FIXTURES, shared_file
from support.drawings import length_of, points_on
from support.geometry import distance_to_polyline

TILTED = {"extrusion": (1, 2, -3)}


@pytest.fixture
def document():
    return ezdxf.new()


@pytest.fixture
def load(tmp_path, document):
    def load(**options):
        document.saveas(tmp_path / "part.dxf", **options)
        return read_file(tmp_path / "part.dxf", ReadingOptions())

    return load


def add_stretched_block(space):
    block = space.doc.blocks.new("part", base_point=(1, 1))
    block.add_lwpolyline([(0, 0, 0.5), (4, 0, 0), (4, 3, -1), (0, 3, 0)], "xyb")
    outer = space.doc.blocks.new("outer")
    outer.add_blockref("part", (5, 0), {"xscale": -2, "yscale": 1})
    space.add_blockref("outer", (1, 2, 3), {"rotation": 30, **TILTED})


ENTITIES = {
    "line": lambda space: space.add_line((1, 2, 3), (4, 6, 8)),
    "arc": lambda space: space.add_arc((1, 2, 3), 5, 300, 200, dxfattribs=TILTED),
    "long arc": lambda space: space.add_arc((1, 2), 5, 0, 359),
    "mirrored circle": lambda space: space.add_circle((4, 2), 5, {"extrusion": (0, 0, -1)}),
    "ellipse": lambda space: space.add_ellipse((1, 2), (3, 4), 0.2, 1, 5.5),
    "bulges": lambda space: space.add_lwpolyline(
        [(0, 0, 2), (4, 0, 0), (4, 3, -0.3)],
        "xyb",
        close=True,
        dxfattribs={"elevation": 2, **TILTED},
    ),
    "old polyline": lambda space: space.add_polyline2d([(0, 0, 1), (4, 0, 0), (9, 1, 0)], "xyb"),
    "space polyline": lambda space: space.add_polyline3d([(0, 0, 1), (4, 0, 0), (9, 1, 5)]),
    "fit points": lambda space: space.add_spline([(0, 0), (2, 3), (5, -1), (7, 2, 2)]),
    "weights": lambda space: space.add_rational_spline(
        [(0, 0), (2, 3), (5, -1), (7, 2), (9, 0)], [1, 3, 0.5, 2, 1]
    ),
    "stretched block": add_stretched_block,
}


@pytest.mark.parametrize("name", ENTITIES)
def test_each_entity_keeps_its_place_and_its_length(document, load, name):
    ENTITIES[name](document.modelspace())
    (curve,) = load().curves
    assert core.length(curve) == pytest.approx(length_of(document.modelspace()), rel=3e-5)
    fine = core.refine(curve, tolerance=1e-5).points
    theirs = points_on(document.modelspace())[::20, : fine.shape[1]]
    assert distance_to_polyline(theirs, np.vstack([fine, fine[: int(curve.closed)]])).max() < 2e-4


@pytest.mark.parametrize(
    "name", ["250_cycloidal.DXF", "spline.DXF", "sliding-base.dxf", "wrench.dxf", "insert.dxf"]
)
def test_real_drawings_have_their_lengths_and_closed_contours(name):
    path = shared_file(f"data/drawings/{name}")
    curves, expected = core.read_points(path), length_of(ezdxf.readfile(path).modelspace())
    assert sum(map(core.length, curves)) == pytest.approx(expected, rel=1e-4)
    assert all(curve.closed for curve in curves)


def test_an_export_of_an_earlier_release_is_two_lines_and_two_arcs():
    (slot,) = core.read_points(FIXTURES / "slot_0_2_0.dxf")
    assert (len(slot), slot.closed, slot.corners.any()) == (4, True, False)
    assert core.length(slot) == pytest.approx(100 + 16 * np.pi)


def test_padded_lines_change_nothing(read):
    (slot,) = read((FIXTURES / "slot_0_2_0.dxf").read_text().replace("\n", "  \n"), "slot.dxf")
    assert core.length(slot) == pytest.approx(100 + 16 * np.pi)


def test_exports_read_back_piece_for_piece(tmp_path):
    wave = core.HermiteData.from_points([[0, 0], [1, 1], [2, -1], [4, 0.5], [5, 3]], corners=[2])
    core.write_points(tmp_path / "a.dxf", wave, tolerance=1e-3)
    core.write_points(tmp_path / "b.dxf", core.read_points(tmp_path / "a.dxf"), tolerance=1e-3)
    first, second = (ezdxf.readfile(tmp_path / n).modelspace()[0] for n in ("a.dxf", "b.dxf"))
    assert_allclose(second.get_points("xyb"), first.get_points("xyb"), atol=1e-9)


def test_touching_ends_are_joined_within_a_layer(document, load):
    space = document.modelspace()
    space.add_line((0, 0), (10, 0), {"layer": "Cut"})
    space.add_line((0, 4), (10, 4.00001), {"layer": "CUT"})
    space.add_arc((10, 2), 2, -90, 90, dxfattribs={"layer": "Cut"})
    space.add_arc((0, 2), 2, 90, 270, dxfattribs={"layer": "Maße"})
    contents = load()
    assert [name.lower() for name in contents.layers] == ["cut", "maße"]
    assert_allclose([*map(core.length, contents.curves)], [20 + 2 * np.pi, 2 * np.pi], rtol=1e-9)


@pytest.mark.parametrize(
    ("version", "form"), [("R12", "asc"), ("R2000", "asc"), ("R2018", "asc"), ("R2000", "bin")]
)
def test_versions_names_and_units(tmp_path, version, form):
    document = ezdxf.new(version, units=ezdxf.units.IN)
    document.modelspace().add_circle((0, 0), 2, {"layer": "Löcher 道"})
    document.saveas(tmp_path / "part.dxf", fmt=form)
    contents = read_file(tmp_path / "part.dxf", ReadingOptions())
    assert contents.layers == ["Löcher 道"]
    assert contents.metres == (None if version == "R12" else 0.0254)
    assert core.length(contents.curves[0]) == pytest.approx(4 * np.pi)


def test_other_entities_are_counted(document, load):
    space = document.modelspace()
    for text in "ab":
        space.add_text(text)
    with pytest.raises(core.HermiteError, match="or splines, only 2 TEXT"):
        load()
    space.add_line((0, 0), (1, 0))
    assert "left out: 2 TEXT" in load().notes


def test_hidden_layers_are_named(document, load):
    document.layers.add("Axes").freeze()
    document.layers.add("Unused").off()
    document.modelspace().add_line((0, 0), (1, 0), {"layer": "Axes"})
    assert "layers that the drawing hides were read too: Axes" in load().notes


BARE = {
    "polyline": ("0 LWPOLYLINE 8 Cut 90 3 70 1 10 0 20 0 10 3 20 0 10 3 20 4", 12),
    "marked": (
        "0 LWPOLYLINE 100 AcDbEntity 8 Cut 100 AcDbPolyline 70 1 10 0 20 0 42 1 10 2 20 0",
        2 + np.pi,
    ),
    "line": ("0 LINE 8 Cut 10 1 11 4 20 2 21 6", 5),
    "spline": ("0 SPLINE 8 Cut 71 1 40 0 40 0 40 1 40 1 10 0 20 0 30 0 10 3 20 4 30 0", 5),
}


@pytest.mark.parametrize("name", BARE)
@pytest.mark.parametrize(
    ("header", "line_end", "end"),
    [("", "\n", "0 EOF"), ("", "  \r\n", "0 EOF ."), ("9 $ACADVER 1 AC1015", "\n", "")],
)
def test_what_small_programs_write(tmp_path, name, header, line_end, end):
    tags, length = BARE[name]
    words = (
        f"0 SECTION 2 HEADER {header} 0 ENDSEC 0 SECTION 2 ENTITIES {tags} 0 ENDSEC {end}".split()
    )
    (tmp_path / "bare.dxf").write_text(line_end.join(words) + line_end * 2, newline="")
    contents = read_file(tmp_path / "bare.dxf", ReadingOptions())
    assert core.length(*contents.curves) == pytest.approx(length)
    assert contents.layers == ["Cut"]


def test_blocks_cannot_multiply_without_limit(document, load):
    document.blocks.new("0").add_line((0, 0), (1, 0))
    for level in range(1, 9):
        block = document.blocks.new(str(level))
        for place in range(10):
            block.add_blockref(str(level - 1), (place, 0))
    document.modelspace().add_blockref("8", (0, 0))
    with pytest.raises(core.HermiteError, match="100,000,000 pieces is more than the limit"):
        load()
    document.blocks["0"].add_blockref("8", (0, 0))
    with pytest.raises(core.HermiteError, match="holds itself"):
        load()


@pytest.mark.parametrize(
    "damage",
    [
        lambda text: text[: text.index("LWPOLYLINE") + 150],
        lambda text: text[: text.index("ENDSEC") + 7],
        lambda text: text.replace("AcDbPolyline\n", ""),
        lambda text: text.replace(" 38\n0.0", " 38\nnan"),
        lambda text: "nothing of the kind",
    ],
)
def test_a_damaged_drawing_says_so(read, damage):
    with pytest.raises(core.HermiteError, match=r"part\.dxf: the drawing is damaged"):
        read(damage((FIXTURES / "slot_0_2_0.dxf").read_text()), "part.dxf")


def test_without_ezdxf_the_error_says_what_is_needed(monkeypatch):
    monkeypatch.setitem(sys.modules, "ezdxf", None)
    with pytest.raises(core.HermiteError, match="needs the library ezdxf"):
        core.read_points(FIXTURES / "slot_0_2_0.dxf")


def test_ezdxf_is_imported_only_to_read_a_drawing():
    script = "import sys, hermite_curves.core; assert 'ezdxf' not in sys.modules"
    subprocess.run([sys.executable, "-c", script], check=True)
