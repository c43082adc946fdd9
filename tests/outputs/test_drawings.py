"""Drawings written by ezdxf have the shapes that ezdxf gives them, and solve as their meshes do."""
import json
import math
import random
from collections.abc import Callable
from pathlib import Path
from typing import Any

import ezdxf
import gmsh
import numpy as np
import pytest
from ezdxf.math import Matrix44


def add_shape(layout: Any, kind: int, chance: random.Random, attributes: dict[str, Any]) -> Any:
    """A closed curve within 2 of the origin."""
    turns = np.arange(6) * math.pi / 3
    ring = [np.array([math.cos(turn), math.sin(turn)]) * chance.uniform(1, 1.5) for turn in turns]
    bulged = [(*point, chance.uniform(-0.2, 0.4)) for point in ring]
    if kind == 0:
        return layout.add_circle(ring[0] / 3, 1.2, attributes)
    if kind == 1:
        return layout.add_polyline2d(bulged, format="xyb", close=True, dxfattribs=attributes)
    if kind == 2:
        return layout.add_lwpolyline(bulged, format="xyb", close=True, dxfattribs=attributes)
    if kind == 3:
        return layout.add_ellipse(ring[0] / 3, ring[1], 0.4, dxfattribs=attributes)
    weights = [chance.uniform(0.5, 2) for _ in range(7)]
    return layout.add_rational_spline([*ring, ring[0]], weights, degree=chance.randint(2, 5), dxfattribs=attributes)


def outline(entity: Any) -> Any:
    """Points round an entity, in its block's coordinates."""
    if entity.dxftype() == "SPLINE":
        return np.array([point.xyz for point in entity.construction_tool().approximate(3000)])
    arcs = [entity] if entity.dxftype() in ("CIRCLE", "ELLIPSE") else entity.virtual_entities()
    return np.array([point.xyz for arc in arcs for point in arc.flattening(2e-6)])


def area(points: Any, centre: Any) -> float:
    """The area inside points that can all be seen from a centre, in any order."""
    x, y = (points - centre)[np.argsort(np.arctan2(*(points - centre)[:, 1::-1].T))][:, :2].T
    return float(x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2


@pytest.mark.parametrize(("release", "form", "kinds"), [("R12", "bin", 2), ("R2000", "asc", 5), ("R2018", "bin", 5)])
def test_shapes_in_nested_blocks_agree_with_ezdxf(
    cusp: Callable[..., str], tmp_path: Path, release: str, form: str, kinds: int
) -> None:
    chance, drawing, areas, points = random.Random(release), ezdxf.new(release), {}, []

    def placement() -> dict[str, Any]:
        scales = {axis: chance.choice([-1, 1]) * chance.uniform(0.5, 1.5) for axis in ("xscale", "yscale")}
        return {**scales, "rotation": chance.uniform(0, 360), "extrusion": (0, 0, chance.choice([-1, 1]))}

    for index in range(10):
        inner, outer = (drawing.blocks.new(f"{name}{index}", (chance.random(), chance.random())) for name in "ab")
        shape = add_shape(inner, index % kinds, chance, {"extrusion": (0, 0, chance.choice([-1, 1]))})
        nested = outer.add_blockref(inner.name, (1, 0), placement())
        placed = drawing.modelspace().add_blockref(outer.name, (0, 30 * index), placement())
        placed.dxf.layer = f"Mat\u00e9riau {index}"
        matrix, local = np.array(list(Matrix44.chain(nested.matrix44(), placed.matrix44()).rows())), outline(shape)
        areas[placed.dxf.layer] = area(local, local.mean(axis=0)) * abs(np.linalg.det(matrix[:2, :2]))
        points.append(local @ matrix[:3, :2] + matrix[3, :2])
    drawing.saveas(tmp_path / "shapes.dxf", fmt=form)

    found = json.loads(cusp("inspect", tmp_path / "shapes.dxf", "--json"))
    assert {region["name"]: region["measure"] for region in found["regions"]} == pytest.approx(areas, rel=2e-5)
    cloud = np.concatenate(points)
    np.testing.assert_allclose(found["bounds"], [cloud.min(axis=0), cloud.max(axis=0)], atol=2e-5)


def test_a_drawing_and_its_mesh_give_the_same_solution(cusp: Callable[..., str], tmp_path: Path) -> None:
    """A plate with a disc, an ellipse that is a hole, and a rectangle that stands on its edge."""
    drawing = ezdxf.new()
    space = drawing.modelspace()
    space.add_lwpolyline([(0, 0), (4, 0), (4, 2), (0, 2)], close=True, dxfattribs={"layer": "plate"})
    space.add_lwpolyline([(1.5, 0), (2.5, 0), (2.5, 0.5), (1.5, 0.5)], close=True, dxfattribs={"layer": "chip"})
    space.add_circle((1, 1.2), 0.4, {"layer": "disc"})
    space.add_ellipse((3, 1.2), (0.5, 0), 0.6, dxfattribs={"layer": "bore"})
    drawing.saveas(tmp_path / "plate.dxf")

    gmsh.clear()
    occ = gmsh.model.occ
    inclusions = [occ.addRectangle(1.5, 0, 0, 1, 0.5), occ.addDisk(1, 1.2, 0, 0.4, 0.4)]
    inclusions.append(occ.addDisk(3, 1.2, 0, 0.5, 0.3))
    whole, *parts = occ.fragment([(2, occ.addRectangle(0, 0, 0, 4, 2))], [(2, tag) for tag in inclusions])[1]
    occ.synchronize()
    for name, surfaces in zip(["chip", "disc", "bore", "plate"], [*parts, set(whole).difference(*parts)]):
        gmsh.model.setPhysicalName(2, gmsh.model.addPhysicalGroup(2, [tag for _, tag in surfaces]), name)
    gmsh.model.mesh.setSize(gmsh.model.getEntities(0), 0.05)
    gmsh.model.mesh.generate(2)
    gmsh.write(str(tmp_path / "plate.msh"))

    np.savetxt(tmp_path / "points.txt", np.random.default_rng(1).uniform([0, 0], [4, 2], (200, 2)))
    fluxes, values = [], []
    for name in ("plate.dxf", "plate.msh"):
        (tmp_path / "plate.toml").write_text(f"""
            geometry.file = "{name}"
            region = {{plate.beta = 1, chip.beta = 10, disc.beta = 0.1, bore.hole = true}}
            boundary = {{cold = {{where = "x < 1e-9", dirichlet = 0}}, hot = {{where = "x > 4 - 1e-9", dirichlet = 1}}}}
            """)
        report = cusp("solve", tmp_path / "plate.toml", "-o", tmp_path / "u.cusp", "--json", "--tolerance", 1e-5)
        rows = cusp("eval", tmp_path / "u.cusp", tmp_path / "points.txt").splitlines()[1:]
        fluxes.append(json.loads(report)["flux"]["hot"])
        values.append([float(row.split(",")[-1]) for row in rows])
    assert fluxes[0] == pytest.approx(fluxes[1], rel=1e-5)
    np.testing.assert_allclose(values[0], values[1], atol=1e-5)
