/* CuspInterop: solves div(beta grad u) - alpha u = f where materials meet. docs/c.md is the manual.
 *
 * - Functions return a cusp_status. After any but CUSP_OK, cusp_last_error() has this thread's message.
 * - Points are x[count][dimension], and strings are UTF-8.
 * - A struct begins with its size, and a member left zero has its default. A null options pointer means all defaults.
 * - Arguments are copied, except a callback's context. Strings and arrays that the library hands out belong to the
 *   handle they came from, and last until it is destroyed.
 * - Callbacks run on the calling thread, in its own floating-point mode, and return 0 for success.
 * - Any thread may use any handle, but a problem must not be changed while another thread uses it.
 */
#ifndef CUSP_H
#define CUSP_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum cusp_status {
    CUSP_OK = 0,
    CUSP_NOT_CONVERGED = 1, /* a solve fell short of the tolerance, and still gives its best solution or matrix */
    CUSP_BAD_INPUT = 2,
    CUSP_BAD_HANDLE = 3, /* null, destroyed, of another kind, or made before a fork */
    CUSP_FILE_ERROR = 4,
    CUSP_CALLBACK_FAILED = 5,
    CUSP_CANCELLED = 6,   /* abandoned, or stopped before there was a solution to return */
    CUSP_UNAVAILABLE = 7, /* a back end, a device or a part of the library is not installed */
    CUSP_OUT_OF_MEMORY = 8,
    CUSP_OTHER_RANK = 9, /* the solve failed on another rank */
    CUSP_INTERNAL_ERROR = 10
} cusp_status;

typedef struct cusp_geometry cusp_geometry;
typedef struct cusp_problem cusp_problem;
typedef struct cusp_solution cusp_solution;
typedef struct cusp_matrix cusp_matrix;

/* The library */

typedef struct cusp_library {
    int64_t size;
    const char *version;
    const char *instruction_set; /* that the kernels use on this CPU */
} cusp_library;

const char *cusp_last_error(void);

/* For bindings, so that the faults they find themselves are reported in the same way. */
void cusp_set_last_error(const char *message);

cusp_status cusp_library_describe(cusp_library *library);

/* What a solve can use here, with a line such as "torch cuda:0" for each back end and device. It loads libtorch. */
cusp_status cusp_library_backends(const char **backends);

/* Data: a number, an expression or a callback */

/* Fills results[count], or results[count][dimension] for a gradient. normals is null away from surfaces. */
typedef int (*cusp_function)(int64_t dimension, int64_t count, const double *points, const double *normals,
                             double *results, void *context);

typedef struct cusp_field {
    int64_t size;
    double number; /* used when there is neither an expression nor a callback */
    const char *expression;
    cusp_function values;
    cusp_function gradients; /* optional: the library otherwise works them out from nearby values */
    void *context;
    int64_t entry_count;                     /* for a beta that is a tensor: one for each axis, or all 4 or 9 */
    const struct cusp_field *const *entries; /* its diagonal, or its rows */
} cusp_field;

/* Geometry */

typedef struct cusp_geometry_options {
    int64_t size;
    double scale;          /* multiplies every coordinate */
    int64_t faceted;       /* take the mesh's facets literally, rather than fit smooth surfaces through its nodes */
    int64_t entities;      /* make each elementary entity a region */
    int64_t weld;          /* merge nodes that are in the same place */
    double join_tolerance; /* the widest gap in a drawing that is closed; negative to close none */
    const char *layers;    /* the layers of a drawing to read, separated by commas */
} cusp_geometry_options;

/* Cells of one type, with their nodes in Gmsh's order. Facets with tags name the boundary. */
typedef struct cusp_cells {
    int64_t size;
    int64_t type; /* Gmsh's number; 0 for the simplex with nodes_per_cell corners */
    int64_t nodes_per_cell;
    int64_t count;
    const int32_t *nodes;    /* [count][nodes_per_cell] */
    const int32_t *tags;     /* [count], optional: the group of each cell */
    const int32_t *entities; /* [count], optional: the smooth curve or surface that each cell lies in */
} cusp_cells;

typedef struct cusp_group {
    int64_t size;
    int64_t dimension; /* of the group's cells */
    int64_t tag;
    const char *name;
} cusp_group;

