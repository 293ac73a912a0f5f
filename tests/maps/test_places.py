"""A grid stays in its place through nodes and projections.

The grids are planes, so each node's height tells whether GDAL finds it where it belongs.
"""

from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from support.files import save_floats
from support.maps import CORNER, Grid, graph, save_grid, transform

SHAPE = (48, 61)


def plane(x, y):
    return (x - CORNER[0]) + 2 * (y - CORNER[3])


def save_plane(path="in.tif", corner=CORNER, hole=None, **options):
    rows, columns = np.indices(SHAPE) + 0.5
    heights = np.float32(plane(corner[0] + corner[1] * columns, corner[3] + corner[5] * rows))
    if hole:
        heights[hole] = -9999
    save_grid(path, heights, corner, nodata=-9999, **options)


def run(orple, *nodes, arguments=(), to="out.tif"):
    """Each node is wired to the one before."""
    chain = [
        f"n{i + 1}: {{type: {kind}, in: {{{port}: n{i}}}, set: {{{values}}}}}"
        for i, (kind, port, values) in enumerate(nodes)
    ]
    orple.run("render", graph({"n0": "image"}, *chain), "in.tif", *arguments, "-o", to)
    return Grid(to)


def assert_on_plane(grid, margin, tolerance=0.01):
    inner = np.s_[margin : -margin or None, margin : -margin or None]
    assert grid.values[inner].size >= 20
    assert_allclose(grid.values[inner], plane(*grid.nodes())[inner], atol=tolerance)


@pytest.mark.parametrize(
    "nodes, margin",
    [
        ([("crop", "image", "x: 7, y: 4, width: 20, height: 9")], 0),
        ([("pad", "image", "left: 3, top: 2")], 3),
        ([("resize", "image", "width: 122, height: 24, filter: cubic")], 4),
        ([("reduce", "image", "")], 2),
        ([("expand", "image", "")], 4),
        ([("flip", "image", "direction: horizontal")], 0),
        ([("flip", "image", "direction: both")], 0),
        ([("translate", "image", "x: 2.5, y: -3")], 5),
        ([("gaussian", "image", "levels: 3"), ("band", "pyramid", "index: 2")], 2),
        ([("laplacian", "image", "levels: 3"), ("collapse", "pyramid", "")], 0),
        ([("blur", "image", "sigma: 1")], 5),
        ([("reproject", "image", "cell: 3.7")], 0),
        ([("reproject", "image", "cell: 45")], 3),
    ],
    ids=lambda value: value[0][0] if isinstance(value, list) else "",
)
def test_nodes_keep_the_place(orple, nodes, margin):
    save_plane()
    assert_on_plane(run(orple, *nodes), margin)


def test_a_mirrored_grid_is_read_back_and_set_upright_for_esri(orple):
    save_plane()
    flipped = run(orple, ("flip", "image", "direction: both"), to="in.tif")
    assert flipped.corner[1] < 0 < flipped.corner[5]
    upright = run(orple, to="out.asc")
    assert upright.corner == CORNER
    assert_on_plane(upright, 0)


@pytest.mark.parametrize("level, margin", [(0, 0), (1, 0), (-2, 0)])
def test_window_and_level(orple, level, margin):
    save_plane()
    for name in ["out.tif", "out.asc"]:
        grid = run(orple, arguments=[f"--level={level}", "--window=9,8,12,7"], to=name)
        assert grid.corner[1] == 10 * 2.0**level
        assert_on_plane(grid, margin)


@pytest.mark.parametrize("node", ["rotate", "polar", "perspective"])
def test_nodes_that_turn_or_bend_drop_the_place(orple, node):
    save_grid("in.tif", np.ones((16, 16), np.float32))
    assert run(orple, (node, "image", "")).corner is None


def test_combining_takes_the_first_known_place(orple):
    save_floats("plain.tif", np.ones(SHAPE))
    save_plane(hole=np.s_[5:9, 5:9])
    save_plane("far.tif", (0, 10, 0, 0, 0, -10))
    path = graph({"a": "image", "b": "image"}, "sum: {type: math, in: {a: a, b: b}}")
    assert orple.run("render", path, "plain.tif", "in.tif", "-o", "out.tif").stderr == ""
    assert Grid("out.tif").corner == CORNER
    assert_array_equal(Grid("out.tif").values, Grid("in.tif").values + 1)
    assert (
        "'b' lies elsewhere" in orple.run("render", path, "in.tif", "far.tif", "-o", "a.tif").stderr
    )


