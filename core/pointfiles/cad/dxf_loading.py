"""From a file to ezdxf's document. Small programs bend the format in ways that CAD forgives."""

import importlib
import io
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from ...errors import HermiteError
from ..decoding import text_of

_BINARY = "AutoCAD Binary DXF"
_SIGNATURE = re.compile(rf"{_BINARY}|(?: *999 *\n.*\n)* *0 *\n *SECTION\s")
_CODE_PAGE = re.compile(rb"\$DWGCODEPAGE\s+3\s+(\w+)")
_PADDING = re.compile(r"(?<![ \t])[ \t]++$", re.MULTILINE)
_NEEDS_EZDXF = (
    "reading DXF needs the library ezdxf. In Blender, install the zip that "
    '"python3 tools/run.py build" makes, which holds it. In Python, run "pip install ezdxf"'
)
_AFTER_R12 = re.compile(r"AC10[1-9]\d")
_RECORD, _SUBCLASS, _GROUP, _EXTENDED = 0, 100, 102, 1000  # The group codes that begin these.
_COMMON = (5, 6, 8, 60, 62, 67, 330)  # Those of all entities, as far as they matter here.
# ezdxf insists on the subclass markers of these. OpenSCAD and others write none.
_SUBCLASSES = {"LWPOLYLINE": "AcDbPolyline", "SPLINE": "AcDbSpline"}


def is_dxf(beginning: str) -> bool:
    return bool(_SIGNATURE.match(beginning))


def import_ezdxf() -> Any:
    """Only when it is needed, since that takes over a second."""
    try:
        return importlib.import_module("ezdxf")
    except ImportError:
        raise HermiteError(_NEEDS_EZDXF) from None


def load_document(ezdxf: Any, path: Path, content: bytes) -> Any:
    """Mends only what loses nothing. ezdxf's own recovery would pass a file that is cut short."""
    if content.startswith(_BINARY.encode()):
        return ezdxf.readfile(path)
    page = _CODE_PAGE.search(content, 0, 2**16)
    encoding = ezdxf.tools.codepage.toencoding(page[1].decode() if page else "ANSI_1252")
    text = io.StringIO(_PADDING.sub("", text_of(content, encoding).strip()))
    tags = _mended(ezdxf.lldxf.tagger.ascii_tags_loader(text), ezdxf.lldxf.types.DXFTag)
    # Some give both x of a line before both y.
    in_order = importlib.import_module("ezdxf.lldxf.repair").tag_reorder_layer(tags)
    return ezdxf.document.Drawing.load(in_order)


def _mended(tags: Iterable[Any], tag_of: Any) -> Iterator[Any]:
    """With subclass markers, and with EOF after the last section."""
    kind, sections, is_r12 = "", set(), True
    for first, *rest in _records(tags):
        kind = first.value
        yield first
        if kind == "SECTION" and rest:
            sections.add(rest[0].value)
            is_r12 &= not any(_AFTER_R12.fullmatch(tag.value) for tag in rest)
        if kind in _SUBCLASSES and (is_r12 or all(tag.code != _SUBCLASS for tag in rest)):
            yield from _in_subclasses(rest, _SUBCLASSES[kind], tag_of)
        else:
            yield from rest
    if kind == "ENDSEC" and "ENTITIES" in sections:
        yield tag_of(_RECORD, "EOF")


def _in_subclasses(tags: list[Any], subclass: str, tag_of: Any) -> Iterator[Any]:
    """ezdxf seeks points behind the markers, but in a file of R12 all else before them."""
    plain = [tag for tag in tags if tag.code < _EXTENDED and tag.code not in (_SUBCLASS, _GROUP)]
    yield from plain
    yield tag_of(_SUBCLASS, "AcDbEntity")
    yield from (tag for tag in plain if tag.code in _COMMON)
    yield tag_of(_SUBCLASS, subclass)
    yield from (tag for tag in plain if tag.code not in _COMMON)


def _records(tags: Iterable[Any]) -> Iterator[list[Any]]:
    record: list[Any] = []
    for tag in tags:
        if tag.code == _RECORD and record:
            yield record
            record = []
        record.append(tag)
    if record:
        yield record
