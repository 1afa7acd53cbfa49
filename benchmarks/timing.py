"""Times as ratios, since the times themselves say more about the machine than the code."""

import gc
import time

import numpy as np


def measure(*jobs, rounds=11, between=lambda: None):
    """The best seconds of each job. They take turns, so a slow spell touches all alike.

    A job that returns a float has timed itself.
    """
    seconds = np.empty((rounds, len(jobs)))
    for row in seconds:
        for column, job in enumerate(jobs):
            between()
            gc.collect()
            start = time.perf_counter()
            own = job()
            row[column] = own if isinstance(own, float) else time.perf_counter() - start
    return seconds.min(axis=0)


def row(name, ours, yardstick, target):
    return [name, f"{ours / yardstick:.2f}", target, f"{1e3 * ours:.1f} / {1e3 * yardstick:.1f}"]
