"""The brush: what it puts in the file, and that the screen shows what the command line renders."""

import re
from pathlib import Path

import numpy as np
from PIL import Image

from support.desktop import EMPTY_CANVAS, VIEWER, VIEWER_MIDDLE, WITH_OPENGL, wait_for
from support.files import random_codes, save_png

SHEET = """orple: 1
nodes:
  sheet: {type: paint, set: {image: 0.2, width: 1000, height: 400}}
outputs:
  result: sheet
bookmarks:
  broken: [1, 2]
"""
GREY, GROUND = (51, 51, 51), (41, 41, 41)
X, Y = VIEWER_MIDDLE


def strokes_in(text):
    """The words of each stroke, and its points in pixels of its level."""
    strokes = []
    for words, first, steps in re.findall(r"^ {8}(.*?) ?at (\S+)(?: by (.*))?$", text, re.M):
        pairs = [[float(n) for n in pair.split(",")] for pair in [first, *steps.split()]]
        strokes.append((dict(word.split("=") for word in words.split()), np.cumsum(pairs, 0)))
    return strokes


def picture(editor, box=VIEWER):
    """Without the outline of the brush."""
    editor.point(*EMPTY_CANVAS)
    return editor.screen(box)


def assert_renders_alike(editor, orple, stroke, pressed):
    """Round the start of a stroke, which has to lie within a pixel of where it was pressed."""
    words, points = stroke
    reach = 100
    left, top = (int(n) - reach - 1 for n in points[0])
    window = f"--window={left},{top},{2 * reach + 2},{2 * reach + 2}"
    orple.run("render", "g.orple", f"--level={words.get('level', 0)}", window, "-o", "part.png")
    rendered = np.asarray(Image.open("part.png").convert("RGB")).astype(int)
    assert rendered.std() > 10

    def is_shown():
        x, y = pressed
        shown = picture(editor, (x - reach, y - reach, x + reach, y + reach))
        parts = [rendered[i : i + 2 * reach, j : j + 2 * reach] for i in range(3) for j in range(3)]
        return any(np.abs(part - shown).max() <= 1 for part in parts)

    wait_for(is_shown, "the rendered pixels")


def remember_brush(editor, words):
    with open(editor.home / "glib-2.0/settings/keyfile", "a") as settings:
        settings.write(f"brush='{words}'\n")


def zoom_in(editor, at, doublings):
    editor.point(*at)
    editor.do("key", *["plus"] * doublings)


def press_and_move(editor, start, end):
    editor.point(*start)
    editor.do("mousedown", 1, "mousemove", *end)


