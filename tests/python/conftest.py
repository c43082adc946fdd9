import pytest

from disc import disc_problem


@pytest.fixture(scope="session")
def disc():
    return disc_problem().solve(tolerance=1e-7)
