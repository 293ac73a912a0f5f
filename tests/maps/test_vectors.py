"""Points and lines in map formats, against GDAL's own reading and writing."""

import http.server
import json
import re
import threading
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from osgeo import ogr

from support.files import load_png
from support.maps import graph, read_features, save_layers, transform

CONTOURS = [
    ("MULTILINESTRING ((0 0, 5 1.5), (1 7, 3 8))", {"id": 4, "ELEV": 160}),
    ("MULTILINESTRING ((2 2, 4 4.25))", {"id": 5, "ELEV": -2.5}),
]
ROWS = [[1, 0, 0, 160], [1, 5, 1.5, 160], [2, 1, 7, 160], [2, 3, 8, 160]]
ROWS += [[3, 2, 2, -2.5], [3, 4, 4.25, -2.5]]
FORMATS = ["geojson", "gpkg", "shp", "gmt"]


def read_back(path):
    """The vertices and attributes of each feature, and the EPSG code."""
    dataset = ogr.Open(str(path))
    layer = dataset.GetLayer(0)
    records = [(feature.GetGeometryRef().GetPoints(), feature.items()) for feature in layer]
    return records, layer.GetSpatialRef() and layer.GetSpatialRef().GetAuthorityCode(None)


@pytest.mark.parametrize("suffix", FORMATS)
def test_contours_are_read_and_written(orple, suffix):
    save_layers(f"in.{suffix}", 32633, contours=CONTOURS)
    arguments = [graph({"lines": "lines"}), f"in.{suffix}", "-o", f"out.{suffix}", "-o", "all.csv"]
    assert orple.run("render", *arguments).stderr == ""
    assert_array_equal(np.loadtxt("all.csv", delimiter=",", skiprows=1), ROWS)
    assert "UTM_Zone_33N" in Path("all.prj").read_text()

    records, code = read_back(f"out.{suffix}")
    assert code == "32633"
    assert [[i + 1, *v] for i, (line, _) in enumerate(records) for v in line] == ROWS
    assert suffix == "gmt" or [fields["z"] for _, fields in records] == [160, 160, -2.5]


def test_points_keep_sigma_in_every_format(orple):
    Path("in.csv").write_text("x,y,z,sigma\n500000.125,5712000.5,10.5,0.25\n500100,5712100,-3,2\n")
    expected = np.loadtxt("in.csv", delimiter=",", skiprows=1)
    names = [f"{suffix}.{suffix}" for suffix in FORMATS + ["xyz"]]
    outputs = [word for name in names + ["picture.png"] for word in ["-o", name]]
    orple.run("render", graph({"points": "points"}), "in.csv", "points.crs=25832", *outputs)

    for name in names[:3]:
        records, code = read_back(name)
        assert code == "25832"
        assert_array_equal([[*line[0], fields["sigma"]] for line, fields in records], expected)
    for facts in orple.run("info", "--json", *names).stdout.replace("}\n{", "}\0{").split("\0"):
        facts = json.loads(facts)
        assert (facts["epsg"], facts["sigma"], facts["heights"]) == (25832, True, [-3, 10.5])
    assert load_png("picture.png").std() > 0


def test_rings_collections_and_solid_vertices(orple):
    shapes = [
        "POLYGON Z ((0 0 1, 4 0 2, 0 4 3, 0 0 1), (1 1 5, 2 1 5, 1 2 5, 1 1 5))",
        "GEOMETRYCOLLECTION Z (POINT Z (9 9 9), LINESTRING Z (7 7 7, 8 8 8))",
    ]
    save_layers("in.gpkg", None, things=[(shape, {"level": 99}) for shape in shapes])
    lines, warnings = read_features(orple, "lines", "in.gpkg")
    assert_array_equal(lines[:, 0], [1] * 4 + [2] * 4 + [3] * 2)
    assert_array_equal(lines[:, 3], [1, 2, 3, 1, 5, 5, 5, 5, 7, 8])
    assert "skipped 1 point among the lines" in warnings
    assert set(read_features(orple, "points", "in.gpkg", "points.z=level")[0][:, 2]) == {99}


