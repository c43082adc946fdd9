"""The structs and functions of cusp.h, where they are described. A test compares the two."""
from ctypes import CFUNCTYPE, POINTER, Structure, c_char_p, c_double, c_int, c_int32, c_int64, c_void_p, sizeof
from typing import Any

Doubles = POINTER(c_double)
Function = CFUNCTYPE(c_int, c_int64, c_int64, Doubles, Doubles, Doubles, c_void_p)
SumFunction = CFUNCTYPE(c_int, Doubles, c_int64, c_void_p)
TransferFunction = CFUNCTYPE(c_int, Doubles, c_int64, c_int64, c_void_p)


class Sized(Structure):
    """A struct that begins with its size."""

    _fields_: Any = [("size", c_int64)]

    def __init__(self, **members: Any) -> None:
        super().__init__(sizeof(self), **members)


class Library(Sized):
    _fields_ = [("version", c_char_p), ("instruction_set", c_char_p)]


class Field(Sized):
    _fields_ = [
        ("number", c_double), ("expression", c_char_p), ("values", Function), ("gradients", Function),
        ("context", c_void_p), ("entry_count", c_int64), ("entries", POINTER(c_void_p)),
    ]


class GeometryOptions(Sized):
    _fields_ = [
        ("scale", c_double), ("faceted", c_int64), ("entities", c_int64), ("weld", c_int64),
        ("join_tolerance", c_double), ("layers", c_char_p),
    ]


class Cells(Sized):
    _fields_ = [
        ("type", c_int64), ("nodes_per_cell", c_int64), ("count", c_int64), ("nodes", POINTER(c_int32)),
        ("tags", POINTER(c_int32)), ("entities", POINTER(c_int32)),
    ]


class Group(Sized):
    _fields_ = [("dimension", c_int64), ("tag", c_int64), ("name", c_char_p)]


class Mesh(Sized):
    _fields_ = [
        ("dimension", c_int64), ("node_count", c_int64), ("nodes", Doubles), ("first_index", c_int64),
        ("block_count", c_int64), ("blocks", POINTER(Cells)), ("group_count", c_int64), ("groups", POINTER(Group)),
    ]


class Cloud(Sized):
    _fields_ = [("dimension", c_int64), ("count", c_int64), ("points", Doubles)]


class Grid(Sized):
    _fields_ = [
        ("dimension", c_int64), ("first_node", Doubles), ("last_node", Doubles), ("counts", POINTER(c_int64)),
        ("values", Doubles),
    ]


class Summary(Sized):
    _fields_ = [
        ("dimension", c_int64), ("lower", Doubles), ("upper", Doubles), ("region_count", c_int64),
        ("regions", POINTER(c_char_p)), ("measures", Doubles), ("boundary_count", c_int64),
        ("boundaries", POINTER(c_char_p)), ("json", c_char_p),
    ]


class Region(Sized):
    _fields_ = [
        ("beta", POINTER(Field)), ("alpha", POINTER(Field)), ("f", POINTER(Field)), ("exact", POINTER(Field)),
        ("at", Doubles),
    ]


class Interface(Sized):
    _fields_ = [("jump", POINTER(Field)), ("flux_jump", POINTER(Field)), ("conductance", POINTER(Field))]


class Boundary(Sized):
    _fields_ = [
        ("dirichlet", POINTER(Field)), ("neumann", POINTER(Field)), ("flux", POINTER(Field)),
        ("robin_a", POINTER(Field)), ("robin_b", POINTER(Field)), ("robin_g", POINTER(Field)),
        ("where", POINTER(Field)), ("convection_h", POINTER(Field)), ("convection_ambient", POINTER(Field)),
        ("total_flux", POINTER(Field)), ("conductance", POINTER(Field)), ("open", POINTER(Field)),
    ]


class Source(Sized):
    _fields_ = [("at", Doubles), ("strength", POINTER(Field)), ("dipole", Doubles)]


class Progress(Sized):
    _fields_ = [
        ("step", c_int64), ("seconds", c_double), ("loss", c_double), ("estimated_error", c_double),
        ("parameters", c_int64), ("fraction", c_double),
    ]


ProgressFunction = CFUNCTYPE(c_int, POINTER(Progress), c_void_p)


class Communicator(Sized):
    _fields_ = [
        ("rank", c_int64), ("rank_count", c_int64), ("sum", SumFunction), ("send", TransferFunction),
        ("receive", TransferFunction), ("context", c_void_p),
    ]


class Options(Sized):
    _fields_ = [
        ("tolerance", c_double), ("max_seconds", c_double), ("seed", c_int64), ("threads", c_int64),
        ("settings", c_char_p), ("progress", ProgressFunction), ("progress_context", c_void_p),
        ("communicator", POINTER(Communicator)), ("interior_samples", POINTER(Cloud)),
        ("interface_samples", POINTER(Cloud)), ("boundary_samples", POINTER(Cloud)), ("feature_size", c_double),
    ]


class Report(Sized):
    _fields_ = [
        ("reason", c_int64), ("message", c_char_p), ("notes", c_char_p), ("estimated_error", c_double),
        ("geometry_error", c_double), ("true_error", c_double), ("seconds", c_double), ("energy", c_double),
        ("loss", c_double), ("steps", c_int64), ("parameters", c_int64), ("rows", c_int64), ("local_rows", c_int64),
        ("threads", c_int64), ("backend", c_char_p), ("device", c_char_p), ("dimension", c_int64),
        ("region_count", c_int64), ("regions", POINTER(c_char_p)), ("json", c_char_p), ("energy_error", c_double),
        ("resolved_size", c_double), ("text", c_char_p),
    ]


