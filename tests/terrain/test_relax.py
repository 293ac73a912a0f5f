"""What a map maker expects of a grid."""

from pathlib import Path

import numpy as np
import pytest
import tifffile

from support.files import assert_close, load_floats, save_floats
from support.plates import grid, hills, read_grid, read_table, save_lines, scatter
from support.scenes import rms

SHAPE = 41, 53
Y, X = np.indices(SHAPE)


def plane(x, y):
    return x + 2 * y


def place(path):
    """The first node and the cell, from the GeoTIFF's own tags, which tell of a pixel's corner."""
    with tifffile.TiffFile(path) as file:
        tags = file.pages[0].tags
        (dx, dy, _), (_, _, _, x, y, _) = tags[33550].value, tags[33922].value
    return x + dx / 2, y - dy / 2, dx


@pytest.mark.parametrize("shape", [SHAPE, (2, 2), (2, 97), (131, 127)])
@pytest.mark.parametrize("is_on_nodes", [True, False])
def test_plane_is_exact_and_north_is_up(orple, shape, is_on_nodes):
    points = scatter(shape, 25, plane)
    if is_on_nodes:
        points[:, :2] = points[:, :2].round()
        points[:, 2] = plane(*points[:, :2].T)
    truth = plane(*np.indices(shape)[::-1])
    assert abs(grid(orple, points, shape, "membrane=0") - truth).max() < 3e-5 * truth.max()
    assert place("grid.tif") == (0, shape[0] - 1, 1)


def test_utm_coordinates_lose_nothing(orple):
    points = scatter(SHAPE, 80, hills)
    near = grid(orple, points, SHAPE)
    np.savetxt("far.xyz", points * [0.01, 0.01, 1] + [654321, 5432109, 0], "%.10f")
    region = "region=654321/654321.52/5432109/5432109.4"
    orple.run("render", "grid-points", "far.xyz", region, "cell=0.01", "-o", "far.tif")
    assert abs(read_grid("far.tif") - near).max() < 1e-4


def test_points_at_one_place_are_averaged(orple):
    assert np.allclose(grid(orple, [[7.3, 9, 10], [7.3, 9, 20]], SHAPE, "membrane=0"), 15)
    result = grid(orple, [[7, 9, 10], [7, 9, 20], [40, 30, 0], [3, 35, 50]], SHAPE)
    assert abs(result[9, 7] - 15) < 0.01


@pytest.mark.parametrize("membrane", [0, "auto"])
def test_collinear_points_give_a_tame_surface(orple, membrane):
    along = np.linspace(3, 37, 9)
    result = grid(orple, np.column_stack([along + 5, along, along]), SHAPE, f"membrane={membrane}")
    assert -15 < result.min() and result.max() < 55 and abs(result[20, 25] - 20) < 0.01
    assert orple.last.stderr == ""


def step(x, y):
    return np.where(x > 15.2 + y / 2, 100.0, 0)


def test_tear_leaves_two_flat_plateaus(orple):
    tear = save_lines("tear.gmt", [(15.2, 0), (35.2, 40)])
    assert (
        abs(grid(orple, scatter(SHAPE, 900, step), SHAPE, f"tears={tear}") - step(X, Y)).max()
        < 0.01
    )


@pytest.mark.parametrize("width", [0.6, 2.5])
@pytest.mark.parametrize("slant", [0.5, -0.3, 1])
def test_tear_from_a_mask(orple, width, slant):
    distance = (X - 25 - slant * (Y - 20)) / np.hypot(1, slant)
    save_floats("mask.tif", (abs(distance) < width)[::-1])
    points = np.column_stack([X.ravel(), Y.ravel(), 100 * (distance.ravel() > 0)])
    result = grid(
        orple, points[abs(distance.ravel()) > 5][::7], SHAPE, "surface.tear-mask=mask.tif"
    )
    assert np.minimum(abs(result), abs(result - 100)).max() < 0.01
    assert abs(result - 100 * (distance > 0))[abs(distance) > 2.5].max() < 0.01


