"""Measures Orple beside its peers, and prints ratios. Use `./run bench [pyramid] [blend]`.

Both sides take turns within one run, so a machine that is busy slows both alike.
"""

import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from typing import Any, Callable

import cv2
import numpy as np
import skimage.data
import tifffile
from PIL import Image

THREADS = len(os.sched_getaffinity(0))
ROUNDS = 5


@dataclass
class Cost:
    seconds: float
    megabytes: float


def report(job: str, ours: float, peer: float, unit: str, target: float | None) -> None:
    verdict = (
        "" if target is None else f"{target:g}x {'met' if peer >= target * ours else 'MISSED'}"
    )
    print(f"| {job} | {ours:.3g} {unit} | {peer:.3g} {unit} | {peer / ours:.2f}x | {verdict} |")


def time_opencv(function: Callable[..., Any], image: Any, runs: int) -> list[float]:
    result = function(image)
    seconds = []
    for _ in range(runs):
        start = time.perf_counter()
        function(image, result)
        seconds.append(time.perf_counter() - start)
    return seconds


def bench_pyramid(build: Path) -> None:
    """The larger image is 4096 x 4096 floats either way. Both sides reuse their output memory."""
    runs = 30
    cv2.setNumThreads(THREADS)
    for name, side, peer, target in [
        ("Reduce", 4096, cv2.pyrDown, 1.2),
        ("Expand", 2048, cv2.pyrUp, 3.0),
    ]:
        image = np.random.default_rng(0).random((side, side), np.float32)
        tifffile.imwrite("in.tif", image)
        command = [f"{build}/bench/bench-pyramid", name.lower(), "in.tif", str(THREADS), str(runs)]
        ours: list[float] = []
        theirs: list[float] = []
        for _ in range(2 * ROUNDS):
            ours += map(float, subprocess.check_output(command).split())
            theirs += time_opencv(peer, image, runs)
        job = f"{name}, against cv::{peer.__name__}"
        report(job, 1e3 * median(ours), 1e3 * median(theirs), "ms", target)


def write_layers(width: int, height: int) -> None:
    """Two RGBA layers that overlap by a fifth, as a stitcher leaves them, and a straight seam."""
    rng = np.random.default_rng(0)
    scene = cv2.resize(skimage.data.coffee(), (width, height), interpolation=cv2.INTER_CUBIC)
    column = np.arange(width)[None, :, None] / width
    for name, gain, covered in [("a", 1.0, column < 0.6), ("b", 0.8, column >= 0.4)]:
        grainy = scene * np.float32(gain) + rng.integers(-4, 5, scene.shape, np.int8)
        layer = np.dstack([grainy.clip(0, 255), np.full((height, width), 255, np.uint8)]) * covered
        tifffile.imwrite(f"{name}.tif", layer.astype(np.uint8), extrasamples=["unassalpha"])
    mask = np.broadcast_to(np.where(column[..., 0] < 0.5, 255, 0), (height, width))
    tifffile.imwrite("mask.tif", mask.astype(np.uint8))


def run_process(command: list[str], output: str) -> Cost:
    """GNU time gives the peak, since a child of this process would inherit its size."""
    Path(output).unlink(missing_ok=True)
    start = time.perf_counter()
    timed = ["time", "-f", "%M", "-o", "peak", *command, "-o", output]
    subprocess.run(timed, check=True, capture_output=True)
    return Cost(time.perf_counter() - start, int(Path("peak").read_text()) / 1024)


def bench_blend(build: Path) -> None:
    write_layers(6000, 4000)
    blend = [f"{build}/src/orple", "render", "blend", "a.tif", "b.tif", "mask.tif", "levels=8"]
    # Asked for no compression, enblend writes LZW. PackBits is the fastest that it has.
    commands = {
        "orple.tif": blend,
        "small.tif": [*blend, "--memory=256M"],
        "enblend.tif": ["enblend", "--no-optimize", "--primary-seam-generator=nft", "--levels=8"]
        + ["--compression=packbits", "a.tif", "b.tif"],
    }
    rounds = [[run_process(c, output) for output, c in commands.items()] for _ in range(ROUNDS)]
    ours, small, peer = (
        Cost(median(cost.seconds for cost in costs), max(cost.megabytes for cost in costs))
        for costs in zip(*rounds)
    )
    report("Blend, against enblend", ours.seconds, peer.seconds, "s", 5)
    report("Blend with `--memory=256M`", small.seconds, peer.seconds, "s", None)
    report("Its peak memory", small.megabytes, peer.megabytes, "MiB", 1)

    result = tifffile.imread("orple.tif")
    if not np.array_equal(result, tifffile.imread("small.tif")):
        sys.exit("The blend changed with the memory budget.")
    psnr = cv2.PSNR(result, np.asarray(Image.open("enblend.tif")))
    print(f"\nThe blend agrees with enblend's to a PSNR of {psnr:.1f} dB.")


def main(build: str, *names: str) -> None:
    benches = {"pyramid": bench_pyramid, "blend": bench_blend}
    if not set(names) <= benches.keys():
        sys.exit(f"Choose from: {', '.join(benches)}")
    folder = Path(build).resolve()
    print(f"Threads: {THREADS}\n\n| Job | Orple | Peer | Ratio | Target |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        os.chdir(scratch)
        for name in names or benches:
            benches[name](folder)


if __name__ == "__main__":
    main(*sys.argv[1:])
