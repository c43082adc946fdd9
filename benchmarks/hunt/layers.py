"""Layers of a slab, a disc or a ball, with constant data in each. mpmath solves them to 60 digits."""

from dataclasses import dataclass, replace
from typing import Any, Callable, Optional, Sequence

import numpy as np
from mpmath import mp

from .case import ENERGY, Array, Case, Figure, Geometry, Total, Truth, Unsolvable, rounded, table
from .geometries import drawing, grid

mp.dps = 60
WIDTH = 0.625
"""Of a slab, as a share of its length."""
Number = Any
Function = Callable[[Number], tuple[Number, Number]]
"""It gives a value and a slope."""


@dataclass(frozen=True)
class Layer:
    """It reaches from the one before to `end`. `conductance` is that of their contact."""

    end: float
    beta: float = 1
    alpha: float = 0
    f: float = 0
    conductance: Optional[float] = None


@dataclass(frozen=True)
class End:
    """a u + b du/dn = g."""

    a: float
    b: float
    g: float

    def table(self, part: str) -> str:
        kind = "dirichlet" if self.b == 0 else "neumann" if self.a == 0 else "robin"
        return table(f"boundary.{part}", **{kind: vars(self) if kind == "robin" else self.g})


def fixed(u: float) -> End:
    return End(1, 0, u)


def sloped(slope: float) -> End:
    """du/dn is given."""
    return End(0, 1, slope)


def _functions(layer: Layer, start: Number, power: int) -> list[Function]:
    """A particular solution, and those with no source that are finite in the layer. Areas grow as r^power."""
    end, source = mp.mpf(layer.end), mp.mpf(layer.f) / layer.beta
    count = 2 if power > 0 and start == 0 else 3
    if layer.alpha == 0:
        return [
            lambda r: (source * r**2 / (2 * power + 2), source * r / (power + 1)),
            lambda r: (1, 0),
            lambda r: (mp.log(r) if power == 1 else r ** (1 - power) / (1 - power), r**-power),
        ][:count]
    k = mp.sqrt(mp.mpf(layer.alpha) / layer.beta)

    def regular(r: Number) -> tuple[Number, Number]:
        """I0(k r) or sinh(k r) / (k r)."""
        order, q, size = mp.mpf(power + 1) / 2, k * k / 4, mp.exp(mp.re(k) * end)
        return mp.hyp0f1(order, q * r * r) / size, 2 * q * r / order * mp.hyp0f1(order + 1, q * r * r) / size

    def exponential(rate: Number, origin: Number) -> Function:
        return lambda r: (mp.exp(rate * (r - origin)), rate * mp.exp(rate * (r - origin)))

    assert power == 0 or count == 2, "Only the core of a round body may have an alpha."
    free: list[Function] = [regular] if count == 2 else [exponential(k, end), exponential(-k, start)]
    return [lambda r: (-mp.mpf(layer.f) / layer.alpha, 0), *free]


