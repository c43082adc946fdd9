"""Stating and solving a problem."""
from __future__ import annotations

import ctypes
import os
import warnings
from typing import Any, Callable, Iterable, Mapping, Optional, Sequence, Union

from numpy.typing import ArrayLike

from . import _abi, _convert, _matrices, _solving
from ._errors import ConvergenceWarning, InputError
from ._fields import Data, Tensor, field, with_entries
from ._geometry import Geometry, part_of
from ._handle import Handle, Remade, Source
from ._library import call
from ._matrices import EffectiveTensor, Response, TerminalMatrix
from ._report import Progress, Report
from ._solution import Solution

Name = Union[str, int]
Terms = Union[Sequence[Data], Mapping[str, Data]]
_STRUCTS = {"region": _abi.Region, "interface": _abi.Interface, "boundary": _abi.Boundary, "source": _abi.Source}
_VECTORS = ("at", "dipole", "gradient")

# For each condition of several terms: their names, how many it cannot do without, and what they mean.
_TERMS = {
    "robin": (("a", "b", "g"), 2, "a u + b du/dn = g"),
    "convection": (("h", "ambient"), 1, "beta du/dn = h (ambient - u)"),
}


class Problem(Remade):
    """div(beta grad u) - alpha u = f on a geometry, with its interface and boundary conditions.

    The methods mirror the tables of a problem file and return the problem. Calls with the same name add to each other.
    Each piece of data is a number, an expression, or a function that maps (n, d) points to n values. On an interface or
    boundary, a function of two arguments is also given the (n, d) normals.
    """

    def __init__(self, geometry: Geometry) -> None:
        if not isinstance(geometry, Geometry):
            raise InputError(
                f"a problem needs a Geometry, not a {type(geometry).__name__}. See Geometry.read, "
                "Geometry.from_meshio and Problem.load."
            )
        self._start(geometry)

    @classmethod
    def load(cls, path: _convert.PathLike) -> Problem:
        """Reads a problem file. Its [solver] table gives the defaults of `solve`."""
        problem = cls.__new__(cls)
        problem._start(Source(path))
        return problem

    @property
    def geometry(self) -> Geometry:
        """The shape."""
        return self._origin if isinstance(self._origin, Geometry) else Geometry(part_of, self, "problem_geometry")

    def constant(self, name: str, value: float) -> Problem:
        """Names a number for use in expressions."""
        return self._state("constant", [name], value=float(_convert.vector(value, name, 1)[0]))

    def region(
        self, name: Name, *, beta: Union[Data, Tensor, None] = None, alpha: Optional[Data] = None,
        f: Optional[Data] = None, exact: Optional[Data] = None, at: Optional[ArrayLike] = None,
    ) -> Problem:
        """Gives the coefficients of the regions that a name or a glob picks, or of the one at the point `at`.

        beta may be a symmetric tensor, as [kx, ky] or [[kxx, kxy], [kxy, kyy]], with any data as its entries.
        With `exact`, data that is left out is derived from it, and the report has the true errors.
        """
        copied = with_entries(beta, lambda: self.geometry.dimension)
        return self._state("region", [name], beta=copied, alpha=alpha, f=f, exact=exact, at=self._vector(at, "at"))

    def hole(self, name: Name, *, at: Optional[ArrayLike] = None) -> Problem:
        """Leaves a region out. Its outline becomes a part of the boundary."""
        return self._state("hole", [name], at=self._vector(at, "at"))

    def interface(
        self, minus: Name, plus: Name, *, jump: Optional[Data] = None, flux_jump: Optional[Data] = None,
        conductance: Optional[Data] = None,
    ) -> Problem:
        """Gives [u] and [beta du/dn] as plus less minus, with n from minus to plus.

        `conductance` is h in beta du/dn = h ([u] - jump), in place of a flux jump.
        """
        return self._state("interface", [minus, plus], jump=jump, flux_jump=flux_jump, conductance=conductance)

    def boundary(
        self, name: Name, *, dirichlet: Optional[Data] = None, neumann: Optional[Data] = None,
        flux: Optional[Data] = None, robin: Optional[Terms] = None, where: Optional[Data] = None,
        convection: Optional[Terms] = None, total_flux: Union[float, str, None] = None,
        conductance: Optional[Data] = None, open: Union[float, str, None] = None,
    ) -> Problem:
        """Gives one condition, with n outward. Parts with none are insulated.

        Args:
            dirichlet: u.
            neumann: du/dn.
            flux: beta du/dn.
            robin: (a, b, g) in a u + b du/dn = g, or a dict with those keys.
            where: A condition that picks the part, for a boundary with no name.
            convection: (h, ambient) in beta du/dn = h (ambient - u), or a dict with those keys.
            total_flux: That through a floating conductor or an electrode, whose value is in `report.potential`.
            conductance: That of a contact in front of such an electrode.
            open: The material behind the part goes on for ever, and u tends to this constant or linear function.
        """
        return self._state(
            "boundary", [name], dirichlet=dirichlet, neumann=neumann, flux=flux, where=where, total_flux=total_flux,
            conductance=conductance, open=open, **_terms("robin", robin), **_terms("convection", convection),
        )

    def source(
        self, at: ArrayLike, *, strength: Union[float, str, None] = None, dipole: Optional[ArrayLike] = None,
    ) -> Problem:
        """Adds strength x delta - dipole . grad delta to -div(beta grad u). Each call adds another."""
        vectors = {"at": self._vector(at, "at"), "dipole": self._vector(dipole, "dipole")}
        return self._state("source", [], strength=strength, **vectors)

    def periodic(self, axes: Iterable[str], gradient: Optional[ArrayLike] = None) -> Problem:
        """Makes u - gradient . x periodic along some axes of the bounding box, such as ["x", "y"] or "xy"."""
        if not isinstance(axes, Iterable):
            raise InputError(f'axes is {axes!r}. It must be names of axes, such as ["x", "y"].')
        names = ",".join(str(axis) for axis in axes if axis not in (",", " "))
        return self._state("periodic", [names], gradient=self._vector(gradient, "gradient"))

    def axisymmetric(self) -> Problem:
        """Takes a 2D geometry as the half section of a solid of revolution, with x the radius and y the axis."""
        return self._state("axisymmetric", [])

    def solve(
        self, tolerance: Optional[float] = None, *, max_seconds: Optional[float] = None, seed: Optional[int] = None,
        threads: Optional[int] = None, method: Optional[str] = None, backend: Optional[str] = None,
        device: Optional[str] = None, progress: Union[bool, Callable[[Progress], Optional[bool]], None] = None,
        communicator: Any = None, feature_size: Optional[float] = None, **settings: Any,
    ) -> Solution:
        """Trains the network. If it falls short of the tolerance, it warns and returns its best solution.

        Args:
            tolerance: The target for max|u - exact| / max|exact|; 1e-6 by default.
            max_seconds: The time after which the best solution so far is returned; 60 by default.
            seed: The same seed and thread count give the same bits.
            threads: The most to use. By default it follows OMP_NUM_THREADS and the CPU affinity.
            method: "auto" or "paper".
            backend: "cpu" or "torch".
            device: "cpu", "cuda" or "cuda:N".
            progress: Whether a long solve shows a bar, as by default in a terminal or notebook; or a function that is
                given each `Progress` and may return False to stop.
            communicator: An mpi4py communicator whose ranks share the rows. All of them must make this call.
            feature_size: The width of the narrowest feature in the data that your functions give. They are then read
                at points close enough to meet it. Expressions need none, since they are searched.
            settings: Any other key of a problem file's [solver] table. The paper's interior_samples,
                interface_samples and boundary_samples may be (n, d) arrays.
        """
        settings.update(
            tolerance=tolerance, max_seconds=max_seconds, seed=seed, threads=threads, method=method, backend=backend,
            device=device, feature_size=feature_size,
        )
        solution = Solution(_solving.solve(self._starter("solution", "solve"), settings, progress, communicator))
        _warn_if_short(solution.report)
        return solution

    def matrix(
        self, terminals: Union[Name, Iterable[Name]], tolerance: Optional[float] = None, *,
        progress: Union[bool, _solving.Watcher, None] = None, communicator: Any = None, **settings: Any,
    ) -> TerminalMatrix:
        """The capacitance or conductance matrix of some parts of the boundary, given by names or globs.

        It takes the keywords of `solve`, and likewise warns if it falls short. The tolerance is the target for each
        error bar, as a share of the largest entry.
        """
        listed = terminals if isinstance(terminals, Iterable) and not isinstance(terminals, str) else [terminals]
        names = [_convert.text(name) for name in listed]
        start = self._starter("matrix", "matrix", len(names), (ctypes.c_char_p * len(names))(*names))
        handle = _solving.solve(start, {**settings, "tolerance": tolerance}, progress, communicator)
        found = _matrices.read(handle, TerminalMatrix, "matrix")
        _warn_if_short(found)
        return found

    def effective(
        self, tolerance: Optional[float] = None, *, progress: Union[bool, _solving.Watcher, None] = None,
        communicator: Any = None, **settings: Any,
    ) -> EffectiveTensor:
        """The effective beta of a periodic cell, with options as for `matrix`. If no axes are periodic, all are."""
        start = self._starter("matrix", "effective")
        handle = _solving.solve(start, {**settings, "tolerance": tolerance}, progress, communicator)
        found = _matrices.read(handle, EffectiveTensor, "beta")
        _warn_if_short(found)
        return found

    def __repr__(self) -> str:
        origin = self._origin
        stated = "".join(f", {verb} {'|'.join(map(str, names))}".rstrip() for verb, names, _ in self._statements)
        return f"<cusp.Problem {f'on {origin}' if isinstance(origin, Geometry) else os.fsdecode(origin.given)}{stated}>"

    def __getstate__(self) -> dict[str, Any]:
        return {"_origin": self._origin, "_statements": list(self._statements)}

    def _start(self, origin: Union[Geometry, Source]) -> None:
        self._origin = origin
        self._statements: list[tuple[str, list[Name], dict[str, Any]]] = []
        self._made = self._make()

    def _make(self) -> Handle:
        if isinstance(self._origin, Geometry):
            handle = Handle("problem", "problem_create", self._origin._handle)
        else:
            handle = Handle("problem", "problem_load", self._origin.path())
        for statement in self._statements:
            _apply(handle, *statement)
        return handle

    def _state(self, verb: str, names: list[Name], **data: Any) -> Problem:
        _apply(self._handle, verb, names, data)
        self._statements.append((verb, names, data))
        return self

    def _vector(self, value: Optional[ArrayLike], name: str) -> Optional[_convert.Floats]:
        return None if value is None else _convert.vector(value, name, self.geometry.dimension).copy()

    def _starter(self, kind: str, verb: str, *arguments: Any) -> Callable[[_abi.Options], Handle]:
        handle = self._handle
        return lambda options: Handle(kind, f"problem_{verb}", handle, *arguments, options)


