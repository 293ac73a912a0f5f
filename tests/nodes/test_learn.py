"""Detail that is learned from a sample, against the detail that was withheld."""

from functools import cache

import numpy as np
import pytest

from support.files import assert_close, premultiplied, random, save_floats
from support.charts import write_graph
from support.scenes import blur, expand, gaussian, rms
from support.spectra import spectral_distance

SIDE = 256
# Learning takes most of a run, in proportion to the sample. This much is enough for most tests.
QUARTER = np.s_[: SIDE // 2, : SIDE // 2]


def noise(slope, seed=0, stretch=1):
    """Its amplitude falls with that power of the frequency. It tiles."""
    across, down = np.meshgrid(np.fft.fftfreq(SIDE), np.fft.fftfreq(SIDE))
    gains = np.maximum(np.hypot(across * stretch, down), 4 / SIDE) ** -slope
    field = np.fft.ifft2(np.fft.fft2(random(SIDE, SIDE, seed=seed) - 0.5) * gains).real
    return np.atleast_3d(0.5 + 0.12 * (field - field.mean()) / field.std())


@cache
def pebbles():
    """Discs of all sizes and colours, each over those before it."""
    rng = np.random.default_rng(1)
    y, x = np.ogrid[:SIDE, :SIDE]
    picture = np.full((SIDE, SIDE, 3), 0.5)
    for radius in np.sort(2 / np.sqrt(rng.uniform(0.003, 1, 700)))[::-1]:
        cover = radius - np.sqrt((x - rng.uniform(0, SIDE)) ** 2 + (y - rng.uniform(0, SIDE)) ** 2)
        colour, inside = rng.uniform(0.2, 0.7) + rng.uniform(0, 0.15, 3), cover > 0
        picture[inside] += np.minimum(cover[inside, None], 1) * (colour - picture[inside])
    return picture


TEXTURES = {
    "rough": lambda: noise(1),
    "smooth": lambda: noise(1.6),
    "grain": lambda: noise(1.3, stretch=6),
    "blots": lambda: 0.25 + 0.5 * blur((noise(2) > 0.5) * 1.0, 0.5),
    "pebbles": pebbles,
}


def learner(image, sample=None, **constants):
    files = {"image": image} if sample is None else {"image": image, "sample": sample}
    for port, pixels in files.items():
        save_floats(f"{port}.tif", pixels)
    wires = {port: port for port in files}
    loads = {port: f"{port}.tif" for port in files}
    return write_graph("out", **loads, out=("learn-detail", wires, constants))


def view(orple, graph, level, *options, at=(20, 21), side=128):
    x, y = ((place << -level) - side // 2 for place in at)
    return orple.render(graph, f"--level={level}", f"--window={x},{y},{side},{side}", *options)


def band(image):
    return image - expand(gaussian(image, 1)[1], image.shape)


@pytest.mark.parametrize("levels", [1, 2])
@pytest.mark.parametrize("name", TEXTURES)
def test_the_spectrum_is_closer_to_the_withheld_original(orple, name, levels):
    original, *reduced = gaussian(TEXTURES[name](), levels)
    expanded = reduced[-1]
    for finer in [*reduced[-2::-1], original]:
        expanded = expand(expanded, finer.shape)
    learned = orple.render(learner(reduced[-1]), f"--level={-levels}")
    assert spectral_distance(learned, original) < spectral_distance(expanded, original) / 3


def test_without_variants_it_is_closer_pixel_by_pixel(orple):
    original, reduced = gaussian(pebbles(), 1)
    learned = orple.render(learner(reduced, amount=0), "--level=-1")
    assert rms(learned - original) < 0.75 * rms(expand(reduced, original.shape) - original)


@pytest.mark.parametrize("name", TEXTURES)
def test_detail_neither_fades_nor_grows(orple, name):
    picture = TEXTURES[name]()[QUARTER]
    graph = learner(picture)
    for level in -10, -40:
        seen = view(orple, graph, level)
        assert 0.3 < rms(band(seen)) / rms(band(gaussian(picture, 1)[1])) < 3
        assert abs(seen.mean() - picture[21, 20].mean()) < 0.3


def test_the_greatest_amount_is_stable(orple):
    seen = view(orple, learner(random(64, 64, 3), amount=2), -40)
    assert np.abs(seen - 0.5).max() < 3


@pytest.mark.parametrize("level", [-2, -4, -12, -40])
@pytest.mark.parametrize("name", ["rough", "pebbles"])
def test_reducing_a_level_gives_the_one_above(orple, name, level):
    picture = TEXTURES[name]()
    graph = learner(picture)
    above = view(orple, graph, level + 1, side=64)
    error = (gaussian(view(orple, graph, level), 1)[1] - above)[2:-2, 2:-2]
    assert rms(error) < picture.std() / 3 and rms(error) < 0.6 * rms(band(above))


def unevenness(image):
    """How much the strength and the mean of detail differ among the pixels of a block of 4 x 4."""
    detail = (image - blur(image, 1)).reshape(len(image) // 4, 4, -1, 4)
    strengths = np.sqrt((detail**2).mean(axis=(0, 2)))
    return np.ptp(strengths) / strengths.mean(), np.ptp(detail.mean(axis=(0, 2))) / strengths.mean()


def test_no_grid_shows(orple):
    """Expand itself favours the pixels that lie on coarse samples."""
    graph = learner(noise(1))
    strength, mean = unevenness(view(orple, graph, -12, side=512))
    plain, _ = unevenness(expand(view(orple, graph, -11, side=256), (512, 512, 1)))
    assert strength < plain / 2 and mean < 0.1


def test_a_flat_image_takes_on_the_sample(orple):
    """The grain runs across, and the other way once the sample is turned."""
    flat, grain = np.full((40, 40, 1), 0.5), noise(1.3, stretch=6)[QUARTER]
    for sample, along in (grain, 1), (grain.transpose(1, 0, 2), 0):
        seen = view(orple, learner(flat, sample), -12)
        assert np.diff(seen, axis=1 - along).std() > 2 * np.diff(seen, axis=along).std() > 0
    assert_close(orple.render(learner(flat, grain), "--level=-2"), np.full((160, 160), 0.5), 0)


def test_colours_that_differ_only_in_hue_get_detail(orple):
    tone = noise(1)[QUARTER]
    seen = view(orple, learner(np.dstack([tone, 1 - tone, np.full_like(tone, 0.5)])), -12)
    assert seen[..., 0].std() > 0.03
    assert_close(seen[..., :1] + seen[..., 1:2], np.ones((128, 128)), 1e-3)


def test_grey_and_colour_serve_each_other(orple):
    assert view(orple, learner(noise(1), pebbles()[QUARTER]), -8).shape == (128, 128, 1)
    seen = view(orple, learner(np.full((40, 40, 3), 0.5), noise(1)[QUARTER]), -8)
    assert seen.std() > 0.02 and np.ptp(seen, axis=2).max() < 1e-4


@pytest.mark.parametrize(
    "sample", [np.full((9, 9, 1), 0.3), np.ones((1, 1, 3)), np.zeros((9, 9, 4))]
)
def test_with_nothing_to_learn_it_is_expand(orple, sample):
    image = random(21, 30, 3)
    assert_close(orple.render(learner(image, sample), "--level=-1"), expand(image, (42, 60, 3)))


@pytest.mark.parametrize("shape", [(1, 2), (2, 2), (3, 7), (50, 1), (8, 8)])
def test_tiny_pictures_stay_in_bounds(orple, shape):
    seen = orple.render(learner(random(*shape, 3)), "--level=-40", "--window=0,0,64,64")
    assert np.abs(seen - 0.5).max() < 1.5


def test_an_outline_is_no_edge(orple):
    """A plain disc on transparency has nothing to teach, and stays plain."""
    alpha = np.atleast_3d(np.hypot(*np.mgrid[-24:24, -24:24]) < 17) * 1.0
    disc = np.dstack([np.full((48, 48, 3), 0.7), alpha])
    seen = premultiplied(orple.render(learner(disc, noise(1)[QUARTER]), "--level=-1"))
    assert_close(seen, expand(premultiplied(disc), (96, 96, 4)))
    image = random(21, 30, 3)
    assert_close(orple.render(learner(image, disc), "--level=-1"), expand(image, (42, 60, 3)))


def test_a_huge_sample_is_read_in_parts(orple):
    graph = write_graph(
        "out",
        land=("rock", {}, {"width": 1000000, "height": 4000}),
        out=("learn-detail", {"image": "land"}, {}),
    )
    assert band(view(orple, graph, -20, at=(999000, 2000))).std() > 0


def test_a_texture_still_tiles(orple):
    graph = write_graph(
        "out",
        stone=("clouds", {}, {"width": 48, "height": 48, "tileable": True}),
        out=("learn-detail", {"image": "stone"}, {"enlarge": 3}),
    )
    seen = orple.render(graph)
    steps = np.sqrt(np.mean((seen - np.roll(seen, 1, axis=1)) ** 2, axis=(0, 2)))
    assert steps[0] < steps[1:].max()


def test_only_the_seed_changes_the_pixels(orple):
    graph = learner(pebbles()[QUARTER])
    seen = view(orple, graph, -40, "--threads=1")
    assert_close(view(orple, graph, -40, "--threads=3", side=40), seen[44:84, 44:84], 0)
    assert rms(band(view(orple, graph, -40, "out.seed=2") - seen)) > rms(band(seen))


@pytest.mark.parametrize("level", [-3, -13])
def test_the_first_corner_is_like_any_other_place(orple, level):
    """Its margins have negative coordinates."""
    picture = noise(1.6)[:40, :40]
    graph = learner(picture, noise(1)[QUARTER], amount=0)
    corner = orple.render(graph, f"--level={level}", "--window=0,0,32,32")
    assert abs(corner[0, 0] - picture[0, 0]) < 0.2
    ramp = np.atleast_3d(np.add.outer(np.arange(9.0), np.arange(9.0) ** 2))
    plain = orple.render(learner(ramp, np.ones((2, 2))), f"--level={level}", "--window=0,0,8,8")
    for _ in range(-level):
        ramp = expand(ramp[:9, :9], (18, 18, 1))
    assert_close(plain, ramp[:8, :8])


def test_enlarge_gives_a_lower_level(orple):
    graph = learner(pebbles()[:50, :70])
    enlarged = orple.render("enlarge", "image.tif", "doublings=2")
    assert enlarged.shape == (200, 280, 3)
    assert_close(orple.render(graph, "--level=-2"), enlarged, 0)
    assert_close(orple.render(graph), pebbles()[:50, :70], 1e-7)
    assert "1000000" in orple.fails("render", "enlarge", "image.tif", "doublings=19", "-o", "x.tif")
