!> Solves the problem of flower.toml from Fortran, and checks the answer. Usage: flower_fortran MESH [SETTINGS]
module flower_data
    use, intrinsic :: iso_fortran_env, only: dp => real64
    implicit none

    real(dp), parameter :: beta = 10

contains

    elemental real(dp) function exact(x, y)
        real(dp), intent(in) :: x, y
        exact = exp(x) * cos(y)
        if (hypot(x, y) > 0) exact = exact + max(hypot(x, y) - 0.5_dp - 0.1_dp * cos(5 * atan2(y, x)), 0.0_dp)
    end function

    integer function boundary_values(points, values) result(status)
        real(dp), intent(in) :: points(:, :)
        real(dp), intent(out) :: values(:)
        values = exact(points(1, :), points(2, :))
        status = 0
    end function

    !> It uses the true curve's normal, not the one that the library fitted to the mesh.
    integer function flux_jump(points, values) result(status)
        real(dp), intent(in) :: points(:, :)
        real(dp), intent(out) :: values(:)
        real(dp) :: twist, slope, normal(2)
        integer :: i
        do i = 1, size(values)
            associate (x => points(1, i), y => points(2, i), r => norm2(points(:, i)))
                twist = 0.5_dp * sin(5 * atan2(y, x)) / r
                slope = hypot(1.0_dp, twist)
                normal = [x - twist * y, y + twist * x] / (r * slope)
                values(i) = slope + (1 - beta) * exp(x) * (normal(1) * cos(y) - normal(2) * sin(y))
            end associate
        end do
        status = 0
    end function

end module

program flower
    use cusp
    use flower_data
    implicit none

    integer, parameter :: n = 201
    type(cusp_geometry) :: geometry
    type(cusp_problem) :: problem
    type(cusp_solution) :: solution
    type(cusp_report) :: report
    character(4096) :: mesh = "flower.msh", settings
    real(dp) :: x(n), flux, flux_error, error
    real(dp), allocatable :: u(:, :), expected(:, :)
    integer, allocatable :: regions(:, :)
    integer :: i

    if (command_argument_count() > 0) call get_command_argument(1, mesh)
    call get_command_argument(2, settings)

    call cusp_check(cusp_geometry_read(mesh, geometry))
    call cusp_check(cusp_problem_create(geometry, problem))
    call cusp_check(cusp_problem_region(problem, "flower", beta=beta))
    call cusp_check(cusp_problem_region(problem, "matrix", beta=1, &
                                        f="1 / sqrt(x^2 + y^2) + 2.5 * cos(5 * atan2(y, x)) / (x^2 + y^2)"))
    call cusp_check(cusp_problem_interface(problem, "flower", "matrix", flux_jump=cusp_callback(flux_jump)))
    call cusp_check(cusp_problem_boundary(problem, "outer", dirichlet=cusp_callback(boundary_values)))
    call cusp_check(cusp_problem_solve(problem, solution, tolerance=1e-5_dp, settings=settings))

    x = [(-1.2_dp + 2.4_dp * i / (n - 1), i=0, n - 1)]
    allocate (u(n, n), regions(n, n))
    call cusp_check(cusp_solution_evaluate_grid(solution, x, x, u, regions=regions))
    expected = exact(spread(x, 2, n), spread(x, 1, n))
    error = maxval(abs(u - expected), mask=regions > 0) / maxval(abs(expected), mask=regions > 0)

    call cusp_check(cusp_solution_report(solution, report))
    call cusp_check(cusp_solution_flux(solution, "outer", flux))
    call cusp_check(cusp_solution_flux_error(solution, "outer", flux_error))
    print '(2(a, es7.1), a, f0.6, a, es7.1, 2a)', "Fortran: true error ", error, ", estimated ", &
        report%estimated_error, ", flux ", flux, " +/- ", flux_error, ", on ", report%backend

    call cusp_check(cusp_solution_destroy(solution))
    call cusp_check(cusp_problem_destroy(problem))
    call cusp_check(cusp_geometry_destroy(geometry))
    if (.not. error < 1e-4_dp) stop 1
end program
