/* A program as it was compiled for release 1.0, whose declarations it spells out in place of today's header.
 * Each struct that has grown since ends where memory does, so the library cannot read or write a byte beyond it. */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

typedef struct {
    int64_t size;
    double number;
    const char *expression;
    void *values, *gradients, *context;
} field;

typedef struct {
    int64_t size;
    const field *beta, *alpha, *f, *exact;
    const double *at;
} region;

typedef struct {
    int64_t size;
    const field *dirichlet, *neumann, *flux, *robin_a, *robin_b, *robin_g, *where;
} boundary;

typedef struct {
    int64_t size;
    double tolerance, max_seconds;
    int64_t seed, threads;
    const void *settings, *progress, *progress_context, *communicator, *samples[3];
} options;

typedef struct {
    int64_t size, reason;
    const char *message, *notes;
    double estimated_error, geometry_error, true_error, seconds, energy, loss;
    int64_t steps, parameters, rows, local_rows, threads;
    const char *backend, *device;
    int64_t dimension, region_count;
    const char *const *regions, *json;
} report;

typedef struct {
    int64_t size;
    double measure, mean, minimum, maximum, energy;
    const double *minimum_at, *maximum_at;
} region_report;

const char *cusp_last_error(void);
int cusp_geometry_from_level_set(int64_t, const double *, const double *, const field *, const field *, void **);
int cusp_problem_create(const void *, void **);
int cusp_problem_region(void *, const char *, const region *);
int cusp_problem_boundary(void *, const char *, const boundary *);
int cusp_problem_solve(const void *, const options *, void **);
int cusp_solution_flux(const void *, const char *, double *);
int cusp_solution_report(const void *, report *);
int cusp_solution_region(const void *, const char *, region_report *);

static void require(int holds, const char *what) {
    if (!holds) {
        fprintf(stderr, "failed: %s\nThe last message was: %s\n", what, cusp_last_error());
        exit(1);
    }
}

static void *fenced(const void *content, size_t size) {
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    char *pages = mmap(NULL, 2 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    require(pages != MAP_FAILED && mprotect(pages + page, page, PROT_NONE) == 0, "a fenced page");
    return memcpy(pages + page - size, content, size);
}

#define CALL(call) require((call) == 0, #call)
#define NEW(type, ...) ((type *)fenced(&(type){.size = sizeof(type), __VA_ARGS__}, sizeof(type)))
#define NUMBER(value) NEW(field, .number = (value))

/* Two layers and a film in series: the flux is 9 / (1/1 + 1/4 + 1/4) = 6. */
int main(void) {
    void *geometry, *problem, *solution;
    CALL(cusp_geometry_from_level_set(2, (double[]){0, 0}, (double[]){2, 1}, NEW(field, .expression = "x - 1"), NULL,
                                      &geometry));
    CALL(cusp_problem_create(geometry, &problem));
    CALL(cusp_problem_region(problem, "minus", NEW(region, .beta = NUMBER(1))));
    CALL(cusp_problem_region(problem, "plus", NEW(region, .beta = NUMBER(4))));
    CALL(cusp_problem_boundary(problem, "xmin", NEW(boundary, .dirichlet = NUMBER(9))));
    CALL(cusp_problem_boundary(problem, "xmax", NEW(boundary, .robin_a = NUMBER(1), .robin_b = NUMBER(1))));
    CALL(cusp_problem_solve(problem, NEW(options, .tolerance = 1e-8), &solution));

    double flux;
    report *whole = NEW(report, .reason = -1);
    region_report *layer = NEW(region_report, .mean = 0);
    CALL(cusp_solution_flux(solution, "xmin", &flux));
    CALL(cusp_solution_report(solution, whole));
    CALL(cusp_solution_region(solution, "minus", layer));
    require(fabs(flux - 6) < 1e-6 && fabs(layer->mean - 6) < 1e-6 && layer->maximum_at[0] < 1e-3, "the figures");
    require(whole->reason == 0 && strcmp(whole->regions[1], "plus") == 0 && whole->json[0] == '{', "the report");
}
