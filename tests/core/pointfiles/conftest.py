import pytest

from hermite_curves import core
from hermite_curves.core.pointfiles.listing import Guess


@pytest.fixture
def notes():
    return []


@pytest.fixture
def guesses(notes):
    """Gives the notes so far that the add-on would show as warnings."""
    return lambda: [note for note in notes if isinstance(note, Guess)]


@pytest.fixture
def read(tmp_path, notes):
    def read(content, name="points.csv", **options):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return core.read_points(path, **{"report": notes.append} | options)

    return read
