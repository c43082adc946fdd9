!> Stating a problem. Each piece of data is a number, an expression, a cusp_callback or a cusp_evaluator.
module cusp_problems
    use cusp_geometries
    implicit none

    type :: cusp_problem
        type(c_ptr) :: handle = c_null_ptr
        type(stored_field), pointer, private :: callbacks => null()
    end type

contains

    integer function cusp_problem_create(geometry, problem) result(status)
        type(cusp_geometry), intent(in) :: geometry
        type(cusp_problem), intent(out) :: problem
        status = c_problem_create(geometry%handle, problem%handle)
    end function

    integer function cusp_problem_load(path, problem) result(status)
        character(*), intent(in) :: path
        type(cusp_problem), intent(out) :: problem
        status = c_problem_load(to_c(path), problem%handle)
    end function

    integer function cusp_problem_geometry(problem, geometry) result(status)
        type(cusp_problem), intent(in) :: problem
        type(cusp_geometry), intent(out) :: geometry
        status = c_problem_geometry(problem%handle, geometry%handle)
    end function

    integer function cusp_problem_constant(problem, name, value) result(status)
        type(cusp_problem), intent(inout) :: problem
        character(*), intent(in) :: name
        real(dp), intent(in) :: value
        status = c_problem_constant(problem%handle, to_c(name), value)
    end function

    integer function cusp_problem_region(problem, name, beta, alpha, f, exact, at) result(status)
        type(cusp_problem), intent(inout) :: problem
        character(*), intent(in) :: name
        class(*), intent(in), optional :: beta, alpha, f, exact
        real(dp), intent(in), optional :: at(:)
        real(dp), allocatable, target :: point(:)
        type(stored_field), pointer :: fields
        type(c_region) :: c

        nullify (fields)
        c%size = c_sizeof(c)
        status = copy_point(problem, at, point)
        if (allocated(point)) c%at = c_loc(point)
        call store(fields, "beta", beta, c%beta, status)
        call store(fields, "alpha", alpha, c%alpha, status)
        call store(fields, "f", f, c%f, status)
        call store(fields, "exact", exact, c%exact, status)
        if (status == CUSP_OK) status = c_problem_region(problem%handle, to_c(name), c)
        call release(fields, problem%callbacks)
    end function

    integer function cusp_problem_hole(problem, name, at) result(status)
        type(cusp_problem), intent(inout) :: problem
        character(*), intent(in) :: name
        real(dp), intent(in), optional :: at(:)
        real(dp), allocatable :: point(:)
        status = copy_point(problem, at, point)
        if (status == CUSP_OK) status = c_problem_hole(problem%handle, to_c(name), point)
    end function

    integer function cusp_problem_interface(problem, minus, plus, jump, flux_jump, conductance) result(status)
        type(cusp_problem), intent(inout) :: problem
        character(*), intent(in) :: minus, plus
        class(*), intent(in), optional :: jump, flux_jump, conductance
        type(stored_field), pointer :: fields
        type(c_interface) :: c

        nullify (fields)
        c%size = c_sizeof(c)
        status = CUSP_OK
        call store(fields, "jump", jump, c%jump, status)
        call store(fields, "flux_jump", flux_jump, c%flux_jump, status)
        call store(fields, "conductance", conductance, c%conductance, status)
        if (status == CUSP_OK) status = c_problem_interface(problem%handle, to_c(minus), to_c(plus), c)
        call release(fields, problem%callbacks)
    end function

    integer function cusp_problem_boundary(problem, name, dirichlet, neumann, flux, robin_a, robin_b, robin_g, where) &
        result(status)
        type(cusp_problem), intent(inout) :: problem
        character(*), intent(in) :: name
        class(*), intent(in), optional :: dirichlet, neumann, flux, robin_a, robin_b, robin_g, where
        type(stored_field), pointer :: fields
        type(c_boundary) :: c

        nullify (fields)
        c%size = c_sizeof(c)
        status = CUSP_OK
        call store(fields, "dirichlet", dirichlet, c%dirichlet, status)
        call store(fields, "neumann", neumann, c%neumann, status)
        call store(fields, "flux", flux, c%flux, status)
        call store(fields, "robin_a", robin_a, c%robin_a, status)
        call store(fields, "robin_b", robin_b, c%robin_b, status)
        call store(fields, "robin_g", robin_g, c%robin_g, status)
        call store(fields, "where", where, c%where, status)
        if (status == CUSP_OK) status = c_problem_boundary(problem%handle, to_c(name), c)
        call release(fields, problem%callbacks)
    end function

    integer function cusp_problem_destroy(problem) result(status)
        type(cusp_problem), intent(inout) :: problem
        status = c_problem_destroy(problem%handle)
        ! A copy of a problem that was destroyed earlier points to callbacks that are already freed.
        if (status == CUSP_OK) call release(problem%callbacks)
        problem = cusp_problem()
    end function

    integer function copy_point(problem, at, point) result(status)
        type(cusp_problem), intent(in) :: problem
        real(dp), intent(in), optional :: at(:)
        real(dp), allocatable, intent(out) :: point(:)
        type(cusp_geometry) :: geometry
        type(cusp_summary) :: summary
        status = CUSP_OK
        if (.not. present(at)) return
        status = cusp_problem_geometry(problem, geometry)
        if (status == CUSP_OK) status = cusp_geometry_summary(geometry, summary)
        if (status == CUSP_OK) call require_shape("at", shape(at), [summary%dimension], status)
        status = max(status, cusp_geometry_destroy(geometry))
        point = at
    end function

end module
