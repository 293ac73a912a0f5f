"""Joining the layers of a panorama."""

import numpy as np
import pytest
from PIL import Image

from support.files import assert_close, save_tiff
from support.scenes import grid, rms, save_frames, texture

SCENE = texture(320, 120)
X, Y = grid(320, 120)


def layer(colour, cover, hidden=0):
    cover = np.atleast_3d(cover)
    return np.dstack([np.where(cover, colour * np.ones(3), hidden), cover])


def save_cropped(name, pixels, x, y, whole=None):
    """As nona does."""
    tags = [(286, "2I", 1, (x, 150)), (287, "2I", 1, (y, 150))]
    if whole is not None:
        tags += [(33300, "I", 1, whole[0]), (33301, "I", 1, whole[1])]
    opaque = layer(pixels, np.ones(pixels.shape[:2]))
    save_tiff(name, opaque.astype(np.float32), resolution=(150, 150), extratags=tags)


@pytest.mark.parametrize("hidden", [[0, 0, 0], [1, 0, 1]])
def test_no_dark_rims(orple, hidden):
    discs = [np.hypot(X - x, Y - 60) < 50 for x in (90, 160, 230)]
    result = orple.render("mosaic", *save_frames([layer(0.5, disc, hidden) for disc in discs]))
    assert_close(result, layer(0.5, np.any(discs, 0)))


@pytest.mark.parametrize("place", [0, 1, 2])
def test_covered_layer(orple, place):
    layers = [layer(SCENE, X < 200), layer(SCENE, X > 120)]
    layers.insert(place, layer(SCENE, np.hypot(X - 160, Y - 60) < 20))
    assert_close(orple.render("mosaic", *save_frames(layers)), layer(SCENE, X >= 0), 0.02)


def test_empty_layer(orple):
    layers = [layer(0, X < 0), layer(SCENE, X >= 0)]
    assert_close(orple.render("mosaic", *save_frames(layers)), layers[1])


def test_positions_from_tiff_tags(orple):
    save_cropped("a.tif", SCENE[:100, :201], 1003, 51)
    save_cropped("b.tif", SCENE[15:, 117:], 1003 + 117, 51 + 15)
    expected = layer(SCENE, (X < 201) & (Y < 100) | (X >= 117) & (Y >= 15))
    assert_close(orple.render("mosaic", "a.tif", "b.tif", "levels=0"), expected)
    assert rms(orple.render("mosaic", "a.tif", "b.tif") - expected) < 0.002


def test_many_layers_at_given_offsets(orple):
    places = [(x, y) for x in range(0, 241, 48) for y in (0, 41)]
    files = save_frames([SCENE[y : y + 79, x : x + 80] for x, y in places])
    offsets = ",".join(f"{x - 30},{y - 7}" for x, y in places)
    assert_close(orple.render("mosaic", *files, f"offsets={offsets}"), layer(SCENE, X >= 0), 0.02)
    assert "24 numbers, not 2" in orple.fails(
        "render", "mosaic", *files, "offsets=1,2", "-o", "o.tif"
    )


def test_step_of_exposure_is_spread(orple):
    result = orple.render("mosaic", *save_frames([layer(0.4, X < 220), layer(0.6, X >= 100)]))
    row = result[60, :, 0]
    assert abs(row[0] - 0.4) < 0.01 and abs(row[-1] - 0.6) < 0.01 and abs(row[160] - 0.5) < 0.02
    assert np.abs(np.diff(row)).max() < 0.01


def test_given_masks(orple):
    files = save_frames([layer(0.25, X < 220), layer(0.75, X >= 100)])
    save_frames([X < 110 + Y / 2, X >= 110 + Y / 2], "m")
    result = orple.render("mosaic", *files, "masks=m*.tif", "levels=0")
    assert_close(result, layer(np.where(X < 110 + Y / 2, 0.25, 0.75)[..., None], X >= 0))


def test_seam_goes_round_what_moved(orple):
    ball = np.hypot(X - 160, Y - 60) < 18
    files = save_frames(
        [layer(np.where(ball[..., None], 1, SCENE), X < 230), layer(SCENE, X >= 90)]
    )

    def share_shown(*settings):
        return (orple.render("mosaic", *files, "levels=0", *settings)[ball, 0] == 1).mean()

    assert 0.4 < share_shown("seams.avoid=0") < 0.6
    assert share_shown() in (0, 1)


def test_no_step_across_the_wrap(orple):
    layers = [layer(0.4, X < 180), layer(0.6, X >= 140)]
    row = orple.render("mosaic", *save_frames(layers), "edge=wrap-x")[60, :, 0]
    assert np.abs(row - np.roll(row, 1)).max() < 0.01 and np.ptp(row) > 0.15


def test_layer_across_the_wrap(orple):
    save_cropped("a.tif", SCENE[:, 30:230], 30, 0, (320, 120))
    save_cropped("b.tif", np.roll(SCENE, -190, 1)[:, :200], 190, 0, (320, 120))
    result = orple.render("mosaic", "a.tif", "b.tif", "edge=wrap-x")
    assert_close(result, layer(SCENE, X >= 0), 0.02)


def test_real_layers(orple, samples):
    """The expected picture is Multiblend's, which trims empty margins and has other seams."""
    folder = samples / "photos/panorama"
    offsets = "offsets=-91,204,-167,202,-41,193"
    result = orple.render("mosaic", folder / "img_*_alpha.png", offsets)
    covered = result[..., 3] > 0.999
    result = result[covered.any(1)][:, covered.any(0)]
    expected = np.asarray(Image.open(folder / "expected_alpha.png")) / 255
    opaque = expected[..., 3] == 1
    assert result.shape == expected.shape and (result[opaque, 3] > 0.999).all()
    assert rms((result - expected)[opaque]) < 0.03
