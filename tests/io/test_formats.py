import json
import struct
import zlib
from pathlib import Path

import numpy as np
import pytest
import tifffile
from PIL import Image, ImageOps

from support.files import (
    assert_close,
    load_floats,
    load_png,
    premultiplied,
    random,
    random_codes,
    save_png,
    save_tiff,
)

SIZE = (150, 2300)


def unit(codes):
    return codes / np.iinfo(codes.dtype).max if codes.dtype.kind == "u" else codes


def pixels_of(dtype, channels, size=SIZE):
    if np.dtype(dtype).kind == "u":
        return random_codes(dtype, *size, channels)
    return (random(*size, channels) + 0.01).astype(dtype)


@pytest.mark.parametrize("dtype", [np.uint8, np.uint16])
@pytest.mark.parametrize("channels", [1, 2, 3, 4])
@pytest.mark.parametrize("interlace", [False, True])
def test_png_codes_survive(orple, dtype, channels, interlace):
    pixels = pixels_of(dtype, channels, (75, 43))
    save_png("in.png", pixels, interlace=interlace)
    orple.run("render", "convert", "in.png", "-o", "out.png")
    assert_close(load_png("out.png"), unit(pixels), 0)


@pytest.mark.parametrize("dtype", [np.uint8, np.uint16, np.float32])
@pytest.mark.parametrize(
    "layout",
    [
        {},
        {"rowsperstrip": 7, "byteorder": ">"},
        {"tile": (48, 80)},
        {"tile": (16, 32), "compression": "zlib", "planarconfig": "separate"},
        {"rowsperstrip": 1000, "compression": "zlib", "planarconfig": "separate"},
        {"rowsperstrip": 5, "compression": "zlib", "bigtiff": True, "byteorder": ">"},
    ],
    ids=str,
)
def test_tiff_layouts(orple, dtype, layout):
    pixels = pixels_of(dtype, 3)
    save_tiff("in.tif", pixels, **layout)
    orple.run("render", "convert", "in.tif", "-o", "out.tif")
    assert np.array_equal(load_floats("out.tif"), pixels)
    orple.run("render", "convert", "in.tif", "--window=2001,99,250,40", "-o", "part.tif")
    assert np.array_equal(load_floats("part.tif"), pixels[99:139, 2001:2251])


@pytest.mark.parametrize("dtype", [np.uint8, np.uint16, np.float32])
@pytest.mark.parametrize("channels", [1, 2, 4])
@pytest.mark.parametrize("options", [[], ["--tiled"]], ids=str)
def test_tiff_is_written(orple, dtype, channels, options):
    pixels = pixels_of(dtype, channels, (300, 530))
    save_tiff("in.tif", pixels)
    orple.run("render", "convert", "in.tif", *options, "-o", "out.tif")
    assert load_floats("out.tif").dtype == dtype
    assert_close(unit(load_floats("out.tif")), unit(pixels), 3e-7)
    with tifffile.TiffFile("out.tif") as file:
        assert file.pages[0].is_tiled == bool(options)


@pytest.mark.parametrize("kind, name", [("lzw", "tiff_lzw"), ("deflate", "tiff_adobe_deflate")])
def test_tiff_compression(orple, kind, name):
    pixels = pixels_of(np.uint8, 3)
    Image.fromarray(pixels).save("in.tif", compression=name)
    orple.run("render", "convert", "in.tif", f"--compression={kind}", "-o", "out.tif")
    assert Image.open("out.tif").info["compression"] == name
    assert np.array_equal(Image.open("out.tif"), pixels)


@pytest.mark.parametrize("dtype", [np.float16, np.float64, np.int16, np.int32, np.uint32])
def test_tiff_sample_types(orple, dtype):
    pixels = (random(9, 11, 1) * 3000 - (0 if dtype == np.uint32 else 500)).astype(dtype)
    save_tiff("in.tif", pixels)
    orple.run("render", "convert", "in.tif", "-o", "out.tif")
    assert np.allclose(load_floats("out.tif"), unit(pixels), rtol=1e-7, atol=0)


