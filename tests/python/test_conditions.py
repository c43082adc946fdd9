"""Tensors, films, electrodes, sources, open and periodic sides, and matrices, against closed forms."""
import gc
import math
import pickle

import numpy as np
import pytest
from matplotlib.figure import Figure

import cusp

BOX = [[0, 2], [0, 1]]


def layers():
    return cusp.Problem(cusp.Geometry.from_level_set(BOX, "x - 1")).region("minus", beta=1).region("plus", beta=4)


def uniform(beta):
    return cusp.Problem(cusp.Geometry.from_level_set(BOX)).region("*", beta=beta)


@pytest.mark.parametrize("film", [(5, 3), {"h": "5", "ambient": lambda p: 3}])
def test_an_electrode_and_a_film(film):
    """A flux of 2 crosses the resistances 1/8, 1, 1/4 and 1/5 in turn."""
    solution = layers().boundary("xmin", total_flux=2, conductance=8).boundary("xmax", convection=film).solve()
    report = pickle.loads(pickle.dumps(solution)).report
    assert report.potential == {"xmin": pytest.approx(3 + 2 * 1.575)}
    assert 0 <= report.potential_error["xmin"] < 1e-5


@pytest.mark.parametrize("beta, fluxes", [
    ([3, "7"], (3, 0)),
    (np.array([[3, 0.5], [0.5, 7]]), (3, 1)),
    ([[lambda p: 2 + p[:, 1], 0.5], ("1/2", 7)], (2.5, 1)),
])
def test_a_tensor(beta, fluxes):
    """With u = x, beta grad u is the tensor's first column."""
    problem = uniform(beta).boundary("*", dirichlet="x")
    gc.collect()
    flux = problem.solve().report.flux
    assert (flux["xmax"], flux["ymax"]) == pytest.approx(fluxes, abs=1e-5)


def test_a_source_on_the_axis_in_open_space():
    problem = uniform(4).axisymmetric().boundary("*", open=1).source([0, 0.5], strength=3, dipole=[0, 2])
    solution = pickle.loads(pickle.dumps(problem)).solve()
    assert solution([0.4, 0.8]) == pytest.approx(1 + (3 / 0.5 + 2 * 0.3 / 0.125) / (16 * math.pi), rel=1e-5)
    region = solution.report.regions["plus"]
    assert (region.minimum, region.maximum, region.energy) == (-math.inf, math.inf, math.inf)
    assert (region.maximum_at, region.maximum_error) == ([0, 0.5], None)
    assert np.ptp(solution.plot(Figure().subplots(), resolution=101).collections[0].get_clim()) < 10


def test_a_matrix_of_terminals():
    found = layers().matrix(["xmax", "xmin"])
    assert found.converged and found.terminals == ["xmax", "xmin"] and "xmax" in repr(found)
    np.testing.assert_allclose(found, [[0.8, -0.8], [-0.8, 0.8]], atol=1e-6)
    assert found.error.shape == (2, 2) and np.all(np.abs(np.abs(found.matrix) - 0.8) <= found.error)
    assert sorted(layers().matrix("x*").terminals) == ["xmax", "xmin"]


def test_a_periodic_cell():
    """Across the layers beta is their harmonic mean, and along them the arithmetic one."""
    problem = layers().periodic("xy", gradient=[3, 0])
    assert problem.solve().report.flux["xmax"] == pytest.approx(3 * 1.6)
    found = problem.effective(tolerance=1e-7)
    assert (found.axes, found.tolerance) == (["x", "y"], 1e-7)
    np.testing.assert_allclose(found.beta, np.diag([1.6, 2.5]), atol=1e-6)


def test_a_matrix_that_falls_short_warns():
    with pytest.warns(cusp.ConvergenceWarning):
        assert not layers().matrix("x*", tolerance=1e-30, max_seconds=0.2).converged


@pytest.mark.parametrize("mistake, words", [
    (lambda problem: problem.region("plus", beta=[1, 0, 0, 1]), "2 along the axes, or 2 rows"),
    (lambda problem: problem.region("plus", beta=[[1, 0], 1]), "2 along the axes, or 2 rows"),
    (lambda problem: problem.region("plus", beta=[1, None]), "is null"),
    (lambda problem: problem.region("plus", beta=[[1, 2], [2, 1]]).solve(), "not positive definite"),
    (lambda problem: problem.region("plus", alpha=[1, 1]), "must be a number"),
    (lambda problem: problem.boundary("xmin", convection={"ambient": 1}), r"must be \(h, ambient\)"),
    (lambda problem: problem.boundary("xmin", conductance=1), "goes with total_flux"),
    (lambda problem: problem.source([0.5, 0.5]), "a strength or a dipole"),
    (lambda problem: problem.source([0.5, 0.5], dipole=[1]), "dipole has the shape"),
    (lambda problem: problem.periodic(0), "names of axes"),
    (lambda problem: problem.matrix(["top"]), "top"),
])
def test_mistakes_are_named(mistake, words):
    with pytest.raises(cusp.InputError, match=words):
        mistake(layers())
