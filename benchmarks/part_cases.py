"""The 3D parts of compare.py: what each solver must reach, and where its search starts."""

from dataclasses import dataclass, replace
from pathlib import Path

from cases import own
from parts import BAR_THROUGH_WALL, CUBE_IN_CUBE, PACKAGE, Part


@dataclass(frozen=True)
class Grading:
    """Elements of one order. Their size is `edge` on the part's edges and `vertex` at its vertices, and grows with the
    distance from them at `slope`, up to `size`. Sizes are shares of the part's width.
    """

    order: int
    size: float
    edge: float
    vertex: float
    slope: float

    def refined(self, factor: float) -> "Grading":
        """The error away from the edges falls faster with the size, and that at the vertices more slowly."""
        return replace(self, size=self.size / factor**0.5, edge=self.edge / factor, vertex=self.vertex / factor**1.5)


@dataclass(frozen=True)
class PartCase:
    """`target` is for the relative error of `flux`, through the side xmax, or else of u at the probes of `answer`.

    Our search starts at `tolerance`, and each solve may take `seconds`. With no `grading`, FEniCSx is not run.
    """

    part: Part
    target: float
    tolerance: float
    grading: Grading | None
    flux: float | None = None
    answer: Path | None = None
    seconds: float = 20


# From spectral elements on a tensor grid, graded towards every plane of the inner cube.
CUBE_FLUX = 1.18380249

# Each grading was the quickest to its target of those tried.
PART_CASES = {
    "cube-in-cube": PartCase(CUBE_IN_CUBE, 4e-5, 1e-1, Grading(3, 0.19, 0.007, 0.0015, 0.75), flux=CUBE_FLUX),
    "cube-in-cube-1e-6": PartCase(CUBE_IN_CUBE, 1e-6, 1e-2, None, flux=CUBE_FLUX, seconds=60),
    "package": PartCase(PACKAGE, 5e-3, 3e-2, Grading(2, 0.115, 0.012, 0.00015, 0.6),
                        answer=own("package").with_suffix(".json")),
    "bar-through-wall": PartCase(BAR_THROUGH_WALL, 1e-3, 1e-2, Grading(3, 0.22, 0.028, 0.0016, 0.8),
                                 answer=own("bar-through-wall").with_suffix(".json")),
}
