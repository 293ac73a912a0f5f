"""Sequences of files, and the stream for ffmpeg."""

import json
import os
import pty
import shutil
import signal
import subprocess
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from support.desktop import wait_for
from support.files import load_png, random_codes, save_png

FADE = """orple: 1
timeline: {first: 8, last: 11}
inputs: {image: {type: image, default: 1}}
nodes:
  level: {type: keyframes, set: {keys: [[0, 0], [12, 1]], ease: linear}}
  still: {type: ramp, in: {like: image}, set: {colours: [red, blue]}}
  soft: {type: blur, in: {image: still}}
  tinted: {type: math, in: {a: image, b: soft}, set: {operation: multiply}}
  out: {type: math, in: {a: tinted, b: level}, set: {operation: multiply}}
outputs: {result: out}
"""
SMALL = ["fade.orple", "still.width=20"]


@pytest.fixture(autouse=True)
def fade(orple):
    Path("fade.orple").write_text(FADE)


def pictures():
    return sorted(str(path) for path in Path().rglob("*.png"))


@pytest.mark.parametrize(
    "arguments, names",
    [
        (["--frames=9-10", "-o", "f-####.png"], ["f-0009.png", "f-0010.png"]),
        (["--frames=all", "-o", "#.png"], ["10.png", "11.png", "8.png", "9.png"]),
        (["--frames=3", "-o", "one.png"], ["one.png"]),
        (["--frames=3", "-o", "take#2-##.png", "-o", "soft=s##.png"], ["s03.png", "take#2-03.png"]),
        (["-o", "f-###.png"], ["f-008.png"]),
        (["-o", "take#2.png"], ["take#2.png"]),
    ],
)
def test_names(orple, arguments, names):
    orple.run("render", *SMALL, *arguments)
    assert pictures() == names


def test_a_sequence_equals_its_frames(orple):
    beach = ["beach", "width=200", "height=120"]
    orple.run("render", *beach, "--frames=5-7", "-o", "all#.png")
    for frame in 5, 7:
        orple.run("render", *beach, f"--frames={frame}", "-o", "one.png")
        assert Path("one.png").read_bytes() == Path(f"all{frame}.png").read_bytes()


@pytest.mark.parametrize(
    "arguments, message",
    [
        (["--frames=1-2", "-o", "a.png"], "number them, as in a-####.png"),
        (["--frames=1-2", "-o", "a#/b.png"], "number them"),
        *[
            ([f"--frames={text}", "-o", "#.png"], "--frames:")
            for text in ["", "5-2", "-1", "1-", "1.5", "0-1000001"]
        ],
        (["--frames=all", "-o", "a.mp4"], "| ffmpeg -i - a.mp4"),
        (["-o", "-", "--stats"], "give --stats a file"),
        (["-o", "-", "-o", "-"], "twice"),
        (["-o", "-", "--depth=32"], "at most 16 bits"),
    ],
)
def test_wrong_usage(orple, arguments, message):
    assert message in orple.fails("render", *SMALL, *arguments, code=2)
    assert pictures() == []


def test_a_bad_frame_is_named_and_those_before_it_stay(orple):
    Path("fade.orple").write_text(FADE.replace("{image: still}", "{image: still, sigma: level}"))
    message = orple.fails(
        "render",
        *SMALL,
        "level.keys=[[0, 1], [4, -1]]",
        "level.ease=linear",
        "--frames=1-4",
        "-o",
        "#.png",
    )
    assert "soft.sigma: -0.5 is out of range" in message and "(in frame 3)" in message
    assert pictures() == ["1.png", "2.png"]
    assert "(in frame 10)" in orple.fails("check", "fade.orple", "level.keys=[[9, 1], [10, -1]]")


def statistics(orple, *arguments):
    command = [orple.path, "render", *arguments, "--stats=s.json", "-o", "-"]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return json.loads(Path("s.json").read_text())


def test_what_stands_still_is_computed_once(orple):
    save_png("p.png", random_codes(np.uint8, 300, 600, 3))

    def tiles(last):
        rows = statistics(orple, "fade.orple", "p.png", f"--frames=1-{last}")["nodes"]
        return {row["node"]: row["tiles"] for row in rows}

    few, many = tiles(2), tiles(10)
    assert all(many[node] == few[node] > 0 for node in ["image", "still", "soft", "tinted"])
    assert many["out"] == 5 * few["out"]


def test_2000_frames_take_the_tiles_of_5(orple):
    job = [*SMALL, "level.keys=[[0, 0], [2000, 1]]", "soft.sigma=1"]
    Path("fade.orple").write_text(FADE.replace("{like: image}", "{like: image, to-y: level}"))
    few, many = (statistics(orple, *job, f"--frames=1-{n}")["cache_peak_bytes"] for n in (5, 2000))
    assert many <= 1.1 * few


def test_the_start_of_a_loop_takes_no_more_tiles(orple):
    job = ["beach", "width=640", "--threads=1"]
    within, across = (statistics(orple, *job, f"--frames={n}-{n + 1}") for n in (100, 239))
    assert across["cache_peak_bytes"] <= 1.1 * within["cache_peak_bytes"]


@pytest.mark.parametrize("channels", [1, 2, 3, 4])
@pytest.mark.parametrize("dtype", [np.uint8, np.uint16])
def test_ffmpeg_reads_the_stream(orple, channels, dtype):
    if shutil.which("ffmpeg") is None:
        pytest.skip("ffmpeg is not installed")
    picture = random_codes(dtype, 70, 33, channels)
    save_png("p.png", picture)
    render = [orple.path, "render", "convert", "p.png", "--frames=1-3", "-o", "-"]
    stream = subprocess.run(render, check=True, capture_output=True).stdout
    subprocess.run(["ffmpeg", "-v", "error", "-i", "-", "f%d.png"], input=stream, check=True)
    assert pictures() == ["f1.png", "f2.png", "f3.png", "p.png"]
    assert (load_png("f3.png") == load_png("p.png")).all()


def test_the_stream_is_srgb(orple):
    save_png("p.png", np.full((1, 1, 3), 32768, np.uint16), gamma=1.0)
    with open("out.ppm", "wb") as file:
        subprocess.run(
            [orple.path, "render", "convert", "p.png", "--depth=8", "-o", "-"],
            stdout=file,
            check=True,
        )
    assert Image.open("out.ppm").getpixel((0, 0)) == (188, 188, 188)


def test_no_stream_to_a_terminal_or_a_closed_pipe(orple):
    command = [orple.path, "render", "fade.orple", "--frames=all", "-o", "-"]
    for ends, code, message in (pty.openpty(), 2, "to the terminal"), (os.pipe(), 1, "Broken pipe"):
        if code == 1:
            os.close(ends[0])
        done = subprocess.run(command, stdout=ends[1], stderr=subprocess.PIPE, text=True)
        assert done.returncode == code and message in done.stderr


def test_interrupted_sequence_keeps_whole_frames(orple):
    command = [orple.path, "render", *SMALL, "--frames=0-900000", "-o", "######.png"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        wait_for(Path("000002.png").exists, "the third frame")
        process.send_signal(signal.SIGINT)
        assert process.wait() == 130
        assert f"the frames before {len(pictures())} were written" in process.stderr.read()
    assert load_png(pictures()[-1]).shape == (20, 20, 3)
