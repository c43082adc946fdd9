"""The finite element peer: FEniCSx 0.5 on one core, with curved elements that follow the interface.

The data is interpolated, so one compiled form serves every problem. A jump in u is lifted by a function on the minus
side that is zero away from the interface. Meshing and compiling forms are not timed.
"""

import logging
import time
import warnings
from dataclasses import dataclass
from itertools import combinations, product
from typing import Any

import basix
import gmsh
import numpy as np
import ufl
from dolfinx import fem, geometry, mesh
from mpi4py import MPI
from petsc4py import PETSc

from cases import Case
from definition import Definition
from outlines import Array, graded_grid, meshed

# The form compiler reports each command that it runs.
logging.disable(logging.INFO)
warnings.filterwarnings("ignore", "Number of integration points")

COMPILER_OPTIONS = {"cffi_extra_compile_args": ["-O3", "-march=native"], "timeout": 600}
CHOLESKY = {"ksp_type": "preonly", "pc_type": "cholesky", "pc_factor_mat_solver_type": "cholmod"}


@dataclass(frozen=True)
class CurvedMesh:
    domain: Any
    order: int
    cells_of: dict[str, Any]

    @staticmethod
    def of(case: Case, cells_across: float, per_turn: float, order: int) -> "CurvedMesh":
        dimension, size = case.dimension, (case.pitch or case.width) / cells_across
        if case.is_grid:
            return CurvedMesh._from_arrays(*graded_grid(case.outlines, size), 1, order)
        with meshed(case.outlines, size, per_turn, case.singular, case.front):
            return CurvedMesh.from_gmsh(dimension, order, order)

    @staticmethod
    def from_gmsh(dimension: int, cell_order: int, order: int) -> "CurvedMesh":
        gmsh.model.mesh.setOrder(cell_order)
        tags, coordinates, _ = gmsh.model.mesh.getNodes()
        on_surfaces = np.concatenate([gmsh.model.mesh.getNodes(k, -1)[0] for k in range(dimension)])
        names, blocks = [], []
        for _, group in gmsh.model.getPhysicalGroups(dimension):
            for entity in gmsh.model.getEntitiesForPhysicalGroup(dimension, group):
                (kind,), (elements,), (nodes,) = gmsh.model.mesh.getElements(dimension, entity)
                blocks.append(nodes.reshape(len(elements), -1))
                names += [gmsh.model.getPhysicalName(dimension, group)] * len(elements)
        theirs = gmsh.model.mesh.getElementProperties(kind)[4].reshape(-1, dimension)

        ours = lagrange(dimension, cell_order, basix.LagrangeVariant.equispaced).points
        permutation = np.linalg.norm(ours[:, None] - theirs[None], axis=2).argmin(axis=1)
        used, cells = np.unique(np.concatenate(blocks)[:, permutation], return_inverse=True)
        by_tag = np.argsort(tags)
        points = coordinates.reshape(-1, 3)[by_tag[np.searchsorted(tags[by_tag], used)], :dimension]
        cells = cells.reshape(len(names), -1).astype(np.int64)
        if cell_order > 1:
            points[cells] = blended(points[cells], np.isin(used, on_surfaces)[cells], ours, cell_order)
        return CurvedMesh._from_arrays(points, cells, names, cell_order, order)

    @staticmethod
    def _from_arrays(points: Array, cells: Any, names: list[str], cell_order: int, order: int) -> "CurvedMesh":
        dimension = points.shape[1]
        element = ufl.VectorElement("Lagrange", ufl.triangle if dimension == 2 else ufl.tetrahedron, cell_order)
        domain = mesh.create_mesh(MPI.COMM_SELF, cells, points, ufl.Mesh(element))
        domain.topology.create_connectivity(dimension - 1, dimension)
        regions = np.array(names)[np.array(domain.topology.original_cell_index)]
        return CurvedMesh(domain, order, {name: np.flatnonzero(regions == name) for name in set(names)})


def blended(nodes: Array, on_surface: Any, reference: Array, order: int) -> Array:
    """Moves the nodes that are off the surfaces, [cell][node][axis], so that curved cells keep their full order.

    Gmsh's own placement loses about one order. Here the bulge of each edge, and then of each face, is carried
    through the cell by a polynomial of no higher degree than it has (the blending of Szabo and Babuska).
    """
    shares = np.column_stack([1 - reference.sum(axis=1), reference])
    corners = shares.shape[1]
    placed = shares @ nodes[:, :corners]
    for count in range(2, corners):
        powers = np.array([p for p in product(range(order), repeat=count - 1) if sum(p) <= order - count])
        for entity in combinations(range(corners), count):
            own = shares[:, entity]
            inside = (own.min(axis=1) > 1e-9) & (own.sum(axis=1) > 1 - 1e-9)
            along = own[:, 1:] + (1 - own.sum(axis=1, keepdims=True)) / count
            basis = own.prod(axis=1, keepdims=True) * (along[:, None] ** powers).prod(axis=2)
            bulge = (nodes - placed)[:, inside] * on_surface[:, inside, None]
            placed += basis @ np.linalg.inv(basis[inside]) @ bulge
    return np.asarray(placed)


