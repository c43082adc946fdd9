"""Parts that `where` cuts out of a side."""

import numpy as np

from .. import rules
from ..case import Array, Case, hunt, rounded
from ..closed_forms import Part, Solution, brick
from ..rules import graded

UNIT = graded(0, 1)
CENTRE = (0.4137, 0.5771)


def floor(*cuts: Array) -> rules.Rule:
    """A rectangle of the side where the last coordinate is zero."""
    return rules.box(*cuts, [0], normal=[0] * len(cuts) + [-1])


def between(half: float, dimension: int = 2) -> str:
    sides = [f"abs({axis} - {middle}) < {half}" for axis, middle in zip("xy"[:dimension - 1], CENTRE)]
    return " and ".join([f"{'xyz'[dimension - 1]} < 1e-9", *sides])


@hunt("where", (1e-2, "dirichlet"), (1e-4, "flux"), (1e-6, "dirichlet"))
def gauge(half: float, condition: str) -> Case:
    """A short part of a side, on which u is smooth."""
    body = brick(UNIT, UNIT)
    body.parts["gauge"] = Part(floor(CENTRE[0] + np.array([-half, half])), condition, between(half))
    return Solution("exp(y) * cos(x) + x * y").on(body)


@hunt("where", (2e-2,), (1e-3,), (1e-5,))
def heated_strip(half: float) -> Case:
    """A unit of heat enters through part of an insulated side."""
    ends = CENTRE[0] + np.array([-half, half])
    terms = [f"(x - {end}) * log((x - {end})^2 + y^2) / 2 - y * atan2(y, x - {end})" for end in ends]
    body = brick(graded(0, 1, *ends), graded(0, 1, 0)).change("ymin", condition="flux", data=0, flux=rounded(1, 1e-10))
    body.parts["heater"] = Part(floor(graded(*ends, *ends)), "flux", between(half), 0.5 / half)
    case = Solution(f"({terms[1]} - ({terms[0]})) / (2 * pi * {half})", f="0").on(body)
    return case.doubted(1e-14 / half)


@hunt("where", (5e-2,), (1e-3,), (1e-5,))
def contact(half: float) -> Case:
    """An electrode on an insulated side. Its equipotentials are ellipses."""
    ends = CENTRE[0] + np.array([-half, half])
    s = f"(({' + '.join(f'sqrt((x - {end})^2 + y^2)' for end in ends)}) / (2 * {half}))"
    flux = rounded(-np.pi)
    body = brick(graded(0, 1, *ends, least=1e-3 * half), graded(0, 1, 0, least=1e-3 * half))
    body.change("ymin", condition="flux", data=0, flux=flux)
    body.parts["electrode"] = Part(floor(ends), "dirichlet", between(half), 0, flux)
    known = {("minimum", "body"): rounded(0)}
    return Solution(f"log({s} + sqrt(abs({s}^2 - 1)))", f="0", known=known).on(body).doubted(1e-9)


@hunt("where", ("half", "dirichlet"), ("square", "flux"), ("disc", "dirichlet"), ("dot", "flux"), tolerance=1e-4)
def patch(shape: str, condition: str) -> Case:
    """Part of a face of a cube, on which u is smooth."""
    radius = 0.2 if shape == "disc" else 0.01
    rule, where = {
        "half": (floor(np.array([0, 0.37]), UNIT), "z < 1e-9 and x < 0.37"),
        "square": (floor(*(middle + np.array([-0.1, 0.1]) for middle in CENTRE)), between(0.1, 3)),
    }.get(shape, (rules.floor_disc(CENTRE, radius), in_disc(radius)))
    body = brick(UNIT, UNIT, UNIT)
    body.parts["patch"] = Part(rule, condition, where)
    return Solution("exp(z) * cos(0.6 * x + 0.8 * y) + x * z").on(body)


def in_disc(radius: float) -> str:
    return f"z < 1e-9 and (x - {CENTRE[0]})^2 + (y - {CENTRE[1]})^2 < {radius}^2"


@hunt("where", (0.1,), (0.01,), tolerance=1e-2)
def heated_square(half: float) -> Case:
    """A unit of heat enters through a square of an insulated face: the potential of an even sheet of charge."""
    ends = [middle + np.array([-half, half]) for middle in CENTRE]

    def corner(i: int, j: int) -> str:
        x, y = f"(x - {ends[0][i]})", f"(y - {ends[1][j]})"
        logs = " + ".join(f"{a} * asinh({b} / sqrt({a}^2 + z^2 + 1e-30))" for a, b in ((x, y), (y, x)))
        return f"({(-1) ** (i + j)}) * ({logs} - z * atan2({x} * {y}, z * sqrt({x}^2 + {y}^2 + z^2)))"

    cuts = [np.union1d(graded(0, 1, middle, least=half), each) for middle, each in zip(CENTRE, ends)]
    body = brick(*cuts, graded(0, 1, 0, least=0.1 * half)).change("zmin", condition="flux", data=0, flux=rounded(1))
    rule = floor(*(graded(*each, *each, least=1e-2) for each in ends))
    body.parts["heater"] = Part(rule, "flux", between(half, 3), 0.25 / half**2)
    corners = " + ".join(corner(i, j) for i in (0, 1) for j in (0, 1))
    return Solution(f"({corners}) / (8 * pi * {half}^2)", f="0").on(body)


@hunt("where", (0.15,), (0.02,), tolerance=1e-2)
def round_contact(radius: float) -> Case:
    """Weber's disc: an electrode on an insulated face, with the spreading conductance 4 radius."""
    r = f"sqrt((x - {CENTRE[0]})^2 + (y - {CENTRE[1]})^2)"
    s = f"((sqrt(({r} - {radius})^2 + z^2) + sqrt(({r} + {radius})^2 + z^2)) / (2 * {radius}))"
    flux = rounded(-4 * radius)
    body = brick(*(graded(0, 1, middle, least=radius, panels=8) for middle in CENTRE), graded(0, 1, 0, least=radius))
    body.change("zmin", condition="flux", data=0, flux=flux)
    body.parts["electrode"] = Part(rules.floor_disc(CENTRE, radius), "dirichlet", in_disc(radius), 0, flux)
    known = {("minimum", "body"): rounded(0)}
    return Solution(f"2 / pi * atan(sqrt(abs({s}^2 - 1)))", f="0", known=known).on(body).doubted(1e-6)
