"""Filling holes, the local Laplacian filter, and the nodes for tone and colour."""

import io

import numpy as np
import OpenImageIO as oiio
import pytest
from PIL import Image, ImageCms

from support.files import assert_close, random, random_codes, save_floats, to_light
from support.scenes import blur, grid, rms, texture

X, Y = grid(200, 150)
PLANE = 0.2 + 0.002 * X + 0.0015 * Y
BRIGHTNESS = [0.2126, 0.7152, 0.0722]
HOLES = {
    "border": (X < 15) | (Y > 140) | (np.hypot(X - 199, Y) < 40),
    "huge": (abs(X - 100) < 90) & (abs(Y - 75) < 65),
    "island": np.hypot(X - 60, Y - 50) > 8,
    "dust": random(150, 200) < 0.7,
}


def fill(orple, image, hole, *settings):
    save_floats("image.tif", np.where(hole[..., None], 9, np.atleast_3d(image)))
    save_floats("mask.tif", hole)
    return orple.render("fill-holes", "image.tif", "mask.tif", *settings)


@pytest.mark.parametrize("kind", HOLES)
def test_plane_goes_on_through_holes(orple, kind):
    """A known pixel without known neighbours counts as level, which flattens sparse cases."""
    assert_close(
        fill(orple, PLANE, HOLES[kind]), PLANE, 0.01 if kind in ("dust", "island") else 1e-3
    )


@pytest.mark.parametrize("kind", HOLES)
def test_known_pixels_never_change(orple, kind):
    image, hole = random(150, 200, 3), HOLES[kind]
    result = fill(orple, image, hole, "slope=0")
    assert (result[~hole] == image[~hole]).all()
    assert 0 <= result.min() and result.max() <= 1


def test_scratch_is_mended(orple):
    image, hole = blur(texture(200, 150), 2), abs(X - Y - 20) < 3
    assert rms((fill(orple, image, hole) - image)[hole]) < 0.3 * image.std()


def test_no_seam_where_squares_meet(orple):
    """Squares of 384 pixels are solved apart. This hole lies across a side of one."""
    x, y = grid(60, 420)
    image, hole = blur(texture(60, 420), 3), np.hypot(x - 30, y - 384) < 12
    turned = fill(orple, image.swapaxes(0, 1), hole.T).swapaxes(0, 1)
    assert_close(fill(orple, image, hole), turned, 1e-3)


def test_transparent_parts_are_the_holes(orple):
    save_floats("image.tif", np.dstack([PLANE, ~HOLES["huge"]]))
    assert_close(orple.render("fill-holes", "image.tif"), PLANE, 1e-3)


def test_nodata_is_filled_beside_a_mask(orple):
    save_floats("image.tif", np.dstack([PLANE, ~HOLES["huge"]]))
    save_floats("mask.tif", X < 3)
    assert_close(orple.render("fill-holes", "image.tif", "mask.tif"), PLANE, 1e-3)
    save_floats("mask.tif", (X < 3) / 255)
    save_floats("image.tif", PLANE)
    done = orple.run("render", "fill-holes", "image.tif", "mask.tif", "-o", "out.tif")
    assert "the mask is nowhere white" in done.stderr


@pytest.mark.parametrize("lightest, remark", [(0, ""), (0.2, "nowhere as light as 0.25")])
def test_masks_that_fill_nothing(orple, lightest, remark):
    save_floats("image.tif", PLANE)
    save_floats("mask.tif", (X < 3) * lightest)
    said = orple.run("render", "fill-holes", "image.tif", "mask.tif", "-o", "out.tif").stderr
    assert remark in said and bool(said) == bool(remark) and "as=data" not in said


def test_relaxing_beats_the_pyramid_alone(orple):
    """The picture is wider than the squares that are solved apart."""
    image = blur(texture(500, 60), 2)
    hole = abs(np.indices(image.shape[:2])[0] - 30) < 4
    relaxed, plain = (
        rms((fill(orple, image, hole, f"method={method}") - image)[hole])
        for method in ("relax", "pyramid")
    )
    assert relaxed < 0.9 * plain


def test_one_known_pixel_or_none(orple):
    assert_close(fill(orple, PLANE, (X != 199) | (Y != 3)), np.full(X.shape, PLANE[3, 199]))
    save_floats("mask.tif", X >= 0)
    message = orple.fails("render", "fill-holes", "image.tif", "mask.tif", "-o", "out.tif")
    assert "nothing to fill the holes from" in message


RIPPLES = 0.01 * np.sin(X * 1.1) * np.sin(Y * 0.9)
STEP = np.where(X < 100, 0.2, 0.8)


def gain_of_ripples(result):
    return np.polyfit(RIPPLES[:, 20:80].ravel(), result[:, 20:80].ravel(), 1)[0]


@pytest.mark.parametrize("detail", [0.5, 1, 2])
def test_local_laplacian_scales_detail_without_halos(orple, detail):
    result = orple.apply("local-laplacian", {"image": STEP + RIPPLES}, detail=detail)[..., 0]
    assert abs(gain_of_ripples(result) - detail) <= 0.15 * abs(detail - 1) + 0.01
    profile = result.mean(0)
    assert np.abs(profile - STEP[0]).max() < 0.03
    assert (
        abs(profile[90:99].mean() - profile[0]) + abs(profile[101:110].mean() - profile[-1]) < 0.01
    )


def test_local_laplacian_narrows_edges_and_keeps_detail(orple):
    result = orple.apply("local-laplacian", {"image": STEP + RIPPLES}, detail=1, edges=0.5)[..., 0]
    assert 0.28 < result[:, 102:110].mean() - result[:, 90:98].mean() < 0.36
    assert abs(gain_of_ripples(result) - 1) < 0.1
    assert np.diff(result.mean(0)).min() > -0.004


