"""Contours, samples, labels and drawing, against GDAL and closed forms."""

import json
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal, ogr, osr

from support.charts import (
    UTM,
    bilinear,
    hills,
    nodes_of,
    on_grid,
    read_lines,
    save_grid,
    write_graph,
)
from support.files import random, save_floats


def lines_from(orple, graph):
    orple.run("render", graph, "-o", "out.geojson")
    return read_lines("out.geojson")


def contours(orple, heights, output="out", **constants):
    save_grid("grid.tif", heights, **UTM)
    return lines_from(orple, on_grid("contours", output, **constants))


def length(line):
    return np.hypot(*np.diff(line, axis=0).T).sum()


def is_ring(line):
    return (line[0] == line[-1]).all()


def area(ring):
    x, y = (ring - ring[0]).T
    return (x[:-1] @ y[1:] - y[:-1] @ x[1:]) / 2


def test_a_cone_has_one_ring_a_level_with_the_summit_on_its_left(orple):
    y, x = np.mgrid[:61, :61]
    lines = contours(orple, 100 - np.hypot(x - 30.2, y - 29.6), interval=5, base=2)
    rings = {height: line for height, line in lines if height > 75}
    assert sorted(height for height, _ in lines if height > 75) == [77, 82, 87, 92, 97]
    for height, ring in rings.items():
        assert is_ring(ring)
        assert area(ring) == pytest.approx(np.pi * (10 * (100 - height)) ** 2, abs=70)
    file = gdal.OpenEx("out.geojson")
    assert file.GetLayer().GetSpatialRef().GetAuthorityCode(None) == "32632"


def test_contours_agree_with_gdal(orple):
    heights = hills(70, 50)
    ours = contours(orple, heights, interval=10)
    for height, line in ours:
        assert np.abs(bilinear(heights, *nodes_of(line)) - height).max() < 1e-3

    grid, memory = gdal.Open("grid.tif"), ogr.GetDriverByName("Memory").CreateDataSource("")
    layer = memory.CreateLayer("lines")
    layer.CreateField(ogr.FieldDefn("z", ogr.OFTReal))
    gdal.ContourGenerate(grid.GetRasterBand(1), 10, 0, [], 0, 0, layer, -1, 0)
    theirs = [(f.GetField(0), np.array(f.GetGeometryRef().GetPoints())[:, :2]) for f in layer]
    # GDAL carries an open line on for half a cell at each end.
    theirs = [(height, line if is_ring(line) else line[1:-1]) for height, line in theirs]
    first, second = (sorted((z, length(line)) for z, line in lines) for lines in (ours, theirs))
    assert len(first) > 30 and np.array(first) == pytest.approx(np.array(second), abs=0.01)


@pytest.mark.parametrize("level, cut_off", [(3, [(0, 1), (1, 0)]), (7, [(0, 0), (1, 1)])])
def test_a_saddle_joins_the_corners_that_the_surface_joins(orple, level, cut_off):
    lines = contours(orple, np.array([[10.0, 0], [0, 10]]), interval=100, base=level)
    corners = [tuple(np.rint(np.mean(nodes_of(line), axis=1))) for _, line in lines]
    assert sorted(corners) == cut_off


def test_noise_is_crossed_once_on_every_edge_and_lines_stop_at_nodata(orple):
    heights = random(30, 40).astype(float)
    heights[10:16, 12:25] = np.nan
    lines = [line for _, line in contours(orple, heights, interval=10, base=0.5)]
    crossings = sum(np.nansum(np.abs(np.diff(np.sign(heights - 0.5), axis=a))) / 2 for a in (0, 1))
    assert sum(len(line) - is_ring(line) for line in lines) == crossings
    columns, rows = np.round(nodes_of(np.vstack([a[[0, -1]] for a in lines if not is_ring(a)])), 6)
    at_hole = (abs(columns - 18) <= 7) & (abs(rows - 12.5) <= 3.5)
    assert at_hole.any() and (at_hole | (columns % 39 == 0) | (rows % 29 == 0)).all()


