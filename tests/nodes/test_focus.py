"""Focus stacking and alignment."""

from pathlib import Path

import numpy as np
import pytest

from support.files import assert_close, load_floats, random
from support.scenes import blur, collapse, grid, laplacian, rms, save_frames, texture, waves

WIDTH, HEIGHT = 300, 200
X, Y = grid(WIDTH, HEIGHT)
FAINT = 1e-5
ALIGNED = """orple: 1
inputs: {images: {type: stack}}
nodes:
  aligned: {type: align, in: {stack: images}, set: {crop: false}}
  one: {type: pick-frame, in: {stack: aligned}, set: {index: 1}}
outputs: {result: one}
"""


def thirds(sharp):
    """Each frame has one third in focus."""
    return [np.where((X // 100 == i)[..., None], sharp, blur(sharp, 3)) for i in range(3)]


def test_each_part_comes_from_its_sharp_frame(orple):
    sharp = texture(WIDTH, HEIGHT)
    frames = thirds(sharp)
    orple.run("render", "focus-stack", *save_frames(frames), "-o", "out.tif", "-o", "depth=z.tif")
    assert rms(load_floats("out.tif") - sharp) < 0.1 * rms(frames[0] - sharp)
    for i in range(3):
        assert np.abs(load_floats("z.tif")[:, 100 * i + 30 : 100 * i + 70] - i / 2).max() < 0.02


def test_preview_finds_focus_that_it_cannot_show(orple):
    grain = 0.5 + 0.1 * (-1.0) ** (X + Y)
    files = save_frames([np.where(X < 150, grain, 0.5), np.where(X < 150, 0.5, grain)])
    orple.run("render", "focus-stack", "align=false", *files, "--level=3", "-o", "depth=z.tif")
    assert load_floats("z.tif")[:, :12].max() < 0.02 and load_floats("z.tif")[:, -12:].min() > 0.98


@pytest.mark.parametrize("count", [3, 11])
def test_max_abs(orple, count):
    frames = [random(33, 50, 3, seed=i) for i in range(count)]
    *bands, tops = map(np.array, zip(*(laplacian(frame, 2) for frame in frames)))
    strongest = [np.take_along_axis(band, np.abs(band).argmax(0)[None], 0)[0] for band in bands]
    expected = collapse(strongest + [tops.mean(0)])
    settings = ["method=max-abs", "align=false", "levels=2"]
    assert_close(orple.render("focus-stack", *save_frames(frames), *settings), expected)
    Path("node.orple").write_text(
        """orple: 1
inputs: {images: {type: stack}}
nodes:
  strongest: {type: max-abs, in: {stack: images}, set: {levels: 2}}
  flat: {type: collapse, in: {pyramid: strongest}}
outputs: {result: flat}
"""
    )
    assert_close(orple.render("node.orple", "f*.tif"), expected)


def test_channels_are_chosen_alike(orple):
    """Every frame has twice as much red as green, and so has any mean of them."""
    frames = [
        waves(X, Y, seed)[..., None] * [1, 0.5, 0]
        + random(HEIGHT, WIDTH, 1, seed=seed) * [0, 0, 0.2]
        for seed in range(2)
    ]
    tinted = [frame @ [[1, 0, 1], [0, 1, 0], [0, 1, 1]] for frame in frames]
    result = orple.render("focus-stack", "align=false", *save_frames(tinted))
    assert_close(result[..., 2:], result[..., 1] + result[..., 0] / 2)


def test_bright_disc_has_no_glow(orple):
    radius = np.hypot(X - 150, Y - 100)
    disc = 0.05 + 0.9 * np.clip(30.5 - radius, 0, 1)
    frames = [blur(disc, 8), blur(disc, 4), disc, blur(disc, 4), blur(disc, 8)]
    result = orple.render("focus-stack", "align=false", *save_frames(frames))[..., 0]
    assert np.abs(result - disc)[radius > 32].max() < 1 / 255


def test_flat_noisy_frames_get_no_noisier(orple):
    rng = np.random.default_rng(0)
    frames = [rng.normal(0.5, 0.02, (28, 32, 3)) for _ in range(50)]
    for align in "true", "false":
        result = orple.render("focus-stack", f"align={align}", *save_frames(frames))
        assert result.shape == frames[0].shape and rms(result - 0.5) < 0.02


def with_coordinates(grey):
    """Red and blue are too faint to be aligned by, and tell where a result was read."""
    return np.dstack([X * FAINT, grey, Y * FAINT])


def misplacement(orple, frames, truth, *settings):
    """In pixels, at worst. `truth` takes the first frame's pixels to the second's."""
    Path("aligned.orple").write_text(ALIGNED)
    files = save_frames([with_coordinates(frame) for frame in frames])
    aligned = orple.render("aligned.orple", *files, *settings)[40:-40, 40:-40]
    places = np.dstack([X, Y, np.ones_like(X)])[40:-40, 40:-40].reshape(-1, 3)
    found = np.linalg.lstsq(places, aligned[..., 0:3:2].reshape(-1, 2) / FAINT, None)[0].T
    corners = np.array([[x, y, 1] for x in (0, WIDTH - 1) for y in (0, HEIGHT - 1)])
    return np.hypot(*((found - np.array(truth)) @ corners.T)).max()


def moved(affine):
    back = np.linalg.inv(affine + [[0, 0, 1]])
    return waves(*(row[0] * X + row[1] * Y + row[2] for row in back[:2]))


@pytest.mark.parametrize(
    "motion, truth",
    [
        ("shift", [[1, 0, 17.3], [0, 1, -9.6]]),
        ("scale", [[1.03, 0, -3.4], [0, 1.03, -4.1]]),
        ("rotation", [[0.99, -0.035, 6.2], [0.035, 0.99, -3.7]]),
        ("affine", [[1.02, 0.015, -2.2], [0.01, 0.985, 1.4]]),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
@pytest.mark.parametrize("change", ["none", "blur", "exposure"])
def test_known_motion_is_found(orple, motion, truth, change):
    second = moved(truth)
    second = {"none": second, "blur": blur(second, 2), "exposure": np.minimum(3 * second**2, 1)}[
        change
    ]
    assert misplacement(orple, [waves(X, Y), second], truth, f"aligned.motion={motion}") < 0.2


def test_aligned_frames_do_not_drift(orple):
    rng = np.random.default_rng(0)
    sigmas = np.abs(np.arange(12) - 4) / 2 + 0.3
    frames = [blur(waves(X, Y), sigma) + rng.normal(0, 0.005, X.shape) for sigma in sigmas]
    assert misplacement(orple, frames, [[1, 0, 0], [0, 1, 0]], "one.index=11") < 0.2
    assert orple.render("focus-stack", "f*.tif").shape[:2] == X.shape


@pytest.mark.parametrize("odd", [0, 1, 2])
@pytest.mark.parametrize("stray", ["blank", "other"])
def test_frame_that_cannot_be_aligned_is_named(orple, odd, stray):
    x, y = grid(200, 130)
    frames = [waves(x, y), waves(x - 5, y)]
    frames.insert(odd, np.full(x.shape, 0.5) if stray == "blank" else waves(x, y, 7))
    warnings = orple.run("render", "focus-stack", *save_frames(frames), "-o", "out.tif").stderr
    assert warnings.count("cannot be aligned") == 1 and f"f{odd}.tif" in warnings
    assert load_floats("out.tif").shape[:2] == (130, 200 - 5)


def test_shifted_frames_are_cropped_and_not_padded(orple):
    frames = [waves(X + dx, Y + dy) for dx, dy in [(0, 0), (7.5, -3), (-4, 6.25)]]
    result = orple.render("focus-stack", *save_frames(frames))
    assert_close(result, waves(X, Y)[7:-3, 8:-4], 0.003)


def test_reference_stays_in_place(orple):
    files = save_frames([waves(X, Y), waves(X + 6, Y)])
    result = orple.render("focus-stack", *files, "aligned.reference=1", "aligned.crop=false")
    assert_close(result, np.dstack([waves(X + 6, Y), np.ones(X.shape)]), 0.02)


def test_real_stack(orple, samples):
    """Each part of the circuit board is about as sharp as in the better of the two end frames."""
    frames = [samples / f"photos/focus_pcb/pcb_00{i}.jpg" for i in (1, 3, 5, 7)]
    source = orple.run("presets", "focus-stack", "--source").stdout
    ends = [
        f"  end{i}: {{type: pick-frame, in: {{stack: aligned}}, set: {{index: {i}}}}}\n"
        for i in (0, 3)
    ]
    Path("g.orple").write_text(source.replace("outputs:", "".join(ends) + "outputs:"))
    outputs = ["-o", "all.tif", "-o", "end0=near.tif", "-o", "end3=far.tif"]
    assert orple.run("render", "g.orple", *frames, "--depth=32", *outputs).stderr == ""

    def sharpness(name):
        detail = np.diff(load_floats(name)[:1280, :1538, 1], 2) ** 2
        return detail.reshape(5, 256, 6, 256).mean((1, 3))

    assert (
        sharpness("all.tif") > 0.7 * np.maximum(sharpness("near.tif"), sharpness("far.tif"))
    ).all()