typedef struct cusp_mesh {
    int64_t size;
    int64_t dimension;
    int64_t node_count;
    const double *nodes;
    int64_t first_index; /* the number of the first node: 0 or 1 */
    int64_t block_count;
    const cusp_cells *blocks;
    int64_t group_count;
    const cusp_group *groups; /* optional: a group with no name is known by its tag */
} cusp_mesh;

typedef struct cusp_cloud {
    int64_t size;
    int64_t dimension;
    int64_t count;
    const double *points;
} cusp_cloud;

/* Values at the nodes of a uniform grid, with the first axis varying fastest. */
typedef struct cusp_grid {
    int64_t size;
    int64_t dimension;
    const double *first_node;
    const double *last_node;
    const int64_t *counts;
    const double *values;
} cusp_grid;

typedef struct cusp_summary {
    int64_t size;
    int64_t dimension;
    const double *lower; /* the corners of the bounding box */
    const double *upper;
    int64_t region_count;
    const char *const *regions;
    const double *measures; /* of the regions */
    int64_t boundary_count;
    const char *const *boundaries;
    const char *json; /* all that `cusp inspect --json` prints */
} cusp_summary;

/* Reads a Gmsh mesh or a DXF drawing. */
cusp_status cusp_geometry_read(const char *path, const cusp_geometry_options *options, cusp_geometry **geometry);

/* Reads tables of nodes and of simplices, such as DistMesh's p and t. */
cusp_status cusp_geometry_read_tables(const char *nodes_path, const char *cells_path,
                                      const cusp_geometry_options *options, cusp_geometry **geometry);

cusp_status cusp_geometry_from_mesh(const cusp_mesh *mesh, const cusp_geometry_options *options,
                                    cusp_geometry **geometry);

/* A box, split into "minus" and "plus" by the sign of level_set, and cut to where domain, if given, is negative. */
cusp_status cusp_geometry_from_level_set(int64_t dimension, const double *lower, const double *upper,
                                         const cusp_field *level_set, const cusp_field *domain,
                                         cusp_geometry **geometry);

/* The same from a grid. Null corners stand for its first and last nodes; a box may reach a cell beyond those. */
cusp_status cusp_geometry_from_grid(const cusp_grid *level_set, const double *lower, const double *upper,
                                    const cusp_field *domain, cusp_geometry **geometry);

/* Surfaces fitted through bare points, with one cloud for each closed surface. */
cusp_status cusp_geometry_from_points(int64_t interface_count, const cusp_cloud *interfaces, int64_t boundary_count,
                                      const cusp_cloud *boundaries, cusp_geometry **geometry);

cusp_status cusp_geometry_summary(const cusp_geometry *geometry, cusp_summary *summary);

/* Each destroy accepts null. A problem or solution outlives the handles it was made from. */
cusp_status cusp_geometry_destroy(cusp_geometry *geometry);

/* Problems. The members are the keys of a problem file, and calls with the same name add to each other. */

typedef struct cusp_region {
    int64_t size;
    const cusp_field *beta;
    const cusp_field *alpha;
    const cusp_field *f;
    const cusp_field *exact;
    const double *at; /* a point that picks an unnamed region */
} cusp_region;

typedef struct cusp_interface {
    int64_t size;
    const cusp_field *jump;
    const cusp_field *flux_jump;
    const cusp_field *conductance;
} cusp_interface;

typedef struct cusp_boundary {
    int64_t size;
    const cusp_field *dirichlet;
    const cusp_field *neumann;
    const cusp_field *flux;
    const cusp_field *robin_a; /* a u + b du/dn = g */
    const cusp_field *robin_b;
    const cusp_field *robin_g;
    const cusp_field *where;
    const cusp_field *convection_h; /* beta du/dn = h (ambient - u) */
    const cusp_field *convection_ambient;
    const cusp_field *total_flux;  /* through a floating conductor, whose value is one unknown constant */
    const cusp_field *conductance; /* of a contact in front of that conductor */
    const cusp_field *open;        /* the material goes on for ever, and u tends to this */
} cusp_boundary;

/* Adds strength x delta - dipole . grad delta to -div(beta grad u). */
typedef struct cusp_source {
    int64_t size;
    const double *at; /* [dimension] */
    const cusp_field *strength;
    const double *dipole; /* [dimension] */
} cusp_source;

