import json
import math
import os
import pty
import resource
import signal
import subprocess
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from support.files import assert_close, load_floats, random, random_codes, save_floats, save_png

SMALL = ["apple-orange", "size=64"]
ENDLESS = ["apple-orange", "size=30000"]


@pytest.mark.parametrize(
    "arguments, cause",
    [
        ("rendr", "did you mean 'render'?"),
        ("render", "usage: orple render"),
        ("render apple-orange", "-o out.png"),
        ("render blned -o o.png", "did you mean 'blend'?"),
        ("render blur -o o.png", "is a node, not a preset"),
        ("render blend 0 -o o.png", "'b', 'mask' are missing; usage: orple render blend A B MASK"),
        ("render convert 0 1 -o o.png", "no input left for '1'"),
        ("render apple-orange szie=3 -o o.png", "did you mean 'size'?"),
        ("render apple-orange size=big -o o.png", "size: 'big' is not a number"),
        ("render apple-orange levels=31 -o o.png", "0 to 30"),
        ("render apple-orange skn.levels=0 -o o.png", "did you mean 'skin'?"),
        ("render apple-orange picture/ball.raduis=0 -o o.png", "did you mean 'radius'?"),
        ("render apple-orange -o reslt=o.png", "did you mean 'result'?"),
        ("blend", "did you mean 'render blend'?"),
        ("render apple-orange --levels=3 -o o.png", "no dashes: levels=3"),
        ("render apple-orange -o o.png -o skin=./o.png", "twice"),
        ("render apple-orange -o o.webp", ".png, .jpg, .tif"),
        ("render apple-orange -o", "--output needs a value"),
        ("render apple-orange -o o.png --thread=2", "did you mean '--threads'?"),
        ("render apple-orange -o o.png --threads=0", "1 to 256"),
        ("render apple-orange -o o.png --level=-41", "-40 to 30"),
        ("render apple-orange -o o.png --depth=12", "--depth"),
        ("render apple-orange -o o.png --depth=32", "at most 16 bits"),
        ("render apple-orange -o o.png --memory=lots", "such as 512M"),
        ("render apple-orange -o o.png --window=1,2,3", "X,Y,W,H"),
        ("render apple-orange -o o.png --level=1 --window=500,0,13,1", "512x512 at level 1"),
        ("render apple-orange -o o.png --stats=o.png", "no name for JSON"),
        ("nodes laplace", "did you mean 'laplacian'?"),
        ("presets equalize", "did you mean 'equalise'?"),
    ],
)
def test_wrong_usage(orple, arguments, cause):
    assert cause in orple.fails(*arguments.split(), code=2)
    assert list(Path().iterdir()) == []


@pytest.mark.parametrize("command", ["render", "check", "info", "nodes", "presets"])
def test_help(orple, command):
    text = orple.run(command, "--help").stdout
    assert text.startswith(f"Usage: orple {command}") and "Examples:" in text
    assert max(map(len, text.splitlines())) <= 80
    assert command in orple.run("--help").stdout


def test_listings(orple):
    nodes = {node["name"]: node for node in json.loads(orple.run("nodes", "--json").stdout)}
    assert [port["name"] for port in nodes["mask-blend"]["inputs"]][:3] == ["a", "b", "mask"]
    assert json.loads(orple.run("nodes", "blur", "--json").stdout) == nodes["blur"]
    assert all(name in orple.run("nodes").stdout for name in ("laplacian", "resize"))
    for preset in json.loads(orple.run("presets", "--json").stdout):
        assert preset["title"] and all(port["help"] for port in preset["inputs"])
        assert orple.run("check", preset["name"]).stderr == ""


def test_node_reference_is_current(orple):
    page = Path(__file__).parents[2] / "docs/nodes.md"
    assert orple.run("nodes", "--markdown").stdout == page.read_text()


def test_a_preset_can_be_copied(orple):
    Path("mine.orple").write_text(orple.run("presets", "apple-orange", "--source").stdout)
    assert np.array_equal(orple.render("mine.orple", "size=64"), orple.render(*SMALL))


def test_text_from_a_file_stays_text(orple):
    Path("g.orple").write_text('orple: 1\ntitle: "%s \\e[2J \\"q\\""\n')
    assert "%s ?[2J" in orple.run("info", "g.orple").stdout
    assert json.loads(orple.run("info", "g.orple", "--json").stdout)["title"] == '%s \x1b[2J "q"'


