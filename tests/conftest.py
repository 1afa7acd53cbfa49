import atexit
import os
import sys

from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")

_statuses = []


def pytest_sessionfinish(exitstatus):
    _statuses.append(int(exitstatus))


@atexit.register  # Early, so that it runs after the other clean-ups.
def _leave_before_bpy_does():
    """The wheel hangs or crashes at exit if anything still refers to it, as pytest's items do."""
    bpy = sys.modules.get("bpy")
    if _statuses and bpy and not bpy.app.binary_path:
        sys.stdout.flush()
        sys.stderr.flush()
        os._exit(_statuses[-1])
