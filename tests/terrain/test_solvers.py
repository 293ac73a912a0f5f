"""Every solver and sampler against dense linear algebra."""

from pathlib import Path

import numpy as np
import pytest

from support.files import assert_close, save_floats
from support.plates import grid, hills, read_grid, read_table, save_lines, scatter
from support.plates import smoothness, system
from support.scenes import rms

SHAPE = 23, 29
SOLVERS = ["multigrid", "jacobi", "gauss-seidel", "cg", "hierarchical", "coarse-to-fine"]

# A tear that turns a corner and ends, and a crease that runs straight and then diagonally.
TEAR = [(-1, 8.5), (10.5, 8.5), (10.5, 15.5)]
CREASE = [(20, 0), (20, 10), (26, 16)]
BREAKS = {
    "cut_v": {(x, 8) for x in range(11)},
    "cut_u": {(10, y) for y in range(9, 16)},
    "creased": {(20, y) for y in range(11)} | {(20 + i, 10 + i) for i in range(7)},
}
POINTS = scatter(SHAPE, 130, hills)
POINTS = POINTS[(POINTS[:, 0] // 1 != 10) & (POINTS[:, 1] // 1 != 8)]


def breaks():
    return f"tears={save_lines('t.gmt', TEAR)}", f"creases={save_lines('c.gmt', CREASE)}"


def solve(matrix, load):
    return np.linalg.solve(matrix, load).reshape(SHAPE)


def assert_grid(result, expected, tolerance=1e-3):
    assert_close(result[..., None], expected, tolerance)


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("membrane, plate", [(0, 1), (1, 0), (0.3, 1)])
def test_solver_matches_a_direct_solve(orple, solver, membrane, plate):
    mix = f"membrane={membrane}", f"plate={plate}", "smoothing=0.1"
    result = grid(orple, POINTS, SHAPE, *mix, *breaks(), f"solver={solver}")
    smooth = 0.1 * smoothness(SHAPE, membrane, plate, **BREAKS)
    assert_grid(result, solve(*system(SHAPE, POINTS, smooth)))
    assert orple.last.stderr == ""


@pytest.mark.parametrize("smoothing", [0.01, 1e-5])
def test_sigmas_stiffness_and_a_grid_together(orple, smoothing):
    rng = np.random.default_rng(1)
    sigmas, stiffness = rng.uniform(0.3, 3, len(POINTS)), rng.uniform(0.2, 5, SHAPE)
    known, is_known = rng.normal(size=SHAPE), np.indices(SHAPE)[1] > 24
    save_floats("stiffness.tif", stiffness[::-1])
    save_floats("known.tif", np.dstack([known, is_known])[::-1])
    images = "surface.stiffness=stiffness.tif", "surface.grid=known.tif", "surface.grid-noise=2"
    points = np.column_stack([POINTS, sigmas])
    result = grid(orple, points, SHAPE, "membrane=0.2", f"smoothing={smoothing}", *images)

    smooth = smoothing * smoothness(SHAPE, 0.2, 1, stiffness=stiffness)
    matrix, load = system(SHAPE, POINTS, smooth, sigmas**-2)
    weights = is_known.ravel() / 4
    assert_grid(result, solve(matrix + np.diag(weights), load + weights * known.ravel()), 3e-3)


def test_bounds_give_the_least_energy_within_them(orple):
    """The force on a node is 0 where it is free, and pushes against the bound where it is not."""
    job = "membrane=0.1", "smoothing=1", "surface.tolerance=1e-6"
    result = grid(orple, POINTS, SHAPE, *job, "lower=-2", "upper=9")
    matrix, load = system(SHAPE, POINTS, smoothness(SHAPE, 0.1, 1))
    force = (load - matrix @ result.ravel()).reshape(SHAPE)
    low, high = result == -2, result == 9
    assert result.min() == -2 and result.max() == 9 and orple.last.stderr == ""
    assert abs(force[~low & ~high]).max() < 0.01
    assert force[low].max() < 0.01 and force[high].min() > -0.01


def posterior():
    matrix, load = system(SHAPE, POINTS, 0.1 * smoothness(SHAPE, 0.3, 1, **BREAKS))
    return matrix, solve(matrix, load), np.diag(np.linalg.inv(matrix)).reshape(SHAPE)


SAMPLING = "membrane=0.3", "smoothing=0.1", "temperature=4"


def test_uncertainty_is_the_diagonal_of_the_inverse(orple):
    many = "surface.samples=600", "-o", "uncertainty=sigma.tif"
    grid(orple, POINTS, SHAPE, *SAMPLING, *breaks(), *many)
    ratio = read_grid("sigma.tif") / np.sqrt(4 * posterior()[2])
    assert abs(ratio.mean() - 1) < 0.01 and abs(ratio - 1).max() < 0.13


@pytest.mark.parametrize("sampler", ["exact", "gibbs"])
def test_samples_have_the_posterior_variance(orple, sampler):
    matrix, mean, variance = posterior()
    job = *SAMPLING, *breaks(), f"surface.sampler={sampler}", "surface.sweeps=300"
    noise = np.array([grid(orple, POINTS, SHAPE, *job, f"seed={i}") - mean for i in range(12)])
    energies = [sample.ravel() @ matrix @ sample.ravel() / mean.size for sample in noise]
    assert abs(np.mean(energies) / 4 - 1) < 0.05
    assert abs(np.mean(noise**2 / (4 * variance)) - 1) < 0.15
    assert (grid(orple, POINTS, SHAPE, *job, "seed=11") - mean == noise[-1]).all()


def test_temperature_is_estimated_from_the_data(orple):
    """The heights are drawn from the model itself, at a temperature of 4."""
    rng = np.random.default_rng(2)
    values, vectors = np.linalg.eigh(smoothness(SHAPE, 0.3, 1))
    truth = (vectors[:, 1:] @ (rng.normal(size=len(values) - 1) * np.sqrt(4 / values[1:]))).ravel()
    y, x = np.indices(SHAPE).reshape(2, -1)
    points = np.column_stack([x, y, truth + rng.normal(0, 2, len(x))])
    grid(orple, points, SHAPE, "membrane=0.3", "smoothing=1")
    assert abs(read_table("fit.csv")["temperature"][0] / 4 - 1) < 0.15


def iterations(orple, side, *settings):
    shape = side, side
    points = scatter(shape, side * side // 50, lambda x, y: hills(x / 3, y / 3))
    grid(orple, points, shape, "membrane=0", *settings)
    return read_table("history.csv")["iteration"][-1]


def test_iterations_do_not_grow_with_the_grid(orple):
    counts = [iterations(orple, side) for side in (64, 131, 257, 401)]
    assert max(counts) <= min(counts) + 4 and max(counts) < 20


def test_tears_cost_few_iterations_among_sparse_points(orple):
    tear = save_lines("t.gmt", [(-1, 30), (90, 140), (170, 100)], [(230, -1), (200, 260)])
    points = scatter((257, 257), 30, hills)
    counts = []
    for settings in [], [f"tears={tear}"]:
        grid(orple, points, (257, 257), "membrane=0", *settings)
        counts.append(read_table("history.csv")["iteration"][-1])
    assert counts[1] <= counts[0] + 10


def test_threads_do_not_change_the_bits(orple):
    points = scatter((300, 150), 900, hills)
    job = f"tears={save_lines('t.gmt', [(0, 30), (120, 240)])}", "smoothing=0.0001"
    one, three = (grid(orple, points, (300, 150), *job, f"--threads={n}") for n in (1, 3))
    assert (one == three).all()


@pytest.mark.parametrize("solver", ["multigrid", "jacobi"])
def test_not_converging_is_never_silent(orple, solver):
    result = grid(orple, POINTS, SHAPE, f"solver={solver}", "surface.iterations=2", "--quiet")
    assert "did not converge in 2 iterations" in orple.last.stderr
    history = read_table("history.csv")
    assert list(history["iteration"]) == [0, 1, 2] and history["residual"][0] == 1
    if solver == "jacobi":
        assert np.isclose(history["error"][-1], rms(result - grid(orple, POINTS, SHAPE)), 1e-3)


@pytest.mark.parametrize("temperature", ["auto", 4])
def test_uncertainty_is_deviations_when_the_heights_are_unfinished(orple, temperature):
    job = *SAMPLING[:2], f"temperature={temperature}", *breaks(), "surface.iterations=2"
    outputs = "-o", "uncertainty=sigma.tif"
    grid(orple, POINTS, SHAPE, *job, "surface.samples=200", *outputs)
    assert orple.last.stderr.count("did not converge") == 1
    expected = np.sqrt(read_table("fit.csv")["temperature"] * posterior()[2])
    assert abs((read_grid("sigma.tif") / expected).mean() - 1) < 0.03


def test_uncertainty_has_the_smoothing_that_the_heights_chose(orple):
    outputs = "-o", "uncertainty=sigma.tif"
    grid(orple, POINTS, SHAPE, "membrane=0.3", "smoothing=auto", "surface.samples=200", *outputs)
    fit = read_table("fit.csv")
    matrix, _ = system(SHAPE, POINTS, fit["smoothing"].item() * smoothness(SHAPE, 0.3, 1))
    expected = np.sqrt(fit["temperature"] * np.diag(np.linalg.inv(matrix))).reshape(SHAPE)
    assert abs((read_grid("sigma.tif") / expected).mean() - 1) < 0.03


def test_unfinished_heights_still_get_detail(orple):
    job = "temperature=auto", "surface.iterations=2"
    first, second = (grid(orple, POINTS, SHAPE, *job, f"seed={seed}") for seed in (1, 2))
    assert "did not converge" in orple.last.stderr
    finished = [grid(orple, POINTS, SHAPE, job[0], f"seed={seed}") for seed in (1, 2)]
    assert 0.5 < rms(first - second) / rms(finished[0] - finished[1]) < 2


def test_orderings_of_figure_4(orple, samples):
    def error(*settings):
        job = "grid-points", samples / "terrain/baranja/barxyz.csv", "cell=25", "membrane=0"
        orple.run(
            "render",
            *job,
            "smoothing=1",
            "surface.iterations=100",
            *settings,
            "-o",
            "history=h.csv",
        )
        return read_table("h.csv")["error"]

    jacobi, seidel, cg = (error(f"solver={name}") for name in SOLVERS[1:4])
    basis = {n: error("solver=hierarchical", f"surface.levels={n}") for n in range(1, 7)}
    assert jacobi[-1] > seidel[-1] > cg[-1] > basis[2][-1]
    assert (basis[1] == cg).all()
    assert cg[3] > basis[2][3] > basis[3][3] > basis[4][3]
    assert set(sorted(basis, key=lambda n: basis[n][-1])[:2]) == {3, 4}
    assert Path("h.csv").read_text().startswith("iteration,residual,error\n")
