"""Prints the tables of time and memory. Arguments choose among them."""

import gc
import sys

import hermite_curves

from . import speed_blender, speed_core, speed_live, speed_modifier
from .tables import print_table
from .timing import summary

# What measures each table, and in how many runs.
SECTIONS = {
    "refining": (speed_core.refining, 5),
    "tolerance": (speed_core.tolerance, 3),
    "memory": (speed_core.memory, 1),
    "refusals": (speed_core.refusals, 1),
    "operator": (speed_blender.operator, 1),
    "branches": (speed_blender.branches, 1),
    "live": (speed_blender.live, 1),
    "playback": (speed_live.playback, 3),
    "dragging": (speed_live.dragging, 1),
    "modifier": (speed_blender.modifier, 3),
    "modified-cables": (speed_modifier.cables, 3),
    "reading": (speed_core.reading, 1),
}


def main():
    hermite_curves.register()
    gc.freeze()  # The collection before each job would otherwise go through all the imports.
    try:
        for name in sys.argv[1:] or SECTIONS:
            section, runs = SECTIONS[name]
            print_table(f"## {name.title()}", *summary([list(section()) for _ in range(runs)]))
    finally:
        gc.unfreeze()
        hermite_curves.unregister()


if __name__ == "__main__":
    main()
