"""The known answers of the gallery, from closed forms and series that share nothing with the solver."""
import math

import numpy as np
from numpy.polynomial import legendre


def elliptic_ratio(k: float) -> float:
    """K(k) / K(k'), by the arithmetic-geometric mean."""
    def mean(a: float, b: float) -> float:
        for _ in range(10):
            a, b = (a + b) / 2, math.sqrt(a * b)
        return a

    return mean(1, k) / mean(1, math.sqrt(1 - k * k))


def coupled_strips(permittivity: float, width: float, gap: float, spacing: float) -> tuple[float, float]:
    """The self and mutual entries of the capacitance matrix, from Cohn's conformal maps of the even and odd modes."""
    near, far = (math.tanh(math.pi * length / (2 * spacing)) for length in (width, width + gap))
    even, odd = (4 * permittivity * elliptic_ratio(k) for k in (near * far, near / far))
    return (even + odd) / 2, (even - odd) / 2


def sheet_pile(kx: float, ky: float, head: float, depth: float, layer: float) -> float:
    """The flow in an endless layer, by a conformal map once x is stretched to make the sand isotropic."""
    return math.sqrt(kx * ky) * head / (2 * elliptic_ratio(math.sin(math.pi * depth / (2 * layer))))


def square_array(contrast: float, fraction: float, count: int = 30) -> float:
    """The effective conductivity of a square array of cylinders, by Rayleigh's multipole method."""
    # The lattice sums follow from the first, by the recurrence for the coefficients of Weierstrass's function.
    c = {2: 3 * math.gamma(0.25) ** 8 / (960 * math.pi**2), 3: 0.0}
    for k in range(4, 2 * count + 1):
        c[k] = 3 * sum(c[m] * c[k - m] for m in range(2, k - 1)) / ((2 * k + 1) * (k - 3))
    sums = {2: math.pi} | {2 * k: value / (2 * k - 1) for k, value in c.items()}
    radius, orders = math.sqrt(fraction / math.pi), range(1, 2 * count, 2)
    coupling = [[math.comb(n + m - 1, n) * sums[n + m] * radius ** (n + m) for m in orders] for n in orders]
    system = (1 + contrast) / (1 - contrast) * np.eye(count) + coupling
    return float(1 - 2 * fraction * np.linalg.inv(system)[0, 0])


def on_shells(radii: list[float], betas: list[float], height: float, moment: float, cosines: list[float]) -> np.ndarray:
    """u on an insulated ball of concentric shells, with a radial dipole in the innermost, as a Legendre series."""
    terms = [0.0]
    for n in range(1, 400):
        # From the surface inwards, the growing and decaying parts of a term that is 1 there and has no flux.
        growing, decaying = (n + 1) / (2 * n + 1), n / (2 * n + 1)
        for i in range(len(radii) - 1, 0, -1):
            shrink = radii[i - 1] / radii[i]
            growing, decaying = growing * shrink**n, decaying / shrink ** (n + 1)
            value, slope = growing + decaying, (n * growing - (n + 1) * decaying) * betas[i] / betas[i - 1]
            growing, decaying = ((n + 1) * value + slope) / (2 * n + 1), (n * value - slope) / (2 * n + 1)
        terms.append(moment * n * (height / radii[0]) ** (n - 1) / (4 * math.pi * betas[0] * radii[0] ** 2 * decaying))
    return legendre.legval(np.array(cosines), terms)
