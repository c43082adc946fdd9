"""The shape of a problem."""
from __future__ import annotations

import copy
import ctypes
import functools
import json
from typing import Any, Callable, Optional, Sequence, Union

import numpy as np
from numpy.typing import ArrayLike

from . import _abi, _convert, _meshes
from ._convert import Floats, PathLike, pointer
from ._errors import InputError
from ._fields import Data, field
from ._handle import Handle, Remade, Source
from ._library import call, deferred_interrupts
from ._meshes import Cells, Names


class Geometry(Remade):
    """Regions, the interfaces between them and the boundary. Make one with a class method. It never changes.

    The `options` of the methods for meshes and drawings are the keys of a problem file's [geometry] table:
    scale, smooth, entities, weld, join_tolerance and layers.
    """

    def __init__(self, maker: Callable[..., Handle], *arguments: Any) -> None:
        self._recipe = functools.partial(maker, *arguments)
        self._made = self._make()

    @classmethod
    def read(cls, path: PathLike, **options: Any) -> Geometry:
        """Reads a Gmsh mesh or a DXF drawing."""
        return cls(_read, "geometry_read", [Source(path)], options)

    @classmethod
    def read_tables(cls, nodes: PathLike, cells: PathLike, **options: Any) -> Geometry:
        """Reads tables of nodes and of simplices, such as DistMesh's p and t."""
        return cls(_read, "geometry_read_tables", [Source(nodes), Source(cells)], options)

    @classmethod
    def from_mesh(
        cls, nodes: ArrayLike, cells: Union[ArrayLike, Cells, Sequence[Cells]], tags: Optional[ArrayLike] = None, *,
        names: Optional[Names] = None, first_index: int = 0, **options: Any,
    ) -> Geometry:
        """A mesh held in arrays.

        Args:
            nodes: (n, d) coordinates.
            cells: An array of simplices, or `Cells` for other types and for tagged facets.
            tags: The region of each simplex.
            names: The (dimension, tag) of each named group. Other groups are known by their tags.
            first_index: The number of the first node, 0 or 1.
        """
        given: Any = [cells] if isinstance(cells, Cells) else cells
        if not (isinstance(given, (list, tuple)) and all(isinstance(block, Cells) for block in given)):
            given = [Cells(given, tags)]
        elif tags is not None:
            raise InputError("tags goes with a plain array of cells. Give each Cells its own tags.")
        return cls(_from_mesh, *copy.deepcopy((nodes, given, dict(names or {}), first_index, options)))

    @classmethod
    def from_meshio(cls, mesh: Any, tags: Optional[str] = None, **options: Any) -> Geometry:
        """A `meshio.Mesh`. `tags` names the cell data with its groups, where that is not plain."""
        blocks, names = _meshes.from_meshio(mesh, tags)
        return cls.from_mesh(mesh.points, blocks, names=names, **options)

    @classmethod
    def from_level_set(
        cls, box: ArrayLike, level_set: Optional[Data] = None, domain: Optional[Data] = None,
    ) -> Geometry:
        """A box, with the regions "minus" and "plus" where the level set is negative and positive.

        Args:
            box: The [low, high] of each axis, as in a problem file.
            level_set: An expression or a function of (n, d) points; None for no interface.
            domain: Negative in the part of the box that is kept.
        """
        return cls(_from_level_set, _corners(box), level_set, domain)

    @classmethod
    def from_grid(
        cls, first_node: ArrayLike, last_node: ArrayLike, level_set: ArrayLike, *,
        box: Optional[ArrayLike] = None, domain: Optional[Data] = None,
    ) -> Geometry:
        """Like `from_level_set`, with level_set[i, j] at (x[i], y[j]) of a uniform grid: meshgrid's indexing="ij".

        The box is the grid's own unless given. It may reach a cell beyond the nodes, as for a cell-centred grid.
        """
        corners = (None, None) if box is None else _corners(box, np.ndim(level_set))
        return cls(_from_grid, *copy.deepcopy((first_node, last_node, level_set)), corners, domain)

    @classmethod
    def from_points(cls, interfaces: Sequence[ArrayLike], boundaries: Sequence[ArrayLike]) -> Geometry:
        """Closed curves or surfaces fitted through bare points, with an (n, d) array for each."""
        if any(np.ndim(points) != 2 for points in [*interfaces, *boundaries]):
            raise InputError("interfaces and boundaries must be lists of (n, d) arrays.")
        return cls(_from_points, *copy.deepcopy((interfaces, boundaries)))

    @functools.cached_property
    def summary(self) -> dict[str, Any]:
        """All that `cusp inspect --json` prints."""
        summary = _abi.Summary()
        call("geometry_summary", self._handle, summary)
        return dict(json.loads(summary.json))

    @property
    def dimension(self) -> int:
        """The number of coordinates of a point."""
        return int(self.summary["dimension"])

    @property
    def bounds(self) -> Floats:
        """The low and high corners of the bounding box, (2, d)."""
        return np.array(self.summary["bounds"], dtype=np.float64)

    @property
    def regions(self) -> dict[str, float]:
        """The length, area or volume of each region, by name."""
        return {region["name"]: region["measure"] for region in self.summary["regions"]}

    @property
    def boundaries(self) -> list[str]:
        """The named parts of the boundary."""
        return [boundary["name"] for boundary in self.summary["boundaries"]]

    @property
    def interfaces(self) -> list[tuple[str, str]]:
        """The pairs of regions that touch."""
        return [(pair["between"][0], pair["between"][1]) for pair in self.summary["interfaces"]]

    def __repr__(self) -> str:
        return f"<cusp.Geometry {self.dimension}D, regions {list(self.regions)}, boundaries {self.boundaries}>"

    def _make(self) -> Handle:
        with deferred_interrupts():
            return self._recipe()


