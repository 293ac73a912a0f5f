"""Grids in and out, against GDAL's own reading and writing."""

import json
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from osgeo import gdal
from PIL import Image

from support.files import load_floats, random_codes, save_floats
from support.maps import CORNER, Grid, graph, save_grid

HEIGHTS = np.random.default_rng(0).uniform(5, 900, (37, 53))
HOLES = np.random.default_rng(1).random(HEIGHTS.shape) < 0.1
HEADER = "ncols 3\nnrows 2\nxllcorner 100\nyllcorner 200\ncellsize 10\nNODATA_value -1\n"


def convert(orple, *arguments, to="out.tif"):
    orple.run("render", "convert", *arguments, "-o", to)
    return Grid(to)


def save_holed(path="in.tif", dtype=np.float32, nodata=-9999, **options):
    values = np.where(HOLES, nodata, HEIGHTS).astype(dtype)
    save_grid(path, values, nodata=nodata, **options)
    return np.where(HOLES, np.nan, np.float32(values))


@pytest.mark.parametrize(
    "dtype, nodata, code, options",
    [
        (np.int16, -32768, 32633, ["TILED=YES", "BLOCKXSIZE=16", "BLOCKYSIZE=16"]),
        (np.uint16, 0, None, []),
        (np.int32, -9999, None, ["COMPRESS=DEFLATE", "ENDIANNESS=BIG"]),
        (np.float32, -3.4028234663852886e38, None, ["BIGTIFF=YES"]),
        (np.float32, np.nan, 27700, ["COMPRESS=LZW"]),
        (np.float64, -3.4e38, 4326, []),
    ],
)
def test_geotiff_keeps_heights_holes_and_place(orple, dtype, nodata, code, options):
    corner = (9.5, 1 / 1200, 0, 51.25, 0, -1 / 1800) if code == 4326 else CORNER
    expected = save_holed("in.tif", dtype, nodata, corner=corner, code=code, options=options)
    orple.run("render", "convert", "in.tif", "-o", "out.tif", "-o", "out.asc")
    for name in ["out.tif", "out.asc"]:
        grid = Grid(name)
        assert (grid.dataset.RasterCount, grid.band.GetNoDataValue() is not None) == (1, True)
        assert_array_equal(grid.values, expected)
        assert_allclose(grid.corner, corner, 1e-14)
        assert grid.is_in(code) if code else grid.system is None


def test_own_files_read_back_the_same(orple):
    save_holed(code=32633)
    orple.run("render", "convert", "in.tif", "-o", "a.tif", "-o", "a.asc")
    for name in ["a.tif", "a.asc"]:
        orple.run("render", "convert", name, "-o", "b.tif")
        assert Path("b.tif").read_bytes() == Path("a.tif").read_bytes()


def test_nodata_is_alpha_0(orple):
    expected = save_holed()
    path = graph(
        {"image": "image"}, "turned: {type: rotate, in: {image: image}, set: {angle: 180}}"
    )
    pixels = orple.render(path, "in.tif")[::-1, ::-1]
    assert_array_equal(pixels, np.dstack([np.nan_to_num(expected), ~HOLES]))


def test_undeclared_nodata(orple):
    save_grid("in.tif", np.float32([[-9999, -32768, -3.4e38, np.nan, 0, 7]]))
    assert_array_equal(convert(orple, "in.tif").values, [[np.nan] * 4 + [0, 7]])
    chosen = convert(orple, "in.tif", "image.nodata=0", to="out.asc").values
    assert_allclose(chosen, [[-9999, -32768, np.nan, np.nan, np.nan, 7]], atol=0.011)


@pytest.mark.parametrize("code", [None, 32633])
def test_pixel_is_point_and_scale(orple, code):
    save_grid("in.tif", np.uint16(HEIGHTS), code=code)
    dataset = gdal.Open("in.tif", gdal.GA_Update)
    dataset.SetMetadataItem("AREA_OR_POINT", "Point")
    dataset.GetRasterBand(1).SetScale(0.25)
    dataset.GetRasterBand(1).SetOffset(-100)
    del dataset
    grid = convert(orple, "in.tif")
    assert grid.corner == Grid("in.tif").corner
    assert_array_equal(grid.values, np.uint16(HEIGHTS) * 0.25 - 100)