def lagrange(dimension: int, order: int, variant: Any) -> Any:
    shape = basix.CellType.triangle if dimension == 2 else basix.CellType.tetrahedron
    return basix.create_element(basix.ElementFamily.P, shape, order, variant)


def solve(bilinear: Any, linear: Any, conditions: list[Any], u: Any, options: dict[str, Any]) -> None:
    """Assembles the system, and solves it into u with these options of PETSc's."""
    matrix = fem.petsc.assemble_matrix(bilinear, conditions)
    matrix.assemble()
    load = fem.petsc.assemble_vector(linear)
    fem.petsc.apply_lifting(load, [bilinear], [conditions])
    fem.petsc.set_bc(load, conditions)

    solver, settings = PETSc.KSP().create(MPI.COMM_SELF), PETSc.Options()
    solver.setOperators(matrix)
    for key, value in options.items():
        settings[key] = value
    solver.setFromOptions()
    solver.solve(load, u.vector)
    for key in options:
        del settings[key]
    solver.destroy()
    matrix.destroy()


def reactions(bilinear: Any, linear: Any, u: Any) -> Array:
    stiffness = fem.petsc.assemble_matrix(bilinear)
    stiffness.assemble()
    return np.asarray((stiffness * u.vector).array - fem.petsc.assemble_vector(linear).array)


def values_at(u: Any, probes: Array) -> Array:
    """At points that are clear of curved edges, where the search for their cell is sure."""
    domain, dimension = u.function_space.mesh, probes.shape[1]
    points = np.pad(probes, ((0, 0), (0, 3 - dimension)))
    near = geometry.compute_collisions(geometry.BoundingBoxTree(domain, dimension, padding=1e-12), points)

    # FEniCSx's own test of a cell has an absolute tolerance, which graded cells fall below.
    def depth(point: Array, cell: int) -> float:
        first, *others = domain.geometry.x[domain.geometry.dofmap.links(cell)[:dimension + 1]]
        place = np.linalg.solve((others - first).T[:dimension], (point - first)[:dimension])
        return float(min(place.min(), 1 - place.sum()))

    cells = [max(near.links(i), key=lambda cell: depth(point, cell)) for i, point in enumerate(points)]
    return np.ravel(u.eval(points, cells))


