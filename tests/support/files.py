"""Image files, read and written by libraries that share no code with Orple."""

import numpy as np
import png
import tifffile


def random(*shape, seed=0):
    return np.random.default_rng(seed).random(shape, np.float32)


def random_codes(dtype, *shape, seed=0):
    """No code is 0, as a colour under alpha 0 is not kept."""
    return np.random.default_rng(seed).integers(1, np.iinfo(dtype).max, shape, dtype, True)


def save_tiff(path, pixels, alpha="unassalpha", **options):
    channels = pixels.shape[2]
    if options.get("planarconfig") == "separate":
        pixels = np.moveaxis(pixels, 2, 0)
    options.setdefault("planarconfig", "contig" if channels > 1 else None)
    options.setdefault("photometric", "rgb" if channels >= 3 else "minisblack")
    tifffile.imwrite(
        path,
        pixels[..., 0] if channels == 1 else pixels,
        extrasamples=[alpha] if channels % 2 == 0 else None,
        metadata=None,
        **options,
    )


def save_floats(path, pixels):
    save_tiff(path, np.atleast_3d(np.asarray(pixels, np.float32)))


def load_floats(path):
    return np.atleast_3d(tifffile.imread(path))


def save_png(path, pixels, **options):
    height, width, channels = pixels.shape
    writer = png.Writer(
        width,
        height,
        greyscale=channels < 3,
        alpha=channels % 2 == 0,
        bitdepth=8 * pixels.itemsize,
        **options,
    )
    with open(path, "wb") as file:
        writer.write(file, pixels.reshape(height, -1).tolist())


def load_png(path):
    """Values from 0 to 1 as stored, with a palette and tRNS resolved."""
    reader = png.Reader(filename=str(path))
    reader.preamble()
    reader.sbit = None
    width, height, rows, info = reader.asDirect()
    codes = np.array([list(row) for row in rows]).reshape(height, width, info["planes"])
    return codes / (2 ** info["bitdepth"] - 1)


def premultiplied(pixels):
    if pixels.shape[2] % 2:
        return pixels
    return np.dstack([pixels[..., :-1] * pixels[..., -1:], pixels[..., -1:]])


def to_light(value):
    return np.where(value <= 0.04045, value / 12.92, ((value + 0.055) / 1.055) ** 2.4)


def assert_close(result, expected, tolerance=1e-5):
    expected = np.atleast_3d(expected)
    assert result.shape == expected.shape
    error = np.abs(result - expected).max()
    assert error <= tolerance, f"off by {error}"
