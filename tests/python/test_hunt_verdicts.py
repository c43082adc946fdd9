"""The rules by which benchmarks/hunt judges a report. The library has no part in these."""

import math

import numpy as np
import pytest

from benchmarks.hunt.case import ENERGY, Case, Geometry, Total, Truth
from benchmarks.hunt.solvers import Result
from benchmarks.hunt.verdicts import Status, judge


@pytest.mark.parametrize(
    "total, value, bar, status, bars",
    [
        (Total(1, 1e-9, 1), 1 + 5e-6, 1e-5, Status.CONVERGED, (1, 0, 0)),
        (Total(1, 1e-9, 1), 1 + 5e-5, 1e-5, Status.WRONG, (0, 1, 0)),
        (Total(1, 1e-4, 1), 1 + 5e-5, 1e-5, Status.CONVERGED, (0, 0, 1)),
        (Total(1e-9, 0, 1), 5e-9, math.nan, Status.CONVERGED, (0, 1, 0)),
        (Total(1e-9, 0, 1), 5e-8, 1e-7, Status.WRONG, (1, 0, 0)),
        (Total(math.inf), math.nan, math.nan, Status.CONVERGED, (1, 0, 0)),
        (Total(math.inf), 7, 1, Status.WRONG, (0, 1, 0)),
    ],
)
def test_an_energy_is_judged(total: Total, value: float, bar: float, status: Status, bars: tuple[int, ...]) -> None:
    case = Case(Geometry(""), "", Truth(np.zeros((1, 2)), np.ones(1), {ENERGY: total}, 1))
    verdict = judge(case, Result(True, 1e-7, "", {ENERGY: (value, bar)}, np.ones(1), None), 1e-6)
    assert (verdict.status, (verdict.bars_covering, verdict.bars_missing, verdict.bars_unchecked)) == (status, bars)
