"""All measurements of time and memory. Arguments choose among them."""

import sys

import hermite_curves

from . import speed_blender, speed_core
from .tables import print_table

SECTIONS = {
    "refining": speed_core.refining,
    "operator": speed_blender.operator,
    "live": speed_blender.live,
    "modifier": speed_blender.modifier,
    "reading": speed_core.reading,
}


def main():
    hermite_curves.register()
    try:
        for name in sys.argv[1:] or SECTIONS:
            print_table(name.title(), ["", "ratio", "target", "ms"], list(SECTIONS[name]()))
    finally:
        hermite_curves.unregister()


if __name__ == "__main__":
    main()
