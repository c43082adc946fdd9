"""The header, the libraries, C#, Fortran and Python agree on every symbol, struct and constant."""
import ctypes
import re

import pytest

from checkout import BUILD, ROOT, run
from cusp import _abi, _errors
from declarations import FORTRAN, HEADER, layout, parse, signatures

DECLARED = parse(HEADER.read_text())
FRONT_ONLY = {"cusp_last_error()", "cusp_set_last_error(pointer)"}


@pytest.fixture(scope="module")
def header_layout(tmp_path_factory):
    return layout(HEADER.read_text(), tmp_path_factory.mktemp("header"))


def exported(library):
    symbols = run("nm", "--dynamic", "--defined-only", "--format=just-symbols", library).split()
    return {symbol.split("@")[0] for symbol in symbols}


def test_the_library_exports_the_header_and_nothing_else():
    assert len(DECLARED.functions) > 30
    assert exported(BUILD / "lib" / "libcusp.so") == set(DECLARED.functions)
    expected = set(DECLARED.functions) - {line.split("(")[0] for line in FRONT_ONLY} | {"cusp_engine_start"}
    engines = list(BUILD.glob("lib/cusp/engine-*.so"))
    assert engines
    for engine in engines:
        assert {symbol for symbol in exported(engine) if symbol.startswith("cusp")} == expected


def test_the_libraries_need_only_the_c_library():
    for library in BUILD / "lib" / "libcusp.so", *BUILD.glob("lib/cusp/engine-*.so"):
        needed = set(re.findall(r"NEEDED.*\[(.*?)\.so", run("readelf", "--dynamic", library)))
        assert needed <= {"libc", "libm", "libdl", "libpthread", "librt", "ld-linux-x86-64"}


def test_the_header_compiles_as_c99_and_as_cpp():
    for language, standard in ("c", "-std=c99"), ("c++", "-std=c++11"):
        run("gcc", "-x", language, standard, "-Wall", "-Wextra", "-Wpedantic", "-Werror", "-fsyntax-only", HEADER)


def test_csharp(header_layout):
    lines = set(run("dotnet", "run", "--no-build", "--project", ROOT / "tests/interfaces/EngineLayout").splitlines())
    constants = {f"{name} = {value}" for name, value in DECLARED.constants.items()}
    assert lines == header_layout | constants | signatures(DECLARED) - FRONT_ONLY | {"cusp_engine_start(pointer)"}


def test_fortran(header_layout, tmp_path):
    """gfortran writes out the C declarations that the modules' own stand for."""
    types, functions = (
        run("gfortran", "-fsyntax-only", "-fc-prototypes", FORTRAN / name, cwd=tmp_path)
        for name in ("cusp_c_types.f90", "cusp_c_functions.f90"))
    assert layout(types, tmp_path, prefix="c_") == header_layout
    assert signatures(parse(functions)) == signatures(DECLARED)
    assert parse("".join(path.read_text() for path in FORTRAN.glob("*.f90"))).constants == DECLARED.constants


def test_python(header_layout):
    def kind(ctype):
        return {ctypes.c_int64: "int64", ctypes.c_double: "double"}.get(ctype, "pointer")

    lines = set()
    for struct in _abi.Sized.__subclasses__():
        label = "cusp" + re.sub("[A-Z]", r"_\g<0>", struct.__name__).lower()
        lines.add(f"{label} size {ctypes.sizeof(struct)}")
        for name, ctype in _abi.Sized._fields_ + struct._fields_:
            lines.add(f"{label}.{name} {kind(ctype)} {getattr(struct, name).offset}")
    assert lines == header_layout

    functions = {f"cusp_{name}({', '.join(map(kind, types))})" for name, types in _abi.PARAMETERS.items()}
    assert functions == signatures(DECLARED) - FRONT_ONLY

    statuses = {"OK": _errors.OK, "NOT_CONVERGED": _errors.NOT_CONVERGED}
    names = {"Input": "BAD_INPUT", "File": "FILE_ERROR", "OutOfMemory": "OUT_OF_MEMORY", "OtherRank": "OTHER_RANK"}
    for status, error in _errors.BY_STATUS.items():
        stem = error.__name__.removesuffix("Error")
        statuses[names.get(stem, stem.upper())] = status
    assert {f"CUSP_{name}": status for name, status in statuses.items()}.items() <= DECLARED.constants.items()
