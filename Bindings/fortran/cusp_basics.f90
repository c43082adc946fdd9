!> Statuses, messages and the description of the library, and the conversion of strings.
module cusp_basics
    use, intrinsic :: iso_fortran_env, only: error_unit
    use cusp_c_functions
    implicit none

    integer, parameter :: dp = c_double, long = c_int64_t

    integer, parameter :: CUSP_OK = 0, CUSP_NOT_CONVERGED = 1, CUSP_BAD_INPUT = 2, CUSP_BAD_HANDLE = 3
    integer, parameter :: CUSP_FILE_ERROR = 4, CUSP_CALLBACK_FAILED = 5, CUSP_CANCELLED = 6, CUSP_UNAVAILABLE = 7
    integer, parameter :: CUSP_OUT_OF_MEMORY = 8, CUSP_OTHER_RANK = 9, CUSP_INTERNAL_ERROR = 10

    !> The name of a region or of a part of the boundary.
    type :: cusp_name
        character(:), allocatable :: name
    end type

    type :: cusp_library
        character(:), allocatable :: version, instruction_set
    end type

    interface
        pure integer(c_size_t) function c_length(text) bind(c, name="strlen")
            import
            type(c_ptr), value :: text
        end function
    end interface

contains

    ! Strings are returned with explicit lengths, since gfortran keeps a deferred one in a variable shared by all threads.

    pure function to_c(text)
        character(*), intent(in) :: text
        character(len_trim(text) + 1, c_char) :: to_c
        to_c = trim(text)//c_null_char
    end function

    function from_c(address) result(text)
        type(c_ptr), intent(in) :: address
        character(c_length(address)) :: text
        character(kind=c_char), pointer :: letters(:)
        integer :: i
        call c_f_pointer(address, letters, [len(text)])
        do i = 1, len(text)
            text(i:i) = letters(i)
        end do
    end function

    function numbers_from_c(address, count) result(numbers)
        type(c_ptr), intent(in) :: address
        integer(long), intent(in) :: count
        real(dp) :: numbers(count)
        real(dp), pointer :: source(:)
        call c_f_pointer(address, source, [count])
        numbers = source
    end function

    subroutine copy_names(address, count, names)
        type(c_ptr), intent(in) :: address
        integer(long), intent(in) :: count
        type(cusp_name), allocatable, intent(out) :: names(:)
        type(c_ptr), pointer :: texts(:)
        integer :: i
        call c_f_pointer(address, texts, [count])
        allocate (names(count))
        do i = 1, size(names)
            names(i)%name = from_c(texts(i))
        end do
    end subroutine

    pure integer(long) function given_or(value, default)
        integer, intent(in), optional :: value
        integer, intent(in) :: default
        given_or = default
        if (present(value)) given_or = value
    end function

    integer function refuse(message) result(status)
        character(*), intent(in) :: message
        call c_set_last_error(to_c(message))
        status = CUSP_BAD_INPUT
    end function

    !> Sets `status` to a refusal if an array's shape is not the one expected, and otherwise leaves it.
    subroutine require_shape(name, actual, expected, status)
        character(*), intent(in) :: name
        integer, intent(in) :: actual(:), expected(:)
        integer, intent(inout) :: status
        character(200) :: shapes(2)
        if (size(actual) == size(expected)) then
            if (all(actual == expected)) return
        end if
        write (shapes(1), '(*(i0, :, ", "))') actual
        write (shapes(2), '(*(i0, :, ", "))') expected
        status = refuse(name//" has the shape ("//trim(shapes(1))//"). It must be ("//trim(shapes(2))//").")
    end subroutine

    !> This thread's message from the latest call that did not return CUSP_OK.
    function cusp_last_error() result(message)
        character(c_length(c_last_error())) :: message
        message = from_c(c_last_error())
    end function

    !> For programs with no better plan: prints the message and stops, unless the status is CUSP_OK.
    subroutine cusp_check(status)
        integer, intent(in) :: status
        if (status == CUSP_OK) return
        write (error_unit, '(2a)') "cusp: ", cusp_last_error()
        stop 1
    end subroutine

    integer function cusp_library_describe(library) result(status)
        type(cusp_library), intent(out) :: library
        type(c_library) :: c
        c%size = c_sizeof(c)
        status = c_library_describe(c)
        if (status /= CUSP_OK) return
        library%version = from_c(c%version)
        library%instruction_set = from_c(c%instruction_set)
    end function

    !> A line such as "torch cuda:0" for each back end and device that a solve can use here.
    integer function cusp_library_backends(backends) result(status)
        character(:), allocatable, intent(out) :: backends
        type(c_ptr) :: text
        status = c_library_backends(text)
        if (status == CUSP_OK) backends = from_c(text)
    end function

end module
