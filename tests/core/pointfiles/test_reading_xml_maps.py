"""KML, KMZ and TCX, which must give what the same track gives as GeoJSON."""

import io
import json
import zipfile

import pytest
from numpy.testing import assert_array_equal

from hermite_curves import core
from support import FIXTURES

PLACES = [[7.0, 46.0, 500], [7.001, 46.0002, 501], [7.002, 46.0008, 502], [7.003, 46.0018, 503]]
WALK = (FIXTURES / "walk.kml").read_text()


def each_place(pattern, places=PLACES):
    return "".join(pattern.format(*place) for place in places)


def kml(body):
    return f'<kml xmlns="http://www.opengis.net/kml/2.2">\n<Placemark>{body}</Placemark></kml>'


def line(pattern="{},{},{} ", tag="LineString"):
    return f"<{tag}><coordinates>{each_place(pattern)}</coordinates></{tag}>"


def kmz(**members):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as packed:
        for name, text in members.items():
            packed.writestr(name.replace("_", "."), text)
    return archive.getvalue()


def tcx(*laps):
    body = "".join(f"<Lap><Track>{lap}</Track></Lap>" for lap in laps)
    return f"<TrainingCenterDatabase><Activity>{body}</Activity></TrainingCenterDatabase>"


FIX = (
    "<Trackpoint><Position><LatitudeDegrees>{1}</LatitudeDegrees><LongitudeDegrees>{0}"
    "</LongitudeDegrees></Position><AltitudeMeters>{2}</AltitudeMeters></Trackpoint>\n"
)
NO_FIX = "<Trackpoint><AltitudeMeters>9</AltitudeMeters></Trackpoint>"
LINK = kml("<NetworkLink><Link><href>walk.kml</href></Link></NetworkLink>")
FORMS = {
    "walk.kml": WALK,
    "kml.txt": WALK,
    "wide.kml": WALK.encode("utf-16"),
    "rows.kml": kml(line("\n\t{},{},{}")),
    "spaced.kml": kml(line("{}, {} ,{} ")),
    "commas.kml": kml(line("{},{},{},")),
    "track.kml": kml(f"<gx:Track>{each_place('<gx:coord>{} {} {}</gx:coord>')}</gx:Track>"),
    "walk.kmz": kmz(icon_png="", doc_kml=WALK),
    "kmz.kml": kmz(doc_kml=WALK),
    "linked.kmz": kmz(doc_kml=LINK, walk_kml=WALK),
    "laps.tcx": "  " + tcx(each_place(FIX, PLACES[:2]) + NO_FIX, each_place(FIX, PLACES[2:])),
}


@pytest.mark.parametrize("name", FORMS)
def test_each_form_gives_the_track(read, guesses, name):
    (expected,) = read(json.dumps({"type": "LineString", "coordinates": PLACES}), "a.geojson")
    (track,) = read(FORMS[name], name)
    assert_array_equal(track.points, expected.points)
    assert not guesses()


@pytest.mark.parametrize("pattern", ["{},{} ", "{},{},\n", "{}, {}\n"])
def test_positions_without_heights(read, pattern):
    assert read(kml(line(pattern)), "a.kml")[0].points.shape == (4, 2)


def test_rings_are_closed_and_the_rest_is_counted(read, notes, guesses):
    ring = line(tag="LinearRing")
    polygon = f"<Polygon><outerBoundaryIs>{ring}</outerBoundaryIs></Polygon>"
    others = "<Point><coordinates>7,46</coordinates></Point><Model/><NetworkLink/><LineString/>"
    curves = read(kml(f"<MultiGeometry>{polygon}{line()}{others}</MultiGeometry>"), "a.kml")
    assert [(len(curve), curve.closed) for curve in curves] == [(4, True), (4, False)]
    assert len([note for note in notes if note.endswith("left out: 1")]) == 4
    assert guesses() == ["links left out: 1"]


def too_large():
    """An archive that says that its file unpacks to 2 GiB."""
    content = bytearray(kmz(doc_kml=WALK))
    size = content.index(b"PK\x01\x02") + 24
    content[size : size + 4] = (2**31).to_bytes(4, "little")
    return bytes(content)


REFUSED = {
    "word.kml": (kml(line("{},{},{}\n")).replace("46.0008", "x"), 'line 4: the latitude is "x"'),
    "deep.kml": (kml("<Folder>" * 64), "limit of 64 levels"),
    "entity.kmz": (kmz(doc_kml='<!DOCTYPE kml [<!ENTITY a "b">]><kml/>'), "entities are refused"),
    "link.kml": (LINK, "only links to a map"),
    "cut.kmz": (kmz(doc_kml=WALK)[:-40], "damaged or cut short"),
    "pictures.kmz": (kmz(icon_png=""), "no KML file"),
    "large.kmz": (too_large(), "more than the limit"),
    "indoors.tcx": (tcx(NO_FIX), "no positions"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_a_map_that_cannot_be_read_says_why(read, name):
    with pytest.raises(core.HermiteError, match=REFUSED[name][1]):
        read(REFUSED[name][0], name)
