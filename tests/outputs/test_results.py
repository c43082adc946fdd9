"""Gmsh, meshio and openpyxl find the right values in what cusp writes."""
import csv
import json
import math
from collections.abc import Callable
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import gmsh
import meshio
import numpy as np
import openpyxl
import pytest

from checkout import FIXTURES

FORMULA, MARKUP = "=1+1", '<a&"b">'
REGIONS = """
[region."=1+1"]
at = {inside}
beta = 3
exact = "x + 2 * y"

[region.'<a&"b">']
at = {outside}
beta = 1
exact = "x * y + 5"
"""


def check_values(found: Any, inside: Any, points: Any, error: float = 1e-4) -> None:
    """The columns are u and its gradient. Across the interface, u jumps by about 5 and its gradient by about 2."""
    x, y, zero = points[:, 0], points[:, 1], 0 * points[:, 0]
    sides = np.c_[x + 2 * y, zero + 1, zero + 2, zero], np.c_[x * y + 5, y, x, zero]
    exact = np.where(np.reshape(inside, (-1, 1)), *sides)
    np.testing.assert_allclose(found[:, 0], exact[:, 0], atol=error)
    np.testing.assert_allclose(found[:, 1:], exact[:, 1:found.shape[1]], atol=100 * error)


def check_cells(mesh: Any, regions: Any, error: float = 1e-4) -> None:
    """Every node of every cell must have the values of that cell's own side."""
    fields = np.c_[mesh.point_data["u"], mesh.point_data["grad_u"]]
    for block, region in zip(mesh.cells, regions):
        nodes, inside = block.data.ravel(), np.repeat(region == 1, block.data.shape[1])
        check_values(fields[nodes], inside, mesh.points[nodes], error)


def measures_in_gmsh(path: Path, dimension: int) -> list[float]:
    """The area or volume of each physical group. No cell may be inside out."""
    gmsh.clear()
    gmsh.open(str(path))
    measures = []
    for _, group in gmsh.model.getPhysicalGroups(dimension):
        measures.append(0.0)
        for entity in gmsh.model.getEntitiesForPhysicalGroup(dimension, group):
            for kind in gmsh.model.mesh.getElementTypes(dimension, entity):
                points, weights = gmsh.model.mesh.getIntegrationPoints(kind, "Gauss4")
                determinants = gmsh.model.mesh.getJacobians(kind, points, entity)[1].reshape(-1, len(weights))
                assert determinants.min() > -1e-9
                measures[-1] += float((determinants @ weights).sum())
    return measures


@pytest.fixture(scope="module")
def folder(cusp: Callable[..., str], tmp_path_factory: pytest.TempPathFactory) -> Path:
    """A disc in a square, meshed with quadratic triangles and quadrangles, solved and written in every format."""
    folder = tmp_path_factory.mktemp("results")
    gmsh.clear()
    occ = gmsh.model.occ
    occ.fragment([(2, occ.addRectangle(-1, -1, 0, 2, 2))], [(2, occ.addDisk(0, 0, 0, 0.5, 0.5))])
    occ.synchronize()
    gmsh.model.mesh.setSize(gmsh.model.getEntities(0), 0.15)
    for _, surface in gmsh.model.getEntities(2):
        gmsh.model.addPhysicalGroup(2, [surface])
    gmsh.model.mesh.setRecombine(2, surface)
    [(_, right)] = gmsh.model.getEntitiesInBoundingBox(0.9, -2, -1, 2, 2, 1, 1)
    gmsh.model.setPhysicalName(1, gmsh.model.addPhysicalGroup(1, [right]), "@right")
    gmsh.model.mesh.generate(2)
    gmsh.model.mesh.setOrder(2)
    gmsh.write(str(folder / "disc.msh"))
    regions = REGIONS.format(inside=[0, 0], outside=[0.9, 0.9])
    (folder / "disc.toml").write_text('[geometry]\nfile = "disc.msh"\n' + regions)

    book = openpyxl.Workbook()
    book.active["A1"] = "Read me"
    sheet = book.create_sheet("Sensors")
    sheet.append(["Sensor positions"])
    for row in [[], ["name", "y [m]", "x [m]"], ["A", 0.25, 0.125], ["B", "0.75", -0.5], ["C", 0, 7]]:
        sheet.append([None, *row])
    book.save(folder / "probes.xlsx")

    exports = [word for ending in ("msh", "vtu", "csv", "xlsx") for word in ("--export", folder / f"u.{ending}")]
    exports += ["--probes", folder / "probes.xlsx"]
    report = cusp("solve", folder / "disc.toml", "-o", folder / "u.cusp", "--json", *exports)
    (folder / "report.json").write_text(report)
    return folder


