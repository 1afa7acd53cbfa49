"""Times as ratios, since the times themselves say more about the machine than the code."""

import gc
import time
from typing import NamedTuple

import numpy as np


def measure(*jobs, rounds=5, between=lambda: None):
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


class Row(NamedTuple):
    job: str
    ratio: float
    target: str
    amounts: str  # the two that the ratio is of


def row(name, ours, yardstick, target, unit="ms"):
    scale = {"ms": 1e3, "MB": 1e-6}[unit]
    amounts = f"{scale * ours:.1f} / {scale * yardstick:.1f} {unit}"
    return Row(name, float(ours / yardstick), target, amounts)


def summary(runs):
    """A header and rows: for each job its median run, and the range if there are several runs."""
    table = []
    for rows in zip(*runs, strict=True):
        rows = sorted(rows, key=lambda row: row.ratio)
        job, ratio, target, amounts = rows[len(rows) // 2]
        spread = f" ({rows[0].ratio:.2f} to {rows[-1].ratio:.2f})" if len(rows) > 1 else ""
        table.append([job, f"{ratio:.2f}{spread}", target, amounts])
    return ["job / yardstick", "ratio", "target", "amounts"], table
