"""What a solve and a comparison report."""
import dataclasses
import json
import math
from dataclasses import dataclass
from typing import Any, Optional, TypeVar

Record = TypeVar("Record")

_INFINITE = {"positive": math.inf, "negative": -math.inf}


@dataclass(frozen=True)
class Progress:
    """The state of a solve. A figure that is not known is NaN. `fraction` is of the way to the end, from 0 to 1."""

    step: int
    seconds: float
    loss: float
    estimated_error: float
    parameters: int
    fraction: float


@dataclass(frozen=True)
class TrueError:
    """Differences from the exact solution, each relative to the same norm of that solution."""

    maximum: float
    l2: float
    gradient: float


@dataclass(frozen=True)
class RegionReport:
    """The solution over one region. The energy is half the integral of beta |grad u|^2 + alpha u^2."""

    measure: float
    mean: float
    minimum: float
    minimum_at: list[float]
    maximum: float
    maximum_at: list[float]
    energy: float
    measure_error: Optional[float] = None
    mean_error: Optional[float] = None
    minimum_error: Optional[float] = None
    maximum_error: Optional[float] = None
    energy_error: Optional[float] = None


@dataclass(frozen=True)
class InterfaceReport:
    """The integral of beta du/dn, with n from minus to plus: on the minus side, and on the plus side.

    `flux_error` is the error bar of both.
    """

    flux: float
    plus_flux: float
    measure: float
    flux_error: Optional[float] = None
    measure_error: Optional[float] = None


@dataclass(frozen=True, repr=False)
class Report:
    """How a solve went, under the names that `cusp solve --json` uses.

    Here and in its regions and interfaces, NAME_error is the absolute error bar of the figure NAME. It is None where
    that is infinite or the bar is unknown. An infinite figure is inf or -inf, or NaN where both signs meet.

    Attributes:
        estimated_error: An estimate of max|u - exact| / max|exact|.
        geometry_error: The share of it that comes from not knowing the true surfaces.
        true_error: None unless every region was given an exact solution.
        flux: The integral of beta du/dn, with n outward, over each named part of the boundary.
        potential: The value of each part that was given a total flux.
        interfaces: By (minus, plus), with each pair of regions that touch in both orders.
        local_rows: The rows that this rank held.
        resolved_size: The narrowest feature in your functions' data that the solve would have met; None without any.
        text: What `cusp solve` prints, and so does this: each figure with its bar, to the digits that mean something.
    """

    status: str
    reason: str
    message: str
    estimated_error: float
    geometry_error: float
    tolerance: float
    true_error: Optional[TrueError]
    seconds: float
    flux: dict[str, float]
    energy: float
    regions: dict[str, RegionReport]
    interfaces: dict[tuple[str, str], InterfaceReport]
    notes: list[str]
    method: str
    backend: str
    device: str
    instruction_set: str
    threads: int
    seed: int
    loss: float
    steps: int
    parameters: int
    rows: int
    local_rows: int
    history: list[Progress]
    phases: dict[str, float]
    flux_error: dict[str, Optional[float]] = dataclasses.field(default_factory=dict)
    energy_error: Optional[float] = None
    resolved_size: Optional[float] = None
    text: str = ""
    potential: dict[str, float] = dataclasses.field(default_factory=dict)
    potential_error: dict[str, Optional[float]] = dataclasses.field(default_factory=dict)

    def __repr__(self) -> str:
        return self.text

    @property
    def converged(self) -> bool:
        """Whether the estimated error meets the tolerance."""
        return self.status == "converged"


@dataclass(frozen=True)
class Difference:
    """How far `count` values are from the solution. `worst` is the index of the farthest; None if there are none."""

    count: int
    maximum: float
    l2: float
    root_mean_square: float
    worst: Optional[tuple[int, ...]]


@dataclass(frozen=True)
class Comparison:
    """The differences between a solution and your own values."""

    overall: Difference
    near_interface: Difference


def parse_report(source: bytes, text: str) -> Report:
    members = json.loads(source)
    interfaces = {}
    for entry in members["interfaces"]:
        (minus, plus), found = entry["between"], _record(InterfaceReport, entry)
        interfaces[plus, minus] = dataclasses.replace(found, flux=-found.plus_flux, plus_flux=-found.flux)
        interfaces[minus, plus] = found
    report, signs = _record(Report, members), members["infinite"].get("flux", {})
    return dataclasses.replace(
        report,
        true_error=_record(TrueError, members["true_error"]) if members.get("true_error") else None,
        flux={name: _number(flux, signs.get(name, "")) for name, flux in members["flux"].items()},
        flux_error={name: _optional(members["flux_error"].get(name)) for name in members["flux"]},
        potential={name: _number(value, "") for name, value in members["potential"].items()},
        potential_error={name: _optional(members["potential_error"].get(name)) for name in members["potential"]},
        regions={entry["name"]: _record(RegionReport, entry) for entry in members["regions"]},
        interfaces=interfaces,
        history=[_record(Progress, entry) for entry in members["history"]],
        text=text,
    )


def _number(value: Optional[float], sign: str) -> float:
    """JSON has null for a figure that is not finite, and gives the sign of an infinite one apart."""
    return _INFINITE.get(sign, math.nan) if value is None else float(value)


def _optional(value: Optional[float]) -> Optional[float]:
    return None if value is None else float(value)


def _record(kind: type[Record], members: dict[str, Any]) -> Record:
    def member(name: str, annotation: Any) -> Any:
        if annotation is float:
            return _number(members.get(name), members.get("infinite", {}).get(name, ""))
        return _optional(members.get(name)) if annotation == Optional[float] else members.get(name)

    return kind(**{name: member(name, annotation) for name, annotation in kind.__annotations__.items()})