def test_gmsh_shows_both_views_on_the_input_cells(folder: Path) -> None:
    gmsh.clear()
    gmsh.open(str(folder / "disc.msh"))
    cells = np.sort(np.concatenate(gmsh.model.mesh.getElements(2)[1]))
    assert measures_in_gmsh(folder / "u.msh", 2) == pytest.approx([math.pi / 4, 4 - math.pi / 4], rel=1e-4)
    np.testing.assert_array_equal(np.sort(np.concatenate(gmsh.model.mesh.getElements(2)[1])), cells)
    assert [gmsh.model.getPhysicalName(2, group) for group in (1, 2)] == [FORMULA, "<a&\u201db\u201d>"]
    assert [gmsh.option.getString(f"View[{index}].Name") for index in (0, 1)] == ["u", "grad_u"]
    views = [dict(zip(*gmsh.view.getModelData(view, 0)[1:3])) for view in gmsh.view.getTags()]
    for group in (1, 2):
        nodes, coordinates = gmsh.model.mesh.getNodesForPhysicalGroup(2, group)
        found = [[*views[0][node], *views[1][node]] for node in nodes]
        check_values(np.array(found), group == 1, coordinates.reshape(-1, 3))


def test_meshio_reads_the_same_from_msh_and_vtu(folder: Path) -> None:
    source, msh, vtu = (meshio.read(folder / name) for name in ("disc.msh", "u.msh", "u.vtu"))
    check_cells(msh, msh.cell_data["gmsh:physical"])
    check_cells(vtu, vtu.cell_data["region"])
    assert {name: list(value) for name, value in vtu.field_data.items()} == {FORMULA: [1], MARKUP: [2]}
    for kind in ("triangle6", "quad9"):
        np.testing.assert_array_equal(vtu.points[vtu.cells_dict[kind]], source.points[source.cells_dict[kind]])


