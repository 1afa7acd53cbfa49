"""What docs/development.md promises of the source."""

import ast
import re
from collections import Counter

from support import PROJECT

FILES = [path for top in ("core", "hermite_addon") for path in (PROJECT / top).rglob("*.py")]


def repeated(names):
    return [name for name, count in Counter(names).items() if count > 1]


def test_no_two_modules_share_a_name():
    assert not repeated(
        path.parent.name if path.stem == "__init__" else path.stem for path in FILES
    )


def test_no_two_classes_share_a_name():
    nodes = (node for path in FILES for node in ast.walk(ast.parse(path.read_bytes())))
    assert not repeated(node.name.lstrip("_") for node in nodes if isinstance(node, ast.ClassDef))


def test_the_page_leads_to_what_is_there():
    page = (PROJECT / "docs" / "development.md").read_text(encoding="utf-8")
    places = re.findall(r"(?:`([\w.]+)` in )?`((?:core|hermite_addon)/[\w/.]*)`", page)
    assert len(places) > 20
    for name, path in places:
        assert (PROJECT / path).exists(), path
        assert not name or name.split(".")[0] in (PROJECT / path).read_text(encoding="utf-8"), name