def _apply(problem: Handle, verb: str, names: list[Name], data: dict[str, Any]) -> None:
    if verb in _STRUCTS:
        place = f'{verb} "{" | ".join(map(str, names))}"' if names else f"a {verb}"
        arguments = [_STRUCTS[verb](**{
            key: _convert.pointer(value) if key in _VECTORS else field(value, f"{key} of {place}")
            for key, value in data.items()
        })]
        problem.keep += arguments
    else:
        arguments = [_convert.pointer(value) if key in _VECTORS else value for key, value in data.items()]
    call(f"problem_{verb}", problem, *map(_convert.text, names), *arguments)


def _terms(condition: str, given: Optional[Terms]) -> dict[str, Data]:
    if given is None:
        return {}
    keys, needed, meaning = _TERMS[condition]
    is_tuple = isinstance(given, (list, tuple)) and len(given) <= len(keys)
    terms = dict(zip(keys, given)) if is_tuple else dict(given) if isinstance(given, Mapping) else {}
    if not set(keys[:needed]) <= set(terms) <= set(keys):
        raise InputError(f"{condition} must be ({', '.join(keys)}), or a dict with those keys, for {meaning}.")
    return {f"{condition}_{key}": value for key, value in terms.items()}


def _warn_if_short(outcome: Union[Report, Response]) -> None:
    if not outcome.converged:
        warnings.warn(f"not converged: {outcome.message}", ConvergenceWarning, stacklevel=3)
