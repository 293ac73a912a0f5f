"""Maps in the viewer: marks over them, lines drawn by hand, and the 3-D view."""

import json
import re
from pathlib import Path

import numpy as np
from osgeo import osr
from PIL import Image

from support.desktop import VIEWER_MIDDLE, WITH_OPENGL, wait_for

GROUND = (41, 41, 41)
POINT, CREASE, TEAR = (0xF8, 0xE4, 0x5C), (0x4D, 0xB2, 0xFF), (0xFF, 0x4D, 0x57)

# The part of the viewer that has no buttons or labels.
CLEAR = (330, 70, 1260, 600)

ORIGIN, SIZE, CELL = np.array([500000, 5000000]), np.array([1000, 600]), 20
PLATEAUS = """orple: 1
nodes:
  wells: {type: load-points, set: {path: wells.csv, crs: 'EPSG:32633'}, at: [0, 0]}
  brook: {type: load-lines, set: {path: brook.geojson}, at: [0, 160]}
  land: {type: relax, in: {points: wells, creases: brook}, set: {cell: 20}, at: [480, 0]}
outputs:
  result: land
"""


def to_degrees(*places):
    systems = [osr.SpatialReference() for _ in range(2)]
    for system, code in zip(systems, (32633, 4326)):
        system.ImportFromEPSG(code)
        system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    transform = osr.CoordinateTransformation(*systems)
    return np.array(transform.TransformPoints((ORIGIN + places).tolist()))[:, :2]


def write_plateaus():
    """100 m high in the west and 200 m in the east, with no point in between."""
    places = [(x, y) for x in (0, 100, 200, 800, 900, 1000) for y in (0, 300, 600)]
    rows = [f"{ORIGIN[0] + x},{ORIGIN[1] + y},{100 if x < 500 else 200}\n" for x, y in places]
    Path("wells.csv").write_text("x,y,z\n" + "".join(rows))
    brook = {"type": "LineString", "coordinates": to_degrees((820, 100), (980, 200)).tolist()}
    Path("brook.geojson").write_text(json.dumps(brook))
    Path("g.orple").write_text(PLATEAUS)


def viewer_rows(editor):
    """The first row of the viewer on the screen, and the one after its last."""
    column = editor.screen((CLEAR[0], CLEAR[1], CLEAR[0] + 1, CLEAR[3]))[:, 0]
    rows = np.flatnonzero((column == GROUND).all(1)) + CLEAR[1]
    return rows[0], rows[-1] + 1


def viewer_middle(editor, rows):
    """The column in the middle of the viewer."""
    columns = np.flatnonzero((editor.screen((0, rows[0], 1920, rows[0] + 1))[0] == GROUND).all(1))
    return (columns[0] + columns[-1] + 1) // 2


def silhouette(editor, rows):
    return (editor.screen((CLEAR[0], rows[0], CLEAR[2], rows[1])) != GROUND).any(2)


class Map:
    """Finds the picture on the screen."""

    def __init__(self, editor):
        rows = viewer_rows(editor)
        covered = np.argwhere(silhouette(editor, rows))[:, ::-1] + (CLEAR[0], rows[0])
        self.corner = covered.min(0)
        self.scale = (covered.max(0) + 1 - self.corner) / (SIZE + CELL)

    def at(self, x, y):
        place = np.array([x, SIZE[1] - y]) + CELL / 2
        return tuple(int(value) for value in self.corner + place * self.scale)


def drawn(text, port):
    lines = re.search(rf"drawn-{port}: .*lines: (\[.*\]\])", text)
    return [np.reshape(line, (-1, 2)) for line in json.loads(lines[1])] if lines else []


def save(editor):
    editor.wait_for_title("• g")
    return editor.save("g.orple")


def test_tears_and_creases(editor, orple):
    write_plateaus()
    editor.start("g.orple", title="g", **WITH_OPENGL)
    editor.wait_for_colour((128, 128, 128), tolerance=12)
    land = Map(editor)
    editor.wait_for_colour(POINT, land.at(200, 300))
    editor.wait_for_colour(CREASE, land.at(900, 150), tolerance=60)

    editor.press("alt+2", "t")
    editor.click(land.at(300, 300))
    editor.press("Escape")
    for y in 615, -15, -15:
        editor.click(land.at(510, y))
    editor.wait_for_colour(TEAR, land.at(510, 400), tolerance=60)
    editor.wait_for_colour((0, 0, 0), land.at(460, 400))
    editor.wait_for_colour((255, 255, 255), land.at(560, 400))
    [tear] = drawn(save(editor), "tears")
    assert np.abs(tear - ORIGIN - [(510, 615), (510, -15)]).max() < 3

    editor.export("editor.tif")
    orple.run("render", "g.orple", "-o", "command.tif")
    wait_for(Path("editor.tif").exists, "the export")
    assert Path("editor.tif").read_bytes() == Path("command.tif").read_bytes()

    # The brook is in degrees, and so is what is drawn after it. 3e-5 of them are 3 m.
    editor.press("alt+2", "v")
    editor.drag(land.at(100, 500), land.at(300, 500), land.at(400, 400))
    editor.wait_for_colour(CREASE, land.at(200, 500), tolerance=60)
    editor.press("e")
    editor.drag(land.at(400, 400), land.at(300, 100))
    editor.click(land.at(510, 300))
    editor.press("Delete")
    text = save(editor)
    [crease] = drawn(text, "creases")
    assert np.abs(crease - to_degrees((100, 500), (300, 500), (300, 100))).max() < 4e-5
    assert "in: {base: brook}" in text and drawn(text, "tears") == []

    editor.press(*["ctrl+z"] * 4)
    assert "sketch" not in save(editor)
    editor.wait_for_colour((128, 128, 128), VIEWER_MIDDLE, tolerance=12)


def test_the_copied_camera_sees_the_same(editor, orple):
    """Of a hill with a hole, on cells that are three times as long as they are wide."""
    y, x = np.mgrid[:30, :70]
    heights = 100 + 150 * np.exp(-((x - 20) ** 2 / 200 + (y - 10) ** 2 / 30))
    heights[15:24, 40:60] = -9999
    header = "ncols 70\nnrows 30\nxllcorner 0\nyllcorner 0\ndx 10\ndy 30\nNODATA_value -9999"
    np.savetxt("hill.asc", heights, "%.3f", header=header, comments="")
    editor.start("hill.asc", title="• Untitled", **WITH_OPENGL)
    editor.wait_for_colour(GROUND, (100, 300))
    editor.wait_for_colour((0, 0, 0), (400, 520))
    rows = viewer_rows(editor)

    editor.point(*VIEWER_MIDDLE)
    editor.press("3")
    wait_for(lambda: np.ptp(editor.screen((700, 300, 900, 340)), axis=2).max() > 30, "the tints")
    editor.drag(VIEWER_MIDDLE, (590, 350))
    editor.press("shift+Left", "bracketright", "k")
    assert "azimuth: 100, elevation: 44," in editor.save("g.orple")

    seen = silhouette(editor, rows)
    size = [f"render.width={2 * seen.shape[1]}", f"render.height={seen.shape[0]}"]
    style = ["render.smooth=false", "render.background=transparent"]
    orple.run("render", "g.orple", *size, *style, "-o", "render=view.png")
    left = seen.shape[1] - (viewer_middle(editor, rows) - CLEAR[0])
    rendered = np.asarray(Image.open("view.png"))[:, left : left + seen.shape[1], 3] > 0
    assert 0.1 < seen.mean() < 0.6
    assert (seen != rendered).sum() < 0.01 * seen.sum()
