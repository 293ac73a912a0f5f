"""Fractals, and the presets that are made of them."""

import json
from pathlib import Path

import numpy as np
import pytest

from support.files import assert_close, load_floats, random, save_floats
from support.scenes import blur, grid, rms

FRACTAL = """orple: 1
inputs: {picture: {type: image, optional: true}}
nodes:
  dots: {type: fractal-seed}
  form: {type: fractal-generator, in: {image: picture}}
  f: {type: fractal, in: {seed: dots, generator: form}, set: {width: 256}}
  flat: {type: collapse, in: {pyramid: f.pyramid}}
outputs: {result: f}
"""
TEXTURES = "clouds woodgrain galaxy papyrus granite waves tree gasket beach".split()
REGULAR = ["dots.pattern=grid", "dots.density=1", "dots.low=1", "dots.high=1", "f.offset=0"]


@pytest.fixture
def fractal(orple):
    Path("f.orple").write_text(FRACTAL)
    return lambda *settings: orple.render("f.orple", *settings)


@pytest.mark.parametrize("gain", [0.4, 0.7, 1])
@pytest.mark.parametrize("kind", ["blob", "disc"])
def test_spectrum_follows_the_gain(fractal, gain, kind):
    """From 4 to 256 cycles across the image, each octave has gain^2 of the last one's variance."""
    image = fractal(
        "f.width=2048", "f.size=2", "f.tileable=true", f"f.gain={gain}", f"form.kind={kind}"
    )[..., 0]
    cycles = np.arange(-256, 256)
    power = np.abs(np.fft.fft(np.fft.fft(image)[:, cycles].T)[:, cycles]) ** 2
    octave = np.log2(np.maximum(np.hypot(*np.meshgrid(cycles, cycles)), 1))
    variances = np.log2(np.bincount(octave.astype(int).ravel(), power.ravel())[2:8])
    line = np.polyfit(np.arange(6), variances, 1)
    assert abs(line[0] - 2 * np.log2(gain)) < 0.15
    assert np.abs(variances - np.polyval(line, np.arange(6))).max() < 0.4


def test_regular_seed_is_convolved_with_the_generator(fractal):
    picture = blur(random(32, 32, 3), 2)
    save_floats("p.tif", picture)
    settings = ["p.tif", "form.detail=32", "f.size=0.125", "f.octaves=1", *REGULAR]
    assert_close(fractal(*settings, "dots.density=0.25")[16:48, 80:112], picture)
    assert not fractal(*settings, "dots.density=0.25")[50:78].any()


def test_octaves_without_a_new_seed_are_copies(fractal):
    settings = [
        "f.tileable=true",
        "f.reseed=false",
        f"f.x={0.5 / 256}",
        f"f.y={0.5 / 256}",
        "f.offset=0",
        "form.detail=64",
    ]
    first = fractal(*settings, "f.octaves=1")
    second = (fractal(*settings, "f.octaves=2", "f.gain=0.5") - first) / 0.5
    assert rms(second - np.tile(first[::2, ::2], (2, 2, 1))) < 0.03 * rms(first)
    other = (fractal(*settings, "f.octaves=2", "f.gain=0.5", "f.reseed=true") - first) / 0.5
    assert rms(other - second) > 0.5 * rms(first)


@pytest.mark.parametrize("pattern", ["random", "grid", "staggered"])
@pytest.mark.parametrize("tileable", ["true", "false"])
def test_density_and_amplitudes(fractal, pattern, tileable):
    settings = ["form.kind=disc", "f.size=0.03", "f.width=1000", "f.octaves=1", "f.offset=0"]
    dots = [
        f"dots.pattern={pattern}",
        "dots.density=2",
        "dots.low=1",
        "dots.high=4",
        "dots.rarity=2",
    ]
    mean = fractal(*settings, *dots, f"f.tileable={tileable}").mean()
    assert abs(mean / (2 * np.pi / 4 * (1 + 3 / 3)) - 1) < 0.04


@pytest.mark.parametrize(
    "kind, area", [("disc", np.pi / 4), ("ring", np.pi / 4 * 7 / 16), ("triangle", 0.5)]
)
def test_generators(orple, kind, area):
    assert abs(orple.apply("fractal-generator", {}, kind=kind).mean() - area) < 0.005


def test_generator_is_stretched_and_turned(orple):
    lying = orple.apply("fractal-generator", {}, kind="line", aspect=0.5)
    standing = orple.apply("fractal-generator", {}, kind="line", aspect=0.5, angle=90)
    assert lying.shape == (8, 64, 1)
    assert_close(standing, np.rot90(lying, -1), 0.07)


@pytest.mark.parametrize(
    "settings", [[], ["f.tileable=true", "f.width=251"], ["form.kind=ring", *REGULAR]]
)
@pytest.mark.parametrize("level", [2, 0, -2])
def test_pyramid_collapses_to_the_image(fractal, settings, level):
    image = fractal(*settings, f"--level={level}", "-o", "flat=flat.tif")
    assert_close(load_floats("flat.tif"), image, 1e-4)