class Profile:
    """u along the one coordinate. If `first` is None, that is a radius from the centre."""

    def __init__(self, layers: Sequence[Layer], first: Optional[End], last: End, power: int = 0) -> None:
        self.layers, self.power = layers, power
        self.ends = [mp.mpf(0), *(mp.mpf(layer.end) for layer in layers)]
        self.functions = [_functions(layer, start, power) for layer, start in zip(layers, self.ends)]
        self.offsets = np.cumsum([0, *(len(each) - 1 for each in self.functions)])
        self.is_floating = all(layer.alpha == 0 for layer in layers) and all(end.a == 0 for end in (first, last) if end)

        # Each row holds the factors of the unknowns, and then a constant.
        rows = [self.row(0, self.ends[0], first.a, -first.b, first.g)] if first else []
        for i, (before, after) in enumerate(zip(layers, layers[1:])):
            at, resistance = self.ends[i + 1], 0 if after.conductance is None else 1 / mp.mpf(after.conductance)
            rows.append(self.row(i, at, 0, before.beta) - self.row(i + 1, at, 0, after.beta))
            rows.append(self.row(i, at, 1, before.beta * resistance) - self.row(i + 1, at, 1, 0))
        rows.append(self.row(len(layers) - 1, self.ends[-1], *((1, 0, 0) if self.is_floating else vars(last).values())))
        with mp.workdps(400):
            system = mp.matrix([list(row) for row in rows])
            self.unknowns = np.array([*mp.lu_solve(system[:, :system.rows], -system[:, system.rows]), 1])

    def row(self, i: int, r: Number, a: Number, b: Number, g: Number = 0) -> Any:
        """Of a u + b u' - g in a layer."""
        particular, *free = (a * value + b * slope for value, slope in (each(r) for each in self.functions[i]))
        row = np.zeros(self.offsets[-1] + 1, dtype=object)
        row[self.offsets[i]:self.offsets[i + 1]], row[-1] = free, particular - g
        return row

    def at(self, i: int, r: Number, a: Number = 1, b: Number = 0) -> Number:
        """a u + b u' in a layer."""
        return mp.re(self.row(i, mp.mpf(r), a, b) @ self.unknowns)

    def flow(self, i: int, end: int) -> Number:
        """r^power beta u' at one end of a layer."""
        return self.ends[i + end] ** self.power * self.at(i, self.ends[i + end], 0, self.layers[i].beta)

    def samples(self, i: int) -> list[Number]:
        """Inside a layer, and ever closer to its ends."""
        near = np.logspace(-6, -2, 9)
        shares = np.r_[near, np.linspace(0.02, 0.98, 33), 1 - near[::-1]]
        return [self.ends[i] + share * (self.ends[i + 1] - self.ends[i]) for share in map(mp.mpf, shares)]

    def totals(self, i: int) -> tuple[Number, Number, Number, Number]:
        """A layer's measure, integral of u and energy, by the divergence theorem; and about the gross energy."""
        layer, (start, end) = self.layers[i], self.ends[i:i + 2]
        measure = (end ** (self.power + 1) - start ** (self.power + 1)) / (self.power + 1)
        if layer.alpha == 0:
            with mp.workdps(25):
                mean = mp.quad(lambda s: self.weighted(i, s), [0, 1], method="gauss-legendre")
            integral = mean * (end - start)
        else:
            integral = (self.flow(i, 1) - self.flow(i, 0) - layer.f * measure) / layer.alpha
        energy = (self.at(i, end) * self.flow(i, 1) - self.at(i, start) * self.flow(i, 0) - layer.f * integral) / 2
        squared = np.mean([self.at(i, r) ** 2 for r in self.samples(i)[9:-9]]) if layer.alpha < 0 else 0
        return measure, integral, energy, energy - min(layer.alpha, 0) * squared * measure

    def weighted(self, i: int, share: Number) -> Number:
        with mp.workdps(60):
            r = self.ends[i] + share * (self.ends[i + 1] - self.ends[i])
            return r**self.power * self.at(i, r)

    def extremes(self, i: int) -> tuple[Number, Number]:
        samples = self.samples(i)
        slopes = [self.at(i, r, 0, 1) for r in samples]
        turns = []
        for low, high, before, after in zip(samples, samples[1:], slopes, slopes[1:]):
            for _ in range(30 if before * after < 0 else 0):
                middle = (low + high) / 2
                low, high = (middle, high) if self.at(i, middle, 0, 1) * before > 0 else (low, middle)
            turns += [low] if before * after <= 0 else []
        values = [self.at(i, r) for r in [*self.ends[i:i + 2], *turns]]
        return min(values), max(values)

    def truth(self, area: Number, parts: Sequence[Optional[str]], place: Callable[[Array], Array]) -> Truth:
        """For the area of the cross-section where r = 1, the two ends' names, and the points at some r."""
        count = len(self.layers)
        measures, integrals, energies, grosses = zip(*map(self.totals, range(count)))
        level = sum(integrals) / sum(measures) if self.is_floating else 0
        extremes = [[each - level for each in self.extremes(i)] for i in range(count)]
        peak = max(abs(each) for pair in extremes for each in pair)
        figures: dict[Figure, Total] = {ENERGY: rounded(area * sum(energies), 1e-15, area * sum(grosses))}
        for part, flow in zip(parts, (-self.flow(0, 0), self.flow(count - 1, 1))):
            figures.update({("flux", part): rounded(area * flow, 1e-15)} if part else {})
        for i in range(count):
            figures["measure", f"layer{i}"] = rounded(area * measures[i], 1e-15)
            for kind, value in zip(("mean", "minimum", "maximum"), (integrals[i] / measures[i] - level, *extremes[i])):
                figures[kind, f"layer{i}"] = rounded(value, 1e-15, peak)
        for i in range(1, count):
            figures["interface", f"layer{i - 1}>layer{i}"] = rounded(area * self.flow(i, 0), 1e-15)
        probes = [(i, float(r)) for i in range(count) for r in self.samples(i)]
        u = np.array([float(self.at(i, r) - level) for i, r in probes])
        return Truth(place(np.array([r for _, r in probes])), u, figures, float(peak))