cusp_status cusp_problem_create(const cusp_geometry *geometry, cusp_problem **problem);

/* Reads a problem file. Its [solver] table gives the defaults of later solves. */
cusp_status cusp_problem_load(const char *path, cusp_problem **problem);

/* A new handle to the problem's geometry. */
cusp_status cusp_problem_geometry(const cusp_problem *problem, cusp_geometry **geometry);

cusp_status cusp_problem_constant(cusp_problem *problem, const char *name, double value);
cusp_status cusp_problem_region(cusp_problem *problem, const char *name, const cusp_region *region);

/* Leaves a region out. at is null, or a point that picks it. */
cusp_status cusp_problem_hole(cusp_problem *problem, const char *name, const double *at);

cusp_status cusp_problem_interface(cusp_problem *problem, const char *minus, const char *plus,
                                   const cusp_interface *conditions);
cusp_status cusp_problem_boundary(cusp_problem *problem, const char *name, const cusp_boundary *condition);

/* Each call adds another. */
cusp_status cusp_problem_source(cusp_problem *problem, const cusp_source *source);

/* Makes u - gradient . x periodic along axes such as "x,y". gradient is null, or has a number for every axis. */
cusp_status cusp_problem_periodic(cusp_problem *problem, const char *axes, const double *gradient);

/* Takes a 2D geometry as the half section of a solid of revolution, with x the radius and y the axis. */
cusp_status cusp_problem_axisymmetric(cusp_problem *problem);

cusp_status cusp_problem_destroy(cusp_problem *problem);

/* Solving */

typedef struct cusp_progress {
    int64_t size;
    int64_t step;
    double seconds;
    double loss;            /* NaN until there is one */
    double estimated_error; /* NaN until there is one */
    int64_t parameters;
    double fraction; /* of the way to the end, from 0 to 1, as far as can be told */
} cusp_progress;

/* Returns 0 to go on, above 0 to stop with the best solution so far, or below 0 to abandon the solve at once. */
typedef int (*cusp_progress_function)(const cusp_progress *progress, void *context);

typedef int (*cusp_sum_function)(double *values, int64_t count, void *context);
typedef int (*cusp_transfer_function)(double *values, int64_t count, int64_t other_rank, void *context);

/* The caller's message passing. cusp_mpi.h fills it in from an MPI communicator. */
typedef struct cusp_communicator {
    int64_t size;
    int64_t rank;
    int64_t rank_count;
    cusp_sum_function sum; /* in place, over all ranks */
    cusp_transfer_function send;
    cusp_transfer_function receive;
    void *context;
} cusp_communicator;

typedef struct cusp_options {
    int64_t size;
    double tolerance;
    double max_seconds;
    int64_t seed;
    int64_t threads;
    const char *settings; /* any keys of [solver], as "method = paper; neurons = 40" */
    cusp_progress_function progress;
    void *progress_context;
    const cusp_communicator *communicator;
    const cusp_cloud *interior_samples; /* the caller's own points, for the paper's method */
    const cusp_cloud *interface_samples;
    const cusp_cloud *boundary_samples;
    double feature_size; /* the width of the narrowest feature in a callback's data, which is read closely enough */
} cusp_options;

/* Gives a solution with CUSP_OK and with CUSP_NOT_CONVERGED, and null otherwise. */
cusp_status cusp_problem_solve(const cusp_problem *problem, const cusp_options *options, cusp_solution **solution);

/* Solutions */

typedef enum cusp_reason {
    CUSP_REASON_CONVERGED = 0,
    CUSP_REASON_TIME_LIMIT = 1,
    CUSP_REASON_STALLED = 2,
    CUSP_REASON_GEOMETRY_LIMIT = 3,
    CUSP_REASON_TRAINING_ENDED = 4,
    CUSP_REASON_CANCELLED = 5
} cusp_reason;

/* NAME_error is the absolute error bar of the figure NAME; NaN where that is infinite or the bar is unknown.
 * An infinite flux, extreme or energy is INFINITY or -INFINITY, or NaN where both signs meet. */
