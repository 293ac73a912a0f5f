"""Textures and strokes against closed forms and an ink vector kept in NumPy."""

from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from support.files import load_floats, random, save_floats
from support.scenes import KERNEL, rms


def filtered(pixels, kernel):
    for axis in 0, 1:
        pixels = np.apply_along_axis(np.convolve, axis, pixels, kernel, "valid")
    return pixels


def view(orple, graph, level, x, y, width=64, height=64, *settings):
    return orple.render(graph, *settings, f"--level={level}", f"--window={x},{y},{width},{height}")


def reduce_error(orple, graph, level, x, y, side, *settings):
    """The level above, less Reduce of this one. The corner is in pixels of the level above."""
    fine = view(orple, graph, level, 2 * x - 2, 2 * y - 2, 2 * side + 3, 2 * side + 3, *settings)
    coarse = view(orple, graph, level + 1, x, y, side, side, *settings)
    assert coarse.std() > 0.02
    return coarse - filtered(fine, KERNEL)[::2, ::2]


def write(*strokes, nodes="", wires="", image=0, width=128):
    lines = "".join(f"        {stroke}\n" for stroke in strokes)
    Path("p.orple").write_text(
        f"orple: 1\nnodes:\n  p:\n    type: paint\n    in: {{{wires}}}\n    set:\n"
        f"      width: {width}\n      strokes: |\n{lines}      image: {image}\n"
        f"{nodes}outputs: {{result: p}}\n"
    )
    return "p.orple"


@pytest.mark.parametrize("period", [64, 37.3])
@pytest.mark.parametrize("level", [0, -10, -40])
def test_an_edge_of_squares_is_sharp(orple, level, period):
    """Far out, where a double cannot count pixels of level -40."""
    edge = Fraction(period) / 2 * 24001 * 2**-level
    row = view(
        orple,
        "live-texture",
        level,
        int(edge) - 8,
        int(period / 4 * 2**-level),
        17,
        1,
        "kind=squares",
        f"period={period}",
        "width=1000000",
        "height=100",
    )[0, :, 0]
    assert (row[:6] == 1).all() and (row[-6:] == 0).all()
    assert ((row > 0.01) & (row < 0.99)).sum() <= 3
    assert row.sum() - 8.5 == pytest.approx(float(edge % 1), abs=1e-5)


@pytest.mark.parametrize("kind", ["stripes", "sawtooth", "squares"])
@pytest.mark.parametrize("period", [2.5, 11, 40])
def test_waves_are_their_shape_under_the_spline(orple, kind, period):
    fine = 400
    x = (np.arange(-2 * fine, 49 * fine + 1) / fine)[:, None] + np.array([-1e-9, 1e-9])
    shape = (x / period + 0.5) % 1 if kind == "sawtooth" else abs(x) / period % 1 < 0.5
    t = abs(np.arange(-2 * fine, 2 * fine + 1) / fine)
    spline = ((2 - t) ** 3 - 4 * np.maximum(1 - t, 0) ** 3) / 6 / fine
    wave = np.convolve(shape.mean(axis=1), spline, "valid")[::fine] - 0.5
    expected = 0.5 + (2 * np.outer(wave, wave) if kind == "squares" else np.tile(wave, (48, 1)))
    result = orple.render("live-texture", f"kind={kind}", f"period={period}", "width=48")
    assert result.shape == (48, 48, 1)
    assert abs(result[..., 0] - expected).max() < 1e-4


@pytest.mark.parametrize("level", [2, 0, -10, -40])
@pytest.mark.parametrize(
    "kind, tolerance", [("rock", 0.008), ("sawtooth", 1e-5), ("squares", 1e-5)]
)
def test_a_level_of_a_texture_reduces_to_the_next(orple, kind, tolerance, level):
    corner = int(320 * 2.0 ** -(level + 1)) - 20
    error = reduce_error(orple, "live-texture", level, corner, corner, 64, f"kind={kind}")
    assert abs(error).max() < tolerance


def test_rock_keeps_its_detail_and_roughness_sets_how_much(orple):
    def detail(level, *settings):
        pixels = view(orple, "live-texture", level, *[300 << -level] * 2, 96, 96, *settings)
        return (pixels[2:-2, 2:-2] - filtered(pixels, KERNEL)).std()

    assert detail(-20) / detail(0) == pytest.approx(0.97**20, rel=0.1)
    assert detail(-40, "roughness=1") / detail(0, "roughness=1") == pytest.approx(1, rel=0.1)
    assert detail(-6, "roughness=0.7") / detail(-2, "roughness=0.7") == pytest.approx(0.24, rel=0.1)