class RegionReport(Sized):
    _fields_ = [
        ("measure", c_double), ("mean", c_double), ("minimum", c_double), ("maximum", c_double), ("energy", c_double),
        ("minimum_at", Doubles), ("maximum_at", Doubles), ("measure_error", c_double), ("mean_error", c_double),
        ("minimum_error", c_double), ("maximum_error", c_double), ("energy_error", c_double),
    ]


class InterfaceReport(Sized):
    _fields_ = [
        ("flux", c_double), ("plus_flux", c_double), ("flux_error", c_double), ("measure", c_double),
        ("measure_error", c_double),
    ]


class Evaluation(Sized):
    _fields_ = [
        ("values", Doubles), ("gradients", Doubles), ("hessians", Doubles), ("regions", POINTER(c_int32)),
        ("side", c_char_p), ("threads", c_int64),
    ]


class Difference(Sized):
    _fields_ = [
        ("count", c_int64), ("maximum", c_double), ("l2", c_double), ("root_mean_square", c_double),
        ("worst_index", c_int64),
    ]


class MatrixReport(Sized):
    _fields_ = [
        ("count", c_int64), ("names", POINTER(c_char_p)), ("values", Doubles), ("errors", Doubles), ("reason", c_int64),
        ("message", c_char_p), ("notes", c_char_p), ("seconds", c_double), ("json", c_char_p), ("text", c_char_p),
    ]


# The parameters of each function that returns a status, under its name less "cusp_".
PARAMETERS: dict[str, list[Any]] = {
    "library_describe": [POINTER(Library)],
    "library_backends": [POINTER(c_char_p)],
    "geometry_read": [c_char_p, POINTER(GeometryOptions), POINTER(c_void_p)],
    "geometry_read_tables": [c_char_p, c_char_p, POINTER(GeometryOptions), POINTER(c_void_p)],
    "geometry_from_mesh": [POINTER(Mesh), POINTER(GeometryOptions), POINTER(c_void_p)],
    "geometry_from_level_set": [c_int64, Doubles, Doubles, POINTER(Field), POINTER(Field), POINTER(c_void_p)],
    "geometry_from_grid": [POINTER(Grid), Doubles, Doubles, POINTER(Field), POINTER(c_void_p)],
    "geometry_from_points": [c_int64, POINTER(Cloud), c_int64, POINTER(Cloud), POINTER(c_void_p)],
    "geometry_summary": [c_void_p, POINTER(Summary)],
    "geometry_destroy": [c_void_p],
    "problem_create": [c_void_p, POINTER(c_void_p)],
    "problem_load": [c_char_p, POINTER(c_void_p)],
    "problem_geometry": [c_void_p, POINTER(c_void_p)],
    "problem_constant": [c_void_p, c_char_p, c_double],
    "problem_region": [c_void_p, c_char_p, POINTER(Region)],
    "problem_hole": [c_void_p, c_char_p, Doubles],
    "problem_interface": [c_void_p, c_char_p, c_char_p, POINTER(Interface)],
    "problem_boundary": [c_void_p, c_char_p, POINTER(Boundary)],
    "problem_source": [c_void_p, POINTER(Source)],
    "problem_periodic": [c_void_p, c_char_p, Doubles],
    "problem_axisymmetric": [c_void_p],
    "problem_destroy": [c_void_p],
    "problem_solve": [c_void_p, POINTER(Options), POINTER(c_void_p)],
    "solution_evaluate": [c_void_p, c_int64, c_int64, Doubles, POINTER(Evaluation)],
    "solution_evaluate_grid": [c_void_p, c_int64, POINTER(c_int64), POINTER(Doubles), POINTER(Evaluation)],
    "solution_compare": [
        c_void_p, c_int64, c_int64, Doubles, Doubles, c_int64, POINTER(Difference), POINTER(Difference),
    ],
    "solution_compare_grid": [c_void_p, POINTER(Grid), c_int64, POINTER(Difference), POINTER(Difference)],
    "solution_report": [c_void_p, POINTER(Report)],
    "solution_region": [c_void_p, c_char_p, POINTER(RegionReport)],
    "solution_flux": [c_void_p, c_char_p, Doubles],
    "solution_flux_error": [c_void_p, c_char_p, Doubles],
    "solution_potential": [c_void_p, c_char_p, Doubles],
    "solution_potential_error": [c_void_p, c_char_p, Doubles],
    "solution_interface": [c_void_p, c_char_p, c_char_p, POINTER(InterfaceReport)],
    "solution_interface_flux": [c_void_p, c_char_p, c_char_p, Doubles, Doubles],
    "solution_geometry": [c_void_p, POINTER(c_void_p)],
    "solution_on_device": [c_void_p, c_char_p, c_char_p, POINTER(c_void_p)],
    "solution_export": [c_void_p, c_char_p, c_void_p, c_int64],
    "solution_save": [c_void_p, c_char_p],
    "solution_load": [c_char_p, POINTER(c_void_p)],
    "solution_to_bytes": [c_void_p, POINTER(c_void_p), POINTER(c_int64)],
    "solution_from_bytes": [c_void_p, c_int64, POINTER(c_void_p)],
    "solution_destroy": [c_void_p],
    "problem_matrix": [c_void_p, c_int64, POINTER(c_char_p), POINTER(Options), POINTER(c_void_p)],
    "problem_effective": [c_void_p, POINTER(Options), POINTER(c_void_p)],
    "matrix_describe": [c_void_p, POINTER(MatrixReport)],
    "matrix_destroy": [c_void_p],
}
