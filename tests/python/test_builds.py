"""The flower sample from every language, on every engine and back end."""
import re
import sys

import pytest

import cusp
from checkout import BUILD, FLOWER, WITH_PACKAGE, run, run_python

CALLERS = {
    "C": [BUILD / "samples" / "flower_c"],
    "Fortran": [BUILD / "samples" / "flower_fortran"],
    "Python": [sys.executable, FLOWER / "flower.py"],
}
NAME_THE_SET = "import cusp; print(cusp.instruction_set())"


def flux_of_flower(language, *settings, **environment):
    """The sample itself fails if its error is above 1e-4."""
    environment = {**WITH_PACKAGE, "LD_LIBRARY_PATH": None, **environment}
    output = run(*CALLERS[language], FLOWER / "flower.msh", *settings, env=environment)
    return float(re.search(r"flux (\S+) ", output)[1]), output.split()[-1]


def cpu_has(flag):
    with open("/proc/cpuinfo") as info:
        return flag in info.read().split()


def test_the_languages_agree():
    fluxes = [flux_of_flower(language)[0] for language in CALLERS]
    assert fluxes == pytest.approx([fluxes[0]] * 3, rel=1e-4)


@pytest.mark.parametrize("language", CALLERS)
def test_the_torch_back_end_from_each_language(language):
    if not (BUILD / "lib" / "cusp" / "torch").exists():
        pytest.skip("this build has no torch back end")
    flux, backend = flux_of_flower(language, "backend=torch", OMP_NUM_THREADS=1)
    assert backend == "torch" and flux == pytest.approx(flux_of_flower("C")[0], rel=1e-4)


def test_libtorch_loads_only_when_asked_for_and_works_in_a_forked_child():
    if not (BUILD / "lib" / "cusp" / "torch").exists():
        pytest.skip("this build has no torch back end")
    script = """
import os
from disc import POINTS, disc_problem
solution = disc_problem().solve(1e-3)
assert "libtorch" not in open("/proc/self/maps").read()
assert abs(solution.on_device("torch")(POINTS) - solution(POINTS)).max() < 1e-9
disc_problem().solve(1e-3, backend="torch")
if os.fork() == 0:
    print(disc_problem().solve(1e-3, backend="torch").report.status, flush=True)
    os._exit(0)
os.wait()
"""
    assert run_python("-c", script) == "converged\n"


def test_a_host_with_another_libtorch_is_refused(tmp_path):
    core = BUILD / "lib" / "cusp" / "torch" / "libc10.so"
    if not core.exists():
        pytest.skip("this build has no libtorch")

    # Debian's PyTorch puts its version after the name. The name alone decides, so any library stands in for it.
    other = tmp_path / "libc10.so.1.13"
    other.write_bytes(next(core.parent.glob("libgomp*")).read_bytes())
    script = f"""
import ctypes, cusp
from disc import disc_problem
ctypes.CDLL({str(other)!r})
try:
    disc_problem().solve(backend="torch")
except cusp.CuspError as error:
    print(error)
"""
    assert "already loaded another libtorch" in run_python("-c", script)


@pytest.mark.parametrize("level, flag, name", [
    ("v2", "sse4_2", "portable"), ("v3", "avx2", "AVX2"), ("v4", "avx512vl", "AVX-512"),
])
def test_each_engine_passes_the_numerical_tests(level, flag, name):
    if not cpu_has(flag):
        pytest.skip(f"this CPU lacks {flag}")
    assert run_python("-c", NAME_THE_SET, env={"CUSP_CPU_LEVEL": level}).strip() == name
    run("ctest", "--test-dir", BUILD, "--output-on-failure", "-R", "_interface[.]", env={"CUSP_CPU_LEVEL": level})
    assert flux_of_flower("C", CUSP_CPU_LEVEL=level)[0] == pytest.approx(flux_of_flower("C")[0], rel=1e-4)


def test_the_engine_follows_the_cpu():
    best = "AVX-512" if cpu_has("avx512vl") else "AVX2" if cpu_has("avx2") else "portable"
    assert run_python("-c", NAME_THE_SET, env={"CUSP_CPU_LEVEL": None}).strip() == best
    without_avx2 = {"CUSP_CPU_LEVEL": None, "GLIBC_TUNABLES": "glibc.cpu.hwcaps=-AVX2"}
    assert run_python("-c", NAME_THE_SET, env=without_avx2).strip() == "portable"


def test_a_library_without_its_engines_says_so(tmp_path):
    (tmp_path / "libcusp.so").write_bytes((BUILD / "lib" / "libcusp.so").read_bytes())
    script = "import cusp\ntry: cusp.instruction_set()\nexcept cusp.UnavailableError as fault: print(fault)"
    assert f"{tmp_path}/cusp" in run_python("-c", script, env={"CUSP_LIBRARY": tmp_path / "libcusp.so"})
    assert "must be v2" in run_python("-c", script, env={"CUSP_CPU_LEVEL": "avx"})


def test_the_package_has_the_librarys_version():
    library = cusp._abi.Library()
    cusp._library.call("library_describe", library)
    assert library.version.decode() == cusp.__version__
