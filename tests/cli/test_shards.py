"""Batches, shards, resuming and joining."""

import json
import os
from pathlib import Path

import numpy as np
import pytest
import tifffile
from osgeo import gdal, osr
from PIL import Image, ImageCms

from support.files import random, random_codes
from support.jobs import BEACH, contents, make_folders, save_pictures


def test_a_batch_equals_its_renders(orple):
    save_pictures("in", ["a.png", "b.c#.jpg", ".hidden.png"])
    save_pictures(".", ["more.tif"])
    Path("in/notes.txt").touch()
    make_folders("one", "all")
    job = ["render", "equalise", "gains=1,2"]
    orple.run(*job, "--batch", "in", "m*.tif", "-o", "all/{name}-x.png")
    for path in map(Path, ["in/a.png", "in/b.c#.jpg", "more.tif"]):
        orple.run(*job, path, "-o", f"one/{path.stem}-x.png")
    assert contents("all") == contents("one")


def test_a_batch_of_stacks_takes_a_folder_for_each(orple):
    for folder, value in ("bee.1", 10), ("fly", 200):
        make_folders(folder)
        for name in "ab":
            Image.new("L", (16, 16), value).save(f"{folder}/{name}.png")
    orple.run("render", "exposure-fuse", "--batch", "bee.1/", "fly", "-o", "{name}.png")
    assert [Image.open(name).getpixel((5, 5)) for name in ("bee.1.png", "fly.png")] == [10, 200]


def test_a_bad_picture_does_not_stop_a_batch(orple):
    save_pictures("in", ["a.png", "c.png"])
    Path("in/b.png").write_text("no picture")
    errors = orple.fails("render", "convert", "--batch", "in", "-o", "{name}.tif")
    assert "in/b.png" in errors and "1 of the batch's 3 files failed" in errors
    assert sorted(map(str, Path().glob("*.tif"))) == ["a.tif", "c.tif"]


@pytest.mark.parametrize(
    "arguments, message",
    [
        ("convert --batch in -o out.png", "put {name} where"),
        ("convert in/a.png -o {name}.png", "add --batch"),
        ("convert --batch in -o {name}.png", "in/a.jpg and in/a.png would both be written to"),
        ("convert --batch in/*.png --frames=1-11 -o {name}#.png", "both be written to a11.png"),
        ("convert --batch in/a.png -o link/{name}.png", "would replace an input"),
        ("convert --batch in/*.png -o link/{name}-2.png", "one of the inputs in in/*.png"),
        ("convert --batch -o {name}.png", "--batch needs files"),
        ("convert --batch in image=1 -o {name}.png", "no input left"),
        ("blend --batch in/*.png -o {name}.png", "give it as NAME=VALUE"),
        ("mosaic --batch in/a.png -o {name}.png", "a folder for each"),
        ("beach --shard=0/2 -o a.png", "is not I/N"),
        ("beach --shard=3/2 -o a.png", "is not I/N"),
        ("beach --split=files -o a.png", "needs --batch"),
        ("beach --shard=1/2 --join=2 -o a.png", "without --shard"),
        ("beach --shard=1/2 -o -", "write files"),
        ("beach --frames=1-2 --skip-existing -o in/a.png", "number them"),
    ],
)
def test_refusals(orple, arguments, message):
    save_pictures("in", ["a.png", "a.jpg", "a1.png"])
    os.symlink("in", "link")
    before = contents("in")
    assert message in orple.fails("render", *arguments.split(), code=2)
    assert contents("in") == before and sorted(os.listdir()) == ["in", "link"]


def test_shards_take_runs_of_frames(orple):
    make_folders("all", "1", "2", "3")
    job = ["render", *BEACH, "--frames=4-10"]
    orple.run(*job, "-o", "all/##.png")
    for shard in "123":
        orple.run(*job, f"--shard={shard}/3", "-o", f"{shard}/##.png")
    shares = [contents(shard) for shard in "123"]
    assert [sorted(int(name[:2]) for name in share) for share in shares] == [
        [4, 5],
        [6, 7],
        [8, 9, 10],
    ]
    assert shares[0] | shares[1] | shares[2] == contents("all")


def test_skipping_computes_nothing_and_keeps_each_file(orple):
    Path("a1.png").write_text("kept")
    Path("b1.png").write_text("kept")
    Path("a2.png").write_text("kept")
    Path("a3.png").touch()
    job = ["render", *BEACH, "--frames=1-3", "--skip-existing", "-o", "a#.png", "-o", "b#.png"]
    assert "rendered 2, and skipped 1" in orple.run(*job).stderr
    kept = {name for name, content in contents(".").items() if content == b"kept"}
    assert kept == {"a1.png", "b1.png", "a2.png"}
    assert all(Image.open(name).size == (48, 32) for name in ("b2.png", "a3.png", "b3.png"))
    orple.run(*job, "--stats=stats.json")
    assert json.loads(Path("stats.json").read_text())["nodes"] == []


