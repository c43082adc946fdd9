"""Runs the built cusp program, whose files the tests here open with the programs that users would."""
import os
from collections.abc import Callable, Iterator
from functools import partial

import gmsh
import pytest

from checkout import BUILD, run


@pytest.fixture(scope="session")
def program() -> str:
    return os.environ.get("CUSP", str(BUILD / "bin" / "cusp"))


@pytest.fixture(scope="session")
def cusp(program: str) -> Callable[..., str]:
    """Gives the standard output of a command that must succeed."""
    return partial(run, program)


@pytest.fixture(scope="module", autouse=True)
def gmsh_session() -> Iterator[None]:
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    yield
    gmsh.finalize()
