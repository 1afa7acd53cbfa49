"""DXF, through ezdxf: entities → segments → contours."""

import re
from collections import Counter
from collections.abc import Container
from pathlib import Path
from typing import Any

import numpy as np

from ...errors import HermiteError
from ..decoding import read_bytes
from ..listing import Guess, Listing
from ..options import ReadingOptions
from .contours import join_segments, without_dots
from .drawing_units import UNITS, Unit
from .dxf_loading import import_ezdxf, load_document
from .entities import LONGEST_ARC, Entity, curves_in
from .segments import segments_of

MAX_BYTES = 2**27  # ezdxf takes about a minute and 2 GB for that.
# Notes and dimensions are expected to be left out. These may be a part of the shape.
_MAY_BE_SHAPE = re.compile(r"MLINE|REGION|3DSOLID|BODY|.*SURFACE|ACAD_PROXY_ENTITY|INSERT of .*")


def read_dxf(path: Path, options: ReadingOptions) -> Listing:
    content, others = read_bytes(path, limit=MAX_BYTES), Counter[str]()
    ezdxf = import_ezdxf()
    try:
        document = load_document(ezdxf, path, content)
        options.progress(0.7)
        entities = _entities(document, others)
    except (HermiteError, MemoryError):
        raise
    except Exception as error:  # Besides its own errors, ezdxf lets those of Python through.
        raise HermiteError(f"the drawing is damaged or cut short: {_cause(error)}") from None

    # Case makes no other layer.
    names = {entity.layer.lower(): entity.layer for entity in entities}
    numbers = {name: number for number, name in enumerate(names)}
    layers = np.array([numbers[entity.layer.lower()] for entity in entities], dtype=np.intp)
    shapes, longest = [entity.shape for entity in entities], min(options.longest_arc, LONGEST_ARC)
    segments = without_dots(segments_of(shapes, longest)) if shapes else None
    if segments is None or not segments.shape.size:
        only = f", only {_counted(others)}" if others else ""
        raise HermiteError(f"the drawing has no lines, arcs, polylines or splines{only}")
    others["without length"] += len(shapes) - len(np.unique(segments.shape))

    listing, layers = join_segments(segments, layers, may_close=options.closed is not False)
    titles = [ezdxf.decode_dxf_unicode(name) for name in names.values()]
    listing.names = [titles[layer] for layer in layers.tolist()]
    unit = _unit(document, content)
    listing.metres = unit.metres if unit else None
    listing.notes.append(
        f"the drawing's unit is {unit.name}" if unit else "the drawing has no unit"
    )
    if hidden := _hidden_layers(document, names):
        listed = ezdxf.decode_dxf_unicode(", ".join(hidden))[:200]
        listing.notes.append(f"layers that the drawing hides were read too: {listed}")
    if others := +others:
        note = f"left out: {_counted(others)}"
        listing.notes.append(Guess(note) if any(map(_MAY_BE_SHAPE.fullmatch, others)) else note)
    return listing


def _entities(document: Any, others: Counter[str]) -> list[Entity]:
    """Those of the model. The sheets frame it, and count only if it has none."""
    sheets = [layout for layout in document.layouts if not layout.is_modelspace]
    on_sheets = [entity for sheet in sheets for entity in sheet if entity.dxftype() != "VIEWPORT"]
    if entities := curves_in(document.modelspace(), others):
        others["in paper space"] += len(on_sheets)
        return entities
    return curves_in(on_sheets, others)


def _unit(document: Any, content: bytes) -> Unit | None:
    if b"$INSUNITS" not in content.replace(b"\0", b""):  # ezdxf makes up a missing header.
        return None
    return next((unit for unit in UNITS if unit.code == document.header.get("$INSUNITS")), None)


def _hidden_layers(document: Any, used: Container[str]) -> list[str]:
    hidden = (layer.dxf.name for layer in document.layers if layer.is_off() or layer.is_frozen())
    return [name for name in hidden if name.lower() in used]


def _counted(others: Counter[str]) -> str:
    return ", ".join(f"{count:,} {kind}" for kind, count in others.most_common())


def _cause(error: Exception) -> str:
    words = " ".join(str(error).split()).removeprefix("DXFStructureError: ")
    return words[:120].rstrip(".") or "its structure is broken"
