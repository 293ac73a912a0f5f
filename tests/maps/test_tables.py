"""Points and lines in text files, as people save them."""

import json
import os
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from support.maps import graph, read_features

POINTS = np.array(
    [
        [500573.27, 5712242.81, 108.2],
        [500014.875, 5712731.94, -1282.625],
        [500545.0, 5712656.5, 0.0],
        [500841.57, 5712734.27, 100.5],
        [500771.66, 5712030.23, 245.9],
    ]
)


def table(row="{x},{y},{z}", header="x,y,z\n", spell=repr, end="\n"):
    rows = [
        row.format(i=i + 1, x=spell(x), y=spell(y), z=spell(z))
        for i, (x, y, z) in enumerate(POINTS.tolist())
    ]
    return header + "".join(line + end for line in rows)


def comma(number):
    return repr(number).replace(".", ",")


def grouped(number):
    return f"{number:,}"


def german(number):
    return grouped(number).translate(str.maketrans(",.", ".,"))


SAVED = {
    "bare": table(header=""),
    "decimal commas": table("{x};{y};{z}", "X;Y;Z\n", comma),
    "decimal commas between spaces": table("{x} {y} {z}", "", comma),
    "decimal commas in quotes": table('"{x}","{y}","{z}"', '"x","y","z"\n', comma),
    "thousands": table('"{x}","{y}","{z}"', spell=grouped),
    "german thousands": table("{x};{y};{z}", "sep=;\nRechtswert;Hochwert;Höhe\n", german),
    "exponents": table("{x} {y} {z}", "", lambda number: f"{number:.18e}"),
    "tabs": table("{x}\t{y}\t{z}", "x\ty\tz\n"),
    "aligned": table("  {x:>14}\t {y:>14} {z:>12}  ", "Easting (m) Northing (m) Height [m]\n"),
    "bars": table("{x} | {y} | {z}", "x | y | z\n"),
    "mixed as GMT allows": table("{x},{y} {z}", ""),
    "mark": "\ufeff" + table("{z},{x},{y}", "Z,x,y\n"),
    "utf-16": table("{y}\t{x}\t{z}", "Northing\tEasting\tElevation\r\n", end="\r\n").encode(
        "utf-16"
    ),
    "utf-16 big, unmarked": table().encode("utf-16-be"),
    "utf-32": table().encode("utf-32"),
    "code page": table("{z};7,5;{x};{y}", "Höhe ü. NN;Temperatur °C;Ost;Nord\n", comma)
    .replace("ü. ", "")
    .encode("cp1252"),
    "cr": table(header="x,y,z\r", end="\r"),
    "no last line end": table().strip(),
    "dos": table(end="\r\n") + "\x1a",
    "title": table(header="Survey of the hill, 2024\n\nx,y,z\n"),
    "title with numbers": table("{x} {y} {z}", "Survey of 12 03 2024\n5\n"),
    "numbers above the header": table(header="Scale,1,500\nx,y,z\n"),
    "units": table(header="x,y,z\nm,m,m\n"),
    "comments": table(header="# x and y are in metres\n% more\n", end="\n\n// note\n"),
    "header in a comment": table("{z} {y} {x}", "# made today\n# z y x\n"),
    "count of points": table(header="//X,Y,Z\n5\n"),
    "trailing separators": table("{x};{y};{z};;", "x;y;z;;\n") + ";;;;\n",
    "id": table("{i},{x},{y},{z}", "id,x,y,z\n"),
    "id in two words": table("{i} {x} {y} {z}", "Point ID X Y Z\n"),
    "names": table("P{i},{x},{y},{z},old oak", ""),
    "index of pandas": table("{i},{x},{y},{z}", ",a,b,c\n"),
    "row names of R": table('"{i}" {z} {x} {y}', '"z" "x" "y"\n'),
    "remarks": table('"a ""b"", c\nd",{x},{y},{z}', "note,x,y,z\n"),
    "odd height name": table("{z},{x},{y}", "p.obs,POINT_X,POINT_Y\n"),
    "typeset": table(spell=lambda number: repr(number).replace("-", "\u2212") + "\u00a0m"),
}


def save(content, name="in.csv"):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return name


@pytest.mark.parametrize("way", SAVED)
def test_points_however_saved(orple, way):
    points, warnings = read_features(orple, "points", save(SAVED[way]))
    assert_array_equal(points, POINTS)
    assert warnings == ""


