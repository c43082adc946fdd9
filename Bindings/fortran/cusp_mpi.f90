!> Shares one solve among the ranks of an MPI communicator. Compile this file with your program and your MPI: the
!> library itself links none.
module cusp_mpi
    use, intrinsic :: iso_fortran_env, only: dp => real64
    use mpi_f08
    use cusp, only: cusp_communicator
    implicit none
    private
    public :: cusp_mpi_communicator

    !> The tag of the library's messages. Pass a duplicate of the communicator if your own may be in flight with it.
    integer, parameter :: tag = 17235

    type, extends(cusp_communicator) :: mpi_ranks
        type(MPI_Comm) :: world
    contains
        procedure :: sum => sum_over_ranks, send, receive
    end type

    !> For cusp_problem_solve's `communicator`, from the communicator of mpi_f08 or the integer of mpi and mpif.h.
    interface cusp_mpi_communicator
        module procedure from_communicator, from_integer
    end interface

contains

    type(mpi_ranks) function from_communicator(world) result(ranks)
        type(MPI_Comm), intent(in) :: world
        ranks%world = world
        call MPI_Comm_rank(world, ranks%rank)
        call MPI_Comm_size(world, ranks%rank_count)
    end function

    type(mpi_ranks) function from_integer(world) result(ranks)
        integer, intent(in) :: world
        ranks = from_communicator(MPI_Comm(world))
    end function

    integer function sum_over_ranks(self, values) result(status)
        class(mpi_ranks), intent(in) :: self
        real(dp), intent(inout), contiguous :: values(:)
        call MPI_Allreduce(MPI_IN_PLACE, values, size(values), MPI_DOUBLE_PRECISION, MPI_SUM, self%world, status)
    end function

    integer function send(self, values, other_rank) result(status)
        class(mpi_ranks), intent(in) :: self
        real(dp), intent(inout), contiguous :: values(:)
        integer, intent(in) :: other_rank
        call MPI_Send(values, size(values), MPI_DOUBLE_PRECISION, other_rank, tag, self%world, status)
    end function

    integer function receive(self, values, other_rank) result(status)
        class(mpi_ranks), intent(in) :: self
        real(dp), intent(inout), contiguous :: values(:)
        integer, intent(in) :: other_rank
        call MPI_Recv(values, size(values), MPI_DOUBLE_PRECISION, other_rank, tag, self%world, MPI_STATUS_IGNORE, status)
    end function

end module
