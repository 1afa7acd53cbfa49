import inspect
import weakref

import numpy as np
import pytest

from hermite_curves import core
from hermite_curves.core.errors import reports_memory
from support import FIXTURES

# More than any address space holds, so that asking for it fails at once and costs nothing.
VAST = np.broadcast_to(1.0, (10**16, 2))
BOW = core.HermiteData.from_points([[0, 0], [1, 1], [2, 0]])


@pytest.mark.parametrize(
    "job",
    [
        lambda: core.HermiteData(VAST, VAST),
        lambda: core.HermiteData.from_points(VAST),
        lambda: core.bezier_average(VAST, VAST, VAST, VAST),
        lambda: core.refine(BOW, average=lambda *_: VAST.copy()),
    ],
)
def test_running_out_of_memory_is_named(job):
    with pytest.raises(core.HermiteError, match="not enough memory") as caught:
        job()
    assert isinstance(caught.value, MemoryError)


class Vast:
    """Whatever is done with it takes more memory than there is."""

    def __getattribute__(self, *_, **__):
        raise MemoryError

    __array__ = __call__ = __fspath__ = __getattribute__


@pytest.mark.parametrize(
    "name", [name for name in core.__all__ if name.islower() and name != "read_points"]
)
def test_every_public_function_names_it(name):
    function = getattr(core, name)
    needed = [p for p in inspect.signature(function).parameters.values() if p.default is p.empty]
    with pytest.raises(core.HermiteError, match="not enough memory"):
        function(*(Vast() for _ in needed))


def test_reading_a_file_names_it():
    with pytest.raises(core.HermiteError, match="not enough memory"):
        core.read_points(FIXTURES / "version_1.csv", progress=lambda _: VAST.copy())


def test_the_error_does_not_hold_on_to_the_memory():
    arrays = []

    @reports_memory
    def job():
        half_done = np.zeros(9)
        arrays.append(weakref.ref(half_done))
        return VAST.copy()

    with pytest.raises(core.HermiteError) as caught:
        job()
    assert caught.value
    assert arrays[0]() is None