@pytest.mark.parametrize(
    "name", ["a b$'\".tif", "x=1.tif", "-a.tif", os.fsdecode(b"\xe9.tif")], ids=ascii
)
def test_odd_file_names(orple, name):
    save_floats(name, random(3, 3))
    orple.run("render", "convert", "-o", "out.tif", "--", name)
    assert_close(load_floats("out.tif"), random(3, 3), 0)


def test_names_take_their_inputs_first(orple):
    save_floats("a.tif", random(8, 8))
    assert_close(orple.render("blend", "a.tif", "a=0", "mask=0"), random(8, 8))


@pytest.mark.parametrize("level, side", [(-1, 128), (0, 64), (2, 16), (9, 1)])
def test_level_and_window(orple, level, side):
    whole = orple.render(*SMALL, "--level", level)
    assert whole.shape == (side, side, 3)
    part = orple.render(*SMALL, f"--level={level}", f"--window={side // 2},0,1,{side}")
    assert np.array_equal(part[:, 0], whole[:, side // 2])


def test_deep_zoom_needs_a_window(orple):
    assert "--window" in orple.fails("render", *SMALL, "--level=-40", "-o", "out.png")
    place = f"--window={20 << 40},{40 << 40},3,2"
    deep = orple.render(*SMALL, "--level=-40", place)
    assert_close(deep, np.tile(orple.render(*SMALL)[40, 20], (2, 3, 1)), 0.03)


def test_same_file_however_it_is_run(orple):
    save_png("a.png", random_codes(np.uint8, 400, 1100, 4))
    Image.fromarray(random_codes(np.uint8, 400, 1100, 3)).save("b.jpg")
    Image.radial_gradient("L").resize((1100, 400)).save("mask.png")
    files = set()
    for options in (["--threads=1"], ["--threads=7"], ["--memory=1M"]):
        orple.run("render", "blend", "a.png", "b.jpg", "mask.png", *options, "-o", "out.png")
        files.add(Path("out.png").read_bytes())
    assert len(files) == 1


def test_decimal_comma_locale(orple, german):
    job = ["render", *SMALL, "picture/ball.radius=0.25", "--stats=stats.json", "-o"]
    orple.run(*job, "c.tif")
    orple.run(*job, "de.tif", env=german)
    assert Path("c.tif").read_bytes() == Path("de.tif").read_bytes()
    assert json.loads(Path("stats.json").read_text())["seconds"] > 0
    assert '"min": 0.01,' in orple.run("nodes", "levels", "--json", env=german).stdout


def test_several_outputs(orple):
    orple.run("render", *SMALL, "-o", "all.png", "-o", "left-half=mask.png", "-o", "all.tif")
    assert np.array_equal(Image.open("all.png"), Image.open("all.tif"))
    assert "is an image" in orple.fails("render", "all.png", "-o", "o.png", code=2)
    assert (Image.open("all.png").mode, Image.open("mask.png").mode) == ("RGB", "L")


def test_no_output_is_written_if_one_fails(orple):
    save_png("good.png", random_codes(np.uint8, 50, 50, 1))
    Path("bad.png").write_bytes(Path("good.png").read_bytes()[:-200])
    job = ["blend", "good.png", "bad.png", "0.5", "-o", "seam=first.png", "-o", "second.png"]
    assert "truncated" in orple.fails("render", *job)
    assert not Path("first.png").exists()


def test_stats(orple):
    save_floats("in.tif", random(600, 1200))
    orple.run("render", "equalise", "in.tif", "levels=2", "-o", "o.png", "--stats", "stats.json")
    stats = json.loads(Path("stats.json").read_text())
    rows = {(row["node"], row["level"]): row for row in stats["nodes"]}
    assert stats["peak_memory_bytes"] > stats["cache_peak_bytes"] > 600 * 1200 * 4
    for level in (1, 2):
        across = math.ceil((1200 >> level) / stats["tile_width"])
        down = math.ceil((600 >> level) / stats["tile_height"])
        assert rows["bands", level]["steps"]["reduce"]["tiles"] == across * down
    assert rows["image", 0]["hits"] > 0 and rows["flat", 0]["seconds"] > 0
    assert "peak memory" in orple.run("render", *SMALL, "-o", "o.png", "--stats").stdout


def test_replacing_a_file(orple):
    save_floats("real.tif", random(8, 8))
    Path("real.tif").chmod(0o640)
    Path("link.tif").symlink_to("real.tif")
    orple.run("render", "blend", "link.tif", "0", "0.5", "-o", "link.tif")
    assert Path("link.tif").is_symlink() and Path("real.tif").stat().st_mode & 0o777 == 0o640
    assert_close(load_floats("real.tif"), random(8, 8) / 2)


def test_nowhere_to_write(orple):
    os.mkfifo("pipe.png")
    assert "not an ordinary file" in orple.fails("render", *ENDLESS, "-o", "pipe.png")
    assert "no/o.png: cannot write: its folder does not exist" in orple.fails(
        "render", *ENDLESS, "-o", "no/o.png"
    )
    assert "at most 65500" in orple.fails(
        "render",
        "apple-orange",
        "left-half.width=70000",
        "left-half.height=1",
        "-o",
        "left-half=o.jpg",
    )


@pytest.mark.parametrize("name", ["out.png", "out.jpg", "out.tif"])
def test_write_fails(orple, name):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000))

    Path(name).write_text("precious")
    message = orple.fails("render", "apple-orange", "size=400", "-o", name, preexec_fn=limit)
    assert f"{name}: cannot write: File too large" in message
    assert [path.read_text() for path in Path().iterdir()] == ["precious"]


