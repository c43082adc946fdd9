"""Meshes held in arrays, and meshio's meshes."""
from dataclasses import dataclass
from typing import Any, Mapping, Optional, Sequence, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _abi, _convert
from ._errors import InputError

Names = Mapping[str, tuple[int, int]]

# Gmsh's numbers for the types that meshio names.
_TYPES = {
    "vertex": 15, "line": 1, "line3": 8, "line4": 26, "line5": 27, "line6": 28,
    "triangle": 2, "triangle6": 9, "triangle10": 21, "triangle15": 23, "triangle21": 25,
    "quad": 3, "quad8": 16, "quad9": 10, "quad16": 36, "quad25": 37, "quad36": 38,
    "tetra": 4, "tetra10": 11, "tetra20": 29, "tetra35": 30, "tetra56": 31,
    "hexahedron": 5, "hexahedron20": 17, "hexahedron27": 12, "hexahedron64": 92, "hexahedron125": 93,
    "wedge": 6, "wedge15": 18, "wedge18": 13, "wedge40": 90, "pyramid": 7, "pyramid13": 19, "pyramid14": 14,
}

# Where meshio follows VTK's order: the place in a meshio cell of each of Gmsh's nodes.
_HEXAHEDRON_EDGES = [8, 11, 16, 9, 17, 10, 18, 19, 12, 15, 13, 14]
_GMSH_ORDER = {
    "tetra10": [*range(8), 9, 8],
    "hexahedron20": [*range(8), *_HEXAHEDRON_EDGES],
    "hexahedron27": [*range(8), *_HEXAHEDRON_EDGES, 24, 22, 20, 21, 23, 25, 26],
    "wedge15": [*range(6), 6, 8, 12, 7, 13, 14, 9, 11, 10],
    "pyramid13": [*range(5), 5, 8, 9, 6, 10, 7, 11, 12],
}


@dataclass(frozen=True)
class Cells:
    """Cells of one type. Those of the mesh's dimension fill regions; tagged facets name the boundary.

    Attributes:
        nodes: A row of node numbers for each cell, in Gmsh's order.
        tags: The group of each cell, or one for all, with 0 for none.
        type: Gmsh's number or meshio's name ("quad", "triangle6"); None for simplices.
        entities: The smooth curve or surface that each cell lies in, which tells corners from curves.
    """

    nodes: ArrayLike
    tags: Optional[ArrayLike] = None
    type: Union[int, str, None] = None
    entities: Optional[ArrayLike] = None


def describe(nodes: ArrayLike, blocks: Sequence[Cells], names: Names, first_index: int) -> _abi.Mesh:
    points = _convert.table(nodes, "nodes")
    groups = [
        _abi.Group(dimension=int(dimension), tag=int(tag), name=_convert.text(name))
        for name, (dimension, tag) in names.items()
    ]
    return _abi.Mesh(
        dimension=points.shape[1], node_count=len(points), nodes=_convert.pointer(points), first_index=first_index,
        block_count=len(blocks), blocks=(_abi.Cells * len(blocks))(*map(_describe_cells, blocks)),
        group_count=len(groups), groups=(_abi.Group * len(groups))(*groups),
    )


def _describe_cells(cells: Cells) -> _abi.Cells:
    nodes = _convert.integers(cells.nodes, "the cells")
    if nodes.ndim != 2:
        raise InputError(f"the cells have the shape {nodes.shape}. They must have a row of nodes for each cell.")
    if isinstance(cells.type, str) and cells.type not in _TYPES:
        raise InputError(f'cells of the type "{cells.type}" are not supported. The types are: {", ".join(_TYPES)}.')

    def for_each_cell(values: Optional[ArrayLike], name: str) -> Any:
        if values is None:
            return None
        whole = _convert.integers(np.ravel(values), name)
        if whole.size not in (1, len(nodes)):
            raise InputError(f"there are {whole.size} {name} for {len(nodes)} cells.")
        return _convert.pointer(np.ascontiguousarray(np.broadcast_to(whole, len(nodes))))

    return _abi.Cells(
        type=_TYPES[cells.type] if isinstance(cells.type, str) else cells.type or 0,
        nodes_per_cell=nodes.shape[1], count=len(nodes), nodes=_convert.pointer(nodes),
        tags=for_each_cell(cells.tags, "tags"), entities=for_each_cell(cells.entities, "entities"),
    )


def from_meshio(mesh: Any, key: Optional[str]) -> tuple[list[Cells], Names]:
    tags, names = _groups(mesh, key)
    entities = mesh.cell_data.get("gmsh:geometrical", [None] * len(mesh.cells))
    blocks = [
        Cells(np.asarray(block.data)[:, _GMSH_ORDER.get(block.type, slice(None))], block_tags, block.type, entity)
        for block, block_tags, entity in zip(mesh.cells, tags, entities)
    ]
    return blocks, names


def _groups(mesh: Any, key: Optional[str]) -> tuple[Sequence[Optional[ArrayLike]], Names]:
    """Each block's tags, from Gmsh's groups, the cell sets or the only integer cell data, and the names of the tags."""
    if key is None and "gmsh:physical" in mesh.cell_data:
        key = "gmsh:physical"
    sets = {name: members for name, members in mesh.cell_sets.items() if not name.startswith("gmsh:")}
    if key is None and sets:
        return _groups_from_sets(mesh, sets)
    if key is None:
        keys = [
            name for name, data in mesh.cell_data.items()
            if not name.startswith("gmsh:") and np.asarray(data[0]).dtype.kind in "iu"
        ]
        if len(keys) > 1:
            raise InputError(f"any of {', '.join(keys)} could hold the mesh's groups. Name one with tags=.")
        if not keys:
            return [None] * len(mesh.cells), {}
        key = keys[0]
    if key not in mesh.cell_data:
        raise InputError(f'the mesh has no cell data "{key}". It has: {", ".join(mesh.cell_data) or "none"}.')
    named = mesh.field_data.items() if key == "gmsh:physical" else ()
    return mesh.cell_data[key], {name: (int(pair[1]), int(pair[0])) for name, pair in named if np.size(pair) == 2}


def _groups_from_sets(mesh: Any, sets: Mapping[str, Any]) -> tuple[list[NDArray[np.int32]], Names]:
    """A cell in several sets goes to the smallest, since sets of all cells are common."""
    tags = [np.zeros(len(block.data), dtype=np.int32) for block in mesh.cells]
    names = {}
    by_size = sorted(sets, key=lambda name: -sum(np.size(members) for members in sets[name]))
    for tag, name in enumerate(by_size, start=1):
        for block, block_tags, members in zip(mesh.cells, tags, sets[name]):
            if members is not None and np.size(members):
                block_tags[np.asarray(members, dtype=np.intp)] = tag
                names[name] = (int(block.dim), tag)
    return tags, names