def test_layers_and_attributes(orple):
    wells = [("POINT Z (1 2 0)", {"top": "12,5", "base": 3}), ("POINT Z (3 4 0)", {"top": ""})]
    save_layers("in.gpkg", 32633, wells=wells, contours=CONTOURS, faults=CONTOURS[1:])
    points, warnings = read_features(orple, "points", "in.gpkg", "points.z=top")
    assert_array_equal(points, [[1, 2, 12.5]])
    assert "skipped 1 point with an empty" in warnings
    assert "took the attribute 'base'" in read_features(orple, "points", "in.gpkg")[1]

    assert len(read_features(orple, "lines", "in.gpkg", "lines.layer=faults")[0]) == 2
    command = ["render", graph({"lines": "lines"}), "in.gpkg", "-o", "out.csv"]
    assert "as in lines.layer=contours" in orple.fails(*command)
    assert "has points, where lines are needed" in orple.fails(*command, "lines.layer=wells")


def test_damaged_files(orple):
    save_layers("in.shp", 32633, contours=CONTOURS)
    save_layers("lone.shp", 32633, contours=CONTOURS)
    Path("in.shp").write_bytes(Path("in.shp").read_bytes()[:-20])
    Path("lone.shx").unlink()
    Path("cut.geojson").write_text('{"type": "FeatureCollection", "features": [{"type": "Fea')
    errors = orple.fails("info", "in.shp", "lone.shp", "cut.geojson")
    assert "in.shp: feature 2: the file is damaged" in errors
    assert "lone.shp: a shapefile needs its .shx" in errors
    assert "cut.geojson: the file is damaged" in errors


def one_point(x, y, **more):
    point = {"type": "Point", "coordinates": [x, y, 3]}
    feature = {"type": "Feature", "properties": {}, "geometry": point}
    return json.dumps({"type": "FeatureCollection", **more, "features": [feature]})


def test_geojson_in_metres_is_not_taken_for_degrees(orple):
    Path("in.geojson").write_bytes(one_point(500000, 5712000).encode("utf-16"))
    done = orple.run("info", "--json", "in.geojson")
    assert json.loads(done.stdout)["crs"] is None and "points.crs=" in done.stderr


def test_a_link_is_not_followed(orple):
    asked = []

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        link = {"href": f"http://127.0.0.1:{server.server_port}/crs", "type": "ogcwkt"}
        Path("in.geojson").write_text(one_point(1, 2, crs={"type": "link", "properties": link}))
        done = orple.run("info", "--json", "in.geojson")
        server.shutdown()
    assert asked == []
    assert json.loads(done.stdout)["crs"] is None and "does not follow" in done.stderr


@pytest.mark.parametrize("kind", ["points", "lines"])
def test_joining_reprojects(orple, kind):
    Path("a.csv").write_text("x,y,z\n500000,5712000,1\n500100,5712100,2\n")
    Path("b.csv").write_text("lat,lon,z\n51.5,15.25,3\n51.625,14.5,4\n")
    path = graph({"a": kind, "b": kind}, f"both: {{type: join-{kind}, in: {{a: a, b: b}}}}")
    orple.run("render", path, "a.csv", "b.csv", "a.crs=EPSG:32633", "-o", "out.csv")
    rows = np.loadtxt("out.csv", delimiter=",", skiprows=1)
    assert_array_equal(rows[:2, -3:-1], [[500000, 5712000], [500100, 5712100]])
    assert_allclose(rows[2:, -3:-1], transform([[15.25, 51.5], [14.5, 51.625]], 4326, 32633), 1e-12)
    assert_array_equal(rows[:, -1], [1, 2, 3, 4])
    assert kind == "points" or list(rows[:, 0]) == [1, 1, 2, 2]


