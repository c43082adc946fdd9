"""A solved problem."""
from __future__ import annotations

import ctypes
import functools
import math
import os
import weakref
from typing import Any, Callable, NamedTuple, Optional

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _abi, _convert, _plot
from ._convert import Floats, PathLike, pointer
from ._errors import InputError
from ._geometry import Geometry, part_of
from ._handle import Handle, Remade
from ._library import call
from ._report import Comparison, Difference, Report, parse_report


class Evaluation(NamedTuple):
    """u and its derivatives, and the index of each point's region in `Solution.regions`, with -1 outside."""

    values: Floats
    gradients: Optional[Floats]
    hessians: Optional[Floats]
    regions: NDArray[np.int32]


class Solution(Remade):
    """u and its derivatives at any point. It never changes, pickles, and may be used from many threads.

    Points have the shape (..., d), and those outside the domain give NaN. `side` names a region whose solution is used
    at every point, continued across its interfaces.
    """

    def __init__(self, handle: Handle) -> None:
        self._made = handle
        self._content: Optional[bytes] = None
        self._placement: Optional[tuple[str, str]] = None
        _alive.add(self)

    @classmethod
    def load(cls, path: PathLike) -> Solution:
        """Reads a solution file."""
        return cls(Handle("solution", "solution_load", _convert.path(path)))

    @classmethod
    def from_bytes(cls, content: bytes) -> Solution:
        """Reads the content of a solution file."""
        return cls(Handle("solution", "solution_from_bytes", bytes(content), len(content)))

    def save(self, path: PathLike) -> None:
        """Writes a file that opens anywhere, without the mesh or the problem."""
        call("solution_save", self._handle, _convert.path(path))

    def to_bytes(self) -> bytes:
        """The content of a solution file."""
        if self._content is None:
            address, count = ctypes.c_void_p(), ctypes.c_int64()
            call("solution_to_bytes", self._handle, ctypes.byref(address), count)
            self._content = ctypes.string_at(address, count.value)
        return self._content

    def on_device(self, backend: str, device: str = "cpu") -> Solution:
        """The same solution, evaluating on that back end and device. Files and pickles do not keep the choice."""
        moved = Solution(_move(self._handle, backend, device))
        moved._placement = backend, device
        return moved

    def export(self, path: PathLike, mesh: Optional[Geometry] = None, resolution: int = 0) -> None:
        """Writes .msh, .vtu or .csv: on `mesh`, or else on the solution's own mesh or a grid of that resolution."""
        call("solution_export", self._handle, _convert.path(path), mesh and mesh._handle, resolution)

    @functools.cached_property
    def report(self) -> Report:
        """How the solve went, with fluxes and other figures."""
        native = self._native_report()
        return parse_report(native.json, native.text.decode())

    @functools.cached_property
    def dimension(self) -> int:
        """The number of coordinates of a point."""
        return int(self._native_report().dimension)

    @property
    def regions(self) -> list[str]:
        """The names of the regions."""
        return list(self.report.regions)

    @property
    def geometry(self) -> Geometry:
        """The shape that was solved on."""
        return Geometry(part_of, self, "solution_geometry")

    def __call__(self, points: ArrayLike, side: Optional[str] = None) -> Floats:
        """u, with the shape (...)."""
        return self.evaluate(points, side=side).values

    def gradient(self, points: ArrayLike, side: Optional[str] = None) -> Floats:
        """The gradient of u, with the shape (..., d)."""
        return np.asarray(self.evaluate(points, order=1, side=side).gradients)

    def hessian(self, points: ArrayLike, side: Optional[str] = None) -> Floats:
        """The second derivatives of u, with the shape (..., d, d)."""
        return np.asarray(self.evaluate(points, order=2, side=side).hessians)

    def evaluate(
        self, points: ArrayLike, *, order: int = 0, side: Optional[str] = None, threads: int = 0,
    ) -> Evaluation:
        """u, its derivatives up to `order`, and the regions, in one pass."""
        rows, shape = self._rows(points)
        found, outputs = self._outputs(shape, order, side, threads)
        call("solution_evaluate", self._handle, self.dimension, len(rows), pointer(rows), outputs)
        return _transform(found, lambda array: array[()])  # numbers for a single point

    def grid(self, *axes: ArrayLike, order: int = 0, side: Optional[str] = None, threads: int = 0) -> Evaluation:
        """Like `evaluate`, with values[i, j] at (x[i], y[j]) for the axes x and y: meshgrid's indexing="ij"."""
        coordinates = [_convert.vector(axis, "an axis") for axis in axes]
        counts = np.array([len(axis) for axis in coordinates], dtype=np.int64)
        found, outputs = self._outputs(tuple(counts[::-1]), order, side, threads)
        addresses = (_abi.Doubles * len(axes))(*map(pointer, coordinates))
        call("solution_evaluate_grid", self._handle, len(axes), pointer(counts), addresses, outputs)

        # The library's first axis varies fastest.
        forward = range(len(axes))
        return _transform(found, lambda array: np.moveaxis(array, forward, forward[::-1]))

    def compare(self, points: ArrayLike, values: ArrayLike, band: int = 1) -> Comparison:
        """The differences from your own values, overall and within `band` cells of an interface. NaN is left out."""
        rows, shape = self._rows(points)
        theirs = _convert.floats(values, "values")
        if theirs.shape != shape:
            raise InputError(f"values has the shape {theirs.shape}. It must be {shape}, with one for each point.")
        found = _abi.Difference(), _abi.Difference()
        arrays = pointer(rows), pointer(theirs.ravel())
        call("solution_compare", self._handle, self.dimension, len(rows), *arrays, band, *found)
        return Comparison(*(_difference(each, shape, "C") for each in found))

    def compare_grid(self, first_node: ArrayLike, last_node: ArrayLike, values: ArrayLike, band: int = 1) -> Comparison:
        """Like `compare`, with values[i, j] at (x[i], y[j]) of a uniform grid."""
        theirs = _convert.floats(values, "values")
        found = _abi.Difference(), _abi.Difference()
        call("solution_compare_grid", self._handle, _convert.grid(first_node, last_node, theirs), band, *found)
        return Comparison(*(_difference(each, theirs.shape, "F") for each in found))

    def plot(self, ax: Any = None, *, through: Optional[ArrayLike] = None, resolution: int = 400, **style: Any) -> Any:
        """Draws u and the interfaces with matplotlib, and returns the axes.

        Above two dimensions it draws the x-y plane through the point `through`, by default the centre of the domain.
        `style` goes to `pcolormesh`, or in one dimension to `plot`.
        """
        ax = ax or _plot.new_axes()
        lower, upper = self.geometry.bounds
        point = (lower + upper) / 2 if through is None else _convert.vector(through, "through", self.dimension)
        axes = [np.linspace(low, high, resolution) for low, high in zip(lower[:2], upper[:2])]
        fixed = point[2:]
        found = _transform(self.grid(*axes, *fixed[:, np.newaxis]), lambda array: array.reshape(array.shape[:2]))
        if self.dimension == 1:
            _plot.draw_line(ax, axes[0], found.values, found.regions, self.regions, style)
        else:
            ends = {} if "norm" in style else _plot.limits(self.report, found.values)
            _plot.draw_plane(ax, axes, found.values, found.regions, fixed, {**ends, **style})
        return ax

    def __repr__(self) -> str:
        report = self.report
        status = "converged" if report.converged else f"not converged ({report.reason})"
        error = f"estimated error {report.estimated_error:.1e}"
        return f"<cusp.Solution {self.dimension}D, {status}, {error}, regions {self.regions}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self).from_bytes, (self.to_bytes(),)

    def _make(self) -> Handle:
        handle = Handle("solution", "solution_from_bytes", self._content, len(self._content or b""))
        return _move(handle, *self._placement) if self._placement else handle

    def _native_report(self) -> _abi.Report:
        report = _abi.Report()
        call("solution_report", self._handle, report)
        return report

    def _rows(self, points: ArrayLike) -> tuple[Floats, tuple[int, ...]]:
        array = _convert.floats(points, "points")
        if self.dimension == 1 and array.ndim < 2:
            array = array[..., np.newaxis]
        if array.shape[-1:] != (self.dimension,):
            raise InputError(f"points has the shape {array.shape}. Its last axis must be of length {self.dimension}.")
        return np.ascontiguousarray(array).reshape(-1, self.dimension), array.shape[:-1]

    def _outputs(
        self, shape: tuple[int, ...], order: int, side: Optional[str], threads: int,
    ) -> tuple[Evaluation, _abi.Evaluation]:
        if order not in (0, 1, 2):
            raise InputError(f"order is {order}. It must be 0, 1 or 2.")
        found = Evaluation(
            np.empty(shape),
            np.empty((*shape, self.dimension)) if order >= 1 else None,
            np.empty((*shape, self.dimension, self.dimension)) if order == 2 else None,
            np.empty(shape, dtype=np.int32),
        )
        pointers = {name: pointer(array) for name, array in found._asdict().items()}
        return found, _abi.Evaluation(side=None if side is None else _convert.text(side), threads=threads, **pointers)


def _transform(found: Evaluation, change: Callable[[Any], Any]) -> Evaluation:
    return Evaluation._make(None if array is None else change(array) for array in found)


def _move(solution: Handle, backend: str, device: str) -> Handle:
    return Handle("solution", "solution_on_device", solution, _convert.text(backend), _convert.text(device))


def _difference(found: _abi.Difference, shape: tuple[int, ...], order: Any) -> Difference:
    is_known = 0 <= found.worst_index < math.prod(shape)
    worst = tuple(map(int, np.unravel_index(found.worst_index, shape, order=order))) if is_known else None
    return Difference(found.count, found.maximum, found.l2, found.root_mean_square, worst)


_alive: weakref.WeakSet[Solution] = weakref.WeakSet()


def _keep_for_child() -> None:
    """A forked child cannot reach its parent's native solutions, so it loads them from these copies."""
    for solution in list(_alive):
        solution.to_bytes()


os.register_at_fork(before=_keep_for_child)
