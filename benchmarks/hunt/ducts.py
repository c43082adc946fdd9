"""A rectangle with an even source and u = 0 on its sides, by a sine series across it."""

import numpy as np

from .case import ENERGY, Array, Case, Truth, rounded, table
from .geometries import grid


def duct(length: float, alpha: float = 0, doubt: float = 1e-11) -> Case:
    """It is 1 wide, and f = -1. A negative alpha costs digits near a resonance, which `doubt` must allow for."""
    n = np.pi * np.arange(1, 2_000_000, 2)
    kappa = np.sqrt(alpha + n**2 + 0j)
    ends = np.tanh(kappa * length / 2) / kappa
    root = np.sqrt(alpha + 0j)

    # The endless duct, less what its two ends take away.
    def endless(y: Array) -> Array:
        if alpha == 0:
            return y * (1 - y) / 2
        return ((1 - (np.exp(-root * y) + np.exp(root * (y - 1))) / (1 + np.exp(-root))) / alpha).real

    def u(x: Array, y: Array) -> Array:
        k, m = kappa[:3000, None], n[:3000, None]
        decay = (np.exp(-k * x) + np.exp(k * (x - length))) / (1 + np.exp(-k * length))
        return endless(y) - np.sum(4 / m / k**2 * np.sin(m * y) * decay, axis=0).real

    integral = np.sum(8 / n**2 / kappa**2 * (length - 2 * ends)).real
    end_flux = -np.sum(8 / n**2 * ends).real
    side_flux = (alpha * integral - length) / 2 - end_flux
    rng = np.random.default_rng(0)
    x = np.r_[length / 2, length * rng.uniform(0.01, 0.99, 100), np.logspace(-2.5, -0.1, 100)]
    y = np.r_[0.5, rng.random(150), np.logspace(-5, -1, 50)]
    values = u(x, y)
    peak = np.abs(values).max()
    mean_square = np.mean(values[:101] ** 2)
    figures = {
        **{("flux", part): rounded(end_flux, doubt + 1e-12 / abs(end_flux)) for part in ("xmin", "xmax")},
        **{("flux", part): rounded(side_flux, doubt) for part in ("ymin", "ymax")},
        ("measure", "body"): rounded(length),
        ("mean", "body"): rounded(integral / length, doubt),
        ENERGY: rounded(integral / 2, doubt, integral / 2 - min(alpha, 0) * mean_square * length),
    }
    if alpha > -np.pi**2 * (1 + length**-2):
        figures["minimum", "body"], figures["maximum", "body"] = rounded(0), rounded(values[0], doubt)
    tables = table("region.body", beta=1, alpha=alpha, f=-1) + table('boundary."*"', dirichlet=0)
    return Case(grid([[0, length], [0, 1]]), tables, Truth(np.column_stack([x, y]), values, figures, peak, doubt))
