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
        type(c_ptr) :: entries(9)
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

    !> Puts an empty field at the head of a list, and gives its address.
    subroutine prepend(list, address)
        type(stored_field), pointer, intent(inout) :: list
        type(c_ptr), intent(out) :: address
        type(stored_field), pointer :: field
        allocate (field)
        field%next => list
        list => field
        field%c%size = c_sizeof(field%c)
        field%c%context = c_loc(field)
        address = c_loc(field%c)
    end subroutine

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
        call prepend(list, address)
        field => list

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

    !> Adds a tensor of two or three rows, from the addresses of its entries.
    subroutine store_tensor(list, entries, address)
        type(stored_field), pointer, intent(inout) :: list
        type(c_ptr), intent(in) :: entries(:, :)
        type(c_ptr), intent(out) :: address
        integer :: i, j
        call prepend(list, address)
        list%entries(:size(entries)) = [((entries(i, j), j=1, size(entries, 2)), i=1, size(entries, 1))]
        list%c%entry_count = size(entries)
        list%c%entries = c_loc(list%entries)
    end subroutine

    !> The same from those on and above the diagonal, which are null where they were left out.
    subroutine store_symmetric(list, entries, address, status)
        type(stored_field), pointer, intent(inout) :: list
        type(c_ptr), intent(inout) :: entries(3, 3)
        type(c_ptr), intent(out) :: address
        integer, intent(inout) :: status
        character(*), parameter :: diagonal(3) = ["beta_xx", "beta_yy", "beta_zz"]
        integer :: rows, i, j
        rows = merge(3, 2, any([(c_associated(entries(i, 3)), i=1, 3)]))
        do i = 1, rows
            if (.not. c_associated(entries(i, i))) status = refuse("the tensor also needs "//diagonal(i)//".")
            do j = i + 1, rows
                if (.not. c_associated(entries(i, j))) call store(list, "beta", 0, entries(i, j), status)
                entries(j, i) = entries(i, j)
            end do
        end do
        call store_tensor(list, entries(:rows, :rows), address)
    end subroutine

    !> The same from numbers.
    subroutine store_array(list, numbers, address, status)
        type(stored_field), pointer, intent(inout) :: list
        real(dp), intent(in) :: numbers(:, :)
        type(c_ptr), intent(out) :: address
        integer, intent(inout) :: status
        type(c_ptr) :: entries(3, 3)
        integer :: rows, i, j
        address = c_null_ptr
        rows = merge(3, 2, size(numbers, 1) > 2)
        call require_shape("beta_tensor", shape(numbers), [rows, rows], status)
        if (status /= CUSP_OK) return
        do j = 1, rows
            do i = 1, rows
                call store(list, "beta_tensor", numbers(i, j), entries(i, j), status)
            end do
        end do
        call store_tensor(list, entries(:rows, :rows), address)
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
