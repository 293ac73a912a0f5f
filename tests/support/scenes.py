"""Pictures whose right result is known, and slow, obvious pyramids to check results with."""

import numpy as np

from support.files import save_floats

KERNEL = np.array([1, 4, 6, 4, 1]) / 16


def filtered(image, kernel):
    for axis in 0, 1:
        reach = [(len(kernel) // 2,) * 2 if a == axis else (0, 0) for a in range(image.ndim)]
        padded = np.pad(image, reach, "reflect")
        image = np.lib.stride_tricks.sliding_window_view(padded, len(kernel), axis) @ kernel
    return image


def blur(image, sigma):
    kernel = np.exp(-0.5 * (np.arange(-int(4 * sigma), int(4 * sigma) + 1) / sigma) ** 2)
    return filtered(image, kernel / kernel.sum())


def expand(image, shape):
    spread = np.zeros(shape)
    spread[::2, ::2] = image
    return filtered(spread, 2 * KERNEL)


def gaussian(image, levels):
    bands = [np.atleast_3d(image)]
    for _ in range(levels):
        bands.append(filtered(bands[-1], KERNEL)[::2, ::2])
    return bands


def laplacian(image, levels):
    low = gaussian(image, levels)
    return [a - expand(b, a.shape) for a, b in zip(low, low[1:])] + low[-1:]


def collapse(bands):
    return bands[0] + expand(collapse(bands[1:]), bands[0].shape) if bands[1:] else bands[0]


def waves(x, y, seed=0):
    """A grey texture with detail from 6 to 100 pixels long, exact at any real place."""
    rng = np.random.default_rng(seed)
    total = np.full(np.shape(x), 0.5)
    # NumPy's sine of floats is several times as fast as that of doubles.
    for period in np.geomspace(6, 100, 60):
        angle, phase = rng.uniform(0, 2 * np.pi, 2)
        across, down = 2 * np.pi / period * np.array([np.cos(angle), np.sin(angle)])
        total += 0.02 * np.sin(x * across + y * down + phase, dtype=np.float32)
    return total


def grid(width, height):
    return np.meshgrid(np.arange(width), np.arange(height))


def texture(width, height, seed=0):
    return np.dstack([waves(*grid(width, height), 3 * seed + c) for c in range(3)])


def save_frames(frames, stem="f"):
    names = [f"{stem}{i}.tif" for i in range(len(frames))]
    for name, frame in zip(names, frames):
        save_floats(name, frame)
    return names


def rms(difference):
    return np.sqrt(np.mean(np.square(difference)))
