"""Writing 24 megapixels as PNG and as TIFF with deflate, against libvips."""

import os
import subprocess
import time
from pathlib import Path
from statistics import median

import cv2
import numpy as np
import tifffile

from measure import ROUNDS, report, report_figure
from scenes import PHOTOGRAPHS, Image, photograph

HEIGHT, WIDTH = 4000, 6000


def photo() -> Image:
    """Squares from the photographs, each at a scale of its own, so that none repeats another."""
    rng = np.random.default_rng(0)
    sources = [photograph(name) for name in PHOTOGRAPHS]
    image = np.empty((HEIGHT, WIDTH, 3), np.float32)
    for y in range(0, HEIGHT, 500):
        for x in range(0, WIDTH, 500):
            source = sources[rng.integers(len(sources))]
            side = int(rng.integers(200, 300))
            square = source[:side, int(rng.integers(150)) :][:, :side]
            image[y : y + 500, x : x + 500] = cv2.resize(square, (500, 500), None, 0, 0, 2)
    return image


def smooth() -> Image:
    knots = np.random.default_rng(0).random((6, 9, 3), np.float32)
    return cv2.resize(knots, (WIDTH, HEIGHT), interpolation=cv2.INTER_CUBIC)


def graphics() -> Image:
    """Discs and lettering with soft edges."""
    rng = np.random.default_rng(0)
    image = np.full((HEIGHT, WIDTH, 3), 255, np.uint8)
    for _ in range(200):
        middle = tuple(map(int, rng.integers((WIDTH, HEIGHT))))
        colour = rng.integers(256, size=3).tolist()
        cv2.circle(image, middle, int(rng.integers(50, 400)), colour, -1, cv2.LINE_AA)
    for y in range(100, HEIGHT, 200):
        letters = "".join(map(chr, rng.integers(97, 123, 150)))
        cv2.putText(image, letters, (50, y), 0, 2, (0, 0, 0), 3, cv2.LINE_AA)
    return image.astype(np.float32) / 255


def run_timed(command: list[str], output: str) -> tuple[float, float]:
    """Seconds on the clock, and of the processors."""
    Path(output).unlink(missing_ok=True)
    start, before = time.perf_counter(), os.times()
    subprocess.run(command, check=True)
    after = os.times()
    return time.perf_counter() - start, sum(after[2:4]) - sum(before[2:4])


def compare(build: Path, job: str, suffix: str, option: list[str], theirs: str) -> None:
    ours, peer = f"ours.{suffix}", f"peer.{suffix}"
    commands = {
        ours: [f"{build}/src/orple", "render", "convert", "in.tif", *option, "-o", ours],
        peer: ["vips", "copy", "in.tif", peer + theirs],
    }
    rounds = [[run_timed(c, output) for output, c in commands.items()] for _ in range(ROUNDS)]
    clock, processor = ([median(r[i][kind] for r in rounds) for i in (0, 1)] for kind in (0, 1))
    if not np.array_equal(*(cv2.imread(name, cv2.IMREAD_UNCHANGED) for name in commands)):
        raise SystemExit(f"{job}: the pixels differ")

    has_target = suffix == "png"
    sizes = [Path(name).stat().st_size / 1e6 for name in commands]
    report(f"{job}, against libvips", clock[0], clock[1], "s", 3 if has_target else None)
    report("Its processor time", processor[0], processor[1], "s", None)
    report_figure(
        "Its size",
        f"{sizes[0]:.3g} MB, {sizes[0] / sizes[1]:.0%} of libvips's",
        "110%" if has_target else "",
        sizes[0] <= 1.1 * sizes[1],
    )


def bench_writing(build: Path) -> None:
    for make in (photo, smooth, graphics):
        image = np.clip(make(), 0, 1)
        for depth in (8, 16):
            codes = np.round(image * (2**depth - 1)).astype(f"uint{depth}")
            tifffile.imwrite("in.tif", codes, photometric="rgb", rowsperstrip=16)
            job = f"{make.__name__}, {depth} bits"
            compare(build, f"PNG, {job}", "png", [], "")
            if make is photo:
                option = ["--compression=deflate"]
                compare(build, f"TIFF, {job}", "tif", option, "[compression=deflate]")
