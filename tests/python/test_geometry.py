"""Geometries from files, arrays, meshio, level sets, grids and points."""
import meshio
import numpy as np
import pytest

import cusp
from checkout import FLOWER, run
from disc import SQUARE, disc_error, disc_problem

STRIP = [[0, 0], [1, 0], [2, 0], [0, 1], [1, 1], [2, 1]]
TRIANGLES = np.array([[0, 1, 4], [0, 4, 3], [1, 2, 5], [1, 5, 4]])


def test_a_mesh_file_lists_its_parts():
    geometry = cusp.Geometry.read(FLOWER / "flower.msh", scale=10)
    assert geometry.dimension == 2 and geometry.boundaries == ["outer"]
    assert geometry.interfaces == [("flower", "matrix")]
    assert geometry.regions["flower"] == pytest.approx(25.5 * np.pi, rel=2e-3)
    assert "flower" in repr(geometry)


@pytest.mark.parametrize("first_index", [0, 1])
def test_arrays_of_any_number_type_and_layout(first_index):
    cells = np.asfortranarray(TRIANGLES + first_index, dtype=float)
    geometry = cusp.Geometry.from_mesh(STRIP, cells, [1, 1, 5, 5], names={"wood": (2, 1)}, first_index=first_index)
    assert geometry.regions == pytest.approx({"wood": 1, "5": 1})


def test_mixed_cells_and_tagged_facets_solve():
    blocks = [cusp.Cells([[0, 1, 4, 3]], 1, "quad"), cusp.Cells(TRIANGLES[2:], 2), cusp.Cells([[0, 3], [2, 5]], [7, 8])]
    problem = cusp.Problem(cusp.Geometry.from_mesh(STRIP, blocks)).region(1, beta=1).region(2, beta=3)
    report = problem.boundary(7, dirichlet=0).boundary(8, dirichlet=1).solve().report
    assert report.flux == pytest.approx({"7": -0.75, "8": 0.75}, abs=1e-5)
    assert report.interfaces["2", "1"].flux == pytest.approx(-0.75, abs=1e-5)


def test_tables(tmp_path):
    np.savetxt(tmp_path / "p.txt", STRIP)
    np.savetxt(tmp_path / "t.txt", TRIANGLES + 1)
    assert cusp.Geometry.read_tables(tmp_path / "p.txt", tmp_path / "t.txt").regions == pytest.approx({"domain": 2})


def test_meshio_gives_what_the_file_gives():
    direct = cusp.Geometry.read(FLOWER / "flower.msh")
    through = cusp.Geometry.from_meshio(meshio.read(FLOWER / "flower.msh"))
    assert through.regions == pytest.approx(direct.regions)
    assert (through.dimension, through.boundaries) == (2, direct.boundaries)


@pytest.mark.parametrize("cell_type, settings", [
    ("tetra10", ""),
    ("hexahedron27", "Transfinite Volume{1}; Recombine Surface{:};"),
    ("hexahedron20", "Transfinite Volume{1}; Recombine Surface{:}; Mesh.SecondOrderIncomplete = 1;"),
])
def test_meshio_node_order_of_curved_cells(tmp_path, cell_type, settings):
    (tmp_path / "bend.geo").write_text(f"""
        SetFactory("OpenCASCADE"); Rectangle(1) = {{1, 0, 0, 1, 1}};
        Extrude {{{{0, 1, 0}}, {{0, 0, 0}}, Pi / 2}} {{ Surface{{1}}; }}
        Physical Volume("bend") = {{1}}; Transfinite Curve{{:}} = 4; Transfinite Surface{{:}}; {settings}
        """)
    run("gmsh", "-3", "-order", "2", tmp_path / "bend.geo")
    mesh = meshio.read(tmp_path / "bend.msh")
    assert list(mesh.cells_dict) == [cell_type]
    through = cusp.Geometry.from_meshio(mesh, smooth=False)
    assert through.regions == pytest.approx(cusp.Geometry.read(tmp_path / "bend.msh", smooth=False).regions, rel=1e-12)
    assert through.regions["bend"] == pytest.approx(0.75 * np.pi, rel=1e-3)


