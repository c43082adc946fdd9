/* Shares one solve among the ranks of an MPI communicator. It is all in this header, so that it is compiled with the
 * caller's MPI, and the library itself links none. */
#ifndef CUSP_MPI_H
#define CUSP_MPI_H

#include <mpi.h>

#include "cusp.h"

/* The tag of the library's messages. Pass a duplicate of the communicator if your own may be in flight with it. */
#define CUSP_MPI_TAG 17235

static inline int cusp_mpi_sum(double *values, int64_t count, void *context) {
    return MPI_Allreduce(MPI_IN_PLACE, values, (int)count, MPI_DOUBLE, MPI_SUM, *(MPI_Comm *)context);
}

static inline int cusp_mpi_send(double *values, int64_t count, int64_t destination, void *context) {
    return MPI_Send(values, (int)count, MPI_DOUBLE, (int)destination, CUSP_MPI_TAG, *(MPI_Comm *)context);
}

static inline int cusp_mpi_receive(double *values, int64_t count, int64_t source, void *context) {
    return MPI_Recv(values, (int)count, MPI_DOUBLE, (int)source, CUSP_MPI_TAG, *(MPI_Comm *)context, MPI_STATUS_IGNORE);
}

/* For cusp_options.communicator. The variable that `world` points to must last until the solve returns. */
static inline cusp_communicator cusp_mpi_communicator(MPI_Comm *world) {
    int rank = 0, rank_count = 0;
    MPI_Comm_rank(*world, &rank);
    MPI_Comm_size(*world, &rank_count);
    cusp_communicator communicator = {
        sizeof communicator, rank, rank_count, cusp_mpi_sum, cusp_mpi_send, cusp_mpi_receive, world,
    };
    return communicator;
}

#endif
