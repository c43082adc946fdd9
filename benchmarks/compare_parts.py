"""The rows of compare.py for 3D parts with edges. Both solvers search outward from a setting near the answer."""

import json
import tempfile
import time
from pathlib import Path
from typing import Any, Callable, Iterable

import numpy as np

from outlines import Array
from part_cases import Grading, PartCase
from part_fem import SOLVERS, PartSolution, graded_mesh
from results import Comparison, Run

TOLERANCES = (1e-1, 3e-2, 1e-2, 3e-3, 1e-3, 3e-4, 1e-4, 3e-5, 1e-5, 3e-6, 1e-6)
SEEDS = 3
SLOW_SECONDS = 4
"""A solve of ours that takes longer has one seed."""
MESH_FACTOR = 1.3
MOST_MESHES = 4


def error_of(case: PartCase, u: Callable[[Array], Array], flux_through: Callable[[str], float]) -> float:
    """A missing value makes it infinite."""
    if case.flux:
        return abs(flux_through("xmax") / case.flux - 1)
    assert case.answer
    answer = json.loads(case.answer.read_text())
    gaps = np.abs(u(np.array(answer["probes"])) - answer["u"])
    return float(np.nan_to_num(gaps, nan=np.inf).max() / answer["peak"])


def time_library(case: PartCase, problem: Any, tolerance: float, threads: int) -> Run:
    """The median time and the median error."""
    runs: list[tuple[float, float]] = []
    while len(runs) < (1 if not runs or runs[0][0] > SLOW_SECONDS else SEEDS):
        start = time.perf_counter()
        solution = problem.solve(tolerance, seed=len(runs), threads=threads, progress=False, max_seconds=case.seconds)
        runs.append((time.perf_counter() - start, error_of(case, solution, solution.report.flux.__getitem__)))
    return Run.median(f"tolerance {tolerance:g}", runs)


def search_library(case: PartCase, threads: int) -> tuple[list[Run], Run]:
    """Tightens the tolerance until the target is met or the time is spent, and repeats the last on one thread."""
    import cusp

    with tempfile.TemporaryDirectory() as folder:
        case.part.write(Path(folder, "part.toml"), case.tolerance)
        problem = cusp.Problem.load(Path(folder, "part.toml"))

    # The first solve of a process also pays for loading the library and touching its memory.
    problem.solve(max_seconds=1, threads=threads, progress=False)
    runs = []
    for tolerance in TOLERANCES[TOLERANCES.index(case.tolerance):]:
        runs.append(time_library(case, problem, tolerance, threads))
        if runs[-1].error <= case.target or sum(run.seconds for run in runs) > case.seconds:
            break
    return runs, runs[-1] if threads == 1 else time_library(case, problem, tolerance, 1)


def time_elements(case: PartCase, grading: Grading, solvers: Iterable[str]) -> tuple[Run, str]:
    """With the fastest of these linear solvers, which is returned too."""
    graded, runs = graded_mesh(case.part, grading), []
    for solver in solvers:
        solution = PartSolution(case.part, graded, solver)
        label = f"{len(solution.u.x.array)} unknowns, {solver}"
        runs.append((Run(label, solution.seconds, error_of(case, solution, solution.flux)), solver))
    return min(runs, key=lambda pair: pair[0].seconds)


def search_elements(case: PartCase, grading: Grading, patience: float) -> list[Run]:
    """Refines or coarsens the mesh until two lie on either side of the target. The coarsest comes first."""
    time_elements(case, grading.refined(0.1), SOLVERS)  # The first solve with a form loads it, and PETSc's solvers.
    first, solver = time_elements(case, grading, SOLVERS)
    runs, is_coarse = [first], first.error > case.target
    while (runs[-1].error > case.target) == is_coarse and runs[-1].seconds < patience and len(runs) < MOST_MESHES:
        grading = grading.refined(MESH_FACTOR if is_coarse else 1 / MESH_FACTOR)
        runs.append(time_elements(case, grading, [solver])[0])
    return runs if is_coarse else runs[::-1]


def compare_part(name: str, case: PartCase, settings: Any) -> Comparison:
    ours, on_one_thread = search_library(case, settings.threads)
    curves = {"CuspInterop": ours}
    if case.grading:
        curves[f"FEniCSx P{case.grading.order}"] = search_elements(case, case.grading, settings.patience)
    return Comparison(name, False, case.target, case.target, ours[-1], on_one_thread, curves)
