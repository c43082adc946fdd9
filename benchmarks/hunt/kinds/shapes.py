"""Coarse meshes whose true shape could be mistaken, and extremes that could."""

import math
from dataclasses import replace

import numpy as np

from .. import rules
from ..case import Case, hunt
from ..closed_forms import Body, Part, Solution, brick
from ..geometries import Element, loop, mesh, regular_corners
from ..layers import Layer, ball, fixed
from ..rules import graded


@hunt("shapes", (5,), (7,), (12,), (24,), (48,), tolerance=1e-5)
def polygon(count: int) -> Case:
    """A regular one, whose every side is an entity."""
    corners = regular_corners(count)
    cells: list[Element] = [(2, "body", 1, [(0, 0), *edge[3]]) for edge in loop(corners, "", int)]
    geometry = mesh(loop(corners, "rim", lambda i: i + 1) + cells)
    body = Body(geometry, {"body": rules.fan(corners, [])}, {"rim": Part(rules.fan(corners, [], is_rim=True))})
    return Solution("2 - x^2 - y^2 + exp(x) * sin(y)").on(body)


@hunt("shapes", (6,), (8,), (16,), tolerance=1e-3)
def prism(count: int) -> Case:
    """Each flat face is an entity."""
    corners = regular_corners(count)
    faces: list[Element] = []
    for _, _, entity, (a, b) in loop(corners, "", lambda i: i + 3):
        faces += [(2, "wall", entity, [(*a, 0), (*b, 0), (*b, 1)]), (2, "wall", entity, [(*a, 0), (*b, 1), (*a, 1)])]
        faces += [(2, name, z + 1, [(0, 0, z), (*a, z), (*b, z)]) for z, name in enumerate(("base", "lid"))]
    parts = {name: Part(rules.fan(corners, [[z]], normal=2 * z - 1)) for z, name in enumerate(("base", "lid"))}
    parts["wall"] = Part(rules.fan(corners, [[0, 1]], is_rim=True))
    case = Solution("2 - x^2 - y^2 + x * z").on(Body(mesh(faces), {"body": rules.fan(corners, [[0, 1]])}, parts))
    return replace(case, tables=case.tables.replace("[region.body]\n", "[region.body]\nat = [0.1, 0.1, 0.5]\n"))


@hunt("shapes", (8, 1), (12, 4), (16, 1), (8, 4), (40, 2), tolerance=1e-5)
def coarse_cable(count: int, arcs: int) -> Case:
    """Two circles of so many edges, in so many entities each."""
    layers = [Layer(0.5, 10, f=-4), Layer(1)]
    inner = loop(regular_corners(count, 0.5), "inner", lambda i: 1 + i * arcs // count)
    outer = loop(regular_corners(count), "domain", lambda i: 1 + arcs + i * arcs // count)
    return replace(ball(2, layers, fixed(0)), geometry=mesh(inner + outer))


@hunt("extremes", (4, 1e-3), (10, 1e-4), (16, 1e-2))
def egg_box(count: int, sag: float) -> Case:
    """Its peaks are nearly of one height."""
    cuts = graded(0, 1, panels=2 * count)
    waves = f"sin({count} * pi * x) * sin({count} * pi * y)"
    summits = [(np.array(cell) + 0.5) / count for cell in np.ndindex(count, count)]
    return Solution(f"{waves} * (1 - {sag} * ((x - 0.62)^2 + (y - 0.29)^2))", summits=summits).on(brick(cuts, cuts))


@hunt("extremes", (2e-2,), (2e-3,), tolerance=1e-5)
def needle_beside_a_hill(width: float) -> Case:
    """The needle is a little the higher."""
    body = brick(graded(0, 1, 0.85, least=width / 3), graded(0, 1, 0.2, least=width / 3))
    hill = math.sin(math.pi * 0.85) * math.sin(math.pi * 0.2)
    needle = f"{1.001 - hill} / (1 + ((x - 0.85)^2 + (y - 0.2)^2) / {width}^2)"
    return Solution(f"sin(pi * x) * sin(pi * y) + {needle}").on(body)


@hunt("extremes", (2,))
@hunt("extremes", (3,), tolerance=1e-4)
def ridge(dimension: int) -> Case:
    """A curved crest that is almost level."""
    cuts = np.linspace(-1, 1, 7)
    squared = " + ".join(f"{axis}^2" for axis in "xyz"[:dimension])
    return Solution(f"1 - ({squared} - 0.4)^2 + 0.001 * (x + 2 * y)").on(brick(*[cuts] * dimension))
