"""What painting costs far down, and after many strokes. Orple is its own peer here."""

import subprocess
from collections import defaultdict
from pathlib import Path
from statistics import mean, median

from measure import report

CANVAS = """orple: 1
nodes:
  ground: {type: rock, set: {width: 1600, height: 1000}}
  canvas: {type: paint, in: {image: ground}}
"""


def bench_paint(build: Path) -> None:
    Path("canvas.orple").write_text(CANVAS)
    times = defaultdict(list)
    lines = subprocess.check_output([build / "bench/bench-paint", "canvas.orple"], text=True)
    for line in lines.splitlines():
        name, seconds = line.rsplit(" ", 1)
        times[name].append(1e3 * float(seconds))

    for n in 100, 10000:
        deep, shallow = (mean(times[f"{n} level {level}"]) for level in (-40, -4))
        report(f"A view of {n} strokes at level -40, against level -4", deep, shallow, "ms", 1 / 3)
    late, early = (median(times[f"{n} stroke"]) for n in (10000, 100))
    report("The 10,000th stroke, against the 100th", late, early, "ms", 1 / 2)
    late, early = (times[f"{n} open"][0] for n in (10000, 100))
    report("The first view of 10,000 strokes, against 100", late, early, "ms", None)
