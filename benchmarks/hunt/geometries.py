"""Meshes in MSH 2.2, and drawings."""

import itertools
from typing import Callable, Iterable, Sequence

import numpy as np

from .case import Array, Geometry, table

Point = tuple[float, ...]
Element = tuple[int, str, int, Sequence[Point]]
"""Its dimension, its group, its entity and its corners."""

TYPES = {(0, 1): 15, (1, 2): 1, (2, 3): 2, (2, 4): 3, (3, 8): 5}
CORNERS = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1)]


def side_name(axis: int, end: int) -> str:
    """As a level set's box has them."""
    return "xyz"[axis] + ("min", "max")[end]


def mesh(elements: Iterable[Element]) -> Geometry:
    """Equal points are one node."""
    nodes: dict[Point, int] = {}
    groups: dict[tuple[int, str], int] = {}
    rows: list[str] = []
    for dimension, group, entity, corners in elements:
        tags = " ".join(str(nodes.setdefault(corner, len(nodes) + 1)) for corner in corners)
        physical = groups.setdefault((dimension, group), len(groups) + 1)
        rows.append(f"{len(rows) + 1} {TYPES[dimension, len(corners)]} 2 {physical} {entity} {tags}")
    sections = {
        "PhysicalNames": [f'{dimension} {tag} "{name}"' for (dimension, name), tag in groups.items()],
        "Nodes": [f"{tag} " + " ".join(repr(float(x)) for x in (*at, 0, 0)[:3]) for at, tag in nodes.items()],
        "Elements": rows,
    }
    body = "".join(f"${name}\n{len(text)}\n" + "\n".join(text) + f"\n$End{name}\n" for name, text in sections.items())
    return Geometry(table("", file="shape.msh"), {"shape.msh": "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n" + body})


def grid(cuts: Sequence[Sequence[float]], region: Callable[..., str] = lambda *_: "body") -> Geometry:
    """The lines, rectangles or bricks between the cuts along each axis. `region` names a cell from its indices."""
    d = len(cuts)

    def corners(cell: Sequence[int], axes: list[int]) -> list[Point]:
        steps = [dict(zip(axes, corner)) for corner in CORNERS[:2 ** len(axes)]]
        return [tuple(cuts[k][cell[k] + step.get(k, 0)] for k in range(d)) for step in steps]

    elements: list[Element] = []
    for number, cell in enumerate(itertools.product(*(range(len(each) - 1) for each in cuts))):
        elements.append((d, region(*cell), number + 1, corners(cell, list(range(d)))))
        for axis, end in itertools.product(range(d), range(2)):
            if cell[axis] + end == end * (len(cuts[axis]) - 1):
                start = [i + end * (k == axis) for k, i in enumerate(cell)]
                face = corners(start, [k for k in range(d) if k != axis])
                elements.append((d - 1, side_name(axis, end), 2 * axis + end + 1, face))
    return mesh(sorted(elements, key=lambda element: element[0]))


def regular_corners(count: int, radius: float = 1) -> Array:
    """Anticlockwise about the origin, and none on an axis."""
    angles = 0.1 + 2 * np.pi * np.arange(count) / count
    return radius * np.stack([np.cos(angles), np.sin(angles)], axis=1)


def loop(corners: Array, group: str, entity: Callable[[int], int]) -> list[Element]:
    """A closed curve. `entity` is that of each edge."""
    return [(1, group, entity(i), [tuple(corners[i - 1]), tuple(corner)]) for i, corner in enumerate(corners)]


def drawing(entities: Iterable[tuple[str, str, dict[int, float]]]) -> Geometry:
    """A DXF file, from each entity's type, layer and group codes."""
    body = "".join(
        f"0\n{kind}\n8\n{layer}\n" + "".join(f"{code}\n{float(value)!r}\n" for code, value in groups.items())
        for kind, layer, groups in entities
    )
    return Geometry(table("", file="shape.dxf"), {"shape.dxf": f"0\nSECTION\n2\nENTITIES\n{body}0\nENDSEC\n0\nEOF\n"})
