"""Data, settings, progress and failures of a solve."""
import gc
import sys

import numpy as np
import pytest

import cusp
from checkout import FLOWER
from disc import POINTS, SQUARE, disc_error, disc_problem


def test_functions_with_gradients_and_normals():
    calls = []

    def gradient(points):
        calls.append(len(points))
        return np.tile([1.0, 0.0], (len(points), 1))

    problem = cusp.Problem(cusp.Geometry.from_level_set(SQUARE)).constant("k", 5)
    problem.region("plus", beta=cusp.Function(lambda p: 2 + p[:, 0], gradient), alpha=lambda p: 5, f="y - k*x*y")
    problem.boundary("x*", neumann=lambda p, n: (p[:, ::-1] * n).sum(axis=1))
    problem.boundary("ymin", flux=lambda p, k=2: -(k + p[:, :1]) * p[:, :1])
    problem.boundary("ymax", robin=(2, np.float32(1), "3*x"))
    gc.collect()
    assert problem.solve()(POINTS) == pytest.approx(POINTS.prod(axis=1), abs=1e-5)
    assert calls


def test_a_hole_and_a_jump():
    problem = cusp.Problem(cusp.Geometry.from_level_set(SQUARE, "x^2 + y^2 - 1/4")).hole("minus").region("plus", beta=1)
    solution = problem.boundary("*", dirichlet="log(x^2 + y^2)").solve()
    assert solution.regions == ["plus"] and np.isnan(solution([0, 0]))
    assert solution([0.75, 0]) == pytest.approx(2 * np.log(0.75), abs=1e-5)

    assert disc_problem().interface("plus", "minus", jump=2).solve()([0.2, 0]) == pytest.approx(2.1, abs=1e-4)


def test_a_problem_file_gives_defaults_that_a_solve_can_override():
    problem = cusp.Problem.load(FLOWER / "flower.toml")
    report = problem.solve(tolerance=1e-3, seed=7, threads=1, max_seconds=np.inf).report
    assert (report.tolerance, report.seed, report.threads) == (1e-3, 7, 1)
    report = problem.solve().report
    assert report.tolerance == 1e-5 and report.true_error.maximum < 1e-4
    assert problem.geometry.boundaries == ["outer"]


def test_the_papers_settings_and_own_points():
    with pytest.warns(cusp.ConvergenceWarning):
        report = disc_problem().solve(
            method="paper", layers=2, neurons=4, max_steps=3, divide_by_beta=True, interior_samples=POINTS[:37],
            interface_count=10, boundary_count=12).report
    assert (report.parameters, report.rows, report.steps) == (4 * 4 + 4 * 5 + 4, 59, 3)
    assert not report.converged and report.reason == "training_ended"


def test_progress_can_cancel():
    seen = []

    def watch(progress):
        seen.append(progress)
        return np.bool_(progress.step < 4)

    with pytest.warns(cusp.ConvergenceWarning):
        solution = disc_problem().solve(method="paper", neurons=8, progress=watch)
    assert solution.report.reason == "cancelled" and seen[-1].step == 4
    assert "not converged" in repr(solution)


def test_a_long_solve_shows_a_bar_and_erases_it(capsys, monkeypatch):
    monkeypatch.setattr("cusp._progress_bar._QUIET_SECONDS", 0)
    disc_problem().solve()
    assert capsys.readouterr().err == ""

    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    disc_problem().solve()
    shown = capsys.readouterr().err
    assert shown.startswith("\r[") and shown.endswith(" \r")


@pytest.mark.parametrize("where", ["data", "progress", "level_set"])
@pytest.mark.parametrize("exception", [ZeroDivisionError("mine"), SystemExit(3)], ids=repr)
def test_an_exception_in_a_callback_comes_back_as_itself(where, exception):
    def fail(_):
        raise exception

    with pytest.raises(type(exception)) as caught:
        if where == "level_set":
            cusp.Geometry.from_level_set(SQUARE, fail)
        disc_problem().region("plus", f=fail if where == "data" else 0).solve(progress=fail)
    assert caught.value is exception
    assert disc_error(disc_problem().solve(1e-3)) < 1e-2


@pytest.mark.parametrize("attempt, words", [
    (lambda p: p.region("inner", beta=1), "minus, plus"),
    (lambda p: p.region("minus", alpha=[1, 2]), "must be a number"),
    (lambda p: p.region("minus", beta=-1).solve(), "beta"),
    (lambda p: p.region("minus\0plus", beta=1), "not a name"),
    (lambda p: p.region("core", beta=1, at=[0]), r"at has the shape \(1,\)"),
    (lambda p: p.region("plus", f=lambda x: x).solve(), r"returned the shape \(\d+, 2\)"),
    (lambda p: p.region("plus", f=lambda x: None).solve(), "it is None"),
    (lambda p: p.region("plus", f=lambda x: 1j * x[:, 0]).solve(), "complex"),
    (lambda p: p.region("plus", f=lambda x, y: x + y).solve(), "must take one argument"),
    (lambda p: p.region("plus", f=lambda x: np.where(x[:, 0] > 0, np.nan, 0)).solve(), r"NaN.*\("),
    (lambda p: p.boundary("xmin", robin=(1,)), r"\(a, b, g\)"),
    (lambda p: p.solve(tolerance=0), "tolerance"),
    (lambda p: p.solve(nuerons=3), "neurons"),
    (lambda p: p.solve(communicator=3), "mpi4py"),
    (lambda p: cusp.Problem("a.msh"), "Geometry.read"),
])
def test_bad_input_is_named(attempt, words):
    with pytest.raises(cusp.InputError, match=words):
        attempt(disc_problem())


def test_a_missing_device_is_an_error():
    assert cusp.backends()["cpu"] == ["cpu"]
    with pytest.raises(cusp.UnavailableError):
        disc_problem().solve(device="cuda:0")
