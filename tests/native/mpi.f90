!> One solve shared by two ranks, with both kinds of communicator.
program fortran_mpi
    use mpi_f08
    use checks
    use cusp_mpi
    implicit none

    type(cusp_solution) :: solution
    type(cusp_report) :: report
    real(dp) :: misshapen(3, 1) = 0
    integer :: rank, status

    call MPI_Init()
    call MPI_Comm_rank(MPI_COMM_WORLD, rank)

    if (rank == 0) then
        status = cusp_problem_solve(disc_problem(), solution, communicator=cusp_mpi_communicator(MPI_COMM_WORLD), &
                                    interior_samples=misshapen)
        call expect_failure(status, CUSP_BAD_INPUT, "interior_samples have 3 coordinates")
    else
        status = cusp_problem_solve(disc_problem(), solution, communicator=cusp_mpi_communicator(MPI_COMM_WORLD))
        call expect_failure(status, CUSP_OTHER_RANK, "rank 0")
    end if

    call cusp_check(cusp_problem_solve(disc_problem(), solution, threads=1, &
                                       communicator=cusp_mpi_communicator(MPI_COMM_WORLD%mpi_val)))
    call cusp_check(cusp_solution_report(solution, report))
    call expect_disc(solution, 1e-5_dp)
    call expect(abs(2 * report%local_rows - report%rows) <= report%rows / 20, "half the rows")
    call MPI_Finalize()
end program
