"""Keyframes, scrubbing, playing and exporting a sequence, in the real window."""

import shlex
from pathlib import Path

from support.desktop import EMPTY_CANVAS, VIEWER_MIDDLE, wait_for

STILL = """orple: 1
timeline:
  last: 10
nodes:
  flat: {type: constant, set: {colour: 1, width: 99}, at: [0, 0]}
  dim: {type: levels, in: {image: flat}, at: [300, 0]}
outputs:
  result: dim
"""
MOVING = STILL.replace("{image: flat}", "{image: flat, out-white: fade}").replace(
    "outputs:", "  fade: {type: keyframes, set: {keys: [[0, 0], [10, 1]], ease: linear}}\noutputs:"
)
OUT_WHITE = (1858, 339)


def on_ruler(frame):
    return (round(148 + 131.3 * frame), 552)


def grey_shown(editor):
    x, y = VIEWER_MIDDLE
    return editor.screen((x, y, x + 1, y + 1)).max()


def test_keyframes(editor):
    Path("g.orple").write_text(STILL)
    editor.start("g.orple", title="g")
    editor.point(*EMPTY_CANVAS)
    editor.press("ctrl+a")
    editor.click(OUT_WHITE)
    editor.press("ctrl+k", "Escape")
    editor.click(on_ruler(8))
    editor.click(OUT_WHITE)
    editor.press("ctrl+a")
    editor.pick("0.2")
    editor.wait_for_colour((51, 51, 51))

    editor.drag(on_ruler(2), on_ruler(4))
    editor.wait_for_colour((153, 153, 153))
    editor.drag(on_ruler(8), on_ruler(6))
    assert "keys: [[0, 1], [6, 0.2]]" in editor.save("g.orple")

    editor.press("alt+4", "Home", "Delete", "ctrl+Right", "Delete")
    assert editor.save("g.orple") == STILL.replace("flat}, at", "flat}, set: {out-white: 0.2}, at")
    editor.press(*["ctrl+z"] * 5)
    assert editor.save("g.orple") == STILL


def test_playing(editor):
    """The editor does not rest while it plays, so the keys are pressed without waiting."""
    Path("g.orple").write_text(MOVING.replace("last: 10", "last: 10\n  rate: 5"))
    editor.start("g.orple", title="g")
    editor.wait_for_colour((0, 0, 0))
    editor.call("xdotool", "key", "ctrl+space")
    seen = set()
    wait_for(lambda: seen.add(grey_shown(editor)) or len(seen) > 5, "six frames")
    assert all(abs(grey - 25.5 * round(grey / 25.5)) <= 1 for grey in seen)
    editor.press("ctrl+space", "alt+4", "End")
    editor.wait_for_colour((255, 255, 255))
    assert editor.title() == "g"


def test_sequence_equals_the_command(editor, orple):
    Path("g.orple").write_text(MOVING)
    editor.start("g.orple", title="g")
    editor.wait_for_colour((0, 0, 0))
    editor.press("ctrl+e")
    editor.wait_for_title("Export")
    editor.press("Tab", "Tab", "space", "Down", "Return", "alt+e")
    editor.choose_file("Export To", "film.png")
    wait_for(Path("film-0010.png").exists, "the last frame")

    exported = {path: path.read_bytes() for path in Path().glob("film-*.png")}
    for path in exported:
        path.unlink()
    editor.press("ctrl+shift+c")
    orple.run(*shlex.split(editor.clipboard())[1:])
    assert len(set(exported.values())) == 11
    assert all(path.read_bytes() == data for path, data in exported.items())