def test_nodes_at_just_the_level_give_no_empty_segments(orple):
    lines = contours(orple, np.rint(hills(40, 30) / 10), interval=1)
    assert len(lines) > 10
    assert all(np.hypot(*np.diff(line, axis=0).T).min() > 0 for _, line in lines)


@pytest.mark.parametrize(
    "top, levels", [(1.05, np.arange(1, 22) / 20), (2900.5, np.arange(1, 30) * 100), (0, [])]
)
def test_an_automatic_interval_is_round(orple, top, levels):
    heights = np.array([[0, top * 1.001]] * 2)
    assert sorted(z for z, _ in contours(orple, heights)) == list(levels)
    assert sorted(z for z, _ in contours(orple, heights, "out.index")) == list(levels[4::5])


def test_an_absurd_interval_is_refused(orple):
    save_grid("grid.tif", hills(40, 30), **UTM)
    for interval in 1e-5, 1e-25:
        message = orple.fails("render", on_grid("contours", interval=interval), "-o", "a.geojson")
        assert "choose a wider interval" in message


def points_from(orple, graph):
    done = orple.run("render", graph, "-o", "out.csv")
    return np.loadtxt("out.csv", delimiter=",", skiprows=1, ndmin=2), done.stderr


def test_random_and_regular_samples(orple):
    heights = hills(200, 150)
    heights[:50] = np.nan
    save_grid("grid.tif", heights, **UTM)
    first, again, other, regular = (
        points_from(orple, on_grid("sample-grid", **constants))[0]
        for constants in [{"share": 0.1}] * 2
        + [{"share": 0.1, "seed": 2}, {"pattern": "regular", "spacing": 7}]
    )
    assert abs(len(first) - 2000) < 4 * np.sqrt(2000 * 0.9) and len(regular) == 29 * 14
    assert (first == again).all()
    shared = set(map(tuple, first)) & set(map(tuple, other))
    assert 140 < len(shared) < 260
    for points in first, regular:
        columns, rows = np.array(nodes_of(points)).astype(int)
        assert points[:, 2] == pytest.approx(heights[rows, columns], abs=1e-4)


def test_samples_at_points(orple):
    heights = hills(40, 600)
    heights[0, 0] = np.nan
    save_grid("grid.tif", heights, **UTM)
    nodes = np.column_stack([np.linspace(1, 39, 1200), np.linspace(0, 599, 1200)])
    places = np.vstack([nodes, [[0.5, 0.5], [-1, 5], [5, 700]]]) * [10, -10] + [500005, 5699995]
    np.savetxt("at.csv", np.c_[places, 0 * places[:, 0]], "%.6f", ",", header="x,y,z", comments="")
    graph = write_graph(
        "out",
        grid="grid.tif",
        at=("load-points", {}, {"path": "at.csv"}),
        out=("sample-grid", {"heights": "grid", "at": "at"}, {}),
    )
    points, warnings = points_from(orple, graph)
    assert points[:, 2] == pytest.approx(bilinear(np.nan_to_num(heights), *nodes.T), abs=1e-4)
    assert "3 points lie outside the grid or on nodata" in warnings


def drawing(places, kind="lines", image="page.tif", output="out.mask", **constants):
    np.savetxt("marks.xyz", np.c_[places, np.zeros(len(places))], "%.17g")
    marks = (f"load-{kind}", {}, {"path": "marks.xyz"})
    draw = ("draw", {"image": "page", kind: "marks"}, constants)
    return write_graph(output, page=image, marks=marks, out=draw)


def distances(x, y, line):
    spots = np.dstack([x, y])[:, :, None] - line[:-1]
    steps = np.diff(line, axis=0)
    along = np.clip((spots * steps).sum(3) / (steps**2).sum(1), 0, 1)
    return np.linalg.norm(spots - along[..., None] * steps, axis=3).min(2)


