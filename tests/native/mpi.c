/* One solve shared by two ranks. */
#include <stdlib.h>

#include "checks.h"
#include "cusp_mpi.h"

static MPI_Comm world;

static void shared_solve(void) {
    cusp_communicator ranks = cusp_mpi_communicator(&world);
    cusp_report shared = solve_disc(CUSP_OPTIONS(.communicator = &ranks, .threads = 1));
    int64_t all_rows;
    MPI_Allreduce(&shared.local_rows, &all_rows, 1, MPI_INT64_T, MPI_SUM, world);
    EXPECT(all_rows == shared.rows && labs(2 * shared.local_rows - shared.rows) <= shared.rows / 20);
}

static void bad_rank(void) {
    cusp_communicator ranks = cusp_mpi_communicator(&world);
    cusp_status expected = ranks.rank == 1 ? CUSP_BAD_INPUT : CUSP_OTHER_RANK;
    cusp_problem *problem = disc_problem();
    cusp_solution *solution;

    const cusp_options *options = CUSP_OPTIONS(.communicator = &ranks, .settings = ranks.rank == 1 ? "seed = x" : "");
    FAILS(cusp_problem_solve(problem, options, &solution), expected, ranks.rank == 1 ? "seed" : "rank 1");

    if (ranks.rank == 1) {
        SUCCEEDS(cusp_problem_region(problem, "plus", CUSP_REGION(.f = CUSP_EXPRESSION("sqrt(x)"))));
    }
    FAILS(cusp_problem_solve(problem, CUSP_OPTIONS(.communicator = &ranks), &solution), expected, "");
    shared_solve();
}

int main(int argc, char **argv) {
    MPI_Init(&argc, &argv);
    world = MPI_COMM_WORLD;
    run_test(argc, argv, (test[]){TEST(shared_solve), TEST(bad_rank), {0}});
    return MPI_Finalize();
}
