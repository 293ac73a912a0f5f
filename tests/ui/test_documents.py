"""Nothing loses work."""

import os
import subprocess
from pathlib import Path

import numpy as np
import pytest

from support.desktop import wait_for
from support.exr import load_exr, save_exr
from support.files import random_codes, save_png, to_light

SHAPE = "orple: 1\nnodes:\n  disc: {type: shape, at: [0, 0]}\noutputs:\n  result: disc\n"


@pytest.mark.parametrize("text", ["orple: 1\nnodes: [", "orple: 99\n", "\x89PNG"])
def test_broken_and_newer_files(editor, text):
    Path("bad.orple").write_text(text)
    with editor.passing_the_start_page():
        editor.start("bad.orple", title="Cannot Open the Graph")
        editor.press("Return")
        editor.wait_for_title("Orple")
        editor.quit()
    assert Path("bad.orple").read_text() == text


def test_unknown_nodes_and_missing_pictures_survive(editor):
    lines = [
        "  odd: {type: new, set: {x: [1, y]}}\n",
        "  gone: {type: load, set: {path: no.png}}\n",
    ]
    Path("g.orple").write_text("orple: 1\nnodes:\n" + "".join(lines) + "outputs: {result: gone}")
    editor.start("g.orple", title="g")
    editor.export("out.png")
    editor.wait_for_title("Cannot Export")
    editor.press("Return")
    editor.wait_for_title("g")
    editor.add("blur", 100, 700)
    text = editor.save("g.orple")
    assert all(line[:-2] in text for line in lines) and "blur" in text


def test_read_only_folder(editor):
    Path("locked").mkdir()
    Path("locked/g.orple").write_text(SHAPE)
    Path("locked").chmod(0o555)
    editor.start("locked/g.orple", title="g")
    editor.add("blur", 100, 700)
    editor.press("ctrl+w")
    editor.wait_for_title("Save Changes?")
    editor.press("Return")
    editor.wait_for_title("Cannot Save")
    editor.press("Return")
    editor.choose_file("Save As", "elsewhere")
    assert editor.process.wait(60) == 0
    assert "blur" in Path("elsewhere.orple").read_text()
    assert Path("locked/g.orple").read_text() == SHAPE


def test_discarding(editor):
    Path("g.orple").write_text(SHAPE)
    editor.start("g.orple", title="g")
    editor.add("blur", 100, 700)
    editor.press("ctrl+w")
    editor.wait_for_title("Save Changes?")
    editor.press("alt+d")
    assert editor.process.wait(60) == 0
    with editor.passing_the_start_page():
        editor.start(title="Orple")
    assert Path("g.orple").read_text() == SHAPE


def test_changes_by_another_program(editor):
    Path("g.orple").write_text(SHAPE)
    editor.start("g.orple", title="g")
    editor.add("blur", 100, 700)
    Path("g.orple").write_text(SHAPE + "title: Theirs\n")
    editor.press("ctrl+s")
    editor.wait_for_title("Replace the File?")
    editor.press("Escape")
    editor.wait_for_title("• g")
    assert "Theirs" in Path("g.orple").read_text()


def test_recovery_after_a_kill(editor):
    Path("g.orple").write_text(SHAPE)
    editor.start("g.orple", title="g")
    editor.add("blur", 100, 700)
    wait_for(lambda: list(editor.home.glob("orple/unsaved/*-" + "?" * 12)), "the autosave")
    editor.kill()

    editor.start("g.orple", title="• g")
    assert "blur" in editor.save("g.orple")
    editor.quit()
    with editor.passing_the_start_page():
        editor.start(title="Orple")


def test_cancelled_export_writes_nothing(editor):
    Path("g.orple").write_text(SHAPE.replace("at:", "set: {width: 60000}, at:"))
    editor.start("g.orple", title="g")
    editor.press("ctrl+e")
    editor.wait_for_title("Export")
    editor.press("Return")
    editor.wait_for_title("Export To")
    editor.call("xdotool", "key", "Return")
    wait_for(lambda: editor.title() == "g", "the export to start")
    editor.press("ctrl+period")
    editor.quit()
    assert sorted(os.listdir()) == ["data", "g.orple", "home"]


def test_copy_as_command(orple, editor):
    save_png("it's $a.png", random_codes("uint8", 20, 30, 3))
    editor.start("equalise", title="Untitled")
    editor.press("alt+3", "space")
    editor.choose_file("Choose a Picture", "it's $a.png")
    editor.save("my graph.orple")
    editor.export("out.jpg")
    wait_for(Path("out.jpg").exists, "the export")
    exported = Path("out.jpg").read_bytes()
    Path("out.jpg").unlink()

    editor.press("ctrl+shift+c")
    path = f"{Path(orple.path).parent}:{os.environ['PATH']}"
    subprocess.run(editor.clipboard(), shell=True, check=True, cwd="/", env={"PATH": path})
    assert Path("out.jpg").read_bytes() == exported


def test_openexr_is_shown_and_exported(editor):
    light = np.full((20, 30, 3), to_light(np.array(0.6)), np.float32)
    save_exr("in.exr", light)
    editor.start("in.exr", title="• Untitled")
    editor.wait_for_colour((153, 153, 153))
    editor.export("out.exr")
    wait_for(Path("out.exr").exists, "the export")
    assert np.array_equal(load_exr("out.exr")[0], light)


def test_other_windows_open(editor):
    editor.start("apple-orange", title="Untitled", LANGUAGE="en")
    editor.press("ctrl+question")
    editor.wait_for_title("Shortcuts")
    editor.press("Escape")
    editor.wait_for_title("Untitled")
    with editor.passing_the_start_page():
        editor.press("ctrl+shift+n")
        editor.wait_for_title("Orple")
        editor.quit()


def test_a_preset_from_the_start_page(editor):
    def is_colourful():
        return np.ptp(editor.screen((500, 300, 1400, 900)), axis=2).max() > 100

    with editor.passing_the_start_page():
        editor.start(title="Orple")
        wait_for(is_colourful, "a cover")
        # In one go: after a pause the tile's tooltip can come up with the click, and take it.
        editor.do("mousemove", 600, 400, "click", 1)
    editor.wait_for_title("Untitled")


def test_without_a_display(orple, monkeypatch):
    for name in "DISPLAY", "WAYLAND_DISPLAY", "XDG_RUNTIME_DIR":
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("ASAN_OPTIONS", "detect_leaks=0")
    assert "orple render" in orple.fails("edit")
