"""Slopes, hillshade, tints and smoothing, against GDAL and closed forms."""

from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal

from support.charts import UTM, hills, on_grid, read_grid, save_grid, with_holes
from support.files import save_png

INNER = np.s_[1:-1, 1:-1]


def grid_from(orple, graph, *options):
    orple.run("render", graph, *options, "--depth=32", "-o", "out.tif")
    return read_grid("out.tif")


def gdaldem(mode, **options):
    return gdal.DEMProcessing("", "grid.tif", mode, format="MEM", **options).ReadAsArray()


@pytest.mark.parametrize(
    "output, unit, tolerance", [("slope", "degrees", 1e-3), ("slope", "percent", 2e-3)]
)
def test_slope_agrees_with_gdaldem(orple, output, unit, tolerance):
    save_grid("grid.tif", hills(50, 40), **UTM | {"cell": (10, 25)})
    ours = grid_from(orple, on_grid("slope", f"out.{output}", unit=unit))
    theirs = gdaldem("slope", slopeFormat=unit.rstrip("s"))
    assert np.abs(ours - theirs)[INNER].max() < tolerance


def test_aspect_agrees_with_gdaldem_and_level_ground_has_none(orple):
    heights = hills(50, 40)
    heights[:9, :9] = 300
    save_grid("grid.tif", heights, **UTM)
    ours, theirs = grid_from(orple, on_grid("slope", "out.aspect"))[INNER], gdaldem("aspect")[INNER]
    assert np.isnan(ours).any() and (np.isnan(ours) == (theirs < 0)).all()
    assert np.nanmax(np.abs((ours - theirs + 180) % 360 - 180)) < 0.02


@pytest.mark.parametrize(
    "ours, theirs",
    [
        ({}, {}),
        (
            {"azimuth": 100, "elevation": 20, "exaggeration": 3},
            {"azimuth": 100, "altitude": 20, "zFactor": 3},
        ),
        ({"multidirectional": True}, {"multiDirectional": True}),
    ],
)
def test_hillshade_agrees_with_gdaldem(orple, ours, theirs):
    save_grid("grid.tif", hills(50, 40), **UTM)
    shade = grid_from(orple, on_grid("hillshade", **ours))
    assert np.abs(1 + 254 * shade - gdaldem("hillshade", **theirs))[INNER].max() < 0.6


def test_a_plane_has_one_slope_at_its_edges_and_beside_nodata(orple):
    y, x = np.mgrid[:20, :30]
    heights = 1000 + 3.0 * x - 4.0 * y
    heights[5:9, 7:15] = heights[0, 20] = heights[14, 3] = np.nan
    save_grid("grid.tif", heights, **UTM)
    slope = grid_from(orple, on_grid("slope", unit="percent"))
    assert (np.isnan(slope) == np.isnan(heights)).all()
    assert np.nanmax(np.abs(slope - 50)) < 1e-3


