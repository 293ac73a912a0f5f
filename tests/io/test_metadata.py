import json
import shutil
import struct
from pathlib import Path

import numpy as np
import png
import pytest
import tifffile
from PIL import Image
from PIL.TiffImagePlugin import IFDRational

from support.files import assert_close, random_codes, save_png, save_tiff

DESCRIPTION, MAKE, ORIENTATION, PHOTO, GPS = 270, 271, 274, 0x8769, 0x8825
COMMENT, MAKER_NOTE, WIDTH, HEIGHT = 0x9286, 0x927C, 0xA002, 0xA003
TEXTS = {
    DESCRIPTION: "A pear",
    MAKE: "Acme",
    272: "M1",
    306: "2020:01:02 03:04:05",
    315: "Ann",
    33432: "CC0",
}
EXPOSURE = {0x829A: IFDRational(1, 250), 0x8827: 400, 0x9204: IFDRational(-2, 3), 0xA434: "50mm"}
PLACE = {1: "N", 2: (IFDRational(48), IFDRational(51), IFDRational(59, 2))}
PIXELS = random_codes(np.uint8, 20, 30, 3)


def camera_exif(endian="<", main=(), photo=()):
    exif = Image.Exif()
    exif.endian = endian
    exif.update({**TEXTS, ORIENTATION: 6, **dict(main), GPS: PLACE})
    exif[PHOTO] = {**EXPOSURE, WIDTH: 30, HEIGHT: 20, MAKER_NOTE: b"secret", **dict(photo)}
    # Pillow writes the nested directories to a TIFF only if it has read them.
    parsed = Image.Exif()
    parsed.load(exif.tobytes())
    return parsed


def save(name, exif):
    Image.fromarray(PIXELS).save(name, exif=exif)


def exif_of(name):
    with Image.open(name) as image:
        exif = image.getexif()
        return dict(exif), exif.get_ifd(PHOTO), exif.get_ifd(GPS)


def numbers(fields):
    return {tag: float(v) if isinstance(v, IFDRational) else v for tag, v in fields.items()}


@pytest.mark.parametrize("source, endian", [("jpg", "<"), ("jpg", ">"), ("png", ">"), ("tif", "<")])
@pytest.mark.parametrize("target", ["jpg", "png", "tif"])
def test_exif_is_carried(orple, source, endian, target):
    save(f"in.{source}", camera_exif(endian))
    orple.run("render", "equalise", f"in.{source}", "--level=1", "-o", f"out.{target}")
    main, photo, place = exif_of(f"out.{target}")
    assert main.items() >= {**TEXTS, ORIENTATION: 1}.items()
    assert numbers(photo) == numbers({**EXPOSURE, WIDTH: 10, HEIGHT: 15})
    assert place == PLACE
    assert Image.open(f"out.{target}").size == (10, 15)


@pytest.mark.parametrize("target", ["jpg", "png", "tif"])
def test_metadata_none(orple, target):
    save("in.jpg", camera_exif())
    orple.run("render", "convert", "in.jpg", "--metadata=none", "-o", f"out.{target}")
    assert not exif_of(f"out.{target}")[0].keys() & {*TEXTS, PHOTO, GPS}
    facts = [json.loads(orple.run("info", "--json", n).stdout) for n in ("in.jpg", f"out.{target}")]
    assert [fact["exif"] for fact in facts] == [True, False]
    assert "keep" in orple.fails(
        "render", "convert", "in.jpg", "--metadata=some", "-o", "x.png", code=2
    )


def test_first_source_that_has_any(orple):
    save_png("bare.png", PIXELS)
    for make in "ab":
        save(f"{make}.png", camera_exif(main={MAKE: make, ORIENTATION: 1}))
    for first, second, make in [("a", "b", "a"), ("b", "a", "b"), ("bare", "b", "b")]:
        orple.run("render", "blend", f"{first}.png", f"{second}.png", "0.5", "-o", "out.jpg")
        assert exif_of("out.jpg")[0][MAKE] == make


def test_thumbnail_is_dropped(orple):
    main = struct.pack("<H2HI4sI", 1, MAKE, 2, 4, b"Ace", 26)
    thumbnail = struct.pack("<H2H2I2H2II", 2, 513, 4, 1, 56, 514, 4, 1, 9, 0)
    save("in.jpg", b"Exif\0\0II*\0\x08\0\0\0" + main + thumbnail + b"\xff\xd8small\xff\xd9")
    orple.run("render", "convert", "in.jpg", "-o", "out.jpg")
    assert exif_of("out.jpg")[0] == {MAKE: "Ace", ORIENTATION: 1}
    assert b"small" not in Path("out.jpg").read_bytes()


def test_comment_follows_the_byte_order(orple):
    save("in.jpg", camera_exif(">", photo={COMMENT: b"UNICODE\0" + "Grüße".encode("utf-16be")}))
    orple.run("render", "convert", "in.jpg", "-o", "out.jpg")
    encoding = {"<": "utf-16le", ">": "utf-16be"}[Image.open("out.jpg").getexif().endian]
    assert exif_of("out.jpg")[1][COMMENT][8:].decode(encoding) == "Grüße"


