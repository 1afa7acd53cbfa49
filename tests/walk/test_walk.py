"""A short walk. `python3 tools/run.py walk` takes a long one."""

from walk.run import walker_through


def test_a_short_walk_finds_no_fault():
    with walker_through() as walker:
        faults = [str(journal) for journal in map(walker.walk, range(3)) if journal.fault]
    assert not faults, "\n".join(faults)
