import json
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageCms

from support.files import assert_close, random_codes, save_png, to_light

SRGB = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
# The same profile with its red and blue primaries swapped.
SWAPPED = SRGB.replace(b"rXYZ", b"?XYZ").replace(b"bXYZ", b"rXYZ").replace(b"?XYZ", b"bXYZ")
ORANGE = (230, 120, 30)


def flat(name, colour, **options):
    Image.new("RGB", (64, 40), colour).save(name, **options)


@pytest.fixture
def halves(orple):
    save_png("mask.png", np.repeat([[[255]] * 32 + [[0]] * 32], 40, 0).astype(np.uint8))
    return "mask.png"


@pytest.mark.parametrize("source", ["png", "jpg", "tif"])
@pytest.mark.parametrize("target", ["png", "jpg", "tif"])
def test_profile_is_carried(orple, source, target):
    flat(f"in.{source}", ORANGE, icc_profile=SWAPPED)
    orple.run("render", "equalise", f"in.{source}", "-o", f"out.{target}")
    assert Image.open(f"out.{target}").info["icc_profile"] == SWAPPED
    assert_close(np.asarray(Image.open(f"out.{target}"), float), np.full((40, 64, 3), ORANGE), 2)


@pytest.mark.parametrize("first, second", [("plain", "swapped"), ("swapped", "plain")])
def test_one_colour_in_two_profiles(orple, halves, first, second):
    flat("plain.png", ORANGE)
    flat("swapped.png", ORANGE[::-1], icc_profile=SWAPPED)
    orple.run("render", "blend", f"{first}.png", f"{second}.png", halves, "-o", "out.png")
    out, expected = Image.open("out.png"), Image.open(f"{first}.png")
    assert np.array_equal(out, expected)
    assert out.info.get("icc_profile") == expected.info.get("icc_profile")


def test_detail_is_converted(orple):
    pixels = random_codes(np.uint8, 40, 64, 3)
    flat("plain.png", ORANGE)
    Image.fromarray(pixels[..., ::-1]).save("swapped.png", icc_profile=SWAPPED)
    assert_close(orple.render("blend", "plain.png", "swapped.png", "0"), pixels / 255, 1 / 255)


def test_constant_colours_are_srgb(orple):
    flat("swapped.png", (0, 0, 0), icc_profile=SWAPPED)
    result = orple.render("blend", "#e6781e", "swapped.png", "1")
    assert_close(result, np.full((40, 64, 3), ORANGE[::-1]) / 255, 1 / 255)


def test_paint_is_srgb(orple):
    flat("swapped.png", (0, 0, 0), icc_profile=SWAPPED)
    Path("p.orple").write_text(
        """orple: 1
nodes:
  photo: {type: load, set: {path: swapped.png}}
  out: {type: paint, in: {image: photo}, set: {strokes: 'size=2000 colour=#e6781e at 0,0'}}
outputs: {result: out}"""
    )
    assert_close(orple.render("p.orple"), np.full((40, 64, 3), ORANGE[::-1]) / 255, 1 / 255)


def test_srgb_profiles_are_not_converted(orple):
    pixels = random_codes(np.uint8, 40, 64, 3)
    flat("plain.png", ORANGE)
    Image.fromarray(pixels).save("tagged.png", icc_profile=SRGB)
    assert_close(orple.render("blend", "plain.png", "tagged.png", "0"), pixels / 255, 1e-6)


@pytest.mark.parametrize("channels", [1, 3])
def test_gamma_one_is_linear(orple, halves, channels):
    light = round(float(to_light(np.array(0.6))) * 65535)
    save_png("linear.png", np.full((40, 64, channels), light, np.uint16), gamma=1.0)
    flat("srgb.png", (153, 153, 153))

    assert_close(orple.render("convert", "linear.png"), np.full((40, 64, channels), light / 65535))
    assert json.loads(orple.run("info", "--json", "result.tif").stdout)["profile"] == "Gamma 1.00"
    in_srgb = orple.render("blend", "srgb.png", "linear.png", halves)
    assert_close(in_srgb, np.full((40, 64, 3), 0.6), 1e-3)
    in_light = orple.render("blend", "linear.png", "srgb.png", halves)
    assert_close(in_light, np.full((40, 64, 3), light / 65535), 1e-3)
    assert json.loads(orple.run("info", "--json", "result.tif").stdout)["profile"] is not None


def test_a_mask_is_not_converted(orple):
    save_png("mask.png", np.full((40, 64, 1), 51, np.uint8), gamma=1.0)
    flat("white.png", (255, 255, 255))
    assert_close(orple.render("blend", "white.png", "0", "mask.png"), np.full((40, 64, 3), 0.2))
