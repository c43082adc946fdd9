#!/usr/bin/env python3
"""Time `cusp inspect` and `cusp solve` on a disc in a square and a ball in a cube, with up to a million cells.

Run from the project's root. CUSP names the program (default build/bin/cusp). Needs NumPy.
"""
import itertools
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

CUSP = os.environ.get("CUSP", "build/bin/cusp")
SIZES = [(2, 224), (2, 708), (3, 28), (3, 56)]
PROBLEM = """
geometry.file = "ball.msh"
region.1.beta = 10
region.2.beta = 1
boundary."*".dirichlet = "x"
solver.tolerance = {tolerance}
"""


def write_mesh(path: Path, dimension: int, steps: int) -> None:
    """A grid of simplices on [-1, 1]^d, bent so that its middle half is a ball of radius 1/2."""
    line = np.linspace(-1, 1, steps + 1)
    nodes = np.stack(np.meshgrid(*[line] * dimension, indexing="ij"), -1).reshape(-1, dimension)
    first = np.arange(len(nodes)).reshape([steps + 1] * dimension)[(slice(0, steps),) * dimension].ravel()
    strides = [(steps + 1) ** axis for axis in range(dimension)]
    cells = np.concatenate([first[:, None] + np.cumsum([0, *order]) for order in itertools.permutations(strides)])
    tags = np.where(np.abs(nodes[cells].mean(1)).max(1) < 0.5, 1, 2)

    box = np.abs(nodes).max(1, keepdims=True)
    radius = np.maximum(np.linalg.norm(nodes, axis=1, keepdims=True), 1e-30)
    nodes = nodes * (1 + np.clip(2 - 2 * box, 0, 1) * (box / radius - 1))

    with path.open("w") as file:
        file.write(f"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{len(nodes)}\n")
        for tag, node in enumerate(np.pad(nodes, ((0, 0), (0, 3 - dimension))).tolist(), 1):
            print(tag, *node, file=file)
        file.write(f"$EndNodes\n$Elements\n{len(cells)}\n")
        for tag, (group, cell) in enumerate(zip(tags.tolist(), (cells + 1).tolist()), 1):
            print(tag, 2 * dimension - 2, 2, group, group, *cell, file=file)
        file.write("$EndElements\n")


def measure(*arguments: str | Path) -> tuple[str, float, float]:
    """The program's output, its seconds, and its peak memory in MB."""
    start = time.perf_counter()
    with tempfile.TemporaryFile("w+") as output:
        _, status, usage = os.wait4(subprocess.Popen([CUSP, *arguments], stdout=output).pid, 0)
        if os.waitstatus_to_exitcode(status) not in (0, 3):
            sys.exit(f"cusp {arguments[0]} failed")
        output.seek(0)
        return output.read(), time.perf_counter() - start, usage.ru_maxrss / 1024


def main() -> None:
    print("dimension     cells  file MB  peak MB  load s  training s  status")
    with tempfile.TemporaryDirectory() as scratch:
        mesh, problem = Path(scratch, "ball.msh"), Path(scratch, "ball.toml")
        for dimension, steps in SIZES:
            # A child inherits its parent's peak memory, so the mesh is made in a process of its own.
            subprocess.run([sys.executable, __file__, mesh, str(dimension), str(steps)], check=True)
            problem.write_text(PROBLEM.format(tolerance=1e-6 if dimension == 2 else 1e-3))
            _, seconds, peak = measure("inspect", mesh)
            report = json.loads(measure("solve", problem, "--json", "-o", Path(scratch, "ball.cusp"))[0])
            cells = steps**dimension * (2 if dimension == 2 else 6)
            print(
                f"{dimension:9} {cells:9} {mesh.stat().st_size / 1e6:8.0f} {peak:8.0f} {seconds:7.2f}",
                f"{report['seconds']:11.2f}  {report['status']}",
                flush=True,
            )


if __name__ == "__main__":
    if sys.argv[1:]:
        write_mesh(Path(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3]))
    else:
        main()