typedef struct cusp_report {
    int64_t size;
    int64_t reason; /* a cusp_reason */
    const char *message;
    const char *notes;      /* one to a line */
    double estimated_error; /* of max|u - exact| / max|exact| */
    double geometry_error;  /* the share of it that comes from not knowing the true surfaces */
    double true_error;      /* NaN unless every region has an exact solution */
    double seconds;
    double energy; /* half the integral of beta |grad u|^2 + alpha u^2 */
    double loss;
    int64_t steps;
    int64_t parameters;
    int64_t rows;
    int64_t local_rows; /* those that this rank held */
    int64_t threads;
    const char *backend;
    const char *device;
    int64_t dimension;
    int64_t region_count;
    const char *const *regions;
    const char *json; /* all that `cusp solve --json` prints */
    double energy_error;
    double resolved_size; /* the narrowest feature of a callback that the solve would have met; NaN without any */
    const char *text;     /* what `cusp solve` prints: each figure with its bar, to the digits that mean something */
} cusp_report;

typedef struct cusp_region_report {
    int64_t size;
    double measure;
    double mean;
    double minimum;
    double maximum;
    double energy;
    const double *minimum_at;
    const double *maximum_at;
    double measure_error;
    double mean_error;
    double minimum_error;
    double maximum_error;
    double energy_error;
} cusp_region_report;

typedef struct cusp_interface_report {
    int64_t size;
    double flux;       /* the integral of beta du/dn on the minus side, with n from minus to plus */
    double plus_flux;  /* the same on the plus side */
    double flux_error; /* of both */
    double measure;
    double measure_error;
} cusp_interface_report;

/* Where an evaluation puts its results. Null arrays are not computed. A point outside the domain gives NaN. */
typedef struct cusp_evaluation {
    int64_t size;
    double *values;    /* [count] */
    double *gradients; /* [count][dimension] */
    double *hessians;  /* [count][dimension][dimension] */
    int32_t *regions;  /* [count]: indices into the report's regions, or -1 outside */
    const char *side;  /* a region whose solution is continued across its interfaces; null for each point's own */
    int64_t threads;
} cusp_evaluation;

typedef struct cusp_difference {
    int64_t size;
    int64_t count; /* of the values compared */
    double maximum;
    double l2;
    double root_mean_square;
    int64_t worst_index; /* into the values; -1 when none was compared */
} cusp_difference;

cusp_status cusp_solution_evaluate(const cusp_solution *solution, int64_t dimension, int64_t count,
                                   const double *points, const cusp_evaluation *evaluation);

/* At the nodes of a grid, with the first axis varying fastest. axes[k] holds counts[k] coordinates. */
cusp_status cusp_solution_evaluate_grid(const cusp_solution *solution, int64_t dimension, const int64_t *counts,
                                        const double *const *axes, const cusp_evaluation *evaluation);

/* Compares with the caller's values, overall and within `band` cells of an interface. NaN values are left out. */
cusp_status cusp_solution_compare(const cusp_solution *solution, int64_t dimension, int64_t count, const double *points,
                                  const double *values, int64_t band, cusp_difference *overall,
                                  cusp_difference *near_interface);
cusp_status cusp_solution_compare_grid(const cusp_solution *solution, const cusp_grid *grid, int64_t band,
                                       cusp_difference *overall, cusp_difference *near_interface);

cusp_status cusp_solution_report(const cusp_solution *solution, cusp_report *report);
cusp_status cusp_solution_region(const cusp_solution *solution, const char *name, cusp_region_report *report);
cusp_status cusp_solution_interface(const cusp_solution *solution, const char *minus, const char *plus,
                                    cusp_interface_report *report);

/* The integral of beta du/dn over a part of the boundary, with n outward, and its error bar. */
cusp_status cusp_solution_flux(const cusp_solution *solution, const char *boundary, double *flux);
cusp_status cusp_solution_flux_error(const cusp_solution *solution, const char *boundary, double *flux_error);

/* The value of a part that was given a total_flux, and its error bar. */
cusp_status cusp_solution_potential(const cusp_solution *solution, const char *boundary, double *potential);
cusp_status cusp_solution_potential_error(const cusp_solution *solution, const char *boundary, double *potential_error);

