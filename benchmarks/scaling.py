"""Measures how the published library's time and memory grow with the number of points.

    ./build.sh && python3 benchmarks/scaling.py

Training is the paper's method on its Example 2, since there the points, the neurons and the steps can be held fixed.
Each size trains in a process of its own, whose peak resident memory includes Python and NumPy.
"""

import argparse
import multiprocessing
import resource
import sys
import timeit
import warnings
from pathlib import Path
from typing import Any

import numpy as np

ROOT = Path(__file__).resolve().parent.parent
STEPS = 10


def solve(example: str, **settings: Any) -> Any:
    sys.path.insert(0, str(ROOT / "Bindings" / "python"))
    import cusp

    warnings.filterwarnings("ignore", "not converged")
    problem = cusp.Problem.load(ROOT / example)
    return problem.solve(max_seconds=3600, progress=False, **settings)


def train(rows: int) -> tuple[int, float, float]:
    """The rows, the seconds for the whole solve, and the peak memory in MB."""
    report = solve("samples/paper/2-circle-in-a-square.toml", max_steps=STEPS, loss_threshold=0,
                   interior_count=rows * 8 // 10, interface_count=rows // 10, boundary_count=rows // 10).report
    return report.rows, report.seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def evaluate(title: str, solution: Any, neurons: int, sizes: list[int]) -> None:
    print(f"\nEvaluation on one thread, with the search for each point's region: {title}\n")
    print("| Points | Seconds | Growth | ns a point and neuron |\n|--:|--:|--:|--:|")
    before = None
    for count in sizes:
        points = np.random.default_rng(0).uniform(-1, 1, (count, 2))
        seconds = min(timeit.repeat(lambda: solution.evaluate(points, threads=1), number=1, repeat=5))
        print(f"| {count} | {seconds:.4f} | {growth(before, seconds)} | {1e9 * seconds / count / neurons:.2f} |")
        before = seconds


def growth(before: float | None, after: float) -> str:
    return "" if before is None else f"{after / before:.1f}"


def main() -> None:
    parser = argparse.ArgumentParser(description="Measures how time and memory grow with the number of points.")
    parser.add_argument("--most", type=int, default=1_000_000, help="the most rows and points (default a million)")
    most = parser.parse_args().most
    sizes = [most // 100, most // 10, most]

    print(f"Training: {STEPS} steps with 250 parameters, and the error estimate\n")
    print("| Rows | Seconds | Growth | Peak MB |\n|--:|--:|--:|--:|")
    before = None
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for rows, seconds, megabytes in pool.imap(train, sizes):
            print(f"| {rows} | {seconds:.3f} | {growth(before, seconds)} | {megabytes:.0f} |", flush=True)
            before = seconds

    for neurons in (50, 500):
        network = solve("samples/paper/2-circle-in-a-square.toml", neurons=neurons, max_steps=1)
        evaluate(f"the paper's network of {neurons} neurons", network, neurons, sizes)

    # With one material every point meets every unit, so their number is known.
    default = solve("benchmarks/problems/one-material.toml", tolerance=1e-8)
    evaluate(f"the default method's {default.report.parameters} units", default, default.report.parameters, sizes)


if __name__ == "__main__":
    main()
