"""Numbers that change with the frame, and drift."""

from pathlib import Path

import numpy as np
import pytest

from support.files import load_floats, save_floats
from support.scenes import grid, rms


def graph(*nodes, head=""):
    lines = "".join(f"  {node}\n" for node in nodes)
    Path("g.orple").write_text(f"orple: 1\n{head}nodes:\n{lines}outputs: {{result: out}}\n")


def sequence(orple, first, last, *more):
    orple.run("render", "g.orple", f"--frames={first}-{last}", "--depth=32", "-o", "f#.tif", *more)
    return np.array([load_floats(f"f{frame}.tif") for frame in range(first, last + 1)])


def values(orple, node, last, port="", head=""):
    graph(
        f"n: {node}",
        f"out: {{type: constant, in: {{colour: n{port}}}, set: {{width: 1}}}}",
        head=head,
    )
    return sequence(orple, 0, last).squeeze()


def test_time(orple):
    head, frames = "timeline: {first: 2, last: 5, rate: 12.5}\n", np.arange(7)
    for port, expected in (
        ("", frames),
        (".seconds", frames / 12.5),
        (".progress", (frames - 2) / 4),
    ):
        assert np.allclose(values(orple, "{type: time}", 6, port, head), expected)


@pytest.mark.parametrize(
    "settings, expected",
    [
        ("ease: linear", [1, 1, 2, 3, 2, 1, 0, 0, 0]),
        ("ease: step", [1, 1, 1, 3, 3, 3, 0, 0, 0]),
        ("ease: smooth", [1, 1, 2, 3, 20 / 9, 7 / 9, 0, 0, 0]),
        ("ease: linear, beyond: repeat", [1, 1, 2, 3, 2, 1, 1, 2, 3]),
        ("ease: linear, beyond: bounce", [2, 1, 2, 3, 2, 1, 0, 1, 2]),
    ],
)
def test_keyframes(orple, settings, expected):
    node = f"{{type: keyframes, set: {{keys: [[1, 1], [3, 3], [6, 0]], {settings}}}}}"
    assert np.allclose(values(orple, node, 8), expected, atol=1e-6)


def test_smooth_keys_neither_stop_nor_overshoot(orple):
    found = values(
        orple, "{type: keyframes, set: {keys: [[0, 0], [10, 1], [20, 1.1], [30, 5]]}}", 30
    )
    assert np.diff(found).min() > 0 and np.allclose(found[::10], [0, 1, 1.1, 5])
    assert (
        values(orple, "{type: keyframes, set: {keys: [[1, 7]], beyond: repeat}}", 2).tolist()
        == [7] * 3
    )


@pytest.mark.parametrize(
    "wave, shares",
    [
        ("sine", [0.5, 1, 0.5, 0]),
        ("triangle", [0.5, 1, 0.5, 0]),
        ("sawtooth", [0.25, 0.5, 0.75, 0]),
        ("square", [0, 1, 1, 0]),
    ],
)
def test_oscillate(orple, wave, shares):
    node = f"{{type: oscillate, set: {{low: 2, high: -2, period: 4, phase: 0.25, wave: {wave}}}}}"
    assert np.allclose(values(orple, node, 7), 2 - 4 * np.tile(shares, 2), atol=1e-6)


def test_arithmetic(orple):
    expected = dict(add=-4.5, subtract=-8.5, multiply=-13, divide=-3.25, min=-6.5, max=2, abs=8.5)
    expected |= dict(power=42.25, modulo=1.5, round=-6, greater=0)
    for operation, result in expected.items():
        assert (
            values(orple, f"{{type: calculate, set: {{a: -6.5, b: 2, operation: {operation}}}}}", 0)
            == result
        )
    assert values(orple, "{type: calculate, set: {a: 1, b: 0, operation: divide}}", 0) == 0
    assert values(orple, "{type: interpolate, set: {share: 1.5, from: 2, to: 4}}", 0) == 5
    graph(
        "n: {type: calculate, set: {a: 1e300, b: 1e300}}", "out: {type: constant, in: {colour: n}}"
    )
    assert "g.orple:3: n: the result is too large" in orple.fails(
        "render", "g.orple", "-o", "o.png"
    )


def test_pick_colour(orple):
    node = "{type: pick-colour, set: {position: 0.75, colours: [red, blue, transparent]}}"
    assert values(orple, node, 0).tolist() == [0, 0, 1, 0.5]


def test_numbers_drive_other_types(orple):
    graph(
        "n: {type: keyframes, set: {keys: [[0, 0.4], [2, 1.6]], ease: linear}}",
        "pair: {type: math, in: {operation: n}, set: {a: 6, b: 2}}",
        "size: {type: calculate, in: {a: n}, set: {b: 10}}",
        "flat: {type: constant, in: {width: size}, set: {colour: 0}}",
        "sum: {type: math, in: {a: flat, b: pair}}",
        "out: {type: switch, in: {a: sum, b: flat, on: n}}",
    )
    frames = [orple.render("g.orple", f"--frames={frame}") for frame in range(3)]
    assert [(len(frame), frame.mean()) for frame in frames] == [(4, 0), (10, 4), (16, 12)]


