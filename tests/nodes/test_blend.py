import numpy as np
import pytest
from PIL import Image

from support.files import (
    assert_close,
    load_floats,
    random,
    random_codes,
    save_floats,
    save_png,
    save_tiff,
)

Y, X = np.mgrid[:90, :150]
LEFT_DISC = np.hypot(X - 55, Y - 45) < 35
RIGHT_DISC = np.hypot(X - 95, Y - 45) < 35


def blend(orple, a, b, mask, *more):
    for name, pixels in [("a", a), ("b", b), ("mask", mask)]:
        save_floats(f"{name}.tif", pixels)
    return orple.render("blend", "a.tif", "b.tif", "mask.tif", *more)


def cut_out(inside, colour, hidden=(0, 0, 0)):
    return np.where(inside[..., None], (*colour, 1), (*hidden, 0))


@pytest.mark.parametrize("dtype", [np.uint8, np.uint16])
@pytest.mark.parametrize("channels", [1, 3, 4])
def test_codes_are_kept(orple, dtype, channels):
    pictures = [random_codes(dtype, 61, 97, channels, seed=seed) for seed in (0, 1)]
    save_tiff("0.tif", pictures[0])
    save_tiff("1.tif", pictures[1])
    for second, mask, shown in [
        ("0.tif", random_codes(np.uint8, 61, 97, 1), 0),
        ("1.tif", np.full((61, 97, 1), 255, np.uint8), 0),
        ("1.tif", np.zeros((61, 97, 1), np.uint8), 1),
    ]:
        save_png("mask.png", mask)
        orple.run("render", "blend", "0.tif", second, "mask.png", "-o", "out.tif")
        assert np.array_equal(load_floats("out.tif"), pictures[shown])


def test_floats_are_not_clipped(orple):
    picture = np.where(random(40, 50, 3) < 0.5, -0.5, 100)
    assert_close(blend(orple, picture, picture, random(40, 50)), picture, 1e-4)


@pytest.mark.parametrize("mask", [X < 75, X < 20, X / 149, Y < 45], ids="half off ramp top".split())
def test_discs_on_transparency(orple, mask):
    union = LEFT_DISC | RIGHT_DISC
    grey = (0.5, 0.5, 0.5)
    on_black, on_magenta = (
        blend(orple, cut_out(LEFT_DISC, grey, hidden), cut_out(RIGHT_DISC, grey, hidden), mask)
        for hidden in [(0, 0, 0), (1, 0, 1)]
    )
    assert_close(on_black, cut_out(union, grey))
    assert np.array_equal(on_black, on_magenta)


@pytest.mark.parametrize("mask", [X < 75, X < 140], ids=["inside", "past the overlap"])
def test_no_step_where_a_layer_ends(orple, mask):
    a, b = cut_out(X < 100, (0.2, 0.2, 0.2)), cut_out(X >= 50, (0.8, 0.8, 0.8))
    result = blend(orple, a, b, mask)
    steps = np.diff(result[..., 0])
    assert steps.min() > -1e-3 and steps.max() < 0.02
    assert result[..., 0].min() > 0.199 and result[..., 0].max() < 0.801


@pytest.mark.parametrize("width", [256, 257, 301])
def test_wrap_leaves_no_step(orple, width):
    a, b = np.full((70, width), 0.2), np.full((70, width), 0.8)
    mask = np.broadcast_to(np.arange(width) < width // 2, a.shape)
    row = blend(orple, a, b, mask, "edge=wrap-x")[35, :, 0]
    assert abs(row[0] - row[-1]) <= 1.5 * np.abs(np.diff(row)).max() < 0.06

    unwrapped = blend(orple, a, b, mask)[35, :, 0]
    assert abs(unwrapped[0] - unwrapped[-1]) > 0.5


def test_different_sizes(orple):
    save_floats("wide.tif", random(20, 30))
    save_floats("tall.tif", random(31, 20))
    for files in [("wide", "tall", "wide"), ("wide", "wide", "tall")]:
        message = orple.fails("render", "blend", *(f"{name}.tif" for name in files), "-o", "o.png")
        assert all(part in message for part in ["wide.tif", "30x20", "tall.tif", "20x31", "resize"])


def test_a_mask_painted_on_transparency(orple):
    a, b = random(90, 150, 3), random(90, 150, 3, seed=1)
    painted = cut_out(LEFT_DISC, (1, 1, 1), hidden=(1, 1, 1))
    assert_close(blend(orple, a, b, painted), blend(orple, a, b, LEFT_DISC))


def test_grey_and_colour(orple):
    grey, colour = random(30, 30, 1), random(30, 30, 3)
    mask = random(30, 30)
    assert_close(blend(orple, grey, colour, mask), blend(orple, grey.repeat(3, 2), colour, mask))


def test_photographs_join_without_a_seam(orple, samples):
    dark, light = (samples / f"photos/exposure_house/{name}.jpg" for name in "BC")
    width, height = Image.open(dark).size
    save_floats("mask.tif", np.broadcast_to(np.arange(width) < width // 2, (height, width)))

    def step(pixels):
        return (pixels[:, width // 2] - pixels[:, width // 2 - 1]).mean()

    scene = np.mean([step(np.asarray(Image.open(path)) / 255) for path in (dark, light)])
    blended, cut = (
        step(orple.render("blend", dark, light, "mask.tif", levels))
        for levels in ("levels=auto", "levels=0")
    )
    assert abs(blended - scene) < abs(cut - scene) / 10


def test_equaliser_acts_by_scale(orple):
    fine, coarse = 0.1 * np.cos(np.pi * np.arange(257)), 0.1 * np.cos(np.pi * np.arange(257) / 64)
    save_floats("in.tif", np.tile(0.5 + fine + coarse, (65, 1)))
    for gain in (0, 1, 3):
        expected = np.tile(0.5 + gain * fine + coarse, (65, 1))
        assert_close(orple.render("equalise", "in.tif", f"gains={gain}"), expected, 1e-3)


def test_equaliser_leaves_a_cut_out_alone(orple):
    disc = cut_out(LEFT_DISC, (0.9, 0.5, 0.1))
    save_floats("in.tif", disc)
    assert_close(orple.render("equalise", "in.tif", "gains=3,3,3"), disc)
