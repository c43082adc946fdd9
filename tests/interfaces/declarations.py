"""Reads C declarations, and has the compiler lay them out."""
import re
from dataclasses import dataclass

from checkout import ROOT, run

HEADER = ROOT / "Bindings" / "c" / "cusp.h"
FORTRAN = ROOT / "Bindings" / "fortran"


@dataclass
class Declarations:
    """The members of each struct and the parameters of each function, as they are written, and the constants."""

    structs: dict
    functions: dict
    constants: dict


def parse(source):
    source = re.sub(r"/\*.*?\*/", "", source, flags=re.S)

    def split(text, separator):
        return [" ".join(part.split()) for part in text.split(separator) if part.strip() not in ("", "void")]

    functions = re.findall(r"^(?!typedef)\w[\w *]*?\b(cusp_\w+) ?\((.*?)\);", source, re.S | re.M)
    return Declarations(
        {name: split(body, ";") for name, body in re.findall(r"typedef struct (\w+) \{(.*?)\}", source, re.S)},
        {name: split(text, ",") for name, text in functions},
        {name: int(value) for name, value in re.findall(r"(CUSP_\w+) = (\d+)", source)},
    )


def name_of(declaration):
    return re.search(r"(\w+)\)?(\(\))?$", declaration)[1]


def kind_of(declaration):
    if "*" in declaration or "_function " in declaration:
        return "pointer"
    return {"int64_t": "int64", "long": "int64", "double": "double"}[declaration.split()[0]]


def layout(source, folder, prefix="cusp_"):
    """Lines with the size of each struct, and the kind and offset of each member."""
    statements = []
    for struct, members in parse(source).structs.items():
        label = "cusp_" + struct.removeprefix(prefix)
        statements.append(f'printf("{label} size %zu\\n", sizeof({struct}));')
        for member in members:
            name = name_of(member)
            statements.append(f'printf("{label}.{name} {kind_of(member)} %zu\\n", offsetof({struct}, {name}));')
    program = f"#include <stddef.h>\n#include <stdio.h>\n{source}\nint main(void) {{ {' '.join(statements)} }}"
    run("gcc", "-x", "c", "-", "-o", folder / "layout", input=program)
    return set(run(folder / "layout").splitlines())


def signatures(declarations):
    return {f"{name}({', '.join(map(kind_of, parameters))})" for name, parameters in declarations.functions.items()}
