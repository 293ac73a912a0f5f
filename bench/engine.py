"""The pyramid filters against OpenCV, and a blend against enblend."""

import subprocess
import sys
import time
from pathlib import Path
from statistics import median
from typing import Any, Callable

import cv2
import numpy as np
import skimage.data
import tifffile
from PIL import Image

from measure import ROUNDS, THREADS, report, report_copying, take_turns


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


def bench_blend(build: Path) -> None:
    write_layers(6000, 4000)
    blend = [f"{build}/src/orple", "render", "blend", "a.tif", "b.tif", "mask.tif", "levels=8"]
    # Asked for no compression, enblend writes LZW. PackBits is the fastest that it has.
    commands = {
        "orple.tif": blend,
        "small.tif": [*blend, "--memory=256M"],
        "mosaic.tif": [f"{build}/src/orple", "render", "mosaic", "a.tif", "b.tif", "levels=8"],
        "enblend.tif": ["enblend", "--no-optimize", "--primary-seam-generator=nft", "--levels=8"]
        + ["--compression=packbits", "a.tif", "b.tif"],
    }
    ours, small, mosaic, peer = take_turns(commands)
    report("Blend, against enblend", ours.seconds, peer.seconds, "s", 10)
    report_copying(ours, ["a.tif", "b.tif", "mask.tif"], "orple.tif")
    report("Blend with `--memory=256M`", small.seconds, peer.seconds, "s", None)
    report("Its peak memory", small.megabytes, peer.megabytes, "MiB", 1)
    report("Mosaic of the same layers", mosaic.seconds, peer.seconds, "s", 8)
    report_copying(mosaic, ["a.tif", "b.tif"], "mosaic.tif")

    result = tifffile.imread("orple.tif")
    if not np.array_equal(result, tifffile.imread("small.tif")):
        sys.exit("The blend changed with the memory budget.")
    psnr = cv2.PSNR(result, np.asarray(Image.open("enblend.tif")))
    print(f"\nThe blend agrees with enblend's to a PSNR of {psnr:.1f} dB.")
