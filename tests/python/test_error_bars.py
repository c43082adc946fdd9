"""Error bars and infinite figures. Those of line-bars.cusp are from MadeUpReport.cs."""
import json
import math
import pickle

import pytest

import cusp
from checkout import FIXTURES
from cusp._report import parse_report
from disc import disc_problem


@pytest.fixture(scope="module")
def made_up() -> cusp.Solution:
    return cusp.Solution.load(FIXTURES / "version-2" / "line-bars.cusp")


def test_every_figure_has_its_bar(made_up: cusp.Solution) -> None:
    report = pickle.loads(pickle.dumps(made_up)).report
    assert report.flux_error == {"left": 3e-7, "top": 3.5e-9, "hot": None, "cold": None, "step": None, "rough": None}
    assert (report.flux["hot"], report.flux["cold"]) == (math.inf, -math.inf) and math.isnan(report.flux["step"])
    assert (report.energy_error, report.resolved_size) == (0.375, 0.015)
    assert report.regions["minus"] == cusp.RegionReport(
        0.4, 0.2, -1e-17, [3e-17], 0.4, [0.39999999], 1.5,
        measure_error=1e-3, mean_error=2e-3, minimum_error=3e-3, maximum_error=4e-3, energy_error=0.125)
    assert report.regions["plus"].mean_error is None
    assert report.interfaces["plus", "minus"] == cusp.InterfaceReport(
        -0.5, -0.75, 1, flux_error=2e-5, measure_error=6e-9)


def test_energies_and_interfaces_may_be_infinite(made_up: cusp.Solution) -> None:
    members = json.loads(made_up._native_report().json)
    for owner in members, members["regions"][1]:
        owner.update(energy=None, infinite={"energy": "positive"})
    members["interfaces"][0].update(flux=None, infinite={"flux": "negative"})
    report = parse_report(json.dumps(members).encode(), "")
    assert report.energy == report.regions["plus"].energy == report.interfaces["plus", "minus"].plus_flux == math.inf


def test_a_report_prints_as_the_program_does(made_up: cusp.Solution) -> None:
    assert str(made_up.report) == repr(made_up.report) == made_up.report.text
    assert "top        0 ± 4e-9\n" in made_up.report.text


def test_an_older_file_has_unknown_bars() -> None:
    report = cusp.Solution.load(FIXTURES / "version-1" / "space-formula.cusp").report
    assert report.flux and report.flux_error == dict.fromkeys(report.flux)
    assert (report.energy_error, report.resolved_size) == (None, None)


def test_the_feature_size_is_checked() -> None:
    assert disc_problem().solve(1e-3, feature_size=0.2).report.converged
    with pytest.raises(cusp.InputError, match='feature_size is "-1". It must be zero or a positive number.'):
        disc_problem().solve(feature_size=-1)
