"""The energy of a surface as a dense matrix, written straight from Szeliski's appendix A.

Nodes are indexed [y, x] with y running north, so a grid from Orple is turned upside down first.
"""

import csv
from pathlib import Path

import numpy as np

from support.files import load_floats


def smoothness(shape, membrane, plate, cut_u=(), cut_v=(), creased=(), stiffness=None):
    """cut_u holds the (x, y) whose edge to the east is torn, and cut_v that to the north."""
    height, width = shape
    matrix = np.zeros((height * width,) * 2)

    def add(weight, anchor, *taps):
        nodes = [y * width + x for x, y, _ in taps]
        row = np.array([tap[2] for tap in taps])
        scale = 1 if stiffness is None else stiffness[anchor[1], anchor[0]]
        matrix[np.ix_(nodes, nodes)] += weight * scale * np.outer(row, row)

    def u(x, y):
        return 0 <= x < width - 1 and y < height and (x, y) not in cut_u

    def v(x, y):
        return 0 <= y < height - 1 and x < width and (x, y) not in cut_v

    for y, x in np.ndindex(shape):
        if u(x, y):
            add(membrane, (x, y), (x, y, -1), (x + 1, y, 1))
        if v(x, y):
            add(membrane, (x, y + 1), (x, y, -1), (x, y + 1, 1))
        if u(x - 1, y) and u(x, y) and (x, y) not in creased:
            add(plate, (x, y), (x - 1, y, 1), (x, y, -2), (x + 1, y, 1))
        if v(x, y - 1) and v(x, y) and (x, y) not in creased:
            add(plate, (x, y), (x, y - 1, 1), (x, y, -2), (x, y + 1, 1))
        diagonals = {(x, y), (x + 1, y + 1)}, {(x + 1, y), (x, y + 1)}
        is_folded = any(ends <= set(creased) for ends in diagonals)
        if u(x, y) and u(x, y + 1) and v(x, y) and v(x + 1, y) and not is_folded:
            corners = (x, y, 1), (x + 1, y, -1), (x, y + 1, -1), (x + 1, y + 1, 1)
            add(2 * plate, (x, y + 1), *corners)
    return matrix


def bilinear(shape, points):
    """A row for each point, which reads a surface there."""
    rows, columns = np.indices(shape)
    tents = [
        np.clip(1 - abs(columns - x), 0, 1) * np.clip(1 - abs(rows - y), 0, 1)
        for x, y, *_ in points
    ]
    return np.reshape(tents, (len(points), -1))


def system(shape, points, smooth, weights=1):
    reader = bilinear(shape, points)
    return smooth + reader.T * weights @ reader, reader.T * weights @ points[:, 2]


def save_lines(path, *lines):
    parts = [
        ">\n" + "".join(" ".join(map(str, vertex)) + "\n" for vertex in line) for line in lines
    ]
    Path(path).write_text("".join(parts))
    return path


def read_table(path):
    with open(path) as file:
        rows = list(csv.DictReader(file))
    return {name: np.array([float(row[name]) for row in rows]) for name in rows[0]}


def read_grid(path):
    """With NaN for nodata."""
    heights = load_floats(path)[::-1, :, 0].astype(float)
    return np.where(np.isin(heights, (-9999, -32768)) | (heights < -1e38), np.nan, heights)


def grid(orple, points, shape, *settings):
    """Relaxes onto the nodes from 0, 0. The last run is kept in `orple.last`."""
    header = "x y z sigma"[: 5 if np.shape(points)[1] == 3 else None]
    np.savetxt("points.xyz", points, header=header, comments="")
    job = ["grid-points", "points.xyz", f"region=0/{shape[1] - 1}/0/{shape[0] - 1}", "cell=1"]
    outputs = ["-o", "grid.tif", "-o", "history=history.csv", "-o", "fit=fit.csv"]
    orple.last = orple.run("render", *job, *settings, *outputs)
    return read_grid("grid.tif")


def scatter(shape, n, height, seed=0):
    x, y = (np.random.default_rng(seed).random((n, 2)) * [shape[1] - 1, shape[0] - 1]).T
    return np.column_stack([x, y, height(x, y)])


def hills(x, y):
    return 10 * np.sin(x / 5) * np.cos(y / 4) + x / 3
