"""Draws values on a grid, with matplotlib. `regions` has the index of each node's region, with -1 outside."""
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._convert import Floats
from ._errors import UnavailableError
from ._report import Report

# A colour scale holds all but this share of the values on the side of a point source's spike.
_TAIL = 0.02


def new_axes() -> Any:
    try:
        from matplotlib import pyplot
    except ImportError:
        raise UnavailableError("plotting needs matplotlib. Install it with pip.") from None
    return pyplot.subplots()[1]


def limits(report: Report, values: Floats) -> dict[str, float]:
    """Ends for a colour scale, on the sides where point sources take u to infinity."""
    finite, regions = values[np.isfinite(values)], report.regions.values()
    ends = {"vmin": (_TAIL, min(region.minimum for region in regions)),
            "vmax": (1 - _TAIL, max(region.maximum for region in regions))}
    return {
        end: float(np.quantile(finite, share)) for end, (share, u) in ends.items() if np.isinf(u) and finite.size > 0
    }


def draw_line(
    ax: Any, x: Floats, values: Floats, regions: NDArray[np.int32], names: list[str], style: dict[str, Any],
) -> None:
    """Each region has a line of its own, so that a jump is not drawn as a slope."""
    for index, name in enumerate(names):
        ax.plot(x, np.where(regions == index, values, np.nan), **{"label": name, **style})
    ax.set(xlabel="x", ylabel="u")


def draw_plane(
    ax: Any, axes: list[Floats], values: Floats, regions: NDArray[np.int32], fixed: Floats, style: dict[str, Any],
) -> None:
    """values[i, j] is at (x[i], y[j]) for the axes x and y, and `fixed` has the plane's further coordinates."""
    field = ax.pcolormesh(*axes, values.T, **{"shading": "nearest", "rasterized": True, **style})
    ax.figure.colorbar(field, ax=ax, label="u")
    for index in np.unique(regions[regions >= 0]):
        if not np.all(regions == index):
            ax.contour(*axes, regions.T == index, levels=[0.5], colors="black", linewidths=0.7)
    ax.set(xlabel="x", ylabel="y", aspect="equal")
    if len(fixed) > 0:
        names = ["z"] if len(fixed) == 1 else [f"x{3 + axis}" for axis in range(len(fixed))]
        ax.set_title(", ".join(f"{name} = {value:.4g}" for name, value in zip(names, fixed)))
