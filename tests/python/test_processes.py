"""Threads, forks, pools, Dask, Ctrl-C and MPI."""
import multiprocessing
import pickle
import shutil
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import cusp
from checkout import FLOWER, MPIRUN, WITH_PACKAGE, run, run_python
from disc import POINTS, disc_error, disc_problem

inherited = {}


def solve_quickly(problem):
    return problem.solve(1e-4, threads=2)


def use_inherited(beta):
    return disc_error(inherited["solution"]), solve_quickly(disc_problem(inherited["geometry"], beta))


def test_threads_share_a_solution_and_solve_at_once(disc):
    with ThreadPoolExecutor(4) as pool:
        assert all(np.array_equal(values, disc(POINTS)) for values in pool.map(disc, [POINTS] * 16))
        assert all(disc_error(solution) < 1e-3 for solution in pool.map(solve_quickly, [disc_problem()] * 4))


def test_a_forked_pool_uses_its_parents_objects(disc):
    inherited.update(solution=disc, geometry=disc_problem().geometry)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        results = pool.map_async(use_inherited, [2, 5, 9]).get(timeout=200)
    for beta, (parents_error, solution) in zip([2, 5, 9], results):
        assert parents_error == disc_error(disc) and disc_error(solution, beta) < 1e-3


def test_problems_travel_to_a_spawned_pool():
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert disc_error(pool.apply_async(solve_quickly, [disc_problem(beta=7)]).get(timeout=200), 7) < 1e-3


def test_a_sweep_on_dask_processes():
    script = """
import dask
from disc import disc_error, disc_problem
problems = [disc_problem(beta=beta).region("plus", f=lambda p: 0 * p[:, 0]) for beta in (2, 8)]
solutions = dask.compute(*(dask.delayed(p.solve)(1e-4) for p in problems), scheduler="processes", num_workers=2)
print(max(map(disc_error, solutions, (2, 8))))
"""
    assert float(run_python("-c", script)) < 1e-3


def test_a_pickled_geometry_refuses_a_changed_file(tmp_path):
    mesh = Path(shutil.copy(FLOWER / "flower.msh", tmp_path))
    pickled = pickle.dumps(cusp.Geometry.read(mesh))
    assert pickle.loads(pickled).boundaries == ["outer"]
    mesh.write_text(mesh.read_text().replace("outer", "other"))
    with pytest.raises(cusp.FileError, match="has changed"):
        pickle.loads(pickled).boundaries


@pytest.mark.parametrize("solve", [
    "disc_problem().solve(method='paper', max_steps=10**8, loss_threshold=0, max_seconds=1e6, progress=announce)",
    "disc_problem().region('plus', f=lambda p: announce(p) or time.sleep(1e6)).solve()",
], ids=["in training", "in a callback"])
def test_ctrl_c_stops_a_solve_that_would_not_end(solve):
    script = f"""
import signal, time
from disc import disc_problem
signal.signal(signal.SIGINT, signal.default_int_handler)
announced = []
def announce(_):
    announced or announced.append(print("started", flush=True))
try:
    {solve}
except KeyboardInterrupt:
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    print(disc_problem().solve(1e-3).report.status)
"""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", script], env=WITH_PACKAGE, **pipes) as child:
        try:
            assert child.stdout.readline() == "started\n"
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=100) == ("converged\n", "")
        finally:
            child.kill()


@pytest.mark.parametrize("ranks", [2, 3])
def test_mpi_ranks_share_a_solve(ranks):
    output = run(*MPIRUN, ranks, sys.executable, "-m", "mpi4py", Path(__file__).with_name("ranks.py"), env=WITH_PACKAGE)
    assert output.count("done") == ranks
