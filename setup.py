"""Puts the native library into the Python package. pyproject.toml has the rest.

CUSP_LEVELS and CUSP_TORCH in the environment are CMake's options of those names. CUSP_PREBUILT names a folder, such as
build/lib, whose library is taken instead of building one.
"""
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:
    from wheel.bdist_wheel import bdist_wheel

SONAME = "libcusp.so.1"


def build_library(folder: str) -> Path:
    if not shutil.which("cmake"):
        raise SystemExit("Building cusp needs CMake, a C compiler and the .NET 10 SDK. See docs/install.md.")
    options = [f"-D{name}={os.environ[name]}" for name in ("CUSP_LEVELS", "CUSP_TORCH") if name in os.environ]
    options += ["-DCUSP_PROGRAM=OFF", "-DCUSP_FORTRAN=OFF", "-DCUSP_SAMPLES=OFF"]
    subprocess.run(["cmake", "-S", Path(__file__).parent, "-B", folder, *options], check=True)
    subprocess.run(["cmake", "--build", folder], check=True)
    return Path(folder, "lib")


class BuildWithLibrary(build_py):
    def run(self) -> None:
        super().run()
        if self.editable_mode:
            return  # It uses the library that ./build.sh makes.
        target = Path(self.build_lib, "cusp", "lib")
        unwanted = ["program"] if os.environ.get("CUSP_TORCH", "none") != "none" else ["program", "torch"]
        shutil.rmtree(target, ignore_errors=True)
        with tempfile.TemporaryDirectory() as scratch:
            built = Path(os.environ.get("CUSP_PREBUILT") or build_library(scratch))
            shutil.copytree(built / "cusp", target / "cusp", ignore=shutil.ignore_patterns(*unwanted))
            shutil.copy(built / SONAME, target)


class WheelForAnyPython(bdist_wheel):
    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


class NativeDistribution(Distribution):
    def has_ext_modules(self) -> bool:
        return True


setup(
    distclass=NativeDistribution,
    cmdclass={"build_py": BuildWithLibrary, "bdist_wheel": WheelForAnyPython},
    options={"build": {"build_base": "build/python"}},
)
