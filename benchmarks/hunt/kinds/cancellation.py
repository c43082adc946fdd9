"""Figures that are small beside the terms that they are made of."""

import numpy as np

from ..case import Case, Unsolvable, hunt
from ..closed_forms import Solution, brick
from ..ducts import duct
from ..layers import End, Layer, ball, fixed, slab, sloped
from ..rules import graded

UNIT = graded(0, 1)
BOTH_WAYS = graded(-1, 1)


@hunt("level", (2, 300.0, 1e-3), (2, 1e6, 1.0), (2, 1e9, 1.0), (1, 1e8, 1.0))
@hunt("level", (3, 293.15, 1e-2), tolerance=1e-4)
def warm_wall(dimension: int, level: float, rise: float) -> Case:
    """u is nearly constant."""
    return slab(dimension, [Layer(0.3, 5, f=-rise), Layer(1, 0.2)], fixed(level), fixed(level + rise))


@hunt("level", (1e3, "dirichlet"), (1e7, "dirichlet"), (1e5, 2.0), tolerance=1e-4)
def ripple(level: float, condition: "str | float") -> Case:
    """Its whole range is below the tolerance."""
    body = brick(UNIT, UNIT).change(condition=condition)
    return Solution(f"{level} + 0.01 * sin(7 * x) * exp(y)", "1 + x * y").on(body)


@hunt("level", (1e4,), (1e7,))
def far_from_the_origin(shift: float) -> Case:
    """As in map coordinates."""
    u = f"exp(x - {shift}) * sin(2 * (y - {shift}))"
    return Solution(u).on(brick(shift + UNIT, shift + UNIT)).doubted(1e-15 * shift)


@hunt("weak", (2, 1e-4), (2, 1e-8), (2, 1e-12), (1, 1e-10))
@hunt("weak", (3, 1e-6), tolerance=1e-4)
def cooled_ball(dimension: int, biot: float) -> Case:
    """A weak Robin condition sets the level."""
    layers, rim = [Layer(0.4, 20, f=-1), Layer(1)], End(biot, 1, 0)
    return ball(dimension, layers, rim) if dimension > 1 else slab(1, layers, sloped(0), rim)


@hunt("weak", (1e-4, 0.5), (1e-9, 0.5), (1e-6, 1.0), (1e-13, 0.5), (-1e-7, 0.5))
def leaky_slab(alpha: float, outflow: float) -> Case:
    """Only fluxes are given, and a tiny alpha takes up what does not balance."""
    return slab(2, [Layer(0.5, 1, alpha), Layer(1, 8)], sloped(1), sloped(-outflow / 8))


@hunt("weak", (1e-5, 0.0), (0.0, 1e-7))
def barely_held(alpha: float, biot: float) -> Case:
    """The level of u hangs on the last digits of the fluxes."""
    body = brick(UNIT, UNIT).change(condition=biot or "flux")
    return Solution("1 + cos(3 * x) * exp(y)", alpha=alpha).on(body)


@hunt("balance", (3, 2), (25, 2))
@hunt("balance", (2, 3), tolerance=1e-3)
def insulated_waves(count: int, dimension: int) -> Case:
    """The source balances itself."""
    body = brick(graded(0, 1, panels=count + 3), *[UNIT] * (dimension - 1)).change(condition="flux", data=0)
    return Solution(f"cos({count} * pi * x) * cos(pi * y)").on(body)


@hunt("balance", (3e-2,), (2e-3,), tolerance=1e-5)
def source_and_sink(width: float) -> Case:
    """A narrow source, which is balanced by the fluxes through the sides."""
    body = brick(graded(0, 1, 0.31, least=width / 3), graded(0, 1, 0.64, least=width / 3)).change(condition="flux")
    return Solution(f"log((x - 0.31)^2 + (y - 0.64)^2 + {width}^2)").on(body)


@hunt("balance", (2, 0.0), (2, 1e-1), (2, 1e-4), (1, 1e-3))
@hunt("balance", (3, 0.0), (3, 3e-2), tolerance=1e-4)
def heater(dimension: int, excess: float) -> Case:
    """The rim takes out what a small core puts in, or a share more."""
    layers = [Layer(0.125, 3, f=-dimension * 8.0**dimension), Layer(1)]
    rim, unsolvable = sloped(-1 - excess), Unsolvable.REFUSE if excess else None
    return ball(dimension, layers, rim, unsolvable) if dimension > 1 else slab(1, layers, sloped(0), rim, unsolvable)


@hunt("balance", ("step",), ("spike",))
def unbalanced(shape: str) -> Case:
    """A source that only nearly cancels, in an insulated square."""
    spike = "cos(pi * x) + 1000 * exp(-((x - 0.3)^2 + (y - 0.6)^2) / 0.003^2)"
    source = "if(x < 0.501, 1, -1)" if shape == "step" else spike
    case = Solution("x", f=source).on(brick(UNIT, UNIT).change(condition="flux", data=0))
    return Case(case.geometry, case.tables, Unsolvable.REFUSE)


@hunt("symmetry", (0.0, 2), (1e-2, 2), (1e-6, 2))
@hunt("symmetry", (0.0, 3), tolerance=1e-4)
def saddle(tilt: float, dimension: int) -> Case:
    """The fluxes and the mean vanish, but for the tilt."""
    return Solution(f"sin(2 * x) * sinh(2 * y) + {tilt} * (x + 1)").on(brick(*[BOTH_WAYS] * dimension))


@hunt("symmetry", (0.0,), (1e-4,))
def standing_wave(detuning: float) -> Case:
    """The energy's two terms cancel. The Robin sides keep it from resonance."""
    body = brick(UNIT, UNIT).change(condition=3.0)
    return Solution("sin(pi * x) * sin(pi * y)", alpha=-2 * np.pi**2 * (1 + detuning)).on(body)


@hunt("ducts", (1.0,), (30.0,), (1e3,), (1e5,))
def long_duct(length: float) -> Case:
    """Its ends change the mean by a small share."""
    return duct(length)


@hunt("ducts", (20.0, 0.1, 2), (1e3, 1e-2, 2), (1e4, 1e-4, 2), (300.0, 1.0, 2))
@hunt("ducts", (50.0, 0.05, 3), tolerance=1e-3)
def fin(length: float, wavenumber: float, dimension: int) -> Case:
    """The lowest mode of a fin that is cooled on its top. Its tip sees almost nothing."""
    along = graded(0, length, 0, least=0.3 / (wavenumber * length))
    body = brick(along, *[np.array([0.0, 1])] * (dimension - 1)).change(condition="flux", data=0)
    body.change("xmin", condition="dirichlet", data=None).change("ymax", condition=wavenumber * np.tan(wavenumber))
    decay = f"exp(-{wavenumber} * x) + exp({wavenumber} * (x - 2 * {length}))"
    return Solution(f"cos({wavenumber} * y) * ({decay})").on(body)