def test_painting_deep(editor, orple):
    Path("g.orple").write_text(SHEET)
    editor.start("g.orple", title="g", **WITH_OPENGL)
    editor.point(X, Y)
    editor.press("p", "d", "1")
    editor.drag((X - 200, Y), (X + 200, Y))
    assert_renders_alike(editor, orple, strokes_in(editor.save("g.orple"))[0], (X - 200, Y))

    zoom_in(editor, (X, Y), 20)
    editor.press("bracketleft", "bracketleft", "bracketleft", "e")
    editor.drag((X - 50, Y), (X + 50, Y + 40))
    editor.press("d", "comma", "ctrl+d")
    editor.do("mousemove", X + 150, Y - 60, "keydown", "shift", "click", 1, "keyup", "shift")
    kept = picture(editor)

    # One stroke is undone, and another shows while it is drawn but is cancelled.
    editor.drag((X - 90, Y - 50), (X + 90, Y - 50))
    assert (picture(editor) != kept).any()
    editor.press("ctrl+z")
    editor.point(X, Y)
    editor.press("e")
    press_and_move(editor, (X - 300, Y + 90), (X, Y + 90))
    editor.wait_for_colour(GREY, (X - 150, Y + 90), tolerance=21)
    editor.do("key", "Escape", "mousemove", X, Y - 90, "mouseup", 1)
    wait_for(lambda: (picture(editor) == kept).all(), "the picture without them")
    editor.press("ctrl+shift+z")
    assert strokes_in(editor.save("g.orple"))[-1][0]["rock"] == "1"
    editor.press("ctrl+z")

    _, erased, line = strokes_in(editor.save("g.orple"))
    assert erased[0] == {"tool": "eraser", "level": "-20", "size": "40", "softness": "0.3"}
    assert line[0] == {
        "level": "-20",
        "size": "40",
        "softness": "0.3",
        "opacity": "0.9",
        "rock": "1",
    }
    assert np.array_equal(line[1] - erased[1][0], [(100, 40), (200, -60)])
    assert_renders_alike(editor, orple, erased, (X - 50, Y))

    # Zooming stops at the finest level.
    zoom_in(editor, (X - 300, Y - 100), 22)
    editor.drag((X, Y), (X + 60, Y - 30))
    deepest = strokes_in(editor.save("g.orple"))[-1]
    assert deepest[0]["level"] == "-40"
    assert_renders_alike(editor, orple, deepest, (X, Y))

    editor.point(X, Y)
    editor.press("f", "j")
    wait_for(lambda: np.abs(picture(editor) - kept).max() <= 1, "the bookmarked place")
    editor.point(X, Y)
    editor.press("ctrl+b", "Tab", "Tab", "Tab", "space")
    editor.pick("in: the rock")
    editor.press("Escape")
    text = editor.save("g.orple")
    added = r".in: the rock.: {x: \S+, y: \S+, zoom: 20, node: sheet}"
    assert re.search(rf"\n  broken: \[1, 2\]\n  {added}\n", text)

    editor.quit()
    settings = (editor.home / "glib-2.0/settings/keyfile").read_text()
    assert "brush='tool=eraser size=40 softness=0.3 opacity=0.9 rock=1'" in settings


def test_land_beside_the_picture(editor):
    """A hill of a thousandth, far down, fills the 3-D view while the button is still held.

    The brush has a colour, which paints as its mean."""
    remember_brush(editor, "size=200 softness=1 colour=[0.1,0.2,0.303]")
    Path("g.orple").write_text(SHEET)
    editor.start("g.orple", title="g", **WITH_OPENGL)
    editor.point(X, Y)
    editor.press("d", "3")
    zoom_in(editor, (400, Y), 30)

    def snow():
        land = editor.screen((900, VIEWER[1], VIEWER[2], VIEWER[3]))
        assert (land != GROUND).any(2).mean() > 0.1
        return (land.min(2) > 170).sum()

    assert snow() == 0
    press_and_move(editor, (300, Y), (500, Y))
    wait_for(lambda: snow() > 100, "a summit")
    editor.do("mouseup", 1)

    # The flat picture shows it too, once that is stretched to the range in view.
    editor.press("n")
    editor.wait_for_colour((255, 255, 255), (360, Y), tolerance=3)
    editor.wait_for_colour((0, 0, 0), (100, Y))

    # Out of sight it is no part of the land.
    editor.drag((700, Y), (50, Y), button=3)
    wait_for(lambda: snow() == 0, "a plain")


def test_a_bookmark_leads_to_its_picture(editor):
    Path("g.orple").write_text(
        """orple: 1
nodes:
  wide: {type: constant, set: {colour: blue, width: 200}, at: [0, 0]}
  slim: {type: constant, set: {colour: red, width: 99}, at: [200, 0]}
outputs:
  result: slim
bookmarks:
  place: {x: 50, y: 50, zoom: 3, node: wide}
"""
    )
    editor.start("g.orple", title="g")
    editor.wait_for_colour((255, 0, 0))
    editor.press("alt+2", "j")
    editor.wait_for_colour((0, 0, 255))
    editor.click((1800, 137))
    editor.press("ctrl+a")
    editor.pick("renamed")
    assert "zoom: 3, node: renamed}" in editor.save("g.orple")


