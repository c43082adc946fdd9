!> What the Fortran host programs share: assertions, and a problem with a known answer.
module checks
    use, intrinsic :: iso_fortran_env, only: dp => real64, error_unit
    use cusp
    implicit none

    real(dp), parameter :: pi = acos(-1.0_dp), corner(2) = 1

contains

    character(4096) function argument(number)
        integer, intent(in) :: number
        call get_command_argument(number, argument)
    end function

    subroutine expect(holds, what)
        logical, intent(in) :: holds
        character(*), intent(in) :: what
        if (holds) return
        write (error_unit, '(4a)') "Failed: ", what, ". The last message was: ", cusp_last_error()
        error stop
    end subroutine

    subroutine expect_failure(status, expected, words)
        integer, intent(in) :: status, expected
        character(*), intent(in) :: words
        call expect(status == expected, "the status that goes with "//words)
        call expect(index(cusp_last_error(), words) > 0, "a message with "//words)
    end subroutine

    pure function axis(n)
        integer, intent(in) :: n
        real(dp) :: axis(n)
        integer :: i
        axis = [(-1 + 2.0_dp * i / (n - 1), i=0, n - 1)]
    end function

    !> A disc of radius 1/2 with beta = 3, in a medium with beta = 1, in a uniform field along x.
    type(cusp_problem) function disc_problem(geometry) result(problem)
        type(cusp_geometry), intent(in), optional :: geometry
        type(cusp_geometry) :: square
        call cusp_check(cusp_geometry_from_level_set(-corner, corner, "x^2 + y^2 - 1/4", square))
        if (present(geometry)) square = geometry
        call cusp_check(cusp_problem_create(square, problem))
        call cusp_check(cusp_problem_region(problem, "minus", beta=3))
        call cusp_check(cusp_problem_region(problem, "plus", beta=1.0))
        call cusp_check(cusp_problem_boundary(problem, "*", dirichlet=cusp_callback(disc_values)))
    end function

    elemental real(dp) function disc_exact(x, y)
        real(dp), intent(in) :: x, y
        disc_exact = x - 0.125_dp * x / max(x**2 + y**2, 0.25_dp)
    end function

    integer function disc_values(x, values) result(status)
        real(dp), intent(in) :: x(:, :)
        real(dp), intent(out) :: values(:)
        values = disc_exact(x(1, :), x(2, :))
        status = 0
    end function

    subroutine expect_disc(solution, tolerance)
        type(cusp_solution), intent(in) :: solution
        real(dp), intent(in) :: tolerance
        integer, parameter :: n = 15
        real(dp) :: x(n), u(n, n)
        x = 0.7_dp * axis(n) + 0.001_dp
        call cusp_check(cusp_solution_evaluate_grid(solution, x, x, u))
        call expect(all(abs(u - disc_exact(spread(x, 2, n), spread(x, 1, n))) < tolerance), "the disc's solution")
    end subroutine

end module
