"""Junctions with small exponents, and steps in the data."""

import math

import numpy as np

from .. import rules
from ..case import ENERGY, Array, Case, Figure, Total, Truth, hunt, rounded, table
from ..closed_forms import Part, Solution, brick
from ..geometries import drawing, grid
from ..rules import graded

INFINITE = Total(math.inf)


def between_electrodes(cuts: list[list[float]], names: list[str], betas: dict[str, float], conductance: float) -> Case:
    """A tiling with u = 0 and 1 on two sides. `names` are the regions of its cells, along x first."""
    geometry = grid(cuts, lambda i, j, *_: names[i + j * (len(cuts[0]) - 1)])
    tables = "".join(table(f"region.{name}", beta=beta) for name, beta in betas.items())
    tables += table("boundary.xmin", dirichlet=0) + table("boundary.xmax", dirichlet=1)
    figures = {("flux", "xmin"): rounded(-conductance), ("flux", "xmax"): rounded(conductance)}
    figures[ENERGY] = rounded(conductance / 2)
    points = np.array([[x, 0.3, 0.3][:len(cuts)] for x in (1e-14, 1 - 1e-14)])
    return Case(geometry, tables, Truth(points, np.array([0.0, 1]), figures, 1, 1e-10))


@hunt("junctions", (2, 1e2, 2), (2, 1e6, 2), (2, 1e10, 2), (4, 1e3, 2), (4, 1e8, 2), (6, 1e5, 2), tolerance=1e-5)
@hunt("junctions", (2, 1e3, 3), tolerance=1e-2)
def checkerboard(count: int, contrast: float, dimension: int) -> Case:
    """By Keller's duality its conductance is the geometric mean. A half turn takes u to 1 - u."""
    cuts = [list(np.arange(count + 1) / count)] * 2 + [[0, 1]] * (dimension - 2)
    names = [("white", "black")[(i + j) % 2] for j in range(count) for i in range(count)]
    case = between_electrodes(cuts, names, {"white": 1, "black": contrast}, math.sqrt(contrast))
    assert isinstance(case.truth, Truth)
    case.truth.figures["interface", "white>black"] = rounded(0)
    for name in "white", "black":
        for kind, value in ("measure", 0.5), ("mean", 0.5), ("minimum", 0), ("maximum", 1):
            case.truth.figures[kind, name] = rounded(value)
    return case


@hunt("junctions", (30.0, 1e3, 5.0, 1), (1e7, 1e4, 3.0, 1), (1e9, 1e10, 1e2, 1), (1e5, 1e6, 1e2, 2), tolerance=1e-5)
def four_phases(b: float, c: float, d: float, repeats: int) -> Case:
    """The conductance that Mortola and Steffe conjectured. The cell is mirrored, which keeps it."""
    a = 1
    triples = a * b * c + a * b * d + a * c * d + b * c * d
    conductance = math.sqrt((a + c) * (b + d) / ((a + b) * (c + d)) * triples / (a + b + c + d))
    cuts = [0, *((2 * i + 1) / (2 * repeats) for i in range(repeats)), 1]
    names = ["abcd"[i % 2 + 2 * (j % 2)] for j in range(repeats + 1) for i in range(repeats + 1)]
    return between_electrodes([cuts, cuts], names, dict(zip("abcd", (a, b, c, d))), conductance)


