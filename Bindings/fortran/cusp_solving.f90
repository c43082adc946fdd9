!> Solving a problem: its settings, its progress and the ranks that share it.
module cusp_solving
    use cusp_problems
    use cusp_solutions
    implicit none

    type :: cusp_progress
        integer :: step, parameters
        real(dp) :: seconds, loss, estimated_error, fraction
    end type

    !> The caller's message passing. The module cusp_mpi has one for MPI.
    type, abstract :: cusp_communicator
        integer :: rank = 0, rank_count = 1
    contains
        procedure(summation), deferred :: sum
        procedure(transfer_values), deferred :: send, receive
    end type

    abstract interface
        !> Returns 0 to go on, above 0 to stop with the best solution so far, or below 0 to abandon the solve at once.
        integer function cusp_progress_function(progress)
            import
            type(cusp_progress), intent(in) :: progress
        end function

        integer function summation(self, values)
            import
            class(cusp_communicator), intent(in) :: self
            real(dp), intent(inout), contiguous :: values(:)
        end function

        integer function transfer_values(self, values, other_rank)
            import
            class(cusp_communicator), intent(in) :: self
            real(dp), intent(inout), contiguous :: values(:)
            integer, intent(in) :: other_rank
        end function
    end interface

    !> The options of one solve in C's form, with all that they point to. Its callbacks are given it as their context.
    type :: solve_context
        type(c_options) :: options
        type(c_communicator) :: ranks
        character(:, c_char), allocatable :: settings
        procedure(cusp_progress_function), pointer, nopass :: progress => null()
        class(cusp_communicator), pointer :: communicator => null()
    end type

contains

    !> Gives a solution with CUSP_OK and with CUSP_NOT_CONVERGED. `settings` has any keys of a problem file's [solver]
    !> table, as "neurons = 40; layers = 2". The samples are the caller's own points for the paper's method.
    !> `feature_size` is the width of the narrowest feature in a callback's data, which is then read closely enough.
    integer function cusp_problem_solve(problem, solution, tolerance, max_seconds, seed, threads, method, backend, device, &
                                        settings, progress, communicator, interior_samples, interface_samples, &
                                        boundary_samples, feature_size) result(status)
        type(cusp_problem), intent(in) :: problem
        type(cusp_solution), intent(out) :: solution
        real(dp), intent(in), optional :: tolerance, max_seconds, feature_size
        integer, intent(in), optional :: seed, threads
        character(*), intent(in), optional :: method, backend, device, settings
        procedure(cusp_progress_function), optional :: progress
        class(cusp_communicator), intent(in), optional, target :: communicator
        real(dp), intent(in), optional :: interior_samples(:, :), interface_samples(:, :), boundary_samples(:, :)
        character(:, c_char), allocatable :: text
        type(solve_context), target :: context
        type(cusp_cloud), target :: samples(3)
        type(c_cloud), target :: clouds(3)

        text = ""
        if (present(feature_size)) call add_setting(text, "feature_size", feature_size)
        if (present(seed)) call add_setting(text, "seed", real(seed, dp))
        if (present(method)) text = text//"method="//method//";"
        if (present(backend)) text = text//"backend="//backend//";"
        if (present(device)) text = text//"device="//device//";"
        call prepare(context, text, tolerance, max_seconds, threads, settings, progress, communicator)

        if (present(interior_samples)) context%options%interior_samples = keep_samples(1, interior_samples)
        if (present(interface_samples)) context%options%interface_samples = keep_samples(2, interface_samples)
        if (present(boundary_samples)) context%options%boundary_samples = keep_samples(3, boundary_samples)
        status = c_problem_solve(problem%handle, context%options, solution%handle)

    contains

        type(c_ptr) function keep_samples(index, points) result(address)
            integer, intent(in) :: index
            real(dp), intent(in) :: points(:, :)
            samples(index)%points = points
            clouds(index) = describe_cloud(samples(index))
            address = c_loc(clouds(index))
        end function

    end function

    !> Fills in the options that every kind of solve has. `others` are the settings of its own kind.
    subroutine prepare(context, others, tolerance, max_seconds, threads, settings, progress, communicator)
        type(solve_context), intent(inout), target :: context
        character(*), intent(in) :: others
        real(dp), intent(in), optional :: tolerance, max_seconds
        integer, intent(in), optional :: threads
        character(*), intent(in), optional :: settings
        procedure(cusp_progress_function), optional :: progress
        class(cusp_communicator), intent(in), optional, target :: communicator
        character(:, c_char), allocatable :: text

        text = others
        if (present(tolerance)) call add_setting(text, "tolerance", tolerance)
        if (present(max_seconds)) call add_setting(text, "max_seconds", max_seconds)
        if (present(threads)) call add_setting(text, "threads", real(threads, dp))
        if (present(settings)) text = text//settings
        context%settings = text//c_null_char
        context%options%size = c_sizeof(context%options)
        context%options%settings = c_loc(context%settings)

        if (present(progress)) then
            context%progress => progress
            context%options%progress = c_funloc(call_progress)
            context%options%progress_context = c_loc(context)
        end if
        if (present(communicator)) then
            context%communicator => communicator
            context%ranks = c_communicator(c_sizeof(context%ranks), communicator%rank, communicator%rank_count, &
                                           c_funloc(call_sum), c_funloc(call_send), c_funloc(call_receive), &
                                           c_loc(context))
            context%options%communicator = c_loc(context%ranks)
        end if
    end subroutine

    subroutine add_setting(text, key, value)
        character(:, c_char), allocatable, intent(inout) :: text
        character(*), intent(in) :: key
        real(dp), intent(in) :: value
        character(32) :: digits
        write (digits, '(g0)') value
        text = text//key//"="//trim(digits)//";"
    end subroutine

    recursive integer(c_int) function call_progress(state, address) result(status) bind(c, name="")
        type(c_progress), intent(in) :: state
        type(c_ptr), value :: address
        type(solve_context), pointer :: context
        call c_f_pointer(address, context)
        status = context%progress(cusp_progress(int(state%step), int(state%parameters), &
                                                state%seconds, state%loss, state%estimated_error, state%fraction))
    end function

    integer(c_int) function call_sum(values, count, address) result(status) bind(c, name="")
        integer(long), value :: count
        real(dp), intent(inout) :: values(count)
        type(c_ptr), value :: address
        type(solve_context), pointer :: context
        call c_f_pointer(address, context)
        status = context%communicator%sum(values)
    end function

    integer(c_int) function call_send(values, count, destination, address) result(status) bind(c, name="")
        integer(long), value :: count, destination
        real(dp), intent(inout) :: values(count)
        type(c_ptr), value :: address
        type(solve_context), pointer :: context
        call c_f_pointer(address, context)
        status = context%communicator%send(values, int(destination))
    end function

    integer(c_int) function call_receive(values, count, source, address) result(status) bind(c, name="")
        integer(long), value :: count, source
        real(dp), intent(inout) :: values(count)
        type(c_ptr), value :: address
        type(solve_context), pointer :: context
        call c_f_pointer(address, context)
        status = context%communicator%receive(values, int(source))
    end function

end module