def part_of(owner: Remade, getter: str) -> Handle:
    return Handle("geometry", getter, owner._handle)


def _corners(box: ArrayLike, dimension: Optional[int] = None) -> tuple[Floats, Floats]:
    ranges = np.atleast_2d(_convert.floats(box, "box"))
    if ranges.shape != (dimension or len(ranges), 2):
        raise InputError(f"box has the shape {ranges.shape}. It must have a [low, high] for each axis.")
    return ranges[:, 0].copy(), ranges[:, 1].copy()


def _options(
    scale: float = 1, smooth: bool = True, entities: bool = False, weld: bool = False,
    join_tolerance: Optional[float] = None, layers: Union[str, Sequence[str], None] = None, **unknown: Any,
) -> _abi.GeometryOptions:
    if unknown:
        raise InputError(
            f'there is no geometry option "{min(unknown)}". '
            "The options are: scale, smooth, entities, weld, join_tolerance, layers."
        )
    # C reads zero as the default, and a negative tolerance as zero.
    if scale == 0 or (join_tolerance or 0) < 0:
        raise InputError("scale must be positive, and join_tolerance must not be negative.")
    return _abi.GeometryOptions(
        scale=scale, faceted=not smooth, entities=bool(entities), weld=bool(weld),
        join_tolerance=0 if join_tolerance is None else join_tolerance or -1,
        layers=None if layers is None else _convert.text(layers if isinstance(layers, str) else ",".join(layers)),
    )


def _read(reader: str, sources: list[Source], options: dict[str, Any]) -> Handle:
    return Handle("geometry", reader, *(source.path() for source in sources), _options(**options))


def _from_mesh(
    nodes: ArrayLike, blocks: list[Cells], names: Names, first_index: int, options: dict[str, Any],
) -> Handle:
    mesh = _meshes.describe(nodes, blocks, names, first_index)
    return Handle("geometry", "geometry_from_mesh", mesh, _options(**options))


def _from_level_set(corners: tuple[Floats, Floats], level_set: Optional[Data], domain: Optional[Data]) -> Handle:
    fields = field(level_set, "level_set"), field(domain, "domain")
    return Handle("geometry", "geometry_from_level_set", len(corners[0]), *map(pointer, corners), *fields)


def _from_grid(
    first_node: ArrayLike, last_node: ArrayLike, level_set: ArrayLike,
    corners: tuple[Optional[Floats], Optional[Floats]], domain: Optional[Data],
) -> Handle:
    grid = _convert.grid(first_node, last_node, _convert.floats(level_set, "level_set"))
    return Handle("geometry", "geometry_from_grid", grid, *map(pointer, corners), field(domain, "domain"))


def _from_points(interfaces: Sequence[ArrayLike], boundaries: Sequence[ArrayLike]) -> Handle:
    def clouds(arrays: Sequence[ArrayLike]) -> tuple[int, ctypes.Array[_abi.Cloud]]:
        return len(arrays), (_abi.Cloud * len(arrays))(*(_convert.cloud(points, "a cloud") for points in arrays))

    return Handle("geometry", "geometry_from_points", *clouds(interfaces), *clouds(boundaries))
