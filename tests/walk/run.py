"""Takes random walks of user actions in a process that may crash, and reports what went wrong.

Each walk starts from an empty file, and its seed decides all of its steps.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

PROJECT = Path(__file__).resolve().parents[2]
STEPS_PER_WALK = 50  # Longer walks reach odder scenes, but each step has more to check.


@dataclass
class Journal:
    seed: int
    steps: list = field(default_factory=list)
    lines: list = field(default_factory=list)  # each step in words
    fault: str | None = None

    @property
    def kind_of_fault(self):
        return self.fault and self.fault.partition(":")[0]

    def __str__(self):
        replay = f"python3 tools/run.py walk --seed {self.seed} --walks 1 --reduce"
        return "\n".join([f"Seed {self.seed}:", *self.lines, self.fault, f"Replay: {replay}\n"])


class Walker:
    """Has a process take walks, and starts another whenever that has died."""

    def __init__(self, folder, archive):
        self._folder, self._archive, self._process = folder, archive, None

    def walk(self, seed, steps=STEPS_PER_WALK):
        """`steps` is how many to choose, or a list of those to take again."""
        is_new = self._process is None
        self._process = self._process or self._start()
        print(json.dumps([seed, steps]), file=self._process.stdin, flush=True)
        journal = Journal(seed)
        for line in self._process.stdout:
            match json.loads(line) if line.startswith('["') else None:
                case ["step", step, words]:
                    journal.steps.append(step)
                    journal.lines.append(words)
                case ["detail", words]:
                    journal.lines[-1] += f" {words}"
                case ["end", fault]:
                    journal.fault = fault
                    return journal
        journal.fault = self._death()
        if is_new and not journal.steps:
            raise RuntimeError(f"The walk could not start. {journal.fault}")
        return journal

    def reduce(self, journal):
        """The shortest walk that was found to end in the same kind of fault."""
        size = len(journal.steps)
        while size := size // 2:
            for start in reversed(range(0, len(journal.steps) - 1, size)):
                steps = journal.steps[:start] + journal.steps[start + size :]
                shorter = self.walk(journal.seed, steps)
                if shorter.kind_of_fault == journal.kind_of_fault:
                    journal = shorter
        return journal

    def stop(self):
        """Gives the status that the process ended with."""
        process, self._process = self._process, None
        if process:
            process.communicate()
        return process and process.returncode

    def _start(self):
        paths = os.pathsep.join(str(PROJECT / name) for name in ("tests", "tools"))
        # With this glibc overwrites what is freed, so that a later use of it cannot go unnoticed.
        variables = {"PYTHONPATH": paths, "TMPDIR": self._folder, "MALLOC_PERTURB_": "165"}
        with Path(self._folder, "console.txt").open("wb") as console:
            return subprocess.Popen(
                [sys.executable, "-m", "walk.process", self._folder, self._archive or ""],
                env=os.environ | variables,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=console,
                encoding="utf-8",
            )

    def _death(self):
        status = self.stop()
        printed = Path(self._folder, "console.txt").read_text("utf-8", errors="replace")
        last_words = printed.partition("Extension modules:")[0][-2000:]
        return f"Blender crashed or hung: status {status}\n{last_words}"


@contextmanager
def walker_through(archive=None):
    """Through a release's zip, or else this source."""
    with tempfile.TemporaryDirectory() as folder:
        walker = Walker(folder, archive)
        try:
            yield walker
        finally:
            walker.stop()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0, help="of the first walk")
    parser.add_argument("--walks", type=int, default=400, help=f"of {STEPS_PER_WALK} steps each")
    parser.add_argument("--zip", help="a release to walk through, in place of this source")
    parser.add_argument("--reduce", action="store_true", help="drop the steps that play no part")
    options = parser.parse_args()

    step_count = fault_count = 0
    with walker_through(options.zip) as walker:
        for done, seed in enumerate(range(options.seed, options.seed + options.walks), start=1):
            journal = walker.walk(seed)
            step_count += len(journal.steps)
            if journal.fault:
                fault_count += 1
                print(journal, flush=True)
            if journal.fault and options.reduce:
                print(f"Reduced: {walker.reduce(journal)}", flush=True)
            if done % 10 == 0 or done == options.walks:
                print(f"{step_count:,} steps in {done} walks, {fault_count} wrong", flush=True)
    return bool(fault_count)


if __name__ == "__main__":
    sys.exit(main())