@pytest.mark.parametrize("width", [0.5, 3])
def test_lines_cover_the_pixels_near_them(orple, width):
    save_floats("page.tif", np.ones((40, 600)))
    line = np.vstack([random(40, 2) * [700, 60] - [50, 10], [[-3e5, -2e4], [3e5, 2.003e4]]])
    y, x = np.mgrid[39:-1:-1, :600]
    cover = np.clip((max(width, 1) + 1) / 2 - distances(x, y, line), 0, 1) * min(width, 1)
    picture = orple.render(drawing(line, output="out", width=width, colour="#ff000080"))
    assert np.abs(picture[..., 1] - (1 - cover * 128 / 255)).max() < 1e-5
    assert np.abs(picture[..., 0] - 1).max() < 1e-6


def test_many_dots_are_all_drawn(orple):
    save_floats("page.tif", np.zeros((300, 600)))
    spots = np.unique(np.rint(random(5000, 2) * [599, 299]).astype(int), axis=0)
    expected = np.zeros((300, 600))
    expected[299 - spots[:, 1], spots[:, 0]] = 1
    assert (orple.render(drawing(spots, "points", diameter=1))[..., 0] == expected).all()


@pytest.mark.parametrize("level", [-4, -40])
def test_an_edge_stays_sharp_however_far_one_zooms(orple, level):
    save_floats("page.tif", np.zeros((101, 101)))
    graph = drawing(np.array([[-3950, -2950], [4050, 3050]]), width=2.5)
    # The line passes through 50, 50 with a slope of 3 in 4, so its edge is at 49.25, 51.
    left, top = int(49.25 * 2**-level) - 8, 49 * 2**-level - 8
    mask = orple.render(graph, f"--level={level}", f"--window={left},{top},16,16")[..., 0]
    y, x = np.mgrid[-8:8, -8:8]
    assert np.abs(mask - np.clip(0.5 + 0.6 * x + 0.8 * y, 0, 1)).max() < 0.01


def test_points_are_drawn_in_the_system_of_the_map(orple):
    save_grid("page.tif", np.zeros((40, 40)), **UTM)
    utm, degrees = osr.SpatialReference(), osr.SpatialReference()
    utm.ImportFromEPSG(32632)
    degrees.ImportFromEPSG(4326)
    north, east, _ = osr.CoordinateTransformation(utm, degrees).TransformPoint(500125, 5699695)
    Path("well.geojson").write_text(json.dumps({"type": "Point", "coordinates": [east, north, 5]}))
    well = ("load-points", {}, {"path": "well.geojson"})
    draw = ("draw", {"image": "page", "points": "well"}, {"diameter": 1})
    mask = orple.render(write_graph("out.mask", page="page.tif", well=well, out=draw))[..., 0]
    assert mask[30, 12] > 0.99 and mask.sum() < 1.02


@pytest.mark.parametrize("rise", [1, -1])
def test_labels_sit_upright_on_their_lines_and_keep_apart(orple, rise):
    y = np.mgrid[:120, :500][0]
    save_grid("grid.tif", 7 + rise * (y - 60.0) / 10, **UTM)
    graph = write_graph(
        "out",
        grid="grid.tif",
        lines=("contours", {"heights": "grid"}, {"interval": 100, "base": 7}),
        out=("label-lines", {"lines": "lines", "like": "grid"}, {"size": 20, "spacing": 150}),
    )
    sevens = [np.array(nodes_of(line)) for _, line in lines_from(orple, graph)]
    assert 2 <= len(sevens) <= 3
    for columns, rows in sevens:
        assert rows == pytest.approx([50, 50, 70]) and columns[0] < columns[2] < columns[1]
    assert np.diff(sorted(columns[0] for columns, _ in sevens)).min() >= 150 - 1e-6
