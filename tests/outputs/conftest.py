"""Runs the built cusp program, whose files the tests here open with the programs that users would."""
import os
import subprocess
from collections.abc import Callable, Iterator
from pathlib import Path

import gmsh
import pytest

PROGRAM = Path(os.environ.get("CUSP", Path(__file__).parents[2] / "build/bin/cusp")).absolute()


@pytest.fixture(scope="session")
def cusp() -> Callable[..., str]:
    """Gives the standard output of a command that must succeed."""

    def run(*arguments: object) -> str:
        done = subprocess.run([str(PROGRAM), *map(str, arguments)], capture_output=True, text=True, timeout=300)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


@pytest.fixture(scope="session", autouse=True)
def gmsh_session() -> Iterator[None]:
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    yield
    gmsh.finalize()
