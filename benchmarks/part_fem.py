"""The finite element peer for 3D parts: FEniCSx 0.5 on one core, on tetrahedra that shrink towards the edges."""

import time
from typing import Any

import gmsh
import numpy as np
import ufl
from dolfinx import fem, mesh

from fem import CHOLESKY, COMPILER_OPTIONS, CurvedMesh, reactions, solve, values_at
from outlines import Array, generate, modelled, set_sizes
from part_cases import Grading
from parts import Part

SOLVERS: dict[str, dict[str, Any]] = {
    "Cholesky": CHOLESKY,
    "hypre": {"ksp_type": "cg", "ksp_rtol": 1e-6, "pc_type": "hypre", "pc_hypre_boomeramg_strong_threshold": 0.5,
              "pc_hypre_boomeramg_coarsen_type": "HMIS", "pc_hypre_boomeramg_interp_type": "ext+i",
              "pc_hypre_boomeramg_P_max": 4},
}


def singular_edges(part: Part) -> list[int]:
    """The model's curves where materials meet, but for the outlines of layers that span the whole part."""
    model = gmsh.model

    def is_singular(curve: int) -> bool:
        surfaces, ends = model.getAdjacencies(1, curve)
        volumes = {volume for surface in surfaces for volume in model.getAdjacencies(2, surface)[0]}
        sides = [np.isclose(model.getValue(0, end, []), part.bounds).sum() for end in ends]
        return len(volumes) > 1 and min(sides) < 2

    return [curve for _, curve in model.getEntities(1) if is_singular(curve)]


def graded_mesh(part: Part, grading: Grading) -> CurvedMesh:
    with modelled(part.blocks, grading.size * part.width):
        fields, edges = gmsh.model.mesh.field, singular_edges(part)
        vertices = {end for edge in edges for end in gmsh.model.getAdjacencies(1, edge)[1]}
        to_edge, to_vertex = fields.add("Distance"), fields.add("Distance")
        fields.setNumbers(to_edge, "CurvesList", edges)
        fields.setNumber(to_edge, "NumPointsPerCurve", int(4 / grading.edge))
        fields.setNumbers(to_vertex, "PointsList", sorted(vertices))
        set_sizes(f"Min({grading.edge * part.width:.17f} + {grading.slope} * F{to_edge}, "
                  f"{grading.vertex * part.width:.17f} + {grading.slope} * F{to_vertex})")
        gmsh.option.setNumber("Mesh.LcIntegrationPrecision", 1e-4)
        generate(3)
        return CurvedMesh.from_gmsh(3, 1, grading.order)


class PartSolution:
    """Solves on construction. `seconds` covers numbering the unknowns, the data, assembly and the linear solve."""

    def __init__(self, part: Part, graded: CurvedMesh, solver: str) -> None:
        self.part, self.graded, domain = part, graded, graded.domain
        start = time.perf_counter()
        self.space = fem.FunctionSpace(domain, ("Lagrange", graded.order))
        self.seconds = time.perf_counter() - start

        facets = np.array(mesh.exterior_facet_indices(domain.topology), dtype=np.int32)
        sides = part.sides_at(mesh.compute_midpoints(domain, 2, facets))
        self.nodes_of = {name: fem.locate_dofs_topological(self.space, 2, facets[sides == name])
                         for name, side in part.sides.items() if side.transfer is None}
        constants = fem.FunctionSpace(domain, ("Discontinuous Lagrange", 0))
        self.beta, self.f, self.u = fem.Function(constants), fem.Function(constants), fem.Function(self.space)
        self.bilinear, self.linear = self._forms(facets, sides)

        start = time.perf_counter()
        for name, cells in graded.cells_of.items():
            places = constants.dofmap.list.array[cells]
            self.beta.x.array[places], self.f.x.array[places] = part.materials[name].beta, part.materials[name].f
        conditions = [fem.dirichletbc(float(part.sides[name].value), nodes, self.space)
                      for name, nodes in self.nodes_of.items()]
        solve(self.bilinear, self.linear, conditions, self.u, SOLVERS[solver])
        self.seconds += time.perf_counter() - start

    def __call__(self, probes: Array) -> Array:
        return values_at(self.u, probes)

    def flux(self, side: str) -> float:
        """Through a Dirichlet side."""
        return float(reactions(self.bilinear, self.linear, self.u)[self.nodes_of[side]].sum())

    def _forms(self, facets: Any, sides: Array) -> tuple[Any, Any]:
        domain, names = self.graded.domain, list(self.part.sides)
        tags = np.array([names.index(side) if side in names else len(names) for side in sides], dtype=np.int32)
        ds = ufl.Measure("ds", domain, subdomain_data=mesh.meshtags(domain, 2, facets, tags))
        u, v = ufl.TrialFunction(self.space), ufl.TestFunction(self.space)
        bilinear, linear = self.beta * ufl.inner(ufl.grad(u), ufl.grad(v)) * ufl.dx, -self.f * v * ufl.dx
        for tag, side in enumerate(self.part.sides.values()):
            if side.transfer is not None:
                bilinear += side.transfer * u * v * ds(tag)
                linear += fem.Constant(domain, float(side.transfer * side.value)) * v * ds(tag)
        return fem.form(bilinear, jit_params=COMPILER_OPTIONS), fem.form(linear, jit_params=COMPILER_OPTIONS)
