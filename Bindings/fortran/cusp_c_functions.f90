!> The functions of cusp.h. Not for users. An absent argument reaches C as a null pointer.
module cusp_c_functions
    use cusp_c_types
    implicit none

    interface
        pure type(c_ptr) function c_last_error() bind(c, name="cusp_last_error")
            import
        end function

        subroutine c_set_last_error(message) bind(c, name="cusp_set_last_error")
            import
            character(kind=c_char), intent(in) :: message(*)
        end subroutine

        integer(c_int) function c_library_describe(library) bind(c, name="cusp_library_describe")
            import
            type(c_library), intent(inout) :: library
        end function

        integer(c_int) function c_library_backends(backends) bind(c, name="cusp_library_backends")
            import
            type(c_ptr), intent(out) :: backends
        end function

        integer(c_int) function c_geometry_read(path, options, geometry) bind(c, name="cusp_geometry_read")
            import
            character(kind=c_char), intent(in) :: path(*)
            type(c_geometry_options), intent(in) :: options
            type(c_ptr), intent(out) :: geometry
        end function

        integer(c_int) function c_geometry_read_tables(nodes_path, cells_path, options, geometry) &
                bind(c, name="cusp_geometry_read_tables")
            import
            character(kind=c_char), intent(in) :: nodes_path(*), cells_path(*)
            type(c_geometry_options), intent(in) :: options
            type(c_ptr), intent(out) :: geometry
        end function

        integer(c_int) function c_geometry_from_mesh(mesh, options, geometry) bind(c, name="cusp_geometry_from_mesh")
            import
            type(c_mesh), intent(in) :: mesh
            type(c_geometry_options), intent(in) :: options
            type(c_ptr), intent(out) :: geometry
        end function

        integer(c_int) function c_geometry_from_level_set(dimension, lower, upper, level_set, domain, geometry) &
                bind(c, name="cusp_geometry_from_level_set")
            import
            integer(c_int64_t), value :: dimension
            real(c_double), intent(in) :: lower(*), upper(*)
            type(c_ptr), value :: level_set, domain
            type(c_ptr), intent(out) :: geometry
        end function

        integer(c_int) function c_geometry_from_grid(level_set, lower, upper, domain, geometry) &
                bind(c, name="cusp_geometry_from_grid")
            import
            type(c_grid), intent(in) :: level_set
            real(c_double), intent(in), optional :: lower(*), upper(*)
            type(c_ptr), value :: domain
            type(c_ptr), intent(out) :: geometry
        end function

        integer(c_int) function c_geometry_from_points(interface_count, interfaces, boundary_count, boundaries, &
                geometry) bind(c, name="cusp_geometry_from_points")
            import
            integer(c_int64_t), value :: interface_count, boundary_count
            type(c_cloud), intent(in) :: interfaces(*), boundaries(*)
            type(c_ptr), intent(out) :: geometry
        end function

        integer(c_int) function c_geometry_summary(geometry, summary) bind(c, name="cusp_geometry_summary")
            import
            type(c_ptr), value :: geometry
            type(c_summary), intent(inout) :: summary
        end function

        integer(c_int) function c_geometry_destroy(geometry) bind(c, name="cusp_geometry_destroy")
            import
            type(c_ptr), value :: geometry
        end function

        integer(c_int) function c_problem_create(geometry, problem) bind(c, name="cusp_problem_create")
            import
            type(c_ptr), value :: geometry
            type(c_ptr), intent(out) :: problem
        end function

        integer(c_int) function c_problem_load(path, problem) bind(c, name="cusp_problem_load")
            import
            character(kind=c_char), intent(in) :: path(*)
            type(c_ptr), intent(out) :: problem
        end function

        integer(c_int) function c_problem_geometry(problem, geometry) bind(c, name="cusp_problem_geometry")
            import
            type(c_ptr), value :: problem
            type(c_ptr), intent(out) :: geometry
        end function

        integer(c_int) function c_problem_constant(problem, name, value) bind(c, name="cusp_problem_constant")
            import
            type(c_ptr), value :: problem
            character(kind=c_char), intent(in) :: name(*)
            real(c_double), value :: value
        end function

        integer(c_int) function c_problem_region(problem, name, region) bind(c, name="cusp_problem_region")
            import
            type(c_ptr), value :: problem
            character(kind=c_char), intent(in) :: name(*)
            type(c_region), intent(in) :: region
        end function

        integer(c_int) function c_problem_hole(problem, name, at) bind(c, name="cusp_problem_hole")
            import
            type(c_ptr), value :: problem
            character(kind=c_char), intent(in) :: name(*)
            real(c_double), intent(in), optional :: at(*)
        end function

        integer(c_int) function c_problem_interface(problem, minus, plus, conditions) &
                bind(c, name="cusp_problem_interface")
            import
            type(c_ptr), value :: problem
            character(kind=c_char), intent(in) :: minus(*), plus(*)
            type(c_interface), intent(in) :: conditions
        end function

        integer(c_int) function c_problem_boundary(problem, name, condition) bind(c, name="cusp_problem_boundary")
            import
            type(c_ptr), value :: problem
            character(kind=c_char), intent(in) :: name(*)
            type(c_boundary), intent(in) :: condition
        end function

        integer(c_int) function c_problem_source(problem, source) bind(c, name="cusp_problem_source")
            import
            type(c_ptr), value :: problem
            type(c_source), intent(in) :: source
        end function

        integer(c_int) function c_problem_periodic(problem, axes, gradient) bind(c, name="cusp_problem_periodic")
            import
            type(c_ptr), value :: problem
            character(kind=c_char), intent(in) :: axes(*)
            real(c_double), intent(in), optional :: gradient(*)
        end function

        integer(c_int) function c_problem_axisymmetric(problem) bind(c, name="cusp_problem_axisymmetric")
            import
            type(c_ptr), value :: problem
        end function

        integer(c_int) function c_problem_destroy(problem) bind(c, name="cusp_problem_destroy")
            import
            type(c_ptr), value :: problem
        end function

        integer(c_int) function c_problem_solve(problem, options, solution) bind(c, name="cusp_problem_solve")
            import
            type(c_ptr), value :: problem
            type(c_options), intent(in) :: options
            type(c_ptr), intent(out) :: solution
        end function

        integer(c_int) function c_solution_evaluate(solution, dimension, count, points, evaluation) &
                bind(c, name="cusp_solution_evaluate")
            import
            type(c_ptr), value :: solution
            integer(c_int64_t), value :: dimension, count
            real(c_double), intent(in) :: points(*)
            type(c_evaluation), intent(in) :: evaluation
        end function

        integer(c_int) function c_solution_evaluate_grid(solution, dimension, counts, axes, evaluation) &
                bind(c, name="cusp_solution_evaluate_grid")
            import
            type(c_ptr), value :: solution
            integer(c_int64_t), value :: dimension
            integer(c_int64_t), intent(in) :: counts(*)
            type(c_ptr), intent(in) :: axes(*)
            type(c_evaluation), intent(in) :: evaluation
        end function

        integer(c_int) function c_solution_compare(solution, dimension, count, points, values, band, overall, &
                near_interface) bind(c, name="cusp_solution_compare")
            import
            type(c_ptr), value :: solution
            integer(c_int64_t), value :: dimension, count, band
            real(c_double), intent(in) :: points(*), values(*)
            type(c_difference), intent(inout) :: overall, near_interface
        end function

        integer(c_int) function c_solution_compare_grid(solution, grid, band, overall, near_interface) &
                bind(c, name="cusp_solution_compare_grid")
            import
            type(c_ptr), value :: solution
            type(c_grid), intent(in) :: grid
            integer(c_int64_t), value :: band
            type(c_difference), intent(inout) :: overall, near_interface
        end function

        integer(c_int) function c_solution_report(solution, report) bind(c, name="cusp_solution_report")
            import
            type(c_ptr), value :: solution
            type(c_report), intent(inout) :: report
        end function

        integer(c_int) function c_solution_region(solution, name, report) bind(c, name="cusp_solution_region")
            import
            type(c_ptr), value :: solution
            character(kind=c_char), intent(in) :: name(*)
            type(c_region_report), intent(inout) :: report
        end function

        integer(c_int) function c_solution_flux(solution, boundary, flux) bind(c, name="cusp_solution_flux")
            import
            type(c_ptr), value :: solution
            character(kind=c_char), intent(in) :: boundary(*)
            real(c_double), intent(out) :: flux
        end function

        integer(c_int) function c_solution_flux_error(solution, boundary, flux_error) &
                bind(c, name="cusp_solution_flux_error")
            import
            type(c_ptr), value :: solution
            character(kind=c_char), intent(in) :: boundary(*)
            real(c_double), intent(out) :: flux_error
        end function

        integer(c_int) function c_solution_potential(solution, boundary, potential) &
                bind(c, name="cusp_solution_potential")
            import
            type(c_ptr), value :: solution
            character(kind=c_char), intent(in) :: boundary(*)
            real(c_double), intent(out) :: potential
        end function

        integer(c_int) function c_solution_potential_error(solution, boundary, potential_error) &
                bind(c, name="cusp_solution_potential_error")
            import
            type(c_ptr), value :: solution
            character(kind=c_char), intent(in) :: boundary(*)
            real(c_double), intent(out) :: potential_error
        end function

        integer(c_int) function c_solution_interface(solution, minus, plus, report) &
                bind(c, name="cusp_solution_interface")
            import
            type(c_ptr), value :: solution
            character(kind=c_char), intent(in) :: minus(*), plus(*)
            type(c_interface_report), intent(inout) :: report
        end function

        integer(c_int) function c_solution_interface_flux(solution, minus, plus, minus_flux, plus_flux) &
                bind(c, name="cusp_solution_interface_flux")
            import
            type(c_ptr), value :: solution
            character(kind=c_char), intent(in) :: minus(*), plus(*)
            real(c_double), intent(out) :: minus_flux
            real(c_double), intent(out), optional :: plus_flux
        end function

        integer(c_int) function c_solution_geometry(solution, geometry) bind(c, name="cusp_solution_geometry")
            import
            type(c_ptr), value :: solution
            type(c_ptr), intent(out) :: geometry
        end function

        integer(c_int) function c_solution_on_device(solution, backend, device, moved) &
                bind(c, name="cusp_solution_on_device")
            import
            type(c_ptr), value :: solution
            character(kind=c_char), intent(in) :: backend(*), device(*)
            type(c_ptr), intent(out) :: moved
        end function

        integer(c_int) function c_solution_export(solution, path, mesh, resolution) bind(c, name="cusp_solution_export")
            import
            type(c_ptr), value :: solution, mesh
            character(kind=c_char), intent(in) :: path(*)
            integer(c_int64_t), value :: resolution
        end function

        integer(c_int) function c_solution_save(solution, path) bind(c, name="cusp_solution_save")
            import
            type(c_ptr), value :: solution
            character(kind=c_char), intent(in) :: path(*)
        end function

        integer(c_int) function c_solution_load(path, solution) bind(c, name="cusp_solution_load")
            import
            character(kind=c_char), intent(in) :: path(*)
            type(c_ptr), intent(out) :: solution
        end function

        integer(c_int) function c_solution_to_bytes(solution, bytes, count) bind(c, name="cusp_solution_to_bytes")
            import
            type(c_ptr), value :: solution
            type(c_ptr), intent(out) :: bytes
            integer(c_int64_t), intent(out) :: count
        end function

        integer(c_int) function c_solution_from_bytes(bytes, count, solution) bind(c, name="cusp_solution_from_bytes")
            import
            integer(c_int8_t), intent(in) :: bytes(*)
            integer(c_int64_t), value :: count
            type(c_ptr), intent(out) :: solution
        end function

        integer(c_int) function c_solution_destroy(solution) bind(c, name="cusp_solution_destroy")
            import
            type(c_ptr), value :: solution
        end function

        integer(c_int) function c_problem_matrix(problem, terminal_count, terminals, options, matrix) &
                bind(c, name="cusp_problem_matrix")
            import
            type(c_ptr), value :: problem
            integer(c_int64_t), value :: terminal_count
            type(c_ptr), intent(in) :: terminals(*)
            type(c_options), intent(in) :: options
            type(c_ptr), intent(out) :: matrix
        end function

        integer(c_int) function c_problem_effective(problem, options, matrix) bind(c, name="cusp_problem_effective")
            import
            type(c_ptr), value :: problem
            type(c_options), intent(in) :: options
            type(c_ptr), intent(out) :: matrix
        end function

        integer(c_int) function c_matrix_describe(matrix, report) bind(c, name="cusp_matrix_describe")
            import
            type(c_ptr), value :: matrix
            type(c_matrix_report), intent(inout) :: report
        end function

        integer(c_int) function c_matrix_destroy(matrix) bind(c, name="cusp_matrix_destroy")
            import
            type(c_ptr), value :: matrix
        end function
    end interface

end module
