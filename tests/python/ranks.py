"""Run by mpirun: the ranks share solves, and fail together."""
import warnings

import numpy as np
import pytest
from mpi4py import MPI

import cusp
from disc import POINTS, disc_problem

world = MPI.COMM_WORLD
is_last = world.rank == world.size - 1


def fail_on_last_rank(_):
    if is_last:
        raise ZeroDivisionError
    return 0


with pytest.raises(ZeroDivisionError if is_last else cusp.OtherRankError):
    disc_problem().region("plus", f=fail_on_last_rank).solve(communicator=world)
with pytest.raises(cusp.InputError if is_last else cusp.OtherRankError):
    disc_problem().solve(communicator=world, interior_samples=np.ones((3, 3)) if is_last else None)
with pytest.raises(cusp.CuspError):
    disc_problem().solve(communicator=world, seed=world.rank)
with pytest.raises(cusp.CuspError, match='beta in region "minus" differs' if is_last else "rank"):
    disc_problem().region("minus", beta=3 + is_last).solve(communicator=world)
with pytest.raises(cusp.OtherRankError, match="out of step"):
    geometry = cusp.Geometry.from_level_set([[-1, 1]] * 2, "(abs(x) - 0.5)^2 + y^2 - 0.04") if is_last else None
    disc_problem(geometry).solve(communicator=world)

shared, alone = (disc_problem().solve(threads=1, communicator=ranks) for ranks in (world, None))
assert np.abs(shared(POINTS) - alone(POINTS)).max() < 2e-6
assert world.allreduce(shared.report.local_rows) == shared.report.rows
assert shared.report.local_rows == pytest.approx(shared.report.rows / world.size, rel=0.05)
assert all(np.array_equal(values, shared(POINTS)) for values in world.allgather(shared(POINTS)))

insulated = disc_problem().boundary("y*", flux=0)
with pytest.raises(cusp.InputError if is_last else cusp.OtherRankError):
    insulated.matrix(["top" if is_last else "xmax"], communicator=world)
shared, alone = (insulated.matrix("x*", 1e-3, threads=1, communicator=ranks) for ranks in (world, None))
assert np.all(np.abs(shared.matrix - alone.matrix) <= shared.error + alone.error)

warnings.simplefilter("ignore", cusp.ConvergenceWarning)
paper = {"method": "paper", "neurons": 10, "max_steps": 20, "threads": 1}
shared, alone = (disc_problem().solve(communicator=ranks, **paper) for ranks in (world, None))
assert shared.report.loss == pytest.approx(alone.report.loss, rel=1e-6)

stopped = disc_problem().solve(communicator=world, progress=lambda state: not is_last or state.step < 3, **paper)
assert stopped.report.reason == "cancelled"
print("done")
