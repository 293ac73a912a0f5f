"""Gridding against GMT's `surface`: its errors on real terrain, its time and its memory."""

import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import Any

import cv2
import numpy as np
from osgeo import gdal

from measure import report, report_figure, run_process

Grid = Any  # rows from the north, and columns

SAMPLES = Path(__file__).resolve().parents[2] / "shared/data/terrain"
TENSIONS = 0, 0.25, 0.35


def read(path: str | Path) -> Grid:
    return gdal.Open(str(path)).ReadAsArray().astype(float)


def rms(values: Grid) -> float:
    return float(np.sqrt(np.mean(np.square(values))))


def run_gmt(data: str | Path, region: str, cell: float, tension: float) -> float:
    """Writes gmt.nc, and gives the seconds that it took."""
    place = [f"-R{region}", f"-I{cell!r}", "-Vq"]
    start = time.perf_counter()
    means = subprocess.run(["gmt", "blockmean", data, *place], check=True, stdout=subprocess.PIPE)
    surface = ["gmt", "surface", *place, f"-T{tension}", "-Ggmt.nc"]
    subprocess.run(surface, input=means.stdout, check=True)
    return time.perf_counter() - start


def gridding(build: Path, data: str | Path, region: str, cell: float) -> list[str]:
    preset = "grid-contours" if str(data).endswith(".gmt") else "grid-points"
    return [f"{build}/src/orple", "render", preset, str(data), f"region={region}", f"cell={cell!r}"]


def errors(
    build: Path, data: str | Path, region: str, cell: float, judge: Callable[[Grid], float]
) -> list[float]:
    """Orple's with its defaults, and GMT's at each tension."""
    run_process(gridding(build, data, region, cell), "orple.tif")
    found = [judge(read("orple.tif"))]
    for tension in TENSIONS:
        run_gmt(data, region, cell, tension)
        found.append(judge(read("gmt.nc")))
    return found


def write_sample(truth: Grid, west: float = 0, south: float = 0, cell: float = 1) -> str:
    """2% of the nodes."""
    chosen = np.random.default_rng(1).choice(truth.size, truth.size // 50, replace=False)
    row, column = np.divmod(chosen, truth.shape[1])
    north = south + (truth.shape[0] - 1 - row) * cell
    np.savetxt("sample.xyz", np.c_[west + column * cell, north, truth[row, column]], "%.11g")
    return "sample.xyz"


def baranja_errors(build: Path, fold: int) -> list[float]:
    """At the fifth of the points that is withheld."""
    z, x, y = np.loadtxt(SAMPLES / "baranja/barxyz.csv", delimiter=",", skiprows=1).T
    withheld = np.random.default_rng(1).permutation(len(z)) % 5 == fold
    np.savetxt("kept.xyz", np.c_[x, y, z][~withheld], "%.3f")
    u, v = (x[withheld] - 6551700) / 15, (5074500 - y[withheld]) / 15

    def judge(grid: Grid) -> float:
        i, j = v.astype(int), u.astype(int)
        rows = [grid[k, j] + u % 1 * (grid[k, j + 1] - grid[k, j]) for k in (i, i + 1)]
        return rms(rows[0] + v % 1 * (rows[1] - rows[0]) - z[withheld])

    return errors(build, "kept.xyz", "6551700/6555750/5070450/5074500", 15, judge)


def bench_accuracy(build: Path) -> None:
    if not SAMPLES.is_dir():
        report_figure("Accuracy of gridding", "skipped: ../shared/data is absent")
        return
    dem = read(SAMPLES / "eberg_contours/eberg_dem25.asc")
    contours = SAMPLES / "eberg_contours/eberg_contours.gmt"
    region = "3570012.5/3579987.5/5708012.5/5717987.5"
    ours, *peers = errors(build, contours, region, 25, lambda grid: rms(grid - dem))
    report("Error from the Ebergoetzen contours", ours, min(peers), "m", 1)

    ours, *peers = map(rms, np.transpose([baranja_errors(build, fold) for fold in range(5)]))
    report("Error at withheld Baranja points", ours, min(peers), "m", 1)

    tile = read(SAMPLES / "srtm/N44W072.hgt")
    sample = write_sample(tile, -72, 44, 1 / 1200)
    ours, *peers = errors(build, sample, "-72/-71/44/45", 1 / 1200, lambda grid: rms(grid - tile))
    report("Error from 2% of the SRTM tile", ours, min(peers), "m", 0.99)


def hills(side: int) -> Grid:
    """A sum of smooth noise, which halves in height with its size, from 256 nodes down to 8."""
    rng = np.random.default_rng(0)
    total = np.zeros((side, side), np.float32)
    for size in 256, 128, 64, 32, 16, 8:
        noise = rng.normal(0, size, (side // size + 2,) * 2).astype(np.float32)
        total += cv2.resize(noise, (side, side), interpolation=cv2.INTER_CUBIC)
    return total


def thin_plate(build: Path, side: int) -> list[str]:
    return [*gridding(build, "sample.xyz", f"0/{side - 1}/0/{side - 1}", 1), "membrane=0"]


def bench_gridding(build: Path) -> None:
    truth = hills(2049)
    write_sample(truth)
    rounds = [
        (
            run_process(thin_plate(build, 2049), "orple.tif").seconds,
            run_gmt("sample.xyz", "0/2048/0/2048", 1, 0),
        )
        for _ in range(3)
    ]
    ours, peer = (float(median(column)) for column in zip(*rounds))
    report("A thin plate of 2049 x 2049, against GMT", ours, peer, "s", 10)
    report("Its error", rms(read("orple.tif") - truth), rms(read("gmt.nc") - truth), "m", 1)


def bench_scaling(build: Path) -> None:
    """The smallest grid is the peer of the others."""
    least = 0.0
    for side in 1025, 2049, 4097, 8193:
        write_sample(hills(side))
        job = [*thin_plate(build, side), "-o", "history=history.csv"]
        costs = [run_process(job, "orple.tif") for _ in range(3)]
        each = median(cost.seconds for cost in costs) / side**2
        least = least or each
        bytes_each = max(cost.megabytes for cost in costs) * 2**20 / side**2
        iterations = len(Path("history.csv").read_text().splitlines()) - 2
        figure = f"{each * 1e9:.0f} ns ({each / least:.2f}x), {bytes_each:.0f} bytes"
        job_name = f"A node of {side} x {side}, in {iterations} iterations"
        report_figure(job_name, figure, "100 bytes", bytes_each < 100)