@pytest.mark.parametrize(
    "head, node, message",
    [
        (
            "timeline: {first: 9, last: 3}\n",
            "{type: time}",
            "g.orple:2: the timeline ends at frame 3",
        ),
        ("timeline: {rate: 0}\n", "{type: time}", "g.orple:2: timeline.rate: 0 is out of range"),
        ("timeline: 100\n", "{type: time}", "g.orple:2: 'timeline' has to be a map"),
        (
            "",
            "{type: keyframes, set: {keys: [[5, 0], [5, 1]]}}",
            "g.orple:3: out.keys: keys are pairs",
        ),
        ("", "{type: keyframes, set: {keys: []}}", "g.orple:3: out.keys: keys are pairs"),
    ],
)
def test_mistakes(orple, head, node, message):
    graph(f"out: {node}", head=head)
    assert message in orple.fails("check", "g.orple")


X, Y = grid(256, 128)


def drifting(settings, edge="wrap"):
    graph(
        "picture: {type: load, set: {path: p.tif}}",
        f"bands: {{type: laplacian, in: {{image: picture}}, set: {{levels: 4, edge: {edge}}}}}",
        f"moved: {{type: drift, in: {{pyramid: bands}}, set: {{{settings}}}}}",
        "one: {type: band, in: {pyramid: moved}}",
        "out: {type: collapse, in: {pyramid: moved}}",
    )


def displacement(before, after, cycles):
    """In pixels of level 0, by the phase of one wave each way."""
    ratio = np.fft.fft2(after[..., 0]) / (np.fft.fft2(before[..., 0]) + 1e-20)
    return -np.angle([ratio[0, 2 * cycles], ratio[cycles, 0]]) / (2 * np.pi) * 128 / cycles


@pytest.mark.parametrize("band, cycles", [(0, 16), (1, 8), (3, 2), (4, 1)])
def test_each_band_moves_at_its_velocity(orple, band, cycles):
    save_floats(
        "p.tif", np.sin(2 * np.pi * cycles * X / 128) + np.sin(2 * np.pi * cycles * Y / 128)
    )
    drifting("x: 0.9, y: -0.4, lag: 0.5, speeds: [1, 3]")
    frames = []
    for frame in 0, 3, 7:
        orple.run("render", "g.orple", f"--frames={frame}", f"one.index={band}", "-o", "one=b.tif")
        frames.append(load_floats("b.tif"))
    velocity = np.multiply([0.9, -0.4], [0.125, 0.75, 0.5, 1, 1][band])
    for frame, picture in zip([3, 7], frames[1:]):
        assert (
            np.abs(displacement(frames[0], picture, cycles) - frame * velocity).max()
            < 0.012 * 2**band
        )


@pytest.mark.parametrize("looping", ["fade", "travel"])
@pytest.mark.parametrize("edge", ["wrap", "mirror"])
def test_loop(orple, looping, edge):
    save_floats("p.tif", np.sin(2 * np.pi * X / 64) * np.sin(2 * np.pi * Y / 128))
    drifting(f"x: 7.3, y: 0.2, loop: 40, looping: {looping}", edge)
    frames = sequence(orple, 0, 41, "--level=2")
    steps = [rms(step) for step in np.diff(frames, axis=0)]
    assert (frames[40:] == frames[:2]).all()
    assert steps[0] > 0.1 and abs(steps[39] / steps[0] - 1) < 0.1


def test_tiling_fractal_drifts_without_a_seam(orple):
    graph(
        "dots: {type: fractal-seed}",
        "form: {type: fractal-generator}",
        "f: {type: fractal, in: {seed: dots, generator: form},"
        " set: {width: 257, height: 135, gain: 0.5, tileable: true}}",
        "moved: {type: drift, in: {pyramid: f.pyramid}, set: {x: 10, y: -5, lag: 1}}",
        "out: {type: collapse, in: {pyramid: moved}}",
    )
    first, later = (orple.render("g.orple", f"--frames={frame}") for frame in (0, 9))
    assert rms(later - np.roll(first, (-45, 90), (0, 1))) < 0.06 * first.std()


def test_beach_loops_and_its_swell_outruns_its_ripples(orple):
    size = ["width=512", "height=288"]
    first, second, last = (orple.render("beach", *size, f"--frames={n}") for n in (0, 12, 240))
    assert (first == last).all()
    assert rms((second - first)[:100]) > 0.01 and rms((second - first)[170:240]) > 0.01

    source = orple.run("presets", "beach", "--source").stdout
    Path("b.orple").write_text(
        source.replace("      top: top\n", "      top: top\n      surface: surface\n")
    )
    surfaces = []
    for frame in 0, 4:
        orple.run(
            "render",
            "b.orple",
            "width=1024",
            f"--frames={frame}",
            "--depth=32",
            "-o",
            "water.surface=s.tif",
        )
        surfaces.append(np.fft.fft2(load_floats("s.tif")[..., 0]))
    turned = (surfaces[1] * surfaces[0].conj())[:, :3].sum(1)
    swell, ripples = (-np.angle(turned[k : 2 * k].sum()) / (1.5 * k) for k in (4, 48))
    assert swell > 2 * ripples > 0
