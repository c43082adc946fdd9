/* Tensors, films, electrodes, sources, open and periodic sides, and matrices, against closed forms. */
#include <math.h>
#include <string.h>

#include "checks.h"

#define NEAR(found, expected) EXPECT(fabs((found) - (expected)) < 1e-5)

/* The rectangle [0, 2] x [0, 1], with beta = 1 where the level set is negative and 4 elsewhere. */
static cusp_problem *rectangle(const char *level_set) {
    cusp_geometry *geometry;
    cusp_problem *problem;
    SUCCEEDS(cusp_geometry_from_level_set(2, (double[]){0, 0}, (double[]){2, 1},
                                          level_set ? CUSP_EXPRESSION(level_set) : NULL, NULL, &geometry));
    SUCCEEDS(cusp_problem_create(geometry, &problem));
    SUCCEEDS(cusp_problem_region(problem, "*", CUSP_REGION(.beta = CUSP_NUMBER(1))));
    SUCCEEDS(cusp_problem_region(problem, "plus", CUSP_REGION(.beta = CUSP_NUMBER(4))));
    return problem;
}

static cusp_solution *solved(const cusp_problem *problem) {
    cusp_solution *solution;
    SUCCEEDS(cusp_problem_solve(problem, NULL, &solution));
    return solution;
}

static double flux_of(const cusp_solution *solution, const char *part) {
    double flux;
    SUCCEEDS(cusp_solution_flux(solution, part, &flux));
    return flux;
}

static int two_plus_y(int64_t d, int64_t n, const double *x, const double *normals, double *results, void *context) {
    (void)normals, (void)context;
    for (int64_t i = 0; i < n; i++) {
        results[i] = 2 + x[d * i + 1];
    }
    return 0;
}

static void refusals(void) {
    cusp_problem *problem = rectangle("x - 1");
    cusp_matrix *matrix;
    const cusp_field *one = CUSP_NUMBER(1), *pair = CUSP_TENSOR(one, one);
    FAILS(cusp_problem_region(problem, "plus", CUSP_REGION(.beta = CUSP_TENSOR(one, NULL))), CUSP_BAD_INPUT,
          "entries[1] of beta in region \"plus\" is null");
    FAILS(cusp_problem_region(problem, "plus", CUSP_REGION(.beta = CUSP_TENSOR(pair, pair))), CUSP_BAD_INPUT,
          "itself a tensor");
    FAILS(cusp_problem_region(problem, "plus", CUSP_REGION(.beta = CUSP_TENSOR(one, one, one, one, one))),
          CUSP_BAD_INPUT, "5 were given");
    FAILS(cusp_problem_boundary(problem, "xmin", CUSP_BOUNDARY(.convection_ambient = one)), CUSP_BAD_INPUT, "needs h");
    FAILS(cusp_problem_boundary(problem, "xmin", CUSP_BOUNDARY(.open = one, .total_flux = one)), CUSP_BAD_INPUT,
          "more than one condition");
    FAILS(cusp_problem_source(problem, CUSP_SOURCE(.strength = one)), CUSP_BAD_INPUT, "source.at is null");
    FAILS(cusp_problem_periodic(problem, "x,z", NULL), CUSP_BAD_INPUT, "periodic axes");
    FAILS(cusp_problem_axisymmetric(disc_problem()), CUSP_BAD_INPUT, "below zero");
    FAILS(cusp_problem_matrix(problem, 1, (const char *[]){NULL}, NULL, &matrix), CUSP_BAD_INPUT, "terminals[0]");
    FAILS(cusp_problem_matrix(problem, 0, NULL, NULL, &matrix), CUSP_BAD_INPUT, "at least one terminal");
    EXPECT(matrix == NULL);
    FAILS(cusp_matrix_destroy((cusp_matrix *)problem), CUSP_BAD_HANDLE, "the matrix handle is really a problem");
    SUCCEEDS(cusp_matrix_destroy(NULL));
}