def test_srtm_and_usgs_dem(orple):
    tile = np.add.outer(np.arange(1201), -np.arange(1201)).astype(">i2")
    tile[3, 4] = -32768
    tile.tofile("S02E010.hgt")
    grid = convert(orple, "S02E010.hgt", "--window=0,0,8,6")
    assert_array_equal(grid.values, np.where(tile == -32768, np.nan, tile)[:6, :8])
    assert_allclose([axis[0, 0] for axis in grid.nodes()], [10, -1], 1e-14)
    assert "such as N44W072.hgt" in orple.fails("info", Path("S02E010.hgt").rename("tile.hgt"))

    corner = (499985, 30, 0, 4500015, 0, -30)
    save_holed("in.dem", np.int16, -32767, corner=corner, code=26913, driver="USGSDEM")
    grid, expected = convert(orple, "in.dem"), Grid("in.dem")
    assert np.isfinite(expected.values).sum() > 1000
    assert_array_equal(grid.values, expected.values)
    assert grid.corner == expected.corner and grid.is_in(expected.system)


@pytest.mark.parametrize(
    "content",
    [
        (HEADER + "1.5 2 -1\n4 5 6.125\n").encode(),
        (HEADER + "1,5 2 -1 4\n5 6,125").replace("\n", "\r\n").encode("utf-16"),
        b"\xef\xbb\xbfNROWS\t2\nNCOLS 3\nXLLCENTER 105\nYLLCENTER 205\nDX 10\nDY 10\n"
        b" 15e-1 2 -9999\n\n 4 5 6.125\n",
    ],
    ids=["plain", "windows", "centres"],
)
def test_esri_ascii(orple, content):
    Path("in.txt").write_bytes(content)
    grid = convert(orple, "in.txt")
    assert_array_equal(grid.values, [[1.5, 2, np.nan], [4, 5, 6.125]])
    assert grid.corner == (100, 10, 0, 220, 0, -10)


@pytest.mark.parametrize(
    "content, message",
    [
        (HEADER + "1 2 3\n4 five 6\n", "in.asc:8: 'five' is not a number"),
        (HEADER + "1 2 3\n4 5\n", "truncated"),
        (HEADER + "1 2 3\n4 5 6 7\n", "in.asc:8: there are more values"),
        (HEADER.replace("cellsize 10", "cellsize 0") + "1 2 3 4 5 6", "no valid 'cellsize'"),
        (HEADER.replace("ncols 3", "ncols 3000000"), "too large"),
        (HEADER.replace("ncols 3", "ncols 900000"), "truncated"),
    ],
    ids=range(6),
)
def test_bad_esri_ascii(orple, content, message):
    Path("in.asc").write_text(content)
    assert message in orple.fails("render", "convert", "in.asc", "-o", "out.tif")
    assert not Path("out.tif").exists()


def test_naming_a_system_and_an_old_prj(orple):
    Path("in.asc").write_text(HEADER + "1 2 3 4 5 6")
    assert convert(orple, "in.asc", "image.crs=EPSG:27700", to="out.asc").is_in(27700)
    warning = orple.run("render", "convert", "in.asc", "-o", "out.asc").stderr
    assert "out.prj will be taken for the coordinate system" in warning

    Path("out.asc").rename("out.xyz")
    error = orple.fails("render", "convert", "in.asc", "image.crs=32633", "-o", "out.asc")
    assert "would replace the .prj file of out.xyz" in error
    assert "British" in Path("out.prj").read_text()


@pytest.mark.parametrize("dtype, channels", [(np.uint8, 3), (np.uint16, 3), (np.uint8, 1)])
def test_a_picture_stays_one_and_keeps_its_place(orple, dtype, channels):
    codes = random_codes(dtype, 9, 11, channels)
    save_grid("in.tif", codes, code=32633, options=["PHOTOMETRIC=RGB"] * (channels == 3))
    grid = convert(orple, "in.tif", "--depth=16")
    assert_array_equal(load_floats("out.tif"), codes * np.uint16(257 if dtype == np.uint8 else 1))
    assert grid.corner == CORNER and grid.is_in(32633)
    assert not json.loads(orple.run("info", "--json", "out.tif").stdout)["data"]


def test_as_chooses_the_units(orple):
    save_grid("bytes.tif", np.uint8([[0, 51, 255]]))
    save_grid("shorts.tif", np.uint16([[0, 13107, 65535]]))
    assert_array_equal(convert(orple, "bytes.tif", "image.as=data").values, [[0, 51, 255]])
    assert_allclose(orple.render("convert", "shorts.tif", "image.as=picture")[0, :, 0], [0, 0.2, 1])