def test_base_level_and_bands(orple):
    Path("t.orple").write_text(
        """orple: 1
nodes:
  deep: {type: rock, set: {width: 100, period: 64, base: -2}}
  small: {type: rock, set: {width: 100, period: 16}}
  whole: {type: collapse, in: {pyramid: deep.pyramid}}
  turned: {type: stripes, set: {width: 100, direction: horizontal, amplitude: 2}}
  plain: {type: white, set: {width: 100, amplitude: 0.25}}
  flat: {type: collapse, in: {pyramid: plain.pyramid}}
"""
    )
    names = "deep", "small", "whole", "turned", "flat"
    outputs = [word for name in names for word in ("-o", f"{name}={name}.tif")]
    orple.run("render", "t.orple", "--level=-1", "--depth=32", *outputs)
    deep, small, whole, turned, flat = (load_floats(f"{name}.tif") for name in names)
    assert (deep == small).all() and abs(whole - deep).max() < 1e-6
    assert (turned[:62] == 2).all() and (turned[66:126] == 0).all()
    assert (flat == 0.25).all()


@pytest.mark.parametrize("level", [1, 0, -10, -40])
def test_one_part_squares_and_two_parts_rock(orple, level):
    place = level, *[int(64 * 2.0**-level) - 24] * 2, 48, 48
    squares, rock = (
        view(orple, "live-texture", *place, f"kind={kind}", "period=64", "width=128")
        for kind in ("squares", "rock")
    )
    mixed = view(orple, write("level=1 base=0 size=400 squares=1 rock=2 at 32,32"), *place)
    assert squares.std() > 0.4 and abs(mixed - (squares + 2 * rock)).max() < 1e-6


def cover(level, corner, side, size, softness, a, b):
    """Of a straight stroke of level 0."""
    y, x = (np.mgrid[:side, :side] + np.reshape(corner[::-1], (2, 1, 1))) * 2.0**level
    point, start, way = x + 1j * y, complex(*a), complex(*b) - complex(*a)
    distance = abs(point - start - way * np.clip(((point - start) / way).real, 0, 1))
    soft = size / 2 * softness
    rims = size / 2 - soft / 2 + np.array([-distance, distance])
    t = np.clip(rims / np.hypot(soft, np.sqrt(20 / 3) * 2.0**level) + 0.5, 0, 1)
    return (t * t * (3 - 2 * t)).sum(axis=0) - 1


@pytest.mark.parametrize("level, corner", [(0, (0, 0)), (-3, (480, 400)), (-16, (64 << 16,) * 2)])
def test_ink_is_a_premultiplied_vector(orple, level, corner):
    """White, rock and squares, composited with OVER before any texture is looked up."""
    strokes = [
        ((0, 1, 0), 1, 90, 0.5, (20, 30), (110, 70)),
        ((0.2, 0, 0.8), 0.5, 40, 0, (64, 10), (70, 120)),
        ((0.5, 0.5, 0), 0.25, 30, 1, (10, 64), (120, 60)),
    ]
    side = 128
    ink = np.zeros((3, side, side))
    lines = []
    for amplitudes, opacity, size, softness, a, b in strokes:
        alpha = opacity * cover(level, corner, side, size, softness, a, b)
        ink = alpha * np.reshape(amplitudes, (3, 1, 1)) + (1 - alpha) * ink
        mix = "white=%g rock=%g squares=%g" % amplitudes
        shape = f"opacity={opacity} size={size} softness={softness}"
        lines.append(f"{mix} {shape} at {a[0]},{a[1]} {b[0]},{b[1]}")
    place = level, *corner, side, side
    rock, squares = (
        view(orple, "live-texture", *place, f"kind={kind}", "period=64", "width=128")[..., 0]
        for kind in ("rock", "squares")
    )
    expected = ink[0] + ink[1] * rock + ink[2] * squares
    assert abs(view(orple, write(*lines), *place)[..., 0] - expected).max() < 2e-6


