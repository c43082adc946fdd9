/* The functions of cusp.h, each handed on to the engine's export of the same name. */
#include "front.h"

#define FORWARD(function, parameters, arguments)                                                                       \
    cusp_status function parameters {                                                                                  \
        static entry_point entry = {.name = #function};                                                                \
        call frame;                                                                                                    \
        __typeof__(function) *target = call_begin(&frame, &entry);                                                     \
        cusp_status status = target ? target arguments : CUSP_UNAVAILABLE;                                             \
        call_end(&frame);                                                                                              \
        return status;                                                                                                 \
    }

FORWARD(cusp_library_describe, (cusp_library * library), (library))
FORWARD(cusp_library_backends, (const char **backends), (backends))
FORWARD(cusp_geometry_read, (const char *path, const cusp_geometry_options *options, cusp_geometry **geometry),
        (path, options, geometry))
FORWARD(cusp_geometry_read_tables,
        (const char *nodes_path, const char *cells_path, const cusp_geometry_options *options,
         cusp_geometry **geometry),
        (nodes_path, cells_path, options, geometry))
FORWARD(cusp_geometry_from_mesh,
        (const cusp_mesh *mesh, const cusp_geometry_options *options, cusp_geometry **geometry),
        (mesh, options, geometry))
FORWARD(cusp_geometry_from_level_set,
        (int64_t dimension, const double *lower, const double *upper, const cusp_field *level_set,
         const cusp_field *domain, cusp_geometry **geometry),
        (dimension, lower, upper, level_set, domain, geometry))
FORWARD(cusp_geometry_from_grid,
        (const cusp_grid *level_set, const double *lower, const double *upper, const cusp_field *domain,
         cusp_geometry **geometry),
        (level_set, lower, upper, domain, geometry))
FORWARD(cusp_geometry_from_points,
        (int64_t interface_count, const cusp_cloud *interfaces, int64_t boundary_count, const cusp_cloud *boundaries,
         cusp_geometry **geometry),
        (interface_count, interfaces, boundary_count, boundaries, geometry))
FORWARD(cusp_geometry_summary, (const cusp_geometry *geometry, cusp_summary *summary), (geometry, summary))
FORWARD(cusp_geometry_destroy, (cusp_geometry * geometry), (geometry))
FORWARD(cusp_problem_create, (const cusp_geometry *geometry, cusp_problem **problem), (geometry, problem))
FORWARD(cusp_problem_load, (const char *path, cusp_problem **problem), (path, problem))
FORWARD(cusp_problem_geometry, (const cusp_problem *problem, cusp_geometry **geometry), (problem, geometry))
FORWARD(cusp_problem_constant, (cusp_problem * problem, const char *name, double value), (problem, name, value))
FORWARD(cusp_problem_region, (cusp_problem * problem, const char *name, const cusp_region *region),
        (problem, name, region))
FORWARD(cusp_problem_hole, (cusp_problem * problem, const char *name, const double *at), (problem, name, at))
FORWARD(cusp_problem_interface,
        (cusp_problem * problem, const char *minus, const char *plus, const cusp_interface *conditions),
        (problem, minus, plus, conditions))
FORWARD(cusp_problem_boundary, (cusp_problem * problem, const char *name, const cusp_boundary *condition),
        (problem, name, condition))
FORWARD(cusp_problem_source, (cusp_problem * problem, const cusp_source *source), (problem, source))
FORWARD(cusp_problem_periodic, (cusp_problem * problem, const char *axes, const double *gradient),
        (problem, axes, gradient))
FORWARD(cusp_problem_axisymmetric, (cusp_problem * problem), (problem))
FORWARD(cusp_problem_destroy, (cusp_problem * problem), (problem))
FORWARD(cusp_problem_solve, (const cusp_problem *problem, const cusp_options *options, cusp_solution **solution),
        (problem, options, solution))
FORWARD(cusp_solution_evaluate,
        (const cusp_solution *solution, int64_t dimension, int64_t count, const double *points,
         const cusp_evaluation *evaluation),
        (solution, dimension, count, points, evaluation))
FORWARD(cusp_solution_evaluate_grid,
        (const cusp_solution *solution, int64_t dimension, const int64_t *counts, const double *const *axes,
         const cusp_evaluation *evaluation),
        (solution, dimension, counts, axes, evaluation))
FORWARD(cusp_solution_compare,
        (const cusp_solution *solution, int64_t dimension, int64_t count, const double *points, const double *values,
         int64_t band, cusp_difference *overall, cusp_difference *near_interface),
        (solution, dimension, count, points, values, band, overall, near_interface))
FORWARD(cusp_solution_compare_grid,
        (const cusp_solution *solution, const cusp_grid *grid, int64_t band, cusp_difference *overall,
         cusp_difference *near_interface),
        (solution, grid, band, overall, near_interface))
FORWARD(cusp_solution_report, (const cusp_solution *solution, cusp_report *report), (solution, report))
FORWARD(cusp_solution_region, (const cusp_solution *solution, const char *name, cusp_region_report *report),
        (solution, name, report))
FORWARD(cusp_solution_flux, (const cusp_solution *solution, const char *boundary, double *flux),
        (solution, boundary, flux))
FORWARD(cusp_solution_flux_error, (const cusp_solution *solution, const char *boundary, double *flux_error),
        (solution, boundary, flux_error))
FORWARD(cusp_solution_potential, (const cusp_solution *solution, const char *boundary, double *potential),
        (solution, boundary, potential))
FORWARD(cusp_solution_potential_error, (const cusp_solution *solution, const char *boundary, double *potential_error),
        (solution, boundary, potential_error))
FORWARD(cusp_solution_interface,
        (const cusp_solution *solution, const char *minus, const char *plus, cusp_interface_report *report),
        (solution, minus, plus, report))
FORWARD(cusp_solution_interface_flux,
        (const cusp_solution *solution, const char *minus, const char *plus, double *minus_flux, double *plus_flux),
        (solution, minus, plus, minus_flux, plus_flux))
FORWARD(cusp_solution_geometry, (const cusp_solution *solution, cusp_geometry **geometry), (solution, geometry))
FORWARD(cusp_solution_on_device,
        (const cusp_solution *solution, const char *backend, const char *device, cusp_solution **moved),
        (solution, backend, device, moved))
FORWARD(cusp_solution_export,
        (const cusp_solution *solution, const char *path, const cusp_geometry *mesh, int64_t resolution),
        (solution, path, mesh, resolution))
FORWARD(cusp_solution_save, (const cusp_solution *solution, const char *path), (solution, path))
FORWARD(cusp_solution_load, (const char *path, cusp_solution **solution), (path, solution))
FORWARD(cusp_solution_to_bytes, (const cusp_solution *solution, const void **bytes, int64_t *count),
        (solution, bytes, count))
FORWARD(cusp_solution_from_bytes, (const void *bytes, int64_t count, cusp_solution **solution),
        (bytes, count, solution))
FORWARD(cusp_solution_destroy, (cusp_solution * solution), (solution))
FORWARD(cusp_problem_matrix,
        (const cusp_problem *problem, int64_t terminal_count, const char *const *terminals, const cusp_options *options,
         cusp_matrix **matrix),
        (problem, terminal_count, terminals, options, matrix))
FORWARD(cusp_problem_effective, (const cusp_problem *problem, const cusp_options *options, cusp_matrix **matrix),
        (problem, options, matrix))
FORWARD(cusp_matrix_describe, (const cusp_matrix *matrix, cusp_matrix_report *report), (matrix, report))
FORWARD(cusp_matrix_destroy, (cusp_matrix * matrix), (matrix))
