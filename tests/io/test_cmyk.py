import io
import itertools
import struct
from pathlib import Path

import numpy as np
import pytest
import tifffile
from PIL import Image, ImageCms

from support.files import assert_close, random_codes

SRGB = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB"))


def press_profile():
    """A table from the 16 corners of CMYK to Lab, with dull inks and a black that is not quite."""
    inks = np.array([[-18, -12, -14], [-20, 22, -4], [-5, -2, 24], [-45, 0, 0]])
    lab = np.array(list(itertools.product([0, 1], repeat=4))) @ inks + [100, 128, 128]
    identity = (np.eye(3) * 65536).astype(">i4").tobytes()
    table = b"mft2" + bytes([0, 0, 0, 0, 4, 3, 2, 0]) + identity + struct.pack(">2H", 2, 2)
    table += (
        b"\0\0\xff\xff" * 4
        + (lab * [652.8, 256, 256]).astype(">u2").tobytes()
        + b"\0\0\xff\xff" * 3
    )
    header = struct.pack(">I4xI12s12x4s", 144 + len(table), 0x02100000, b"prtrCMYKLab ", b"acsp")
    return header.ljust(128, b"\0") + struct.pack(">I4s2I", 1, b"A2B0", 144, len(table)) + table


def plain(inks):
    return (1 - inks[..., :3]) * (1 - inks[..., 3:4])


def printed(image):
    profile = io.BytesIO(press_profile())
    flags = ImageCms.FLAGS["BLACKPOINTCOMPENSATION"]
    return np.asarray(ImageCms.profileToProfile(image, profile, SRGB, 1, "RGB", flags=flags)) / 255


def picture():
    return Image.fromarray(random_codes(np.uint8, 8, 12, 4), "CMYK").resize((301, 203))


def save_inks(path, codes, **options):
    if options.setdefault("planarconfig", "contig") == "separate":
        codes = np.moveaxis(codes, 2, 0)
    tifffile.imwrite(path, codes, photometric="separated", **options)


@pytest.mark.parametrize("progressive", [False, True])
@pytest.mark.parametrize("kind", ["adobe", "ycck", "plain"])
def test_jpeg(orple, kind, progressive):
    picture().save("in.jpg", progressive=progressive)
    data = bytearray(Path("in.jpg").read_bytes())
    marker = data.index(b"Adobe")
    if kind == "ycck":
        data[marker + 11] = 2
    elif kind == "plain":
        del data[marker - 4 : marker + 12]
    Path("in.jpg").write_bytes(data)

    # Pillow takes every CMYK JPEG for inverted.
    inks = np.asarray(Image.open("in.jpg")) / 255
    assert_close(
        orple.render("convert", "in.jpg"), plain(1 - inks if kind == "plain" else inks), 0.51 / 255
    )


@pytest.mark.parametrize("name", ["in.jpg", "in.tif"])
def test_profile(orple, name):
    picture().save(name, icc_profile=press_profile())
    expected = printed(Image.open(name))
    assert np.abs(expected - plain(np.asarray(picture()) / 255)).mean() > 0.1
    orple.run("render", "convert", name, "-o", "out.png")
    assert_close(np.asarray(Image.open("out.png")) / 255, expected, 1.01 / 255)
    assert "icc_profile" not in Image.open("out.png").info


@pytest.mark.parametrize(
    "profile", [SRGB.tobytes(), press_profile()[:200], b"x"], ids=["rgb", "cut", "junk"]
)
def test_unfit_profile(orple, profile):
    picture().save("in.tif", icc_profile=profile)
    assert_close(orple.render("convert", "in.tif"), plain(np.asarray(picture()) / 255), 0.51 / 255)


@pytest.mark.parametrize("dtype", [np.uint8, np.uint16])
@pytest.mark.parametrize("alpha", [[], ["unassalpha"]], ids=str)
@pytest.mark.parametrize(
    "layout",
    [
        {"rowsperstrip": 7, "byteorder": ">"},
        {"tile": (48, 80)},
        {"tile": (16, 32), "planarconfig": "separate"},
        {"compression": "zlib", "planarconfig": "separate"},
    ],
    ids=str,
)
def test_tiff(orple, dtype, alpha, layout):
    codes = random_codes(dtype, 90, 1500, 4 + len(alpha))
    save_inks("in.tif", codes, extrasamples=alpha, **layout)
    inks = codes / np.iinfo(dtype).max
    expected = np.dstack([plain(inks), inks[..., 4:]])
    assert_close(orple.render("convert", "in.tif"), expected, 0.52 / np.iinfo(dtype).max)


def test_associated_alpha(orple):
    save_inks(
        "in.tif", np.full((4, 4, 5), [20, 40, 0, 50, 100], np.uint8), extrasamples=["assocalpha"]
    )
    assert_close(
        orple.render("convert", "in.tif"),
        np.full((4, 4, 4), [0.4, 0.3, 0.5, 100 / 255]),
        0.51 / 255,
    )


def test_what_is_refused(orple):
    save_inks("float.tif", np.zeros((4, 4, 4), np.float32))
    save_inks("spot.tif", np.zeros((4, 4, 4), np.uint8), extratags=[(332, "H", 1, 2)])
    assert "this kind of sample" in orple.fails("info", "float.tif")
    assert "this colour model" in orple.fails("info", "spot.tif")
