"""Solves the problem of flower.toml from Python, and checks the answer. Usage: flower.py MESH [KEY=VALUE ...]"""
import sys

import numpy as np

import cusp

BETA = 10


def exact(points):
    x, y = points[..., 0], points[..., 1]
    level_set = np.hypot(x, y) - 0.5 - 0.1 * np.cos(5 * np.arctan2(y, x))
    return np.exp(x) * np.cos(y) + np.maximum(level_set, 0)


def flux_jump(points):
    """It uses the true curve's normal, not the one that the library fitted to the mesh."""
    x, y = points.T
    r = np.hypot(x, y)
    twist = 0.5 * np.sin(5 * np.arctan2(y, x)) / r
    slope = np.hypot(1, twist)
    nx, ny = (x - twist * y) / (r * slope), (y + twist * x) / (r * slope)
    return slope + (1 - BETA) * np.exp(x) * (nx * np.cos(y) - ny * np.sin(y))


problem = cusp.Problem(cusp.Geometry.read(sys.argv[1] if sys.argv[1:] else "flower.msh"))
problem.region("flower", beta=BETA)
problem.region("matrix", beta=1, f="1 / sqrt(x^2 + y^2) + 2.5 * cos(5 * atan2(y, x)) / (x^2 + y^2)")
problem.interface("flower", "matrix", flux_jump=flux_jump)
problem.boundary("outer", dirichlet=exact)
solution = problem.solve(tolerance=1e-5, **dict(setting.split("=") for setting in sys.argv[2:]))

axis = np.linspace(-1.2, 1.2, 201)
grid = np.stack(np.meshgrid(axis, axis), axis=-1)
values = solution(grid)
inside = ~np.isnan(values)
error = np.abs(values - exact(grid))[inside].max() / np.abs(exact(grid))[inside].max()

report = solution.report
flux, flux_error = report.flux["outer"], report.flux_error["outer"]
print(
    f"Python:  true error {error:.1e}, estimated {report.estimated_error:.1e}, flux {flux:.6f} +/-",
    "unknown," if flux_error is None else f"{flux_error:.1e},", f"on {report.backend}",
)
sys.exit(0 if report.converged and error < 1e-4 else 1)
