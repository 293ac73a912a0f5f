"""Nothing that a graph says, or that its files say, makes Orple open a connection.

The only address here is that of the test's own listener.
"""

import json
import socket
import sqlite3
import threading
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal

from support.maps import save_grid, save_layers, system


class Listener:
    """Counts connections, and hangs up on each so that no caller waits."""

    def __init__(self):
        self.socket = socket.create_server(("127.0.0.1", 0))
        self.address = self.socket.getsockname()
        self.url = "http://%s:%d" % self.address
        self.calls = 0
        self.thread = threading.Thread(target=self.answer, daemon=True)
        self.thread.start()

    def answer(self):
        while True:
            with self.socket.accept()[0] as connection:
                if connection.recv(99) == b"stop":
                    return
                self.calls += 1

    def stop(self):
        """Connections are accepted in order, so all that came earlier are counted."""
        with self.socket, socket.create_connection(self.address) as connection:
            connection.sendall(b"stop")
            self.thread.join()
        return self.calls


@pytest.fixture
def url(orple, monkeypatch):
    """The environment invites PROJ to fetch its grids from the listener."""
    listener = Listener()
    save_grid("plain.tif", np.ones((4, 4), np.float32), code=32633)
    Path("plain.csv").write_text("x,y,z\n-100,40,1\n-100.1,40.1,2\n")
    monkeypatch.setenv("no_proxy", "*")
    monkeypatch.setenv("PROJ_NETWORK", "ON")
    monkeypatch.setenv("PROJ_NETWORK_ENDPOINT", listener.url)
    monkeypatch.setenv("PROJ_USER_WRITABLE_DIRECTORY", str(Path.cwd()))
    yield listener.url
    assert listener.stop() == 0


def write_graph(nodes):
    nodes = {f"n{i}": node for i, node in enumerate(nodes)}
    Path("g.orple").write_text(json.dumps({"orple": 1, "nodes": nodes, "outputs": {"r": "n0"}}))
    return "g.orple"


def node(kind, **constants):
    return {"type": kind, "set": constants}


def readers(path):
    return [node(kind, path=path) for kind in ["load", "load-points", "load-lines"]]


def vrt(url):
    return (
        '<VRTDataset rasterXSize="4" rasterYSize="4"><Metadata><MDI key="INTERNAL_MASK_FLAGS_1">2'
        '</MDI></Metadata><VRTRasterBand dataType="Byte" band="1"><SimpleSource><SourceFilename>'
        f"/vsicurl/{url}/a.tif</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>"
    )


def test_the_listener_hears_an_unguarded_gdal(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    listener = Listener()
    with pytest.raises(RuntimeError):
        gdal.Open(f"/vsicurl/{listener.url}/a.tif")
    assert listener.stop() > 0


def test_addresses_as_paths(orple, url):
    forms = ["%s", "/vsicurl/%s", "/vsicurl_streaming/%s", "/vsicurl?url=%s", "/vsizip//vsicurl/%s"]
    forms += ["WMS:%s", "GeoJSON:%s", "GTIFF_DIR:1:/vsicurl/%s", "vrt:///vsicurl/%s"]
    paths = [form % f"{url}/a.{end}" for form in forms for end in ["tif", "json", "hgt", "dem"]]
    nodes = [reader for path in paths for reader in readers(path)]
    nodes += [node("load-stack", files=paths), {"type": f"{url}/a.orple"}]
    assert f"{len(nodes)} problems" in orple.fails("check", write_graph(nodes))


def test_a_local_file_named_like_an_address(orple, url):
    path = Path(f"{url}/a.tif")
    path.parent.mkdir(parents=True)
    Path("plain.tif").rename(path)
    assert (orple.render(write_graph([node("load", path=f"{url}/a.tif")])) == 1).all()


def test_files_that_point_elsewhere(orple, url):
    contents = [
        vrt(url),
        f'<GDAL_WMS><Service name="TiledWMS"><ServerUrl>{url}/</ServerUrl>'
        "<TiledGroupName>a</TiledGroupName></Service></GDAL_WMS>",
        f'<OGRVRTDataSource><OGRVRTLayer name="a"><SrcDataSource>{url}/a.json</SrcDataSource>'
        "</OGRVRTLayer></OGRVRTDataSource>",
        f"{url}/a.json",
    ]
    nodes = []
    for i, content in enumerate(contents):
        for end in ["vrt", "tif", "dem", "hgt", "geojson"]:
            Path(f"{i}.{end}").write_text(content)
            nodes += readers(f"{i}.{end}")
    assert f"{len(nodes)} problems" in orple.fails("check", write_graph(nodes))


def test_files_beside_a_grid(orple, url):
    for end in ["ovr", "msk"]:
        Path(f"plain.tif.{end}").write_text(vrt(url))
    Path("plain.tif.aux.xml").write_text(
        f'<PAMDataset><SRS>{url}/crs</SRS><Metadata domain="OVERVIEWS">'
        f'<MDI key="OVERVIEW_FILE">/vsicurl/{url}/a.tif</MDI></Metadata></PAMDataset>'
    )
    assert (orple.render(write_graph([node("load", path="plain.tif")]), "--level=1") == 1).all()


def test_systems_that_are_addresses(orple, url):
    texts = [f"{url}/crs", f"/vsicurl/{url}/crs", f"ESRI::/vsicurl/{url}/a.prj"]
    texts += [f"+init={url}/a:1", f"+proj=longlat +ellps=GRS80 +nadgrids={url}/a.tif"]
    nodes = [node("load-points", path="plain.csv", crs=text) for text in texts]
    assert f"{len(nodes)} problems" in orple.fails("check", write_graph(nodes))


def test_links_in_vector_files(orple, url):
    point = {"type": "Feature", "geometry": {"type": "Point", "coordinates": [1, 2, 3]}}
    systems = [("link", "href"), ("URL", "url"), ("name", "name"), ("OGC", "urn")]
    for kind, key in systems:
        crs = {"type": kind, "properties": {key: f"{url}/crs"}}
        collection = {"type": "FeatureCollection", "crs": crs, "features": [point]}
        Path(f"{kind}.json").write_text(json.dumps(collection))

    for path in ["a.shp", "a.gpkg"]:
        save_layers(path, 4326, a=[("POINT (1 2 3)", {"z": 3.0})])
    Path("a.prj").write_text(f"{url}/crs")
    with closing(sqlite3.connect("a.gpkg")) as package, package:
        package.execute(
            "UPDATE gpkg_spatial_ref_sys SET definition = ?, organization = 'x'", [f"{url}/crs"]
        )
    paths = [f"{kind}.json" for kind, _ in systems] + ["a.shp", "a.gpkg"]
    nodes = [node("load-points", path=path) for path in paths]
    message = orple.fails("check", write_graph(nodes))
    assert "a.gpkg: " in message and "1 problem" in message


@pytest.mark.parametrize("is_named", [False, True])
def test_grids_of_a_datum_are_not_fetched(orple, url, is_named):
    """The best way from NAD27 needs a grid, and a system may also name one of its own."""
    own = system("+proj=longlat +ellps=clrk66 +nadgrids=own.tif").ExportToWkt(["FORMAT=WKT2"])
    crs = own.replace("own.tif", f"{url}/own.tif") if is_named else "EPSG:4267"
    write_graph(
        [
            {"type": "join-points", "in": {"a": "n1", "b": "n2"}},
            node("load-points", path="plain.csv", crs="EPSG:4326"),
            node("load-points", path="plain.csv", crs=crs),
        ]
    )
    orple.run("render", "g.orple", "-o", "out.xyz", code=(0, 1) if is_named else 0)
