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

    !> In place of `beta`, a symmetric tensor is given by its entries beta_xx and so on, with 0 for those off the
    !> diagonal that are left out, or as an array of numbers, beta_tensor(d, d).
    integer function cusp_problem_region(problem, name, beta, alpha, f, exact, at, beta_xx, beta_yy, beta_zz, &
                                         beta_xy, beta_xz, beta_yz, beta_tensor) result(status)
        type(cusp_problem), intent(inout) :: problem
        character(*), intent(in) :: name
        class(*), intent(in), optional :: beta, alpha, f, exact, beta_xx, beta_yy, beta_zz, beta_xy, beta_xz, beta_yz
        real(dp), intent(in), optional :: at(:), beta_tensor(:, :)
        type(c_ptr) :: entries(3, 3)
        logical :: has_entries
        real(dp), allocatable, target :: point(:)
        type(stored_field), pointer :: fields
        type(c_region) :: c

        nullify (fields)
        c%size = c_sizeof(c)
        status = CUSP_OK
        call copy_vector(problem, "at", at, point, status)
        if (allocated(point)) c%at = c_loc(point)
        call store(fields, "beta", beta, c%beta, status)
        call store(fields, "beta_xx", beta_xx, entries(1, 1), status)
        call store(fields, "beta_yy", beta_yy, entries(2, 2), status)
        call store(fields, "beta_zz", beta_zz, entries(3, 3), status)
        call store(fields, "beta_xy", beta_xy, entries(1, 2), status)
        call store(fields, "beta_xz", beta_xz, entries(1, 3), status)
        call store(fields, "beta_yz", beta_yz, entries(2, 3), status)
        has_entries = any([present(beta_xx), present(beta_yy), present(beta_zz), present(beta_xy), present(beta_xz), &
                           present(beta_yz)])
        if (count([present(beta), has_entries, present(beta_tensor)]) > 1) then
            status = refuse("give only one of beta, beta_tensor and the entries beta_xx, beta_yy and so on.")
        else if (has_entries) then
            call store_symmetric(fields, entries, c%beta, status)
        else if (present(beta_tensor)) then
            call store_array(fields, beta_tensor, c%beta, status)
        end if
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
        status = CUSP_OK
        call copy_vector(problem, "at", at, point, status)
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

    integer function cusp_problem_boundary(problem, name, dirichlet, neumann, flux, robin_a, robin_b, robin_g, where, &
                                           convection_h, convection_ambient, total_flux, conductance, open) &
        result(status)
        type(cusp_problem), intent(inout) :: problem
        character(*), intent(in) :: name
        class(*), intent(in), optional :: dirichlet, neumann, flux, robin_a, robin_b, robin_g, where
        class(*), intent(in), optional :: convection_h, convection_ambient, total_flux, conductance, open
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
        call store(fields, "convection_h", convection_h, c%convection_h, status)
        call store(fields, "convection_ambient", convection_ambient, c%convection_ambient, status)
        call store(fields, "total_flux", total_flux, c%total_flux, status)
        call store(fields, "conductance", conductance, c%conductance, status)
        call store(fields, "open", open, c%open, status)
        if (status == CUSP_OK) status = c_problem_boundary(problem%handle, to_c(name), c)
        call release(fields, problem%callbacks)
    end function

    !> Adds strength x delta - dipole . grad delta to -div(beta grad u). Each call adds another.
    integer function cusp_problem_source(problem, at, strength, dipole) result(status)
        type(cusp_problem), intent(inout) :: problem
        real(dp), intent(in) :: at(:)
        class(*), intent(in), optional :: strength
        real(dp), intent(in), optional :: dipole(:)
        real(dp), allocatable, target :: point(:), moment(:)
        type(stored_field), pointer :: fields
        type(c_source) :: c

        nullify (fields)
        c%size = c_sizeof(c)
        status = CUSP_OK
        call copy_vector(problem, "at", at, point, status)
        call copy_vector(problem, "dipole", dipole, moment, status)
        if (allocated(point)) c%at = c_loc(point)
        if (allocated(moment)) c%dipole = c_loc(moment)
        call store(fields, "strength", strength, c%strength, status)
        if (status == CUSP_OK) status = c_problem_source(problem%handle, c)
        call release(fields, problem%callbacks)
    end function

    !> Makes u - gradient . x periodic along axes such as "x,y".
    integer function cusp_problem_periodic(problem, axes, gradient) result(status)
        type(cusp_problem), intent(inout) :: problem
        character(*), intent(in) :: axes
        real(dp), intent(in), optional :: gradient(:)
        real(dp), allocatable :: slopes(:)
        status = CUSP_OK
        call copy_vector(problem, "gradient", gradient, slopes, status)
        if (status == CUSP_OK) status = c_problem_periodic(problem%handle, to_c(axes), slopes)
    end function

    !> Takes a 2D geometry as the half section of a solid of revolution, with x the radius and y the axis.
    integer function cusp_problem_axisymmetric(problem) result(status)
        type(cusp_problem), intent(inout) :: problem
        status = c_problem_axisymmetric(problem%handle)
    end function

    integer function cusp_problem_destroy(problem) result(status)
        type(cusp_problem), intent(inout) :: problem
        status = c_problem_destroy(problem%handle)
        ! A copy of a problem that was destroyed earlier points to callbacks that are already freed.
        if (status == CUSP_OK) call release(problem%callbacks)
        problem = cusp_problem()
    end function

    !> Copies a vector, if it is given, that has a number for each axis of the geometry. Any other sets `status`.
    subroutine copy_vector(problem, name, given, copy, status)
        type(cusp_problem), intent(in) :: problem
        character(*), intent(in) :: name
        real(dp), intent(in), optional :: given(:)
        real(dp), allocatable, intent(out) :: copy(:)
        integer, intent(inout) :: status
        type(cusp_geometry) :: geometry
        type(cusp_summary) :: summary
        if (.not. present(given) .or. status /= CUSP_OK) return
        status = cusp_problem_geometry(problem, geometry)
        if (status == CUSP_OK) status = cusp_geometry_summary(geometry, summary)
        if (status == CUSP_OK) call require_shape(name, shape(given), [summary%dimension], status)
        status = max(status, cusp_geometry_destroy(geometry))
        if (status == CUSP_OK) copy = given
    end subroutine

end module
