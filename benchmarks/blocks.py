"""Measures how the published library's time and memory grow with the number of blocks in a 3D part.

    ./build.sh && python3 benchmarks/blocks.py [COUNT ...]

The blocks have random sides and contrast 10, and lie apart in a cube between two electrodes. Each solve has a process
of its own. Its memory is the growth of that process's peak, so it leaves out Python and the library's own code.
"""

import argparse
import multiprocessing
import sys
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np

from inclusions import ROOT, peak_megabytes
from outlines import Outline
from parts import ELECTRODES, UNIT_CUBE, Material, Part

# As shares of the spacing that so many blocks would have in a lattice.
SHORTEST_SIDE, LONGEST_SIDE, LEAST_GAP = 0.25, 0.6, 0.1


def scattered_blocks(count: int) -> Part:
    """By random sequential addition."""
    random, spacing = np.random.default_rng(0), count ** (-1 / 3)
    gap = LEAST_GAP * spacing
    blocks = np.empty((0, 2, 3))
    while len(blocks) < count:
        sides = spacing * random.uniform(SHORTEST_SIDE, LONGEST_SIDE, 3)
        low = random.uniform(gap, 1 - gap - sides)
        if ((low > blocks[:, 1] + gap) | (low + sides < blocks[:, 0] - gap)).any(axis=1).all():
            blocks = np.append(blocks, [[low, low + sides]], axis=0)
    return Part([UNIT_CUBE, *(Outline("blocks", corners) for corners in blocks.tolist())],
                {"matrix": Material(1), "blocks": Material(10)}, ELECTRODES)


def solve(path: Path, seconds: float) -> str:
    """The table's cells after the first. The time includes reading the mesh."""
    sys.path.insert(0, str(ROOT / "Bindings" / "python"))
    import cusp

    warnings.filterwarnings("ignore", "not converged")
    cusp.backends()
    before, start = peak_megabytes(), time.perf_counter()
    report = cusp.Problem.load(path).solve(max_seconds=seconds, progress=False).report
    return (f"{report.parameters} | {report.estimated_error:.1e} | {report.flux['xmax']:.5f} "
            f"| {time.perf_counter() - start:.1f} | {peak_megabytes() - before:.0f} | {report.reason}")


def main() -> None:
    parser = argparse.ArgumentParser(description="Measures how time and memory grow with the number of blocks.")
    parser.add_argument("counts", nargs="*", type=int, default=[10, 100], metavar="COUNT", help="(default 10 100)")
    parser.add_argument("--tolerance", type=float, default=1e-2, help="of each solve (default 1e-2)")
    parser.add_argument("--max-seconds", type=float, default=60, help="of each solve (default 60)")
    parser.add_argument("--save", type=Path, metavar="FOLDER", help="writes the problems there, and solves nothing")
    arguments = parser.parse_args()
    if min(arguments.counts) < 1:
        parser.error("a part needs at least one block")

    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.save or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        paths = {count: folder / f"blocks{count}.toml" for count in arguments.counts}
        for count, path in paths.items():
            scattered_blocks(count).write(path, arguments.tolerance)
        if arguments.save:
            return

        print("| Blocks | Unknowns | Estimated error | Flux | Seconds | MB | Stopped |")
        print("|--:|--:|--:|--:|--:|--:|---|")
        # A fork server's children start small. A spawned process would inherit the peak memory of the meshing.
        with multiprocessing.get_context("forkserver").Pool(1, maxtasksperchild=1) as pool:
            for count, path in paths.items():
                print(f"| {count} | {pool.apply(solve, (path, arguments.max_seconds))} |", flush=True)


if __name__ == "__main__":
    main()
