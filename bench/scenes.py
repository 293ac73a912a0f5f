"""Stacks whose right result is known, made from the sharp photographs of scikit-image."""

from typing import Any

import cv2
import numpy as np
import skimage.data

Image = Any  # rows, columns and RGB, from 0 to 1

PHOTOGRAPHS = ["astronaut", "coffee", "chelsea", "rocket"]


def photograph(name: str) -> Image:
    return getattr(skimage.data, name)().astype(np.float32) / 255


def defocus(image: Image, radius: float) -> Image:
    """A lens spreads each point over a disc."""
    reach = int(radius) + 1
    distance = np.hypot(*np.mgrid[-reach : reach + 1, -reach : reach + 1])
    disc = np.clip(radius + 1 - distance, 0, 1)
    return cv2.filter2D(image, -1, disc / disc.sum(), borderType=cv2.BORDER_REFLECT_101)


def focus_series(sharp: Image, n: int, noise: float, widest: int = 8) -> list[Image]:
    """The scene is a slope with a mound on it, and a plate that stands before both."""
    y, x = np.mgrid[0 : 1 : sharp.shape[0] * 1j, 0 : 1 : sharp.shape[1] * 1j]
    depth = 0.25 + 0.75 * y - 0.3 * np.exp(-((x - 0.7) ** 2 + (y - 0.6) ** 2) / 0.03)
    depth[np.hypot(x - 0.25, y - 0.6) < 0.15] = 0
    blurred = [defocus(sharp, radius) for radius in range(widest + 1)]
    rng = np.random.default_rng(0)

    frames = []
    for focus in np.linspace(0, 1, n):
        radius = widest * np.abs(depth - focus)[..., None]
        frame = sum(np.clip(1 - np.abs(radius - r), 0, 1) * b for r, b in enumerate(blurred))
        frames.append(np.clip(frame + rng.normal(0, noise, sharp.shape), 0, 1).astype(np.float32))
    return frames


def codes(image: Image) -> Image:
    return np.round(np.clip(image, 0, 1) * 255).astype(np.uint8)
