"""Clouds against GEGL's noise, and the time and memory of an animation."""

import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import median

import numpy as np

from measure import ROUNDS, THREADS, report, report_figure, run_process, take_turns

OCTAVES = 10
NOISE = f"""<gegl>
<node operation="gegl:crop"><params>
<param name="width">4096</param><param name="height">4096</param>
</params></node>
<node operation="gegl:perlin-noise"><params><param name="n">{OCTAVES}</param></params></node>
</gegl>
"""


def bench_clouds(build: Path) -> None:
    """Orple also lights and colours its clouds. GEGL writes the grey noise as it is."""
    Path("noise.xml").write_text(NOISE)
    clouds = [f"{build}/src/orple", "render", "clouds", "width=4096", f"vapour.octaves={OCTAVES}"]
    ours, peer = take_turns({"orple.tif": clouds, "gegl.tif": ["gegl", "noise.xml"]}, 3)
    report("Clouds, against gegl:perlin-noise", ours.seconds, peer.seconds, "s", 5)


def time_copy(threads: int) -> float:
    """Of a frame of RGB floats, into memory that has been used before."""
    source = np.array_split(np.ones((1080, 1920, 3), np.float32), threads)
    target = [part.copy() for part in source]
    seconds = []
    with ThreadPoolExecutor(threads) as pool:
        for _ in range(100):
            start = time.perf_counter()
            list(pool.map(np.copyto, target, source))
            seconds.append(time.perf_counter() - start)
    return median(seconds)


def time_beach(build: Path, last: int) -> float:
    start = time.perf_counter()
    command = [f"{build}/src/orple", "render", "beach", f"--frames=1-{last}", "-o", "-"]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def bench_beach(build: Path) -> None:
    """A frame is timed from linking the graph to its 8-bit pixels."""
    rounds = [
        ((time_beach(build, 82) - time_beach(build, 2)) / 80, time_copy(1), time_copy(THREADS))
        for _ in range(ROUNDS)
    ]
    frame, *copies = (1e3 * median(column) for column in zip(*rounds))
    for job, copy in zip(["a copy", "a copy on all threads"], copies):
        figure = f"{frame:.1f} and {copy:.2f} ms, {frame / copy:.1f}x"
        report_figure(f"A beach frame, and {job}", figure, "20x", frame <= 20 * copy)

    beach = [f"{build}/src/orple", "render", "beach"]
    few, many = (run_process([*beach, f"--frames=1-{n}"], "-").megabytes for n in (20, 2000))
    figure = f"{many:.0f} and {few:.0f} MiB, {many / few:.2f}x"
    report_figure("Peak memory of 2,000 frames and of 20", figure, "1.1x", many <= 1.1 * few)