MIXED = [
    "level=2 size=40 softness=0.5 rock=1 at 10,20 50,40",
    "size=30 squares=1 period=20 opacity=0.6 at 60,100,0.2 200,150,1",
    "level=-2 size=50 colour=0.9 at 400,420 by 150,100 -100,100",
    "size=2 colour=0 at 90,90 170,170",
    "tool=smooth size=20 softness=0.5 at 100,140 160,120",
    "level=-5 size=60 stripes=1 at 4000,4000 by 200,200",
    "tool=eraser level=1 size=9 opacity=0.7 at 50,50 80,75",
]


@pytest.mark.parametrize("level", [2, 1, 0, -1, -2, -3, -6])
def test_a_level_of_a_painting_reduces_to_the_next(orple, level):
    side = min(96, int(128 * 2.0**-level) - 4)
    corner = int(64 * 2.0**-level) - side // 2
    error = reduce_error(orple, write(*MIXED, width=256), level, corner, corner, side)
    assert rms(error) < 0.004 and abs(error).max() < 0.1


@pytest.mark.parametrize("level", [-1, -4, -9])
def test_fine_strokes_show_averaged_however_often_they_are_painted(orple, level):
    stroke = f"level={level} size=40 at {50 << -level},{60 << -level} by 100,0"
    area = (40 * 100 + np.pi * 20**2) * 4.0**level
    assert orple.render(write(stroke)).sum() == pytest.approx(area, rel=0.003)
    assert orple.render(write(*[stroke] * 3)).sum() == pytest.approx(area, rel=0.04)
    veiled = orple.render(write(stroke, "size=400 colour=0 opacity=0.75 at 64,64"))
    assert veiled.sum() == pytest.approx(area / 4, rel=0.003)


def test_a_stroke_at_the_deepest_level_lies_on_its_pixel(orple):
    x, y = (999_999 << 40) + 12345, (5 << 40) + 7
    graph = write(f"level=-40 size=9 at {x}.25,{y}", width=1_000_000)
    pixels = view(orple, graph, -40, x - 10, y - 10, 21, 21, "p.height=10")[..., 0]
    rows, columns = np.mgrid[-10:11, -10:11]
    assert np.average(columns, weights=pixels) == pytest.approx(0.25, abs=0.01)
    assert np.average(rows, weights=pixels) == pytest.approx(0, abs=0.01)


def test_pressure(orple):
    def column(scales):
        stroke = f"pressure={scales} size=40 at 0,64,0.5 127,64"
        pixels = orple.render(write(stroke))[:, 64, 0]
        return round(float(pixels.max()), 2), round(float(pixels.sum()), 1)

    assert [column(s) for s in ("size", "opacity", "both")] == [(1, 20), (0.5, 20), (0.5, 10)]


def test_colour_over_transparency_and_the_eraser(orple):
    graph = write(
        "size=60 colour=red at 40,64",
        "size=60 colour=blue opacity=0.5 at 80,64",
        "tool=eraser size=10 at 30,64",
        image="transparent",
    )
    row = orple.render(graph)[64]
    assert row[[20, 60, 100]].tolist() == [[1, 0, 0, 1], [0.5, 0, 0.5, 1], [0, 0, 1, 0.5]]
    assert row[30, 3] == 0


def test_smoothing_stops_refinement_and_keeps_the_mean(orple):
    rock = "size=400 rock=1 period=8 at 64,64"
    fine = "level=-3 size=16 colour=3 at 512,512"
    smooth = "tool=smooth size=60 at 64,64"
    before, after = (orple.render(write(rock, fine, *more)) for more in ([], [smooth]))
    assert (after[:30] == before[:30]).all()
    assert after[44:84, 44:84].mean() == pytest.approx(before[44:84, 44:84].mean(), abs=0.002)
    assert after[64, 64] > after[50:78, 50:78].mean() + 0.04

    def detail(*strokes):
        pixels = view(orple, write(*strokes), -6, 4000, 4000)
        return (pixels[2:-2, 2:-2] - filtered(pixels, KERNEL)).std()

    assert detail(rock, smooth) < 1e-3 * detail(rock)
    assert detail(rock, "opacity=0.5 " + smooth) == pytest.approx(detail(rock) / 2, rel=0.01)


