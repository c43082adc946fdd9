"""Times the published library beside FEniCSx and the paper's PyTorch baseline, and draws error against time.

    ./build.sh && python3 benchmarks/compare.py [PROBLEM ...]

It needs Debian's python3-dolfinx, python3-gmsh, python3-sympy, python3-matplotlib and python3-torch. Errors are
max|u - exact| / max|exact|, measured outside each solver. Our time is that of `solve`, as the median of five seeds.
FEniCSx runs on one core at each of several orders, and its best counts; see fem.py for what its time includes.
The 3D parts have goals and searches of their own, in part_cases.py and compare_parts.py.
"""

import argparse
import json
import math
import os
import statistics
import subprocess
import sys
import time
import warnings
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import numpy as np

from cases import BENCHMARKS, ROOT, Case
from definition import Definition
from outlines import Array
from part_cases import PART_CASES
from results import Comparison, Run, draw, table
from step import baseline_environment

SEEDS = 5
ORDERS = (3, 4, 6)
PROBLEMS = [*BENCHMARKS, *PART_CASES]


class Truth:
    """The right answer at fixed points: from the exact solution, or from the file beside the problem."""

    def __init__(self, case: Case, problem: Definition) -> None:
        self.uncertainty = 0.0
        if problem.has_exact:
            lower, upper = problem.box.T
            points = np.random.default_rng(0).uniform(1.02 * lower, 1.02 * upper, (30_000, case.dimension))
            points = points.clip(lower, upper)
            self.points = points[problem.domain(points) < 0]
            self.values = np.where(problem.level_set(self.points) < 0,
                                   problem.exact("minus", self.points), problem.exact("plus", self.points))
            self.peak = float(np.abs(self.values).max())
        else:
            answer = json.loads(case.path.with_suffix(".json").read_text())
            self.points, self.values = np.array(answer["probes"]), np.array(answer["u"])
            self.peak, self.uncertainty = answer["peak"], answer["uncertainty"]

    def error(self, values: Array) -> float:
        return float(np.abs(values - self.values).max() / self.peak)


def time_library(case: Case, truth: Truth, tolerance: float, threads: int, seeds: int) -> Run:
    """The median time and the median error."""
    import cusp

    problem = cusp.Problem.load(case.path)
    runs = []
    for seed in range(seeds):
        start = time.perf_counter()
        solution = problem.solve(tolerance, method="auto", seed=seed, threads=threads, progress=False,
                                 max_seconds=30 if case.is_large else 10)
        runs.append((time.perf_counter() - start, truth.error(solution(truth.points))))
    return Run.median(f"tolerance {tolerance:g}", runs)


def library_at(case: Case, truth: Truth, target: float, threads: int) -> Run:
    """Asks for the target, and for less if the true error then falls short of it."""
    run = time_library(case, truth, target, threads, SEEDS)
    return run if run.error <= target else time_library(case, truth, target / 10, threads, SEEDS)


def time_elements(case: Case, problem: Definition, truth: Truth, order: int, goal: float, patience: float) -> list[Run]:
    """Refines the mesh until the error is below the goal or a solve takes too long."""
    import fem

    runs: list[Run] = []
    cells = (16 if case.dimension == 2 else 12) / order
    while not runs or (runs[-1].error > goal and runs[-1].seconds < patience):
        curved = fem.CurvedMesh.of(case, cells, max(7, 2.5 * cells), order)
        if not runs:
            fem.Solution(problem, curved)  # The first solve with a form loads it, and PETSc's solvers.
        solution = fem.Solution(problem, curved)
        repeats = [fem.Solution(problem, curved).seconds for _ in range(2 if solution.seconds < 0.1 else 0)]
        error = solution.error() if problem.has_exact else truth.error(solution.at(truth.points))
        runs.append(Run(f"{len(solution.nodes)} unknowns", statistics.median([solution.seconds, *repeats]), error))
        cells *= 1.7 if case.dimension == 2 else 1.35
    return runs