def test_every_digit_counts_across_many_buffers(orple):
    random = np.random.default_rng(0)
    numbers = random.normal(size=(6000, 3)) * 10.0 ** random.integers(-6, 9, (6000, 3))
    forms = ["{!r}", "{:.18e}", "{:.3f}", "{:.19g}", "{:.25f}"]
    rows = [[forms[i % 5].format(v) for v in row] for i, row in enumerate(numbers.tolist())]
    text = "".join("\t".join(row) + "\r\n" for row in rows)
    for encoding in ["utf-8", "utf-16"]:
        points, _ = read_features(orple, "points", save(text.encode(encoding)))
        expected = np.array([[float(cell) for cell in row] for row in rows])
        assert_array_equal(points[:, :2], expected[:, :2])
        assert_array_equal(np.float32(points[:, 2]), np.float32(expected[:, 2]))
    assert "in.csv:6001: 'x'" in orple.fails("info", save(text + "1\tx\t3\n"))


def test_guessed_columns_are_told(orple):
    points, warnings = read_features(orple, "points", save(table("{i} {x} {y} {z}", "")))
    assert_array_equal(points, POINTS)
    assert "took columns 2, 3 and 4" in warnings and "points.z=" in warnings
    points, _ = read_features(orple, "points", save("10 2 3 1\n20 5 6 1\n30 8 9 1\n"))
    assert_array_equal(points[:, 0], [10, 20, 30])


def test_columns_by_name_and_number(orple):
    save(table("{y},{x},7,{z},0.{i}", "a,b,c,Depth (m),Err\n"))
    points, _ = read_features(
        orple, "points", "points=in.csv", "points.x=2", "points.y=A", "points.sigma=err"
    )
    assert_array_equal(points, np.c_[POINTS, [0.1, 0.2, 0.3, 0.4, 0.5]])


def test_sigma_is_found_and_may_be_declined(orple):
    save("x,y,z,sigma\n1,2,3,0.5\n4,5,6,\n")
    assert_array_equal(read_features(orple, "points", "in.csv")[0][:, 3], [0.5, np.nan])
    assert read_features(orple, "points", "in.csv", "points.sigma=none")[0].shape == (2, 3)


def test_missing_heights_are_skipped_and_counted(orple):
    blanks = ["", "NaN", "n/a", "-9999", "-32768.0", "-3.4e38", "-3.4028235E+38", "-1"]
    save(table() + "".join(f"1,2,{blank}\n" for blank in blanks) + "3,4\n,,5\nTotal,1,2\n")
    points, warnings = read_features(orple, "points", "in.csv", "points.nodata=-1")
    assert_array_equal(points, POINTS)
    assert "skipped 9 points with an empty or nodata height, first on line 7" in warnings
    assert "skipped 1 record without coordinates" in warnings
    assert "skipped 1 row of totals, on line 17" in warnings


def test_a_doubtful_mark_can_be_settled(orple):
    save('x,y,z\n1,2,"1,234"\n')
    assert read_features(orple, "points", "in.csv", "points.decimal=comma")[0][0, 2] == 1.234
    assert read_features(orple, "points", "in.csv", "points.decimal=point")[0][0, 2] == 1234


@pytest.mark.parametrize(
    "content, settings, message",
    [
        (table() + "1,2,high\n", [], "in.csv:7: 'high' in column 3 is not a number"),
        (table() + "1,,3\n", [], "in.csv:7: y is missing from column 2"),
        (table() + "1,2,inf\n", [], "in.csv:7: 'inf'"),
        (table() + "#DIV/0!,2,3\n", [], "in.csv:7: '#DIV/0!'"),
        (table() + "1,2,3,5\n", [], "in.csv:7: the line has 4 values where 3 are expected"),
        (table() + '1,2,"3\n', [], "in.csv:7: a quote is never closed"),
        (table() + "1e16,2,3\n", [], "in.csv:7: a coordinate is too large"),
        (table() + "1,2\0,3\n", [], "in.csv:7: this is not text"),
        ("1 2 x\n" + table("{x} {y} {z}", ""), [], "in.csv:1: 'x'"),
        ("x,y,z\na,b,3\n1,2,3\n", [], "in.csv:2: 'a'"),
        ("x,y,z\n1,5,2,5,3,5\n", [], "with decimal commas, put semicolons"),
        ('x,y,z\n1,2,"1,234"\n', [], "in.csv:2: '1,234' may have decimals or thousands"),
        ("x,y,z,sd\n1,2,3,-1\n", [], "in.csv:2: sigma has to be above 0"),
        ("x,y,top,base\n1,2,3,4\n", [], "Choose one of x, y, top, base, as in points.z=top"),
        ("x,y,z\n1,2,\n", [], "every height is empty or nodata"),
        ("x,y,z\n", [], "the file has no points"),
        ("", [], "the file is empty"),
        ("PK\3\4 and so on", [], "save it as CSV"),
        (table(), ["points.z=depth"], "points.z=depth: there is no such column"),
        (table(header=""), ["points.z=4"], "give a number from 1 to 3"),
        (table(), ["points.crs=EPSG:4326"], "is in degrees, but x is no longitude"),
        (table(), ["points.crs=/etc/hostname"], "is no coordinate system"),
    ],
    ids=lambda value: value[-24:] if isinstance(value, str) else "",
)
def test_faults_are_named(orple, content, settings, message):
    arguments = [graph({"points": "points"}), save(content), *settings, "-o", "out.csv"]
    assert message in orple.fails("render", *arguments)
    assert not Path("out.csv").exists()


