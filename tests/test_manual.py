"""The manual's links and pictures. Its examples run in the two `test_docs` modules."""

import re

import pytest

from support import PROJECT
from support.docs import PAGES


def prose_of(page):
    return re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)


def links_of(page):
    """The file and the anchor of each that stays in the project."""
    for target in re.findall(r"\]\((?!https?:)([^)]+)\)", prose_of(page)):
        path, _, anchor = target.partition("#")
        yield ((page.parent / path).resolve() if path else page), anchor


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", prose_of(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(PROJECT).as_posix())
def test_links_lead_somewhere(page):
    for file, anchor in links_of(page):
        assert file.exists()
        assert not anchor or anchor in anchors_of(file), file.name


def test_the_index_lists_every_page():
    index = PROJECT / "docs" / "README.md"
    assert set(PAGES) - {file for file, _ in links_of(index)} == {index}


def test_every_picture_is_shown():
    shown = {file for page in PAGES for file, _ in links_of(page)}
    assert set(PROJECT.glob("docs/images/*")) - shown == set()


def test_the_commands_exist():
    listed = re.findall(r"^([a-z-]+) ", (PROJECT / "tools" / "run.py").read_text(), re.MULTILINE)
    for page in PAGES:
        named = re.findall(r"tools/run\.py ([a-z-]+)", page.read_text(encoding="utf-8"))
        assert set(named) <= set(listed), page.name