@hunt("junctions", (2, 1e8), (3, 5.0), (4, 20.0), (3, 1e4), (3, 1e10), (4, 1e6), (5, 1e3), (6, 1e8), tolerance=1e-5)
def pinwheel(pairs: int, contrast: float) -> Case:
    """A disc of sectors that alternate. u is the sum of the Bloch waves round it, whose exponents are all small."""
    angle, betas = math.pi / pairs, [1, contrast] * pairs
    modes: list[list[tuple[float, float, float]]] = [[] for _ in betas]
    for m in range(1, pairs // 2 + 1):
        phase = 2 * m * angle
        k = math.asin(math.sqrt((1 - math.cos(phase)) / (1 + (contrast + 1 / contrast) / 2))) / angle
        cos, sin = math.cos(k * angle), math.sin(k * angle)

        # The state (u, beta du/dt / k) that two sectors multiply by exp(i phase).
        steps = [np.array([[cos, sin / beta], [-beta * sin, cos]]) for beta in betas]
        both = steps[1] @ steps[0]
        state = (np.array([1, (np.exp(1j * phase) - both[0, 0]) / both[0, 1]]) * np.exp(0.4j * m) / m).real
        for sector, beta in enumerate(betas):
            modes[sector].append((k, state[0], state[1] / beta))
            state = steps[sector] @ state

    def u(sector: int, r: Array, t: Array, is_slope: bool = False) -> Array:
        return sum(k**is_slope * r**k * (a * np.cos(k * t) + b * np.sin(k * t)) for k, a, b in modes[sector])

    rim = rules.box([0, angle])(20)
    t, one = rim.points[:, 0], np.ones(1)
    radii, turns = np.logspace(-6, -0.01, 30), angle * np.random.default_rng(0).uniform(0.05, 0.95, 30)
    entities, tables, points, values, energy = [], "", [], [], 0.0
    figures: dict[Figure, Total] = {}
    for sector, beta in enumerate(betas):
        start, name = sector * angle, f"sector{sector}"
        cos, sin = math.cos(start + angle / 2), math.sin(start + angle / 2)
        entities += [("LINE", "spokes", {10: 0, 20: 0, 11: math.cos(start), 21: math.sin(start)})]
        degrees = {50: 180 * sector / pairs, 51: 180 * (sector + 1) / pairs}
        entities += [("ARC", f"arc{sector}", {10: 0, 20: 0, 40: 1, **degrees})]
        turn = f"(atan2({cos} * y - {sin} * x, {cos} * x + {sin} * y) + {angle / 2})"
        data = " + ".join(f"{a} * cos({k} * {turn}) + {b} * sin({k} * {turn})" for k, a, b in modes[sector])
        tables += table(f"region.{name}", at=[cos / 2, sin / 2], beta=beta)
        tables += table(f"boundary.arc{sector}", dirichlet=data)
        flows = beta * rim.weights * u(sector, one, t, is_slope=True)
        figures["flux", f"arc{sector}"] = rounded(flows.sum(), gross=math.sqrt(contrast))
        spoke = beta * sum(b for _, _, b in modes[sector])
        figures["interface", f"sector{(sector - 1) % len(betas)}>{name}"] = rounded(spoke, gross=math.sqrt(contrast))
        profile = sum((a * np.cos(k * t) + b * np.sin(k * t)) / (k + 2) for k, a, b in modes[sector])
        mean = float(np.sum(rim.weights * profile)) * 2 / angle
        figures["mean", name], figures["measure", name] = rounded(mean, gross=1), rounded(angle / 2)
        energy += float(flows @ u(sector, one, t)) / 2
        points.append(radii[:, None] * np.column_stack([np.cos(start + turns), np.sin(start + turns)]))
        values.append(u(sector, radii, turns))
    figures[ENERGY] = rounded(energy)
    exact = np.concatenate(values)
    return Case(drawing(entities), tables, Truth(np.vstack(points), exact, figures, np.abs(exact).max()))


@hunt("steps", (1.0, 0.0), (3.0, 0.0), (0.5, 1e3), tolerance=1e-5)
def hot_end(height: float, level: float) -> Case:
    """A channel whose end is hotter than its walls. Only the far end has a finite flux."""
    body = brick(graded(0, 1, 0, 1, least=1e-7), graded(0, height, 0, least=1e-7))
    body.change("xmin", "xmax", data=level, flux=Total(-math.inf)).change("ymin", data=level + 1, flux=INFINITE)
    known = {ENERGY: INFINITE, ("minimum", "body"): rounded(level), ("maximum", "body"): rounded(level + 1)}
    return Solution(f"{level} + 2 / pi * atan2(sin(pi * x), sinh(pi * y))", f="0", known=known).on(body)


@hunt("steps", (1.0, "where"), (1e-3, "where"), (1.0, "if"), (1e-3, "if"), tolerance=1e-6)
def step_on_a_side(size: float, written: str) -> Case:
    """The step lies between two parts, whose fluxes are infinite, or within one."""
    body = brick(graded(0, 1, 0.3, least=1e-7), graded(0, 1, 0, least=1e-7))
    body.boxes.clear()
    whole = Total(-0.5 - size / math.pi * math.log(0.7 / 0.3), 1e-14, 1, is_principal_value=True)
    body.change("ymin", data=f"if(x < 0.3, {size}, 0)" if written == "if" else 0, flux=whole)
    if written == "where":
        body.parts["raised"] = Part(rules.box([0, 0.3], [0]), where="y < 1e-9 and x < 0.3", data=size, flux=INFINITE)
    return Solution(f"x * y + {size} / pi * atan2(y, x - 0.3)", f="0", known={ENERGY: INFINITE}).on(body)


@hunt("steps", (1.0,), (1e-2,), tolerance=1e-5)
def jump_that_ends(size: float) -> Case:
    """A dislocation: u jumps across the left part of an interface only."""
    xs, ys = graded(-1, 2, 0, least=1e-7), graded(-1, 0.5, 0, least=1e-7)
    body = brick(xs, ys)
    body.geometry, body.boxes = grid([[-1, 2], [-1, 0, 0.5]], lambda _, j: ("below", "above")[j]), {}
    body.regions = {"below": rules.box(xs, ys[ys <= 0]), "above": rules.box(xs, ys[ys >= 0])}
    case = Solution(f"x + {size} * atan2(y, x) / (2 * pi)", f="0", known={ENERGY: INFINITE}).on(body)
    case.tables += table("[interface]", between=["below", "above"], jump=f"if(x < 0, {size}, 0)")
    return case


@hunt("steps", tolerance=1e-2)
def hot_end_in_space() -> Case:
    """The channel, drawn out between insulated faces."""
    body = brick(graded(0, 1, 0, 1, least=1e-3), graded(0, 1, 0, least=1e-3), np.array([0, 0.5]))
    body.boxes.clear()
    body.change("xmin", "xmax", data=0, flux=Total(-math.inf)).change("ymin", data=1, flux=INFINITE)
    body.change("zmin", "zmax", condition="flux", data=0)
    return Solution("2 / pi * atan2(sin(pi * x), sinh(pi * y))", f="0", known={ENERGY: INFINITE}).on(body)
