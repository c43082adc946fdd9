"""Writes the meshes, drawings and answers of samples/materials and benchmarks/problems. It does not use the library.

    python3 benchmarks/references.py [PROBLEM ...]
"""

import json
import subprocess
import sys
from itertools import product
from pathlib import Path
from typing import Any, Callable

import numpy as np
from matplotlib.path import Path as Polygon

import fem
from cases import APERTURE, ARRAY_RADIUS, ARRAY_SIDE, BENCHMARKS, BLOCKS, ROOT, SAMPLES, Case
from definition import Definition
from outlines import Array, write_drawing, write_mesh
from part_cases import PART_CASES
from parts import Condition, Part

Answer = tuple[Array, float, dict[str, float], float]
"""Values at the probes, max|u|, fluxes, and how much the values may be off."""


def probes_of(case: Case) -> Array:
    """Points all over the domain but clear of its circles, and ever nearer to the singular points."""
    random = np.random.default_rng(0)
    lower, upper = case.bounds
    points = list(random.uniform(lower, upper, (400 if case.is_large else 80, 2)))
    for corner in case.singular:
        for distance in (1e-2, 1e-3, 1e-4):
            angle = random.uniform(0, 2 * np.pi)
            points.append(corner + distance * case.width * np.array([np.cos(angle), np.sin(angle)]))

    def is_usable(point: Array) -> bool:
        gaps = [np.linalg.norm(point - disc.points[0]) - disc.radius for disc in case.outlines if disc.radius]
        is_inside = any(Polygon(np.array(outline.points)).contains_point(tuple(point))
                        for outline in case.outlines if not outline.radius) or min(gaps, default=1) < 0
        return bool(is_inside and all(abs(gap) > 0.02 for gap in gaps))

    return np.array([[float(f"{x:.7g}") for x in point] for point in points if is_usable(point)])


def by_elements(case: Case, probes: Array) -> Answer:
    problem = Definition(case.path, 2)
    counts = (4.5, 7) if case.is_grid else (20, 30)  # On a finer grid, rounding in the stretched cells would take over.
    coarse, fine = (fem.Solution(problem, fem.CurvedMesh.of(case, n, n, 6)) for n in counts)
    peak = float(np.abs(fine.u.x.array).max())
    return fine.at(probes), peak, fine.fluxes(), float(np.abs(fine.at(probes) - coarse.at(probes)).max() / peak)


def coating(case: Case, probes: Array) -> Answer:
    """u = (a + b / r^2) x in each shell, with a and b carried outward from the rod."""
    radii, betas = (1, 1.01), (10, 0.01, 1)
    shells = [(1.0, 0.0)]
    for radius, inner, outer in zip(radii, betas, betas[1:]):
        a, b = shells[-1]
        value, slope = a + b / radius**2, inner / outer * (a - b / radius**2)
        shells.append(((value + slope) / 2, (value - slope) / 2 * radius**2))
    squares = (probes**2).sum(axis=1)
    a_of, b_of = np.array(shells)[np.searchsorted(radii, np.sqrt(squares))].T
    return (a_of + b_of / squares) * probes[:, 0] / (shells[-1][0] + shells[-1][1] / 4), 2, {}, 0


def layered_slab(case: Case, probes: Array) -> Answer:
    """The layers, the joints and the air are resistances in series."""
    def resistance(x: Array) -> Array:
        return np.asarray(np.minimum(x, 0.01) / 200 + (x > 0.01) / 500 + np.clip(x - 0.01, 0, 0.002) / 0.25
                          + (x > 0.012) / 2000 + np.maximum(x - 0.012, 0) / 16)

    flow = float((100 - 20) / (resistance(np.array(0.02)) + 1 / 50))
    return 100 - flow * resistance(probes[:, 0]), 100, {"hot": 0.03 * flow, "air": -0.03 * flow}, 0


def array(case: Case, probes: Array) -> Answer:
    """By symmetry u is constant between columns and has no flux between rows, so each cell has the same problem.

    Rayleigh's multipoles meet the conditions on its disc, and are fitted to those on its sides by least squares.
    """
    reflection, orders = (10 - 1) / (10 + 1), np.arange(1, 100, 2)

    def terms(z: Any) -> tuple[Any, Any]:
        """The growing and the reflected part of each multipole, scaled to the corner of the cell."""
        z = z[:, None] * np.sqrt(2)
        return z**orders, -reflection * (2 * ARRAY_RADIUS**2 / z) ** orders

    along = np.sin(np.linspace(0, np.pi / 2, 300)) / 2
    side, top = 0.5 + 1j * along, along + 0.5j
    slopes = 1j * np.subtract(*terms(top)) * orders / top[:, None]
    matrix = np.vstack([np.add(*terms(side)).real, slopes.real])
    wanted = np.repeat([0.5, 0], len(along))
    weights = np.linalg.lstsq(matrix, wanted, rcond=None)[0]

    local = (probes % 1 - 0.5) @ [1, 1j]
    growing, reflected = terms(local)
    values = np.where(np.abs(local)[:, None] < ARRAY_RADIUS, (1 - reflection) * growing, growing + reflected).real
    flux = float(2 * np.subtract(*(np.add(*terms(np.array([z]))).imag @ weights for z in (0.5 + 0.5j, 0.5)))[0])
    return ((np.floor(probes[:, 0]) + 0.5 + values @ weights) / ARRAY_SIDE, 1, {"left": -flux, "right": flux},
            float(np.abs(matrix @ weights - wanted).max()))


