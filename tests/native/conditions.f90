!> Tensors, films, electrodes, sources, open and periodic sides, and matrices, against closed forms.
module condition_tests
    use checks
    implicit none

contains

    !> The box from the origin to `upper`, with beta = 1 where x < 1 and 4 beyond.
    type(cusp_problem) function layers(upper) result(problem)
        real(dp), intent(in) :: upper(:)
        type(cusp_geometry) :: geometry
        call cusp_check(cusp_geometry_from_level_set(0 * upper, upper, "x - 1", geometry))
        call cusp_check(cusp_problem_create(geometry, problem))
        call cusp_check(cusp_problem_region(problem, "minus", beta=1))
        call cusp_check(cusp_problem_region(problem, "plus", beta=4))
    end function

    subroutine expect_near(found, expected, what)
        real(dp), intent(in) :: found(:), expected(:)
        character(*), intent(in) :: what
        call expect(all(abs(found - expected) < 1e-5_dp), what)
    end subroutine

    integer function three(x, values) result(status)
        real(dp), intent(in) :: x(:, :)
        real(dp), intent(out) :: values(:)
        values = 3 + 0 * x(1, :)
        status = 0
    end function

    subroutine test_refusals
        type(cusp_problem) :: problem
        problem = layers([2.0_dp, 1.0_dp])
        call expect_failure(cusp_problem_region(problem, "plus", beta=1, beta_xx=1), CUSP_BAD_INPUT, "only one of")
        call expect_failure(cusp_problem_region(problem, "plus", beta_xx=1), CUSP_BAD_INPUT, "also needs beta_yy")
        call expect_failure(cusp_problem_region(problem, "plus", beta_tensor=spread(corner, 2, 3)), CUSP_BAD_INPUT, &
                            "shape (2, 3)")
        call expect_failure(cusp_problem_source(problem, corner / 2, dipole=[1.0_dp]), CUSP_BAD_INPUT, "dipole has")
        call expect_failure(cusp_problem_periodic(problem, "x", [1.0_dp]), CUSP_BAD_INPUT, "gradient has")
    end subroutine

    !> A flux of 2 for each unit of area runs along a cylinder, through the resistances 1/8, 1/4 and 1/5.
    subroutine test_electrode_and_film
        type(cusp_problem) :: problem
        type(cusp_solution) :: solution
        real(dp) :: potential, bar
        problem = layers([2.0_dp, 1.0_dp])
        call cusp_check(cusp_problem_region(problem, "minus", beta=4))
        call cusp_check(cusp_problem_axisymmetric(problem))
        call cusp_check(cusp_problem_boundary(problem, "ymin", total_flux="8 * pi", conductance=8))
        call cusp_check(cusp_problem_boundary(problem, "ymax", convection_h=5, convection_ambient=cusp_callback(three)))
        call cusp_check(cusp_problem_solve(problem, solution))
        call cusp_check(cusp_solution_potential(solution, "ymin", potential))
        call cusp_check(cusp_solution_potential_error(solution, "ymin", bar))
        call expect_near([potential, bar], [3 + 2 * 0.575_dp, 0.0_dp], "the electrode's potential")
    end subroutine

    !> A source and a sink with a dipole, in a uniform plane.
    subroutine test_sources_in_open_space
        type(cusp_problem) :: problem
        type(cusp_solution) :: solution
        real(dp) :: u
        problem = layers([2.0_dp, 1.0_dp])
        call cusp_check(cusp_problem_region(problem, "plus", beta=1))
        call cusp_check(cusp_problem_boundary(problem, "*", open=0))
        call cusp_check(cusp_problem_source(problem, [0.5_dp, 0.5_dp], strength=1))
        call cusp_check(cusp_problem_source(problem, [1.5_dp, 0.5_dp], strength=-1, dipole=[2.0_dp, 0.0_dp]))
        call cusp_check(cusp_problem_solve(problem, solution))
        call cusp_check(cusp_solution_evaluate(solution, [0.25_dp, 0.5_dp], u))
        call expect_near([u], [(log(5.0_dp) - 2 / 1.25_dp) / (2 * pi)], "the field of the sources")
    end subroutine

    !> One tensor, given in two ways, is its own effective tensor.
    subroutine test_matrices
        real(dp), parameter :: beta(2, 2) = reshape([3.0_dp, 0.5_dp, 0.5_dp, 2.0_dp], [2, 2])
        type(cusp_problem) :: problem
        type(cusp_matrix) :: matrix
        problem = layers([2.0_dp, 1.0_dp])
        call cusp_check(cusp_problem_matrix(problem, [character(8) :: "xmax", "xmin"], matrix, tolerance=1e-7_dp))
        call expect(matrix%converged .and. matrix%names(2)%name == "xmin", "the terminals")
        call expect_near([matrix%values], 0.8_dp * [1, -1, -1, 1], "the conductances")
        call expect(all(matrix%errors >= 0 .and. matrix%errors < 1e-7_dp), "their bars")

        call cusp_check(cusp_problem_region(problem, "minus", beta_tensor=beta))
        call cusp_check(cusp_problem_region(problem, "plus", beta_xx=cusp_callback(three), beta_yy=2, beta_xy="1/2"))
        call cusp_check(cusp_problem_periodic(problem, "x,y"))
        call cusp_check(cusp_problem_effective(problem, matrix))
        call expect_near([matrix%values], [beta], "the effective tensor")
    end subroutine

end module

program fortran_conditions
    use condition_tests
    implicit none
    select case (argument(1))
    case ("refusals"); call test_refusals
    case ("electrode_and_film"); call test_electrode_and_film
    case ("sources_in_open_space"); call test_sources_in_open_space
    case ("matrices"); call test_matrices
    case default; error stop "no such test"
    end select
end program
