"""Operators that are indefinite or nearly singular, and strong absorption."""

import math

from ..case import Case, Unsolvable, hunt
from ..closed_forms import Solution, brick
from ..ducts import duct
from ..layers import End, Layer, ball, fixed, slab
from ..rules import graded

UNIT = graded(0, 1)
FIRST_ZERO_OF_J0 = 2.404825557695773


def amplified(case: Case, detuning: float) -> Case:
    """A resonance magnifies the rounding of the file's numbers."""
    return case.doubted(2e-16 / abs(detuning)) if detuning else case


@hunt("resonance", (2, -0.3), (2, -1e-3), (2, 1e-6), (10, 1e-4), (5, 1e-7), tolerance=1e-4)
def loaded_square(order: int, detuning: float) -> Case:
    """Near alpha = -order pi^2. The even source does not excite the modes of order 5 at all."""
    return duct(1, -order * math.pi**2 * (1 + detuning), 1e-11 + 1e-14 / abs(detuning))


@hunt("resonance", (2, 1e-2), (2, -1e-5), (2, 1e-9), (2, 0.0), (1, 1e-7), (1, 0.0), tolerance=1e-4)
@hunt("resonance", (3, 1e-3), tolerance=1e-3)
def drum(dimension: int, detuning: float) -> Case:
    """Near its lowest mode, or at it."""
    k = (FIRST_ZERO_OF_J0 if dimension == 2 else math.pi) * (1 + detuning)
    layers, unsolvable = [Layer(1, 1, -k * k, -1)], None if detuning else Unsolvable.NOT_CONVERGE
    if dimension == 1:
        return amplified(slab(1, layers, fixed(0), fixed(0), unsolvable), detuning)
    return amplified(ball(dimension, layers, fixed(0), unsolvable), detuning)


@hunt("resonance", (1e-3, 1e-2), (1e-5, 1.0), (1e-8, 0.1), tolerance=1e-3)
def weakly_excited(detuning: float, size: float) -> Case:
    """A mode of this size, whose share of the data is smaller by the detuning."""
    alpha = -13 * math.pi**2 * (1 + detuning)
    case = Solution(f"exp(x * y) + {size} * sin(2 * pi * x) * sin(3 * pi * y)", alpha=alpha).on(brick(UNIT, UNIT))
    return amplified(case, detuning)


@hunt("resonance", (-0.5,), (1e-3,), (-1e-7,), (0.0,), (4.0,), tolerance=1e-4)
def gaining_end(detuning: float) -> Case:
    """A Robin condition of the wrong sign. With no detuning, it gains just what the slab conducts away."""
    unsolvable = None if detuning else Unsolvable.NOT_CONVERGE
    end = End(-0.25 * (1 + detuning), 1, 0)
    return amplified(slab(2, [Layer(0.5, 0.25), Layer(2.5)], fixed(1), end, unsolvable), detuning)


@hunt("absorption", (1e4,), (1e7,), tolerance=1e-4)
def absorbing_square(alpha: float) -> Case:
    """Layers along the sides, which meet in the corners."""
    return duct(1, alpha, 1e-9)


@hunt("absorption", (1, 1e12), (2, 1e5), (2, 1e9), tolerance=1e-5)
@hunt("absorption", (3, 1e3), tolerance=1e-3)
def skin(dimension: int, alpha: float) -> Case:
    """An absorbing core, in which the mean of u is tiny."""
    layers = [Layer(0.5, 1, alpha), Layer(1, 2)]
    return ball(dimension, layers, fixed(1)) if dimension > 1 else slab(1, layers, fixed(0.5), fixed(1))


@hunt("absorption", (1e3,), (1e6,), tolerance=1e-5)
def shield(alpha: float) -> Case:
    """Almost nothing passes an absorbing layer."""
    return slab(2, [Layer(0.4), Layer(0.6, 1, alpha), Layer(1)], fixed(1), fixed(0))
