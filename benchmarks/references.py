"""Writes the meshes, drawings and answers of samples/materials. It does not use the library.

    python3 benchmarks/references.py [SAMPLE ...]
"""

import json
import sys
from typing import Callable

import numpy as np
from matplotlib.path import Path as Polygon

import fem
from cases import SAMPLES, Case
from definition import Definition
from outlines import Array, write_drawing, write_mesh

Answer = tuple[Array, float, dict[str, float], float]
"""Values at the probes, max|u|, fluxes, and how much the values may be off."""


def probes_of(case: Case) -> Array:
    """Points all over the domain but clear of its circles, and ever nearer to the singular points."""
    random = np.random.default_rng(0)
    lower, upper = case.bounds
    points = list(random.uniform(lower, upper, (80, 2)))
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
    coarse, fine = (fem.Solution(problem, fem.CurvedMesh.of(case.outlines, case.width / n, n, case.singular, 6))
                    for n in (20, 30))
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


CLOSED_FORMS: dict[str, Callable[[Case, Array], Answer]] = {"coating": coating, "layered-slab": layered_slab}


def write(name: str, case: Case) -> None:
    write_mesh(case.outlines, case.width / 4, 48 if name == "coating" else 10, case.path.with_suffix(".msh"))
    write_drawing(case.outlines, case.path.with_suffix(".dxf"))
    probes = probes_of(case)
    if name == "coating":
        probes = np.vstack([probes, [[radius, 0] for radius in (0.999, 1.001, 1.005, 1.009, 1.011)]])
    values, peak, fluxes, uncertainty = CLOSED_FORMS.get(name, by_elements)(case, probes)
    answer = {"source": "closed form" if name in CLOSED_FORMS else "FEniCSx", "tolerance": 1e-4,
              "uncertainty": float(f"{uncertainty:.1e}"),
              "peak": peak, "flux": fluxes, "probes": probes.tolist(), "u": values.tolist()}
    lines = ",\n".join(f" {json.dumps(key)}: {json.dumps(value)}" for key, value in answer.items())
    case.path.with_suffix(".json").write_text(f"{{\n{lines}\n}}\n")
    print(f"{name}: {len(probes)} probes, uncertainty {uncertainty:.1e}, fluxes {fluxes}", flush=True)


if __name__ == "__main__":
    for wanted in sys.argv[1:] or SAMPLES:
        write(wanted, SAMPLES[wanted])
