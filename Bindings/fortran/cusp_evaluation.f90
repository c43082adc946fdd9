!> A solution's values at points and on grids, and their comparison with the caller's.
!>
!> Regions are numbered from 1 as in the report, with 0 outside the domain, where values are NaN. `side` names a region
!> whose solution is continued across its interfaces.
module cusp_evaluation
    use cusp_solutions
    implicit none

    type :: cusp_difference
        integer :: count !< of the values compared
        real(dp) :: maximum, l2, root_mean_square
        integer, allocatable :: worst(:) !< the subscripts of the largest difference, as maxloc gives them
    end type

    interface cusp_solution_evaluate
        module procedure evaluate_points, evaluate_point
    end interface

    interface cusp_solution_evaluate_grid
        module procedure evaluate_plane, evaluate_volume
    end interface

contains

    integer function evaluate_points(solution, points, values, gradients, hessians, regions, side, threads) result(status)
        type(cusp_solution), intent(in) :: solution
        real(dp), intent(in) :: points(:, :)
        real(dp), intent(out), optional :: values(:), gradients(:, :), hessians(:, :, :)
        integer(c_int32_t), intent(out), optional :: regions(:)
        character(*), intent(in), optional :: side
        integer, intent(in), optional :: threads
        status = check_outputs(size(points, 1), [size(points, 2)], values, gradients, hessians, regions)
        if (status /= CUSP_OK) return
        status = evaluate(solution, size(points, 1), [size(points, 2)], points, .false., &
                          values, gradients, hessians, regions, side, threads)
    end function

    integer function evaluate_point(solution, point, value, gradient, hessian, region, side) result(status)
        type(cusp_solution), intent(in) :: solution
        real(dp), intent(in) :: point(:)
        real(dp), intent(out), optional :: value, gradient(:), hessian(:, :)
        integer(c_int32_t), intent(out), optional :: region
        character(*), intent(in), optional :: side
        real(dp) :: values(1)
        integer(c_int32_t) :: regions(1)
        status = check_outputs(size(point), [integer ::], gradients=gradient, hessians=hessian)
        if (status /= CUSP_OK) return
        status = evaluate(solution, size(point), [1], point, .false., values, gradient, hessian, regions, side)
        if (status /= CUSP_OK) return
        if (present(value)) value = values(1)
        if (present(region)) region = regions(1)
    end function

    !> values(i, j) is u at (x(i), y(j)).
    integer function evaluate_plane(solution, x, y, values, gradients, hessians, regions, side, threads) result(status)
        type(cusp_solution), intent(in) :: solution
        real(dp), intent(in) :: x(:), y(:)
        real(dp), intent(out), optional :: values(:, :), gradients(:, :, :), hessians(:, :, :, :)
        integer(c_int32_t), intent(out), optional :: regions(:, :)
        character(*), intent(in), optional :: side
        integer, intent(in), optional :: threads
        status = check_outputs(2, [size(x), size(y)], values, gradients, hessians, regions)
        if (status /= CUSP_OK) return
        status = evaluate(solution, 2, [size(x), size(y)], [x, y], .true., values, gradients, hessians, regions, side, threads)
    end function

    integer function evaluate_volume(solution, x, y, z, values, gradients, hessians, regions, side, threads) result(status)
        type(cusp_solution), intent(in) :: solution
        real(dp), intent(in) :: x(:), y(:), z(:)
        real(dp), intent(out), optional :: values(:, :, :), gradients(:, :, :, :), hessians(:, :, :, :, :)
        integer(c_int32_t), intent(out), optional :: regions(:, :, :)
        character(*), intent(in), optional :: side
        integer, intent(in), optional :: threads
        status = check_outputs(3, [size(x), size(y), size(z)], values, gradients, hessians, regions)
        if (status /= CUSP_OK) return
        status = evaluate(solution, 3, [size(x), size(y), size(z)], [x, y, z], .true., &
                          values, gradients, hessians, regions, side, threads)
    end function

    integer function check_outputs(d, counts, values, gradients, hessians, regions) result(status)
        integer, intent(in) :: d, counts(:)
        real(dp), optional :: values(..), gradients(..), hessians(..)
        integer(c_int32_t), optional :: regions(..)
        status = CUSP_OK
        if (present(values)) call require_shape("values", shape(values), counts, status)
        if (present(gradients)) call require_shape("gradients", shape(gradients), [d, counts], status)
        if (present(hessians)) call require_shape("hessians", shape(hessians), [d, d, counts], status)
        if (present(regions)) call require_shape("regions", shape(regions), counts, status)
    end function

    !> `coordinates` has the points, or a grid's axes one after another. The arrays are of assumed size, so the compiler
    !> copies a section with gaps, such as the inside of an array with ghost cells, and passes any other in place.
    integer function evaluate(solution, d, counts, coordinates, is_grid, values, gradients, hessians, regions, side, threads) &
        result(status)
        type(cusp_solution), intent(in) :: solution
        integer, intent(in) :: d, counts(:)
        real(dp), intent(in), target :: coordinates(*)
        logical, intent(in) :: is_grid
        real(dp), intent(out), optional, target :: values(*), gradients(*), hessians(*)
        integer(c_int32_t), intent(out), optional, target :: regions(*)
        character(*), intent(in), optional :: side
        integer, intent(in), optional :: threads
        character(:, c_char), allocatable, target :: c_side
        type(c_evaluation) :: c
        type(c_ptr) :: axes(size(counts))
        integer :: k

        c%size = c_sizeof(c)
        c%threads = given_or(threads, 0)
        if (present(values)) c%values = c_loc(values)
        if (present(gradients)) c%gradients = c_loc(gradients)
        if (present(hessians)) c%hessians = c_loc(hessians)
        if (present(regions)) c%regions = c_loc(regions)
        if (present(side)) then
            c_side = to_c(side)
            c%side = c_loc(c_side)
        end if
        if (is_grid) then
            do k = 1, d
                axes(k) = c_loc(coordinates(1 + sum(counts(:k - 1))))
            end do
            status = c_solution_evaluate_grid(solution%handle, int(d, long), int(counts, long), axes, c)
        else
            status = c_solution_evaluate(solution%handle, int(d, long), int(counts(1), long), coordinates, c)
        end if
        if (status == CUSP_OK .and. present(regions)) regions(:product(counts)) = regions(:product(counts)) + 1
    end function

    !> Compares with the caller's values, overall and within `band` cells (1 unless given) of an interface.
    integer function cusp_solution_compare(solution, points, values, overall, near_interface, band) result(status)
        type(cusp_solution), intent(in) :: solution
        real(dp), intent(in) :: points(:, :), values(:)
        type(cusp_difference), intent(out) :: overall
        type(cusp_difference), intent(out), optional :: near_interface
        integer, intent(in), optional :: band
        type(c_difference) :: c(2)
        c%size = c_sizeof(c(1))
        status = check_outputs(size(points, 1), [size(points, 2)], values)
        if (status /= CUSP_OK) return
        status = c_solution_compare(solution%handle, size(points, 1, long), size(points, 2, long), points, values, &
                                    given_or(band, 1), c(1), c(2))
        call copy_difference(c(1), shape(values), overall)
        if (present(near_interface)) call copy_difference(c(2), shape(values), near_interface)
    end function

    !> The same for values(nx, ny) or values(nx, ny, nz) on a uniform grid.
    integer function cusp_solution_compare_grid(solution, first_node, last_node, values, overall, near_interface, band) &
        result(status)
        type(cusp_solution), intent(in) :: solution
        real(dp), intent(in), contiguous, target :: first_node(:), last_node(:), values(..)
        type(cusp_difference), intent(out) :: overall
        type(cusp_difference), intent(out), optional :: near_interface
        integer, intent(in), optional :: band
        integer(long), target :: counts(rank(values))
        type(c_difference) :: c(2)
        type(c_grid) :: grid
        c%size = c_sizeof(c(1))
        status = describe_grid(first_node, last_node, values, counts, grid)
        if (status == CUSP_OK) status = c_solution_compare_grid(solution%handle, grid, given_or(band, 1), c(1), c(2))
        call copy_difference(c(1), shape(values), overall)
        if (present(near_interface)) call copy_difference(c(2), shape(values), near_interface)
    end function

    subroutine copy_difference(c, counts, difference)
        type(c_difference), intent(in) :: c
        integer, intent(in) :: counts(:)
        type(cusp_difference), intent(out) :: difference
        integer :: k
        difference = cusp_difference(int(c%count), c%maximum, c%l2, c%root_mean_square, 0 * counts)
        if (c%count == 0) return
        difference%worst = [(1 + mod(int(c%worst_index) / product(counts(:k - 1)), counts(k)), k=1, size(counts))]
    end subroutine

end module
