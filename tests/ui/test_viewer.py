"""What reaches the screen, with OpenGL and without."""

from pathlib import Path

import numpy as np
import pytest

from support.desktop import VIEWER, VIEWER_MIDDLE, wait_for
from support.files import random_codes, save_png

both_ways = pytest.mark.parametrize("debug", ["", "gl-disable"])


def flat(*codes):
    return np.full((40, 60, len(codes)), codes, np.uint8)


@both_ways
def test_actual_size_is_exact(editor, debug):
    picture = random_codes("uint8", 301, 517, 3)
    save_png("p.png", picture)
    editor.start("p.png", title="• Untitled", GDK_DEBUG=debug, GSK_RENDERER="gl")
    x, y = VIEWER_MIDDLE
    wait_for(lambda: editor.screen((x, y, x + 40, y + 40)).std() > 20, "the fitted picture")
    editor.press("alt+2", "1")

    def is_shown():
        screen = editor.screen(VIEWER)
        corners = np.argwhere((screen == picture[0, 0]).all(2))
        return any(np.array_equal(screen[y : y + 301, x : x + 517], picture) for y, x in corners)

    wait_for(is_shown, "the picture")

    # Under its old name the node is gone for a moment, and so is all that the viewer held.
    editor.press("alt+3", "shift+Tab")
    editor.pick("renamed")
    assert "renamed:" in editor.save("g.orple")
    wait_for(is_shown, "the picture again")


@both_ways
def test_checks_under_alpha(editor, debug):
    save_png("p.png", flat(255, 0, 0, 128))
    editor.start("p.png", title="• Untitled", GDK_DEBUG=debug, GSK_RENDERER="gl")
    x, y = VIEWER_MIDDLE

    def greens():
        return np.unique(editor.screen((x, y, x + 40, y + 40))[..., 1]).tolist()

    wait_for(lambda: greens() == [51, 76], "two greys, half hidden")


def test_keys_and_reloading(editor):
    save_png("p.png", flat(200, 60, 10))
    editor.start("p.png", title="• Untitled")
    editor.wait_for_colour((200, 60, 10))
    editor.press("alt+2", "g", "bracketright", "bracketright")
    editor.wait_for_colour((120, 120, 120))
    save_png("p.png", flat(200, 90, 10))
    editor.wait_for_colour((180, 180, 180))


def test_tagged_pictures_are_converted(editor):
    """Half of full light is 188 in sRGB."""
    save_png("linear.png", flat(128, 128, 128), gamma=1.0)
    editor.start("linear.png", title="• Untitled")
    editor.wait_for_colour((188, 188, 188))


def test_wipe(editor):
    nodes = [
        f"  {colour}: {{type: constant, set: {{colour: {colour}, width: 99}}, at: [{x}, 0]}}\n"
        for colour, x in [("blue", 0), ("red", 200)]
    ]
    Path("g.orple").write_text("orple: 1\nnodes:\n" + "".join(nodes))
    editor.start("g.orple", title="g")
    x, y = VIEWER_MIDDLE
    editor.press("alt+2", "c", "alt+1", "Left", "Left")
    editor.wait_for_colour((0, 0, 255), (x - 60, y))
    editor.wait_for_colour((255, 0, 0), (x + 60, y))
    editor.drag((x + 4, y), (x + 120, y))
    editor.wait_for_colour((0, 0, 255), (x + 60, y))
