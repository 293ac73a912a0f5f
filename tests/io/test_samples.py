"""Every public sample file loads as another reader sees it."""

import numpy as np
import pytest
import tifffile
from PIL import Image, ImageOps

from support.exr import load_exr
from support.files import load_png, premultiplied


def with_pillow(path):
    image = ImageOps.exif_transpose(Image.open(path))
    if image.mode == "CMYK":
        inks = np.asarray(image) / 255
        return np.round((1 - inks[..., :3]) * (1 - inks[..., 3:]) * 255) / 255
    return np.asarray(image.convert("L" if image.mode in "1L" else "RGB")) / 255


def with_tifffile(path):
    """Pillow drops the low byte of 16-bit samples and palettes; tifffile lacks some codecs."""
    if not any(word in path.name for word in ("16b", "alpha", "palette")):
        return with_pillow(path)
    with tifffile.TiffFile(path) as file:
        page = file.pages[0]
        codes = page.asarray() if page.colormap is None else page.colormap.T[page.asarray()]
        if page.planarconfig == tifffile.PLANARCONFIG.SEPARATE:
            codes = np.moveaxis(codes, 0, 2)
    return codes / np.iinfo(codes.dtype).max


READERS = {
    ".exr": lambda path: load_exr(path)[0],
    ".jpg": with_pillow,
    ".png": lambda path: premultiplied(load_png(path)),
    ".tiff": with_tifffile,
}


def with_orple(orple, path):
    """Only OpenEXR holds colour where alpha is 0."""
    if path.suffix != ".exr":
        return premultiplied(orple.render("convert", path))
    orple.run("render", "convert", path, "-o", "out.exr")
    return load_exr("out.exr")[0]


def test_no_sample_is_left_out(samples):
    suffixes = {path.suffix for path in (samples / "formats").rglob("*")}
    assert suffixes - {"", ".md", ".README", ".txt"} == set(READERS)


@pytest.mark.parametrize(
    "suffix, fewest", [(".exr", 3), (".jpg", 17), (".png", 160), (".tiff", 10)]
)
def test_samples(orple, samples, suffix, fewest):
    paths = sorted((samples / "formats").rglob(f"*{suffix}"))
    assert len(paths) >= fewest
    for path in paths:
        result = with_orple(orple, path)
        expected = np.atleast_3d(READERS[suffix](path))
        assert result.shape == expected.shape, path.name
        assert np.abs(result - expected).max() < 1e-6, path.name
