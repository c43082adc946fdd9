"""What a solve and a comparison report."""
import dataclasses
import json
import math
from dataclasses import dataclass
from typing import Any, Optional, TypeVar

Record = TypeVar("Record")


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


@dataclass(frozen=True)
class InterfaceReport:
    """The integral of beta du/dn, with n from minus to plus: on the minus side, and on the plus side."""

    flux: float
    plus_flux: float
    measure: float


@dataclass(frozen=True)
class Report:
    """How a solve went, under the names that `cusp solve --json` uses.

    Attributes:
        estimated_error: An estimate of max|u - exact| / max|exact|.
        geometry_error: The share of it that comes from not knowing the true surfaces.
        true_error: None unless every region was given an exact solution.
        flux: The integral of beta du/dn, with n outward, over each named part of the boundary.
        interfaces: By (minus, plus), with each pair of regions that touch in both orders.
        local_rows: The rows that this rank held.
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
    regions: dict[str, RegionReport] = dataclasses.field(repr=False)
    interfaces: dict[tuple[str, str], InterfaceReport] = dataclasses.field(repr=False)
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
    history: list[Progress] = dataclasses.field(repr=False)
    phases: dict[str, float] = dataclasses.field(repr=False)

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


def parse_report(text: bytes) -> Report:
    members = json.loads(text)
    interfaces = {}
    for entry in members["interfaces"]:
        (minus, plus), found = entry["between"], _record(InterfaceReport, entry)
        interfaces[plus, minus] = InterfaceReport(-found.plus_flux, -found.flux, found.measure)
        interfaces[minus, plus] = found
    report = _record(Report, members)
    return dataclasses.replace(
        report,
        true_error=_record(TrueError, members["true_error"]) if members.get("true_error") else None,
        flux={name: _number(flux) for name, flux in members["flux"].items()},
        regions={entry["name"]: _record(RegionReport, entry) for entry in members["regions"]},
        interfaces=interfaces,
        history=[_record(Progress, entry) for entry in members["history"]],
    )


def _number(value: Optional[float]) -> float:
    """JSON has null for a figure that is not finite."""
    return math.nan if value is None else float(value)


def _record(kind: type[Record], members: dict[str, Any]) -> Record:
    return kind(**{
        name: _number(members.get(name)) if annotation is float else members.get(name)
        for name, annotation in kind.__annotations__.items()
    })
