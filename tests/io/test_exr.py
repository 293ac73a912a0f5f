import json
import resource
import shutil
import signal
import subprocess
from pathlib import Path

import numpy as np
import OpenImageIO as oiio
import pytest
from PIL import Image

from support.exr import assemble_exr, exr_spec, load_exr, save_exr
from support.files import (
    assert_close,
    load_png,
    premultiplied,
    random,
    random_codes,
    save_floats,
    save_png,
    to_light,
)

REC_709 = (0.64, 0.33, 0.3, 0.6, 0.15, 0.06, 0.3127, 0.329)
REC_2020 = (0.708, 0.292, 0.17, 0.797, 0.131, 0.046, 0.3127, 0.329)
ACES = (0.7347, 0.2653, 0, 1, 0.0001, -0.077, 0.32168, 0.33767)
TILES = {"tile_width": 48, "tile_height": 80}


def scene(channels, dtype=np.float16, size=(273, 301)):
    """Flat above, to compress, and noise below. Values reach below 0 and above 1."""
    pixels = random(*size, channels) * 9 - 1
    pixels[: size[0] // 2] = pixels[0, 0]
    if channels % 2 == 0:
        pixels[..., -1] = pixels[..., -1] / 10 + 0.2
    return pixels.astype(dtype)


def loaded(orple, *arguments):
    return premultiplied(orple.render("convert", *arguments))


def info(orple, path):
    return json.loads(orple.run("info", "--json", path).stdout)


def tool(name, *arguments):
    if shutil.which(name) is None:
        pytest.skip("OpenEXR's tools are absent")
    subprocess.run([name, *arguments], check=True, capture_output=True)


def to_xyz(chromaticities):
    x, y = np.reshape(chromaticities, (4, 2)).T
    colours = np.array([x, y, 1 - x - y])
    return colours[:, :3] * np.linalg.solve(colours[:, :3], colours[:, 3] / y[3])


@pytest.mark.parametrize("layout", [{}, TILES], ids=["rows", "tiles"])
@pytest.mark.parametrize("dtype", [np.float16, np.float32])
@pytest.mark.parametrize("kind", ["none", "rle", "zips", "zip", "piz", "pxr24", "b44", "b44a"])
def test_compression(orple, kind, dtype, layout):
    save_exr("in.exr", scene(4, dtype), compression=kind, **layout)
    expected, spec = load_exr("in.exr")
    assert spec["compression"] == kind
    assert_close(loaded(orple, "in.exr"), expected, 2e-6)


@pytest.mark.parametrize("kind", ["dwaa", "dwab"])
def test_dwa_is_read_or_named(orple, kind):
    """OpenEXRCore 3.1.5 cannot decode it, and later ones can."""
    save_exr("in.exr", scene(3), compression=kind)
    done = orple.run("render", "convert", "in.exr", "-o", "out.exr", code=(0, 1))
    if done.returncode == 0:
        assert_close(load_exr("out.exr")[0], load_exr("in.exr")[0], 0.02)
    else:
        assert "in.exr: " in done.stderr and kind.upper() in done.stderr


def test_every_half(orple):
    pixels = np.arange(1 << 16, dtype=np.uint16).view(np.float16).reshape(256, 256, 1)
    save_exr("in.exr", pixels)
    assert np.array_equal(loaded(orple, "in.exr"), pixels, equal_nan=True)


@pytest.mark.parametrize("kind", ["zip", "piz", "pxr24"])
def test_integers_keep_their_values(orple, kind):
    pixels = random_codes(np.uint32, 40, 50, 1) >> 9
    save_exr("in.exr", pixels, ["id"], compression=kind)
    assert_close(loaded(orple, "in.exr"), pixels, 0)


@pytest.mark.parametrize(
    "names, taken, is_data",
    [
        ("Y", [0], False),
        ("Y A", [0, 1], False),
        ("Z", [0], True),
        ("A", [0], True),
        ("R", [0], True),
        ("height A", [0, 1], True),
        ("R G B Z", [0, 1, 2], False),
        ("r g b", [0, 1, 2], False),
        ("R G", [0, 1, None], False),
        ("ao.R ao.G ao.B", [0, 1, 2], False),
        ("ao.R ao.G ao.B all.Z main.R main.G main.B main.A", [4, 5, 6, 7], False),
    ],
)
def test_channels(orple, names, taken, is_data):
    pixels = random(9, 7, len(names.split())) + 0.1
    save_exr("in.exr", pixels, names.split())
    expected = np.dstack([np.zeros((9, 7)) if c is None else pixels[..., c] for c in taken])
    assert_close(loaded(orple, "in.exr"), expected, 1e-6)
    facts = info(orple, "in.exr")
    assert (facts["data"], facts["profile"]) == (is_data, None if is_data else "Gamma 1.00")


@pytest.mark.parametrize("names", ["UV", "XYZ"])
def test_channels_that_are_no_image(orple, names):
    save_exr("in.exr", random(4, 4, len(names)), names)
    assert "in.exr: its channels make up no image" in orple.fails("info", "in.exr")


@pytest.mark.parametrize("left, top", [(0, 0), (-6, -10)])
def test_luminance_and_chroma(orple, left, top):
    """Chroma that is a plane is interpolated exactly, up to its last sample."""
    y, x = np.mgrid[:600, :40]
    luminance = random(600, 40) + 0.1
    red, blue = np.minimum(x, 38) / 80 - 0.2, np.minimum(y, 598) / 900 - 0.3
    planes = {"Y": (luminance, 1), "RY": (red[::2, ::2], 2), "BY": (blue[::2, ::2], 2)}
    assemble_exr("in.exr", planes, 40, 600, left, top)
    result = loaded(orple, "in.exr")
    assert_close(result[..., ::2], (np.dstack([red, blue]) + 1) * luminance[..., None])
    assert_close(np.atleast_3d(result @ to_xyz(REC_709)[1]), luminance)


@pytest.mark.parametrize("kind", ["rle", "zip", "piz", "pxr24", "b44", "b44a"])
def test_compressed_chroma(orple, kind):
    y, x = np.mgrid[:302, :46]
    planes = {
        "Y": (1 + (x + y) / 512, 1),
        "RY": (x[::2, ::2] / 256, 2),
        "BY": (y[::2, ::2] / 1024, 2),
    }
    assemble_exr("raw.exr", planes, 46, 302, dtype="<f2")
    tool("exrmultiview", "-z", kind, "left", "raw.exr", "right", "raw.exr", "in.exr")
    assert Path("in.exr").stat().st_size < 2 * Path("raw.exr").stat().st_size
    assert_close(loaded(orple, "in.exr"), loaded(orple, "raw.exr"), 0.02 if "b44" in kind else 0)


@pytest.mark.parametrize("layout", [{}, TILES], ids=["rows", "tiles"])
@pytest.mark.parametrize("x, y", [(30, 41), (-70, -33), (200, 250), (900, 0)])
def test_display_window_is_shown(orple, layout, x, y):
    pixels = scene(4)
    window = {"full_x": -5, "full_y": 7, "full_width": 400, "full_height": 350}
    save_exr("in.exr", pixels, x=x, y=y, **window, **layout)
    plane = np.zeros((700, 1400, 4))
    plane[100 + y :, 100 + x :][:273, :301] = pixels
    assert_close(loaded(orple, "in.exr"), plane[107:457, 95:495], 2e-6)


def test_rows_from_the_bottom_up(orple):
    pixels = scene(3)
    save_exr("in.exr", pixels, **TILES, **{"openexr:lineOrder": "decreasingY"})
    assert_close(loaded(orple, "in.exr", "--window=250,200,51,70"), pixels[200:270, 250:], 0)


def test_very_long_rows(orple):
    pixels = scene(1, size=(90, 17000))
    save_exr("in.exr", pixels)
    assert_close(loaded(orple, "in.exr", "--memory=1M"), pixels, 0)


@pytest.mark.parametrize("levels", [["-m"], ["-r", "-u"]], ids=["mipmap", "ripmap"])
def test_finest_level(orple, levels):
    save_exr("flat.exr", scene(3))
    tool("exrmaketiled", *levels, "flat.exr", "in.exr")
    assert_close(loaded(orple, "in.exr"), scene(3), 0)


def test_first_part(orple):
    save_exr("a.exr", scene(3))
    save_exr("b.exr", scene(1), **TILES)
    tool("exrmultipart", "-combine", "-i", "a.exr", "b.exr", "-o", "in.exr")
    assert oiio.ImageInput.open("in.exr").seek_subimage(1, 0)
    assert_close(loaded(orple, "in.exr"), scene(3), 0)


def test_deep_is_refused(orple):
    image = oiio.ImageBuf(exr_spec(random(4, 4, 5), "RGBAZ", deep=True))
    image.set_deep_samples(1, 1, 0, 2)
    assert image.write("in.exr")
    assert "in.exr: Orple does not read deep images" in orple.fails("info", "in.exr")


@pytest.mark.parametrize("channels", [1, 2, 3, 4])
@pytest.mark.parametrize("depth, dtype", [(32, np.float32), (16, np.float16), (8, np.float16)])
@pytest.mark.parametrize("options", [[], ["--tiled"]], ids=str)
def test_round_trip(orple, channels, depth, dtype, options):
    pixels = scene(channels, np.float32)
    # Light that hides nothing, such as a flame, has colour and no alpha.
    pixels[-9:, :, -1] = 0
    save_exr("in.exr", pixels)
    orple.run("render", "convert", "in.exr", f"--depth={depth}", *options, "-o", "out.exr")
    result, spec = load_exr("out.exr")
    assert_close(result, pixels.astype(dtype), 0)
    assert (spec.format.size(), spec["compression"]) == (np.dtype(dtype).itemsize, "zip")
    assert spec.tile_width == (256 if options else 0)


def test_chunks_that_barely_deflate(orple):
    """From all noise to a third flat, so some deflate to exactly their own size."""
    bits = random_codes(np.uint32, 200, 16 * 8) & 0xBFFFFFFF | 0x01000000
    for i, chunk in enumerate(bits):
        chunk[: i // 5] = 0
    pixels = bits.view(np.float32).reshape(-1, 8, 1)
    save_floats("in.tif", pixels)
    orple.run("render", "convert", "in.tif", "-o", "out.exr")
    assert_close(load_exr("out.exr")[0], pixels, 0)


@pytest.mark.parametrize("channels", [1, 2, 3, 4])
def test_srgb_becomes_light_and_comes_back(orple, channels):
    codes = random_codes(np.uint8, 40, 50, channels)
    save_png("in.png", codes)
    orple.run("render", "convert", "in.png", "-o", "out.exr")
    light = codes / 255
    colours = np.s_[..., : 3 if channels >= 3 else 1]
    light[colours] = to_light(light[colours])
    result, spec = load_exr("out.exr")
    assert spec.format == oiio.TypeHalf
    assert_close(result, premultiplied(light), 4e-4)

    orple.run("render", "convert", "out.exr", "--depth=8", "-o", "back.png")
    assert_close(load_png("back.png"), codes / 255, 0)
    assert info(orple, "back.png")["profile"] is None


def test_only_eight_bits_leave_linear_light(orple):
    save_exr("in.exr", np.full((16, 16, 3), to_light(np.array(0.6)), np.float32))
    orple.run("render", "convert", "in.exr", "-o", "out.jpg", "-o", "out.png")
    assert np.array_equal(Image.open("out.jpg"), np.full((16, 16, 3), 153))
    assert "icc_profile" not in Image.open("out.jpg").info
    assert_close(load_png("out.png"), np.full((16, 16, 3), to_light(np.array(0.6))))
    assert info(orple, "out.png")["profile"] == "Gamma 1.00"


def test_data_is_not_converted(orple):
    heights = random(20, 30, 1)
    save_floats("in.tif", heights)
    orple.run("render", "convert", "in.tif", "-o", "out.exr")
    assert_close(load_exr("out.exr")[0], heights, 0)
    orple.run("render", "convert", "out.exr", "--depth=8", "-o", "out.png")
    assert_close(load_png("out.png"), heights, 0.51 / 255)


@pytest.mark.parametrize(
    "chromaticities, tolerance", [(REC_709, 1e-7), (ACES, 1e-7), (REC_2020, 1e-4)]
)
def test_chromaticities_are_carried(orple, chromaticities, tolerance):
    pixels = scene(3, size=(9, 9))
    save_exr("in.exr", pixels, chromaticities=chromaticities)
    orple.run("render", "convert", "in.exr", "-o", "between.tif")
    orple.run("render", "convert", "between.tif", "-o", "out.exr")
    result, spec = load_exr("out.exr")
    assert_close(result, pixels, 0)
    assert spec["chromaticities"] == pytest.approx(chromaticities, abs=tolerance)


def test_chromaticities_are_converted(orple):
    wide = scene(3, np.float32, (9, 9))
    save_exr("wide.exr", wide, chromaticities=REC_2020)
    save_exr("plain.exr", wide)
    expected = wide @ np.linalg.solve(to_xyz(REC_709), to_xyz(REC_2020)).T
    assert_close(orple.render("blend", "plain.exr", "wide.exr", "0"), expected, 2e-3)


@pytest.mark.parametrize("value", [0, 0.3, float("nan"), 1e30])
def test_senseless_chromaticities(orple, value):
    save_exr("in.exr", scene(3, size=(4, 4)), chromaticities=(value,) * 8)
    orple.run("render", "convert", "in.exr", "-o", "out.exr")
    assert load_exr("out.exr")[1]["chromaticities"] == pytest.approx(REC_709)


@pytest.mark.parametrize("layout", [{"compression": "none"}, {}, TILES], ids=str)
@pytest.mark.parametrize("length", [12, 100, 400, 5000, -1])
def test_truncated(orple, layout, length):
    save_exr("in.exr", scene(3), **layout)
    Path("in.exr").write_bytes(Path("in.exr").read_bytes()[:length])
    message = orple.fails("render", "convert", "in.exr", "-o", "out.exr")
    assert "in.exr: the OpenEXR file is truncated" in message
    assert not Path("out.exr").exists()


@pytest.mark.parametrize("kind", ["none", "rle", "zip", "piz", "pxr24", "b44a"])
@pytest.mark.parametrize(
    "layout", [{}, {"tile_width": 16, "tile_height": 16}], ids=["rows", "tiles"]
)
def test_damage_never_crashes(orple, kind, layout):
    save_exr("in.exr", np.round(scene(3, size=(20, 24))), compression=kind, **layout)
    sound = np.fromfile("in.exr", np.uint8)
    rng = np.random.default_rng(1)
    refused = 0
    for _ in range(20):
        damaged = sound.copy()
        damaged[rng.integers(4, len(sound), 3)] = rng.integers(0, 256, 3)
        damaged.tofile("damaged")
        done = orple.run(
            "render", "convert", "damaged", "--window=0,0,20,18", "-o", "out.tif", code=(0, 1, 2)
        )
        assert done.returncode != 1 or "damaged: " in done.stderr
        refused += done.returncode == 1
    assert refused > 0


@pytest.mark.parametrize(
    "width, height, channels, cause",
    [
        (1000001, 1, 1, "an image of 1000001x1 is too large"),
        (70000, 70000, 1, "an image of 70000x70000 is too large"),
        (1000000, 1, 68, "a tile or row is empty or too large"),
        (1, 1, 1025, "too many channels"),
    ],
)
def test_limits(orple, width, height, channels, cause):
    names = ["Y", *map(str, range(channels - 1))]
    assemble_exr("big.exr", dict.fromkeys(names, (None, 1)), width, height, rows=0)
    assert f"big.exr: {cause}" in orple.fails("render", "convert", "big.exr", "-o", "out.exr")


def test_no_room_to_write(orple):
    def limit():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (50000, 50000))

    save_exr("in.exr", scene(3))
    message = orple.fails("render", "convert", "in.exr", "-o", "out.exr", preexec_fn=limit)
    assert "out.exr: " in message and "too large" in message
    assert not Path("out.exr").exists()
