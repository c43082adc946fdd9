"""Cases from a formula for u in one material. SymPy derives the data, and Gauss rules of two orders the figures."""

import re
from dataclasses import dataclass, field, replace
from typing import Any, Callable, Optional, Sequence

import numpy as np
import sympy
from scipy.optimize import minimize

from . import rules
from .case import ENERGY, Array, Case, Figure, Geometry, Total, Truth, rounded, table
from .geometries import grid, side_name

AXES = sympy.symbols("x y z", real=True)
PROBES = 1500
CLIMBS = 4


def parse(text: Any) -> sympy.Expr:
    """Decimals are taken exactly."""
    return sympy.sympify(str(text), locals=dict(zip("xyz", AXES)), rational=True)


def spell(expression: sympy.Expr) -> str:
    """In the problem file's syntax."""
    return re.sub(r"\bE\b", "e", str(expression)).replace("Abs", "abs")


def compiled(expression: sympy.Expr, dimension: int) -> Callable[[Array], Array]:
    """As a function of an array of points."""
    function = sympy.lambdify(AXES[:dimension], expression, ["scipy", "numpy"], cse=True)
    return lambda points: np.broadcast_to(function(*points.T), len(points)).astype(float)


@dataclass(frozen=True)
class Part:
    """
    A part of the boundary. Its condition is dirichlet or flux, or a number a for a u + du/dn = g.
    Its data comes from u unless it is given, and so does its flux.
    """

    rule: rules.Rule
    condition: "str | float" = "dirichlet"
    where: Optional[str] = None
    data: "Optional[str | float]" = None
    flux: Optional[Total] = None


@dataclass
class Body:
    """A geometry, with rules on its regions and parts. A region that is a box has its extremes checked."""

    geometry: Geometry
    regions: dict[str, rules.Rule]
    parts: dict[str, Part]
    boxes: dict[str, list[tuple[float, float]]] = field(default_factory=dict)

    def change(self, *names: str, **changes: Any) -> "Body":
        """Changes some parts, or all."""
        self.parts.update({name: replace(self.parts[name], **changes) for name in names or self.parts})
        return self


def brick(*cuts: Array) -> Body:
    """A mesh of one cell, with rules on these panels."""
    bounds = [(each[0], each[-1]) for each in cuts]
    sides = {side_name(axis, end): Part(rules.side(cuts, axis, end)) for axis in range(len(cuts)) for end in (0, 1)}
    return Body(grid(bounds), {"body": rules.box(*cuts)}, sides, {"body": bounds})


@dataclass
class Solution:
    """
    u and its equation. If f is given, u may be too rough to differentiate inside: the energy is then known, or u is
    harmonic and it comes from Green's identity. `summits` are more points to start the search for extremes from.
    """

    u: str
    beta: Any = 1
    alpha: Any = 0
    f: Optional[str] = None
    known: dict[Figure, Total] = field(default_factory=dict)
    summits: list[Array] = field(default_factory=list)

    def on(self, body: Body) -> Case:
        """The case."""
        return _Builder(self, body).case()


