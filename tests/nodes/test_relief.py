"""Lighting, colouring and warping, text, and the presets that lift flat shapes."""

import os

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

from support.files import assert_close, load_floats, premultiplied, random, save_floats
from support.scenes import blur, grid, texture, waves

X, Y = grid(200, 160)
DISC = np.clip(40.5 - np.hypot(X - 100, Y - 80), 0, 1)


@pytest.mark.parametrize("angle", [0, 90, -45, 200])
@pytest.mark.parametrize("scale", [0, 1.5, 9])
def test_gradient_is_the_slope_away_from_the_light(orple, angle, scale):
    heights = waves(X, Y) + DISC
    down, across = np.gradient(blur(heights, scale) if scale else heights)
    slope = down * np.cos(np.radians(angle)) - across * np.sin(np.radians(angle))
    result = orple.apply("gradient", {"image": heights}, angle=angle, scale=scale, strength=2)
    expected = 0.5 + 2 * np.hypot(scale, 0.8) * slope
    assert_close(result[20:-20, 20:-20], expected[20:-20, 20:-20], 0.015 if scale > 4 else 1e-3)


def test_gradient_over_many_scales(orple):
    singles = [orple.apply("gradient", {"image": DISC}, scale=scale) for scale in (1, 2, 4)]
    expected = (singles[0] + 0.5 * singles[1] + 0.25 * singles[2]) / 1.75
    assert_close(orple.apply("gradient", {"image": DISC}, octaves=3, gain=0.5), expected, 0.005)


def test_relative_lengths(orple):
    for node, port in (
        ("blur", "sigma"),
        ("translate", "x"),
        ("normal-map", "height"),
    ):
        expected = orple.apply(node, {"image": DISC}, **{port: 4})
        assert_close(orple.apply(node, {"image": DISC}, relative="true", **{port: 25}), expected)


def test_relative_gradient_is_alike_at_any_size(orple):
    def lit(side):
        return orple.apply(
            "gradient", {"image": grid(side, side)[0] / side}, relative="true", strength=100
        )

    assert abs(lit(50)[25, 25] - lit(400)[200, 200]) < 1e-4


def test_silhouette(orple):
    colours = random(160, 200, 3)
    assert_close(orple.apply("silhouette", {"image": np.dstack([colours, DISC])}), DISC)
    assert_close(orple.apply("silhouette", {"image": np.dstack([DISC, X >= 0])}), DISC)


@pytest.mark.parametrize("green, sign", [("up", 1), ("down", -1)])
def test_normal_map(orple, green, sign):
    result = orple.apply("normal-map", {"image": 0.003 * X + 0.001 * Y}, height=100, green=green)
    normal = np.array([-0.3, sign * 0.1, 1]) / np.sqrt(1.1)
    assert_close(result[1:-1, 1:-1], np.broadcast_to(0.5 + normal / 2, (158, 198, 3)), 1e-4)


def test_colour_ramp(orple):
    values, alpha = random(9, 300) * 3 - 1, random(9, 300, seed=1) * 0.9 + 0.1
    stops = [[0.1, [1, 0, 0]], [0.5, [0, 1, 0.5]], [0.5, [0, 0, 0]], [0.9, [1, 1, 1]]]

    def colours(position):
        return np.dstack(
            [
                np.interp(position, [0.1, 0.5, 0.5 + 1e-9, 0.9], c)
                for c in zip(*(s[1] for s in stops))
            ]
        )

    image = {"image": np.dstack([values, alpha])}
    assert_close(
        orple.apply("colour-ramp", image, colours=stops), np.dstack([colours(values), alpha]), 1e-4
    )
    repeated = orple.apply(
        "colour-ramp", {"image": values}, colours=stops, low=1, high=0.5, beyond="repeat"
    )
    assert_close(repeated, colours((1 - values) * 2 % 1), 1e-4)


def test_warp(orple):
    push = 0.5 + 0.4 * np.sin(X / 30) * np.cos(Y / 20)
    far = 10 * (2 * push - 1)
    inside = np.s_[12:-12, 12:-12]
    grey = orple.apply("warp", {"image": waves(X, Y), "map": push}, amount=10, angle=30)
    assert_close(grey[inside], waves(X - far * np.sqrt(0.75), Y - far / 2)[inside], 0.006)
    coloured = orple.apply(
        "warp", {"image": waves(X, Y), "map": np.dstack([push, 1 - push, X])}, amount=10
    )
    assert_close(coloured[inside], waves(X - far, Y + far)[inside], 0.006)


def test_warp_wraps_and_has_a_limit(orple):
    image = random(160, 200, 3)
    assert_close(
        orple.apply("warp", {"image": image}, map=7, amount=50, edge="wrap"), np.roll(image, 50, 1)
    )
    save_floats("image.tif", np.zeros((1100, 1100)))
    message = orple.fails("render", "one.orple", "out.amount=1000", "out.relative=1", "-o", "o.png")
    assert "1100 pixels; the limit is 1024" in message


@pytest.mark.parametrize("twist", [0, 0.2])
def test_polar(orple, twist):
    def strip(turn, distance):
        return 0.5 + 0.3 * distance * np.sin(2 * np.pi * turn + 1)

    distance = np.hypot(X - 99.5, Y - 79.5) / 80
    turn = np.arctan2(99.5 - X, 79.5 - Y) / (2 * np.pi) + twist * np.log2(distance)
    flat, disc = strip(X / 200, Y / 159), strip(turn, np.minimum(distance, 1))
    assert_close(orple.apply("polar", {"image": flat}, twist=twist), disc, 0.003)
    assert_close(
        orple.apply("polar", {"image": disc}, twist=twist, direction="unbend"), flat, 0.004
    )


