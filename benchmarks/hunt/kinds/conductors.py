"""Extreme contrasts, contacts and units."""

from ..case import Case, hunt
from ..layers import End, Layer, ball, fixed, slab


@hunt("contacts", (2, 1e-12), (2, 1e-5), (2, 1e7), (2, 1e14), (1, 1e-10))
@hunt("contacts", (3, 1e-7), tolerance=1e-4)
def joint(dimension: int, conductance: float) -> Case:
    """The contact stops nearly all the flux, or makes nearly no jump."""
    return slab(dimension, [Layer(0.4, 3), Layer(1, conductance=conductance)], fixed(1), fixed(2))


@hunt("contacts", (1e-9,), (1e9,))
def wrapped_heater(conductance: float) -> Case:
    return ball(2, [Layer(0.3, 50, f=-1), Layer(1, conductance=conductance)], fixed(0))


@hunt("contacts", (1e-8,))
def loose_layer(conductance: float) -> Case:
    """Its level is set by the ratio of two tiny conductances."""
    layers = [Layer(0.3), Layer(0.6, 10, conductance=conductance), Layer(1, conductance=3 * conductance)]
    return slab(2, layers, fixed(0), fixed(1))


@hunt("conductors", (2, 1e8), (2, 1e12), (2, 1e-12), (1, 1e12))
@hunt("conductors", (3, 1e12), tolerance=1e-4)
def floating_plate(dimension: int, beta: float) -> Case:
    return slab(dimension, [Layer(0.3), Layer(0.55, beta), Layer(1, 2)], fixed(1), fixed(3))


@hunt("conductors", (1e9,), (1e12,))
def plated_electrode(beta: float) -> Case:
    """Both fluxes are read in the conductor, where u hardly varies."""
    return slab(2, [Layer(0.1, beta), Layer(0.9), Layer(1, beta)], fixed(1), fixed(2))


@hunt("conductors", (1e12,), (1e-10,))
def screened_cable(beta: float) -> Case:
    return ball(2, [Layer(0.2, 1e12, f=-1), Layer(0.6), Layer(0.61, beta), Layer(1)], End(2, 1, 0))


@hunt("units", (1e-9, 1e-11, 1e-3), (1e7, 1e20, 1e12), (1e-30, 1.0, 1e-60), (1e20, 1e-40, 1e100), (1.0, 1e150, 1e-150))
def scaled_wall(length: float, beta: float, u: float) -> Case:
    alpha = beta / length**2
    layers = [Layer(0.4 * length, 7 * beta, 3 * alpha, -alpha * u), Layer(length, beta, conductance=5 * beta / length)]
    return slab(2, layers, fixed(u), End(2 / length, 1, 0))
