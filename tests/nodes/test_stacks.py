"""Finding the frames of a stack, folding them, and exposure fusion."""

import json
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from support.files import assert_close, random, save_floats, save_png
from support.scenes import collapse, gaussian, laplacian, rms, save_frames, texture

PICK = """orple: 1
inputs: {images: {type: stack}}
nodes:
  one: {type: pick-frame, in: {stack: images}}
outputs: {result: one}
"""
WEIGHTED = """orple: 1
inputs: {images: {type: stack}, weights: {type: stack}}
nodes:
  joined: {type: stack-blend, in: {stack: images, weights: weights}, set: {levels: 3}}
  flat: {type: collapse, in: {pyramid: joined}}
outputs: {result: flat}
"""
JOBS = ["focus-stack", "exposure-fuse", "mosaic"]


@pytest.mark.parametrize("source", ["shots", "shots/", "shots/f*.png"])
def test_natural_order(orple, source):
    Path("pick.orple").write_text(PICK)
    Path("shots").mkdir()
    Path("shots/notes.txt").write_text("not a picture")
    Path("shots/._f1.png").write_text("what macOS leaves beside a file")
    for number in 10, 2, 100, 1:
        save_png(f"shots/f{number}.png", np.full((1, 1, 1), number, np.uint8))
    found = [orple.render("pick.orple", source, f"one.index={i}").item() for i in range(4)]
    assert np.round(np.multiply(found, 255)).tolist() == [1, 2, 10, 100]
    assert "no frame 4" in orple.fails(
        "render", "pick.orple", source, "one.index=4", "-o", "out.png"
    )


def test_named_files_keep_their_order_and_their_stars(orple):
    Path("pick.orple").write_text(PICK)
    for name, value in ("b*[1].tif", 0.25), ("a, z.tif", 0.5), ("b1.tif", 0.75):
        save_floats(name, [[value]])
    files = ["b*[1].tif", "a, z.tif"]
    assert [orple.render("pick.orple", *files, f"one.index={i}").item() for i in (0, 1)] == [
        0.25,
        0.5,
    ]


def test_add_frame(orple):
    Path("add.orple").write_text(
        """orple: 1
inputs: {images: {type: stack}, extra: {type: image}}
nodes:
  more: {type: add-frame, in: {stack: images, image: extra}}
  one: {type: pick-frame, in: {stack: more}}
outputs: {result: one}
"""
    )
    frames = [random(5, 7, 3, seed=i) for i in range(3)]
    save_frames(frames)
    for i, frame in enumerate(frames):
        assert_close(
            orple.render("add.orple", "extra=f2.tif", "f0.tif", "f1.tif", f"one.index={i}"), frame
        )


@pytest.mark.parametrize("job", JOBS)
def test_mixed_sizes(orple, job):
    files = save_frames([random(20, 30, 3), random(20, 30, 3), random(21, 30, 3)])
    message = orple.fails("render", job, *files, "-o", "out.png")
    assert all(part in message for part in ["f2.tif", "30x21", "30x20"])


@pytest.mark.parametrize("job", JOBS)
@pytest.mark.parametrize("count", [3, 12])
def test_damaged_frame(orple, job, count):
    for i in range(count):
        save_png(f"f{i}.png", (texture(60, 50) * 255).astype(np.uint8))
    Path("f2.png").write_bytes(Path("f2.png").read_bytes()[:2000])
    assert "f2.png" in orple.fails("render", job, "f*.png", "-o", "out.png")
    assert not Path("out.png").exists()


@pytest.mark.parametrize("job", JOBS)
def test_empty_stack(orple, job):
    Path("shots").mkdir()
    assert "shots: the folder has no images" in orple.fails("render", job, "shots", "-o", "o.png")
    assert "x*.jpg: no file matches" in orple.fails("render", job, "x*.jpg", "-o", "o.png")
    assert "images" in orple.fails("render", job, "-o", "o.png", code=2)


def test_too_many_frames(orple):
    Path("shots").mkdir()
    for i in range(5001):
        Path(f"shots/{i}.png").touch()
    assert "at most 5000 frames" in orple.fails("render", "focus-stack", "shots", "-o", "o.png")


@pytest.mark.parametrize("job", JOBS)
@pytest.mark.parametrize("count", [1, 3, 10])
@pytest.mark.parametrize("size", [(1, 1), (7, 1), (67, 41)])
def test_one_picture_many_times(orple, job, count, size):
    picture = texture(*size)
    assert_close(orple.render(job, *save_frames([picture] * count)), picture)


