"""Filling holes in photographs, against OpenCV's Telea inpainting."""

from pathlib import Path

import cv2
import numpy as np
from PIL import Image as Pillow

from measure import report_figure, run_process
from scenes import PHOTOGRAPHS, Image, codes, photograph


def flaws(height: int, width: int) -> dict[str, Image]:
    """White masks of scratches, blots and lettering."""
    rng = np.random.default_rng(1)
    masks = {kind: np.zeros((height, width), np.uint8) for kind in ("scratches", "blots", "text")}
    for _ in range(12):
        start, end, middle = (tuple(map(int, rng.integers((width, height)))) for _ in range(3))
        cv2.line(masks["scratches"], start, end, 255, int(rng.integers(2, 7)))
        cv2.circle(masks["blots"], middle, int(rng.integers(4, 20)), 255, -1)
    for y in range(40, height, 60):
        cv2.putText(masks["text"], "Do not copy " * 4, (5, y), 0, 1, 255, 3)
    return masks


def psnr(result: Image, truth: Image, hole: Image) -> float:
    return float(-10 * np.log10(np.mean(((result.astype(float) - truth)[hole > 0] / 255) ** 2)))


def bench_holes(build: Path) -> None:
    """The PSNR is that of the missing pixels alone."""
    gains: dict[str, list[float]] = {"relax": [], "pyramid": []}
    for name in PHOTOGRAPHS:
        truth = codes(photograph(name))
        for hole in flaws(*truth.shape[:2]).values():
            spoiled = np.where(hole[..., None] > 0, 0, truth)
            Pillow.fromarray(spoiled).save("spoiled.png")
            Pillow.fromarray(hole).save("hole.png")
            peer = max(
                psnr(cv2.inpaint(spoiled, hole, radius, cv2.INPAINT_TELEA), truth, hole)
                for radius in (3, 5, 9)
            )
            for method, found in gains.items():
                fill = ["fill-holes", "spoiled.png", "hole.png", f"method={method}"]
                run_process([f"{build}/src/orple", "render", *fill], "filled.png")
                found.append(psnr(np.asarray(Pillow.open("filled.png")), truth, hole) - peer)

    for method, found in gains.items():
        figure = f"{np.mean(found):.2f} dB on average, {min(found):.2f} at least"
        target = "1 dB" if method == "relax" else ""
        report_figure(f"Holes by {method}, above Telea", figure, target, bool(np.mean(found) >= 1))
