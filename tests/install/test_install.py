"""Each kind of installation solves the flower sample, outside the checkout."""
import json
import os
import shutil
import sys
import zipfile
from pathlib import Path

import pytest

import cusp
from checkout import BUILD, FLOWER, ROOT, run

PIP_OPTIONS = ["--no-build-isolation", "--no-index", "--no-deps", "--no-cache-dir", "--disable-pip-version-check"]


@pytest.fixture
def folder(tmp_path):
    return Path(shutil.copytree(FLOWER, tmp_path / "a user's folder"))


@pytest.fixture(scope="module")
def without_dotnet(tmp_path_factory):
    """An environment with every program of /usr/bin but dotnet, and nothing that points at the checkout."""
    programs = tmp_path_factory.mktemp("programs")
    for program in Path("/usr/bin").iterdir():
        if program.name != "dotnet":
            (programs / program.name).symlink_to(program)
    unset = [name for name in os.environ if name.startswith(("DOTNET", "CUSP", "PYTHON", "LD_LIBRARY"))]
    return {"PATH": programs, **dict.fromkeys(unset)}


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """An installation that has been moved since."""
    parent = tmp_path_factory.mktemp("prefix")
    run("cmake", "--install", BUILD, "--prefix", parent / "first")
    yield (parent / "first").rename(parent / "moved")
    shutil.rmtree(parent)


@pytest.fixture(scope="module")
def packages(tmp_path_factory):
    feed = tmp_path_factory.mktemp("feed")
    for project in "Cusp", "Cusp.Cli":
        run("dotnet", "pack", ROOT / "Managed" / project, "--no-build", "--configuration", "Debug", "--output", feed)
    return feed


def new_python(folder):
    """A virtual environment that has the system's NumPy and pip, since the tests do not reach PyPI."""
    run(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", folder / "venv")
    return folder / "venv" / "bin" / "python"


def assert_python_solves(python, folder, environment):
    assert "true error" in run(python, "flower.py", cwd=folder, env=environment)
    script = "import cusp; cusp.instruction_set(); print(open('/proc/self/maps').read())"
    engines = [line for line in run(python, "-c", script, cwd=folder, env=environment).splitlines() if "engine" in line]
    assert engines and all(str(folder) in line for line in engines)


def test_a_downstream_cmake_project_in_fortran(prefix, folder, without_dotnet):
    shutil.copy(Path(__file__).with_name("downstream") / "CMakeLists.txt", folder)
    run("cmake", "-B", "build", f"-DCMAKE_PREFIX_PATH={prefix}", cwd=folder, env=without_dotnet)
    run("cmake", "--build", "build", cwd=folder, env=without_dotnet)
    assert "true error" in run("build/flower", cwd=folder, env=without_dotnet)


@pytest.mark.parametrize("command", [
    "gcc flower.c $(pkg-config --cflags --libs cusp) -lm",
    "gfortran flower.f90 $(pkg-config --cflags --libs cusp-fortran)",
], ids=["c", "fortran"])
def test_pkg_config(command, prefix, folder, without_dotnet):
    search = {"PKG_CONFIG_PATH": next(prefix.glob("**/pkgconfig"))}
    run("sh", "-c", command, cwd=folder, env={**without_dotnet, **search})
    assert "true error" in run("./a.out", cwd=folder, env=without_dotnet)


def test_the_installed_program(prefix, folder):
    report = json.loads(run(prefix / "bin" / "cusp", "solve", "flower.toml", "--json", cwd=folder))
    assert report["status"] == "converged"


def test_the_wheel(folder, without_dotnet):
    prebuilt = {"CUSP_PREBUILT": BUILD / "lib", "CUSP_TORCH": None}
    run(sys.executable, "-m", "pip", "wheel", *PIP_OPTIONS, ROOT, cwd=folder, env=prebuilt)
    [wheel] = folder.glob("cuspinterop-*-py3-none-linux_x86_64.whl")
    names = zipfile.ZipFile(wheel).namelist()
    assert "cusp/py.typed" in names and not any("torch" in name or "program" in name for name in names)

    python = new_python(folder)
    run(python, "-m", "pip", "install", *PIP_OPTIONS, wheel, env=without_dotnet)
    assert_python_solves(python, folder, without_dotnet)


def test_pip_install_from_a_git_url(folder, without_dotnet):
    """It builds what is committed, with the default options but for one engine."""
    if not (ROOT / ".git").exists():
        pytest.skip("this is not a git checkout")
    python = new_python(folder)
    options = {"CUSP_LEVELS": "v2", "CUSP_TORCH": None}
    run(python, "-m", "pip", "install", *PIP_OPTIONS, f"git+{ROOT.as_uri()}", env=options, timeout=1800)
    assert_python_solves(python, folder, without_dotnet)
    assert not any(b"TorchSharp" in engine.read_bytes() for engine in folder.glob("venv/**/engine-*.so"))


def test_the_nuget_package(packages, folder):
    (folder / "User.csproj").write_text(f"""
        <Project Sdk="Microsoft.NET.Sdk">
          <PropertyGroup>
            <OutputType>Exe</OutputType>
            <TargetFramework>net10.0</TargetFramework>
            <NuGetAudit>false</NuGetAudit>
            <RestoreAdditionalProjectSources>{packages}</RestoreAdditionalProjectSources>
            <RestorePackagesPath>packages</RestorePackagesPath>
          </PropertyGroup>
          <ItemGroup><PackageReference Include="CuspInterop" Version="{cusp.__version__}" /></ItemGroup>
        </Project>""")
    (folder / "Program.cs").write_text("""
        var file = Cusp.ProblemFile.Load("flower.toml");
        System.Console.WriteLine(Cusp.Solver.Solve(file.Problem, file.Options).Report.Status);""")
    assert run("dotnet", "run", cwd=folder).split()[-1] == "converged"


def test_the_dotnet_tool(packages, folder):
    run("dotnet", "tool", "install", "CuspInterop.Tool", "--tool-path", "tools", "--source", packages, cwd=folder)
    run("tools/cusp", "solve", "flower.toml", "--plot", "u.png", cwd=folder)
    assert (folder / "u.png").read_bytes().startswith(b"\x89PNG")
