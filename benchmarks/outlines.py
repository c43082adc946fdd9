"""Geometry as a list of named outlines, each lying on top of those before it, and its meshes and drawings."""

from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator, Sequence

import gmsh
import numpy as np
from numpy.typing import NDArray

Point = tuple[float, ...]
Array = NDArray[np.float64]


@dataclass(frozen=True)
class Outline:
    """With a radius, a disc or ball round its one point. Otherwise a polygon, a smooth loop or, in 3D, a box."""

    region: str
    points: Sequence[Point]
    radius: float = 0
    smooth: bool = False

    @property
    def dimension(self) -> int:
        return len(self.points[0])

    def add_to_gmsh(self) -> int:
        model = gmsh.model.occ
        first = self.points[0]
        if self.dimension == 3:
            return int(model.addSphere(*first, self.radius) if self.radius
                       else model.addBox(*first, *np.subtract(self.points[1], first)))
        if self.radius:
            return int(model.addDisk(*first, 0, self.radius, self.radius))
        tags = [model.addPoint(*point, 0) for point in self.points]
        if self.smooth:
            curves = [model.addSpline(tags + tags[:1])]
            model.remove([(0, tag) for tag in tags[1:]])
        else:
            curves = [model.addLine(start, end) for start, end in zip(tags, tags[1:] + tags[:1])]
        return int(model.addPlaneSurface([model.addCurveLoop(curves)]))


def rectangle(region: str, left: float, bottom: float, right: float, top: float) -> Outline:
    return Outline(region, [(left, bottom), (right, bottom), (right, top), (left, top)])


def petals(region: str, radius: float, depth: float, phase: float) -> Outline:
    """The curve r = radius + depth sin(5 t + phase)."""
    angles = np.linspace(0, 2 * np.pi, 3000, endpoint=False)
    radii = radius + depth * np.sin(5 * angles + phase)
    return Outline(region, list(zip(radii * np.cos(angles), radii * np.sin(angles))), smooth=True)


@contextmanager
def meshed(outlines: Sequence[Outline], size: float, per_turn: float, singular: Sequence[Point] = ()) -> Iterator[None]:
    """Leaves a first-order mesh in Gmsh, with a physical group for each region.

    Cells are at most `size` wide, a full turn of a curve has at least `per_turn` of them, and they shrink
    geometrically towards the singular points, as high-order elements need.
    """
    gmsh.initialize()
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        dimension = outlines[0].dimension
        parts = [(dimension, outline.add_to_gmsh()) for outline in outlines]
        children = gmsh.model.occ.fragment(parts[:1], parts[1:])[1] if len(parts) > 1 else [parts]
        gmsh.model.occ.synchronize()
        region_of = {tag: outline.region for outline, pieces in zip(outlines, children) for _, tag in pieces}
        for region in dict.fromkeys(region_of.values()):
            group = gmsh.model.addPhysicalGroup(dimension, [tag for tag in region_of if region_of[tag] == region])
            gmsh.model.setPhysicalName(dimension, group, region)

        gmsh.option.setNumber("Mesh.MeshSizeFromPoints", 0)
        gmsh.option.setNumber("Mesh.MeshSizeMax", size)
        gmsh.option.setNumber("Mesh.MeshSizeFromCurvature", per_turn)
        if singular:
            grade(singular, size)
        gmsh.model.mesh.generate(dimension)
        yield
    finally:
        gmsh.finalize()


def grade(singular: Sequence[Point], size: float) -> None:
    """Makes cells a little narrower than their distance from the nearest point, down to a floor."""
    box = gmsh.model.getBoundingBox(-1, -1)
    floor = size * max(1e-6, (size / (box[3] - box[0])) ** 4)
    distances = [f"Sqrt((x - ({x:.17f}))^2 + (y - ({y:.17f}))^2)" for x, y in singular]
    field = gmsh.model.mesh.field.add("MathEval")
    gmsh.model.mesh.field.setString(field, "F", f"{floor:.17f} + 0.6 * Min({', '.join(distances)}, 1000)")
    gmsh.model.mesh.field.setAsBackgroundMesh(field)
    gmsh.option.setNumber("Mesh.MeshSizeExtendFromBoundary", 0)
    gmsh.option.setNumber("Mesh.LcIntegrationPrecision", 1e-4)
    gmsh.option.setNumber("Mesh.RandomFactor", 1e-13)


def write_mesh(outlines: Sequence[Outline], size: float, per_turn: float, path: Path) -> None:
    with meshed(outlines, size, per_turn):
        gmsh.write(str(path))


def write_drawing(outlines: Sequence[Outline], path: Path) -> None:
    """Each outline goes on the layer of its region."""
    from ezdxf.addons import r12writer

    with r12writer(str(path)) as drawing:
        for outline in outlines:
            if outline.radius:
                drawing.add_circle(outline.points[0], outline.radius, layer=outline.region)
            else:
                drawing.add_polyline_2d(outline.points, closed=True, layer=outline.region)