def in_fractures() -> Array:
    """A point inside the fracture beside each side of a block."""
    points = []
    for block in BLOCKS:
        corners = np.array(block.points)
        for start, end in zip(corners, np.roll(corners, -1, axis=0)):
            along = (end - start) / np.linalg.norm(end - start)
            points.append(0.7 * start + 0.3 * end + APERTURE / 4 * np.array([along[1], -along[0]]))
    return np.array([point for point in np.round(points, 9) if 0 < point.min() and point.max() < 1])


CASES = SAMPLES | {name: BENCHMARKS[name] for name in ("fractures", "array")}
CLOSED_FORMS: dict[str, Callable[[Case, Array], Answer]] = {
    "coating": coating, "layered-slab": layered_slab, "array": array}
THIN_PROBES = {"coating": [[radius, 0] for radius in (0.999, 1.001, 1.005, 1.009, 1.011)], "fractures": in_fractures()}


def write_geometry(name: str, case: Case) -> None:
    """A sample has both a mesh and a drawing, and a benchmark the one that its problem file names."""
    named = Definition(case.path, 2).tables["geometry"]["file"]
    if name in SAMPLES or named.endswith(".msh"):
        write_mesh(case.outlines, case.width / 4, 48 if name == "coating" else 10, case.path.with_suffix(".msh"))
    if name in SAMPLES or named.endswith(".dxf"):
        write_drawing(case.outlines, case.path.with_suffix(".dxf"))


def write_json(path: Path, answer: dict[str, Any]) -> None:
    lines = ",\n".join(f" {json.dumps(key)}: {json.dumps(value)}" for key, value in answer.items())
    path.write_text(f"{{\n{lines}\n}}\n")


def probes_in(part: Part) -> Array:
    """Points inside each block, its vertices, and the middles of its edges and faces."""
    shares = np.array([*np.random.default_rng(0).uniform(size=(30, 3)), *product((0, 0.5, 1), repeat=3)])
    corners = np.array([block.points for block in part.blocks])
    return np.unique(np.concatenate([low + shares * (high - low) for low, high in corners]).round(6), axis=0)


def write_part(path: Path, part: Part) -> None:
    """The answer is from the spectral elements of the random study."""
    probes, materials = probes_in(part).tolist(), part.materials
    sides = [*(axis + end for axis in "xyz" for end in ("min", "max")), "recess"]
    description = {
        "blocks": [{"low": block.points[0], "high": block.points[1], "material": list(materials).index(block.region)}
                   for block in part.blocks],
        "betas": [each.beta for each in materials.values()], "sources": [each.f for each in materials.values()],
        "sides": [vars(part.sides.get(side, Condition(0, transfer=0))) for side in sides], "probes": probes}
    command = ["dotnet", "run", "--project", str(ROOT / "benchmarks" / "Cusp.Study"), "--", "answer"]
    answer = json.loads(subprocess.check_output(command, input=json.dumps(description), text=True))
    write_json(path, {"source": "spectral elements on a graded tensor grid", "probes": probes} | answer)
    print(f"{path.stem}: {len(probes)} probes, uncertainty {answer['uncertainty']:.1e}", flush=True)


def write(name: str, case: Case) -> None:
    write_geometry(name, case)
    probes = np.array([*probes_of(case), *THIN_PROBES.get(name, [])])
    values, peak, fluxes, uncertainty = CLOSED_FORMS.get(name, by_elements)(case, probes)
    answer = {"source": "closed form" if name in CLOSED_FORMS else "FEniCSx", "tolerance": 1e-4,
              "uncertainty": float(f"{uncertainty:.1e}"),
              "peak": peak, "flux": fluxes, "probes": probes.tolist(), "u": values.tolist()}
    write_json(case.path.with_suffix(".json"), answer)
    print(f"{name}: {len(probes)} probes, uncertainty {uncertainty:.1e}, fluxes {fluxes}", flush=True)


if __name__ == "__main__":
    answers = {name: (case.answer, case.part) for name, case in PART_CASES.items() if case.answer}
    for wanted in sys.argv[1:] or [*CASES, *answers]:
        if wanted in answers:
            write_part(*answers[wanted])
        else:
            write(wanted, CASES[wanted])
