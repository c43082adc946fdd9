!> Data: numbers, expressions and callbacks.
module cusp_fields
    use, intrinsic :: iso_fortran_env, only: int32, int64, real32
    use cusp_basics
    implicit none

    abstract interface
        !> Fills values(n) at the points x(d, n), and returns 0 for success.
        integer function cusp_function(x, values)
            import
            real(dp), intent(in) :: x(:, :)
            real(dp), intent(out) :: values(:)
        end function

        !> Fills gradients(d, n).
        integer function cusp_gradient_function(x, gradients)
            import
            real(dp), intent(in) :: x(:, :)
            real(dp), intent(out) :: gradients(:, :)
        end function

        !> For data on an interface or the boundary that needs its normals(d, n).
        integer function cusp_surface_function(x, normals, values)
            import
            real(dp), intent(in) :: x(:, :), normals(:, :)
            real(dp), intent(out) :: values(:)
        end function
    end interface

    !> A procedure as data: what cusp_callback and cusp_surface_callback give.
    type :: cusp_field
        private
        procedure(cusp_function), pointer, nopass :: values => null()
        procedure(cusp_gradient_function), pointer, nopass :: gradients => null()
        procedure(cusp_surface_function), pointer, nopass :: surface_values => null()
    end type

    !> Extend this for a callback that carries data of its own. The problem keeps a copy of the object.
    type, abstract :: cusp_evaluator
    contains
        procedure(evaluation), deferred :: evaluate
    end type

    abstract interface
        integer function evaluation(self, x, values)
            import
            class(cusp_evaluator), intent(in) :: self
            real(dp), intent(in) :: x(:, :)
            real(dp), intent(out) :: values(:)
        end function
    end interface

    !> One piece of data in C's form, with all that it points to.
    type :: stored_field
        type(c_field) :: c
        character(:, c_char), allocatable :: expression
        type(cusp_field) :: procedures
        class(cusp_evaluator), allocatable :: evaluator
        type(stored_field), pointer :: next => null()
    end type

contains

    type(cusp_field) function cusp_callback(values, gradients) result(field)
        procedure(cusp_function) :: values
        procedure(cusp_gradient_function), optional :: gradients
        field%values => values
        if (present(gradients)) field%gradients => gradients
    end function

    type(cusp_field) function cusp_surface_callback(values) result(field)
        procedure(cusp_surface_function) :: values
        field%surface_values => values
    end function

    !> Adds the data to a list, and gives its address: null if it is absent. Data of another type sets `status`.
    subroutine store(list, name, data, address, status)
        type(stored_field), pointer, intent(inout) :: list
        character(*), intent(in) :: name
        class(*), intent(in), optional :: data
        type(c_ptr), intent(out) :: address
        integer, intent(inout) :: status
        type(stored_field), pointer :: field

        address = c_null_ptr
        if (.not. present(data)) return
        allocate (field)
        field%next => list
        list => field
        field%c%size = c_sizeof(field%c)
        field%c%context = c_loc(field)
        address = c_loc(field%c)

        select type (data)
        type is (real(dp))
            field%c%number = data
        type is (real(real32))
            field%c%number = real(data, dp)
        type is (integer(int32))
            field%c%number = real(data, dp)
        type is (integer(int64))
            field%c%number = real(data, dp)
        type is (character(*))
            field%expression = to_c(data)
            field%c%expression = c_loc(field%expression)
        type is (cusp_field)
            field%procedures = data
            field%c%values = c_funloc(call_values)
            if (associated(data%gradients)) field%c%gradients = c_funloc(call_gradients)
        class is (cusp_evaluator)
            allocate (field%evaluator, source=data)
            field%c%values = c_funloc(call_values)
        class default
            status = refuse(name//" must be a number, an expression, a cusp_callback or a cusp_evaluator.")
        end select
    end subroutine

    !> Frees a list. Its callbacks, which the library may still call, move to `keeper` if that is given.
    subroutine release(list, keeper)
        type(stored_field), pointer, intent(inout) :: list
        type(stored_field), pointer, intent(inout), optional :: keeper
        type(stored_field), pointer :: field
        do while (associated(list))
            field => list
            list => field%next
            if (present(keeper) .and. c_associated(field%c%values)) then
                field%next => keeper
                keeper => field
            else
                deallocate (field)
            end if
        end do
    end subroutine

    recursive integer(c_int) function call_values(d, n, x, normals, values, context) result(status) bind(c, name="")
        integer(long), value :: d, n
        real(dp), intent(in) :: x(d, n)
        real(dp), intent(in), optional :: normals(d, n)
        real(dp), intent(inout) :: values(n)
        type(c_ptr), value :: context
        type(stored_field), pointer :: field

        call c_f_pointer(context, field)
        if (allocated(field%evaluator)) then
            status = field%evaluator%evaluate(x, values)
        else if (associated(field%procedures%values)) then
            status = field%procedures%values(x, values)
        else if (associated(field%procedures%surface_values) .and. present(normals)) then
            status = field%procedures%surface_values(x, normals, values)
        else
            status = CUSP_BAD_INPUT
        end if
    end function

    recursive integer(c_int) function call_gradients(d, n, x, normals, gradients, context) result(status) bind(c, name="")
        integer(long), value :: d, n
        real(dp), intent(in) :: x(d, n)
        real(dp), intent(in), optional :: normals(d, n)
        real(dp), intent(inout) :: gradients(d, n)
        type(c_ptr), value :: context
        type(stored_field), pointer :: field

        call c_f_pointer(context, field)
        ! Only data in a region is ever differentiated.
        status = CUSP_BAD_INPUT
        if (.not. present(normals)) status = field%procedures%gradients(x, gradients)
    end function

end module
