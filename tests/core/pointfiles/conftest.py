import pytest

from hermite_curves import core


@pytest.fixture
def read(tmp_path):
    def read(content, name="points.csv", **options):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return core.read_points(path, **options)

    return read
