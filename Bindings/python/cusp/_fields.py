"""Data: numbers, expressions and functions."""
import ctypes
import inspect
import numbers
from dataclasses import dataclass
from typing import Any, Callable, Optional, Sequence, Union, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _abi, _convert
from ._errors import InputError
from ._library import guarded


@dataclass(frozen=True)
class Function:
    """A function of (n, d) points together with its gradient, (n, d), which the library would otherwise work out."""

    values: Callable[..., ArrayLike]
    gradient: Callable[..., ArrayLike]


#: A number, an expression, or a function of (n, d) points. On a surface the function may also take (n, d) normals.
Data = Union[float, str, Callable[..., ArrayLike], Function]

#: The diagonal of a tensor, or its rows.
Tensor = Union[Sequence[Data], Sequence[Sequence[Data]], NDArray[Any]]


@dataclass(frozen=True)
class Entries:
    """A tensor's diagonal, or its rows one after another."""

    items: tuple[Data, ...]


def with_entries(beta: Union[Data, Tensor, None], dimension: Callable[[], int]) -> Union[Data, Entries, None]:
    """Checks and copies a tensor, and leaves any other data as it is."""
    if not _is_list(beta):
        return cast(Optional[Data], beta)
    given: Any = np.asarray(beta).tolist() if isinstance(beta, np.ndarray) else beta
    size = dimension()
    if size > 3:
        raise InputError("beta is a tensor, which needs a geometry of two or three dimensions.")
    rows = [row for row in given if _is_list(row)]
    if len(given) != size or [len(row) for row in rows] not in ([], [size] * size):
        raise InputError(f"beta must be one value, {size} along the axes, or {size} rows with {size} in each.")
    return Entries(tuple(entry for row in rows or [given] for entry in row))


def field(data: Union[Data, Entries, None], name: str) -> Any:
    """A pointer to a cusp_field that keeps its callbacks alive, or None."""
    if data is None:
        return None
    if isinstance(data, str):
        made = _abi.Field(expression=_convert.text(data))
    elif isinstance(data, Entries):
        entries = (ctypes.POINTER(_abi.Field) * len(data.items))(*(field(entry, name) for entry in data.items))
        made = _abi.Field(entry_count=len(entries), entries=ctypes.cast(entries, ctypes.POINTER(ctypes.c_void_p)))
    elif isinstance(data, Function):
        made = _abi.Field(values=_callback(data.values, name), gradients=_callback(data.gradient, name, gradient=True))
    elif callable(data):
        made = _abi.Field(values=_callback(data, name))
    elif isinstance(data, numbers.Real) or (isinstance(data, np.ndarray) and data.ndim == 0):
        made = _abi.Field(number=float(_convert.floats(data, name)))
    else:
        raise InputError(f"{name} is a {type(data).__name__}. It must be a number, an expression or a function.")
    return ctypes.pointer(made)


def _is_list(value: object) -> bool:
    return isinstance(value, (list, tuple)) or (isinstance(value, np.ndarray) and value.ndim > 0)


def _required_arguments(function: Callable[..., ArrayLike]) -> int:
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return 1
    return sum(p.default is p.empty and p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD) for p in parameters)


def _callback(function: Callable[..., ArrayLike], name: str, gradient: bool = False) -> Any:
    takes_normals = _required_arguments(function) > 1
    label = f"the gradient of {name}" if gradient else name

    def evaluate(dimension: int, count: int, points: Any, normals: Any, results: Any, context: Any) -> None:
        if takes_normals and not normals:
            raise InputError(f"the function for {label} must take one argument: points of shape (n, {dimension}).")
        # Copies, since the function may keep or change what it is given.
        arguments = [_convert.view(array, count, dimension).copy() for array in (points, normals)[:1 + takes_normals]]
        found = _convert.floats(function(*arguments), f"the result of the function for {label}")
        shape = (count, dimension) if gradient else (count,)
        if found.shape not in (shape, shape + (1,), ()):
            raise InputError(
                f"the function for {label} returned the shape {found.shape} for points of shape "
                f"{(count, dimension)}. It must return {shape}."
            )
        _convert.view(results, *shape)[...] = found.reshape(shape) if found.ndim else found

    return _abi.Function(guarded(evaluate))
