"""How soon the viewer follows an edit, and how fast the canvas draws."""

import os
import random
import subprocess
from pathlib import Path
from statistics import median

from engine import write_layers
from measure import report, take_turns

BLEND = """orple: 1
nodes:
  a: {type: load, set: {path: a.tif}}
  b: {type: load, set: {path: b.tif}}
  mask: {type: shape, in: {like: a}}
  joined: {type: blend, in: {a: a, b: b, mask: mask}}
outputs: {result: joined}
"""


def bench_preview(build: Path) -> None:
    write_layers(6000, 4000)
    Path("blend.orple").write_text(BLEND)
    (full,) = take_turns({"full.tif": [f"{build}/src/orple", "render", "blend.orple"]})
    edits = subprocess.check_output(
        [build / "bench/bench-preview", "blend.orple", "mask", "x", "25"]
    )
    edit = median(map(float, edits.split()))
    report(
        "Mask edit to refined view, against the full render",
        1e3 * edit,
        1e3 * full.seconds,
        "ms",
        10,
    )


def write_tangle(path: str, columns: int, rows: int) -> None:
    """Each node mixes two of the column before it."""
    choose = random.Random(0).randint
    lines = ["orple: 1", "nodes:"]
    for column in range(columns):
        for row in range(rows):
            a, b = (f"n{column - 1}-{(row + choose(-2, 2)) % rows}" for _ in range(2))
            source = f"type: shape, set: {{width: 256, x: {row / rows}}}"
            node = f"type: mix, in: {{a: {a}, b: {b}}}" if column > 0 else source
            lines.append(f"  n{column}-{row}: {{{node}, at: [{240 * column}, {220 * row}]}}")
    Path(path).write_text("\n".join(lines))


def bench_canvas(build: Path) -> None:
    """There is no peer, so the measure is the 16.7 ms of a frame at 60 Hz."""
    write_tangle("tangle.orple", 25, 20)
    settings = {"GSETTINGS_SCHEMA_DIR": f"{build}/data", "GSETTINGS_BACKEND": "memory"}
    screen = ["xvfb-run", "-a", "-s", "-screen 0 1920x1080x24"]
    for view, zoom in ("all in view", "0"), ("at half size", "0.5"), ("at full size", "1"):
        times = subprocess.check_output(
            [*screen, f"{build}/bench/bench-canvas", "tangle.orple", zoom],
            env={**os.environ, **settings, "GTK_A11Y": "none"},
        )
        frame, own, move = (1e3 * float(time) for time in times.split())
        report(f"500 nodes {view}: preparing a frame", own, 16.7, "ms", 1)
        report("The same, and drawing it with no graphics card", frame, 16.7, "ms", None)
    report("Moving one of them", move, 16.7, "ms", 1)
