"""A plain pipeline against GEGL and libvips, what a second thread gains, and a huge blend."""

import sys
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
    for preset in "clouds", "granite", "live-texture":
        command = [f"{build}/src/orple", "render", preset, "width=4096"]
        two, one = take_turns({f"{n}.tif": [*command, f"--threads={n}"] for n in (2, 1)}, 3)
        report(f"`{preset}` on two threads, against one", two.seconds, one.seconds, "s", 1.7)


def write_enlarged(name: str, width: int, height: int) -> None:
    """Repeats the pixels of a small file, a row at a time."""
    small = tifffile.imread(f"{name}.tif")
    columns = np.arange(width) * small.shape[1] // width

    def rows() -> Iterator[Any]:
        for y in range(height):
            yield small[y * small.shape[0] // height].take(columns, 0)

    alpha = ["unassalpha"] if small.ndim == 3 else None
    shape = (height, width, *small.shape[2:])
    tifffile.imwrite(
        f"huge-{name}.tif", rows(), shape=shape, dtype="uint8", extrasamples=alpha, bigtiff=True
    )


def bench_huge(build: Path) -> None:
    """Needs 13 GB of disk."""
    width, height = 40000, 25000
    write_layers(6000, 4000)
    names = "a", "b", "mask"
    for name in names:
        write_enlarged(name, width, height)
    blend = [f"{build}/src/orple", "render", "blend", "levels=8"]
    (small,) = take_turns({"orple.tif": blend + [f"{name}.tif" for name in names]})
    (huge,) = take_turns(
        {"huge-out.tif": blend + [f"huge-{name}.tif" for name in names] + ["--memory=1G"]}, 1
    )
    for path in Path().glob("huge-*.tif"):
        path.unlink()
    each = 1e9 * huge.seconds / (width * height), 1e9 * small.seconds / (6000 * 4000)
    report("A pixel of a gigapixel blend, against one of 24 megapixels", *each, "ns", 1 / 1.5)
    report_figure("Its peak memory", f"{huge.megabytes:.0f} MiB", "1.5 GB", huge.megabytes < 1430)