def test_geojson_without_a_code_is_written_in_degrees(orple):
    own = "+proj=tmerc +lon_0=10.3 +x_0=1000 +datum=WGS84"
    Path("in.csv").write_text("1500,5712000,1\n")
    arguments = [graph({"points": "points"}), "in.csv", f"points.crs={own}"]
    assert "in WGS 84" in orple.run("render", *arguments, "-o", "out.geojson").stderr
    place = read_back("out.geojson")[0][0][0][0]
    assert_allclose(place[:2], transform([[1500, 5712000]], own, 4326)[0], 1e-12)


def test_outputs_are_whole_or_nothing(orple):
    Path("in.csv").write_text("lon,lat,z\n1,2,3\n")
    Path("out.dbf").mkdir()
    Path("out.shp").write_text("old")
    command = ["render", graph({"points": "points"}), "in.csv", "-o", "a.csv", "-o", "out.shp"]
    assert "out.dbf: cannot write" in orple.fails(*command)
    names = {path.name for path in Path().iterdir()}
    assert names == {"in.csv", "map.orple", "out.dbf", "out.shp"}
    assert Path("out.shp").read_text() == "old"
    assert "is an image, not points" in orple.fails("render", "clouds", "-o", "a.csv", code=2)


@pytest.mark.parametrize(
    "name",
    ["eberg_contours/eberg_contours.geojson", "eberg_contours/eberg_contours.gmt"]
    + ["soque_streams/Soque_Links.shp"],
)
def test_sample_lines(orple, samples, name):
    path = samples / "terrain" / name
    records, _ = read_back(path.with_suffix(".geojson") if name.endswith("gmt") else path)
    expected = [
        [i + 1, *vertex[:2], *([fields["Z"]] if "Z" in fields else [])]
        for i, (line, fields) in enumerate(records)
        for vertex in line
    ]
    orple.run("render", graph({"lines": "lines"}), path, "-o", "out.csv")
    assert_array_equal(np.loadtxt("out.csv", delimiter=",", skiprows=1), expected)


def test_a_prj_that_stays_the_same_is_left_alone(orple):
    Path("in.csv").write_text("lon,lat,z\n1,2,3\n")
    command = ["render", graph({"points": "points"}), "in.csv", "-o", "out.xyz"]
    orple.run(*command)
    before = Path("out.prj").stat()
    orple.run(*command)
    assert Path("out.prj").stat().st_ino == before.st_ino
    orple.run(*command, "points.crs=EPSG:32633")
    assert "UTM" in Path("out.prj").read_text()
    assert not list(Path().glob(".orple-*"))


def test_two_outputs_do_not_fight_over_a_prj(orple):
    Path("in.csv").write_text("lon,lat,z\n1,2,3\n")
    command = ["render", graph({"a": "points", "b": "points"}), "in.csv", "in.csv", "b.crs=32633"]
    assert "would replace the .prj" in orple.fails(*command, "-o", "a=o.xyz", "-o", "b=o.csv")
    assert "UTM" not in Path("o.prj").read_text() and not Path("o.csv").exists()


@pytest.mark.parametrize("suffix", [".gpkg", ".shp"])
def test_files_do_not_tell_when_they_were_written(orple, suffix):
    Path("in.csv").write_text("x,y,z\n1,2,3\n")
    orple.run("render", graph({"points": "points"}), "in.csv", "-o", f"out{suffix}")
    if suffix == ".shp":
        assert Path("out.dbf").read_bytes()[1:4] == bytes([100, 1, 1])
    else:
        assert set(re.findall(rb"\d{4}-\d\d-\d\dT", Path("out.gpkg").read_bytes())) == {
            b"2000-01-01T"
        }


def test_files_in_a_system_without_a_code_share_a_prj(orple):
    Path("in.csv").write_text("x,y,z\n1,2,3\n")
    crs = "points.crs=+proj=laea +lat_0=52 +lon_0=10 +ellps=GRS80"
    for name in "out.csv", "out.shp":
        orple.run("render", graph({"points": "points"}), "in.csv", crs, "-o", name)