def test_perspective(orple):
    def plane(u, v):
        return 0.5 + 0.2 * np.sin(2 * np.pi * u / 200) + 0.2 * np.cos(2 * np.pi * v / 160)

    result = orple.apply(
        "perspective", {"image": plane(X + 0.5, Y + 0.5)}, horizon=0.25, altitude=0.3, lens=0.5
    )
    below = np.abs(Y - 39.5)
    expected = plane(100 + 60 * (X - 99.5) / below, -60 * 100 / below)
    assert_close(result[below[:, 0] > 30], expected[below[:, 0] > 30], 0.003)
    assert np.abs(result[39:41] - 0.5).max() < 0.1


def test_switch(orple):
    a, b = random(5, 7, 3), random(3, 2, 1)
    assert_close(orple.apply("switch", {"a": a, "b": b}), a)
    assert_close(orple.apply("switch", {"a": a, "b": b}, on="false"), b)
    assert_close(orple.apply("switch", {"b": b}), b)


def letters(orple, text, **settings):
    return orple.apply(
        "text", {}, text=f'"{text}"', font="DejaVu Sans", width=300, height=200, **settings
    )[..., 0]


def ink_box(image):
    rows, columns = np.nonzero(image > 0.5)
    return columns.min(), rows.min(), columns.max() + 1, rows.max() + 1


def test_text_has_the_outlines_of_its_font(orple):
    """FreeType draws the same letters eight times as large, through Pillow."""
    large = Image.new("L", (2400, 1600))
    ImageDraw.Draw(large).text((100, 100), "Ög&Ж", 255, ImageFont.truetype("DejaVuSans.ttf", 640))
    result = letters(orple, "Ög&Ж", size=0.4)
    assert abs(result.sum() / (np.sum(large) / 255 / 64) - 1) < 0.01
    assert np.allclose(
        np.ptp(np.reshape(ink_box(result), (2, 2)), 0),
        np.ptp(np.reshape(large.getbbox(), (2, 2)), 0) / 8,
        atol=2,
    )


def test_text_is_fitted_aligned_and_never_markup(orple):
    left, top, right, bottom = ink_box(letters(orple, "Orple"))
    assert (
        abs(right - left - 255) <= 1
        and abs(left + right - 300) <= 1
        and abs(top + bottom - 200) <= 1
    )
    assert 150 <= ink_box(letters(orple, "H\\nHHH", size=0.1, align="left"))[0] <= 153
    assert letters(orple, "<b>i</b>", size=0.1).sum() > 5 * letters(orple, "i", size=0.1).sum()
    assert not letters(orple, "").any() and not letters(orple, " \\n").any()


def test_text_stays_sharp(orple):
    left = ink_box(letters(orple, "H"))[0]
    row = orple.render(
        "one.orple", "--level=-10", f"--window={(left - 2) << 10},{100 << 10},4096,1"
    ).ravel()
    assert row[0] == 0 and row[-1] == 1 and ((row > 0) & (row < 1)).sum() <= 1


def test_bad_text(orple):
    letters(orple, "a")
    assert "2000" in orple.fails("render", "one.orple", "out.text=" + "a" * 2001, "-o", "o.png")
    assert "UTF-8" in orple.fails(
        "render", "one.orple", os.fsdecode(b"out.text=\xff"), "-o", "o.png"
    )


def test_pango_is_loaded_only_to_draw(orple):
    def loads_pango(*arguments):
        done = orple.run(
            "render", *arguments, "-o", "o.png", env={**os.environ, "LD_DEBUG": "files"}
        )
        return "libpango" in done.stderr

    save_floats("disc.tif", DISC)
    assert not loads_pango("droplets", "disc.tif")
    assert loads_pango("droplets", "--level=3")


def test_droplets_are_wired_as_in_the_paper(orple):
    save_floats("disc.tif", DISC)
    orple.run(
        "render",
        "droplets",
        "disc.tif",
        "lift=50",
        "angle=-90",
        "-o",
        "shadowed=f.tif",
        "-o",
        "relief=d.tif",
    )
    cut_outs = np.maximum(DISC, np.roll(blur(DISC, 8), 8, 1))
    relief = load_floats("d.tif")[..., 0]
    assert_close(load_floats("f.tif"), np.minimum(relief, DISC) + cut_outs, 0.005)
    picture = orple.render("droplets", "disc.tif").sum(2)
    assert picture[54, 74] > picture[80, 100] > picture[106, 126]
    assert picture[110, 130] < picture[50, 70]


def test_soft_shadow_of_a_cut_out(orple):
    cut_out = np.dstack([texture(200, 160), DISC])
    save_floats("cut-out.tif", cut_out)
    result = orple.render("soft-shadow", "cut-out.tif", "background=transparent", "lift=50")
    assert np.allclose(result[DISC == 1], cut_out[DISC == 1], atol=1e-5)
    assert result[111, 131, 3] > 0.2 > 0.05 > result[49, 69, 3] and result[0, 0, 3] < 1e-6
    assert not premultiplied(result)[DISC == 0, :3].any()


def test_bas_relief(orple):
    save_floats("disc.tif", DISC)
    raised, sunk = (orple.render("bas-relief", "disc.tif", f"depth={d}").sum(2) for d in (3, -3))
    assert raised[52, 72] > raised[80, 100] > raised[108, 128]
    assert sunk[52, 72] < sunk[80, 100] < sunk[108, 128]
