"""Measures Orple beside its peers, and prints ratios. Use `./run bench [NAME...]`.

Both sides take turns within one run, so a machine that is busy slows both alike.
"""

import os
import sys
import tempfile
from pathlib import Path

from editor import bench_canvas, bench_preview
from engine import bench_blend, bench_pyramid
from holes import bench_holes
from measure import THREADS
from paint import bench_paint
from photos import bench_alignment, bench_frames, bench_fusion, bench_sharpness
from size import bench_size
from pipeline import bench_huge, bench_pipeline, bench_threads
from synthesis import bench_beach, bench_clouds
from terrain import bench_accuracy, bench_gridding, bench_scaling
from writing import bench_writing
from zoom import bench_depth, bench_detail


def main(build: str, *names: str) -> None:
    benches = {
        "pyramid": bench_pyramid,
        "blend": bench_blend,
        "fusion": bench_fusion,
        "pipeline": bench_pipeline,
        "threads": bench_threads,
        "huge": bench_huge,
        "sharpness": bench_sharpness,
        "alignment": bench_alignment,
        "frames": bench_frames,
        "clouds": bench_clouds,
        "beach": bench_beach,
        "accuracy": bench_accuracy,
        "gridding": bench_gridding,
        "scaling": bench_scaling,
        "holes": bench_holes,
        "detail": bench_detail,
        "depth": bench_depth,
        "paint": bench_paint,
        "preview": bench_preview,
        "canvas": bench_canvas,
        "writing": bench_writing,
        "size": bench_size,
    }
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