/* The flux on each side of an interface, with n from minus to plus. plus_flux may be null. */
cusp_status cusp_solution_interface_flux(const cusp_solution *solution, const char *minus, const char *plus,
                                         double *minus_flux, double *plus_flux);

/* A new handle to the geometry that was solved on. */
cusp_status cusp_solution_geometry(const cusp_solution *solution, cusp_geometry **geometry);

/* A new handle to the same solution, which evaluates on that back end and device. A null device is "cpu". */
cusp_status cusp_solution_on_device(const cusp_solution *solution, const char *backend, const char *device,
                                    cusp_solution **moved);

/* Writes .msh, .vtu or .csv: on `mesh`, or if that is null on the solution's own mesh or a grid of that resolution. */
cusp_status cusp_solution_export(const cusp_solution *solution, const char *path, const cusp_geometry *mesh,
                                 int64_t resolution);

cusp_status cusp_solution_save(const cusp_solution *solution, const char *path);
cusp_status cusp_solution_load(const char *path, cusp_solution **solution);

/* The content of a solution file, in memory. */
cusp_status cusp_solution_to_bytes(const cusp_solution *solution, const void **bytes, int64_t *count);
cusp_status cusp_solution_from_bytes(const void *bytes, int64_t count, cusp_solution **solution);

cusp_status cusp_solution_destroy(cusp_solution *solution);

/* Matrices of terminals, and effective tensors. Like a solution, one is given with CUSP_NOT_CONVERGED too. */

typedef struct cusp_matrix_report {
    int64_t size;
    int64_t count;            /* of rows, and of columns */
    const char *const *names; /* the terminals, or the periodic axes */
    const double *values;     /* [row][column] */
    const double *errors;     /* the absolute error bar of each; NaN where it is unknown */
    int64_t reason;           /* a cusp_reason */
    const char *message;
    const char *notes; /* one to a line */
    double seconds;
    const char *json; /* what the program prints with --json */
    const char *text; /* and without */
} cusp_matrix_report;

/* Entry [i][j] is the flux through terminal i with j at 1, the others at 0, and all other data 0. A terminal is a part
 * of the boundary, and a glob stands for each part that it picks. */
cusp_status cusp_problem_matrix(const cusp_problem *problem, int64_t terminal_count, const char *const *terminals,
                                const cusp_options *options, cusp_matrix **matrix);

/* The effective beta of a periodic cell. If no axes were made periodic, all are. */
cusp_status cusp_problem_effective(const cusp_problem *problem, const cusp_options *options, cusp_matrix **matrix);

cusp_status cusp_matrix_describe(const cusp_matrix *matrix, cusp_matrix_report *report);
cusp_status cusp_matrix_destroy(cusp_matrix *matrix);

#ifdef __cplusplus
}
#else

/* Keyword arguments: cusp_problem_region(problem, "core", CUSP_REGION(.beta = CUSP_NUMBER(4))). */
#define CUSP_STRUCT(type, ...) (&(const type){.size = sizeof(type), __VA_ARGS__})
#define CUSP_NUMBER(value) CUSP_STRUCT(cusp_field, .number = (value))
#define CUSP_EXPRESSION(text) CUSP_STRUCT(cusp_field, .expression = (text))
#define CUSP_CALLBACK(function, data) CUSP_STRUCT(cusp_field, .values = (function), .context = (data))
#define CUSP_TENSOR(...)                                                                                               \
    CUSP_STRUCT(cusp_field, .entries = (const cusp_field *[]){__VA_ARGS__},                                            \
                .entry_count = sizeof((const cusp_field *[]){__VA_ARGS__}) / sizeof(cusp_field *))
#define CUSP_REGION(...) CUSP_STRUCT(cusp_region, __VA_ARGS__)
#define CUSP_INTERFACE(...) CUSP_STRUCT(cusp_interface, __VA_ARGS__)
#define CUSP_BOUNDARY(...) CUSP_STRUCT(cusp_boundary, __VA_ARGS__)
#define CUSP_SOURCE(...) CUSP_STRUCT(cusp_source, __VA_ARGS__)
#define CUSP_OPTIONS(...) CUSP_STRUCT(cusp_options, __VA_ARGS__)
#define CUSP_EVALUATION(...) CUSP_STRUCT(cusp_evaluation, __VA_ARGS__)

#endif
#endif