def test_filters_do_not_pull_heights_towards_holes(orple):
    heights = np.full(SHAPE, 800, np.float32)
    heights[:, :20] = -9999
    save_grid("in.tif", heights, nodata=-9999)
    assert_allclose(run(orple, ("blur", "image", "sigma: 3")).values, Grid("in.tif").values, 1e-5)
    for node in [("resize", "image", "scale: 0.5"), ("reproject", "image", "cell: 7")]:
        values = run(orple, node).values
        assert_allclose(values[~np.isnan(values)], 800, 1e-5)
        assert abs(np.isnan(values).mean() - 20 / 61) < 0.03


def test_reprojecting_there_and_onto_another_grid(orple):
    save_plane(code=32633)
    degrees = run(orple, ("reproject", "image", "crs: 'EPSG:4326'"), to="degrees.tif")
    assert degrees.is_in(4326)
    places = transform(np.c_[tuple(axis.ravel() for axis in degrees.nodes())], 4326, 32633)
    x, y = places.T.reshape(2, *degrees.values.shape)
    inland = np.minimum.reduce([x - CORNER[0], CORNER[0] + 610 - x, CORNER[3] - y])
    inland = np.minimum(inland, y - CORNER[3] + 480)
    assert (inland > 5).mean() > 0.8
    assert_allclose(degrees.values[inland > 5], plane(x, y)[inland > 5], atol=0.05)
    assert_array_equal(np.isnan(degrees.values)[abs(inland) > 0.1], inland[abs(inland) > 0.1] < 0)

    path = graph({"a": "image", "b": "image"}, "on: {type: reproject, in: {image: a, like: b}}")
    orple.run("render", path, "degrees.tif", "in.tif", "-o", "back.tif")
    assert Grid("back.tif").corner == CORNER
    assert_on_plane(Grid("back.tif"), 4, 0.1)


def test_degrees_go_to_their_utm_zone(orple):
    """Longitudes past 180 are those of the western half."""
    rows, columns = np.indices(SHAPE) + 0.5
    save_grid("in.tif", np.float32(columns + rows), (245, 0.01, 0, -20, 0, -0.01), 4326)
    grid = run(orple, ("reproject", "image", ""))
    assert grid.is_in(32711) and grid.corner[1] == 1100
    x, y = (axis[5:-5, 5:-5].ravel() for axis in grid.nodes())
    longitude, latitude = transform(np.c_[x, y], 32711, 4326).T
    expected = (longitude + 115) * 100 + (-20 - latitude) * 100
    assert_allclose(grid.values[5:-5, 5:-5].ravel(), expected, atol=0.01)


def test_an_absurd_cell(orple):
    save_plane()
    path = graph({"a": "image"}, "on: {type: reproject, in: {image: a}, set: {cell: 0.00001}}")
    assert "set a larger 'cell'" in orple.fails("render", path, "in.tif", "-o", "out.tif")


def test_points_in_another_system_join_a_fit(orple):
    """GDAL finds the plane z = x + 2y where the points are, with north up and no shift."""
    places = np.random.default_rng(0).uniform([500000, 5711800], [500300, 5712000], (40, 2))
    heights = plane(*places.T)
    np.savetxt("utm.xyz", np.c_[places, heights][:20])
    degrees = np.c_[transform(places, 32633, 4326), heights][20:]
    np.savetxt("degrees.csv", degrees, delimiter=",", header="lon,lat,z", comments="")
    path = graph(
        {"a": "points", "b": "points"},
        "all: {type: join-points, in: {a: a, b: b}}",
        "fit: {type: relax, in: {points: all}, set: {membrane: 0, cell: 10,"
        " region: 500000/500300/5711800/5712000}}",
    )
    arguments = ["utm.xyz", "degrees.csv", "a.crs=32633", "-o", "fit.history=history.csv"]
    orple.run("render", path, *arguments, "-o", "out.tif", "-o", "out.asc")
    for name in ["out.tif", "out.asc"]:
        assert Grid(name).corner == (499995, 10, 0, 5712005, 0, -10) and Grid(name).is_in(32633)
        assert_on_plane(Grid(name), 0, 0.1)
    history = np.atleast_1d(np.genfromtxt("history.csv", delimiter=",", names=True))
    assert history.dtype.names[:2] == ("iteration", "residual")
    assert_array_equal(np.diff(history["iteration"]), np.ones(len(history) - 1))


def test_a_grid_lays_out_a_fit_however_its_system_is_spelled(orple):
    corner = (13.0, 0.01, 0.0, 51.0, 0.0, -0.01)
    save_grid("grid.tif", np.full((12, 15), 7, np.float32), corner, 4326)
    Path("more.csv").write_text("lon,lat,z\n13.05,50.95,8\n13.07,50.93,9\n")
    orple.run("render", "regrid", "grid.tif", "surface.points=more.csv", "-o", "out.tif")
    result = Grid("out.tif")
    assert result.values.shape == (12, 15) and np.allclose(result.corner, corner)
