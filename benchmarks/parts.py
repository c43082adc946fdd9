"""3D parts made of upright blocks, and their meshes and problem files."""

from dataclasses import dataclass
from pathlib import Path
from typing import Sequence

import gmsh
import numpy as np

from outlines import Array, Outline, generate, modelled


@dataclass(frozen=True)
class Material:
    beta: float
    f: float = 0


@dataclass(frozen=True)
class Condition:
    """u = value or, with a coefficient of heat transfer, beta du/dn = transfer (value - u)."""

    value: float
    transfer: float | None = None


@dataclass(frozen=True)
class Part:
    """Each block lies on top of those before it.

    The sides are those of the bounding box, from `xmin` to `zmax`, and `recess` for the boundary within that box.
    A side with no condition is insulated.
    """

    blocks: Sequence[Outline]
    materials: dict[str, Material]
    sides: dict[str, Condition]

    @property
    def bounds(self) -> Array:
        """The lowest and the highest corner."""
        corners = np.concatenate([block.points for block in self.blocks])
        return np.array([corners.min(axis=0), corners.max(axis=0)], dtype=float)

    @property
    def width(self) -> float:
        return float(np.ptp(self.bounds, axis=0).max())

    def sides_at(self, middles: Array) -> Array:
        """The names of the sides that hold the faces with these middles."""
        names = np.full(len(middles), "recess")
        for (end, axis), position in np.ndenumerate(self.bounds):
            names[np.isclose(middles[:, axis], position)] = "xyz"[axis] + ("min", "max")[end]
        return names

    def write(self, path: Path, tolerance: float) -> None:
        """The problem file, and a coarse mesh beside it."""
        groups = self._write_mesh(path.with_suffix(".msh"))
        tables = [f'[geometry]\nfile = "{path.stem}.msh"']
        tables += [f"[region.{name}]\nbeta = {each.beta}\nf = {each.f}" for name, each in self.materials.items()]
        for name, (side, region) in groups.items():
            h, value = self.sides[side].transfer, self.sides[side].value
            tables.append(f"[boundary.{name}]\n" + (
                f"dirichlet = {value}" if h is None
                else f"robin = {{a = {h}, b = {self.materials[region].beta}, g = {h * value}}}"))
        path.write_text("\n\n".join([*tables, f"[solver]\ntolerance = {tolerance}\n"]))

    def _write_mesh(self, path: Path) -> dict[str, tuple[str, str]]:
        """Returns the side and region of each boundary group. A Robin condition holds beta, so it needs both."""
        with modelled(self.blocks, self.width / 3):
            model = gmsh.model
            surfaces: dict[tuple[str, str], list[int]] = {}
            for _, surface in model.getEntities(2):
                volumes = model.getAdjacencies(2, surface)[0]
                side, = self.sides_at(np.array([model.occ.getCenterOfMass(2, surface)]))
                if len(volumes) == 1 and side in self.sides:
                    region = model.getPhysicalName(3, model.getPhysicalGroupsForEntity(3, volumes[0])[0])
                    surfaces.setdefault((side, region), []).append(surface)
            sides = [side for side, _ in surfaces]
            groups = {side if sides.count(side) == 1 else f"{side}_{region}": (side, region)
                      for side, region in surfaces}
            for name, key in groups.items():
                model.setPhysicalName(2, model.addPhysicalGroup(2, surfaces[key]), name)
            generate(3)
            gmsh.write(str(path))
        return groups


ELECTRODES = {"xmin": Condition(0), "xmax": Condition(1)}
UNIT_CUBE = Outline("matrix", [(0, 0, 0), (1, 1, 1)])

CUBE_IN_CUBE = Part([UNIT_CUBE, Outline("cube", [(0.3, 0.25, 0.35), (0.7, 0.65, 0.8)])],
                    {"matrix": Material(1), "cube": Material(10)}, ELECTRODES)

# In millimetres and watts: a die of 5 W on a thin bond line, a spreader and a board, in mould compound.
PACKAGE = Part(
    [Outline("mould", [(0, 0, 0), (20, 20, 3)]), Outline("board", [(0, 0, 0), (20, 20, 1)]),
     Outline("spreader", [(4, 4, 1), (16, 16, 1.5)]), Outline("bond", [(6, 7, 1.5), (12, 14, 1.55)]),
     Outline("die", [(6, 7, 1.55), (12, 14, 2.05)])],
    {"mould": Material(0.0008), "board": Material(0.02), "spreader": Material(0.39), "bond": Material(0.002),
     "die": Material(0.13, -5 / 21)},
    {"zmin": Condition(0, 0.002), "zmax": Condition(0, 1e-5)})

# Case 4 of ISO 10211: an iron bar through a layer of insulation.
BAR_THROUGH_WALL = Part(
    [Outline("insulation", [(0, 0, 0), (1, 0.2, 1)]), Outline("iron", [(0.45, 0, 0.475), (0.55, 0.6, 0.525)])],
    {"insulation": Material(0.1), "iron": Material(50)},
    {"ymin": Condition(0, 10), "recess": Condition(1, 10), "ymax": Condition(1, 10)})