@pytest.mark.parametrize("count", [3, 8, 9, 14])
def test_stack_blend_is_the_spline(orple, count):
    """Up to 8 frames are joined tile by tile, and more in turn."""
    Path("weighted.orple").write_text(WEIGHTED)
    frames = [random(45, 70, 3, seed=i) for i in range(count)]
    weights = [random(45, 70, 1, seed=100 + i) for i in range(count)]
    save_frames(frames)
    save_frames(weights, "w")
    bands = [
        [
            band * share
            for band, share in zip(laplacian(frame, 3), gaussian(weight / sum(weights), 3))
        ]
        for frame, weight in zip(frames, weights)
    ]
    expected = collapse([sum(parts) for parts in zip(*bands)])
    assert_close(orple.render("weighted.orple", "images=f*.tif", "weights=w*.tif"), expected)


def test_weights_have_to_match(orple):
    Path("weighted.orple").write_text(WEIGHTED)
    save_frames([random(5, 7, 3)] * 3)
    save_frames([random(5, 7, 1)] * 2, "w")
    message = orple.fails(
        "render", "weighted.orple", "images=f*", "weights=w*.tif", "-o", "out.png"
    )
    assert "weighted.orple:4:" in message and "number 3 and 2" in message


@pytest.mark.parametrize("job", ["focus-stack", "exposure-fuse"])
def test_fold_is_the_same_in_little_memory(orple, job):
    files = save_frames([random(270, 530, 3, seed=i) for i in range(9)])
    orple.run("render", job, "align=false", *files, "-o", "a.tif")
    orple.run("render", job, "align=false", *files, "--memory=1M", "--threads=3", "-o", "b.tif")
    assert Path("a.tif").read_bytes() == Path("b.tif").read_bytes()


def test_300_frames_take_the_tiles_of_10(orple):
    Image.fromarray((texture(100, 70) * 255).astype(np.uint8)).save("f.jpg")
    data = Path("f.jpg").read_bytes()
    for i in range(300):
        Path(f"f{i}.jpg").write_bytes(data)

    def peak(count):
        files = [f"f{i}.jpg" for i in range(count)]
        orple.run("render", "focus-stack", *files, "--threads=1", "--stats=s.json", "-o", "out.tif")
        return json.loads(Path("s.json").read_text())["cache_peak_bytes"]

    assert peak(300) <= 1.3 * peak(10)


@pytest.mark.parametrize("value", [0, 1])
@pytest.mark.parametrize("channels", [1, 3])
def test_fusion_of_white_or_black(orple, value, channels):
    flat = np.full((40, 50, channels), value)
    assert_close(orple.render("exposure-fuse", *save_frames([flat] * 3)), flat)


def test_fusion_weights(orple):
    frames = [texture(40, 30, seed) * gain for seed, gain in enumerate([0.6, 1.1])]
    weights = []
    for frame in frames:
        grey = np.pad(frame @ [0.2126, 0.7152, 0.0722], 1, "edge")
        around = grey[:-2, 1:-1] + grey[2:, 1:-1] + grey[1:-1, :-2] + grey[1:-1, 2:]
        contrast = np.abs(around - 4 * grey[1:-1, 1:-1]) + 0.01
        exposure = np.exp(-((frame - 0.4) ** 2).sum(2) / (2 * 0.2**2))
        weights.append(np.atleast_3d(contrast**0.5 * (frame.std(2) + 0.01) ** 2 * exposure))
    settings = ["levels=0", "contrast=0.5", "saturation=2", "optimum=0.4"]
    expected = sum(f * w for f, w in zip(frames, weights)) / sum(weights)
    assert_close(orple.render("exposure-fuse", *save_frames(frames), *settings), expected, 1e-4)


def test_fusion_keeps_the_detail_of_both_ends(orple):
    scene = texture(256, 96)
    light = scene * np.where(np.arange(256) < 128, 0.12, 1)[:, None]
    fused = orple.render("exposure-fuse", *save_frames([light, np.minimum(light / 0.12, 1)]))
    for part in np.s_[:, :100], np.s_[:, 156:]:
        assert rms(laplacian(fused[part] - scene[part], 1)[0]) < 0.2 * rms(
            laplacian(scene[part], 1)[0]
        )


def test_exif_of_the_first_frame_is_kept(orple):
    for name in "a", "b":
        exif = Image.Exif()
        exif[0x110] = f"Camera {name}"
        Image.fromarray((texture(60, 50) * 255).astype(np.uint8)).save(f"{name}.jpg", exif=exif)
    for job in JOBS:
        orple.run("render", job, "b.jpg", "a.jpg", "-o", "out.jpg")
        assert Image.open("out.jpg").getexif()[0x110] == "Camera b"
