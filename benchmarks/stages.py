"""Where the whole command spends its time, on Porto tiled 12 times."""

import json
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from harness import Row
from streets import porto
from tiling import tiled

# Runs the command, and prints when each stage began, by the clock and in processor time.
COMMAND = """
import atexit, json, time, twinless.__main__
from twinless._inputs import reshape
from twinless._inputs.osm import osm_file
from twinless._outputs import ahead
from twinless._outputs.answers import analysis

marks = []

def mark(stage):
    marks.append((stage, time.time(), time.process_time()))

def watch(owner, name, during, after):
    function = getattr(owner, name)
    def watched(*arguments):
        mark(during)
        result = function(*arguments)
        mark(after)
        return result
    setattr(owner, name, watched)

for name in ("__init__", "scan"):
    watch(osm_file.OsmFile, name, "decoding ways and nodes", "numbering nodes and making links")
watch(reshape, "with_border", "the border", "the strong level")
watch(ahead, "side_by_side", *["the other levels, the lists and the totals"] * 2)
watch(analysis, "ask_ahead", "the strong level", "the text")
atexit.register(lambda: (mark("starting and ending Python"), print(json.dumps(marks))))
twinless.__main__.main()
"""
ROUNDS = 10


def stages(path: Path) -> dict[str, tuple[float, float]]:
    """Return the seconds of each stage in one run, by the clock and in processor time."""
    marks = [("starting and ending Python", time.time(), 0.0)]
    command = [sys.executable, "-c", COMMAND, "analyze", path]
    printed = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    ended = time.time()
    marks += json.loads(printed.splitlines()[-1])
    totals: dict[str, tuple[float, float]] = {}
    ends = [*marks[1:], ("", ended, marks[-1][2])]
    for (stage, start, busy), (_, stop, busy_after) in zip(marks, ends, strict=True):
        seconds, processor = totals.get(stage, (0, 0))
        totals[stage] = seconds + stop - start, processor + busy_after - busy
    return totals


def rows() -> Iterator[Row]:
    with TemporaryDirectory() as folder:
        path = tiled(porto(), 12, Path(folder, "tiled.osm.pbf"))
        runs = [stages(path) for _ in range(ROUNDS)]
    best = {stage: min(run[stage] for run in runs) for stage in runs[0]}
    whole = sum(seconds for seconds, _ in best.values())
    for stage, (seconds, processor) in best.items():
        yield Row(stage, f"{seconds / whole:.0%} of the time, {processor / seconds:.1f} cores busy")
