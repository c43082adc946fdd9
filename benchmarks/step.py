"""Times Levenberg-Marquardt steps of the published library beside the PyTorch baseline, in one run.

    ./build.sh && python3 benchmarks/step.py
"""

import argparse
import json
import os
import subprocess
import sys
import warnings
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SAMPLES = {2: "2-circle-in-a-square.toml", 6: "6-jump-in-u.toml"}
PHASES = ("residuals", "jacobian", "gram", "cholesky")


def baseline_environment() -> dict[str, str]:
    """Gives PyTorch its best: OpenBLAS kernels for this processor, and memory that is not faulted in at each step."""
    environment = dict(os.environ, MALLOC_MMAP_MAX_="0", MALLOC_TRIM_THRESHOLD_=str(2**32 - 1))
    if "avx512f" in Path("/proc/cpuinfo").read_text():
        environment["OPENBLAS_CORETYPE"] = "SkylakeX"
    return environment


def compare(example: int, steps: int, threads: int) -> None:
    import cusp

    problem = cusp.Problem.load(ROOT / "samples" / "paper" / SAMPLES[example])
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        report = problem.solve(max_steps=steps, loss_threshold=0, threads=threads, progress=False).report
    if report.steps != steps:
        sys.exit(f"the library took {report.steps} steps and not {steps}: {report.message}")

    # The last entry of the history is made after the error estimate.
    seconds = report.history[-2].seconds - report.history[0].seconds
    command = [sys.executable, str(Path(__file__).with_name("torch_baseline.py")), str(example)]
    baseline = json.loads(subprocess.run(
        command + ["--steps", str(steps), "--threads", str(report.threads)],
        env=baseline_environment(), stdout=subprocess.PIPE, check=True).stdout)

    print(f"Example {example}: {report.rows} points, {report.parameters} parameters, {steps} steps, "
          f"{report.threads} threads, {report.instruction_set}")
    for name, taken, loss in (("library", seconds, report.loss), ("PyTorch", baseline["seconds"], baseline["loss"])):
        print(f"  {name:10}{1e3 * taken / steps:9.3f} ms a step{taken:9.2f} s   loss {loss:.1e}")
    print(f"  {'ratio':10}{baseline['seconds'] / seconds:9.1f}")
    for phase in PHASES:
        print(f"  {phase:10}{1e3 * report.phases[phase] / steps:9.3f} ms a step")


def main() -> None:
    parser = argparse.ArgumentParser(description="Times training steps of the library and of the PyTorch baseline.")
    parser.add_argument("--steps", type=int, default=3000, help="of Example 2 (default 3000)")
    parser.add_argument("--deep-steps", type=int, default=200, help="of the three-layer Example 6 (default 200)")
    parser.add_argument("--threads", type=int, default=0, help="for both (default: all)")
    arguments = parser.parse_args()
    sys.path.insert(0, str(ROOT / "Bindings" / "python"))
    for example, steps in ((2, arguments.steps), (6, arguments.deep_steps)):
        if steps > 0:
            compare(example, steps, arguments.threads)


if __name__ == "__main__":
    main()
