"""Lines drawn by hand, as a graph holds them."""

import json
from pathlib import Path

import pytest


def write_graph(lines):
    Path("g.orple").write_text(
        "orple: 1\nnodes:\n"
        "  first: {type: sketch, set: {lines: [[0, 0, 6551234.25, -2]]}}\n"
        f"  second: {{type: sketch, in: {{base: first}}, set: {{lines: {lines}}}}}\n"
        "outputs: {lines: second}\n"
    )


@pytest.mark.parametrize("lines", ["[[1, 4, 3, 4, 5, 1e1]]", "' [[1,4,3,4,5,10]] '"])
def test_drawn_lines_follow_the_base(orple, lines):
    write_graph(lines)
    orple.run("render", "g.orple", "-o", "lines.geojson")
    features = json.loads(Path("lines.geojson").read_text())["features"]
    assert [feature["geometry"]["coordinates"] for feature in features] == [
        [[0, 0], [6551234.25, -2]],
        [[1, 4], [3, 4], [5, 10]],
    ]


@pytest.mark.parametrize(
    "lines, message",
    [
        ("'[[1, 2'", "is not a list of lines"),
        ("[1, 2, 3, 4]", "line 1 of 'lines' needs brackets of its own"),
        ("[[1, 2, 3, 4], [1, 2, 3]]", "line 2 of 'lines' ends with an x that has no y"),
        ("[[1, 2]]", "needs at least two vertices"),
        ("[[1, 2, 3, nan]]", "has 'nan', which is not a number"),
        ("[[[1, 2], [3, 4]]]", "needs plain numbers"),
        ("[[1, 2, 3, 1e300]]", "has '1e300', which is"),
    ],
)
def test_bad_text(orple, lines, message):
    write_graph(lines)
    error = orple.fails("check", "g.orple")
    assert "g.orple:4: second: " in error and message in error
