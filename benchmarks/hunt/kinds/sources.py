"""Sources that are narrow or jump, as formulas and as callbacks."""

import numpy as np

from ..case import Callback, Case, hunt, table
from ..closed_forms import Solution, brick, compiled, parse
from ..layers import Layer, fixed, merged, slab
from ..rules import graded

CENTRE = (0.3719, 0.5813, 0.4471)


def squared_distance(dimension: int) -> str:
    return "(" + " + ".join(f"({axis} - {middle})^2" for axis, middle in zip("xyz"[:dimension], CENTRE)) + ")"


@hunt("sources", (1, 1e-5), (2, 1e-2), (2, 1e-4), (2, 1e-6), tolerance=1e-5)
@hunt("sources", (3, 2e-2), tolerance=1e-2)
def hot_spot(dimension: int, width: float) -> Case:
    """A point source, smoothed over a width."""
    soft = f"({squared_distance(dimension)} + {width}^2)"
    u = (f"-sqrt{soft}", f"-log{soft}", f"1 / sqrt{soft}")[dimension - 1]
    return Solution(u).on(brick(*(graded(0, 1, middle, least=width / 3) for middle in CENTRE[:dimension])))


@hunt("sources", (3e-3,), (1e-4,), tolerance=1e-5)
def bump(width: float) -> Case:
    """It leaves no trace a few widths away."""
    body = brick(*(graded(0, 1, middle, least=width / 3) for middle in CENTRE[:2]))
    return Solution(f"x * y + 0.5 * exp(-{squared_distance(2)} / {width}^2)").on(body)


@hunt("sources", (4e-2,), (1e-2,), tolerance=1e-4)
def ring(width: float) -> Case:
    """A source along a circle, inside which u is flat."""
    q = f"(({squared_distance(2)} - 0.0625) / {width})"
    cuts = graded(0, 1, panels=int(0.6 / width))
    return Solution(f"-log(1 + {8 * width} * ({q} + sqrt({q}^2 + 0.25)))").on(brick(cuts, cuts))


@hunt("sources", (1, 1e-6), (2, 1e-1), (2, 1e-3), (2, 1e-5), tolerance=1e-5)
@hunt("sources", (3, 1e-2), tolerance=1e-3)
def heated_band(dimension: int, width: float) -> Case:
    """A unit source in a thin band, which the mesh does not show."""
    layers = [Layer(CENTRE[0]), Layer(CENTRE[0] + width, f=-1 / width), Layer(1)]
    source = f"if({layers[0].end} < x < {layers[1].end}, {layers[1].f}, 0)"
    return merged(slab(dimension, layers, fixed(0), fixed(0)), layers, source).doubted(2e-16 / width)


@hunt("sources", (1e-3,), tolerance=1e-5)
def double_layer(width: float) -> Case:
    """Two bands of opposite signs, across which u all but jumps."""
    layers = [Layer(0.5 - width), Layer(0.5, f=width**-2), Layer(0.5 + width, f=-(width**-2)), Layer(1)]
    source = f"if(abs(x - 0.5) < {width}, -sign(x - 0.5) * {width**-2}, 0)"
    return merged(slab(2, layers, fixed(0), fixed(0)), layers, source).doubted(1e-12)


def hidden(width: float, dimension: int) -> Case:
    """The bump, with its source as a function that cannot be searched."""
    body = brick(*(graded(0, 1, middle, least=width / 3) for middle in CENTRE[:dimension]))
    q = f"({squared_distance(dimension)} / {width}^2)"
    case = Solution(f"x + 0.5 * exp(-{q})").on(body)
    source = compiled(parse(f"(2 * {q} - {dimension}) * exp(-{q}) / {width}^2"), dimension)
    tables = case.tables[case.tables.index("\n[boundary"):] + table("region.body", beta=1)
    return Case(case.geometry, tables, case.truth, Callback("body", lambda at: source(np.asarray(at)), width))


@hunt("callbacks", (5e-2, 2), (3e-3, 2), (2e-4, 2), (1e-4, 1), tolerance=1e-4)
def unannounced(width: float, dimension: int) -> Case:
    """It must be found, or be narrower than the resolved size."""
    return hidden(width, dimension)


@hunt("callbacks", (1e-2, 2), tolerance=1e-4, feature_size=1e-2)
@hunt("callbacks", (2e-3, 2), tolerance=1e-4, feature_size=2e-3)
@hunt("callbacks", (1e-5, 1), tolerance=1e-4, feature_size=1e-5)
@hunt("callbacks", (5e-2, 3), tolerance=1e-2, feature_size=5e-2)
def announced(width: float, dimension: int) -> Case:
    """With its width as the feature size, it must be found."""
    case = hidden(width, dimension)
    assert case.callback
    case.callback.width = np.inf
    return case