def test_wrong_options_of_a_file(orple):
    command = ["render", graph({"points": "points"}), "-o", "out.csv"]
    assert "'sigma'" in orple.fails(*command, save(table()), "points.sigmas=4", code=2)
    assert "points=FILE" in orple.fails(*command, "points.z=3", code=2)


LINES = [[1, 0, 0, 160], [1, 5, 1.5, 160], [2, 1, 7, -2.5], [2, 3, 8, -2.5], [2, 4, 9, -2.5]]


@pytest.mark.parametrize(
    "content",
    [
        "# contours\n> -Z160\n0 0\n5 1.5\n> a label -Z-2.5 -W1p\n1 7\n\n3 8\n4 9\n>\n",
        ">\n0\t0\t160\n5\t1.5\t160\n>\n1\t7\t-2.5\n3\t8\t-2.5\n4\t9\t-2.5\n",
        "0 0 160\n5 1.5 160\n\n1 7 -2.5\n3 8 -2.5\n4 9 -2.5\n",
        "id;x;y;z\na;0;0;160\na;5;1,5;160\nb;1;7;-2,5\nb;3;8;-2,5\nb;4;9;-2,5\n",
        "id,x,y,z\n7,0,0,160\n7,5,1.5,160\n8,1,7,-2.5\n8,3,8,-2.5\n8,4,9,-2.5\n",
        '# @VGMT1.0 @GLINESTRING\n# @Nname|elev\n>\n# @D"a|b c"|160\n0 0\n5 1.5\n'
        ">\n# @Dd|-2.5\n1 7\n3 8\n4 9\n",
    ],
    ids=["segments", "third column", "blank rows", "names", "numbers", "attributes"],
)
def test_lines(orple, content):
    assert_array_equal(read_features(orple, "lines", save(content))[0], LINES)
    assert_array_equal(read_features(orple, "points", "in.csv")[0], np.array(LINES)[:, 1:])


def test_a_bad_segment_header(orple):
    assert "in.csv:3: 'high' is not a number" in orple.fails("info", save(">\n0 0\n> -Zhigh\n1 1"))


def test_info(orple):
    save("lat,lon,elevation\n51.5,9.25,100\n52,9,250.5\n")
    facts = json.loads(orple.run("info", "--json", "in.csv").stdout)
    assert (facts["points"], facts["lines"], facts["epsg"]) == (2, 0, 4326)
    assert (facts["region"], facts["heights"]) == ([9, 9.25, 51.5, 52], [100, 250.5])
    assert "9/9.25/51.5/52" in orple.run("info", "in.csv").stdout


def test_gdal_is_loaded_only_for_a_system(orple):
    def loads_gdal(*arguments):
        return "libgdal" in orple.run(*arguments, env={**os.environ, "LD_DEBUG": "libs"}).stderr

    copy = ["render", graph({"points": "points"}), save(table()), "-o", "a.csv", "-o", "a.tif"]
    save("ncols 1\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n5\n", "grid.asc")
    assert not loads_gdal(*copy)
    assert not loads_gdal("render", "convert", "grid.asc", "-o", "grid.tif")
    assert not loads_gdal("render", "clouds", "width=8", "height=8", "-o", "photo.tif")
    assert not loads_gdal("info", "photo.tif", "grid.tif")
    assert loads_gdal(*copy, "points.crs=EPSG:32633")


@pytest.mark.parametrize(
    "name, columns",
    [("baranja/barxyz.csv", [1, 2, 0]), ("baranja/bargrid.csv", [1, 2, 0])]
    + [("gmt/Table_5_11.txt", [0, 1, 2]), ("gmt/tut_ship.xyz", [0, 1, 2])],
)
def test_sample_tables(orple, samples, name, columns):
    path = samples / "terrain" / name
    is_csv = name.endswith("csv")
    expected = np.loadtxt(path, delimiter="," if is_csv else None, skiprows=int(is_csv))
    orple.run("render", graph({"points": "points"}), path, "-o", "out.xyz")
    assert_array_equal(np.loadtxt("out.xyz"), expected[:, columns])


def test_a_spoiled_first_record_is_not_dropped_in_silence(orple):
    Path("in.xyz").write_text("about 1 2 3\n4 5 6\n7 8 9\n")
    rows, warnings = read_features(orple, "points", "in.xyz")
    assert len(rows) == 2 and "took line 1 for a title" in warnings
