"""Times the same solves on every back end and device that is installed, and prints a Markdown table.

    PYTHONPATH=Bindings/python python3 benchmarks/backends.py
"""
import warnings
from pathlib import Path
from typing import Any

import cusp

SAMPLES = Path(__file__).resolve().parent.parent / "samples"
AUTO = {"method": "auto", "tolerance": 1e-6}
CASES: list[tuple[str, str, dict[str, Any]]] = [
    ("Example 2, automatic, to 1e-6", "paper/2-circle-in-a-square.toml", AUTO),
    ("Example 4 (3D), automatic, to 1e-6", "paper/4-sphere-in-a-cube.toml", AUTO),
    ("Example 2, paper, 200 steps", "paper/2-circle-in-a-square.toml", {"max_steps": 200}),
    ("Example 6 (three layers), paper, 20 steps", "paper/6-jump-in-u.toml", {"max_steps": 20}),
]


def best_seconds(path: Path, **settings: Any) -> float:
    problem = cusp.Problem.load(path)
    return min(problem.solve(progress=False, **settings).report.seconds for _ in range(3))


def main() -> None:
    warnings.simplefilter("ignore", cusp.ConvergenceWarning)
    places = [(backend, device) for backend, devices in cusp.backends().items() for device in devices]
    print("| Solve | " + " | ".join(f"`{backend}` on `{device}`" for backend, device in places) + " |")
    print("|---" * (1 + len(places)) + "|")
    for title, file, settings in CASES:
        times = [best_seconds(SAMPLES / file, backend=backend, device=device, **settings) for backend, device in places]
        print(f"| {title} | " + " | ".join(f"{seconds:.3f} s" for seconds in times) + " |", flush=True)


if __name__ == "__main__":
    main()
