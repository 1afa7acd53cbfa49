"""The process that walks. It tells `run.py` of each step beforehand, since it may not survive."""

import ctypes
import faulthandler
import json
import os
import sys
import tempfile
from pathlib import Path

import extension

_PATIENCE = 300  # seconds for one step


class Console:
    """Reads what Blender prints, from the file that is the standard error stream."""

    def __init__(self, path):
        self._parent = os.fdopen(os.dup(1), "w", encoding="utf-8")
        self._reader = path.open(encoding="utf-8", errors="replace")
        os.dup2(2, 1)

    def tell(self, *message):
        print(json.dumps(message), file=self._parent, flush=True)
        faulthandler.dump_traceback_later(_PATIENCE, exit=True)

    def read(self):
        """What was printed since the last call."""
        sys.stdout.flush()
        sys.stderr.flush()
        if sys.platform != "win32":
            ctypes.CDLL(None).fflush(None)
        return self._reader.read()


def main(folder, archive):
    os.environ["BLENDER_USER_RESOURCES"] = tempfile.mkdtemp(dir=folder)
    # After a crash the zip is there already, and the source may have been edited since.
    extension.install(archive or next(folder.glob("*.zip"), None) or extension.build(folder))
    from .walking import Walk  # It imports bpy, which has to find the profile set.

    faulthandler.enable()
    console, verified = Console(folder / "console.txt"), set()
    for seed, steps in map(json.loads, sys.stdin):
        walk = Walk(seed, console, verified)
        console.tell("end", walk.wander(steps) if isinstance(steps, int) else walk.retrace(steps))


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2])
    os._exit(0)  # The wheel can hang as Python exits.
