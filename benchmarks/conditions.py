"""Measures the published library on a matrix of terminals, a conductor in open space, and a head with a dipole.

    ./build.sh && python3 benchmarks/conditions.py [ring] [cube] [head]
"""

import argparse
import math
import statistics
import sys
import time
from pathlib import Path
from typing import Callable

import numpy as np

ROOT = Path(__file__).resolve().parent.parent
sys.path[:0] = [str(ROOT / "Bindings" / "python"), str(ROOT / "tests" / "docs")]

import cusp  # noqa: E402
from gallery_answers import on_shells  # noqa: E402

REPEATS = 3

# 4 pi times 0.66067815, from Helsing and Perfekt, Appl. Comput. Harmon. Anal. 34 (2013).
CUBE = 8.302326541225897


def ring(seconds: float) -> str:
    """Sixteen electrodes round a disc with an inclusion. The one solve has the first at 1 and the others at 0."""
    disc = cusp.Geometry.from_level_set([(-1, 1)] * 2, "hypot(x - 0.3, y - 0.1) - 0.25", "hypot(x, y) - 0.9")
    problem = cusp.Problem(disc)
    problem.region("minus", beta=5)
    problem.region("plus", beta=1)
    names = [f"e{i}" for i in range(16)]
    for i, name in enumerate(names):
        along = f"x * cos({i} * pi / 8) + y * sin({i} * pi / 8)"
        problem.boundary(name, where=f"{along} > hypot(x, y) * cos(pi / 32)", dirichlet=int(i == 0))

    solves, matrices = [], []
    for _ in range(REPEATS):
        start = time.perf_counter()
        report = problem.solve(tolerance=1e-6, max_seconds=seconds, progress=False).report
        middle = time.perf_counter()
        found = problem.matrix(names, tolerance=1e-6, max_seconds=seconds, progress=False)
        solves.append(middle - start)
        matrices.append(time.perf_counter() - middle)
    one, whole = statistics.median(solves), statistics.median(matrices)
    entries, bars = np.array(found.matrix), np.array(found.error)
    return (f"one solve {one:.2f} s ({report.reason}), the matrix {whole:.2f} s (converged: {found.converged}), "
            f"ratio {whole / one:.2f}; asymmetry {abs(entries - entries.T).max() / entries.max():.1e} and "
            f"largest bar {bars.max() / entries.max():.1e} of the largest entry")


def cube(seconds: float) -> str:
    """One octant round the unit cube, between three planes of symmetry."""
    problem = cusp.Problem(cusp.Geometry.from_level_set([(0, 1.5)] * 3, None, "0.5 - max(x, y, z)"))
    problem.region("*", beta=1)
    problem.boundary("*max", open=0)
    found = problem.matrix(["domain"], tolerance=1e-5, max_seconds=seconds, progress=False)
    value, bar = 8 * found.matrix[0][0], 8 * found.error[0][0]
    return (f"{value:.7f} in {found.seconds:.1f} s (converged: {found.converged}); "
            f"relative error {abs(value / CUBE - 1):.1e}, bar {bar / CUBE:.1e}")


def head(seconds: float) -> str:
    """Brain, fluid, skull and scalp in 3D, in units of 10 cm, with a radial dipole 1 mm under the brain's surface."""
    radii, betas, height = [0.79, 0.8, 0.85, 0.9], [0.33, 1.79, 0.0066, 0.33], 0.78
    spheres = [f"(sqrt(x^2 + y^2 + z^2) - {radius})" for radius in radii]
    problem = cusp.Problem(cusp.Geometry.from_level_set([(-1, 1)] * 3, " * ".join(spheres[:-1]), spheres[-1]))
    for name, radius, beta in zip(["brain", "fluid", "skull", "scalp"], radii, betas):
        problem.region(name, at=(radius - 0.005, 0, 0), beta=beta)
    problem.source((0, height, 0), dipole=(0, 1, 0))
    solution = problem.solve(tolerance=1e-4, max_seconds=seconds, progress=False)

    angles = math.pi * np.linspace(0, 1, 200) ** 2
    across = np.sin(angles) * np.exp(40j * angles)
    scalp = radii[-1] * np.column_stack([across.real, np.cos(angles), across.imag])
    truth = on_shells(radii, betas, height, 1, list(np.cos(angles)))
    off = solution(scalp) - truth
    report = solution.report
    return (f"{report.seconds:.1f} s ({report.reason}), estimate {report.estimated_error:.1e}; "
            f"the scalp is off by {abs(off - off.mean()).max() / truth.max():.1e} of its peak")


def main() -> None:
    cases: dict[str, Callable[[float], str]] = {"ring": ring, "cube": cube, "head": head}
    parser = argparse.ArgumentParser(description="Measures a matrix of terminals, a cube in open space and a head.")
    parser.add_argument("names", nargs="*", default=list(cases), help="of ring, cube and head (default all)")
    parser.add_argument("--max-seconds", type=float, default=120, help="of each solve (default 120)")
    arguments = parser.parse_args()
    for name in arguments.names:
        print(f"{name}: {cases[name](arguments.max_seconds)}", flush=True)


if __name__ == "__main__":
    main()
