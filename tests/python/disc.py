"""A problem with a known answer: a disc of radius 1/2 in a medium with beta = 1, in a uniform field along x."""
import functools

import numpy as np

import cusp

SQUARE = [[-1, 1], [-1, 1]]
POINTS = np.random.default_rng(1).uniform(-1, 1, (200, 2))


def disc_exact(points, beta=3):
    dipole = 0.25 * (beta - 1) / (beta + 1)
    return points[..., 0] * (1 - dipole / np.maximum((points**2).sum(axis=-1), 0.25))


def disc_problem(geometry=None, beta=3):
    problem = cusp.Problem(geometry or cusp.Geometry.from_level_set(SQUARE, "x^2 + y^2 - 1/4"))
    problem.region("minus", beta=beta).region("plus", beta=1)
    return problem.boundary("*", dirichlet=functools.partial(disc_exact, beta=beta))


def disc_error(solution, beta=3):
    return np.abs(solution(POINTS) - disc_exact(POINTS, beta)).max()
