"""Pictures of a solution, with matplotlib."""
from __future__ import annotations

from typing import TYPE_CHECKING, Any, Optional

import numpy as np
from numpy.typing import ArrayLike

from . import _convert
from ._errors import UnavailableError

if TYPE_CHECKING:
    from ._solution import Solution


def draw(solution: Solution, ax: Any, through: Optional[ArrayLike], resolution: int, style: dict[str, Any]) -> Any:
    ax = ax or _new_axes()
    lower, upper = solution.geometry.bounds
    point = (lower + upper) / 2 if through is None else _convert.vector(through, "through", solution.dimension)
    axes = [np.linspace(low, high, resolution) for low, high in zip(lower[:2], upper[:2])]
    found = solution.grid(*axes, *point[2:, np.newaxis])
    shape = [resolution] * len(axes)
    values, regions = found.values.reshape(shape).T, found.regions.reshape(shape).T

    if solution.dimension == 1:
        # A line for each region, so that a jump is not drawn as a slope.
        for index, name in enumerate(solution.regions):
            ax.plot(axes[0], np.where(regions == index, values, np.nan), **{"label": name, **style})
        ax.set(xlabel="x", ylabel="u")
        return ax

    field = ax.pcolormesh(*axes, values, **{"shading": "nearest", "rasterized": True, **style})
    ax.figure.colorbar(field, ax=ax, label="u")
    for index in np.unique(regions[regions >= 0]):
        if not np.all(regions == index):
            ax.contour(*axes, regions == index, levels=[0.5], colors="black", linewidths=0.7)
    ax.set(xlabel="x", ylabel="y", aspect="equal")
    if solution.dimension > 2:
        names = ["z"] if solution.dimension == 3 else [f"x{axis + 1}" for axis in range(2, solution.dimension)]
        ax.set_title(", ".join(f"{name} = {value:.4g}" for name, value in zip(names, point[2:])))
    return ax


def _new_axes() -> Any:
    try:
        from matplotlib import pyplot
    except ImportError:
        raise UnavailableError("plotting needs matplotlib. Install it with pip.") from None
    return pyplot.subplots()[1]