def _tables(layers: Sequence[Layer], dimension: int = 0) -> str:
    """With a dimension, each region is found by a point."""
    text = ""
    for i, layer in enumerate(layers):
        middle = (layer.end + (layers[i - 1].end if i else 0)) / 2
        at = [middle, 0, 0][:dimension] if dimension else None
        text += table(f"region.layer{i}", at=at, beta=layer.beta, alpha=layer.alpha, f=layer.f)
        if layer.conductance is not None:
            text += table("[interface]", between=[f"layer{i - 1}", f"layer{i}"], conductance=layer.conductance)
    return text


def slab(
    dimension: int, layers: Sequence[Layer], first: End, last: End, unsolvable: Optional[Unsolvable] = None
) -> Case:
    """Layers along x, as a mesh with insulated sides."""
    across = WIDTH * layers[-1].end
    cuts = [[0, *(layer.end for layer in layers)], *[[0, across]] * (dimension - 1)]
    geometry = grid(cuts, lambda i, *_: f"layer{i}")

    def place(x: Array) -> Array:
        return np.column_stack([x, across * np.random.default_rng(0).random((len(x), dimension - 1))])

    truth = unsolvable or Profile(layers, first, last).truth(mp.mpf(across) ** (dimension - 1), ["xmin", "xmax"], place)
    return Case(geometry, _tables(layers) + first.table("xmin") + last.table("xmax"), truth)


def ball(dimension: int, layers: Sequence[Layer], rim: End, unsolvable: Optional[Unsolvable] = None) -> Case:
    """Concentric circles as a drawing, or up to two spheres as level sets."""
    if dimension == 2:
        names = ["inner"] * (len(layers) - 1) + ["domain"]
        geometry = drawing(("CIRCLE", name, {10: 0, 20: 0, 40: layer.end}) for name, layer in zip(names, layers))
    else:
        *inner, outer = (f"x^2 + y^2 + z^2 - {layer.end!r}^2" for layer in layers)
        bounds = [[-1.1 * layers[-1].end, 1.1 * layers[-1].end]] * 3
        geometry = Geometry(table("", box=bounds, domain=outer, level_set=inner[0] if inner else None))

    def place(r: Array) -> Array:
        directions = np.random.default_rng(0).normal(size=(len(r), dimension))
        return r[:, None] * directions / np.linalg.norm(directions, axis=1)[:, None]

    area = 2 * (dimension - 1) * mp.pi
    truth = unsolvable or Profile(layers, None, rim, dimension - 1).truth(area, [None, "domain"], place)
    return Case(geometry, _tables(layers, dimension) + rim.table("domain"), truth)


def merged(case: Case, layers: Sequence[Layer], source: str) -> Case:
    """A slab whose layers differ only in f, as one region with that f as a formula."""
    assert isinstance(case.truth, Truth)
    old, names = case.truth.figures, [f"layer{i}" for i in range(len(layers))]
    measure = sum(old["measure", name].value for name in names)
    figures = {figure: total for figure, total in old.items() if figure[0] in ("flux", "energy")}
    figures["measure", "body"] = rounded(measure)
    mean = sum(old["measure", name].value * old["mean", name].value for name in names) / measure
    figures["mean", "body"] = rounded(mean, gross=case.truth.peak)
    figures["minimum", "body"] = min((old["minimum", name] for name in names), key=lambda total: total.value)
    figures["maximum", "body"] = max((old["maximum", name] for name in names), key=lambda total: total.value)
    region = table("region.body", beta=layers[0].beta, alpha=layers[0].alpha, f=source)
    geometry = grid([[0, layers[-1].end], *[[0, WIDTH * layers[-1].end]] * (case.truth.points.shape[1] - 1)])
    return Case(geometry, region + case.tables[case.tables.index("\n[boundary"):], replace(case.truth, figures=figures))
