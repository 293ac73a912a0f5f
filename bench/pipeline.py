"""A plain pipeline against GEGL and libvips, what a second thread gains, and a huge blend."""

import os
import shutil
import sys
import tempfile
from pathlib import Path
from typing import Any, Iterator

import cv2
import numpy as np
import tifffile

from engine import write_layers
from measure import report, report_copying, report_figure, take_turns
from photos import enlarged, write_frames
from vips_pipeline import BLACK, SIGMA, WHITE

GRAPH = f"""orple: 1
nodes:
  photo: {{type: load, set: {{path: frame0.tif}}}}
  layer: {{type: load, set: {{path: a.tif}}}}
  soft: {{type: blur, in: {{image: photo}}, set: {{sigma: {SIGMA}}}}}
  toned: {{type: levels, in: {{image: soft}}, set: {{black: {BLACK}, white: {WHITE}}}}}
  both: {{type: over, in: {{back: toned, front: layer}}}}
outputs: {{result: both}}
"""
GEGL = f"""<gegl>
<node operation="gegl:over">
<node operation="gegl:load"><params><param name="path">a.tif</param></params></node>
</node>
<node operation="gegl:levels"><params>
<param name="in-low">{BLACK}</param><param name="in-high">{WHITE}</param>
</params></node>
<node operation="gegl:gaussian-blur"><params>
<param name="std-dev-x">{SIGMA}</param><param name="std-dev-y">{SIGMA}</param>
</params></node>
<node operation="gegl:load"><params><param name="path">frame0.tif</param></params></node>
</gegl>
"""


def bench_pipeline(build: Path) -> None:
    write_layers(6000, 4000)
    write_frames([enlarged(6000, 4000)])
    Path("pipeline.orple").write_text(GRAPH)
    Path("pipeline.xml").write_text(GEGL)
    script = str(Path(__file__).with_name("vips_pipeline.py"))
    ours, vips, gegl = take_turns(
        {
            "orple.tif": [f"{build}/src/orple", "render", "pipeline.orple"],
            "vips.tif": [sys.executable, "-I", "-S", script, "frame0.tif", "a.tif"],
            "gegl.tif": ["gegl", "pipeline.xml"],
        },
        3,
    )
    report("Blur, levels and over, against GEGL", ours.seconds, gegl.seconds, "s", 8)
    report("The same, against libvips", ours.seconds, vips.seconds, "s", 1)
    psnr = cv2.PSNR(tifffile.imread("orple.tif"), tifffile.imread("vips.tif"))
    report_figure("PSNR between the two", f"{psnr:.1f} dB")
    report_copying(ours, ["frame0.tif", "a.tif"], "orple.tif")


def bench_threads(build: Path) -> None:
    """One worker leaves the other core to the thread that writes, unless it is confined to one."""
    confined = ["taskset", "-c", str(min(os.sched_getaffinity(0)))]
    for preset in "granite", "papyrus", "tree", "clouds", "live-texture":
        command = [f"{build}/src/orple", "render", preset, "width=4096"]
        two, one, core = take_turns(
            {
                "two.tif": [*command, "--threads=2"],
                "one.tif": [*command, "--threads=1"],
                "core.tif": [*confined, *command, "--threads=1"],
            }
        )
        report(f"`{preset}` on two threads, against one", two.seconds, one.seconds, "s", 1.7)
        report("Against one that is confined to a core", two.seconds, core.seconds, "s", None)


def write_enlarged(name: str, folder: Path, width: int, height: int) -> None:
    """Repeats the pixels of a small file, a row at a time."""
    small = tifffile.imread(name)
    columns = np.arange(width) * small.shape[1] // width

    def rows() -> Iterator[Any]:
        for y in range(height):
            yield small[y * small.shape[0] // height].take(columns, 0)

    alpha = ["unassalpha"] if small.ndim == 3 else None
    shape = (height, width, *small.shape[2:])
    tifffile.imwrite(
        folder / name, rows(), shape=shape, dtype="uint8", extrasamples=alpha, bigtiff=True
    )


def blend_huge(build: Path, parent: Path, place: str) -> None:
    width, height = 40000, 25000
    names = ["a.tif", "b.tif", "mask.tif"]
    blend = [f"{build}/src/orple", "render", "blend", "levels=8"]
    (small,) = take_turns({"orple.tif": blend + names})
    with tempfile.TemporaryDirectory(dir=parent) as folder:
        for name in names:
            write_enlarged(name, Path(folder), width, height)
        os.sync()
        paths = [f"{folder}/{name}" for name in names]
        (huge,) = take_turns({"huge.tif": [*blend, *paths, "--memory=1G"]}, 3)
    Path("huge.tif").unlink()
    each = 1e9 * huge.seconds / (width * height), 1e9 * small.seconds / (6000 * 4000)
    report(f"A pixel of a gigapixel blend {place}, against 24 megapixels", *each, "ns", 2 / 3)
    report_figure("Its peak memory", f"{huge.megabytes:.0f} MiB", "1.5 GB", huge.megabytes < 1430)


def bench_huge(build: Path) -> None:
    """Needs 13 GB of disk. The small files are always in the page cache, so for like against like
    the huge ones are also read from memory, if there is room."""
    write_layers(6000, 4000)
    blend_huge(build, Path(), "from disk")
    memory = Path("/dev/shm")
    available = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    if memory.is_dir() and min(shutil.disk_usage(memory).free, available * 0.6) > 10e9:
        blend_huge(build, memory, "from memory")