class Solution:
    """Solves on construction. `seconds` covers numbering the unknowns, the data, assembly and the linear solve."""

    def __init__(self, problem: Definition, curved: CurvedMesh) -> None:
        self.problem, self.curved, self.domain = problem, curved, curved.domain
        self.dimension = self.domain.topology.dim
        start = time.perf_counter()
        self.space = fem.FunctionSpace(self.domain, ("Lagrange", curved.order))
        self.seconds = time.perf_counter() - start

        # The data lives at the space's own nodes, cell by cell.
        self.broken = fem.FunctionSpace(self.domain, ("Discontinuous Lagrange", curved.order))
        self.nodes = self.space.tabulate_dof_coordinates()
        self.broken_nodes = self.broken.tabulate_dof_coordinates()
        self.cell_dofs = self.space.dofmap.list.array.reshape(-1, self.space.element.space_dimension)
        self.broken_dofs = self.broken.dofmap.list.array.reshape(self.cell_dofs.shape)
        self.is_even = all(np.ptp(function(self.nodes[:1000])) == 0
                           for region in problem.regions.values() for function in (region.beta, region.alpha))
        coefficients = fem.FunctionSpace(self.domain, ("Discontinuous Lagrange", 0)) if self.is_even else self.broken
        self.beta, self.alpha = fem.Function(coefficients), fem.Function(coefficients)
        self.f, self.lift = fem.Function(self.broken), fem.Function(self.broken)
        self.inflow, self.flux_jump, self.u = (fem.Function(self.space) for _ in range(3))
        self.interface = self._interface_facets()
        self.boundary, self.natural = self._boundary()
        self.bilinear, self.linear = self._forms()

        start = time.perf_counter()
        self._fill_data()
        self._solve()
        self.seconds += time.perf_counter() - start

    def at(self, probes: Array) -> Array:
        return values_at(self.u, probes)

    def error(self) -> float:
        """max|u - exact| / max|exact|, on a lattice in every cell."""
        shape = basix.CellType.triangle if self.dimension == 2 else basix.CellType.tetrahedron
        lattice = basix.create_lattice(shape, self.curved.order + 1, basix.LatticeType.equispaced, True)
        place = lagrange(self.dimension, self.curved.order, basix.LagrangeVariant.equispaced).tabulate(0, lattice)
        basis = self.space.element.basix_element.tabulate(0, lattice)[0, :, :, 0]
        broken_basis = self.broken.element.basix_element.tabulate(0, lattice)[0, :, :, 0]
        corners = self.domain.geometry.dofmap.array.reshape(self.cell_dofs.shape)
        worst = peak = 0.0
        for name, cells in self.curved.cells_of.items():
            points = (place[0, :, :, 0] @ self.domain.geometry.x[corners[cells]]).reshape(-1, 3)
            values = (self.u.x.array[self.cell_dofs[cells]] @ basis.T
                      + self.lift.x.array[self.broken_dofs[cells]] @ broken_basis.T)
            exact = self.problem.exact(name, points)
            worst, peak = max(worst, np.abs(values.ravel() - exact).max()), max(peak, np.abs(exact).max())
        return worst / peak

    def fluxes(self) -> dict[str, float]:
        """Through each Dirichlet part, from the reactions at its nodes."""
        at_nodes = reactions(self.bilinear, self.linear, self.u)
        return {name: float(at_nodes[dofs].sum()) for name, table, dofs in self.boundary if "dirichlet" in table}

    def _interface_facets(self) -> Any:
        facets = self.domain.topology.connectivity(self.dimension, self.dimension - 1).array
        facets = facets.reshape(len(self.cell_dofs), -1)
        sides = [facets[self.curved.cells_of.get(name, [])] for name in ("minus", "plus")]
        return np.intersect1d(*sides).astype(np.int32)

    def _boundary(self) -> tuple[list[tuple[str, dict[str, Any], Any]], Any]:
        """Each entry with its nodes, and the facets through which a flux is given."""
        facets = np.array(mesh.exterior_facet_indices(self.domain.topology), dtype=np.int32)
        middles = mesh.compute_midpoints(self.domain, self.dimension - 1, facets)
        parts = [(name, table, facets[held]) for name, table, held in self.problem.conditions(middles)]
        natural = np.concatenate([facets[:0], *(own for _, table, own in parts if "dirichlet" not in table)])
        return [(name, table, fem.locate_dofs_topological(self.space, self.dimension - 1, own))
                for name, table, own in parts], np.unique(natural)

    def _forms(self) -> tuple[Any, Any]:
        order = self.curved.order
        u, v = ufl.TrialFunction(self.space), ufl.TestFunction(self.space)
        dx = ufl.dx(degree=2 * order)

        def measure(kind: str, facets: Any) -> Any:
            tags = mesh.meshtags(self.domain, self.dimension - 1, facets, 1)
            return ufl.Measure(kind, self.domain, subdomain_data=tags, metadata={"quadrature_degree": 2 * order})(1)

        def energy(w: Any) -> Any:
            return (self.beta * ufl.inner(ufl.grad(w), ufl.grad(v)) + self.alpha * w * v) * dx

        load = (-energy(self.lift) - self.f * v * dx + self.inflow * v * measure("ds", self.natural)
                - self.flux_jump("+") * v("+") * measure("dS", self.interface))
        return fem.form(energy(u), jit_params=COMPILER_OPTIONS), fem.form(load, jit_params=COMPILER_OPTIONS)

    def _fill_data(self) -> None:
        problem = self.problem
        for name, cells in self.curved.cells_of.items():
            region, dofs = problem.regions[name], self.broken_dofs[cells].ravel()
            self.f.x.array[dofs] = region.f(self.broken_nodes[dofs])
            places = self.beta.function_space.dofmap.list.array[cells] if self.is_even else dofs
            points = self.nodes[:1] if self.is_even else self.broken_nodes[dofs]
            self.beta.x.array[places], self.alpha.x.array[places] = region.beta(points), region.alpha(points)

        for _, table, dofs in self.boundary:
            points = self.nodes[dofs]
            if "neumann" in table:
                # Only the sides y = -1 and y = 1 have this condition.
                self.inflow.x.array[dofs] = problem.flux("plus", points, np.sign(points) * [0, 1, 0])
            elif "flux" in table:
                self.inflow.x.array[dofs] = table["flux"]
            else:
                self.u.x.array[dofs] = (problem.exact("plus", points) if problem.has_exact else table["dirichlet"])

        if len(self.interface):
            dofs = fem.locate_dofs_topological(self.space, self.dimension - 1, self.interface)
            points, normals = self.nodes[dofs], problem.normals(self.nodes[dofs])
            inside, outside = (problem.flux(region, points, normals) for region in ("minus", "plus"))
            self.flux_jump.x.array[dofs] = outside - inside
            drop = np.zeros(len(self.nodes))
            drop[dofs] = problem.exact("minus", points) - problem.exact("plus", points)
            cells = self.curved.cells_of["minus"]
            self.lift.x.array[self.broken_dofs[cells]] = drop[self.cell_dofs[cells]]

    def _solve(self) -> None:
        fixed = np.unique(np.concatenate([dofs for _, table, dofs in self.boundary if "dirichlet" in table]))
        given = fem.Function(self.space)
        given.x.array[:] = self.u.x.array
        solve(self.bilinear, self.linear, [fem.dirichletbc(given, fixed)], self.u, CHOLESKY)
