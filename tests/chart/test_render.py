"""Perspective views, against a pinhole camera and rays in NumPy."""

import numpy as np
import pytest

from support.charts import UTM, bilinear, hills, save_grid, with_holes, write_graph
from support.files import random, save_floats

WIDTH, HEIGHT = 160, 120
CAMERA = {"azimuth": 150, "elevation": 30, "distance": 2.2, "field_of_view": 30, "target_z": 0}
ABOVE = {**CAMERA, "azimuth": 180, "elevation": 90, "distance": 500, "field_of_view": 0.11}


def view(orple, heights, texture=None, **settings):
    images = {"heights": heights} | ({} if texture is None else {"texture": texture})
    defaults = {"width": WIDTH, "height": HEIGHT, "background": "transparent", "exaggeration": 1}
    return orple.apply("render", images, **defaults | settings)


class Pinhole:
    """The world is in longer sides, from the middle of the land at its lowest height."""

    def __init__(self, shape, azimuth, elevation, distance, field_of_view, target_z):
        turn, tilt = np.radians([azimuth, elevation])
        back = np.array([np.sin(turn) * np.cos(tilt), np.cos(turn) * np.cos(tilt), np.sin(tilt)])
        right = np.array([-np.cos(turn), np.sin(turn), 0])
        self.axes = np.array([right, -np.cross(back, right), -back])
        self.eye = distance * back + [0, 0, target_z]
        self.focal = HEIGHT / 2 / np.tan(np.radians(field_of_view) / 2)
        self.cells = np.array(shape[::-1]) - 1

    def world(self, column, row, rise):
        east, north = column - self.cells[0] / 2, self.cells[1] / 2 - row
        return np.stack(np.broadcast_arrays(east, north, rise), -1) / self.cells.max()

    def pixel(self, column, row, rise):
        x, y, depth = np.moveaxis((self.world(column, row, rise) - self.eye) @ self.axes.T, -1, 0)
        return x / depth * self.focal + (WIDTH - 1) / 2, y / depth * self.focal + (HEIGHT - 1) / 2

    def cast(self, rises):
        """The column and row that each pixel's ray first meets, or NaN."""
        y, x = np.mgrid[:HEIGHT, :WIDTH]
        rays = np.dstack([x - (WIDTH - 1) / 2, y - (HEIGHT - 1) / 2, 0 * x + self.focal])
        rays = rays[::3, ::3] @ self.axes / self.focal
        start = max(np.linalg.norm(self.eye) - 0.9, 0.002)
        depths = np.linspace(start, start + 1.8, 500)[:, None, None, None]
        east, north, up = np.moveaxis((self.eye + depths * rays) * self.cells.max(), -1, 0)
        columns, rows = east + self.cells[0] / 2, self.cells[1] / 2 - north
        inside = (columns >= 0) & (columns <= self.cells[0]) & (rows >= 0) & (rows <= self.cells[1])
        below = up < bilinear(rises, columns, rows)
        crosses = inside[1:] & inside[:-1] & (below[1:] != below[:-1])
        first = crosses.argmax(0)[None]
        hits = np.dstack([np.take_along_axis(a, first, 0)[0] for a in (columns, rows)])
        return np.where(crosses.any(0)[..., None], hits, np.nan)


def places(shape):
    """A texture whose red and green tell where on the land a pixel is."""
    y, x = np.mgrid[: shape[0], : shape[1]]
    return np.dstack([x / (shape[1] - 1), y / (shape[0] - 1), 0 * x])


@pytest.mark.parametrize(
    "camera",
    [
        CAMERA,
        {**CAMERA, "azimuth": 290, "elevation": 12, "distance": 1.5},
        {**CAMERA, "distance": 0.15, "elevation": 25, "field_of_view": 80, "target_z": 0.16},
    ],
    ids=["above", "low", "inside"],
)
def test_each_pixel_shows_what_its_ray_meets_first(orple, camera):
    heights = hills(61, 45) / 12
    picture = view(orple, heights, places((150, 333)), shading=0, smooth="false", **camera)[
        ::3, ::3
    ]
    hits = Pinhole(heights.shape, **camera).cast(heights - heights.min())
    meets = ~np.isnan(hits[..., 0])
    assert meets.mean() > 0.15
    assert np.mean((picture[..., 3] > 0.5) == meets) > 0.99
    off = np.linalg.norm(picture[..., :2] * [60, 44] - hits, axis=2)[meets]
    assert np.median(off) < 0.2 and np.mean(off < 1) > 0.93


@pytest.mark.parametrize("side", [3, 65, 400])
@pytest.mark.parametrize(
    "camera",
    [
        {**ABOVE, "distance": 1, "field_of_view": 20},
        {**CAMERA, "distance": 0.06, "elevation": 70, "field_of_view": 50, "target_z": 0.01},
    ],
    ids=["straight down", "close"],
)
def test_rough_land_has_no_gaps(orple, side, camera):
    picture = view(orple, random(side, side) * (side - 1) * 0.03, smooth="false", **camera)
    assert picture[..., 3].min() == 1