@pytest.mark.parametrize("mode, shown", [("1", "L"), ("P", "RGB")])
@pytest.mark.parametrize("compression", ["raw", "packbits", "tiff_lzw"])
def test_tiff_with_few_bits(orple, mode, shown, compression):
    image = Image.fromarray(pixels_of(np.uint8, 3, (20, 37))).convert(mode)
    image.save("in.tif", compression=compression)
    orple.run("render", "convert", "in.tif", "-o", "out.png")
    assert np.array_equal(Image.open("out.png"), image.convert(shown))


@pytest.mark.parametrize("compression", ["group3", "group4"])
def test_fax(orple, compression):
    bits = random(50, 37) > 0.5
    Image.fromarray(bits).save("in.tif", compression=compression)
    assert_close(orple.render("convert", "in.tif"), bits, 0)


def test_associated_alpha(orple):
    straight = pixels_of(np.float32, 4, (9, 9))
    save_tiff("in.tif", premultiplied(straight), alpha="assocalpha")
    assert_close(orple.render("convert", "in.tif"), straight)


@pytest.mark.parametrize("mode", ["L", "RGB"])
@pytest.mark.parametrize("progressive", [False, True])
def test_jpeg(orple, mode, progressive):
    smooth = Image.fromarray(pixels_of(np.uint8, 3, (8, 12))).resize((301, 203), Image.BICUBIC)
    smooth.convert(mode).save("in.jpg", progressive=progressive)
    expected = np.asarray(Image.open("in.jpg")) / 255
    assert_close(orple.render("convert", "in.jpg"), expected)

    orple.run("render", "convert", "in.jpg", "-o", "good.jpg")
    orple.run("render", "convert", "in.jpg", "--quality=20", "-o", "poor.jpg")
    good, poor = (
        np.abs(np.asarray(Image.open(name)) / 255 - expected).mean()
        for name in ("good.jpg", "poor.jpg")
    )
    assert good < 1.5 / 255 < poor


def test_jpeg_has_no_alpha(orple):
    save_png("in.png", np.full((16, 16, 2), [0, 128], np.uint8))
    assert "over white" in orple.run("render", "convert", "in.png", "-o", "out.jpg").stderr
    assert np.array_equal(Image.open("out.jpg"), np.full((16, 16), 127))


def test_floats_in_an_integer_format(orple):
    save_tiff("in.tif", np.full((8, 8, 2), [0.4, 255], np.float32))
    assert "clipped" in orple.run("render", "convert", "in.tif", "-o", "out.png").stderr
    orple.run("render", "convert", "in.tif", "-o", "out.jpg")
    assert np.array_equal(Image.open("out.jpg"), np.full((8, 8), 102))


@pytest.mark.parametrize("suffix", ["jpg", "png", "tif"])
@pytest.mark.parametrize("orientation", range(1, 9))
def test_orientation(orple, suffix, orientation):
    pixels = pixels_of(np.uint8, 3, (40, 530))
    exif = Image.Exif()
    exif[0x112] = orientation
    if suffix == "tif":
        save_tiff("in.tif", pixels, extratags=[(0x112, "H", 1, orientation)])
        stored = Image.fromarray(pixels)
        stored.info["exif"] = exif.tobytes()
    else:
        Image.fromarray(pixels).save(f"in.{suffix}", exif=exif)
        stored = Image.open(f"in.{suffix}")
    upright = np.asarray(ImageOps.exif_transpose(stored))
    assert upright.shape[:2] == ((40, 530) if orientation < 5 else (530, 40))
    assert_close(orple.render("convert", f"in.{suffix}"), upright / 255)


def test_content_tells_the_format(orple):
    pixels = pixels_of(np.uint8, 3, (5, 5))
    save_png("really-a-png.jpg", pixels)
    assert_close(orple.render("convert", "really-a-png.jpg"), unit(pixels))
    info = json.loads(orple.run("info", "--json", "really-a-png.jpg").stdout)
    assert (info["format"], info["width"], info["channels"], info["depth"]) == ("PNG", 5, 3, 8)


def test_depth_follows_the_deepest_input(orple):
    save_png("8.png", pixels_of(np.uint8, 3, (9, 9)))
    save_png("16.png", pixels_of(np.uint16, 3, (9, 9)))
    orple.run("render", "blend", "8.png", "16.png", "0.5", "-o", "deep.tif")
    orple.run("render", "blend", "8.png", "16.png", "0.5", "--depth=8", "-o", "asked.tif")
    orple.run("render", "apple-orange", "size=9", "-o", "none.tif")
    depths = [load_floats(f"{name}.tif").dtype for name in ("deep", "asked", "none")]
    assert depths == [np.uint16, np.uint8, np.uint8]