def test_csv_has_a_row_for_each_side_of_a_node(folder: Path) -> None:
    with open(folder / "u.csv", newline="", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    table = np.array([[float(row[name]) for name in ("x", "y", "u", "du_dx", "du_dy")] for row in rows])
    inside = np.array([row["region"] != MARKUP for row in rows])
    on_circle = np.abs(np.hypot(table[:, 0], table[:, 1]) - 0.5) < 1e-9
    assert {row["region"] for row in rows} == {"'" + FORMULA, MARKUP}
    assert (inside & on_circle).sum() == (~inside & on_circle).sum() > 0
    check_values(table[:, 2:], inside, table)


def test_the_workbook_has_the_report_and_no_formula(folder: Path) -> None:
    book, report = openpyxl.load_workbook(folder / "u.xlsx"), json.loads((folder / "report.json").read_text())
    assert book.sheetnames == ["Summary", "Fluxes", "Interfaces", "Regions", "History", "Probes"]
    assert not [cell for sheet in book for row in sheet.rows for cell in row if cell.data_type == "f"]
    assert dict(book["Summary"].values)["estimated error"] == pytest.approx(report["estimated_error"], rel=1e-14)
    assert {name: flux for name, flux, _ in book["Fluxes"].values}["@right"] == pytest.approx(0, abs=1e-5)
    assert list(book["Interfaces"].values)[1][:2] == (FORMULA, MARKUP)
    name, measure, _, mean = list(book["Regions"].values)[2][:4]
    assert (name, measure, mean) == (MARKUP, pytest.approx(4 - math.pi / 4, rel=1e-4), pytest.approx(5))
    assert book["History"].max_row > 1
    assert list(book["Probes"].values)[1:] == [
        pytest.approx((0.125, 0.25, FORMULA, 0.625, 1, 2), abs=1e-4),
        pytest.approx((-0.5, 0.75, MARKUP, 4.625, 0.75, -0.5), abs=1e-4),
        (7, 0, None, None, None, None),
    ]


def test_the_workbook_has_bars_beside_figures(cusp: Callable[..., str], tmp_path: Path) -> None:
    """The figures are those of MadeUpReport.cs."""
    cusp("export", FIXTURES / "version-2" / "line-bars.cusp", tmp_path / "bars.xlsx")
    book = openpyxl.load_workbook(tmp_path / "bars.xlsx")
    summary = dict(book["Summary"].values)
    assert (summary["energy"], summary["energy error"], summary["resolved size"]) == (4, 0.375, 0.015)
    assert list(book["Fluxes"].values) == [
        ("boundary", "flux", "flux error"), ("left", 2.12500003, 3e-7), ("top", -9.16655645099e-20, 3.5e-9),
        ("hot", "infinite (positive)", None), ("cold", "infinite (negative)", None),
        ("step", "infinite (both signs)", None), ("rough", -1.23456, None),
    ]
    assert dict(zip(*book["Interfaces"].values)) == {
        "minus": "minus", "plus": "plus", "flux on minus side": 0.75, "flux on plus side": 0.5, "flux error": 2e-5,
        "measure": 1, "measure error": 6e-9,
    }
    assert dict(zip(*list(book["Regions"].values)[:2])) == {
        "region": "minus", "measure": 0.4, "measure error": 1e-3, "mean": 0.2, "mean error": 2e-3,
        "minimum": -1e-17, "minimum error": 3e-3, "minimum at": "(0)",
        "maximum": 0.4, "maximum error": 4e-3, "maximum at": "(0.4)", "energy": 1.5, "energy error": 0.125,
    }


def test_names_stay_text_in_a_picture(cusp: Callable[..., str], folder: Path) -> None:
    cusp("plot", folder / "u.cusp", folder / "u.svg", "--show", "section")
    texts = {"".join(text.itertext()).strip() for text in ElementTree.parse(folder / "u.svg").iterfind(".//{*}text")}
    assert {FORMULA, MARKUP, "slope du/dx"} <= texts


def test_a_grid_in_a_workbook_is_compared(cusp: Callable[..., str], folder: Path) -> None:
    x, y = np.meshgrid(np.linspace(-1, 1, 12), np.linspace(-1, 1, 10))
    values = np.where(np.hypot(x, y) < 0.5, x + 2 * y, x * y + 5)
    values[1, 2] += 0.25
    book = openpyxl.Workbook()
    for row in values:
        book.active.append(list(row))
    book.save(folder / "grid.xlsx")
    cusp("compare", folder / "u.cusp", folder / "grid.xlsx", "--export", folder / "differences.xlsx")
    differences = openpyxl.load_workbook(folder / "differences.xlsx")
    overall = ("overall", 120, 0.25, 0.25 * math.sqrt(4 / 99), 0.25 / math.sqrt(120), x[1, 2], y[1, 2])
    assert list(differences["Comparison"].values)[1] == pytest.approx(overall, rel=1e-4)
    assert {row[2] for row in differences["Points"].values} == {"region", FORMULA, MARKUP}


def test_a_saved_solution_gets_cells_that_fit(cusp: Callable[..., str], folder: Path) -> None:
    cusp("export", folder / "u.cusp", folder / "fitted.msh", folder / "fitted.vtu", "--resolution", 40)
    mesh = meshio.read(folder / "fitted.vtu")
    check_cells(mesh, mesh.cell_data["region"])
    areas = measures_in_gmsh(folder / "fitted.msh", 2)
    assert (areas[0], sum(areas)) == (pytest.approx(math.pi / 4, rel=3e-3), pytest.approx(4, rel=1e-12))


def test_a_level_set_in_3d_gets_cells_that_fit(cusp: Callable[..., str], tmp_path: Path) -> None:
    (tmp_path / "ball.toml").write_text(
        '[geometry]\nbox = [[-1, 1], [-1, 1], [-1, 1]]\nlevel_set = "x^2 + y^2 + z^2 - 0.49"\n'
        + REGIONS.format(inside=[0, 0, 0], outside=[0.9, 0.9, 0.9]))
    cusp("solve", tmp_path / "ball.toml", "-o", tmp_path / "u.cusp", "--tolerance", 1e-5)
    cusp("export", tmp_path / "u.cusp", tmp_path / "u.msh", tmp_path / "u.vtu", "--resolution", 12)
    msh, vtu = meshio.read(tmp_path / "u.msh"), meshio.read(tmp_path / "u.vtu")
    check_cells(vtu, vtu.cell_data["region"], error=2e-3)
    np.testing.assert_array_equal(vtu.points[vtu.cells_dict["wedge"]], msh.points[msh.cells_dict["wedge"]])
    volumes = measures_in_gmsh(tmp_path / "u.msh", 3)
    assert (volumes[0], sum(volumes)) == (pytest.approx(4 / 3 * math.pi * 0.7**3, rel=0.04), pytest.approx(8, rel=1e-6))