/* A flux of 2 crosses the resistances 1/8, 1, 1/4 and 1/5 in turn. */
static void electrode_and_film(void) {
    cusp_problem *problem = rectangle("x - 1");
    SUCCEEDS(cusp_problem_boundary(problem, "xmin",
                                   CUSP_BOUNDARY(.total_flux = CUSP_NUMBER(2), .conductance = CUSP_NUMBER(8))));
    SUCCEEDS(cusp_problem_boundary(
        problem, "xmax", CUSP_BOUNDARY(.convection_h = CUSP_NUMBER(5), .convection_ambient = CUSP_NUMBER(3))));
    cusp_solution *solution = solved(problem);
    double potential, bar;
    SUCCEEDS(cusp_solution_potential(solution, "xmin", &potential));
    SUCCEEDS(cusp_solution_potential_error(solution, "xmin", &bar));
    NEAR(potential, 3 + 2 * 1.575);
    EXPECT(bar >= 0 && bar < 1e-5);
    FAILS(cusp_solution_potential(solution, "xmax", &potential), CUSP_BAD_INPUT, "no part with a total_flux");
}

/* With u = x, beta grad u is the tensor's first column. */
static void tensor(void) {
    cusp_problem *problem = rectangle(NULL);
    const cusp_field *beta =
        CUSP_TENSOR(CUSP_CALLBACK(two_plus_y, NULL), CUSP_NUMBER(0.5), CUSP_EXPRESSION("1/2"), CUSP_NUMBER(7));
    SUCCEEDS(cusp_problem_region(problem, "plus", CUSP_REGION(.beta = beta)));
    SUCCEEDS(cusp_problem_boundary(problem, "*", CUSP_BOUNDARY(.dirichlet = CUSP_EXPRESSION("x"))));
    cusp_solution *solution = solved(problem);
    NEAR(flux_of(solution, "xmax"), 2.5);
    NEAR(flux_of(solution, "ymax"), 1);
}

/* A source and a dipole on the axis of a cylinder in open space. */
static void source_in_open_space(void) {
    cusp_problem *problem = rectangle(NULL);
    SUCCEEDS(cusp_problem_axisymmetric(problem));
    SUCCEEDS(cusp_problem_boundary(problem, "*", CUSP_BOUNDARY(.open = CUSP_NUMBER(1))));
    SUCCEEDS(cusp_problem_source(
        problem, CUSP_SOURCE(.at = (double[]){0, 0.5}, .strength = CUSP_NUMBER(3), .dipole = (double[]){0, 2})));
    cusp_solution *solution = solved(problem);
    double u;
    cusp_region_report region = {.size = sizeof region};
    SUCCEEDS(cusp_solution_evaluate(solution, 2, 1, (double[]){0.4, 0.8}, CUSP_EVALUATION(.values = &u)));
    NEAR(u, 1 + (3 / 0.5 + 2 * 0.3 / 0.125) / (16 * M_PI));
    SUCCEEDS(cusp_solution_region(solution, "plus", &region));
    EXPECT(region.maximum == INFINITY && region.minimum == -INFINITY && isnan(region.maximum_error));
}

/* Across the layers beta is their harmonic mean, and along them the arithmetic one. */
static void matrices(void) {
    cusp_problem *problem = rectangle("x - 1");
    cusp_matrix *matrix;
    cusp_matrix_report report = {.size = sizeof report};
    SUCCEEDS(cusp_problem_matrix(problem, 2, (const char *[]){"xmax", "xmin"}, NULL, &matrix));
    SUCCEEDS(cusp_matrix_describe(matrix, &report));
    EXPECT(report.count == 2 && strcmp(report.names[0], "xmax") == 0 && report.reason == CUSP_REASON_CONVERGED);
    NEAR(report.values[0], 0.8);
    NEAR(report.values[1], -0.8);
    EXPECT(report.errors[3] >= 0 && report.errors[3] < 1e-5 && strstr(report.json, "\"terminals\""));
    SUCCEEDS(cusp_matrix_destroy(matrix));

    SUCCEEDS(cusp_problem_periodic(problem, "x, y", (double[]){3, 0}));
    NEAR(flux_of(solved(problem), "xmax"), 3 * 1.6);
    SUCCEEDS(cusp_problem_effective(problem, CUSP_OPTIONS(.tolerance = 1e-7), &matrix));
    SUCCEEDS(cusp_matrix_describe(matrix, &report));
    NEAR(report.values[0], 1.6);
    NEAR(report.values[3], 2.5);
    EXPECT(strcmp(report.names[1], "y") == 0 && strstr(report.text, "1.0e-7"));
}

int main(int argc, char **argv) {
    return run_test(
        argc, argv,
        (test[]){
            TEST(refusals), TEST(electrode_and_film), TEST(tensor), TEST(source_in_open_space), TEST(matrices), {0}});
}
