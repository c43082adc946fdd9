/* Solves the problem of flower.toml from C, and checks the answer. Usage: flower_c MESH [SETTINGS] */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "cusp.h"

enum { SIDE = 201, COUNT = SIDE * SIDE };

static double exact(double x, double y) {
    double level_set = hypot(x, y) - 0.5 - 0.1 * cos(5 * atan2(y, x));
    return exp(x) * cos(y) + fmax(level_set, 0);
}

static int boundary_values(int64_t dimension, int64_t count, const double *points, const double *normals,
                           double *values, void *context) {
    (void)normals, (void)context;
    for (int64_t i = 0; i < count; i++) {
        values[i] = exact(points[dimension * i], points[dimension * i + 1]);
    }
    return 0;
}

/* It uses the true curve's normal, not the one that the library fitted to the mesh. */
static int flux_jump(int64_t dimension, int64_t count, const double *points, const double *normals, double *values,
                     void *context) {
    (void)normals;
    double beta = *(const double *)context;
    for (int64_t i = 0; i < count; i++) {
        double x = points[dimension * i], y = points[dimension * i + 1];
        double r = hypot(x, y), twist = 0.5 * sin(5 * atan2(y, x)) / r, slope = hypot(1, twist);
        double nx = (x - twist * y) / (r * slope), ny = (y + twist * x) / (r * slope);
        values[i] = slope + (1 - beta) * exp(x) * (nx * cos(y) - ny * sin(y));
    }
    return 0;
}

static void check(cusp_status status) {
    if (status != CUSP_OK) {
        fprintf(stderr, "cusp: %s\n", cusp_last_error());
        exit(1);
    }
}

static double true_error(const cusp_solution *solution) {
    static double points[COUNT][2], values[COUNT];
    for (int i = 0; i < COUNT; i++) {
        points[i][0] = -1.2 + 2.4 * (i % SIDE) / (SIDE - 1);
        points[i][1] = -1.2 + 2.4 * (i / SIDE) / (SIDE - 1);
    }
    check(cusp_solution_evaluate(solution, 2, COUNT, points[0], CUSP_EVALUATION(.values = values)));

    double error = 0, peak = 0;
    for (int i = 0; i < COUNT; i++) {
        if (!isnan(values[i])) { /* NaN outside the domain */
            error = fmax(error, fabs(values[i] - exact(points[i][0], points[i][1])));
            peak = fmax(peak, fabs(exact(points[i][0], points[i][1])));
        }
    }
    return error / peak;
}

int main(int argc, char **argv) {
    cusp_geometry *geometry;
    cusp_problem *problem;
    cusp_solution *solution;
    double beta = 10;

    check(cusp_geometry_read(argc > 1 ? argv[1] : "flower.msh", NULL, &geometry));
    check(cusp_problem_create(geometry, &problem));
    check(cusp_problem_region(problem, "flower", CUSP_REGION(.beta = CUSP_NUMBER(beta))));
    const cusp_field *source = CUSP_EXPRESSION("1 / sqrt(x^2 + y^2) + 2.5 * cos(5 * atan2(y, x)) / (x^2 + y^2)");
    check(cusp_problem_region(problem, "matrix", CUSP_REGION(.beta = CUSP_NUMBER(1), .f = source)));
    check(cusp_problem_interface(problem, "flower", "matrix",
                                 CUSP_INTERFACE(.flux_jump = CUSP_CALLBACK(flux_jump, &beta))));
    check(cusp_problem_boundary(problem, "outer", CUSP_BOUNDARY(.dirichlet = CUSP_CALLBACK(boundary_values, NULL))));
    check(cusp_problem_solve(problem, CUSP_OPTIONS(.tolerance = 1e-5, .settings = argc > 2 ? argv[2] : ""), &solution));

    cusp_report report = {.size = sizeof report};
    double flux, flux_error, error = true_error(solution);
    check(cusp_solution_report(solution, &report));
    check(cusp_solution_flux(solution, "outer", &flux));
    check(cusp_solution_flux_error(solution, "outer", &flux_error));
    printf("C:       true error %.1e, estimated %.1e, flux %.6f +/- %.1e, on %s\n", error, report.estimated_error, flux,
           flux_error, report.backend);

    cusp_solution_destroy(solution);
    cusp_problem_destroy(problem);
    cusp_geometry_destroy(geometry);
    return error < 1e-4 ? 0 : 1;
}
