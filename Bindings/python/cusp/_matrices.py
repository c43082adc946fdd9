"""Matrices of terminals, and effective tensors."""
import json
from dataclasses import dataclass
from typing import Any, Optional, TypeVar

import numpy as np

from . import _abi, _convert
from ._convert import Floats
from ._handle import Handle
from ._library import call


@dataclass(frozen=True, repr=False, eq=False)
class Response:
    """What both kinds have, under the names that the program's JSON uses."""

    error: Floats
    status: str
    reason: str
    message: str
    tolerance: float
    seconds: float
    notes: list[str]
    text: str

    def __repr__(self) -> str:
        return self.text

    @property
    def converged(self) -> bool:
        """Whether every bar is within the tolerance times the largest entry."""
        return self.status == "converged"


@dataclass(frozen=True, repr=False, eq=False)
class TerminalMatrix(Response):
    """matrix[i, j] is the flux through terminals[i], with terminals[j] at 1, the others at 0 and all other data 0.

    `error` has each entry's absolute error bar, with NaN where it is unknown. NumPy takes the object as its matrix.
    """

    terminals: list[str]
    matrix: Floats

    def __array__(self, dtype: Any = None, copy: Optional[bool] = None) -> Any:
        return np.array(self.matrix, dtype=dtype)


@dataclass(frozen=True, repr=False, eq=False)
class EffectiveTensor(Response):
    """beta[i, j] is the mean of beta grad u along axes[i], for a unit mean gradient along axes[j].

    `error` has each entry's absolute error bar, with NaN where it is unknown. NumPy takes the object as its beta.
    """

    axes: list[str]
    beta: Floats

    def __array__(self, dtype: Any = None, copy: Optional[bool] = None) -> Any:
        return np.array(self.beta, dtype=dtype)


Kind = TypeVar("Kind", bound=Response)


def read(handle: Handle, kind: type[Kind], entries: str) -> Kind:
    """Copies a cusp_matrix, with its values under the name `entries`."""
    report = _abi.MatrixReport()
    call("matrix_describe", handle, report)
    members = json.loads(report.json)
    members[entries], members["error"] = (
        _convert.view(array, report.count, report.count).copy() for array in (report.values, report.errors))
    members["text"] = report.text.decode()
    return kind(**{name: members[name] for name in kind.__dataclass_fields__})
