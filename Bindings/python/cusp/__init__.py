"""Solves div(beta grad u) - alpha u = f where materials meet, with the cusp-capturing neural network.

    problem = cusp.Problem(cusp.Geometry.read("coax.msh"))
    problem.region("Dielectric", beta=4).region("Vacuum", beta=1)
    problem.boundary("Core", dirichlet=1).boundary("Shield", dirichlet=0)
    solution = problem.solve(tolerance=1e-6)
    solution(points), solution.gradient(points), solution.report.flux["Core"]
"""
from ._errors import (
    CancelledError, ConvergenceWarning, CuspError, FileError, InputError, OtherRankError, OutOfMemoryError,
    UnavailableError,
)
from ._fields import Data, Function
from ._geometry import Geometry
from ._library import backends, instruction_set
from ._matrices import EffectiveTensor, TerminalMatrix
from ._meshes import Cells
from ._problem import Problem
from ._report import Comparison, Difference, InterfaceReport, Progress, RegionReport, Report, TrueError
from ._solution import Evaluation, Solution

__version__ = "1.0.0"

__all__ = [
    "CancelledError", "Cells", "Comparison", "ConvergenceWarning", "CuspError", "Data", "Difference", "EffectiveTensor",
    "Evaluation", "FileError", "Function", "Geometry", "InputError", "InterfaceReport", "OtherRankError",
    "OutOfMemoryError", "Problem", "Progress", "RegionReport", "Report", "Solution", "TerminalMatrix", "TrueError",
    "UnavailableError", "backends", "instruction_set",
]

# Tracebacks and pickles then use the public names, which outlast the private modules.
for _name in __all__:
    if isinstance(globals()[_name], type):
        globals()[_name].__module__ = __name__