def test_layout_is_no_description(orple):
    tifffile.imwrite(
        "in.tif", PIXELS, bigtiff=True, byteorder=">", extratags=[(MAKE, "s", 0, "Acme Cameras")]
    )
    orple.run("render", "convert", "in.tif", "--level=1", "-o", "out.tif")
    main = exif_of("out.tif")[0]
    assert DESCRIPTION not in main and main[MAKE] == "Acme Cameras"


def test_oversized_exif(orple):
    bulk = {0xC000 + i: bytes(20000) for i in range(9)}
    save("in.png", camera_exif(main={DESCRIPTION: "x" * 100000}, photo=bulk))
    orple.run("render", "convert", "in.png", "-o", "out.jpg")
    main, photo, place = exif_of("out.jpg")
    assert DESCRIPTION not in main and len(photo.keys() & bulk) == 2
    assert (main[MAKE], place, Image.open("out.jpg").size) == ("Acme", PLACE, (20, 30))


@pytest.mark.filterwarnings("ignore")
def test_damaged_exif_never_fails(orple):
    sound = np.frombuffer(camera_exif(main={ORIENTATION: 1}).tobytes(), np.uint8)
    rng = np.random.default_rng(1)
    for i in range(60):
        damaged = sound[: None if i % 3 else rng.integers(7, len(sound))].copy()
        damaged[rng.integers(6, len(damaged), 8)] = rng.integers(0, 256, 8)
        name = "in.png" if i % 2 else "in.jpg"
        save(name, damaged.tobytes())
        orple.run("render", "convert", name, "-o", "out.jpg", "-o", "out.png", "-o", "out.tif")
        assert np.array_equal(tifffile.imread("out.tif"), Image.open("out.png"))


def test_big_tiff_past_4_gb(orple):
    if shutil.disk_usage(".").free < 10e9:
        pytest.skip("there is no room for the file")
    save("in.png", camera_exif(main={ORIENTATION: 1}))
    Path("big.orple").write_text(
        """orple: 1
nodes:
  small: {type: load, set: {path: in.png}}
  wide: {type: resize, in: {image: small}, set: {width: 24000, height: 20, filter: nearest}}
  big: {type: pad, in: {image: wide}, set: {bottom: 15980, outside: wrap}}
outputs: {result: big}"""
    )
    try:
        orple.run("render", "big.orple", "--depth=32", "-o", "big.tif")
        with tifffile.TiffFile("big.tif") as file:
            assert file.is_bigtiff and file.pages[0].dataoffsets[-1] > 1 << 32
            assert file.pages[0].tags["ExifTag"].value["PixelXDimension"] == 24000
        assert_close(tifffile.memmap("big.tif")[400::801, 400::800], PIXELS / 255)
        corner = orple.render("convert", "big.tif", "--window=23990,15990,10,10")
        assert_close(corner, np.tile(PIXELS[10:, -1:] / 255, (1, 10, 1)))
        orple.run("render", "convert", "big.tif", "--window=0,0,9,9", "-o", "corner.jpg")
        assert numbers(exif_of("corner.jpg")[1]).items() >= numbers(EXPOSURE).items()
    finally:
        Path("big.tif").unlink(missing_ok=True)


def position(orple, name):
    facts = json.loads(orple.run("info", "--json", name).stdout)
    return [facts[key] for key in ("x", "y", "whole_width", "whole_height")]


def save_layer(name, x, y, resolution=(150, 150), tags=()):
    tags = [(286, "2I", 1, x), (287, "2I", 1, y), *tags]
    save_tiff(name, PIXELS, resolution=resolution, extratags=tags)


def test_position_as_nona_writes_it(orple):
    """In inches at 150 dpi, rounded to a float, and so a little short of the pixel."""
    x, y = (float(np.float32(pixels / 150)).as_integer_ratio() for pixels in (533, 172))
    save_layer("in.tif", x, y, tags=[(33300, "I", 1, 1000), (33301, "I", 1, 500)])
    assert position(orple, "in.tif") == [533, 172, 1000, 500]
    words = " ".join(orple.run("info", "in.tif").stdout.split())
    assert "position 533,172 whole size 1000x500" in words


@pytest.mark.parametrize(
    "x, resolution, expected",
    [
        ((999999, 72), (72, 300), [999999, 600]),
        ((0, 1), (1, 1), [0, 2]),
        ((1, 1), (0, 0), [None, None]),
        ((4000000000, 1), (150, 150), [None, None]),
    ],
)
def test_tiff_position(orple, x, resolution, expected):
    save_layer("in.tif", x, (2, 1), resolution)
    assert position(orple, "in.tif") == [*expected, None, None]


@pytest.mark.parametrize("unit, expected", [(0, [-7, 12]), (1, [None, None])])
def test_png_position(orple, unit, expected):
    save_png("in.png", PIXELS)
    header, *rest = png.Reader(bytes=Path("in.png").read_bytes()).chunks()
    with open("in.png", "wb") as file:
        png.write_chunks(file, [header, (b"oFFs", struct.pack(">2iB", -7, 12, unit)), *rest])
    assert position(orple, "in.png") == [*expected, None, None]
    assert ("position" in orple.run("info", "in.png").stdout) == (unit == 0)
