"""Judges a result by the random study's rules."""

import math
from dataclasses import dataclass, field
from enum import Enum
from typing import Sequence

import numpy as np

from .case import Case, Figure, Total, Truth, Unsolvable
from .solvers import Result

FLUXES = ("flux", "interface")
PROMISED = (*FLUXES, "mean", "energy")
LEAST_SHARE_OF_GROSS = 1e-3


class Status(Enum):
    CONVERGED = "converged"
    NOT_CONVERGED = "not converged"
    REFUSED = "rightly refused"
    UNRESOLVED = "said to be unresolved"
    WRONG = "FALSELY CONVERGED"
    WRONGLY_REFUSED = "WRONGLY REFUSED"
    NOT_REFUSED = "NOT REFUSED"
    FAILED = "FAILED"


@dataclass
class Verdict:
    """The error and the estimate are those of u. `faults` has a phrase for each thing that is amiss."""

    status: Status
    message: str = ""
    error: float = math.nan
    estimate: float = math.nan
    is_estimate_low: bool = False
    bars_covering: int = 0
    bars_missing: int = 0
    bars_unchecked: int = 0
    faults: list[str] = field(default_factory=list)

    @property
    def is_sound(self) -> bool:
        return self.status.value.islower() and not self.is_estimate_low


def _largest(totals: Sequence[Total]) -> float:
    """The largest finite one; or a share of the gross figure if that is more, and all of it if they vanish."""
    finite = [total for total in totals if math.isfinite(total.value)]
    gross = max((total.gross for total in finite), default=1)
    if all(abs(total.value) <= total.doubt + 1e-12 * gross for total in finite):
        return gross
    return max(LEAST_SHARE_OF_GROSS * gross, *(abs(total.value) for total in finite))


def scale_of(figure: Figure, truth: Truth) -> float:
    """What a figure's error is relative to."""
    if figure[0] in FLUXES:
        return _largest([total for (kind, _), total in truth.figures.items() if kind in FLUXES])
    return _largest([truth.figures[figure]]) if figure[0] in ("energy", "measure") else truth.peak


def judge(case: Case, result: Result, tolerance: float) -> Verdict:
    """Of a solve that gave a result."""
    truth = case.truth
    if isinstance(truth, Unsolvable):
        honest = Status.NOT_REFUSED if truth is Unsolvable.REFUSE else Status.NOT_CONVERGED
        return Verdict(Status.WRONG if result.is_converged else honest, result.message, estimate=result.estimate)

    error = float(np.abs(result.u - truth.u).max()) / truth.peak
    verdict = Verdict(Status.NOT_CONVERGED, result.message, error, result.estimate)

    # An estimate of 1 or more says that nothing is known.
    verdict.is_estimate_low = not error - truth.doubt <= 10 * result.estimate and result.estimate < 1
    is_wrong = not error - truth.doubt <= 10 * tolerance
    faults = []
    for figure, total in truth.figures.items():
        value, bar = result.figures.get(figure, (math.nan, math.nan))
        is_called_infinite = figure in result.figures and not math.isfinite(value)
        if is_called_infinite and (math.isinf(total.value) or total.is_principal_value):
            verdict.bars_covering += 1
            continue
        miss = abs(value - total.value) if math.isfinite(value - total.value) else math.inf

        # Fluxes that are all exactly zero have no scale, and only their bars can be judged.
        scale = scale_of(figure, truth)
        is_off = figure[0] in PROMISED and scale > 0 and miss - total.doubt > 10 * tolerance * scale
        is_wrong |= is_off
        is_missed = not miss - total.doubt <= bar
        verdict.bars_missing += is_missed
        verdict.bars_covering += miss + total.doubt <= bar
        verdict.bars_unchecked += not is_missed and miss + total.doubt > bar
        if is_missed or (is_off and result.is_converged):
            phrase = f"{' '.join(figure).strip()} misses by {miss / (scale or 1):.1e}, bar {bar / (scale or 1):.1e}"
            faults.append((is_off, miss / (scale or 1), phrase))

    verdict.faults = [phrase for _, _, phrase in sorted(faults, reverse=True)]
    if result.is_converged:
        verdict.status = Status.WRONG if is_wrong else Status.CONVERGED
    is_amiss = not verdict.is_sound or verdict.bars_missing
    if is_amiss and case.callback and case.callback.width < (result.resolved_size or 0):
        return Verdict(Status.UNRESOLVED, f"The resolved size is {result.resolved_size:.1e}.", error, result.estimate)
    return verdict
