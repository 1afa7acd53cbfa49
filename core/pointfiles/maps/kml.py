"""KML, and KMZ, its zip: each line string, ring and track is a curve."""

import io
import lzma
import re
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from ...errors import HermiteError
from ..decoding import read_bytes, read_text, require_size, text_of
from ..listing import Guess, Listing
from ..options import ReadingOptions
from .markup import PathReader, height_in, number_in

_PATHS = ("LineString", "LinearRing", "Track")
_NO_CURVES = {"NetworkLink": "links", "Model": "3D models", "GroundOverlay": "pictures"}
_LINKS = _NO_CURVES["NetworkLink"]
_ABOVE_GROUND = ("relativeToGround", "relativeToSeaFloor")
# Positions stand between spaces, though some programs put spaces around their commas too.
_POSITION = re.compile(r"[^\s,]+(?:\s*,\s*[^\s,]+){0,2}")
# With a comma at its end, and so without a height.
_OPEN_POSITION = re.compile(r"(?<![^\s])([^\s,]+,[^\s,]+),(?=\s+[^\s,]+,|\s*$)")
_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError)


def is_kmz(beginning: str) -> bool:
    """A zip names its first file after 30 bytes."""
    return beginning.startswith("PK\x03\x04") and bool(re.match(r"[ -~]*?\.kml", beginning[30:]))


def read_kml(path: Path, _options: ReadingOptions) -> Listing:
    return _KmlReader().parse(read_text(path)).listing()


def read_kmz(path: Path, _options: ReadingOptions) -> Listing:
    """All the KML files in it, since the first may only link to the others."""
    reader, documents = _KmlReader(), [*_documents(read_bytes(path))]
    for name, content in documents:
        try:
            reader.parse(text_of(content))
        except HermiteError as error:
            raise HermiteError(f"{name[:80]}: {error}") from None
    reader.others[_LINKS] -= len(documents) - 1
    return reader.listing()


def _documents(content: bytes) -> Iterator[tuple[str, bytes]]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = [each for each in archive.infolist() if _is_document(each.filename)]
            if not members:
                raise HermiteError("the archive has no KML file in it")
            require_size(sum(member.file_size for member in members))
            for member in members:
                with archive.open(member) as file:
                    yield member.filename, file.read(member.file_size)
    except HermiteError:
        raise
    except RuntimeError:  # and its NotImplementedError
        raise HermiteError("the archive is locked or packed unusually; unpack it first") from None
    except _DAMAGE:
        raise HermiteError("the archive is damaged or cut short") from None


def _is_document(name: str) -> bool:
    """macOS adds a hidden twin to each file."""
    return name.lower().endswith(".kml") and not name.rpartition("/")[2].startswith("._")


class _KmlReader(PathReader):
    def __init__(self) -> None:
        super().__init__()
        self.others = Counter[str]()
        self._is_above_ground = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _PATHS:
            self.begin_path(is_ring=tag == "LinearRing")
        elif tag in _NO_CURVES:
            self.others[_NO_CURVES[tag]] += 1
        self.lone_points += tag == "Point"

    def end(self, tag: str, text: str) -> None:
        if tag == "coordinates" and self.parent in _PATHS:
            self._add_positions(_OPEN_POSITION.sub(r"\1", text))
        elif tag == "coord" and self.parent in _PATHS and text.strip():
            self.add_point(_place(text.replace(",", " ").split()), self.line)
        elif tag == "altitudeMode" and self.parent in (*_PATHS, "Polygon", "MultiTrack"):
            self._is_above_ground |= text.strip() in _ABOVE_GROUND

    def _add_positions(self, text: str) -> None:
        counted = 0
        for position in _POSITION.finditer(text):
            self.line += text.count("\n", counted, position.start())
            counted = position.start()
            self.add_point(_place(position[0].split(",")), self.line)

    def listing(self) -> Listing:
        others = +self.others
        if others[_LINKS] and not any(self.paths):
            raise HermiteError(
                "it only links to a map elsewhere; export it again with its data, or open it in "
                "Google Earth and save the linked places"
            )
        listing = super().listing()
        for what, count in others.items():
            note = f"{what} left out: {count:,}"
            listing.notes.append(Guess(note) if what == _LINKS else note)
        if self._is_above_ground:
            listing.notes.append("it gives heights above the ground, which were taken as z")
        return listing


def _place(numbers: list[str]) -> list[float]:
    longitude, latitude, height = [*numbers, "", ""][:3]
    place = [number_in(longitude, "the longitude"), number_in(latitude, "the latitude")]
    return [*place, height_in(height, "the height")]
