/* What the C host programs share: assertions, a runner, and a problem with a known answer. */
#ifndef CHECKS_H
#define CHECKS_H

#include <stdbool.h>

#include "cusp.h"

#define EXPECT(condition) expect((condition), #condition, __FILE__, __LINE__)
#define SUCCEEDS(call) EXPECT((call) == CUSP_OK)
#define FAILS(call, status, words) EXPECT((call) == (status) && message_has(words))
#define TEST(name)                                                                                                     \
    { #name, name }

typedef struct test {
    const char *name;
    void (*run)(void);
} test;

/* The flower sample's mesh. */
extern const char *mesh_path;

void expect(bool holds, const char *text, const char *file, int line);
bool message_has(const char *words);

/* Runs the test that argv[1] names. The list ends with a null name. */
int run_test(int argc, char **argv, const test *tests);

/* A disc of radius 1/2 with beta = 3, in the square [-1, 1]^2 with beta = 1, in a uniform field along x. */
cusp_problem *disc_problem(void);
double disc_exact(double x, double y);

/* The largest error of a solution of that problem, on a grid. */
double disc_error(const cusp_solution *solution);

/* Solves it, expects the right answer, and gives the numbers of the report. */
cusp_report solve_disc(const cusp_options *options);

#endif
