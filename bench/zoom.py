"""Learned detail against withheld originals, and what depth costs a view and a film."""

import resource
import subprocess
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np
import tifffile

from measure import ROUNDS, report_figure, run_process

Image = Any  # rows, columns and RGB, from 0 to 1

SAMPLES = Path(__file__).resolve().parents[2] / "shared/data/photos"
PHOTOGRAPHS = {
    "room": "exposure_house/C.jpg",
    "circuit board": "focus_pcb/expected.jpg",
    "street": "panorama/img_1.jpg",
}
N_RINGS = 16
REDUCED = """orple: 1
inputs: {image: {type: image}, levels: {type: int}}
nodes:
  bands: {type: gaussian, in: {image: image, levels: levels}}
  top: {type: band, in: {pyramid: bands, index: levels}}
outputs: {result: top}
"""


def render(build: Path, output: str, *arguments: str) -> Image:
    command = [f"{build}/src/orple", "render", *arguments, "--depth=32", "--quiet", "-o", output]
    subprocess.run(command, check=True)
    return tifffile.imread(output)


def spectrum(image: Image) -> Image:
    """Decibels in rings of frequency, up to half a cycle a pixel."""
    grey = image.mean(axis=2)
    rows, columns = grey.shape
    tapered = (grey - grey.mean()) * np.hanning(rows)[:, None] * np.hanning(columns)
    power = np.abs(np.fft.fft2(tapered)).ravel() ** 2
    radius = np.hypot(np.fft.fftfreq(rows, 1.0)[:, None], np.fft.fftfreq(columns, 1.0)).ravel()
    rings = (2 * N_RINGS * radius).astype(int)
    return 10 * np.log10((np.bincount(rings, power) / np.bincount(rings))[:N_RINGS])


def compare(result: Image, original: Image) -> tuple[float, float]:
    """The RMS difference of their spectra, and the PSNR."""
    result = result[: original.shape[0], : original.shape[1]]
    distance = np.sqrt(np.mean((spectrum(result) - spectrum(original)) ** 2))
    return float(distance), float(-10 * np.log10(np.mean((result - original) ** 2)))


def bench_detail(build: Path) -> None:
    """Only the reduced picture is learned from."""
    if not SAMPLES.is_dir():
        report_figure("Learned detail", "skipped: ../shared/data is absent")
        return
    Path("reduced.orple").write_text(REDUCED)
    for name, file in PHOTOGRAPHS.items():
        original = render(build, "original.tif", "convert", str(SAMPLES / file))
        for levels in 1, 2:
            render(build, "small.tif", "./reduced.orple", "original.tif", f"levels={levels}")
            learned, expanded = (
                compare(render(build, "large.tif", *job), original)
                for job in (
                    ("enlarge", "small.tif", f"doublings={levels}"),
                    ("convert", "small.tif", f"--level={-levels}"),
                )
            )
            report_figure(
                f"Learned and expanded {2**levels} times: {name}",
                "spectrum off by {0:.1f} and {2:.1f} dB, PSNR {1:.1f} and {3:.1f} dB".format(
                    *learned, *expanded
                ),
                "closer",
                learned[0] < expanded[0],
            )


def processor_seconds(command: list[str]) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([*command, "--quiet", "-o", "-"], check=True, stdout=subprocess.DEVNULL)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def net_seconds(jobs: list[tuple[list[str], list[str]]]) -> list[float]:
    """For each pair, what the first command takes more than the second."""
    rounds = [
        [processor_seconds(whole) - processor_seconds(start) for whole, start in jobs]
        for _ in range(ROUNDS)
    ]
    return [median(column) for column in zip(*rounds)]


def bench_depth(build: Path) -> None:
    """Times are the processor's, on all threads, and leave out the learning."""
    render(build, "stone.tif", "granite", "width=1024", "height=1024")
    orple = [f"{build}/src/orple", "render"]

    def view(level: int) -> tuple[list[str], list[str]]:
        job = [*orple, "enlarge", "stone.tif", "doublings=0", f"--level={level}"]
        corner = f"--window={400 << -level},{400 << -level}"
        return [*job, f"{corner},2048,1024"], [*job, "--level=-1", "--window=0,0,1,1"]

    near, far = net_seconds([view(-4), view(-40)])
    figure = f"{far:.2f} and {near:.2f} s, {far / near:.2f}x"
    report_figure("Learned detail at levels -40 and -4", figure, "3x", far <= 3 * near)
    learning = median(processor_seconds(view(-4)[1]) for _ in range(ROUNDS))
    report_figure("Reading and learning a megapixel", f"{learning:.2f} s")

    film = [*orple, "fly-in", "stone.tif", "depth=40", "way.ease=linear"]
    shallow, deep = net_seconds(
        [([*film, f"--frames={n}-{n + 24}"], [*film, f"--frames={n}"]) for n in (24, 210)]
    )
    figure = f"{deep / 0.024:.0f} and {shallow / 0.024:.0f} ms, {deep / shallow:.2f}x"
    report_figure("A frame of fly-in at zooms 35 to 39 and 4 to 8", figure)
    start, half, whole = (processor_seconds([*film, f"--frames=0-{n}"]) for n in (0, 119, 239))
    figure = f"{(whole - half) / 0.12:.0f} and {(half - start) / 0.119:.0f} ms"
    report_figure("A frame of the whole film, at zooms 20 to 40 and 0 to 20", figure)
    few, many = (run_process([*film, f"--frames=0-{n}"], "-").megabytes for n in (59, 239))
    figure = f"{many:.0f} and {few:.0f} MiB, {many / few:.2f}x"
    report_figure(
        "Peak memory of 240 frames of fly-in and of 60", figure, "1.1x", many <= 1.1 * few
    )
