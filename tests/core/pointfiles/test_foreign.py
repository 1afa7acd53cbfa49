"""A file that is not read is told by its format."""

import pytest

from hermite_curves import core

SVG = '<svg xmlns="http://www.w3.org/2000/svg"><polyline points="\n0,0\n5,5\n9,1\n"/></svg>'


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("a.svg", SVG, "SVG drawing.*File > Import"),
        ("a.gpx", f'<?xml version="1.0"?><!-- <gpx> -->{SVG}', "SVG drawing"),
        ("a.dxf", b"AC1032\0\0\0\0\0\x01", "DWG drawing.*as DXF"),
        ("a.xlsx", b"PK\x03\x04\x14\0\x06\0", "workbook.*as CSV"),
        ("a.dat", b"\x0e\x10\x43\x08\x01\0\0\0.FIT", "FIT recording.*GPX"),
        ("a.obj", "v 0 0 0\nv 1 0 0\nl 1 2", "3D model"),
        ("a.stp", "ISO-10303-21;\nHEADER;", "STEP"),
        ("a.xml", '<?xml version="1.0"?>\n<LandXML version="1.2"/>', "LandXML"),
        ("a.xml", '<?xml version="1.0"?>\n<rows>\n1 2\n3 4\n</rows>', "XML of the kind <rows>"),
        ("a.json", '{"type": "Topology"}', "TopoJSON"),
        ("a.csv", "lat,ns,lon,ew\n4112.0,S,06830.0,W\n4112.5,S,06830.2,W", "NMEA.*GPX"),
        ("a.dxf", "\n", "the file is empty"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_the_error_names_the_format_and_a_way(read, name, content, words):
    with pytest.raises(core.HermiteError, match=words):
        read(content, name)


def test_a_table_may_have_any_suffix(read):
    assert len(read("0 0\n5 5\n9 1", "a.obj")[0]) == 3
