"""Building and changing graphs in the real window."""

import os
import subprocess
from pathlib import Path

import pytest

from support.desktop import EMPTY_CANVAS, wait_for
from support.files import random_codes, save_png


def test_blend_from_nothing(orple, editor):
    for seed, name in enumerate("ab"):
        save_png(f"{name}.png", random_codes("uint8", 90, 130, 3, seed=seed))
    with editor.passing_the_start_page():
        editor.start(title="Orple")
        editor.press("ctrl+n")

    bands = []
    for name, y in ("a", 630), ("b", 780):
        load = editor.add("load", 60, y)
        editor.press("Return", "space")
        editor.choose_file("Choose a Picture", f"{name}.png")
        bands.append(editor.pull(load, "laplacian", 300, y))
    mask = editor.pull(load, "shape", 300, 930)
    mixed = editor.pull(bands[0], "mask-blend", 560, 700)
    editor.drag(bands[1].output, mixed.input(1))
    editor.drag(mask.output, mixed.input(2))
    editor.pull(mixed, "collapse", 800, 700)
    editor.press("o")

    # The first value of a shape is its kind, and its x is two steps on: past a menu and a slider.
    editor.click(mask.title)
    for x in "0.3", "0.9":
        editor.press("Return", "Tab", "Tab", "Tab")
        editor.pick(x)
    editor.press("ctrl+z")
    text = editor.save("mine.orple")
    assert "shape: {type: shape, in: {like: load-2}, set: {x: 0.3}" in text
    assert "in: {a: laplacian, b: laplacian-2, mask: shape}" in text
    assert "set: {path: a.png}" in text and "result: collapse" in text
    editor.quit()

    with editor.passing_the_start_page():
        editor.start(title="Orple")
        editor.press("ctrl+o")
        editor.choose_file("Open", "mine.orple")
    editor.wait_for_title("mine")
    editor.export("editor.png")
    wait_for(Path("editor.png").exists, "the export")
    orple.run("render", "mine.orple", "-o", "command.png")
    assert Path("editor.png").read_bytes() == Path("command.png").read_bytes()
    editor.quit()


def chain(editor):
    Path("g.orple").write_text("orple: 1\n")
    editor.start("g.orple", title="g")
    shape = editor.add("shape", 60, 660)
    blur = editor.pull(shape, "blur", 400, 660)
    invert = editor.pull(blur, "invert", 900, 660)
    editor.press("o")
    return shape, blur, invert, editor.save("g.orple")


def test_wires(editor):
    shape, blur, invert, before = chain(editor)
    editor.drag(invert.output, shape.input())
    assert editor.save("g.orple") == before

    flip = editor.add("flip", 640, 900)
    editor.drag(flip.title, (700, 730))
    assert "{type: invert, in: {image: flip}" in editor.save("g.orple")
    editor.press("m")
    assert "bypass: true" in editor.save("g.orple")
    editor.press("ctrl+Delete")
    assert editor.save("g.orple") == before

    editor.drag((300, 700), (310, 860), button=3)
    assert "blur: {type: blur, at" in editor.save("g.orple")
    editor.click(blur.title)
    editor.press("w")
    editor.pick("image shape")
    assert editor.save("g.orple") == before


def test_typing_is_not_taken_for_commands(editor):
    shape, blur, invert, before = chain(editor)
    editor.add("note", 60, 860)
    editor.type("fix all")
    editor.click(blur.title)
    editor.press("Return")
    editor.type("9")
    editor.press("ctrl+z", "Return")
    assert editor.save("g.orple").startswith(before + "notes:\n  note: {text: fix all, at:")


def test_groups_and_presets(orple, editor):
    shape, blur, invert, before = chain(editor)
    editor.drag((350, 630), (1200, 900))
    editor.press("ctrl+c")
    assert "invert: {type: invert, in: {image: blur}" in editor.clipboard()
    editor.press("ctrl+g", "ctrl+shift+p")
    editor.wait_for_title("Save as Preset")
    editor.pick("softly")
    editor.wait_for_title("• g")
    assert "softly" in orple.run("presets").stdout

    editor.press("ctrl+Return", "ctrl+a", "Delete", "ctrl+z", "Escape")
    editor.add("softly", 60, 900)
    editor.point(600, 900)
    editor.press("ctrl+v")
    text = editor.save("g.orple")
    assert "group: {type: group, in: {image: shape}" in text and "      blur: {type: blur" in text
    assert "softly: {type: softly" in text and "\n  invert: {type: invert" in text


@pytest.mark.parametrize("locale", ["C.UTF-8", "de_DE.UTF-8"])
def test_numbers(editor, locale):
    if not Path(os.environ.get("LOCPATH", "/usr/lib/locale"), "de_DE.UTF-8").exists():
        pytest.skip("there is no German locale")
    before = "orple: 1\ninputs:\n  amount: {type: number, default: 0.5, min: 0, max: 2}\n"
    Path("g.orple").write_text(before)
    editor.start("g.orple", title="g", LC_ALL=locale, LANGUAGE="en")

    editor.drag((1720, 137), (1750, 137), (1780, 137), (1900, 137))
    assert "default: 2," in editor.save("g.orple")
    editor.press("ctrl+z")
    assert editor.save("g.orple") == before

    for typed in "1,25", "7", "many":
        editor.press("alt+3")
        editor.pick(typed)
        assert "default: 1.25," in editor.save("g.orple")


def test_dropped_files_are_loaded(editor):
    """A graph cannot name the first. On the viewer, it leaves the input as it was."""
    names = [os.fsdecode(b"\xff.png"), "one & two.png", "three.png"]
    for name in names:
        save_png(name, random_codes("uint8", 4, 4, 3))
    Path("g.orple").write_text("orple: 1\ninputs:\n  photo: {type: image, sample: three.png}\n")
    editor.start("g.orple", title="g")
    source = Path(os.environ["G_TEST_BUILDDIR"], "drag-source")
    with subprocess.Popen([source, *names], env=editor.environment) as files:
        try:
            editor.wait_for_title("Files")
            editor.do("getactivewindow", "windowmove", "--sync", 800, 400)
            editor.drag((960, 540), (1000, 560), (1300, 400), (1400, 300))
            editor.drag((960, 540), (1000, 560), (1300, 640), EMPTY_CANVAS)
            wait_for(lambda: editor.call("xdotool", "search", "--name", "• g"), "the drop")
        finally:
            files.kill()
    editor.wait_for_title("• g")
    text = editor.save("g.orple")
    assert "{path: one & two.png}" in text and "three: {type: load" in text
    assert "photo: {type: image, sample: three.png" in text


def test_the_list_of_nodes_goes_on_to_its_end(editor):
    Path("g.orple").write_text("orple: 1\n")
    editor.start("g.orple", title="g")
    editor.point(100, 640)
    editor.press("space")
    editor.point(200, 800)
    before = None
    while (rows := editor.screen((110, 700, 400, 990)).tobytes()) != before:
        before = rows
        editor.do("click", "--repeat", 12, "--delay", 0, 5)
    editor.click((200, 975))
    assert "frame: {title: Frame" in editor.save("g.orple")


def test_the_menu_of_a_value(editor):
    Path("g.orple").write_text("orple: 1\nnodes:\n  soft: {type: blur}\n")
    editor.start("g.orple", title="g")
    editor.press("ctrl+a", "Return", "Tab", "space", "Down", "Return")
    assert "in: {image: image}" in editor.save("g.orple")
