"""Values, figures, files and pictures of a solution."""
import pickle

import matplotlib.figure
import meshio
import numpy as np
import pytest

import cusp
from checkout import FLOWER
from disc import POINTS, disc_error, disc_exact, disc_problem


def test_results_take_the_shape_of_the_points(disc):
    assert disc_error(disc) < 1e-6
    assert isinstance(disc([0.1, 0.2]), float)
    assert disc(np.zeros((0, 2))).shape == (0,)
    assert disc.hessian(POINTS.reshape(4, 50, 2)).shape == (4, 50, 2, 2)
    assert np.array_equal(disc(np.asfortranarray(POINTS)[::-2]), disc(POINTS[::-2].tolist()))
    with pytest.raises(cusp.InputError, match="last axis"):
        disc(POINTS.T)


def test_derivatives_and_regions(disc):
    found = disc.evaluate([[0.1, 0.2], [0.75, 0], [3, 3]], order=2)
    assert found.gradients[:2] == pytest.approx(np.array([[0.5, 0], [1 + 2 / 9, 0]]), abs=1e-5)
    assert found.hessians[1] == pytest.approx(np.diag([-16 / 27, 16 / 27]), abs=1e-3)
    assert [disc.regions[index] for index in found.regions[:2]] == ["minus", "plus"]
    assert found.regions[2] == -1 and np.isnan(found.values[2])


def test_each_side_continues_across_the_interface(disc):
    assert disc([0.55, 0], side="minus") == pytest.approx(0.275, abs=1e-4)
    assert disc([0.45, 0], side="plus") == pytest.approx(0.45 - 0.125 / 0.45, abs=1e-4)


def test_a_grid_is_indexed_by_x_then_y(disc):
    x, y = np.linspace(-1, 1, 7), np.array([-0.3, 0.1, 0.8])
    points = np.stack(np.meshgrid(x, y, indexing="ij"), axis=-1)
    for on_grid, at_points in zip(disc.grid(x, y, order=2), disc.evaluate(points, order=2)):
        assert on_grid == pytest.approx(at_points, abs=1e-9)


def test_comparisons_find_the_worst_value(disc):
    points = np.stack(np.meshgrid(np.linspace(-1, 1, 21), np.linspace(-1, 1, 17), indexing="ij"), axis=-1)
    values = np.ma.array(disc_exact(points))
    values[3, 1] += 0.5
    values[15, 9] -= 0.25
    values[0, 0] = np.ma.masked
    for comparison in disc.compare_grid([-1, -1], [1, 1], values), disc.compare(points, values):
        assert (comparison.overall.worst, comparison.near_interface.worst) == ((3, 1), (15, 9))
        assert comparison.overall.count == 21 * 17 - 1
        assert comparison.overall.maximum == pytest.approx(0.5, abs=1e-6)


def test_the_report(disc):
    report = disc.report
    assert report.converged and report.estimated_error <= 1e-7 and report.true_error is None
    assert report.regions["minus"].energy == pytest.approx(3 * np.pi / 32, abs=1e-6)
    assert report.regions["minus"].maximum_at == pytest.approx([0.5, 0], abs=1e-3)
    assert report.flux["xmax"] == pytest.approx(2 + 0.125, abs=1e-5)
    assert report.history[-1].parameters > 0 and report.instruction_set == cusp.instruction_set()
    assert {name for name, value in vars(report).items() if value is None} == {"true_error"}
    assert abs(report.flux["xmax"] - 2.125) <= report.flux_error["xmax"] < 1e-5
    assert repr(disc).startswith("<cusp.Solution 2D, converged")


def test_files_and_pickles_keep_the_values(disc, tmp_path):
    disc.save(tmp_path / "dísc.cusp")
    for copy in cusp.Solution.load(tmp_path / "dísc.cusp"), pickle.loads(pickle.dumps(disc)):
        assert np.array_equal(copy(POINTS), disc(POINTS))
        assert copy.report.flux == disc.report.flux
    with pytest.raises(cusp.InputError):
        cusp.Solution.from_bytes(disc.to_bytes()[:-9])


def test_a_name_that_is_not_utf8_is_refused_and_overwrites_nothing(disc, tmp_path):
    (tmp_path / "caf?.cusp").write_text("mine")
    for write, name in (disc.save, b"caf\xe9.cusp"), (disc.export, b"caf\xe9.csv"):
        with pytest.raises(cusp.FileError, match="not valid UTF-8"):
            write(bytes(tmp_path) + b"/" + name)
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("caf?.cusp", "mine")]


def test_export_on_a_mesh(disc, tmp_path):
    disc.export(tmp_path / "u.vtu", cusp.Geometry.read(FLOWER / "flower.msh", scale=0.3))
    assert np.isfinite(meshio.read(tmp_path / "u.vtu").point_data["u"]).all()


def test_a_path_is_not_cut_short_at_a_zero_byte(disc, tmp_path):
    with pytest.raises(cusp.InputError, match="not the name of a file"):
        disc.save(tmp_path / "u\0.cusp")
    assert list(tmp_path.iterdir()) == []


def test_a_plot_has_x_across(disc):
    axes = disc.plot(matplotlib.figure.Figure().subplots(), resolution=21)
    assert axes.collections[0].get_array().reshape(21, 21)[10, -1] == pytest.approx(0.875, abs=1e-6)


@pytest.mark.parametrize("dimension", [1, 3])
def test_other_dimensions_evaluate_and_plot(dimension):
    problem = cusp.Problem(cusp.Geometry.from_level_set([[0, 1]] * dimension)).region("*", beta=1)
    solution = problem.boundary("*", dirichlet=lambda p: p[:, -1]).solve(1e-4)
    axes = solution.plot(matplotlib.figure.Figure().subplots(), through=[0.25] * dimension, resolution=5)
    if dimension == 1:
        assert solution([0.25, 0.5]) == pytest.approx([0.25, 0.5], abs=1e-3)
        assert axes.lines[0].get_ydata() == pytest.approx(np.linspace(0, 1, 5), abs=1e-3)
    else:
        assert np.ravel(axes.collections[0].get_array().data) == pytest.approx(0.25, abs=1e-3)
        assert axes.get_title() == "z = 0.25"


def test_the_same_seed_gives_the_same_bits():
    first, second = (disc_problem().solve(1e-4, seed=5, threads=2)(POINTS) for _ in range(2))
    assert np.array_equal(first, second)
