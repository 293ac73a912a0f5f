"""Grids with a place on the map, and small graphs that read them."""

import json
from pathlib import Path

import numpy as np
from osgeo import gdal, osr

gdal.UseExceptions()

UTM = {"epsg": 32632, "corner": (500000, 5700000), "cell": (10, 10)}
NODATA = -9999


def save_grid(path, heights, epsg, corner, cell):
    """`corner` is the outer one at the top left. NaN becomes nodata."""
    rows, columns = heights.shape
    file = gdal.GetDriverByName("GTiff").Create(path, columns, rows, 1, gdal.GDT_Float32)
    file.SetGeoTransform((corner[0], cell[0], 0, corner[1], 0, -cell[1]))
    system = osr.SpatialReference()
    system.ImportFromEPSG(epsg)
    file.SetProjection(system.ExportToWkt())
    if np.isnan(heights).any():
        file.GetRasterBand(1).SetNoDataValue(NODATA)
    file.GetRasterBand(1).WriteArray(np.nan_to_num(heights, nan=NODATA))
    file.FlushCache()


def read_grid(path):
    """With NaN for nodata."""
    file = gdal.Open(path)
    band = file.GetRasterBand(1)
    return np.where(band.GetMaskBand().ReadAsArray() > 0, band.ReadAsArray(), np.nan)


def with_holes(heights):
    return np.dstack([np.nan_to_num(heights), ~np.isnan(heights)])


def hills(columns, rows):
    y, x = np.mgrid[:rows, :columns]
    heights = 300 + 40 * np.sin(x / 7) * np.cos(y / 5) + 25 * np.sin((x + 2 * y) / 11) + x / 2
    return heights.astype(np.float32)


def write_graph(output, **nodes):
    """A text is a file to load. Any other node is its type, its wires and its constants."""
    graph = {"orple": 1, "nodes": {}, "outputs": {"result": output}}
    for name, node in nodes.items():
        kind, wires, constants = ("load", {}, {"path": node}) if isinstance(node, str) else node
        constants = {port.replace("_", "-"): value for port, value in constants.items()}
        graph["nodes"][name] = {"type": kind, "in": wires, "set": constants}
    Path("chart.orple").write_text(json.dumps(graph))
    return "chart.orple"


def on_grid(kind, output="out", **constants):
    """A graph of one node that reads grid.tif."""
    return write_graph(output, grid="grid.tif", out=(kind, {"heights": "grid"}, constants))


def read_lines(path):
    """Each line's height and its vertices."""
    file = gdal.OpenEx(path)
    return [
        (feature.GetField(0), np.array(feature.GetGeometryRef().GetPoints())[:, :2])
        for feature in file.GetLayer()
    ]


def bilinear(grid, columns, rows):
    left = np.clip(np.floor(columns).astype(int), 0, grid.shape[1] - 2)
    top = np.clip(np.floor(rows).astype(int), 0, grid.shape[0] - 2)
    right, down = columns - left, rows - top
    upper = grid[top, left] * (1 - right) + grid[top, left + 1] * right
    lower = grid[top + 1, left] * (1 - right) + grid[top + 1, left + 1] * right
    return upper * (1 - down) + lower * down


def nodes_of(places, corner=UTM["corner"], cell=UTM["cell"]):
    """The columns and rows of places on the map."""
    return (places[:, 0] - corner[0]) / cell[0] - 0.5, (corner[1] - places[:, 1]) / cell[1] - 0.5
