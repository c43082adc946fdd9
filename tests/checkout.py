"""Where things are in the checkout, and how the tests run programs."""
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build"
FLOWER = ROOT / "samples" / "flower"
FIXTURES = ROOT / "tests" / "fixtures"
MPIRUN = ["mpirun", "--allow-run-as-root", "--oversubscribe", "--mca", "btl", "self,vader", "-n"]

# For a Python that must find this checkout's package and the tests' own modules.
WITH_PACKAGE = {
    "PYTHONPATH": os.pathsep.join(str(ROOT / folder) for folder in ("Bindings/python", "tests", "tests/python")),
    "MPLBACKEND": "Agg",
}


def run(*command, env=None, timeout=600, **options):
    """The output of a command that must succeed. `env` adds to the environment, and removes what it maps to None."""
    environment = {name: str(value) for name, value in {**os.environ, **(env or {})}.items() if value is not None}
    done = subprocess.run(
        list(map(str, command)), env=environment, timeout=timeout, text=True, capture_output=True, **options)
    assert done.returncode == 0, f"{command} gave {done.returncode}:\n{done.stdout[-4000:]}\n{done.stderr[-4000:]}"
    return done.stdout


def run_python(*arguments, env=None, **options):
    return run(sys.executable, *arguments, env={**WITH_PACKAGE, **(env or {})}, **options)
