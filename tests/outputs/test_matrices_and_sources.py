"""What cusp writes for matrices, floating conductors and point sources."""
import json
import math
import re
import subprocess
from collections.abc import Callable
from pathlib import Path
from xml.etree import ElementTree

import meshio
import numpy as np
import openpyxl
import pytest

LAYERS = """
geometry = {box = [[0, 2], [0, 1]], level_set = "x - 1"}
region = {minus.beta = 1, plus.beta = 4}
boundary."=1+1" = {where = "x < 1e-9", total_flux = 2}
boundary.xmax.dirichlet = 0
"""
SOURCE = """
geometry.box = [[-1, 1], [-1, 1]]
region."*".beta = 1
boundary."*".dirichlet = "-log(hypot(x, y))"
source = [{at = [0, 0], strength = "2 * pi"}]
"""


@pytest.fixture(scope="module")
def folder(cusp: Callable[..., str], tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("conditions")
    (folder / "layers.toml").write_text(LAYERS)
    (folder / "cell.toml").write_text(LAYERS.split("boundary")[0])
    (folder / "source.toml").write_text(SOURCE)
    (folder / "source.json").write_text(cusp("solve", folder / "source.toml", "-o", folder / "u.cusp", "--json"))
    return folder


def test_a_matrix_is_in_json_and_in_a_workbook(cusp: Callable[..., str], folder: Path) -> None:
    path = folder / "matrix.xlsx"
    found = json.loads(cusp("matrix", folder / "layers.toml", "--terminals", "=1+1, xmax", "--json", "--export", path))
    assert (found["status"], found["terminals"]) == ("converged", ["=1+1", "xmax"])
    assert np.all(np.abs(np.array(found["matrix"]) - [[0.8, -0.8], [-0.8, 0.8]]) <= found["error"])
    book = openpyxl.load_workbook(path)
    assert not [cell for sheet in book for row in sheet.rows for cell in row if cell.data_type == "f"]
    for sheet, rows in ("Matrix", found["matrix"]), ("Error", found["error"]):
        expected = [("terminal", "=1+1", "xmax"), ("=1+1", *rows[0]), ("xmax", *rows[1])]
        assert list(book[sheet].values) == [pytest.approx(row, rel=1e-14, abs=0) for row in expected]


def test_an_effective_tensor_is_in_json(cusp: Callable[..., str], folder: Path) -> None:
    found = json.loads(cusp("effective", folder / "cell.toml", "--json", "--tolerance", 1e-8))
    assert (found["axes"], found["tolerance"]) == (["x", "y"], 1e-8)
    assert np.all(np.abs(found["beta"] - np.diag([1.6, 2.5])) <= found["error"])


@pytest.mark.parametrize("flags, code, words", [
    ([], 2, "--terminals"),
    (["--terminals", "xmax,"], 2, "an empty name"),
    (["--terminals", "xmax,top"], 2, "top"),
    (["--terminals", "xmax", "--export", "matrix.png"], 2, ".xlsx"),
    (["--terminals", "xmax", "--method", "paper"], 2, "paper"),
    (["--terminals", "x*", "--tolerance", "1e-30", "--max-seconds", "0.2"], 3, "not converged"),
])
def test_a_matrix_has_the_exit_codes_of_a_solve(program: str, folder: Path, flags: list[str], code: int,
                                                words: str) -> None:
    done = subprocess.run([program, "matrix", "cell.toml", *flags], cwd=folder, text=True, capture_output=True)
    assert (done.returncode, words in done.stderr) == (code, True), done.stderr


def test_a_potential_is_printed_and_in_the_workbook(cusp: Callable[..., str], folder: Path) -> None:
    text = cusp("solve", folder / "layers.toml", "--export", folder / "layers.xlsx")
    assert re.search(r"Conductor +Potential\n=1\+1 +2\.(50000|49999)", text)
    name, potential, bar = list(openpyxl.load_workbook(folder / "layers.xlsx")["Potentials"].values)[1]
    assert name == "=1+1" and abs(potential - 2.5) <= bar < 1e-5


def test_a_source_makes_the_maximum_infinite(cusp: Callable[..., str], folder: Path) -> None:
    [region] = json.loads((folder / "source.json").read_text())["regions"]
    assert region["infinite"] == {"maximum": "positive", "energy": "positive"}
    assert (region["maximum"], region["maximum_error"], region["maximum_at"]) == (None, None, [0, 0])
    cusp("export", folder / "u.cusp", folder / "u.xlsx")
    row = dict(zip(*openpyxl.load_workbook(folder / "u.xlsx")["Regions"].values))
    assert (row["maximum"], row["minimum"]) == ("infinite (positive)", pytest.approx(-math.log(2) / 2, abs=1e-5))


def test_a_node_on_a_source_spoils_no_export_or_comparison(cusp: Callable[..., str], folder: Path) -> None:
    (folder / "fan.msh").write_text(
        "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n5\n1 0 0 0\n2 -1 -1 0\n3 1 -1 0\n4 1 1 0\n5 -1 1 0\n$EndNodes\n"
        "$Elements\n4\n1 2 2 1 1 1 2 3\n2 2 2 1 1 1 3 4\n3 2 2 1 1 1 4 5\n4 2 2 1 1 1 5 2\n$EndElements\n")
    cusp("export", folder / "u.cusp", folder / "u.vtu", "--mesh", folder / "fan.msh")
    data = meshio.read(folder / "u.vtu").point_data
    assert data["u"].max() == pytest.approx(math.log(6), abs=1e-5) and np.isfinite(data["grad_u"]).all()

    (folder / "values.csv").write_text(f"x,y,u\n0,0,5\n1,0,0\n0,0.5,{math.log(2) + 0.25}\n")
    found = json.loads(cusp("compare", folder / "u.cusp", folder / "values.csv", "--json"))
    assert (found["skipped"], found["overall"]["maximum"]) == (1, pytest.approx(0.25, abs=1e-5))
    assert not math.isfinite(float(cusp("eval", folder / "u.cusp", "-", input="0 0\n").split(",")[-1]))


@pytest.mark.parametrize("kind", ["field", "section"])
def test_a_picture_leaves_the_spike_off_its_scale(cusp: Callable[..., str], folder: Path, kind: str) -> None:
    cusp("plot", folder / "u.cusp", folder / "u.svg", "--show", kind)
    texts = ["".join(text.itertext()).strip() for text in ElementTree.parse(folder / "u.svg").iterfind(".//{*}text")]
    assert "near a source are off the scale" in " ".join(texts)
