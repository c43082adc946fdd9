"""Geometry as a list of named outlines, each lying on top of those before it, and its meshes and drawings."""

from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterator, Sequence

import gmsh
import numpy as np
from numpy.typing import NDArray

Point = tuple[float, ...]
Array = NDArray[np.float64]

MESHING_ATTEMPTS = 6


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


@dataclass(frozen=True)
class Front:
    """The line normal . x = offset, across which u changes within about `width`."""

    normal: Point
    offset: float
    width: float


def rectangle(region: str, left: float, bottom: float, right: float, top: float) -> Outline:
    return Outline(region, [(left, bottom), (right, bottom), (right, top), (left, top)])


def petals(region: str, radius: float, depth: float, phase: float) -> Outline:
    """The curve r = radius + depth sin(5 t + phase)."""
    angles = np.linspace(0, 2 * np.pi, 3000, endpoint=False)
    radii = radius + depth * np.sin(5 * angles + phase)
    return Outline(region, list(zip(radii * np.cos(angles), radii * np.sin(angles))), smooth=True)


@contextmanager
def modelled(outlines: Sequence[Outline], size: float) -> Iterator[None]:
    """Leaves a model in Gmsh, with a physical group for each region, whose cells will be at most `size` wide."""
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
        yield
    finally:
        gmsh.finalize()


@contextmanager
def meshed(outlines: Sequence[Outline], size: float, per_turn: float, singular: Sequence[Point] = (),
           front: Front | None = None) -> Iterator[None]:
    """Leaves a first-order mesh of the model in Gmsh.

    A full turn of a curve has at least `per_turn` cells, and they shrink geometrically towards the singular points or
    the front, as high-order elements need.
    """
    with modelled(outlines, size):
        gmsh.option.setNumber("Mesh.MeshSizeFromCurvature", per_turn)
        if singular:
            grade(singular, size)
        elif front:
            follow(front, size)
        generate(outlines[0].dimension)
        yield


def generate(dimension: int) -> None:
    """Meshes the model, and tries again with a new jitter if Gmsh fails.

    Its first triangulation jitters the points, and now and then takes those on a finely graded line for identical. By
    default Gmsh 4.8 then throws inside a parallel loop, which ends the process.
    """
    gmsh.option.setNumber("General.AbortOnError", 0)
    for _ in range(MESHING_ATTEMPTS):
        gmsh.logger.start()
        gmsh.model.mesh.generate(dimension)
        errors = [line for line in gmsh.logger.get() if line.startswith("Error")]
        gmsh.logger.stop()
        if not errors:
            return
        gmsh.model.mesh.clear()
        gmsh.option.setNumber("Mesh.RandomFactor", 3 * gmsh.option.getNumber("Mesh.RandomFactor"))
    raise RuntimeError(f"Gmsh could not make the mesh. {errors[0]}")


def grade(singular: Sequence[Point], size: float) -> None:
    """Makes cells a little narrower than their distance from the nearest point, down to a floor."""
    box = gmsh.model.getBoundingBox(-1, -1)
    floor = size * max(1e-6, (size / (box[3] - box[0])) ** 4)
    distances = [f"Sqrt((x - ({x:.17f}))^2 + (y - ({y:.17f}))^2)" for x, y in singular]
    set_sizes(f"{floor:.17f} + 0.6 * Min({', '.join(distances)}, 1000)")
    gmsh.option.setNumber("Mesh.LcIntegrationPrecision", 1e-4)
    gmsh.option.setNumber("Mesh.RandomFactor", 1e-13)


def follow(front: Front, size: float) -> None:
    """Makes cells grow with their distance from the poles of tanh(distance / width), which limit the convergence."""
    (a, b), pole = front.normal, np.pi / 2 * front.width
    set_sizes(f"{2 * size:.17f} * Sqrt((({a}) * x + ({b}) * y - ({front.offset}))^2 + {pole**2:.17f})")


def set_sizes(formula: str) -> None:
    field = gmsh.model.mesh.field.add("MathEval")
    gmsh.model.mesh.field.setString(field, "F", formula)
    gmsh.model.mesh.field.setAsBackgroundMesh(field)
    gmsh.option.setNumber("Mesh.MeshSizeExtendFromBoundary", 0)


def graded_grid(rectangles: Sequence[Outline], size: float) -> tuple[Array, Any, list[str]]:
    """The nodes, right triangles and regions of a tensor grid through the sides of upright rectangles.

    Cells grow geometrically from each side. Gmsh aborts on a thin layer once its mesh is graded finely enough.
    """
    corners = np.array([outline.points for outline in rectangles])
    xs, ys = (graded_axis(np.unique(corners[..., k]), size) for k in (0, 1))
    nodes = np.array([(x, y) for y in ys for x in xs])
    firsts = np.arange(len(nodes)).reshape(len(ys), len(xs))[:-1, :-1].reshape(-1, 1, 1)
    cells = (firsts + [[0, 1, len(xs) + 1], [0, len(xs) + 1, len(xs)]]).reshape(-1, 3)
    middles = nodes[cells].mean(axis=1)
    names = np.empty(len(cells), dtype=object)
    for outline in rectangles:
        names[((outline.points[0] < middles) & (middles < outline.points[2])).all(axis=1)] = outline.region
    return nodes, cells, list(names)


def graded_axis(edges: Array, size: float) -> Array:
    """The thinnest layer is one cell thick, and the smallest cells beside it shrink faster than `size`."""
    width, thinnest = edges[-1] - edges[0], np.diff(edges).min()
    smallest, growth = 100 * thinnest * (size / width) ** 3, 1 + 12 * size / width
    steps = smallest * growth ** np.arange(np.log(width / smallest) / np.log(growth))
    lines = list(edges)
    for start, end in zip(edges, edges[1:]):
        if end - start > 2 * thinnest:
            offsets = steps[steps < (end - start) / 3]
            graded = [start, *(start + offsets), *(end - offsets[::-1]), end]
            lines += [line for low, high in zip(graded, graded[1:])
                      for line in np.linspace(low, high, int((high - low) / size) + 2)[:-1]]
    return np.unique(lines)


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
