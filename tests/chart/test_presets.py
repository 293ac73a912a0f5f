"""terrain-view, contour-map and island, as they are run from the command line."""

import numpy as np
import pytest
from osgeo import gdal
from PIL import Image

from support.charts import UTM, bilinear, hills, nodes_of, read_lines, save_grid


def test_a_contour_map_is_in_its_place_and_its_lines_are_where_they_are_drawn(orple):
    heights = hills(41, 31)
    heights[:8, :8] = np.nan
    save_grid("grid.tif", heights, **UTM)
    arguments = ["contour-map", "grid.tif", "size=401", "interval=20", "labels=false", "shading=0"]
    done = orple.run("render", *arguments, "-o", "map.tif", "-o", "contours=lines.geojson")
    assert done.stderr == ""
    file = gdal.Open("map.tif")
    assert file.GetGeoTransform() == pytest.approx((500004.5, 1, 0, 5699995.5, 0, -1))
    _, green, _, alpha = file.ReadAsArray()
    assert alpha[:70, :70].max() == 0 and alpha[80:].min() == 255

    lines = read_lines("lines.geojson")
    assert {height for height, _ in lines} == {
        z for z in range(0, 500, 20) if np.nanmin(heights) < z < np.nanmax(heights)
    }
    columns, rows = nodes_of(np.vstack([line for _, line in lines]))
    on_lines = bilinear(green.astype(float), 10 * columns, 10 * rows)
    assert on_lines.mean() < green[alpha == 255].mean() - 30


def test_labels_change_only_a_little_of_the_map(orple):
    save_grid("grid.tif", hills(41, 31), **UTM)
    plain, labelled = (
        orple.render("contour-map", "grid.tif", "size=500", f"labels={on}")
        for on in ("false", "true")
    )
    assert 0.001 < (np.abs(plain - labelled).max(2) > 0.1).mean() < 0.02


def test_a_view_does_not_depend_on_the_units_of_a_picture(orple):
    codes = np.rint(hills(41, 31) - 200)
    Image.fromarray(codes.astype(np.uint8)).save("grey.png")
    Image.fromarray(codes.astype(np.float32)).save("metres.tif")
    grey, metres = (
        orple.render("terrain-view", f, "width=200") for f in ("grey.png", "metres.tif")
    )
    assert grey.shape == (125, 200, 3) and grey.std() > 0.1
    assert np.abs(grey - metres).mean() < 1e-3


def test_the_island_lies_in_the_sea(orple):
    orple.run("render", "island", "seed=4", "--level=3", "--depth=32", "-o", "heights=land.tif")
    land = gdal.Open("land.tif").ReadAsArray()
    assert max(land[[0, -1]].max(), land[:, [0, -1]].max()) < 0
    assert 0.15 < (land > 0).mean() < 0.6


@pytest.mark.parametrize("name", ["volcano/volcano.tif", "landlab/hugo_site.asc"])
@pytest.mark.parametrize("preset, size", [("terrain-view", "width"), ("contour-map", "size")])
def test_real_grids_give_a_picture_without_a_warning(orple, samples, name, preset, size):
    done = orple.run("render", preset, samples / "terrain" / name, f"{size}=300", "-o", "a.png")
    picture = Image.open("a.png")
    assert done.stderr == "" and max(picture.size) == 300
    assert len(picture.getcolors(300 * 300)) > 2000