@pytest.mark.parametrize("level", [0, 2, -2])
def test_degrees_across_and_metres_up_give_true_slopes(orple, level):
    # The length of a degree of longitude and of latitude on WGS 84, as tables give them.
    lengths = {75: (28902, 111618), 45: (78847, 111132), 15: (107551, 110649)}
    y, x = np.mgrid[:121, :41]
    save_grid("grid.tif", 3000.0 * x + 2000.0 * y, 4326, (0, 87.375), (0.5, 0.75))
    slope = grid_from(orple, on_grid("slope", unit="percent"), f"--level={level}")
    for latitude, (east, north) in lengths.items():
        row = round((87 - latitude) / 0.75 / 2**level)
        expected = 100 * np.hypot(3000 / (0.5 * east), 2000 / (0.75 * north))
        assert slope[row, slope.shape[1] // 2] == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("cell, east", [(3 / 3600, 78847 * 3 / 3600), (0.01, 0.01)])
def test_seconds_of_arc_are_known_without_a_system(orple, cell, east):
    header = f"ncols 3\nnrows 3\nxllcenter 7\nyllcenter 45\ncellsize {cell:.12f}\n"
    Path("grid.asc").write_text(header + "1 2 3\n" * 3)
    slope = grid_from(orple, on_grid("slope", unit="percent"), "grid.path=grid.asc")
    assert slope[2, 1] == pytest.approx(100 / east, rel=1e-4)


@pytest.mark.parametrize("unit, expected", [("feet", 50), ("metres", 50 / 0.3048)])
def test_a_map_in_feet(orple, unit, expected):
    save_grid("grid.tif", 5.0 * np.mgrid[:6, :6][1], 2227, (6e6, 2e6), (10, 10))
    slope = grid_from(orple, on_grid("slope", unit="percent", height_unit=unit))
    assert slope == pytest.approx(np.full((6, 6), expected), rel=1e-5)


def test_a_picture_gets_a_relief_that_suits_its_size(orple):
    shade = orple.apply("hillshade", {"heights": np.mgrid[:9, :201][1] / 200}, azimuth=270)
    assert np.abs(shade - np.sin(np.pi / 4 + np.arctan(0.1))).max() < 1e-4


@pytest.mark.parametrize("palette", ["natural", "pale", "alpine", "desert", "night", "grey"])
def test_the_tints_of_a_shallow_ramp_have_no_steps(orple, palette):
    colours = orple.apply("tint", {"heights": [2000 + np.arange(1025) / 1024]}, palette=palette)[0]
    steps = np.abs(np.diff(colours, axis=0)).max(1)
    assert np.ptp(colours, axis=0).max() > 0.15
    assert steps.min() > 0 and steps.max() < 0.003


def test_own_tints_span_the_known_heights(orple):
    heights = np.array([[100, 150, np.nan, 300]])
    colours = orple.apply("tint", {"heights": with_holes(heights)}, colours="[black, '#ff0000']")
    assert colours[0, :, 0] == pytest.approx([0, 0.25, 0, 1], abs=1e-6)
    assert colours[0, :, 3].tolist() == [1, 1, 0, 1]
    ranged = orple.apply("tint", {"heights": [[0, 5, 15, 99]]}, colours="[0, 1]", low=5, high=25)
    assert ranged[0, :, 0] == pytest.approx([0, 0, 0.5, 1], abs=1e-6)


def test_sea_and_steps(orple):
    ramps = {"colours": [0, "#ff0000"], "sea_colours": [0, "#0000ff"]}
    save_grid("grid.tif", np.array([[-80, -20, 0, 1, 30, 45, 100.0]]), **UTM)
    colours = orple.render(on_grid("tint", **ramps))[0]
    assert colours[:, 2] == pytest.approx([0, 0.75, 1, 0, 0, 0, 0], abs=1e-6)
    assert colours[:, 0] == pytest.approx([0, 0, 0, 0.01, 0.3, 0.45, 1], abs=1e-6)
    stepped = orple.render(on_grid("tint", interval=25, **ramps))[0]
    assert stepped[3:6, 0] == pytest.approx([0.125, 0.375, 0.375], abs=1e-6)


def test_enlarging_keeps_a_plane_its_place_and_its_holes(orple):
    y, x = np.mgrid[:9, :13]
    heights = 500 + 3.0 * x - 2.0 * y
    heights[3:6, 4:8] = np.nan
    save_grid("grid.tif", heights, **UTM)
    fine = grid_from(orple, on_grid("enlarge-grid", size=61))
    y, x = np.mgrid[:41, :61] / 5
    assert np.nanmax(np.abs(fine - (500 + 3 * x - 2 * y))) < 1e-3
    assert (np.isnan(fine[::5, ::5]) == np.isnan(heights)).all()
    assert np.isnan(fine[20]).sum() == 20
    assert gdal.Open("out.tif").GetGeoTransform() == pytest.approx((500004, 2, 0, 5699996, 0, -2))


def test_enlarging_curves_hills_but_does_not_overshoot_at_a_cliff(orple):
    x = np.arange(161) / 8
    wave = orple.apply("enlarge-grid", {"heights": [np.sin(x[::8] * np.pi / 8)] * 2}, size=161)
    assert np.abs(wave[0, :, 0] - np.sin(x * np.pi / 8))[8:-8].max() < 0.002
    steps = orple.apply("enlarge-grid", {"heights": [[0, 0, 50, 50, 50, 100, 100]] * 2}, size=49)
    assert np.abs(steps[0, 16:33, 0] - 50).max() < 0.4


def test_enlarging_makes_cells_square_on_the_ground(orple):
    save_grid("grid.tif", hills(41, 41), 4326, (10, 60.0205), (0.001, 0.001))
    assert grid_from(orple, on_grid("enlarge-grid", size=1)).shape == (81, 41)
    assert grid_from(orple, on_grid("enlarge-grid", size=1, aspect=1)).shape == (41, 41)


@pytest.mark.parametrize("step", [1, 1 / 255])
def test_a_rounded_ramp_loses_its_steps(orple, step):
    y, x = np.mgrid[:200, :300]
    true = 20 + (x + 0.3 * y) / 25
    if step == 1:
        save_grid("grid.tif", np.rint(true), **UTM)
    else:
        save_png("grid.png", np.rint(true).astype(np.uint8)[..., None])
    options = [] if step == 1 else ["grid.path=grid.png"]
    smooth = grid_from(orple, on_grid("smooth-steps"), *options) / step
    assert np.abs(smooth - np.rint(true)).max() <= 0.8001
    assert np.abs(smooth - true)[50:-50, 50:-50].max() < 0.05
    assert np.abs(np.diff(smooth)[50:-50, 50:-50] * 25 - 1).max() < 0.1


def test_heights_that_are_not_rounded_and_masks_stay_as_they_are(orple):
    for heights in hills(40, 30), (hills(40, 30) > 300).astype(np.float32):
        assert (orple.apply("smooth-steps", {"heights": heights})[..., 0] == heights).all()
