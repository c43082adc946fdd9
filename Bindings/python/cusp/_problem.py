"""Stating and solving a problem."""
from __future__ import annotations

import os
import warnings
from typing import Any, Callable, Mapping, Optional, Sequence, Union

from numpy.typing import ArrayLike

from . import _abi, _convert, _solving
from ._errors import ConvergenceWarning, InputError
from ._fields import Data, field
from ._geometry import Geometry, part_of
from ._handle import Handle, Remade, Source
from ._library import call
from ._report import Progress
from ._solution import Solution

Name = Union[str, int]
_STRUCTS = {"region": _abi.Region, "interface": _abi.Interface, "boundary": _abi.Boundary}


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
        self, name: Name, *, beta: Optional[Data] = None, alpha: Optional[Data] = None, f: Optional[Data] = None,
        exact: Optional[Data] = None, at: Optional[ArrayLike] = None,
    ) -> Problem:
        """Gives the coefficients of the regions that a name or a glob picks, or of the one at the point `at`.

        With `exact`, data that is left out is derived from it, and the report has the true errors.
        """
        return self._state("region", [name], beta=beta, alpha=alpha, f=f, exact=exact, at=self._point(at))

    def hole(self, name: Name, *, at: Optional[ArrayLike] = None) -> Problem:
        """Leaves a region out. Its outline becomes a part of the boundary."""
        return self._state("hole", [name], at=self._point(at))

    def interface(
        self, minus: Name, plus: Name, *, jump: Optional[Data] = None, flux_jump: Optional[Data] = None,
        conductance: Optional[Data] = None,
    ) -> Problem:
        """Gives [u] and [beta du/dn] as plus less minus, with n from minus to plus, or h in beta du/dn = h [u]."""
        return self._state("interface", [minus, plus], jump=jump, flux_jump=flux_jump, conductance=conductance)

    def boundary(
        self, name: Name, *, dirichlet: Optional[Data] = None, neumann: Optional[Data] = None,
        flux: Optional[Data] = None, robin: Union[Sequence[Data], Mapping[str, Data], None] = None,
        where: Optional[Data] = None,
    ) -> Problem:
        """Gives u, du/dn, beta du/dn, or (a, b, g) in a u + b du/dn = g, with n outward.

        `where` is a condition that picks the part, for a boundary with no name. Parts with no condition are insulated.
        """
        terms = {} if robin is None else _robin_terms(robin)
        return self._state("boundary", [name], dirichlet=dirichlet, neumann=neumann, flux=flux, where=where, **terms)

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
        solution = Solution(_solving.solve(self._handle, settings, progress, communicator))
        if not solution.report.converged:
            warnings.warn(f"not converged: {solution.report.message}", ConvergenceWarning, stacklevel=2)
        return solution

    def __repr__(self) -> str:
        origin = self._origin
        stated = "".join(f", {verb} {'|'.join(map(str, names))}" for verb, names, _ in self._statements)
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

    def _point(self, at: Optional[ArrayLike]) -> Optional[_convert.Floats]:
        return None if at is None else _convert.vector(at, "at", self.geometry.dimension).copy()


def _apply(problem: Handle, verb: str, names: list[Name], data: dict[str, Any]) -> None:
    if verb == "constant":
        argument = data["value"]
    elif verb == "hole":
        argument = _convert.pointer(data["at"])
    else:
        place = f'{verb} "{" | ".join(map(str, names))}"'
        argument = _STRUCTS[verb](**{
            key: _convert.pointer(value) if key == "at" else field(value, f"{key} of {place}")
            for key, value in data.items()
        })
        problem.keep.append(argument)
    call(f"problem_{verb}", problem, *map(_convert.text, names), argument)


def _robin_terms(robin: Union[Sequence[Data], Mapping[str, Data]]) -> dict[str, Data]:
    is_tuple = isinstance(robin, (list, tuple)) and len(robin) <= 3
    terms = dict(zip("abg", robin)) if is_tuple else dict(robin) if isinstance(robin, Mapping) else {}
    if not {"a", "b"} <= set(terms) <= {"a", "b", "g"}:
        raise InputError("robin must be (a, b, g), or a dict with those keys, for a u + b du/dn = g.")
    return {f"robin_{key}": value for key, value in terms.items()}
