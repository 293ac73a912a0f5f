"""Map files, read and written by GDAL, and small graphs round them."""

from pathlib import Path

import numpy as np
from osgeo import gdal, ogr, osr

gdal.UseExceptions()
ogr.UseExceptions()
gdal.SetConfigOption("GDAL_PAM_ENABLED", "NO")

# As GDAL has it: from the outer corner of the first pixel.
CORNER = (500000.25, 10.0, 0.0, 5712000.5, 0.0, -10.0)


def system(code):
    result = osr.SpatialReference()
    result.SetFromUserInput(code if isinstance(code, str) else f"EPSG:{code}")
    result.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return result


def transform(places, source, target):
    route = osr.CoordinateTransformation(system(source), system(target))
    return np.array(route.TransformPoints(np.asarray(places, float)[:, :2]))[:, :2]


def save_grid(path, values, corner=CORNER, code=None, nodata=None, driver="GTiff", options=()):
    bands = np.atleast_3d(values)
    kind = gdal.GetDataTypeByName("Byte" if bands.dtype == np.uint8 else bands.dtype.name)
    grid = gdal.GetDriverByName("MEM").Create("", *bands.shape[1::-1], bands.shape[2], kind)
    grid.SetGeoTransform(corner)
    if code is not None:
        grid.SetSpatialRef(system(code))
    for i in range(bands.shape[2]):
        grid.GetRasterBand(i + 1).WriteArray(bands[..., i])
        if nodata is not None:
            grid.GetRasterBand(i + 1).SetNoDataValue(nodata)
    gdal.GetDriverByName(driver).CreateCopy(str(path), grid, options=list(options))


class Grid:
    """A raster as GDAL sees it. `values` are those of the first band, with NaN for nodata."""

    def __init__(self, path):
        self.dataset = gdal.Open(str(path))
        self.band = self.dataset.GetRasterBand(1)
        self.corner = self.dataset.GetGeoTransform(can_return_null=True)
        self.system = self.dataset.GetSpatialRef()
        self.codes = self.band.ReadAsArray()
        heights = self.codes * np.float64(self.band.GetScale() or 1) + (self.band.GetOffset() or 0)
        self.values = np.where(self.band.GetMaskBand().ReadAsArray() > 0, heights, np.nan)

    def nodes(self):
        rows, columns = np.indices(self.values.shape) + 0.5
        return self.corner[0] + self.corner[1] * columns, self.corner[3] + self.corner[5] * rows

    def is_in(self, other):
        other = system(other) if isinstance(other, int) else other
        criteria = [
            "IGNORE_DATA_AXIS_TO_SRS_AXIS_MAPPING=YES",
            "CRITERION=EQUIVALENT_EXCEPT_AXIS_ORDER_GEOGCRS",
        ]
        return self.system is not None and bool(self.system.IsSame(other, criteria))


def save_layers(path, code, **layers):
    """Each layer is a list of WKT geometries with their attributes."""
    name = {".geojson": "GeoJSON", ".gpkg": "GPKG", ".shp": "ESRI Shapefile", ".gmt": "OGR_GMT"}
    dataset = ogr.GetDriverByName(name[Path(path).suffix]).CreateDataSource(str(path))
    for title, records in layers.items():
        shapes = [ogr.CreateGeometryFromWkt(wkt) for wkt, _ in records]
        kinds = {shape.GetGeometryType() for shape in shapes}
        kind = kinds.pop() if len(kinds) == 1 else ogr.wkbUnknown
        layer = dataset.CreateLayer(title, system(code) if code else None, kind)
        for key, value in records[0][1].items():
            field = ogr.FieldDefn(key, ogr.OFTString if isinstance(value, str) else ogr.OFTReal)
            layer.CreateField(field)
        for shape, (_, attributes) in zip(shapes, records):
            feature = ogr.Feature(layer.GetLayerDefn())
            feature.SetGeometry(shape)
            for key, value in attributes.items():
                feature[key] = value
            layer.CreateFeature(feature)


def graph(inputs, *nodes, result=None):
    """Writes a graph whose result is its last node, or its only input, and gives its path."""
    declared = ", ".join(f"{name}: {{type: {kind}}}" for name, kind in inputs.items())
    result = result or (nodes[-1].split(":")[0] if nodes else next(iter(inputs)))
    Path("map.orple").write_text(
        f"orple: 1\ninputs: {{{declared}}}\nnodes: {{{', '.join(nodes)}}}\n"
        f"outputs: {{result: {result}}}\n"
    )
    return "map.orple"


def read_features(orple, kind, *arguments):
    """The rows that a file gives as points or lines, and the warnings."""
    done = orple.run("render", graph({kind: kind}), *arguments, "-o", "read.csv")
    Path("read.prj").unlink(missing_ok=True)
    return np.genfromtxt("read.csv", delimiter=",", skip_header=1, ndmin=2), done.stderr
