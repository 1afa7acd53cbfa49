"""Takes the tutorial's steps in the Blender that BLENDER names, and keeps their pictures."""

import struct
import tempfile
from pathlib import Path

from PIL import Image

from tests.support import PROJECT
from tests.support.program import run_in_window

WINDOW = 1150, 620
VIEWPORT = 12, 56, 946, 500  # left, top, right and bottom, in that window


def read_xwd(path):
    """Xvfb's screen: a header, a table of colours, and rows of 32-bit pixels."""
    data = path.read_bytes()
    header = struct.unpack_from(">25I", data)
    size, row_length, start = header[4:6], header[12], header[0] + 12 * header[19]
    return Image.frombytes("RGB", size, data[start:], "raw", "BGRX", row_length)


def main():
    with tempfile.TemporaryDirectory() as profile:
        run_in_window(PROJECT / "tests/window/tutorial.py", profile, WINDOW)
        for shot in Path(profile).glob("*.xwd"):
            picture = read_xwd(shot).crop(VIEWPORT).quantize(128, Image.Quantize.FASTOCTREE)
            picture.save(PROJECT / f"docs/images/{shot.stem}.png", optimize=True)


if __name__ == "__main__":
    main()
