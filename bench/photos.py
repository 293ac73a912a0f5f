"""Focus stacking and exposure fusion against enfuse, and how well frames are aligned."""

import subprocess
from pathlib import Path

import cv2
import numpy as np
import tifffile
from PIL import Image as Pillow

from measure import report, report_copying, report_figure, run_process, take_turns
from scenes import PHOTOGRAPHS, Image, codes, focus_series, photograph

SHARPEST = ["--hard-mask", "--exposure-weight=0", "--saturation-weight=0", "--contrast-weight=1"]
FAINT = 1e-5
ALIGNED = """orple: 1
inputs: {images: {type: stack}}
nodes:
  aligned: {type: align, in: {stack: images}, set: {crop: false}}
  one: {type: pick-frame, in: {stack: aligned}}
outputs: {result: one}
"""


def write_frames(frames: list[Image], stem: str = "frame") -> list[str]:
    for i, frame in enumerate(frames):
        tifffile.imwrite(f"{stem}{i}.tif", codes(frame))
    return [f"{stem}{i}.tif" for i in range(len(frames))]


def read(path: str) -> Image:
    return np.ascontiguousarray(np.asarray(Pillow.open(path))[..., :3])


def bench_sharpness(build: Path) -> None:
    """Eight frames of each photograph, with little noise and with much."""
    gains = []
    for name in PHOTOGRAPHS:
        for noise in 0.004, 0.015:
            files = write_frames(focus_series(photograph(name), 8, noise))
            run_process(
                [f"{build}/src/orple", "render", "focus-stack", "align=false", *files], "orple.tif"
            )
            run_process(["enfuse", *SHARPEST, *files], "enfuse.tif")
            ours, peer = (
                cv2.PSNR(read(f), codes(photograph(name))) for f in ("orple.tif", "enfuse.tif")
            )
            gains.append(ours - peer)
    report_figure(
        "Focus stack, least gain in PSNR over enfuse",
        f"{min(gains):.1f} dB",
        "2 dB",
        min(gains) >= 2,
    )
    report_figure("The mean gain", f"{np.mean(gains):.1f} dB")


def with_coordinates(frame: Image) -> Image:
    """Green is the picture. Red and blue are too smooth and faint to be aligned by, and tell
    exactly where each pixel of a result was read."""
    y, x = np.mgrid[: frame.shape[0], : frame.shape[1]]
    return np.dstack([x * FAINT, frame.mean(2), y * FAINT]).astype(np.float32)


def corner_error(aligned: Image, truth: Image) -> float:
    height, width = aligned.shape[:2]
    y, x = np.mgrid[height // 4 : 3 * height // 4, width // 4 : 3 * width // 4]
    places = np.dstack([x, y, np.ones_like(x)]).reshape(-1, 3)
    found = np.linalg.lstsq(places, aligned[y, x][..., 0:3:2].reshape(-1, 2) / FAINT, None)[0].T
    corners = np.array([[x, y, 1] for x in (0, width - 1) for y in (0, height - 1)])
    return float(np.hypot(*((found - truth) @ corners.T)).max())


def bench_alignment(build: Path) -> None:
    """From frame to frame the scale grows by 0.5%, the camera is jolted and the light flickers."""
    Path("aligned.orple").write_text(ALIGNED)
    rng = np.random.default_rng(0)
    errors = []
    for name in PHOTOGRAPHS:
        frames = focus_series(photograph(name), 8, 0.004)
        width, height = frames[0].shape[1::-1]
        truths = []
        for i, frame in enumerate(frames):
            angle, shift = (rng.uniform(-0.5, 0.5), rng.uniform(-8, 8, 2)) if i > 0 else (0, 0)
            truths.append(cv2.getRotationMatrix2D((width / 2, height / 2), angle, 1 + 0.005 * i))
            truths[i][:, 2] += shift
            how = {"flags": cv2.INTER_LANCZOS4, "borderMode": cv2.BORDER_REFLECT_101}
            moved = cv2.warpAffine(frame, truths[i], (width, height), **how) * rng.uniform(0.8, 1)
            tifffile.imwrite(f"moved{i}.tif", with_coordinates(moved))
        for i in range(1, len(frames)):
            job = ["aligned.orple", "moved*.tif", f"one.index={i}", "-o", "one.tif"]
            subprocess.run([f"{build}/src/orple", "render", *job], check=True)
            errors.append(corner_error(tifffile.imread("one.tif"), truths[i]))
    report_figure(
        "Alignment, greatest error at any corner",
        f"{max(errors):.2f} px",
        "0.2 px",
        max(errors) <= 0.2,
    )
    report_figure("The mean of the frames' worst corners", f"{np.mean(errors):.2f} px")


def enlarged(width: int, height: int) -> Image:
    return cv2.resize(photograph("coffee"), (width, height), interpolation=cv2.INTER_CUBIC)


def bench_fusion(build: Path) -> None:
    scene = enlarged(6000, 4000)
    grain = np.random.default_rng(0).normal(0, 0.01, scene.shape).astype(np.float32)
    files = write_frames(
        [gain * scene + np.roll(grain, i, 0) for i, gain in enumerate([0.4, 1, 2.2])]
    )
    orple = [f"{build}/src/orple", "render"]
    enfuse = ["enfuse", "--compression=packbits", *files]
    jobs = {
        "Exposure fusion": ([*orple, "exposure-fuse", *files], enfuse),
        "Focus stack": ([*orple, "focus-stack", "align=false", *files], enfuse + SHARPEST),
    }
    for job, (command, peer_command) in jobs.items():
        ours, peer = take_turns({"orple.tif": command, "enfuse.tif": peer_command}, 3)
        report(f"{job}, against enfuse", ours.seconds, peer.seconds, "s", 8)
        report_copying(ours, files, "orple.tif")
        report("Its peak memory", ours.megabytes, peer.megabytes, "MiB", None)


def bench_frames(build: Path) -> None:
    """JPEG frames of 6 megapixels, aligned too."""
    scene = codes(enlarged(3000, 2000))
    files = [f"frame{i}.jpg" for i in range(100)]
    for i, file in enumerate(files):
        cv2.imwrite(file, cv2.blur(np.roll(scene, i % 5, 1), (1 + 2 * (i % 7),) * 2))
    few, many = (
        run_process([f"{build}/src/orple", "render", "focus-stack", *files[:n]], "out.tif")
        for n in (10, 100)
    )
    ratio = many.megabytes / few.megabytes
    figure = f"{many.megabytes:.0f} and {few.megabytes:.0f} MiB, {ratio:.2f}x"
    report_figure("Peak memory of 100 frames and of 10", figure, "1.3x", ratio <= 1.3)
    report_figure("Time for the 100", f"{many.seconds:.1f} s")
