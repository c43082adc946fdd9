"""The public interfaces of C, Fortran and Python are as recorded.

A line that goes or changes breaks users' programs. After an addition, record it with CUSP_RECORD=1 in the environment.
"""
import dataclasses
import inspect
import os
import re
from pathlib import Path

import pytest

import cusp
from declarations import FORTRAN, HEADER, parse


def c_interface():
    header = HEADER.read_text()
    declared = parse(header)
    yield from (f"{name} = {value}" for name, value in declared.constants.items())
    yield from (f"{name}({', '.join(parameters)})" for name, parameters in declared.functions.items())
    for struct, members in declared.structs.items():
        yield from (f"{struct}[{place}]: {member}" for place, member in enumerate(members))
    yield from (" ".join(text.split()) for text in re.findall(r"^typedef int \(.*?;", header, re.S | re.M))
    yield from re.findall(r"^#define (CUSP_\w+\(.*?\))", header, re.M)


def fortran_interface():
    """Each public name, with the declarations of its dummy arguments or of its components."""
    source = "".join(path.read_text() for path in sorted(FORTRAN.glob("*.f90")))
    source = re.sub(r"&\s+", "", re.sub(r" *![<> ].*", "", source))
    public = {name for names in re.findall(r"^ *public :: (.*)", source, re.M) for name in names.split(", ")}
    yield from public
    for generic, specifics in re.findall(r"interface (\w+)\s+module procedure (.*)", source):
        yield f"{generic} => {specifics}"
        public.update(specifics.split(", "))

    def declarations(body):
        for attributes, names in re.findall(r"^ +(.*?) :: (.*)", body, re.M):
            attributes = re.sub(", (target|contiguous)", "", attributes)
            for name in re.split(r", (?![^(]*\))", names):
                yield re.match(r"\w+", name)[0], f"{attributes} :: {name}"

    procedure = r"^ *(?!end)[\w() ]*(?:function|subroutine) (\w+)\((.*?)\)(.*?)^ *(?:end [fs]u|contains)"
    for name, arguments, body in re.findall(procedure, source, re.S | re.M):
        if name in public:
            yield f"{name}({arguments})"
            yield from (f"{name}: {text}" for dummy, text in declarations(body) if dummy in arguments.split(", "))
    for name, body in re.findall(r"^ *type(?:, abstract)? :: (\w+)\n(.*?)end type", source, re.S | re.M):
        if name in public:
            visible = [text for _, text in declarations(re.split(r"\bprivate\n", body)[0]) if "private" not in text]
            yield from (f"{name}[{place}]: {text}" for place, text in enumerate(visible))


def python_interface():
    def signature(function):
        parameters = inspect.signature(function).parameters.values()
        return inspect.Signature([parameter.replace(annotation=parameter.empty) for parameter in parameters])

    for name in cusp.__all__:
        value = getattr(cusp, name)
        if not isinstance(value, type):
            yield f"{name}{signature(value)}" if inspect.isfunction(value) else name
            continue
        yield f"class {name}({', '.join(base.__name__ for base in value.__bases__ if base.__name__ != 'Remade')})"
        if dataclasses.is_dataclass(value):
            yield from (f"{name}[{place}]: {field.name}" for place, field in enumerate(dataclasses.fields(value)))
        for member in vars(value):
            if not member.startswith("_") or member == "__call__" or (name, member) == ("Problem", "__init__"):
                found = getattr(value, member)
                yield f"{name}.{member}{signature(found) if callable(found) else ''}"


@pytest.mark.parametrize("interface", [c_interface, fortran_interface, python_interface])
def test_the_interface_is_as_recorded(interface):
    record = Path(__file__).with_name("recorded") / f"{interface.__name__.split('_')[0]}.txt"
    lines = sorted(set(interface()))
    if os.environ.get("CUSP_RECORD"):
        record.write_text("\n".join(lines) + "\n")
    assert lines == record.read_text().splitlines()


def test_every_public_python_name_has_a_docstring():
    for owner in (getattr(cusp, name) for name in cusp.__all__ if name != "Data"):
        assert owner.__doc__
        for name, member in vars(owner).items():
            if not name.startswith("_") and (inspect.isroutine(member) or isinstance(member, property)):
                assert getattr(owner, name).__doc__, f"{owner.__name__}.{name}"
