!> Measures a grid code's error with no exact solution, by using the network in its place.
!>
!> An immersed interface solver runs LeVeque and Li's three examples on refined grids. Its maximum errors against the
!> exact solution and against the network are printed side by side, and checked.
program immersed_interface
    use cusp
    use examples
    use iim
    use network
    implicit none

    integer, parameter :: sizes(5) = [20, 40, 80, 160, 320]

    !> The maximum errors that LeVeque and Li give.
    real(dp), parameter :: published(5, 3) = reshape([ &
        2.39e-3_dp, 8.35e-4_dp, 2.45e-4_dp, 6.69e-5_dp, 1.57e-5_dp, &
        3.52e-3_dp, 7.56e-4_dp, 1.65e-4_dp, 3.60e-5_dp, 8.44e-6_dp, &
        4.38e-4_dp, 1.08e-4_dp, 2.78e-5_dp, 7.50e-6_dp, 1.74e-6_dp], [5, 3])

    type(cusp_solution) :: solution
    real(dp) :: true_errors(5), network_errors(5), order
    integer :: chosen, k

    do chosen = 1, 3
        example = chosen
        solution = solve_by_network(tolerance=1e-8_dp)
        print '(/, a, i0, /, a5, 3a18)', "Example ", example, "n", "against exact", "against network", "LeVeque and Li"
        do k = 1, size(sizes)
            call measure(sizes(k), true_errors(k), network_errors(k))
            print '(i5, 2es18.3, es18.2)', sizes(k), true_errors(k), network_errors(k), published(k, example)
        end do
        order = log(true_errors(2) / true_errors(5)) / log(real(sizes(5), dp) / sizes(2))
        print '(a, f0.2)', "Order from n = 40 to 320: ", order
        call cusp_check(cusp_solution_destroy(solution))

        if (.not. order > 1.8_dp) error stop "The convergence is not of second order."
        if (.not. all(true_errors < 5 * published(:, example))) error stop "The errors are far above the published ones."
        if (.not. all(abs(network_errors / true_errors - 1) < 0.005_dp)) error stop "The errors differ in their first two digits."
    end do

contains

    subroutine measure(n, true_error, network_error)
        integer, intent(in) :: n
        real(dp), intent(out) :: true_error, network_error
        real(dp), allocatable :: u(:, :), expected(:, :)
        logical, allocatable :: inside(:, :)
        integer :: i, j

        allocate (u(0:n, 0:n), expected(0:n, 0:n), inside(0:n, 0:n))
        do concurrent(i=0:n, j=0:n)
            expected(i, j) = exact(grid_point([i, j], n))
            inside(i, j) = is_inside(grid_point([i, j], n))
        end do
        u(:, :) = solve_on_grid(n)
        true_error = maxval(abs(u - expected))
        network_error = maxval(abs(u - network_on_grid(solution, [(real(2 * i - n, dp) / n, i=0, n)], inside)))
    end subroutine

end program
