!> Matrices of terminals, and effective tensors.
module cusp_matrices
    use cusp_solving
    implicit none

    !> values(i, j) is in row i and column j, and errors(i, j) is its absolute error bar. It needs no destroying.
    type :: cusp_matrix
        type(cusp_name), allocatable :: names(:)
        real(dp), allocatable :: values(:, :), errors(:, :)
        logical :: converged = .false.
        integer :: reason = CUSP_REASON_CANCELLED
        real(dp) :: seconds = 0
        character(:), allocatable :: message, notes, json, text
    end type

contains

    !> values(i, j) is the flux through terminal i with j at 1, the others at 0, and all other data 0. A glob stands for
    !> each part that it picks. The options are as for cusp_problem_solve, and CUSP_NOT_CONVERGED still gives a matrix.
    integer function cusp_problem_matrix(problem, terminals, matrix, tolerance, max_seconds, threads, settings, &
                                         progress, communicator) result(status)
        type(cusp_problem), intent(in) :: problem
        character(*), intent(in) :: terminals(:)
        type(cusp_matrix), intent(out) :: matrix
        real(dp), intent(in), optional :: tolerance, max_seconds
        integer, intent(in), optional :: threads
        character(*), intent(in), optional :: settings
        procedure(cusp_progress_function), optional :: progress
        class(cusp_communicator), intent(in), optional, target :: communicator
        character(len(terminals) + 1, c_char), target :: names(size(terminals))
        type(c_ptr) :: addresses(size(terminals)), handle
        type(solve_context), target :: context
        integer :: i

        do i = 1, size(terminals)
            names(i) = to_c(terminals(i))
            addresses(i) = c_loc(names(i))
        end do
        call prepare(context, "", tolerance, max_seconds, threads, settings, progress, communicator)
        status = c_problem_matrix(problem%handle, size(terminals, kind=long), addresses, context%options, handle)
        call take_matrix(handle, matrix, status)
    end function

    !> The effective beta of a periodic cell. If no axes were made periodic, all are.
    integer function cusp_problem_effective(problem, matrix, tolerance, max_seconds, threads, settings, progress, &
                                            communicator) result(status)
        type(cusp_problem), intent(in) :: problem
        type(cusp_matrix), intent(out) :: matrix
        real(dp), intent(in), optional :: tolerance, max_seconds
        integer, intent(in), optional :: threads
        character(*), intent(in), optional :: settings
        procedure(cusp_progress_function), optional :: progress
        class(cusp_communicator), intent(in), optional, target :: communicator
        type(solve_context), target :: context
        type(c_ptr) :: handle

        call prepare(context, "", tolerance, max_seconds, threads, settings, progress, communicator)
        status = c_problem_effective(problem%handle, context%options, handle)
        call take_matrix(handle, matrix, status)
    end function

    !> Copies what a solve with that status gave, and destroys it.
    subroutine take_matrix(handle, matrix, status)
        type(c_ptr), intent(in) :: handle
        type(cusp_matrix), intent(inout) :: matrix
        integer, intent(inout) :: status
        type(c_matrix_report) :: c

        if (status /= CUSP_OK .and. status /= CUSP_NOT_CONVERGED) return
        c%size = c_sizeof(c)
        status = max(status, c_matrix_describe(handle, c))
        if (status == CUSP_OK .or. status == CUSP_NOT_CONVERGED) then
            call copy_names(c%names, c%count, matrix%names)
            matrix%values = reshape(numbers_from_c(c%values, c%count**2), [c%count, c%count], order=[2, 1])
            matrix%errors = reshape(numbers_from_c(c%errors, c%count**2), [c%count, c%count], order=[2, 1])
            matrix%converged = c%reason == CUSP_REASON_CONVERGED
            matrix%reason = int(c%reason)
            matrix%seconds = c%seconds
            matrix%message = from_c(c%message)
            matrix%notes = from_c(c%notes)
            matrix%json = from_c(c%json)
            matrix%text = from_c(c%text)
        end if
        status = max(status, c_matrix_destroy(handle))
    end subroutine

end module