@pytest.mark.parametrize("name", ["out.png", "out.jpg", "out.tif"])
def test_full_disk(orple, name):
    Path("disk").mkdir()
    private = ["unshare", "--map-root-user", "--mount", "sh", "-c"]
    mount = "mount -t tmpfs -o size=12k none disk"
    if subprocess.run([*private, mount], capture_output=True).returncode != 0:
        pytest.skip("cannot mount a small disk")

    save_png("in.png", random_codes(np.uint8, 300, 300, 3))
    render = '"$0" render convert ../in.png -o $1'
    script = f"{mount}; cd disk; echo precious > $1; {render}; echo $?; cat .o* *"
    done = subprocess.run([*private, script, orple.path, name], capture_output=True, text=True)
    assert f"{name}: cannot write: No space left on device" in done.stderr
    assert done.stdout == "1\nprecious\n"


@pytest.mark.parametrize(
    "number, code", [(signal.SIGINT, 130), (signal.SIGTERM, 143), (signal.SIGKILL, -9)]
)
def test_interrupted_on_a_terminal(orple, number, code):
    Path("out.png").write_text("precious")
    screen, terminal = pty.openpty()
    process = subprocess.Popen(
        [orple.path, "render", *ENDLESS, "-o", "out.png"],
        stderr=terminal,
        env={**os.environ, "TERM": "xterm"},
    )
    os.close(terminal)
    shown = b""
    while b"%" not in shown:
        shown += os.read(screen, 1000)
    process.send_signal(number)

    assert process.wait(30) == code
    assert shown.startswith(b"\rout.png ")
    assert number == signal.SIGKILL or b"interrupted; nothing was written" in os.read(screen, 9999)
    assert [path.read_text() for path in Path().iterdir()] == ["precious"]
    os.close(screen)


def test_silent_when_all_is_well(orple):
    done = orple.run("render", "apple-orange", "-o", "out.png")
    assert done.stdout == done.stderr == ""


def test_a_short_option_may_have_an_equals_sign(orple):
    orple.run("render", *SMALL, "-o=a.png", "-ob.png")
    assert Path("a.png").read_bytes() == Path("b.png").read_bytes()


def test_names_in_a_stack_are_no_lists(orple):
    Path("[raw]").mkdir()
    save_floats("[raw]/a\nb.tif", random(8, 8))
    for stack in "[raw]", "images=[raw]", "[raw]/a?b.tif":
        assert_close(orple.render("focus-stack", stack), random(8, 8), 1e-5)
    for stack in "[raw]/a\nb.tif", "images=[raw]/a\nb.tif":
        assert "line break" in orple.fails("render", "focus-stack", stack, "-o", "o.tif", code=2)