def time_baseline(steps: int, threads: int) -> Run:
    command = [sys.executable, str(Path(__file__).with_name("torch_baseline.py")), "2", "--steps", str(steps)]
    environment = dict(baseline_environment(), OMP_NUM_THREADS=str(threads), OPENBLAS_NUM_THREADS=str(threads))
    result = json.loads(subprocess.run(command + ["--threads", str(threads)], env=environment,
                                       stdout=subprocess.PIPE, check=True).stdout)
    return Run(f"{steps} steps", result["seconds"], result["error"])


def compare(name: str, case: Case, settings: Any) -> Comparison:
    problem = Definition(case.path, case.dimension)
    truth = Truth(case, problem)

    # A reference from finite elements cannot judge errors near its own.
    floor = max(1e-8, 10.0 ** math.ceil(math.log10(3 * truth.uncertainty + 1e-300)))
    target = max(1e-6, floor)
    elements_target = target if case.dimension == 2 else 2e-5
    is_small = case.dimension == 2 and not case.is_large

    # The first solve of a process also pays for loading the library and touching its memory.
    time_library(case, truth, 1e-3, settings.threads, 1)
    ours = library_at(case, truth, target, settings.threads)
    others = [time_library(case, truth, tolerance, settings.threads, 3 if is_small else 1)
              for tolerance in (1e-3, 1e-4, 1e-5, 1e-7, 1e-8) if floor <= tolerance != target]
    curves = {"CuspInterop": sorted([ours, *others], key=lambda run: run.seconds)}
    limits = (floor, settings.patience / 20) if is_small else (elements_target, settings.patience)
    for order in ORDERS:
        curves[f"FEniCSx P{order}"] = time_elements(case, problem, truth, order, *limits)
    if name == "example-2" and settings.steps > 0:
        curves["PyTorch baseline"] = [time_baseline(steps, settings.threads)
                                      for steps in (settings.steps // 10, settings.steps)]
    return Comparison(name, case.follows_phi, target, elements_target, ours, library_at(case, truth, target, 1), curves)


def main() -> None:
    parser = argparse.ArgumentParser(description="Times the library, FEniCSx and the PyTorch baseline.")
    parser.add_argument("problems", nargs="*", metavar="PROBLEM", help=f"some of: {', '.join(PROBLEMS)}")
    parser.add_argument("--threads", type=int, default=len(os.sched_getaffinity(0)), help="for us and PyTorch")
    parser.add_argument("--steps", type=int, default=3000, help="of the PyTorch baseline; 0 leaves it out")
    parser.add_argument("--patience", type=float, default=8,
                        help="a mesh is refined no more once a solve takes this long; a twentieth if small and 2D")
    parser.add_argument("--max-seconds", type=float, help="for each solve of ours on a 3D part, in place of its own")
    parser.add_argument("--output", type=Path, default=ROOT / "build" / "compare", help="the stem of the result files")
    settings = parser.parse_args()
    if unknown := set(settings.problems) - set(PROBLEMS):
        parser.error(f"no problem named {min(unknown)}. There are: {', '.join(PROBLEMS)}")

    # The BLAS and the allocator read their settings when the process starts.
    environment = dict(baseline_environment(), OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    if environment != dict(os.environ):
        os.execve(sys.executable, [sys.executable, *sys.argv], environment)

    from compare_parts import compare_part  # It starts MPI, so it comes after the restart.

    sys.path.insert(0, str(ROOT / "Bindings" / "python"))
    warnings.filterwarnings("ignore", "not converged")
    settings.output.parent.mkdir(parents=True, exist_ok=True)
    comparisons = []
    for name in settings.problems or PROBLEMS:
        start = time.perf_counter()
        if part := PART_CASES.get(name):
            part = replace(part, seconds=settings.max_seconds or part.seconds)
            comparisons.append(compare_part(name, part, settings))
        else:
            comparisons.append(compare(name, BENCHMARKS[name], settings))
        settings.output.with_suffix(".json").write_text(json.dumps([asdict(each) for each in comparisons], indent=1))
        print(f"{name} took {time.perf_counter() - start:.0f} s", file=sys.stderr)
    print(table(comparisons, settings.threads))
    draw(comparisons, settings.output.with_suffix(".png"))
    print(f"\nEvery run is in {settings.output}.json, and drawn in {settings.output}.png")


if __name__ == "__main__":
    main()