def test_a_seed_is_one_picture_at_any_size(fractal):
    picture = fractal("f.gain=0.5")
    assert (fractal("f.gain=0.5", "--threads=1") == picture).all()
    assert rms(fractal("f.gain=0.5", "f.width=1024")[::4, ::4] - picture) < 0.06 * picture.std()
    for other in "dots.seed=2", "f.variation=1":
        assert rms(fractal("f.gain=0.5", other) - picture) > 0.5 * picture.std()


def test_it_tiles_at_the_deepest_level(fractal):
    """A window at an edge needs the other edge too, and so spans more than 2^64 tiles."""
    deep = "f.tileable=true", "f.gain=0.9", "--level=-40"
    left, right = (fractal(*deep, f"--window={x},0,32,32") for x in (0, (256 << 40) - 32))
    assert rms(left[:, 0] - right[:, -1]) < 2 * rms(np.diff(left, 1, 1))


@pytest.mark.parametrize("level", [-5, -20, -40])
def test_zooming_in_brings_detail(fractal, level):
    """With a gain of 1, every level is as rough as level 0."""
    corner = int(0.93 * 250 * 2**-level)
    settings = ["f.gain=1", "f.width=250", "f.size=0.37"]
    window = fractal(*settings, f"--level={level}", f"--window={corner},{corner},128,128")
    assert 0.85 < rms(np.diff(window, 1, 1)) / rms(np.diff(fractal(*settings), 1, 1)) < 1.15

    coarser = fractal(
        *settings, f"--level={level + 1}", f"--window={corner // 2},{corner // 2},64,64"
    )
    shared = (
        blur(window, 4)[corner % 2 :: 2, corner % 2 :: 2],
        blur(coarser, 2)[corner % 2 :, corner % 2 :],
    )
    assert rms((shared[0][:60, :60] - shared[1][:60, :60])[8:-8, 8:-8]) < 0.05


def test_a_window_costs_only_its_tiles(fractal):
    def tiles(width):
        fractal(f"f.width={width}", "--window=3000,3000,100,100", "--threads=1", "--stats=s.json")
        return sum(row["tiles"] for row in json.loads(Path("s.json").read_text())["nodes"])

    assert tiles(60000) < 2 * tiles(4000)


def assert_seamless(image):
    """The step across each edge is like those between the other rows and columns."""
    for axis in 0, 1:
        steps = np.abs(image - np.roll(image, 1, axis)).mean((1 - axis, 2))
        near = np.r_[steps[1:6], steps[-5:]]
        assert steps[0] <= 1.5 * near.max() + 1e-3
        assert near.max() <= 2 * np.percentile(steps, 98) + 1e-3


@pytest.mark.parametrize("size", [(257, 129), (256, 256), (97, 301), (270, 135), (33, 17)])
def test_tileable(fractal, size):
    settings = [f"f.width={size[0]}", f"f.height={size[1]}", "f.gain=0.4", f"dots.seed={size[0]}"]
    assert_seamless(fractal(*settings, "f.tileable=true"))
    with pytest.raises(AssertionError):
        assert_seamless(fractal(*settings))


@pytest.mark.parametrize("preset", TEXTURES)
def test_texture(orple, preset):
    size = ["width=301", "height=203"]
    picture = orple.render(preset, *size)
    assert picture.shape == (203, 301, 3) and picture.std((0, 1)).max() > 0.03
    assert (orple.render(preset, *size, "--window=150,40,99,120") == picture[40:160, 150:249]).all()
    assert rms(orple.render(preset, *size, "seed=2") - picture) > 0.01
    assert_seamless(orple.render(preset, *size, "tileable=true", "seed=7"))
    assert_seamless(orple.render(preset, "width=130", "height=257", "tileable=true", "seed=8"))
    assert orple.render(preset, "width=1", "height=1").shape == (1, 1, 3)


def test_gasket_is_pascals_triangle(orple):
    """A small triangle that points up belongs to the gasket where a binomial coefficient is odd."""
    orple.run(
        "render", "gasket", "width=800", "octaves=4", "size=0.45", "--depth=32", "-o", "holes=h.tif"
    )
    holes, side = load_floats("h.tif"), 0.45 * 800 / 8
    for row in range(16):
        for k in range(row + 1):
            x, y = 400 + (k - row / 2) * side, 80 + (row + 2 / 3) * side * np.sqrt(0.75)
            assert (holes[round(y), round(x), 0] < 0.5) == (row & k == k)


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_branches_fit_the_image(orple, seed):
    wood = orple.apply("branches", {}, seed=seed, size=0.98, width=300, height=200)[..., 1]
    x, y = (place[wood > 0] for place in grid(300, 200))
    assert 0 < min(x.min(), y.min(), 299 - x.max()) < 6
    assert wood[185, 150] == 1


def test_regular_branches_are_symmetric(orple):
    wood = orple.apply("branches", {}, wildness=0, width=200)[..., 1]
    assert_close(np.atleast_3d(wood), wood[:, ::-1], 1e-3)
