"""Helpers shared by the tests."""

from pathlib import Path

import pytest

PROJECT = Path(__file__).resolve().parents[2]
FIXTURES = PROJECT / "tests" / "fixtures"


def shared_file(name):
    """Other people's files stay outside the project, so a test may have to do without."""
    path = PROJECT.parent / "shared" / name
    if not path.exists():
        pytest.skip(f"../shared/{name} is absent: it is third-party data, not part of the project")
    return path