class _Builder:
    def __init__(self, solution: Solution, body: Body) -> None:
        self.given, self.body = solution, body
        self.dimension = next(iter(body.regions.values()))(1).points.shape[1]
        self.u, self.beta, self.alpha = parse(solution.u), parse(solution.beta), parse(solution.alpha)
        self.slopes = [self.u.diff(axis) for axis in AXES[:self.dimension]]
        self.u_at, self.beta_at, self.alpha_at, *self.slopes_at = (
            compiled(each, self.dimension) for each in (self.u, self.beta, self.alpha, *self.slopes)
        )

    def case(self) -> Case:
        f = self.given.f
        if f is None:
            f = spell(sum((self.beta * slope).diff(x) for slope, x in zip(self.slopes, AXES)) - self.alpha * self.u)
        tables = "".join(
            table(f"region.{name}", beta=spell(self.beta), alpha=spell(self.alpha), f=f) for name in self.body.regions
        )
        tables += "".join(self.condition(name, part) for name, part in self.body.parts.items())
        return Case(self.body.geometry, tables, self.truth())

    def condition(self, name: str, part: Part) -> str:
        slope = sum(sympy.Symbol(f"n{axis}") * each for axis, each in zip("xyz", self.slopes))
        if not isinstance(part.condition, str):
            g = spell(parse(part.condition) * self.u + slope) if part.data is None else part.data
            return table(f"boundary.{name}", where=part.where, robin={"a": part.condition, "b": 1, "g": g})
        data = spell(self.u if part.condition == "dirichlet" else self.beta * slope) if part.data is None else part.data
        return table(f"boundary.{name}", where=part.where, **{part.condition: data})

    def integrate(self, rule: rules.Rule, terms: Callable[[rules.Nodes], Sequence[Array]]) -> Total:
        """Of a sum of terms."""
        sums = []
        for order in (12, 16) if self.dimension < 3 else (6, 8):
            nodes = rule(order)
            values = terms(nodes)
            sums.append(float(np.sum(nodes.weights * sum(values))))
        gross = float(np.sum(nodes.weights * sum(map(np.abs, values))))
        return Total(sums[1], abs(sums[1] - sums[0]) + 1e-14 * gross, gross)

    def flux_density(self, part: Part, nodes: rules.Nodes) -> Array:
        if part.condition == "flux" and isinstance(part.data, (int, float)):
            return np.full(len(nodes.weights), float(part.data))
        assert nodes.normals is not None
        slope = sum(at(nodes.points) * normal for at, normal in zip(self.slopes_at, nodes.normals.T))
        return self.beta_at(nodes.points) * slope

    def energy(self) -> Total:
        def inside(nodes: rules.Nodes) -> list[Array]:
            at = nodes.points
            conducted = self.beta_at(at) * sum(slope(at) ** 2 for slope in self.slopes_at)
            return [conducted / 2, self.alpha_at(at) * self.u_at(at) ** 2 / 2]

        def across(part: Part) -> Total:
            return self.integrate(part.rule, lambda at: [self.u_at(at.points) * self.flux_density(part, at) / 2])

        totals = (
            [self.integrate(rule, inside) for rule in self.body.regions.values()]
            if self.given.f is None
            else [across(part) for part in self.body.parts.values() if part.data != 0]
        )
        value = sum(each.value for each in totals)
        gross = sum(each.gross for each in totals) if self.alpha != 0 else value
        return Total(value, sum(each.doubt for each in totals), gross)

    def highest(self, sign: int, points: Array, bounds: list[tuple[float, float]]) -> float:
        """Of u or -u in a box: from its best points, as far as they are apart, by the simplex method."""
        low, high = np.array(bounds).T
        values = sign * self.u_at(points)
        best, spread = values.max(), np.ptp(values)
        order = np.argsort(-values)[:20000]
        shares = (points[order] - low) / (high - low)

        def height(angles: Array) -> float:
            point = low + (high - low) * np.sin(angles) ** 2
            return float(np.nan_to_num(sign * self.u_at(point[None])[0], nan=-np.inf))

        for _ in range(CLIMBS):
            if len(order) == 0 or values[order[0]] < best - 0.02 * spread:
                break
            start = np.arcsin(np.sqrt(shares[0]))
            simplex = start + np.vstack([0 * start, 0.01 * np.eye(len(start))])
            options = {"initial_simplex": simplex, "xatol": 1e-9, "fatol": np.inf}
            best = max(best, -minimize(lambda x: -height(x), start, method="Nelder-Mead", options=options).fun)
            is_apart = np.abs(shares - shares[0]).max(axis=1) > 0.03
            order, shares = order[is_apart], shares[is_apart]
        return float(best)

    def truth(self) -> Truth:
        figures = {ENERGY: self.given.known.get(ENERGY) or self.energy()}
        for name, part in self.body.parts.items():
            figures["flux", name] = part.flux or self.integrate(part.rule, lambda at: [self.flux_density(part, at)])
        samples = []
        for name, rule in self.body.regions.items():
            measure = self.integrate(rule, lambda nodes: [np.ones(len(nodes.weights))])
            integral = self.integrate(rule, lambda nodes: [self.u_at(nodes.points)])
            figures["measure", name] = measure
            figures["mean", name] = Total(integral.value / measure.value, 2 * integral.doubt / measure.value)
            samples.append(rule(12 if self.dimension < 3 else 6).points)
            for kind, sign in (("minimum", -1), ("maximum", 1)) if name in self.body.boxes else ():
                top = self.highest(sign, np.vstack([samples[-1], *self.given.summits]), self.body.boxes[name])
                figures[kind, name] = rounded(sign * top, gross=np.abs(self.u_at(samples[-1])).max())
        figures.update(self.given.known)

        points = np.random.default_rng(0).permutation(np.vstack(samples))[:PROBES]
        level = 0.0
        if self.alpha == 0 and all(part.condition == "flux" for part in self.body.parts.values()):
            (region,) = self.body.regions
            mean = figures["mean", region]
            level = mean.value
            for figure in {(kind, region) for kind in ("mean", "minimum", "maximum")} & set(figures):
                figures[figure] = Total(figures[figure].value - level, figures[figure].doubt + mean.doubt)
        extremes = [abs(total.value) for (kind, _), total in figures.items() if kind in ("minimum", "maximum")]
        u = self.u_at(points) - level
        return Truth(points, u, figures, max([np.abs(u).max(), *extremes]), 1e-12)