def render_in_parts(orple, count, job, names):
    """Returns once the joined files have proved to be those of a plain render."""
    make_folders("whole", "joined")
    outputs = {to: [f"-o{to}/{name}" for name in names] for to in ("whole", "joined")}
    orple.run("render", *job, *outputs["whole"])
    for shard in range(count):
        orple.run("render", *job, *outputs["joined"], f"--shard={shard + 1}/{count}")
    assert all(name.endswith(".part") for name in contents("joined"))
    orple.run("render", *job, *outputs["joined"], f"--join={count}")
    assert contents("joined") == contents("whole")


def test_a_joined_picture_keeps_its_profile_and_exif(orple):
    profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    exif = Image.Exif()
    exif[0x010F] = "Maker"
    pixels = random_codes("uint8", 310, 700, 4)
    Image.fromarray(pixels).save("in.png", icc_profile=profile, exif=exif, compress_level=0)
    job = ["equalise", "in.png", "gains=1,2,1.5", "--depth=16", "--window=3,5,600,301"]
    render_in_parts(orple, 3, job, ["a.png", "a.tif", "a.exr"])
    assert tifffile.imread("joined/a.tif").dtype == np.uint16
    joined = Image.open("joined/a.png")
    assert joined.info["icc_profile"] == profile and joined.getexif()[0x010F] == "Maker"


def test_a_joined_grid_keeps_its_place_and_has_one_range(orple):
    heights = random(40, 30)[::-1] * 10 + np.arange(40)[:, None] * 20
    heights[33, 4] = -9999
    grid = gdal.GetDriverByName("GTiff").Create("in.tif", 30, 40, 1, gdal.GDT_Float32)
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(32632)
    grid.SetSpatialRef(crs)
    grid.SetGeoTransform((500000, 10, 0, 5700000, 0, -10))
    grid.GetRasterBand(1).SetNoDataValue(-9999)
    grid.GetRasterBand(1).WriteArray(heights)
    del grid
    render_in_parts(orple, 2, ["convert", "in.tif"], ["a.tif", "a.png", "a.asc"])
    joined = gdal.Open("joined/a.tif")
    assert joined.GetGeoTransform() == (500000, 10, 0, 5700000, 0, -10)
    assert joined.GetSpatialRef().IsSame(crs) and Path("joined/a.prj").exists()


def test_frames_can_be_split_by_windows_into_more_parts_than_rows(orple):
    job = ["beach", "width=40", "height=2", "--frames=1-2", "--split=windows"]
    render_in_parts(orple, 3, job, ["#.png"])


def test_parts_of_another_job_are_neither_joined_nor_skipped(orple):
    save_pictures(".", ["in.png"])
    job = ["render", "equalise", "in.png", "-o", "out.tif"]
    orple.run(*job, "--shard=1/1")
    assert "other settings" in orple.fails(*job, "gains=2,1", "--join=1")
    os.truncate("out.tif.1-of-1.part", 100)
    assert "out.tif.1-of-1.part is damaged" in orple.fails(*job, "--join=1")
    orple.run(*job, "--shard=1/1", "--skip-existing")
    os.utime("in.png", (0, 0))
    assert "other input files" in orple.fails(*job, "--join=1")
    assert not Path("out.tif").exists()

    # Another machine sees the same file with another device and inode.
    orple.run(*job, "--shard=1/1", "--skip-existing")
    Path("copy").write_bytes(Path("in.png").read_bytes())
    os.replace("copy", "in.png")
    os.utime("in.png", (0, 0))
    orple.run(*job, "--join=1")
    assert sorted(os.listdir()) == ["in.png", "out.tif"]


def test_parts_know_the_attributes_of_a_shapefile(orple):
    Path("in.csv").write_text("x,y,z\n0,0,1\n9,0,2\n0,9,3\n")
    Path("points.orple").write_text("orple: 1\ninputs: {p: {type: points}}\noutputs: {result: p}")
    orple.run("render", "points.orple", "in.csv", "-o", "in.shp")
    job = ["render", "grid-points", "in.shp", "cell=1", "-o", "out.tif"]
    orple.run(*job, "--shard=1/1")
    os.utime("in.dbf", (0, 0))
    assert "other input files" in orple.fails(*job, "--join=1")
