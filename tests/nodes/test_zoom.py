"""The zoom node, against closed forms, and the film that is made with it."""

from fractions import Fraction

import numpy as np
import pytest

from support.files import assert_close, load_floats, random, save_floats
from support.charts import write_graph
from support.scenes import blur, expand


def zoomed(source, **constants):
    """`source` is a file, or a node's type and constants."""
    node = source if isinstance(source, str) else (source[0], {}, source[1])
    return write_graph("view", source=node, view=("zoom", {"image": "source"}, constants))


def places(width, height):
    """A picture of each pixel's own coordinates. Reduce, Expand and a cubic all keep it."""
    y, x = np.mgrid[:height, :width]
    return np.dstack([x, y, x - 2 * y])


@pytest.mark.parametrize("angle", [0, 25, -130])
@pytest.mark.parametrize("zoom", [-2, -1.3, 0, 0.01, 0.5, 2, 3.99, 7.4])
def test_each_pixel_shows_its_place(orple, zoom, angle):
    shot = {"x": 210.25, "y": 187.6, "width": 61, "height": 40, "zoom": zoom, "angle": angle}
    seen = orple.apply("zoom", {"image": places(420, 380)}, **shot)
    y, x = np.mgrid[:40, :61]
    offset = (x - 30 + 1j * (y - 19.5)) * np.exp(-1j * np.radians(angle)) / 2**zoom
    # A widened cubic is not quite true to a slope, by a few hundredths of a pixel of the frame.
    tolerance = 0.02 / 2**zoom + 1e-4
    assert_close(seen[..., :2], np.dstack([210.25 + offset.real, 187.6 + offset.imag]), tolerance)


def test_whole_zooms_show_one_level(orple):
    image = random(31, 45, 3)
    assert_close(orple.apply("zoom", {"image": image}), image, 0)
    doubled = orple.apply("zoom", {"image": image}, zoom=1)
    assert_close(doubled, expand(image, (62, 90, 3))[15:46, 22:67])


def test_fit_starts_on_the_whole_image_and_holds_the_point(orple):
    image = {"image": places(200, 120)}
    y, x = np.mgrid[:60, :100]
    for zoom in 0, 1.5:
        seen = orple.apply("zoom", image, fit="true", width=100, x=40.5, y=90.5, zoom=zoom)
        expected = np.dstack([40.5 + (x - 20) * 2 / 2**zoom, 90.5 + (y - 45) * 2 / 2**zoom])
        assert_close(seen[3:-3, 3:-3, :2], expected[3:-3, 3:-3], 0.03)


def test_what_lies_outside(orple):
    image = {"image": 0.5 + random(24, 20, 3) / 2}
    shot = {"zoom": -1.4, "width": 64, "height": 64}
    assert orple.apply("zoom", image, **shot).min() > 0.5
    clear = orple.apply("zoom", image, outside="colour", **shot)
    assert_close(clear[[0, 32], [0, 32], 3:].T[..., None], [[[0], [1]]])
    red = orple.apply("zoom", image, outside="colour", background="red", **shot)
    assert_close(red[:1, :1], [[[1, 0, 0]]])
    # Six copies take 45 pixels, although 20 is no multiple of the coarser level's step.
    copies = orple.apply("zoom", image, outside="wrap", zoom=np.log2(3 / 16), width=90, height=8)
    assert copies.std() > 0.005
    assert_close(copies[:, 45:], copies[:, :45])


def edge_in(row):
    """Where a row that steps once from one value to another does so."""
    return np.sum((row - row[-1]) / (row[0] - row[-1])) - 0.5


@pytest.mark.parametrize("zoom", [10.3, 25.8, 39.5, 40])
def test_the_centre_stays_put(orple, zoom):
    """The first edge of the squares is at half their period, at any level."""
    squares = ("squares", {"period": 64, "width": 256})
    x = 32 + 5 * 2.0**-40
    row = orple.render(zoomed(squares, zoom=zoom, x=x, y=11.3, width=41, height=3))[1, :, 0]
    assert abs(edge_in(row) - (20 - 5 * 2 ** (zoom - 40))) < 0.03


def test_its_own_magnification_is_exact_far_from_the_centre(orple):
    """The edge lies some 2^58 pixels from the centre, where doubles are 64 apart."""
    level, width, x = -39, 1000000, 900000
    squares = ("squares", {"period": 64, "width": width, "height": 64})
    graph = zoomed(squares, x=x, y=16, zoom=-1, height=1, width=width)
    edge = int((Fraction(width - 1, 2) + Fraction(32 - x, 2)) * 2**-level)
    window = f"--window={edge - 17},0,41,1"
    row = orple.render(graph, f"--level={level}", window)[0, :, 0]
    assert abs(edge_in(row) - 17) < 0.03


def changes(orple, graph, zooms):
    frames = [orple.render(graph, f"view.zoom={zoom}") for zoom in zooms]
    return np.sqrt(np.mean(np.diff(frames, axis=0) ** 2, axis=(1, 2, 3)))


@pytest.mark.parametrize("whole", [-1, 0, 3, 33])
def test_nothing_pops_in_at_a_whole_zoom(orple, whole):
    rock = ("rock", {"width": 512})
    graph = zoomed(rock, x=200.3, y=301.7, width=48, height=32)
    steps = changes(orple, graph, whole + (np.arange(7) - 3.5) / 100)
    assert steps.min() > 0 and steps.max() < 1.25 * steps.min()
    # Nor is any step hidden between those frames.
    assert changes(orple, graph, [whole - 1e-5, whole, whole + 1e-5]).max() < steps.min() / 100


def test_shrinking_does_not_alias(orple):
    """Stripes of a period of 2.2 pixels are too fine for the frame."""
    stripes = np.tile(np.sin(np.arange(400) * 2 * np.pi / 2.2), (40, 1))
    assert orple.apply("zoom", {"image": stripes}, zoom=-0.7, width=100, height=8).std() < 0.03


def test_a_constant_is_refused(orple):
    graph = write_graph("view", view=("zoom", {}, {"image": "red"}))
    assert "has no size" in orple.fails("render", graph, "-o", "out.png")


def test_fly_in_goes_from_the_picture_to_invented_detail(orple):
    picture = 0.5 + 2 * (blur(random(72, 128, 1), 1) - 0.5)
    save_floats("picture.tif", picture)
    film = ["render", "fly-in", "picture.tif", "width=128", "height=72", "--depth=32"]
    for frame in 0, 239:
        orple.run(*film, f"--frames={frame}", "-o", "learned-#.tif")
    orple.run(*film, "invent=false", "--frames=239", "-o", "plain.tif")
    assert_close(load_floats("learned-0.tif"), picture)
    learned, plain = (
        np.diff(load_floats(f"{name}.tif"), axis=0) for name in ("learned-239", "plain")
    )
    assert learned.std() > 0.2 * np.diff(picture, axis=0).std() > 20 * plain.std()