def test_ground_that_passes_behind_the_camera_is_cut_and_not_dropped(orple):
    camera = {**CAMERA, "distance": 0.001, "elevation": 5, "field_of_view": 100}
    alpha = view(orple, np.zeros((2, 2)), smooth="false", **camera)[..., 3]
    horizon = (HEIGHT - 1) / 2 - Pinhole((2, 2), **camera).focal * np.tan(np.radians(5))
    assert alpha[: int(horizon)].max() == 0 and alpha[int(horizon) + 2 :].min() == 1


def test_edges_are_smooth_and_enclose_the_true_area(orple):
    camera = {**CAMERA, "distance": 2.6}
    alpha = view(orple, np.zeros((21, 31)), **camera)[..., 3]
    x, y = Pinhole((21, 31), **camera).pixel(np.array([0, 30, 30, 0]), np.array([0, 0, 20, 20]), 0)
    assert alpha.sum() == pytest.approx(abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2, rel=1e-3)
    assert len(np.unique(alpha)) >= 14


def test_a_fine_texture_turns_grey_in_the_distance_and_is_sharp_nearby(orple):
    y, x = np.mgrid[:600, :600]
    camera = {**CAMERA, "azimuth": 180, "distance": 0.03, "elevation": 20, "field_of_view": 50}
    picture = view(orple, np.zeros((9, 9)), (x // 3 + y // 3) % 2, shading=0, **camera)
    ground = picture[picture[..., 3].min(1) == 1, :, 0]
    assert np.abs(ground[:3] - 0.5).max() < 0.03
    assert ground[-10:].min() < 0.02 and ground[-10:].max() > 0.98


@pytest.mark.parametrize("smooth", ["true", "false"])
def test_nodata_is_a_hole_without_walls(orple, smooth):
    heights = np.full((41, 41), 1000.0)
    heights[12:29, 12:29] = np.nan
    picture = view(orple, with_holes(heights), smooth=smooth, base=0.3, **CAMERA)
    pinhole = Pinhole(heights.shape, **CAMERA)

    def at(columns, rows):
        x, y = pinhole.pixel(*np.meshgrid(columns, rows), 0)
        return picture[np.rint(y).astype(int), np.rint(x).astype(int)].reshape(-1, 4)

    assert at(np.arange(13, 28), np.arange(13, 28))[:, 3].max() == 0
    rim = np.vstack([at([10, 30], np.arange(10, 31)), at(np.arange(10, 31), [10, 30])])
    assert rim[:, 3].min() == 1 and np.ptp(rim, axis=0).max() < 1e-3


def test_the_base_reaches_its_depth_but_only_under_a_whole_rectangle(orple):
    heights = np.zeros((21, 21))
    camera = {**CAMERA, "azimuth": 180, "distance": 3, "shadows": 0, "base": 0.1}
    foot = Pinhole(heights.shape, 180, 30, 3, 30, 0).pixel(10, 20, -0.1 * 20)[1]
    column = view(orple, heights, **camera)[HEIGHT // 2 :, WIDTH // 2, 3]
    assert HEIGHT // 2 - 0.5 + column.sum() == pytest.approx(foot, abs=0.2)
    heights[:5] = np.nan
    assert view(orple, with_holes(heights), **camera)[int(foot) - 3, WIDTH // 2, 3] == 0


def test_a_shallow_ramp_has_no_steps(orple):
    heights = 2000 + np.mgrid[:64, :64][1] / 64
    picture = view(orple, heights, exaggeration=20, **ABOVE)[10:-10, 30:-30]
    assert np.ptp(picture, axis=(0, 1)).max() < 0.004


@pytest.mark.parametrize("sun", [270, 0])
def test_a_cliff_casts_a_shadow_of_the_right_length(orple, sun):
    heights = np.where(np.mgrid[:101, :101][1] <= 30, 20.0, 0)
    light = {"light_azimuth": sun, "light_elevation": 35, "smooth": "false", **ABOVE}
    lit, shadowed = (
        view(orple, heights if sun else heights.T, shadows=s, **light)[..., 0] ** 2 for s in (0, 1)
    )
    loss = (lit - shadowed)[HEIGHT // 2] if sun else (lit - shadowed)[:, WIDTH // 2]
    end = 30 + 20 / np.tan(np.radians(35))
    expected = Pinhole(heights.shape, **ABOVE).pixel(end, end, 0)[0 if sun else 1]
    assert np.flatnonzero(loss > loss.max() / 2).max() == pytest.approx(expected, abs=2)


def test_a_cliff_is_lit_as_a_wall_and_its_top_as_level_ground(orple):
    heights = np.where(np.mgrid[:21, :21][0] <= 10, 6.0, 0)
    camera = {**CAMERA, "azimuth": 180}
    picture = view(orple, heights, smooth="false", light_azimuth=0, shadows=0, **camera)
    pinhole = Pinhole(heights.shape, **camera)
    far, rim, wall = (
        picture[round(pinhole.pixel(10, row, rise)[1]), WIDTH // 2, 1]
        for row, rise in [(3, 6), (9.6, 6), (10.1, 5.4)]
    )
    assert rim > 0.9 * far and wall < 0.6 * far


def test_a_wireframe_has_lines_of_its_width_and_hides_those_behind(orple):
    flat = view(orple, np.zeros((41, 41)), style="wireframe", spacing=10, line_width=2, **ABOVE)
    x = Pinhole((41, 41), **ABOVE).pixel(np.array([10, 20, 30]), 0, 0)[0]
    row = flat[HEIGHT // 2 + 15, :, 3]
    for line in x:
        near = np.arange(round(line) - 5, round(line) + 6)
        assert row[near].sum() == pytest.approx(2, abs=0.05)
        assert row[near] @ near / row[near].sum() == pytest.approx(line, abs=0.1)

    ridge = np.zeros((41, 41))
    ridge[30:40] = np.arange(20, 0, -2)[:, None]
    camera = {**CAMERA, "azimuth": 180, "elevation": 5, "style": "wireframe", "smooth": "false"}
    bumpy = ridge.copy()
    bumpy[:25] = random(25, 41) * 10
    first, second = (view(orple, h, spacing=4, **camera)[..., 3] for h in (ridge, bumpy))
    assert first.max() > 0.9 and np.abs(first - second).max() < 1e-3


@pytest.mark.parametrize("shape, size", [((40, 40), (160, 100)), ((9, 80), (60, 150))])
@pytest.mark.parametrize("angles", [(160, 32), (45, 5), (135, 90)])
def test_the_automatic_camera_shows_all_the_land(orple, shape, size, angles):
    settings = dict(zip(["width", "height", "azimuth", "elevation"], size + angles))
    alpha = view(orple, random(*shape), exaggeration="auto", **settings)[..., 3]
    assert max(alpha[[0, -1]].max(), alpha[:, [0, -1]].max()) < 0.5
    assert max(alpha.any(0).mean(), alpha.any(1).mean()) > 0.6


def test_degrees_across_and_metres_up_look_as_they_do_in_metres(orple):
    # At 60 degrees a second of longitude is 15.500 m, and one of latitude 30.948 m.
    heights = hills(40, 30)
    settings = {"width": WIDTH, "exaggeration": 1}
    graph = write_graph("out", grid="grid.tif", out=("render", {"heights": "grid"}, settings))
    save_grid("grid.tif", heights, 4326, (10, 60 + 15 / 3600), (1 / 3600, 1 / 3600))
    degrees = orple.render(graph)
    save_grid("grid.tif", heights, **UTM | {"cell": (15.5, 30.948)})
    assert np.abs(degrees - orple.render(graph)).mean() < 1e-4


@pytest.mark.parametrize(
    "place",
    [
        {"epsg": 32632, "corner": (500200, 5700000), "cell": (5, 5)},
        {"epsg": 4326, "corner": (9 + 200 / 69497, 51.46), "cell": (0.001, 0.001)},
    ],
    ids=["the same system", "another"],
)
def test_a_georeferenced_texture_lies_in_its_place(orple, place):
    save_grid("grid.tif", np.zeros((41, 41)), **UTM)
    save_grid("photo.tif", np.zeros((100, 100)), **place)
    settings = {"width": WIDTH, "height": HEIGHT, "shading": 0, "colour": "white", **ABOVE}
    wires = {"heights": "grid", "texture": "photo"}
    graph = write_graph("out", grid="grid.tif", photo="photo.tif", out=("render", wires, settings))
    row = orple.render(graph)[HEIGHT // 2, :, 0]
    edge = Pinhole((41, 41), **ABOVE).pixel(19.5, 0, 0)[0]
    assert np.flatnonzero(row < 0.5).min() == pytest.approx(edge, abs=2)


def test_odd_grids(orple):
    assert view(orple, with_holes(np.full((5, 5), np.nan)))[..., 3].max() == 0
    wild = np.where(random(20, 20) > 0.9, 1e29, 0)
    assert np.isfinite(view(orple, wild, distance=0.5)).all()
    save_floats("row.tif", np.zeros((1, 9)))
    graph = write_graph("out", grid="row.tif", out=("render", {"heights": "grid"}, {}))
    assert "is 9x1; a view needs at least 2x2" in orple.fails("render", graph, "-o", "out.png")
