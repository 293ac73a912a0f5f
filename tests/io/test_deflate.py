"""PNG and TIFF files that are deflated in pieces, on many threads."""

import zlib
from pathlib import Path

import numpy as np
import OpenImageIO
import png
import pytest

from support.files import load_png, save_tiff


def picture(dtype, height, width, channels):
    """Noise, a grainy slope and blocks of colour, which are each compressed their own way."""
    rng = np.random.default_rng(0)
    y, x = np.mgrid[:height, :width]
    noise = rng.random((height, width, channels), np.float32)
    slope = (x + y)[..., None] / (height + width) * 0.97 + 0.03 * noise
    blocks = noise[y // 23, x // 37]
    values = 0.01 + 0.99 * np.choose((3 * y // height)[..., None], [noise, slope, blocks])
    return (values * (1 if dtype == np.float32 else np.iinfo(dtype).max)).astype(dtype)


def load(path):
    """With libpng or libtiff."""
    straight = OpenImageIO.ImageSpec()
    straight.attribute("oiio:UnassociatedAlpha", 1)
    file = OpenImageIO.ImageInput.open(path, straight)
    return file.read_image(format="unknown")


def convert(orple, pixels, name, *options):
    """The file's bytes, which must not depend on the threads or on the height of the tiles."""
    save_tiff("in.tif", pixels)
    orple.run("render", "convert", "in.tif", *options, "--threads=1", "-o", name)
    first = Path(name).read_bytes()
    orple.run("render", "convert", "in.tif", *options, "--threads=5", "--memory=16M", "-o", name)
    assert Path(name).read_bytes() == first
    assert np.array_equal(load(name), pixels)
    return first


@pytest.mark.parametrize("dtype, width, channels", [(np.uint8, 1201, 3), (np.uint16, 451, 4)])
def test_png_is_one_sound_stream(orple, dtype, width, channels):
    pixels = picture(dtype, 901, width, channels)
    data = convert(orple, pixels, "out.png")

    # PyPNG checks each chunk's checksum, and zlib the stream's.
    parts = [body for kind, body in png.Reader(bytes=data).chunks() if kind == b"IDAT"]
    assert len(zlib.decompress(b"".join(parts))) == len(pixels) + pixels.nbytes
    assert len(parts) > 4


@pytest.mark.parametrize("part", [1, 2], ids=["slope", "blocks"])
def test_png_is_as_small_as_by_zlib(orple, part):
    pixels = np.split(picture(np.uint8, 900, 500, 3), 3)[part]
    save_tiff("in.tif", pixels)
    orple.run("render", "convert", "in.tif", "-o", "out.png")
    lines = np.pad(pixels.reshape(len(pixels), -1), ((0, 0), (1, 0)))
    assert Path("out.png").stat().st_size < 1.1 * len(zlib.compress(lines.tobytes()))


@pytest.mark.parametrize("layout", [[], ["--tiled"]], ids=["strips", "tiles"])
@pytest.mark.parametrize("dtype, channels", [(np.uint8, 4), (np.uint16, 1), (np.float32, 3)])
def test_tiff(orple, dtype, channels, layout):
    pixels = picture(dtype, 601, 300, channels)
    data = convert(orple, pixels, "out.tif", "--compression=deflate", *layout)
    assert len(data) < 0.8 * pixels.nbytes


@pytest.mark.parametrize("side, codes", [(1, 256), (4, 2), (90, 256), (140, 3)])
def test_png_with_each_kind_of_block(orple, side, codes):
    """Few bytes get fixed codes, noise is stored, and the rest gets codes of its own."""
    pixels = np.random.default_rng(0).integers(codes, size=(side, side, 3), dtype=np.uint8)
    save_tiff("in.tif", pixels)
    orple.run("render", "convert", "in.tif", "-o", "out.png")
    assert np.array_equal(np.round(load_png("out.png") * 255), pixels)
