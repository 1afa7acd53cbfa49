"""What the import dialog shows of a file."""

import pytest

from hermite_curves.core.pointfiles import preview_file
from support import FIXTURES


@pytest.mark.parametrize(
    ("name", "columns", "roles"),
    [
        ("norte_este.txt", None, "y x z"),
        ("one_point_name.csv", None, "- y x z curve?"),
        ("xyz_rgb.xyz", None, "x y z tx? ty? tz?"),
        ("wpd_ragged.csv", None, "x y x y"),
        ("pnezd.csv", ["-", "y", "x", "z"], "- y x z -"),
        ("degrees_as_xy.csv", ["lon", "lat"], "lon lat -"),
    ],
)
def test_each_column_has_its_role(name, columns, roles):
    preview = preview_file(FIXTURES / "tables" / name, columns, None)
    assert (preview.roles, preview.problem) == (roles.split(), "")


def test_a_table_that_would_be_refused_still_shows_its_rows():
    preview = preview_file(FIXTURES / "tables" / "md_inc_azi.txt", None, None)
    assert preview.rows[:2] == [["MD", "INC", "AZI"], ["0.0", "0.0", "0.0"]]
    assert "do not include x and y" in preview.problem


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("padding", range(4))
def test_a_long_file_may_be_cut_within_a_character(tmp_path, encoding, padding):
    text = "x,y,Höhe" + " " * padding + f"\n1,2,3,{'🙂' * 200}" * 500
    (tmp_path / "a.csv").write_text(text, encoding)
    assert preview_file(tmp_path / "a.csv", None, None).roles == ["x", "y", "z", "-"]
