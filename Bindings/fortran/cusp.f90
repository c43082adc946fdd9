!> CuspInterop: solves div(beta grad u) - alpha u = f where materials meet. docs/fortran.md is the manual.
!>
!> This is the only module that programs use. Its functions return a status, and points are x(d, n) in double precision.
module cusp
    use cusp_evaluation
    use cusp_matrices
    implicit none
    private

    public :: CUSP_OK, CUSP_NOT_CONVERGED, CUSP_BAD_INPUT, CUSP_BAD_HANDLE, CUSP_FILE_ERROR, CUSP_CALLBACK_FAILED
    public :: CUSP_CANCELLED, CUSP_UNAVAILABLE, CUSP_OUT_OF_MEMORY, CUSP_OTHER_RANK, CUSP_INTERNAL_ERROR
    public :: cusp_last_error, cusp_check, cusp_name, cusp_library, cusp_library_describe, cusp_library_backends

    public :: cusp_function, cusp_gradient_function, cusp_surface_function
    public :: cusp_field, cusp_callback, cusp_surface_callback, cusp_evaluator

    public :: cusp_geometry, cusp_geometry_options, cusp_cells, cusp_group, cusp_cloud, cusp_summary
    public :: cusp_geometry_read, cusp_geometry_read_tables, cusp_geometry_from_mesh, cusp_geometry_from_level_set
    public :: cusp_geometry_from_grid, cusp_geometry_from_points, cusp_geometry_summary, cusp_geometry_destroy

    public :: cusp_problem, cusp_problem_create, cusp_problem_load, cusp_problem_geometry, cusp_problem_constant
    public :: cusp_problem_region, cusp_problem_hole, cusp_problem_interface, cusp_problem_boundary, cusp_problem_destroy
    public :: cusp_problem_source, cusp_problem_periodic, cusp_problem_axisymmetric
    public :: cusp_problem_solve, cusp_progress, cusp_progress_function, cusp_communicator
    public :: cusp_matrix, cusp_problem_matrix, cusp_problem_effective

    public :: cusp_solution, cusp_solution_evaluate, cusp_solution_evaluate_grid
    public :: cusp_difference, cusp_solution_compare, cusp_solution_compare_grid
    public :: CUSP_REASON_CONVERGED, CUSP_REASON_TIME_LIMIT, CUSP_REASON_STALLED, CUSP_REASON_GEOMETRY_LIMIT
    public :: CUSP_REASON_TRAINING_ENDED, CUSP_REASON_CANCELLED
    public :: cusp_report, cusp_solution_report, cusp_region_report, cusp_solution_region
    public :: cusp_interface_report, cusp_solution_interface, cusp_solution_flux_error
    public :: cusp_solution_flux, cusp_solution_interface_flux, cusp_solution_geometry, cusp_solution_export
    public :: cusp_solution_potential, cusp_solution_potential_error
    public :: cusp_solution_save, cusp_solution_load, cusp_solution_to_bytes, cusp_solution_from_bytes
    public :: cusp_solution_on_device, cusp_solution_destroy
end module