def test_clarity_of_1_changes_nothing(orple):
    image = np.dstack([texture(50, 40), random(40, 50) * 0.9 + 0.1])
    save_floats("image.tif", image)
    assert_close(orple.render("clarity", "image.tif", "amount=1"), image)


def test_tone_map_shows_both_ends_of_ten_stops(orple):
    light = (texture(200, 150) * np.where(X < 100, 0.05, 50)[..., None]).astype(np.float32)
    oiio.ImageBuf(light).write("light.exr")
    result = orple.render("tone-map", "light.exr")
    dark, bright = result[:, :90], result[:, 110:]
    assert 0.05 < dark.mean() < bright.mean() < 0.95 and result.max() <= 1
    assert dark.std() > 0.01 and bright.std() > 0.01


def test_curve_passes_through_its_points_and_never_swings(orple):
    ramp = np.linspace(0, 1, 101)[None]
    points = [[0, 0.1], [0.2, 0.8], [0.3, 0.81], [1, 0.9]]
    result = orple.apply("curves", {"image": ramp}, all=points).ravel()
    assert np.allclose(result[[0, 20, 30, 100]], [0.1, 0.8, 0.81, 0.9], atol=1e-6)
    assert np.diff(result).min() >= 0


def test_curves_of_one_channel_follow_that_of_all(orple):
    image = random(5, 7, 4) * 0.9 + 0.1
    result = orple.apply("curves", {"image": image}, all=[[0, 1], [1, 0]], green=[[0, 0], [1, 0.5]])
    assert_close(result, image * [-1, -0.5, -1, 1] + [1, 0.5, 1, 0])


@pytest.mark.parametrize("amount", [0, 1, 1.5])
def test_saturation(orple, amount):
    image = random(5, 7, 3)
    grey = (image @ BRIGHTNESS)[..., None]
    assert_close(
        orple.apply("saturation", {"image": image}, amount=amount), grey + amount * (image - grey)
    )


def test_vibrance_spares_strong_colours(orple):
    result = orple.apply("saturation", {"image": [[[1, 0, 0], [0.6, 0.5, 0.5]]]}, vibrance=1)[0]
    assert np.allclose(result[0], [1, 0, 0], atol=1e-5) and np.ptp(result[1]) > 0.17


def test_white_balance(orple):
    cast, grey = np.array([[[0.7, 0.6, 0.4]]]), {"image": np.full((1, 1, 3), 0.5)}
    result = orple.apply("white-balance", {"image": cast}, neutral=cast.ravel().tolist())
    assert_close(to_light(result), np.ones((1, 1, 3)) * (to_light(cast) @ BRIGHTNESS), 1e-3)
    assert_close(orple.apply("white-balance", grey), grey["image"], 1e-4)
    red, green, blue = orple.apply("white-balance", grey, temperature=9000).ravel()
    assert red > green > blue
    red, green, blue = orple.apply("white-balance", grey, tint=0.2).ravel()
    assert green < 0.5 < min(red, blue)


@pytest.mark.parametrize("node", ["white-balance", "exposure", "exposure, set: {automatic: true}"])
def test_an_edge_stays_sharp_when_magnified(orple, node):
    with open("g.orple", "w") as graph:
        graph.write(
            "orple: 1\noutputs: {result: out}\nnodes:\n  edge: {type: stripes, set: {width: 64}}\n"
            f"  out: {{in: {{image: edge}}, type: {node}}}\n"
        )
    whole = orple.render("g.orple")
    near = orple.render("g.orple", "--level=-10", f"--window={(32 << 10) - 4},0,9,1")
    assert_close(near[:1, [0, 8]], whole[:1, [16, 48]], 1e-4)


def test_exposure_works_on_light(orple):
    image = random(9, 11, 3) * 0.9 + 0.1
    assert_close(
        to_light(orple.apply("exposure", {"image": image}, stops=1.5)),
        to_light(image) * 2**1.5,
        2e-3,
    )
    assert 0.95 < orple.apply("exposure", {"image": image}, stops=8, shoulder=0.5).max() <= 1
    light = to_light(orple.apply("exposure", {"image": image}, automatic="true")) @ BRIGHTNESS
    assert abs(np.exp(np.log(light).mean()) - 0.18) < 0.005


def test_convert_colour_to_linear_light(orple):
    image = random(9, 11, 3)
    assert_close(
        orple.apply("convert-colour", {"image": image}, space="linear"), to_light(image), 2e-4
    )
    assert_close(
        orple.apply("convert-colour", {"image": image}, space="linear", assign="true"), image
    )


@pytest.mark.parametrize("space", ["display-p3", "adobe-rgb", "prophoto", "rec2020"])
def test_convert_colour_agrees_with_pillow(orple, space):
    source = Image.fromarray(random_codes(np.uint8, 20, 30, 3))
    result = orple.apply("convert-colour", {"image": np.asarray(source) / 255}, space=space)
    orple.run("render", "one.orple", "--depth=8", "-o", "out.png")
    profile = io.BytesIO(Image.open("out.png").info["icc_profile"])
    expected = ImageCms.profileToProfile(source, ImageCms.createProfile("sRGB"), profile, 1)
    assert_close(result, np.asarray(expected) / 255, 1.5 / 255)
    assert rms(result - np.asarray(source) / 255) > 0.02


def test_srgb_red_in_display_p3(orple):
    result = orple.apply("convert-colour", {"image": [[[1, 0, 0]]]}, space="display-p3")
    assert_close(result, [[[0.9175, 0.2003, 0.1386]]], 1e-3)