def test_picking_from_a_tagged_picture(editor):
    """Linear light of 128, 55 and 13 is 188, 128 and 64 in sRGB."""
    codes = np.zeros((100, 300, 3), np.uint8)
    codes[:, :150] = (128, 55, 13)
    save_png("linear.png", codes, gamma=1.0)
    editor.start("linear.png", title="• Untitled")
    editor.point(X, Y)
    editor.press("1", "d", "Return")
    editor.do("mousemove", X - 75, Y, "keydown", "ctrl", "click", 1, "keyup", "ctrl")
    editor.click((X + 75, Y))
    assert strokes_in(editor.save("g.orple"))[0][0]["colour"] == "#bc8040"


def test_masks(editor, orple):
    save_png("red.png", np.full((200, 600, 3), (200, 0, 0), np.uint8))
    save_png("blue.png", np.full((200, 600, 3), (0, 0, 200), np.uint8))
    Path("g.orple").write_text(
        """orple: 1
inputs:
  mask: {type: image}
nodes:
  red: {type: load, set: {path: red.png}}
  blue: {type: load, set: {path: blue.png}}
  both: {type: blend, in: {a: blue, b: red, mask: mask}, set: {levels: 0}}
outputs:
  result: both
"""
    )
    editor.start("g.orple", title="g")
    editor.click((1873, 141))
    editor.wait_for_colour((200, 0, 0))
    editor.drag((X - 100, Y), (X + 100, Y))
    editor.wait_for_colour((0, 0, 200))
    editor.press("m")
    editor.wait_for_colour((102, 17, 140))
    editor.wait_for_colour((200, 0, 0), (X, Y + 100))
    editor.press("m")
    editor.save("g.orple")
    orple.run("render", "g.orple", "-o", "both.png")
    both = Image.open("both.png").convert("RGB")
    assert [both.getpixel((300, y)) for y in (100, 10)] == [(0, 0, 200), (200, 0, 0)]

    # Over the result, in a colour that is picked from it.
    editor.click((1620, 69))
    editor.pick("over")
    editor.do("mousemove", X, Y, "keydown", "ctrl", "click", 1, "keyup", "ctrl")
    editor.click((X + 400, Y + 100))
    editor.point(X, Y)
    editor.wait_for_colour((0, 0, 200), (X + 400, Y + 100))


def test_retouching_from_frames(editor, orple):
    frames = [random_codes("uint8", 100, 300, 3) // 4 + 90 * i for i in range(3)]
    for i, frame in enumerate(frames):
        save_png(f"{i}.png", frame)
    Path("g.orple").write_text(
        """orple: 1
nodes:
  all: {type: load-stack, set: {files: [0.png, 1.png, 2.png]}}
  sharp: {type: focus-stack, in: {images: all}, set: {align: false}}
outputs:
  result: sharp
"""
    )
    orple.run("render", "g.orple", "-o", "before.png")
    editor.start("g.orple", title="g")
    editor.point(X, Y)
    editor.press("1", "d", "Return")
    editor.click((X - 100, Y + 15))
    editor.press("Page_Up", "Page_Up")
    editor.click((X + 100, Y + 15))
    editor.save("g.orple")
    orple.run("render", "g.orple", "-o", "after.png")
    before, after = (np.asarray(Image.open(f"{n}.png").convert("RGB")) for n in ("before", "after"))
    for left, wanted in (40, frames[0]), (140, before), (240, frames[2]):
        assert np.array_equal(after[40:60, left : left + 20], wanted[40:60, left : left + 20])


def test_the_ink_suits_a_mask_and_a_new_sheet(editor):
    """Red stripes would be no mask, and the white of a mask would not show on a white sheet."""
    remember_brush(editor, "size=30 colour=red stripes=1")
    Path("g.orple").write_text(
        """orple: 1
nodes:
  flat: {type: constant, set: {colour: blue, width: 400}}
  both: {type: mix, in: {a: flat}, set: {b: red}}
outputs:
  result: both
"""
    )
    editor.start("g.orple", title="g")
    editor.point(X, Y)
    editor.press("d", "Return")
    editor.click((X, Y))
    editor.click((1620, 69))
    editor.pick("new")
    editor.click((X, Y))
    mask, sheet = (words for words, _ in strokes_in(editor.save("g.orple")))
    assert mask.keys() <= {"level", "size", "softness"}
    assert sheet.keys() - mask.keys() - {"level"} == {"rock"}
