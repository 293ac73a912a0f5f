"""Draws docs/images/convergence.png, the counterpart of Figure 4 in Szeliski (1989).

Usage: convergence.py POINTS, with the Baranja survey. It needs python3-matplotlib.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

ROOT = Path(__file__).resolve().parent.parent
JOB = ["cell=25", "smoothing=1", "membrane=0", "surface.iterations=150"]
BLUES = ["#a6cee3", "#4a9bd0", "#0b4f9e", "#8e6bbf", "#d4a6d9"]
CURVES = [
    ("Jacobi", "#777777", ["solver=jacobi"]),
    ("Gauss-Seidel", "#333333", ["solver=gauss-seidel"]),
    ("Conjugate gradient (L = 1)", "#2a9d55", ["solver=cg"]),
    *(
        (f"Hierarchical, L = {n}", colour, ["solver=hierarchical", f"surface.levels={n}"])
        for n, colour in enumerate(BLUES, 2)
    ),
    ("Coarse to fine", "#e5a50a", ["solver=coarse-to-fine"]),
    ("Multigrid", "#d62728", ["solver=multigrid"]),
]


def main(points: str) -> None:
    figure = Figure(figsize=(8.4, 4.2), layout="constrained")
    axes = figure.subplots()
    with tempfile.TemporaryDirectory() as folder:
        for label, colour, settings in CURVES:
            render = [f"{ROOT}/build/src/orple", "render", "grid-points", points, *JOB, *settings]
            subprocess.run([*render, "-o", f"history={folder}/history.csv"], check=True)
            history = np.loadtxt(f"{folder}/history.csv", delimiter=",", skiprows=1)
            axes.semilogy(history[:, 0], history[:, 2], color=colour, label=label)
    axes.set(xlabel="Iterations", ylabel="RMS error (m)", xlim=(0, 150), ylim=(1e-4, 100))
    axes.grid(color="#e8e8e8")
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
    figure.savefig(ROOT / "docs/images/convergence.png", dpi=100)


if __name__ == "__main__":
    main(*sys.argv[1:])
