"""Each problem of the gallery gives its known answer, and the page quotes that answer."""
import csv
import json
import os

import numpy as np
import pytest

import gallery_answers
from checkout import BUILD, ROOT, run

PAGE = (ROOT / "docs" / "gallery.md").read_text()
PROGRAM = os.environ.get("CUSP", BUILD / "bin" / "cusp")


def solve(command, name, *flags):
    """Runs one of the page's commands, which must converge."""
    words = [command, f"samples/gallery/{name}.toml"]
    assert f"cusp {' '.join(words)}" in PAGE
    return json.loads(run(PROGRAM, *words, *flags, "--max-seconds", 300, "--json", cwd=ROOT))


def values(solution, points):
    table = run(PROGRAM, "eval", solution, "-", input="".join(f"{x} {y}\n" for x, y in points))
    return np.array([float(row["u"]) for row in csv.DictReader(table.splitlines())])


def quoted(answer, digits=7):
    assert f"{answer:.{digits}g}" in PAGE
    return answer


def test_the_thermal_bridge(tmp_path):
    """The standard allows 0.1 either way."""
    report = solve("solve", "thermal-bridge", "-o", tmp_path / "u.cusp")
    millimetres = {
        (0, 47.5): 7.1, (500, 47.5): 0.8, (0, 41.5): 7.9, (15, 41.5): 6.3, (500, 41.5): 0.8, (0, 36.5): 16.4,
        (15, 36.5): 16.3, (0, 0): 16.8, (500, 0): 18.3,
    }
    found = values(tmp_path / "u.cusp", np.array(list(millimetres)) / 1000)
    assert found == pytest.approx(list(millimetres.values()), abs=0.1)
    assert report["flux"]["inside"] == pytest.approx(quoted(9.5), abs=0.1)


def test_the_stripline():
    """The side walls add 1e-6 of the largest entry at most."""
    found = solve("matrix", "stripline", "--terminals", "left,right")
    own, mutual = map(quoted, gallery_answers.coupled_strips(4.2 * 8.8541878, width=1, gap=0.5, spacing=2))
    assert np.all(np.abs(found["matrix"] - np.array([[own, mutual], [mutual, own]])) - 1e-6 * own <= found["error"])


def test_the_composite():
    found = solve("effective", "composite")
    beta = quoted(gallery_answers.square_array(contrast=50, fraction=0.6), digits=9)
    assert np.all(np.abs(found["beta"] - beta * np.eye(2)) <= found["error"])


def test_the_head(tmp_path):
    solve("solve", "head", "-o", tmp_path / "u.cusp")
    angles = np.radians([0, 20, 45, 90, 180])
    found = values(tmp_path / "u.cusp", 0.09 * np.c_[np.sin(angles), np.cos(angles)])
    shells = [0.079, 0.08, 0.085, 0.09], [0.33, 1.79, 0.01, 0.33]
    series = gallery_answers.on_shells(*shells, height=0.07, moment=0.01, cosines=np.cos(angles))
    assert found - found[-1] == pytest.approx(series - series[-1], abs=1e-4 * quoted(series[0] - series[-1]))


def test_the_seepage():
    """The layer's ends take about 1.5e-4 off the flow."""
    report = solve("solve", "seepage")
    flow = quoted(gallery_answers.sheet_pile(kx=8, ky=2, head=3, depth=6, layer=10))
    assert report["flux"]["upstream"] == pytest.approx(flow, rel=2e-4)