def test_meshio_groups_from_cell_sets_or_cell_data():
    cells = [("triangle", TRIANGLES)]
    sets = {"all": [np.arange(4)], "left": [np.arange(2)]}
    regions = cusp.Geometry.from_meshio(meshio.Mesh(STRIP, cells, cell_sets=sets)).regions
    assert regions == pytest.approx({"all": 1, "left": 1})

    mesh = meshio.Mesh(STRIP, cells, cell_data={"material": [[3, 4, 4, 4]], "heat": [[0.5] * 4]})
    assert cusp.Geometry.from_meshio(mesh).regions == pytest.approx({"3": 0.5, "4": 1.5})
    mesh.cell_data["rank"] = [np.zeros(4, dtype=int)]
    with pytest.raises(cusp.InputError, match="any of material, rank"):
        cusp.Geometry.from_meshio(mesh)
    assert len(cusp.Geometry.from_meshio(mesh, tags="material").regions) == 2


def test_a_level_set_as_a_function():
    geometry = cusp.Geometry.from_level_set(SQUARE, lambda p: np.hypot(*p.T) - 0.5)
    assert disc_error(disc_problem(geometry).solve()) < 1e-5


def test_a_cell_centred_grid_keeps_its_axes_apart():
    x, y = np.linspace(-0.99, 1.99, 150), np.linspace(-0.98, 0.98, 50)
    values = np.add.outer(x**2, y**2) - 0.25
    geometry = cusp.Geometry.from_grid([x[0], y[0]], [x[-1], y[-1]], values, box=[[-1, 2], [-1, 1]])
    assert geometry.bounds == pytest.approx(np.array([[-1, -1], [2, 1]]))
    assert disc_error(disc_problem(geometry).solve()) < 1e-5


def test_point_clouds():
    angles = np.random.default_rng(0).permutation(90) * 2 * np.pi / 90
    circle = np.column_stack([np.cos(angles), np.sin(angles)])
    assert disc_error(disc_problem(cusp.Geometry.from_points([circle / 2], [1.5 * circle])).solve()) < 1e-5


@pytest.mark.parametrize("make, words", [
    (lambda: cusp.Geometry.read(FLOWER / "flower.msh", smoth=False), "smooth"),
    (lambda: cusp.Geometry.read(FLOWER / "flower.msh", scale=0), "scale"),
    (lambda: cusp.Geometry.read(FLOWER / "flower.toml"), "flower.toml"),
    (lambda: cusp.Geometry.from_mesh(STRIP, TRIANGLES + 0.5), "whole numbers"),
    (lambda: cusp.Geometry.from_mesh(STRIP, TRIANGLES + 2**32), "whole numbers"),
    (lambda: cusp.Geometry.from_mesh(STRIP, TRIANGLES, [1, 2]), "2 tags for 4 cells"),
    (lambda: cusp.Geometry.from_mesh(STRIP, [[0, 1, 4, 3]]), "not simplices"),
    (lambda: cusp.Geometry.from_level_set([0, 1, 2], "x"), r"\[low, high\]"),
    (lambda: cusp.Geometry.from_grid([0, 0], [1, 1, 1], np.ones((5, 5))), "last_node"),
    (lambda: cusp.Geometry.from_points([np.ones((9, 3))], [np.ones((9, 2))]), "an interface have 3 coordinates"),
])
def test_bad_input_is_named(make, words):
    with pytest.raises(cusp.InputError, match=words):
        make()


def test_a_missing_file_is_an_os_error():
    with pytest.raises(OSError, match="nowhere.msh") as caught:
        cusp.Geometry.read("nowhere.msh")
    assert isinstance(caught.value, cusp.CuspError)
