#include "checks.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char *mesh_path;

void expect(bool holds, const char *text, const char *file, int line) {
    if (!holds) {
        fprintf(stderr, "%s:%d: failed: %s\nThe last message was: %s\n", file, line, text, cusp_last_error());
        exit(1);
    }
}

bool message_has(const char *words) { return strstr(cusp_last_error(), words) != NULL; }

int run_test(int argc, char **argv, const test *tests) {
    EXPECT(argc == 3);
    mesh_path = argv[2];
    while (tests->name && strcmp(tests->name, argv[1]) != 0) {
        tests++;
    }
    EXPECT(tests->name != NULL);
    tests->run();
    return 0;
}

cusp_problem *disc_problem(void) {
    const double lower[] = {-1, -1}, upper[] = {1, 1};
    cusp_geometry *geometry;
    cusp_problem *problem;
    SUCCEEDS(cusp_geometry_from_level_set(2, lower, upper, CUSP_EXPRESSION("x^2 + y^2 - 1/4"), NULL, &geometry));
    SUCCEEDS(cusp_problem_create(geometry, &problem));
    SUCCEEDS(cusp_geometry_destroy(geometry));
    SUCCEEDS(cusp_problem_constant(problem, "dipole", 0.125));
    SUCCEEDS(cusp_problem_region(problem, "minus", CUSP_REGION(.beta = CUSP_NUMBER(3))));
    SUCCEEDS(cusp_problem_region(problem, "plus", CUSP_REGION(.beta = CUSP_NUMBER(1))));
    const cusp_field *far_field = CUSP_EXPRESSION("x - dipole * x / (x^2 + y^2)");
    SUCCEEDS(cusp_problem_boundary(problem, "*", CUSP_BOUNDARY(.dirichlet = far_field)));
    return problem;
}

double disc_exact(double x, double y) { return x - 0.125 * x / fmax(x * x + y * y, 0.25); }

double disc_error(const cusp_solution *solution) {
    enum { SIDE = 15 };
    double axis[SIDE], values[SIDE][SIDE], error = 0;
    for (int i = 0; i < SIDE; i++) {
        axis[i] = -1 + 2.0 * i / (SIDE - 1);
    }
    SUCCEEDS(cusp_solution_evaluate_grid(solution, 2, (int64_t[]){SIDE, SIDE}, (const double *[]){axis, axis},
                                         CUSP_EVALUATION(.values = values[0])));
    for (int j = 0; j < SIDE; j++) {
        for (int i = 0; i < SIDE; i++) {
            EXPECT(!isnan(values[j][i]));
            error = fmax(error, fabs(values[j][i] - disc_exact(axis[i], axis[j])));
        }
    }
    return error;
}

cusp_report solve_disc(const cusp_options *options) {
    cusp_problem *problem = disc_problem();
    cusp_solution *solution;
    cusp_report report = {.size = sizeof report};
    SUCCEEDS(cusp_problem_solve(problem, options, &solution));
    SUCCEEDS(cusp_problem_destroy(problem));
    EXPECT(disc_error(solution) < 10 * (options && options->tolerance > 0 ? options->tolerance : 1e-6));
    SUCCEEDS(cusp_solution_report(solution, &report));
    SUCCEEDS(cusp_solution_destroy(solution));
    return report;
}