def test_a_turned_grid_loses_its_place_aloud(orple):
    save_grid("in.tif", np.float32(HEIGHTS), corner=(0, 8, 6, 0, 6, -8))
    assert "without its place" in orple.run("render", "convert", "in.tif", "-o", "out.tif").stderr
    assert Grid("out.tif").corner is None


@pytest.mark.parametrize("name, options", [("map.png", []), ("map.tif", ["--depth=16"])])
def test_heightmaps(orple, name, options):
    expected = save_holed()
    low, high = np.nanmin(expected), np.nanmax(expected)
    step = (high - low) / 65535
    said = orple.run("render", "convert", "in.tif", *options, "-o", name).stderr
    assert f"0 to 65535 stand for the heights {low!s} to {high!s}; 0 itself is nodata" in said

    grid = Grid(name)
    assert (grid.codes.dtype, grid.dataset.RasterCount) == (np.uint16, 1)
    assert_array_equal(np.isnan(grid.values), HOLES)
    assert_allclose(grid.codes[~HOLES], (expected[~HOLES] - low) / step, atol=1.01)
    stated = Image.open(name).text["Height range"] if name == "map.png" else None
    stated = stated or grid.dataset.GetMetadataItem("HEIGHT_RANGE")
    assert_array_equal(np.float32(stated.split()), [low, high])

    back = convert(orple, name)
    assert_allclose(back.values, expected, atol=1.01 * step)
    assert back.corner == CORNER


def test_a_fixed_range(orple):
    save_floats("in.tif", [[-5, 0, 250, 1000, 1200]])
    said = orple.run("render", "convert", "in.tif", "--range=0,1000", "-o", "out.png").stderr
    assert "0 to 1000; 2 heights outside them are clipped" in said
    assert_array_equal(Grid("out.png").codes, [[0, 0, 16384, 65535, 65535]])
    codes = convert(orple, "in.tif", "--range=auto", "--depth=8", to="out.png").codes
    assert_array_equal(codes, [[0, 1, 54, 213, 255]])
    assert "--range=auto" in orple.run("render", "convert", "in.tif", "-o", "out.png").stderr
    assert "--range" in orple.fails("render", "convert", "--range=5,1", "-o", "a.png", code=2)


def test_a_range_is_never_passed_over(orple):
    said = orple.fails("render", "apple-orange", "size=32", "--range=auto", "-o", "a.png", code=2)
    assert "in colour" in said
    save_floats("in.tif", [[-5, 1200]])
    said = orple.run("render", "convert", "in.tif", "--range=0,1000", "-o", "out.exr").stderr
    assert "needs no range" in said


def test_level_ground_and_nothing_but_holes(orple):
    for value in [250, np.nan]:
        save_grid("in.tif", np.full((3, 4), value, np.float32))
        orple.run("render", "convert", "in.tif", "-o", "map.png")
        assert_array_equal(convert(orple, "map.png").values, np.full((3, 4), value))


def test_info(orple):
    save_holed(code=32633)
    facts = json.loads(orple.run("info", "--json", "in.tif").stdout)
    assert facts["region"] == [500005.25, 500525.25, 5711635.5, 5711995.5]
    assert (facts["cell"], facts["epsg"], facts["nodata"]) == ([10, 10], 32633, -9999)
    assert "WGS 84 / UTM zone 33N (EPSG:32633)" in orple.run("info", "in.tif").stdout


def test_sample_grids(orple, samples):
    paths = [p for p in (samples / "terrain").glob("*/*") if p.suffix in (".asc", ".tif", ".hgt")]
    assert len(paths) >= 10
    for path in paths:
        grid, expected = convert(orple, path), Grid(path)
        assert_array_equal(grid.values, expected.values, str(path))
        assert_allclose(grid.corner, expected.corner, 1e-14)
        assert grid.is_in(expected.system) if expected.system else grid.system is None


def test_decimal_comma_locale(orple, german):
    Path("in.csv").write_text("x,y,z\n0.5,0,1.25\n9.5,0,2e-3\n0.5,7.5,3.5\n")
    names = ["a.asc", "a.prj", "a.tif", "a.png", "b.gmt", "b.geojson"]
    job = ["grid-points", "in.csv", "cell=1.5", "points.crs=+proj=tmerc +lon_0=9.5 +datum=WGS84"]
    job += [
        f"-o{'points' if name[0] == 'b' else 'result'}={name}" for name in names if name != "a.prj"
    ]
    files = []
    for environment in None, german:
        orple.run("render", *job, "--depth=16", env=environment)
        files.append([Path(name).read_bytes() for name in names])
    assert files[0] == files[1]
