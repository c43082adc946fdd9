!> The library in a program that is built with OpenMP and -ffpe-trap=invalid,zero,overflow.
module guest_tests
    use, intrinsic :: ieee_arithmetic
    use checks
    implicit none

contains

    subroutine expect_traps
        logical :: halting(size(ieee_usual))
        call ieee_get_halting_mode(ieee_usual, halting)
        call expect(all(halting), "the host's traps")
    end subroutine

    integer function watch(progress) result(status)
        type(cusp_progress), intent(in) :: progress
        call expect_traps
        status = merge(0, 1, progress%step >= 0)
    end function

    subroutine test_traps
        type(cusp_problem) :: problem
        type(cusp_solution) :: solution
        type(cusp_report) :: report
        real(dp) :: u

        problem = disc_problem()
        call cusp_check(cusp_problem_region(problem, "plus", f="1 / (1 + exp(800 + x))"))
        call cusp_check(cusp_problem_solve(problem, solution, threads=2, progress=watch))
        call cusp_check(cusp_solution_report(solution, report))
        call expect_disc(solution, 1e-5_dp)
        call cusp_check(cusp_solution_evaluate(solution, [1e300_dp, 5.0_dp], u))
        call expect(ieee_is_nan(u), "NaN outside the domain")

        call cusp_check(cusp_problem_region(problem, "plus", f="log(x) / (y - y)"))
        call expect(cusp_problem_solve(problem, solution, threads=2) == CUSP_BAD_INPUT, "the refusal of NaN")
        call expect_traps
    end subroutine

    !> Threads start the library at once, solve their own problems and a common one, and keep their own messages.
    subroutine test_openmp
        type(cusp_problem) :: common
        integer :: k
        !$omp parallel do num_threads(4)
        do k = 1, 4
            call solve_and_fail(disc_problem(), k)
        end do
        common = disc_problem()
        !$omp parallel do num_threads(4)
        do k = 1, 4
            call solve_and_fail(common, k)
        end do
    end subroutine

    subroutine solve_and_fail(problem, k)
        type(cusp_problem), intent(in) :: problem
        integer, intent(in) :: k
        type(cusp_solution) :: solution
        real(dp) :: flux
        integer :: round
        call cusp_check(cusp_problem_solve(problem, solution, tolerance=1e-4_dp, seed=k))
        do round = 1, 20
            call expect_disc(solution, 1e-3_dp)
            call expect_failure(cusp_solution_flux(solution, repeat("q", k), flux), CUSP_BAD_INPUT, '"'//repeat("q", k)//'"')
        end do
        call cusp_check(cusp_solution_destroy(solution))
    end subroutine

end module

program fortran_guest
    use guest_tests
    implicit none
    select case (argument(1))
    case ("traps"); call test_traps
    case ("openmp"); call test_openmp
    case default; error stop "no such test"
    end select
end program
