"""What each node computes, against NumPy or a closed form."""

from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from support.files import assert_close, premultiplied, random, save_floats

A, B = random(21, 34, 3) + 0.1, random(21, 34, 3, seed=1) + 0.1
MASK = random(21, 34, 1, seed=2) * 0.9 + 0.1
RGBA = np.dstack([A, MASK])


@pytest.mark.parametrize(
    "operation, expected",
    [
        ("add", A + B),
        ("subtract", A - B),
        ("multiply", A * B),
        ("divide", A / B),
        ("min", np.minimum(A, B)),
        ("max", np.maximum(A, B)),
        ("abs", np.abs(A - B)),
        ("power", A**B),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_math(orple, operation, expected):
    result = orple.apply("math", {"a": RGBA, "b": B}, operation=operation)
    assert_close(result, np.dstack([expected, MASK]))


def test_math_makes_no_nan(orple):
    values = {"a": [[-4, 0, 4]]}
    assert_close(orple.apply("math", values, operation="divide"), [[0, 0, 0]])
    assert_close(orple.apply("math", values, operation="power", b=-0.5), [[-0.5, 0, 0.5]])
    assert_close(orple.apply("math", values, operation="power", b=2), [[16, 0, 16]])
    assert_close(orple.apply("math", values, operation="abs"), [[4, 0, 4]])


def test_mix(orple):
    assert_close(orple.apply("mix", {"a": A, "b": B, "mask": MASK}), MASK * A + (1 - MASK) * B)
    assert_close(orple.apply("mix", {"b": B}, a="red", mask=0.25), 0.75 * B + [0.25, 0, 0])


def luminosity(colour):
    return (colour @ [0.3, 0.59, 0.11])[..., None]


def set_luminosity(colour, wanted):
    colour = colour + wanted - luminosity(colour)
    low, high = colour.min(2, keepdims=True), colour.max(2, keepdims=True)
    colour = np.where(low < 0, wanted + (colour - wanted) * wanted / (wanted - low), colour)
    return np.where(high > 1, wanted + (colour - wanted) * (1 - wanted) / (high - wanted), colour)


def set_saturation(colour, model):
    spread = np.ptp(model, 2, keepdims=True) / np.ptp(colour, 2, keepdims=True)
    return (colour - colour.min(2, keepdims=True)) * spread


def hard_light(b, f):
    return np.where(f <= 0.5, b * 2 * f, b + (2 * f - 1) - b * (2 * f - 1))


def soft_light(b, f):
    d = np.where(b <= 0.25, ((16 * b - 12) * b + 4) * b, np.sqrt(b))
    return np.where(f <= 0.5, b - (1 - 2 * f) * b * (1 - b), b + (2 * f - 1) * (d - b))


MODES = {
    "normal": lambda b, f: f,
    "multiply": lambda b, f: b * f,
    "screen": lambda b, f: 1 - (1 - b) * (1 - f),
    "overlay": lambda b, f: hard_light(f, b),
    "darken": np.minimum,
    "lighten": np.maximum,
    "dodge": lambda b, f: np.minimum(1, b / (1 - f)),
    "burn": lambda b, f: 1 - np.minimum(1, (1 - b) / f),
    "hard-light": hard_light,
    "soft-light": soft_light,
    "difference": lambda b, f: abs(b - f),
    "exclusion": lambda b, f: b + f - 2 * b * f,
    "add": np.add,
    "subtract": np.subtract,
    "hue": lambda b, f: set_luminosity(set_saturation(f, b), luminosity(b)),
    "saturation": lambda b, f: set_luminosity(set_saturation(b, f), luminosity(b)),
    "colour": lambda b, f: set_luminosity(f, luminosity(b)),
    "luminosity": lambda b, f: set_luminosity(b, luminosity(f)),
}


@pytest.mark.parametrize("mode", MODES)
def test_over(orple, mode):
    back, front = (random(21, 34, 4, seed=seed) * 0.9 + 0.05 for seed in (3, 4))
    b, f = back[..., :3], front[..., :3]
    behind, ahead = back[..., 3:], 0.8 * front[..., 3:]
    colour = (
        ahead * (1 - behind) * f + behind * (1 - ahead) * b + ahead * behind * MODES[mode](b, f)
    )
    result = orple.apply("over", {"back": back, "front": front}, mode=mode, opacity=0.8)
    assert_close(premultiplied(result), np.dstack([colour, ahead + behind - ahead * behind]))


def test_over_an_opaque_image_is_opaque(orple):
    assert_close(orple.apply("over", {"back": B, "front": RGBA}), MASK * A + (1 - MASK) * B)


def test_levels(orple):
    values = dict(black=0.2, white=0.9, gamma=2, out_black=0.1, out_white=0.6, clip="true")
    expected = 0.1 + 0.5 * np.sqrt(np.clip((A - 0.2) / 0.7, 0, 1))
    assert_close(
        orple.apply("levels", {"image": RGBA}, **values), np.dstack([expected, MASK]), 1e-4
    )
    assert_close(orple.apply("levels", {"image": A}, white=0.5), 2 * A)


def test_threshold_and_invert(orple):
    assert_close(orple.apply("threshold", {"image": A}, value=0.7), A > 0.7)
    soft = orple.apply("threshold", {"image": A}, value=0.7, softness=0.2)
    assert_close(soft, np.clip((A - 0.6) / 0.2, 0, 1))
    assert_close(orple.apply("invert", {"image": RGBA}), np.dstack([1 - A, MASK]))


def test_channels(orple):
    planes = {name: RGBA[..., c] for c, name in enumerate(["red", "green", "blue", "alpha"])}
    for name, plane in [*planes.items(), ("brightness", A @ [0.2126, 0.7152, 0.0722])]:
        assert_close(orple.apply("split-channels", {"image": RGBA}, f"out.{name}"), plane)
    assert_close(orple.apply("join-channels", planes), RGBA)
    assert_close(orple.apply("set-alpha", {"image": A, "alpha": MASK}), RGBA)
    halved = orple.apply("set-alpha", {"image": RGBA}, alpha=0.5)
    assert_close(halved, np.dstack([A, np.full_like(MASK, 0.5)]))


def test_exact_moves(orple):
    image = {"image": A}
    assert_close(orple.apply("crop", image, x=3, y=5, width=10), A[5:, 3:13], 0)
    assert_close(orple.apply("flip", image), A[:, ::-1], 0)
    assert_close(orple.apply("flip", image, direction="vertical"), A[::-1], 0)
    for turns in range(-1, 5):
        assert_close(orple.apply("rotate", image, angle=90 * turns), np.rot90(A, -turns), 0)
    rolled = orple.apply("translate", image, x=40, y=-3, outside="wrap")
    assert_close(rolled, np.roll(A, (-3, 40), (0, 1)), 0)


OUTSIDES = {
    "clamp": lambda i, n: i.clip(0, n - 1),
    "mirror": lambda i, n: n - 1 - abs(i % (2 * n - 2) - (n - 1)),
    "wrap": lambda i, n: i % n,
}


@pytest.mark.parametrize("outside", OUTSIDES)
def test_pad(orple, outside):
    rows = OUTSIDES[outside](np.arange(-70, 21), 21)
    columns = OUTSIDES[outside](np.arange(-1, 634), 34)
    result = orple.apply("pad", {"image": A}, left=1, top=70, right=600, outside=outside)
    assert_close(result, A[rows][:, columns], 0)


def test_pad_with_a_colour(orple):
    margins = [(0, 2), (3, 0), (0, 0)]
    clear = orple.apply("pad", {"image": A}, left=3, bottom=2)
    assert_close(clear, np.pad(np.dstack([A, np.ones_like(MASK)]), margins), 0)
    white = orple.apply("pad", {"image": RGBA}, left=3, bottom=2, background="white")
    assert_close(white, np.pad(RGBA, margins, constant_values=1))


def waves(x, y):
    return np.sin(x / 9) * np.cos(y / 7)


def test_moves_between_pixels(orple):
    y, x = np.mgrid[:80, :100]
    inner = np.s_[25:55, 35:65]
    moved = orple.apply("translate", {"image": waves(x, y)}, x=2.25, y=-0.5, outside="clamp")
    assert_close(moved[inner], waves(x - 2.25, y + 0.5)[inner], 1e-3)

    turned = orple.apply("rotate", {"image": waves(x, y)}, angle=30, fit="no", outside="clamp")
    source = (x - 49.5 + 1j * (y - 39.5)) * np.exp(-1j * np.radians(30))
    assert_close(turned[inner], waves(source.real + 49.5, source.imag + 39.5)[inner], 1e-3)


def test_rotate_keeps_the_whole_image(orple):
    result = orple.apply("rotate", {"image": np.ones((40, 60))}, angle=30)
    assert result.shape == (65, 72, 2)
    assert abs(result[..., 1].sum() - 40 * 60) < 5


@pytest.mark.parametrize(
    "name, peer",
    [
        ("lanczos", Image.LANCZOS),
        ("cubic", Image.BICUBIC),
        ("linear", Image.BILINEAR),
        ("nearest", Image.NEAREST),
    ],
)
@pytest.mark.parametrize("size", [(37, 23), (611, 129)], ids=str)
def test_resize(orple, name, peer, size):
    image = random(61, 101)
    result = orple.apply("resize", {"image": image}, width=size[0], height=size[1], filter=name)
    # Pillow drops the taps that pass an edge, where Orple repeats the edge.
    inner = np.s_[4:-4, 4:-4] if size[0] < 101 else np.s_[8:-8, 20:-20]
    assert_close(result[inner], np.asarray(Image.fromarray(image).resize(size, peer))[inner])


def test_shrinking_far_averages(orple):
    stripes = np.tile(np.arange(3000) % 2 + np.arange(3000) / 3000, (60, 1))
    result = orple.apply("resize", {"image": stripes}, width=50)
    assert result.shape == (1, 50, 1)
    assert np.abs(result[0, 3:-3, 0] - (0.5 + (np.arange(50) + 0.5) / 50)[3:-3]).max() < 1e-3


@pytest.mark.parametrize("sigma", [1, 2.5, 6, 6.1, 15, 40])
def test_blur_is_gaussian(orple, sigma):
    y, x = np.mgrid[-200:201, -201:202]
    result = orple.apply("blur", {"image": (x == 0) & (y == 0)}, sigma=sigma)
    bell = np.exp(-(x * x + y * y) / (2 * sigma**2)) / (2 * np.pi * sigma**2)
    assert_close(result, bell, 0.005 * bell.max())


@pytest.mark.parametrize("sigma", [2, 20])
def test_blur_keeps_the_colour_of_a_cut_out(orple, sigma):
    y, x = np.mgrid[-150:150, -150:150]
    disc = np.where((np.hypot(x, y) < 20)[..., None], [0.9, 0.4, 0.1, 1], [0, 1, 1, 0])
    result = orple.apply("blur", {"image": disc}, sigma=sigma)
    shown = result[result[..., 3] > 0]
    assert len(shown) > 1.5 * disc[..., 3].sum()
    assert np.abs(shown[:, :3] - [0.9, 0.4, 0.1]).max() < 1e-4


def test_constant_and_ramp(orple):
    constant = orple.apply("constant", {"like": A}, colour='"#ff000080"', height=2)
    assert_close(constant, np.full((2, 34, 4), [1, 0, 0, 128 / 255]))

    y, x = np.mgrid[:5, :9]
    size = dict(width=9, height=5)
    assert_close(orple.apply("ramp", {}, **size), x / 8)
    assert_close(
        orple.apply("ramp", {}, to_x=0.25, beyond="mirror", **size), 1 - abs(x % 4 - 2) / 2
    )
    radial = orple.apply("ramp", {}, kind="radial", from_x=0.5, **size)
    assert_close(radial, np.minimum(np.hypot(x - 4, y - 2) / 4, 1))
    stops = orple.apply("ramp", {}, colours="[[0.25, red], [0.5, blue], [1, white]]", **size)
    assert_close(stops[:1, [0, 3, 4, 6]], [[[1, 0, 0], [0.5, 0, 0.5], [0, 0, 1], [0.5, 0.5, 1]]])


@pytest.mark.parametrize(
    "kind, area",
    [
        ("ellipse", np.pi),
        ("rectangle", 4),
        ("polygon", 2.5 * np.sin(2 * np.pi / 5)),
        ("star", 5 * 0.4 * np.sin(np.pi / 5)),
    ],
)
def test_shape(orple, kind, area):
    values = dict(kind=kind, x=0.4, radius=0.25, aspect=1.5, angle=20, width=300, height=200)
    shape = orple.apply("shape", {}, **values)[..., 0]
    y, x = np.mgrid[:200, :300]
    assert shape.sum() == pytest.approx(area * 1.5 * 50**2, rel=0.002)
    assert np.average(x, weights=shape) == pytest.approx(119.5, abs=0.05)
    assert np.average(y, weights=shape) == pytest.approx(99.5, abs=0.05)


def pyramid_graph(orple, nodes):
    save_floats("a.tif", A)
    save_floats("b.tif", B)
    Path("g.orple").write_text(
        "orple: 1\noutputs: {result: out}\nnodes:\n"
        "  a: {type: load, set: {path: a.tif}}\n"
        "  b: {type: load, set: {path: b.tif}}\n"
        "  la: {type: laplacian, in: {image: a}, set: {levels: 2}}\n"
        "  lb: {type: laplacian, in: {image: b}, set: {levels: 2}}\n"
        "  b1: {type: band, in: {pyramid: lb}, set: {index: 1}}\n"
        "  out: {type: band, in: {pyramid: p}}\n" + nodes
    )
    return [orple.render("g.orple", f"out.index={index}") for index in range(3)]


def test_band_nodes(orple):
    a = pyramid_graph(orple, "  p: {type: band-gain, in: {pyramid: la}}")
    b = pyramid_graph(orple, "  p: {type: band-gain, in: {pyramid: lb}}")
    assert [band.shape for band in a] == [(21, 34, 3), (11, 17, 3), (6, 9, 3)]

    stronger = [np.where(abs(a[k]) >= abs(b[k]), a[k], b[k]) for k in (0, 1)]
    for node, expected in [
        ("max-abs, in: {a: la, b: lb}", [*stronger, (a[2] + b[2]) / 2]),
        ("replace-band, in: {pyramid: la, image: b1}, set: {index: 1}", [a[0], b[1], a[2]]),
        ("replace-band, in: {pyramid: la}, set: {image: 0}", [0 * a[0], a[1], a[2]]),
        (
            "band-gain, in: {pyramid: la}, set: {gains: [3], detail: 2, top: 0.5}",
            [6 * a[0], 2 * a[1], a[2] / 2],
        ),
    ]:
        for band, wanted in zip(pyramid_graph(orple, f"  p: {{type: {node}}}"), expected):
            assert_close(band, wanted)
