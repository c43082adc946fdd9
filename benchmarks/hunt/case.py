"""A problem with its answer, and the list of all."""

from dataclasses import dataclass, field, replace
from enum import Enum
from functools import partial
from typing import Any, Callable, Optional, TypeVar

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Figure = tuple[str, str]
"""A kind (flux, interface, measure, mean, minimum, maximum or energy) and the name of a part, region or pair."""
ENERGY = ("energy", "")


@dataclass(frozen=True)
class Total:
    """A true figure, how far off it may be, and what it would be if none of its terms cancelled."""

    value: float
    doubt: float = 0
    gross: float = 0
    is_principal_value: bool = False


@dataclass
class Truth:
    """u at some points, and those figures that are known. `peak` is max|u|, and `doubt` is relative to it."""

    points: Array
    u: Array
    figures: dict[Figure, Total]
    peak: float
    doubt: float = 1e-13


class Unsolvable(Enum):
    """What a problem with no answer deserves."""

    REFUSE = "it must be refused"
    NOT_CONVERGE = "it must not be called converged"


@dataclass
class Callback:
    """The source of the one region, as a Python function whose narrowest feature has this width."""

    region: str
    source: Callable[[Array], Array]
    width: float


@dataclass
class Geometry:
    """The keys of [geometry], and the files that they name."""

    keys: str
    files: dict[str, str] = field(default_factory=dict)


@dataclass
class Case:
    """`tables` are those of the problem file, but for [geometry] and [solver]."""

    geometry: Geometry
    tables: str
    truth: "Truth | Unsolvable"
    callback: Optional[Callback] = None

    def doubted(self, share: float) -> "Case":
        """Allows for an answer that loses digits to rounding: a share of the peak, or of each gross figure."""
        assert isinstance(self.truth, Truth)
        self.truth.doubt += share
        for figure, total in self.truth.figures.items():
            size = self.truth.peak if figure[0] in ("mean", "minimum", "maximum") else total.gross
            self.truth.figures[figure] = replace(total, doubt=total.doubt + share * size)
        return self


@dataclass(frozen=True)
class Entry:
    """A case that is yet to be built, and its [solver] table."""

    name: str
    build: Callable[[], Case]
    solver: dict[str, Any]

    @property
    def kind(self) -> str:
        return self.name.split("/")[0]


ENTRIES: list[Entry] = []
Builder = TypeVar("Builder", bound=Callable[..., Case])


def hunt(kind: str, *members: tuple[Any, ...], tolerance: float = 1e-6, **solver: Any) -> Callable[[Builder], Builder]:
    """Registers a function as one case for each tuple of its arguments."""

    def register(build: Builder) -> Builder:
        for arguments in members or [()]:
            words = [f"{each:g}" if isinstance(each, float) else str(each) for each in arguments]
            name = "_".join([f"{kind}/{build.__name__}", *words])
            ENTRIES.append(Entry(name, partial[Case](build, *arguments), {"tolerance": tolerance, **solver}))
        return build

    return register


def table(heading: str, **keys: Any) -> str:
    """A table of the problem file. Keys that are None are left out."""

    def spell(value: Any) -> str:
        if isinstance(value, dict):
            return "{" + ", ".join(f"{key} = {spell(each)}" for key, each in value.items()) + "}"
        if isinstance(value, (list, tuple)):
            return "[" + ", ".join(map(spell, value)) + "]"
        return f'"{value}"' if isinstance(value, str) else repr(value if isinstance(value, int) else float(value))

    lines = [f"{key} = {spell(value)}\n" for key, value in keys.items() if value is not None]
    return (f"\n[{heading}]\n" if heading else "") + "".join(lines)


def rounded(value: float, share: float = 1e-13, gross: float = 0) -> Total:
    """A figure from a closed form."""
    gross = max(abs(float(value)), float(gross))
    return Total(float(value), share * gross if np.isfinite(gross) else 0, gross)