def test_an_image_is_tiled_from_its_own_pyramid(orple):
    sample = random(10, 13, 3)
    save_floats("ink.tif", sample)
    options = {"nodes": "  ink: {type: load, set: {path: ink.tif}}\n", "wires": "ink: ink"}
    graph = write("level=3 base=0 size=100 image=1 at 8,8", **options)
    tiled = np.tile(sample, (13, 10, 1))[:128, :128]
    assert (orple.render(graph) == tiled).all()

    stuffed = np.zeros((256, 256, 3))
    stuffed[::2, ::2] = tiled
    expanded = filtered(stuffed, 2 * KERNEL)[:64, :64]
    assert abs(view(orple, graph, -1, 2, 2) - expanded).max() < 1e-6

    # Painted small, it shows its own pixels two levels down.
    graph = write("base=-2 size=400 image=1 at 64,64", **options)
    assert (view(orple, graph, -2, 130, 100) == tiled[:64, :64]).all()
    assert abs(orple.render(graph).mean(axis=(0, 1)) - sample.mean(axis=(0, 1))).max() < 0.01


def test_a_fractal_as_ink_keeps_refining(orple):
    nodes = "  ink: {type: rock, set: {width: 64, period: 8, seed: 5}}\n"
    graph = write("level=-1 size=900 image=1 at 100,100", nodes=nodes, wires="ink: ink")
    place = (64 + 20 << 19) + 3, 11 << 19
    expected = view(
        orple,
        "live-texture",
        -19,
        place[0] - (64 << 19),
        place[1],
        64,
        64,
        "width=64",
        "period=8",
        "seed=5",
    )
    assert (view(orple, graph, -20, *place) == expected).all()


def test_a_painted_mask_blends(orple):
    save_floats("a.tif", random(40, 50, 3))
    Path("m.orple").write_text(
        """orple: 1
nodes:
  a: {type: load, set: {path: a.tif}}
  mask: {type: paint, in: {like: a}, set: {image: 0, strokes: "size=16 at 25,20"}}
  out: {type: mix, in: {a: a, mask: mask}, set: {b: 0}}
outputs: {result: out}
"""
    )
    result = orple.render("m.orple")
    assert (result[18:22, 23:27] == random(40, 50, 3)[18:22, 23:27]).all()
    assert not result[:8].any()
    assert not orple.render("m.orple", "mask.strokes=")[..., 0].any()
    assert orple.render("m.orple", "mask.strokes=at 0,0\nat 49,0")[0, [0, 49]].all()


@pytest.mark.parametrize(
    "stroke, cause",
    [
        ("size=0 at 1,1", "size: 0 is out of range; it has to be 1 to 2000"),
        ("level=-41 at 1,1", "level: -41 is out of range"),
        ("size=2,5 at 1,1", "use a decimal point"),
        ("rokc=1 at 1,1", "did you mean 'rock'"),
        ("size=4 size=5 at 1,1", "'size' is given twice"),
        ("size=4", "there are no points"),
        ("size = 4 at 1,1", "'size' is out of place"),
        ("by 1,1", "'by' is out of place"),
        ("at 1,1 size=4", "'size=4' is out of place"),
        ("at 1, 1", "'1,' is not a point"),
        ("at 1,1,1,1", "is not a point"),
        ("at 1,nan", "is not a point"),
        ("at 1,1 2,2,1.5", "the pressure of point 2 has to be 0 to 1"),
        ("at 99999999999999999999999,1", "past the limit"),
        ("at 0,0 by 999999,0", "point 2 is more than 100000 pixels from the first"),
        ("at" + " 1,1" * 20001, "at most 20000 points"),
    ],
    ids=lambda text: text[:30],
)
def test_a_malformed_stroke_is_refused_with_its_line(orple, stroke, cause):
    message = orple.fails("check", write("at 1,1", "", "# fine so far", stroke, "at 2,2"))
    assert "p.orple:12: p.strokes: stroke 2: " in message and cause in message


def test_other_ways_to_write_strokes_name_their_line_too(orple):
    Path("l.orple").write_text(
        'orple: 1\nnodes:\n  p:\n    type: paint\n    set:\n      strokes:\n      - "at 1,1"\n'
        '      - "at 1"\n'
    )
    assert "l.orple:8: p.strokes: stroke 2: '1' is not a point" in orple.fails("check", "l.orple")
    Path("i.orple").write_text(
        "orple: 1\ninputs:\n  s:\n    type: strokes\n    default: |\n      at 1,1\n      at 1\n"
    )
    assert "i.orple:7: the default of 's': stroke 2" in orple.fails("check", "i.orple")
    assert "wire one to 'ink'" in orple.fails("check", write("image=1 at 1,1"))