def test_part_without_data_is_nodata(orple):
    ring = [(9.5, 9.5), (19.5, 9.5), (19.5, 14.5), (9.5, 14.5), (9.5, 9.5)]
    points = [[1, 1, 5], [50, 3, 5], [30, 38, 5]]
    result = grid(orple, points, SHAPE, f"tears={save_lines('ring.gmt', ring)}")
    inside = (abs(X - 14.5) < 5) & (abs(Y - 12) < 2.5)
    assert (np.isnan(result) == inside).all() and (result[~inside] == 5).all()
    assert "nodata (nodes: 50)" in orple.last.stderr


def test_grid_torn_into_many_pieces(orple):
    lines = [[(i + 0.5, -1), (i + 0.5, 99)] for i in range(1, 52, 2)]
    lines += [[(-1, i + 0.5), (99, i + 0.5)] for i in range(1, 40, 2)]
    heights = np.random.default_rng(0).random(SHAPE)[Y // 2, X // 2]
    points = np.dstack([X, Y, heights])[::2, ::2].reshape(-1, 3)
    result = grid(orple, points, SHAPE, f"tears={save_lines('net.gmt', *lines)}")
    assert abs(result - heights).max() < 1e-3 and orple.last.stderr == ""


def test_creases_sharpen_valleys(orple):
    def valleys(x, y):
        return np.minimum(abs(x - 14 - 4 * np.sin(y / 8)), abs(x - 38)) ** 0.9

    streams = [(14 + 4 * np.sin(y / 8), y) for y in range(41)], [(38, 0), (38, 40)]
    points = scatter(SHAPE, 160, valleys)
    save_floats("mask.tif", (valleys(X, Y) < 0.6)[::-1])
    near = valleys(X, Y) < 4
    errors = [
        rms((grid(orple, points, SHAPE, "membrane=0", *more) - valleys(X, Y))[near])
        for more in (
            [],
            [f"creases={save_lines('s.gmt', *streams)}"],
            ["surface.crease-mask=mask.tif"],
        )
    ]
    assert max(errors[1:]) < 0.7 * errors[0]


@pytest.mark.parametrize("grain", [0, 60, 135])
def test_anisotropy_follows_the_grain(orple, grain):
    def ridges(x, y):
        return np.sin((x * np.cos(np.radians(grain)) - y * np.sin(np.radians(grain))) / 2)

    points = scatter(SHAPE, 70, ridges)
    none, along, across = (
        rms(
            grid(orple, points, SHAPE, f"surface.anisotropy={k}", f"surface.grain={angle}")
            - ridges(X, Y)
        )
        for k, angle in [(1, 0), (4, grain), (4, grain + 90)]
    )
    assert along < 0.5 * none < 0.5 * across


def square(x, y, half, *z):
    return [
        (x + u * half, y + v * half, *z) for u, v in [(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)]
    ]


def test_lakes_are_flat(orple):
    points = scatter(SHAPE, 60, hills)
    dry = grid(orple, points, SHAPE)
    lake = (abs(X - 20) < 8) & (abs(Y - 20) < 8)
    island = (abs(X - 20) < 2) & (abs(Y - 20) < 2)
    save_lines("given.gmt", square(20, 20, 7.5, 3), square(20, 20, 1.5, 3))
    result = grid(orple, points, SHAPE, "lakes=given.gmt")
    assert ((result == 3) == (lake & ~island)).all()

    shore = lake & ((abs(X - 20) == 7) | (abs(Y - 20) == 7))
    result = grid(orple, points, SHAPE, f"lakes={save_lines('free.gmt', square(20, 20, 7.5))}")
    assert np.ptp(result[lake]) == 0 and abs(result[20, 20] - dry[shore].mean()) < 1e-3


def test_peak_is_the_highest_near_it(orple):
    Path("peak.xyz").write_text("20 20 63\n")
    points = scatter(SHAPE, 12, plane)
    result = grid(orple, points, SHAPE, "peaks=peak.xyz")
    assert result[20, 20] == 63 == result[np.hypot(X - 20, Y - 20) <= 5].max()
    assert result[20, 15] < 60 and orple.last.stderr == ""


def test_bound_may_be_an_image(orple):
    save_floats("floor.tif", (X / 4)[::-1])
    points = scatter(SHAPE, 200, hills)
    free, held = grid(orple, points, SHAPE), grid(orple, points, SHAPE, "lower=floor.tif")
    assert (free < X / 4 - 5).any() and (held >= X / 4).all()
    assert np.median((held - X / 4)[free < X / 4 - 5]) < 0.01
    assert np.median(abs(held - free)[free > X / 4 + 5]) < 0.1


@pytest.mark.parametrize("noise", ["auto", 2])
def test_smoothing_is_chosen_to_suit_the_noise(orple, noise):
    points = scatter(SHAPE, 700, hills)
    points[:, 2] += np.random.default_rng(3).normal(0, 2, len(points))
    best = min(rms(grid(orple, points, SHAPE, f"smoothing={s}") - hills(X, Y)) for s in (0.3, 1, 3))
    result = grid(orple, points, SHAPE, "smoothing=auto", f"noise={noise}")
    assert rms(result - hills(X, Y)) < 1.15 * best
    if noise == 2:
        assert abs(read_table("fit.csv")["temperature"][0] - 1) < 0.03


def test_contours_of_a_cone(orple):
    turn = np.linspace(0, 2 * np.pi, 60)
    rings = [
        [(26 + r * np.cos(t), 20 + r * np.sin(t), 100 - r) for t in turn] for r in (4, 9, 14, 19)
    ]
    orple.run(
        "render",
        "grid-contours",
        save_lines("c.gmt", *rings),
        "region=0/52/0/40",
        "cell=1",
        "-o",
        "g.tif",
    )
    radius = np.hypot(X - 26, Y - 20)
    assert abs(read_grid("g.tif") - (100 - radius))[(radius > 4) & (radius < 19)].max() < 0.3
    flat = save_lines("flat.gmt", [(0, 0), (9, 9)])
    assert "no heights" in orple.fails("render", "grid-contours", flat, "-o", "g.tif")


def test_region_and_cell_suit_the_data(orple):
    points = scatter((1000, 3000), 20000, hills) + [500003, 4000007, 0]
    np.savetxt("points.xyz", points, "%.2f")
    orple.run("render", "grid-points", "points.xyz", "-o", "g.tif")
    assert place("g.tif") == (500000, 4001010, 5) and read_grid("g.tif").shape == (202, 602)


def test_uneven_region_grows_with_a_warning(orple):
    assert grid(orple, scatter(SHAPE, 9, hills), SHAPE, "cell=3").shape == (15, 19)
    assert "grows to 0/54/0/42" in orple.last.stderr


@pytest.mark.parametrize(
    "settings, message",
    [
        (
            ["region=100/200/0/50"],
            "no points in the region 100/200/0/50; the data lie in 0/50/0/40",
        ),
        (["region=10/20/10/20"], "no points in the region 10/20/10/20"),
        (["region=0/50/40/0"], "is empty"),
        (["region=0,50,0,40"], "is not xmin/xmax/ymin/ymax"),
        (["cell=0.00001"], "too small for the region 0/50/0/40"),
        (["cell=0"], "try cell=0.1"),
        (["cell=500"], "larger than the region"),
        (["lower=3", "upper=2"], "'lower' is above 'upper'"),
        (["membrane=0", "plate=0"], "both 0"),
    ],
)
def test_nonsense_is_refused(orple, settings, message):
    Path("p.xyz").write_text("0 0 1\n50 0 2\n0 40 3\n")
    assert message in orple.fails("render", "grid-points", "p.xyz", *settings, "-o", "g.tif")
    assert not Path("g.tif").exists()


def test_preview_is_solved_on_a_coarser_grid(orple):
    shape = 521, 531
    points = scatter(shape, 1500, lambda x, y: hills(x / 9, y / 9))
    full = grid(orple, points, shape)[::-1]
    job = "grid-points", "points.xyz", "region=0/530/0/520", "cell=1", "--level=1"
    assert rms(orple.render(*job)[..., 0] - full[::2, ::2]) < 0.002 * np.ptp(full)


@pytest.mark.parametrize("temperature", [0, 0.01])
def test_zooming_keeps_the_nodes_and_adds_detail(orple, temperature):
    np.savetxt("points.xyz", scatter(SHAPE, 30, plane))
    job = ["grid-points", "points.xyz", "region=0/52/0/40", "cell=1", "membrane=0"]
    levels = [
        orple.render(*job, f"temperature={temperature}", f"--level={-k}")[: 40 << k, : 52 << k, 0]
        for k in range(4)
    ]
    bends = [rms(np.diff(level, 2, axis=1)) for level in levels]
    for k in 1, 2, 3:
        assert (levels[k][::2, ::2] == levels[k - 1]).all()
        assert 0.35 < bends[k] / bends[k - 1] < 0.75 if temperature else bends[k] < 1e-3


BANDS = """orple: 1
nodes:
  land: {type: load, set: {path: land.tif}}
  bands: {type: decompose, in: {heights: land}, set: {levels: 3}}
  sum: {type: collapse, in: {pyramid: bands}}
  band: {type: band, in: {pyramid: bands}}
outputs: {result: sum, band: band}
"""


def decompose(orple, land, *settings):
    save_floats("land.tif", land)
    Path("bands.orple").write_text(BANDS)
    bands = []
    for k in range(4):
        total = orple.render("bands.orple", *settings, f"band.index={k}", "-o", "band=band.tif")
        bands.append(load_floats("band.tif")[..., 0])
    return total, bands


def expander(n):
    spread = np.pad(np.eye(n)[:, ::2], [(2, 2), (0, 0)], "reflect")
    return sum(w / 8 * spread[i : i + n] for i, w in enumerate([1, 4, 6, 4, 1]))


def test_relative_bands_have_the_least_energy(orple):
    """At the minimum, each band's force is what the adjoint of Expand makes of the one below."""
    land = hills(X, Y) + np.random.default_rng(0).normal(size=SHAPE)
    total, bands = decompose(orple, land)
    assert_close(total, land, 1e-4)
    forces = [band / 4**k for k, band in enumerate(bands[:3])] + [0 * bands[3]]
    for fine, coarse in zip(forces, forces[1:]):
        gathered = expander(fine.shape[0]).T @ fine @ expander(fine.shape[1])
        assert abs(gathered - coarse).max() < 1e-4


def test_sparse_bands_are_mostly_zero(orple):
    land = hills(X, Y) + 8 * np.exp(-np.hypot(X - 20, Y - 20))
    total, bands = decompose(orple, land, "bands.sparse=0.2")
    assert_close(total, land, 0.2001)
    count = sum(map(np.count_nonzero, bands))
    clipped = sum((abs(band) > 0.2).sum() for band in decompose(orple, land)[1])
    assert count < 0.12 * land.size and count < 0.8 * clipped


def test_nine_points_are_torn_and_creased(orple):
    orple.run("render", "nine-points", "surface.cell=1", "-o", "heights=h.tif")
    heights = read_grid("h.tif")
    assert abs(heights[24, 24] - 16) < 0.01 and heights[18, 2] - heights[17, 2] > 3
    bends = abs(np.diff(heights[:, 46], 2))
    assert bends.argmax() == 23 and bends[23] > 10 * np.median(bends)


def test_pins_against_the_data_are_not_taken_for_roughness(orple):
    points = scatter(SHAPE, 200, hills)
    grid(orple, points, SHAPE)
    free = read_table("fit.csv")["temperature"]
    result = grid(orple, points, SHAPE, "lower=5", "temperature=auto")
    assert np.allclose(read_table("fit.csv")["temperature"], free) and orple.last.stderr == ""
    job = "grid-points", "points.xyz", "cell=1", "lower=5", "temperature=auto", "--level=-2"
    assert result.min() == 5 == orple.render(*job).min()


def test_inputs_without_effect_are_named(orple):
    points = scatter(SHAPE, 30, hills)
    grid(orple, points, SHAPE, f"tears={save_lines('far.gmt', [(100, 0), (110, 9)])}")
    assert "'tears' has no effect: it lies in 100/110/0/9" in orple.last.stderr
    save_floats("negative.tif", X != 20)
    grid(orple, points, SHAPE, "surface.crease-mask=negative.tif")
    assert "'crease-mask' should have white lines on black" in orple.last.stderr


def test_mask_of_zeros_and_ones_in_bytes(orple):
    tifffile.imwrite("mask.tif", (X == 20).astype(np.uint8))
    result = grid(orple, [[3, 3, 0], [40, 30, 9]], SHAPE, "surface.tear-mask=mask.tif")
    assert abs(result - 9 * (X > 20)).max() < 1e-3


def test_overshoot_is_reported(orple):
    grid(orple, [[5, 20, 0], [25, 20, 0], [25.5, 20, 10], [26, 21, 10], [25, 19, 0]], SHAPE)
    assert "where the data lie from 0 to 10" in orple.last.stderr


def test_points_are_not_taken_for_lines(orple):
    np.savetxt("p.xyz", scatter(SHAPE, 100, hills))
    for job in ["grid-contours", "p.xyz"], ["grid-points", "p.xyz", "p.xyz"]:
        assert "p.xyz: this looks like a table of points" in orple.fails(
            "render", *job, "-o", "g.tif"
        )


@pytest.mark.parametrize("name, better", [("like", "surface.like"), ("crs", "points.crs")])
def test_inner_ports_are_suggested(orple, name, better):
    assert better in orple.fails("render", "grid-points", f"{name}=x", "-o", "g.tif", code=2)


def test_regrid_fills_gaps_on_a_finer_cell(orple):
    save_floats("coarse.tif", np.dstack([hills(X, Y), np.hypot(X - 20, Y - 20) > 3])[::-1])
    orple.run("render", "regrid", "coarse.tif", "cell=0.5", "-o", "fine.tif")
    error = read_grid("fine.tif") - hills(*np.indices((81, 105))[::-1] / 2)
    assert rms(error) < 0.1 and abs(error).max() < 1


@pytest.mark.parametrize("sigmas", [(1e-7, 1), (1e-200, 1), (1e-25, 1e-25)])
def test_an_exact_point_does_not_outweigh_the_rest(orple, sigmas):
    x, y = np.array([[2, 45, 9, 30], [3, 5, 36, 22]])
    heights = [5, 6, 7, 2]
    points = np.column_stack([x, y, heights, [sigmas[0]] + 3 * [sigmas[1]]])
    assert abs(grid(orple, points, SHAPE)[y, x] - heights).max() < 0.01


def test_the_sigma_of_a_peak_is_no_noise_of_the_data(orple):
    points = scatter(SHAPE, 60, hills)
    chosen = []
    for text in "x y z\n9 9 30\n", "x y z sigma\n9 9 30 2\n":
        Path("peaks.xyz").write_text(text)
        grid(orple, points, SHAPE, "peaks=peaks.xyz", "smoothing=auto")
        chosen.append(read_table("fit.csv")["smoothing"])
    assert chosen[0] == chosen[1]


def test_level_data_beyond_a_bound_converge(orple):
    points = scatter(SHAPE, 5, lambda x, y: 0 * x + 5)
    assert abs(grid(orple, points, SHAPE, "upper=3") - 3).max() < 2e-3
    assert orple.last.stderr == ""