@pytest.mark.parametrize("name", ["in.png", "in.jpg", "in.tif", "tiled.tif", "zip.tif"])
@pytest.mark.parametrize("kept", [0.001, 0.5, 0.97])
def test_truncated(orple, name, kept):
    pixels = pixels_of(np.uint8, 3, (100, 100))
    layouts = {"in.tif": {}, "tiled.tif": {"tile": (16, 16)}, "zip.tif": {"compression": "zlib"}}
    if name in layouts:
        save_tiff(name, pixels, **layouts[name])
    else:
        Image.fromarray(pixels).save(name)
    data = Path(name).read_bytes()
    Path(name).write_bytes(data[: max(int(len(data) * kept), 12)])
    Path("out.png").write_text("precious")

    message = orple.fails("render", "convert", name, "-o", "out.png")
    assert name in message and "truncated" in message
    assert Path("out.png").read_text() == "precious"
    assert sorted(path.name for path in Path().iterdir()) == sorted([name, "out.png"])


@pytest.mark.parametrize("suffix", ["png", "jpg", "tif"])
def test_damage_never_crashes(orple, suffix):
    options = {"compression": "tiff_lzw"} if suffix == "tif" else {}
    Image.fromarray(pixels_of(np.uint8, 3, (12, 12))).save(f"in.{suffix}", **options)
    sound = np.fromfile(f"in.{suffix}", np.uint8)
    rng = np.random.default_rng(1)
    refused = 0
    for _ in range(30):
        damaged = sound.copy()
        damaged[rng.integers(8, len(sound), 3)] = rng.integers(0, 256, 3)
        damaged.tofile("damaged")
        done = orple.run("render", "convert", "damaged", "-o", "out.tif", code=(0, 1))
        assert done.returncode == 0 or "damaged: " in done.stderr
        refused += done.returncode
    assert refused > 0


@pytest.mark.parametrize(
    "width, height", [(1000001, 1), (70000, 70000), (2**31 - 1, 2**31 - 1)]
)
def test_declared_size_past_the_limit(orple, width, height):
    def chunk(data):
        return struct.pack(">I", len(data) - 4) + data + struct.pack(">I", zlib.crc32(data))

    header = b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 0, 0, 0, 0)
    Path("big.png").write_bytes(b"\x89PNG\r\n\x1a\n" + chunk(header) + chunk(b"IDAT"))
    message = orple.fails("render", "convert", "big.png", "-o", "out.png")
    assert f"big.png: an image of {width}x{height} is too large" in message


def test_what_is_no_image(orple):
    Path("empty.png").touch()
    Path("text.png").write_text("<html>Not found</html>")
    Path("folder.png").mkdir()
    Image.new("LAB", (4, 4)).save("lab.tif")
    for name, cause in [
        ("empty.png", "is empty"),
        ("text.png", "not an image"),
        ("folder.png", "is a folder"),
        ("missing.png", "No such file"),
        ("lab.tif", "this colour model"),
    ]:
        message = orple.fails("render", "convert", name, "-o", "out.png")
        assert name in message and cause in message


@pytest.mark.parametrize("window", [None, (700, 3, 18000, 21)])
def test_plain_tiff_of_many_tiles_across(orple, window):
    """More tiles than are read at once, with a blank one, and strips that lie in reverse order."""
    pixels = np.random.default_rng(0).integers(1 << 16, size=(30, 19000, 3), dtype=np.uint16)
    pixels[:, 2000:5000] = 0
    save_tiff("in.tif", np.concatenate(np.split(pixels, 3)[::-1]), rowsperstrip=10, byteorder=">")
    with tifffile.TiffFile("in.tif", mode="r+b") as file:
        offsets = file.pages[0].tags["StripOffsets"]
        offsets.overwrite(offsets.value[::-1])

    x, y, width, height = window or (0, 0, 19000, 30)
    orple.run("render", "convert", "in.tif", f"--window={x},{y},{width},{height}", "-o", "out.tif")
    assert np.array_equal(tifffile.imread("out.tif"), pixels[y : y + height, x : x + width])
