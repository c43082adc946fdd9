"""Times a solve shared by MPI ranks against the same solve on one rank, with one thread on each.

    PYTHONPATH=Bindings/python mpirun -n 2 python3 benchmarks/ranks.py [PROBLEM.toml [KEY=VALUE ...]]
"""
import statistics
import sys
import time
import warnings
from pathlib import Path

from mpi4py import MPI

import cusp

PAPER = Path(__file__).resolve().parent.parent / "samples" / "paper"
SEEDS = range(3)
CASES = [
    (PAPER / "2-circle-in-a-square.toml", {"method": "auto", "tolerance": 1e-8}),
    (PAPER / "4-sphere-in-a-cube.toml", {"method": "auto", "tolerance": 1e-8}),
    (PAPER / "2-circle-in-a-square.toml", {"method": "paper", "interior_count": 50000, "max_steps": 50}),
]


def wait_for_all(world):
    """A plain barrier spins, and would take a core from the rank that is being timed."""
    barrier = world.Ibarrier()
    while not barrier.Test():
        time.sleep(0.01)


def median_run(problem, settings, communicator):
    reports = [problem.solve(threads=1, seed=seed, communicator=communicator, **settings).report for seed in SEEDS]
    return statistics.median(report.seconds for report in reports), reports[0]


def main():
    world = MPI.COMM_WORLD
    cases = [(Path(sys.argv[1]), dict(pair.split("=") for pair in sys.argv[2:]))] if sys.argv[1:] else CASES
    warnings.simplefilter("ignore", cusp.ConvergenceWarning)
    if world.rank == 0:
        print(f"| Problem | Method | Rows | Parameters | 1 rank | {world.size} ranks | Speed-up |\n" + "|---" * 7 + "|")
    for path, settings in cases:
        problem = cusp.Problem.load(path)
        alone = median_run(problem, settings, None)[0] if world.rank == 0 else None
        wait_for_all(world)
        shared, report = median_run(problem, settings, world)
        if world.rank == 0:
            print(
                f"| {path.stem} | {report.method} | {report.rows} | {report.parameters} |",
                f"{alone:.3f} s | {shared:.3f} s | {alone / shared:.2f} |", flush=True)


main()
