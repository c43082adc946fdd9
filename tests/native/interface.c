/* The C interface, used well and badly. */
#include <math.h>
#include <stddef.h>
#include <stdio.h>
#include <string.h>

#include "checks.h"

static void handles(void) {
    cusp_geometry *geometry;
    cusp_problem *problem = disc_problem(), *other = problem;
    cusp_solution *solution = (cusp_solution *)problem;

    FAILS(cusp_problem_create(NULL, &other), CUSP_BAD_HANDLE, "the geometry handle is null");
    EXPECT(other == NULL);
    FAILS(cusp_solution_save(solution, "never"), CUSP_BAD_HANDLE, "is really a problem");
    FAILS(cusp_solution_destroy(solution), CUSP_BAD_HANDLE, "is really a problem");
    FAILS(cusp_solution_save((cusp_solution *)&problem, "never"), CUSP_BAD_HANDLE, "not made by this process");
    FAILS(cusp_problem_geometry(problem, NULL), CUSP_BAD_INPUT, "is null");

    SUCCEEDS(cusp_problem_geometry(problem, &geometry));
    SUCCEEDS(cusp_problem_destroy(problem));
    SUCCEEDS(cusp_problem_create(geometry, &other));
    FAILS(cusp_problem_solve(problem, NULL, &solution), CUSP_BAD_HANDLE, "has been destroyed");
    EXPECT(solution == NULL);
    FAILS(cusp_problem_destroy(problem), CUSP_BAD_HANDLE, "has been destroyed");

    SUCCEEDS(cusp_geometry_destroy(NULL));
    SUCCEEDS(cusp_problem_destroy(NULL));
    SUCCEEDS(cusp_solution_destroy(NULL));
}

static void structs(void) {
    cusp_problem *problem = disc_problem();
    FAILS(cusp_problem_region(problem, "minus", &(cusp_region){.beta = CUSP_NUMBER(1)}), CUSP_BAD_INPUT, "size is 0");

    struct {
        cusp_region known;
        double future;
    } newer = {{.size = sizeof newer, .beta = CUSP_NUMBER(2)}, 0};
    SUCCEEDS(cusp_problem_region(problem, "minus", &newer.known));
    newer.future = 1;
    FAILS(cusp_problem_region(problem, "minus", &newer.known), CUSP_BAD_INPUT, "this version of the library lacks");

    cusp_library library = {.size = sizeof library};
    const char *backends;
    SUCCEEDS(cusp_library_describe(&library));
    EXPECT(library.size == sizeof library && strlen(library.version) >= 5 && strlen(library.instruction_set) > 0);
    SUCCEEDS(cusp_library_backends(&backends));
    EXPECT(strncmp(backends, "cpu cpu", 7) == 0);
}

/* A program compiled for release 1.0 has shorter structs. What lies after them is neither read nor written. */
static void older_structs(void) {
    cusp_solution *solution;
    cusp_options options = {.size = offsetof(cusp_options, feature_size), .tolerance = 1e-3, .feature_size = -1};
    cusp_report report = {.size = offsetof(cusp_report, energy_error), .energy_error = -7};
    cusp_region_report disc = {.size = offsetof(cusp_region_report, measure_error), .measure_error = -7};
    SUCCEEDS(cusp_problem_solve(disc_problem(), &options, &solution));
    SUCCEEDS(cusp_solution_report(solution, &report));
    SUCCEEDS(cusp_solution_region(solution, "minus", &disc));
    EXPECT(report.size == offsetof(cusp_report, energy_error) && strstr(report.json, "\"tolerance\": 0.001"));
    EXPECT(report.energy_error == -7 && report.text == NULL);
    EXPECT(fabs(disc.maximum_at[0] - 0.5) < 0.05 && disc.measure_error == -7);

    options.size = sizeof options;
    FAILS(cusp_problem_solve(disc_problem(), &options, &solution), CUSP_BAD_INPUT, "feature_size is \"-1\"");
    options.size = offsetof(cusp_options, boundary_samples);
    FAILS(cusp_problem_solve(disc_problem(), &options, &solution), CUSP_BAD_INPUT, "options.size is 88");
}

static void bad_input(void) {
    cusp_geometry *geometry;
    cusp_problem *problem;
    cusp_solution *solution;
    FAILS(cusp_geometry_read("no such file.msh", NULL, &geometry), CUSP_FILE_ERROR, "no such file.msh");
    FAILS(cusp_geometry_read(NULL, NULL, &geometry), CUSP_BAD_INPUT, "path is null");
    FAILS(cusp_geometry_from_level_set(-1, NULL, NULL, NULL, NULL, &geometry), CUSP_BAD_INPUT, "dimension is -1");
    FAILS(cusp_solution_from_bytes("not a solution", 14, &solution), CUSP_BAD_INPUT, "solution");

    SUCCEEDS(cusp_geometry_read(mesh_path, NULL, &geometry));
    SUCCEEDS(cusp_problem_create(geometry, &problem));
    FAILS(cusp_problem_region(problem, "petal", CUSP_REGION(.beta = CUSP_NUMBER(1))), CUSP_BAD_INPUT, "flower, matrix");
    SUCCEEDS(cusp_problem_region(problem, "flower", CUSP_REGION(.beta = CUSP_NUMBER(1))));
    FAILS(cusp_problem_solve(problem, NULL, &solution), CUSP_BAD_INPUT, "matrix");
    FAILS(cusp_problem_boundary(problem, "outer", CUSP_BOUNDARY(.robin_a = CUSP_NUMBER(1))), CUSP_BAD_INPUT, "a and b");

    problem = disc_problem();
    FAILS(cusp_problem_solve(problem, CUSP_OPTIONS(.tolerance = -1), &solution), CUSP_BAD_INPUT, "tolerance");
    FAILS(cusp_problem_solve(problem, CUSP_OPTIONS(.tolerance = NAN), &solution), CUSP_BAD_INPUT, "tolerance");
    FAILS(cusp_problem_solve(problem, CUSP_OPTIONS(.settings = "sead = 1"), &solution), CUSP_BAD_INPUT, "seed");
    FAILS(cusp_problem_solve(problem, CUSP_OPTIONS(.settings = "paper"), &solution), CUSP_BAD_INPUT, "has no value");
    FAILS(cusp_problem_solve(problem, CUSP_OPTIONS(.settings = "backend = torch; device = cuda:99"), &solution),
          CUSP_UNAVAILABLE, "");

    double point[3] = {0}, value;
    const cusp_evaluation *into = CUSP_EVALUATION(.values = &value);
    SUCCEEDS(cusp_problem_solve(problem, CUSP_OPTIONS(.tolerance = 1e-3), &solution));
    FAILS(cusp_solution_evaluate(solution, 3, 1, point, into), CUSP_BAD_INPUT, "3 coordinates");
    FAILS(cusp_solution_evaluate(solution, 2, -1, point, into), CUSP_BAD_INPUT, "is -1");
    FAILS(cusp_solution_evaluate(solution, 2, INT64_MAX, point, into), CUSP_BAD_INPUT, "count of points");
    FAILS(cusp_solution_evaluate(solution, 2, 1, NULL, into), CUSP_BAD_INPUT, "points is null");
    SUCCEEDS(cusp_solution_evaluate(solution, 2, 0, NULL, into));
    FAILS(cusp_solution_flux(solution, "top", &value), CUSP_BAD_INPUT, "no boundary part is named \"top\"");
    FAILS(cusp_solution_save(solution, "no such folder/a.cusp"), CUSP_FILE_ERROR, "no such folder");
}

/* Gives the status that its context holds, and no values. */
static int idle(int64_t dimension, int64_t count, const double *points, const double *normals, double *results,
                void *context) {
    (void)dimension, (void)count, (void)points, (void)normals, (void)results;
    return *(const int *)context;
}

/* du/dn of the solution that is its context, so it calls the library from within a call. */
static int normal_slope(int64_t dimension, int64_t count, const double *points, const double *normals, double *results,
                        void *context) {
    for (int64_t i = 0; i < count; i++) {
        double gradient[2];
        SUCCEEDS(cusp_solution_evaluate(context, dimension, 1, points + 2 * i, CUSP_EVALUATION(.gradients = gradient)));
        results[i] = gradient[0] * normals[2 * i] + gradient[1] * normals[2 * i + 1];
    }
    return 0;
}

static void callbacks(void) {
    cusp_problem *problem = disc_problem();
    cusp_solution *first, *second;
    SUCCEEDS(cusp_problem_solve(problem, NULL, &first));
    SUCCEEDS(cusp_problem_boundary(problem, "xmax", CUSP_BOUNDARY(.neumann = CUSP_CALLBACK(normal_slope, first))));
    SUCCEEDS(cusp_problem_solve(problem, CUSP_OPTIONS(.tolerance = 1e-4), &second));
    EXPECT(disc_error(second) < 1e-3);

    int status = 7;
    SUCCEEDS(cusp_problem_region(problem, "plus", CUSP_REGION(.f = CUSP_CALLBACK(idle, &status))));
    FAILS(cusp_problem_solve(problem, NULL, &second), CUSP_CALLBACK_FAILED,
          "f in region \"plus\" failed with status 7");
    status = 0;
    FAILS(cusp_problem_solve(problem, NULL, &second), CUSP_BAD_INPUT, "NaN");
}

static int stop_at_step_five(const cusp_progress *state, void *context) {
    EXPECT(state->size == sizeof *state && state->fraction >= 0 && state->fraction <= 1);
    *(int64_t *)context = state->step;
    return state->step >= 5;
}

static int abandon(const cusp_progress *state, void *context) {
    (void)state, (void)context;
    return -1;
}

static void progress(void) {
    int64_t step = -1;
    cusp_solution *solution;
    cusp_report report = {.size = sizeof report};
    const cusp_options *options = CUSP_OPTIONS(.settings = "method = paper; neurons = 10",
                                               .progress = stop_at_step_five, .progress_context = &step);
    EXPECT(cusp_problem_solve(disc_problem(), options, &solution) == CUSP_NOT_CONVERGED);
    SUCCEEDS(cusp_solution_report(solution, &report));
    EXPECT(step == 5 && report.reason == CUSP_REASON_CANCELLED && message_has(report.message));
    EXPECT(report.parameters == 50);

    FAILS(cusp_problem_solve(disc_problem(), CUSP_OPTIONS(.progress = abandon), &solution), CUSP_CANCELLED,
          "abandoned");
    EXPECT(solution == NULL);
}

/* Two unit squares in a row, with conductivities 1 and 3 and a contact conductance of 3/2: the resistance is 2. */
static void mesh_arrays(void) {
    const double nodes[] = {0, 0, 1, 0, 2, 0, 0, 1, 1, 1, 2, 1};
    const cusp_cells blocks[] = {
        {sizeof(cusp_cells), 3, 4, 1, (int32_t[]){0, 1, 4, 3}, (int32_t[]){1}, NULL},
        {sizeof(cusp_cells), 0, 3, 2, (int32_t[]){1, 2, 5, 1, 5, 4}, (int32_t[]){2, 2}, NULL},
        {sizeof(cusp_cells), 0, 2, 1, (int32_t[]){0, 3}, (int32_t[]){1}, NULL},
    };
    const cusp_group groups[] = {{sizeof(cusp_group), 2, 1, "caf\xc3\xa9"}, {sizeof(cusp_group), 1, 1, "cold"}};
    cusp_mesh mesh = {sizeof mesh, 2, 6, nodes, 0, 3, blocks, 2, groups};
    cusp_geometry *geometry;
    cusp_problem *problem;
    cusp_solution *solution;
    cusp_summary summary = {.size = sizeof summary};
    SUCCEEDS(cusp_geometry_from_mesh(&mesh, NULL, &geometry));
    SUCCEEDS(cusp_geometry_summary(geometry, &summary));
    EXPECT(summary.region_count == 2 && !strcmp(summary.regions[0], groups[0].name) &&
           fabs(summary.measures[1] - 1) < 1e-14);
    EXPECT(summary.boundary_count == 1 && !strcmp(summary.boundaries[0], "cold") && summary.upper[0] == 2);

    SUCCEEDS(cusp_problem_create(geometry, &problem));
    SUCCEEDS(cusp_problem_region(problem, groups[0].name, CUSP_REGION(.beta = CUSP_NUMBER(1))));
    SUCCEEDS(cusp_problem_region(problem, "2", CUSP_REGION(.beta = CUSP_NUMBER(3))));
    SUCCEEDS(cusp_problem_interface(problem, groups[0].name, "2", CUSP_INTERFACE(.conductance = CUSP_NUMBER(1.5))));
    SUCCEEDS(cusp_problem_boundary(problem, "cold", CUSP_BOUNDARY(.dirichlet = CUSP_NUMBER(0))));
    SUCCEEDS(cusp_problem_boundary(problem, "hot",
                                   CUSP_BOUNDARY(.dirichlet = CUSP_NUMBER(1), .where = CUSP_EXPRESSION("x > 1.9999"))));
    SUCCEEDS(cusp_problem_solve(problem, NULL, &solution));

    double flux, back;
    SUCCEEDS(cusp_solution_flux(solution, "hot", &flux));
    SUCCEEDS(cusp_solution_interface_flux(solution, "2", groups[0].name, &back, NULL));
    EXPECT(fabs(flux - 0.5) < 1e-5 && fabs(back + 0.5) < 1e-5);

    mesh.node_count = 5;
    FAILS(cusp_geometry_from_mesh(&mesh, NULL, &geometry), CUSP_BAD_INPUT, "node");
}

static void files_and_reports(void) {
    cusp_solution *solution, *loaded, *copied;
    const void *bytes;
    int64_t count;
    SUCCEEDS(cusp_problem_solve(disc_problem(), NULL, &solution));
    SUCCEEDS(cusp_solution_save(solution, "c_disc.cusp"));
    SUCCEEDS(cusp_solution_load("c_disc.cusp", &loaded));
    SUCCEEDS(cusp_solution_to_bytes(loaded, &bytes, &count));
    SUCCEEDS(cusp_solution_from_bytes(bytes, count, &copied));
    EXPECT(disc_error(copied) == disc_error(solution));
    SUCCEEDS(cusp_solution_export(copied, "c_disc.vtu", NULL, 8));
    EXPECT(remove("c_disc.cusp") == 0 && remove("c_disc.vtu") == 0);

    cusp_report report = {.size = sizeof report};
    cusp_region_report disc = {.size = sizeof disc};
    SUCCEEDS(cusp_solution_report(copied, &report));
    SUCCEEDS(cusp_solution_region(copied, "minus", &disc));
    EXPECT(report.reason == CUSP_REASON_CONVERGED && report.estimated_error <= 1e-6 && isnan(report.true_error));
    EXPECT(isnan(report.resolved_size));
    EXPECT(fabs(disc.maximum - 0.25) < 1e-5 && fabs(disc.maximum_at[0] - 0.5) < 1e-3);
    EXPECT(fabs(disc.energy - 3 * M_PI / 32) < 1e-5);

    const double points[] = {0.1, 0.2, 0.6, 0, 5, 5};
    double values[3];
    int32_t regions[3];
    SUCCEEDS(cusp_solution_evaluate(copied, 2, 3, points, CUSP_EVALUATION(.values = values, .regions = regions)));
    EXPECT(!strcmp(report.regions[regions[0]], "minus") && regions[2] == -1 && isnan(values[2]));

    cusp_difference overall = {.size = sizeof overall};
    values[1] += 0.5;
    SUCCEEDS(cusp_solution_compare(copied, 2, 3, points, values, 1, &overall, NULL));
    EXPECT(overall.count == 2 && overall.worst_index == 1 && fabs(overall.maximum - 0.5) < 1e-12);
}

/* The file's figures are those of MadeUpReport.cs. */
static void error_bars(void) {
    cusp_solution *solution;
    cusp_report report = {.size = sizeof report};
    cusp_region_report region = {.size = sizeof region};
    cusp_interface_report back = {.size = sizeof back};
    SUCCEEDS(cusp_solution_load("line-bars.cusp", &solution));
    SUCCEEDS(cusp_solution_report(solution, &report));
    EXPECT(report.energy_error == 0.375 && report.resolved_size == 0.015 && strstr(report.text, " 0 \xc2\xb1 4e-9"));
    SUCCEEDS(cusp_solution_region(solution, "minus", &region));
    EXPECT(region.measure_error == 1e-3 && region.mean_error == 2e-3 && region.energy_error == 0.125);
    EXPECT(region.minimum_error == 3e-3 && region.maximum_error == 4e-3);
    SUCCEEDS(cusp_solution_interface(solution, "plus", "minus", &back));
    EXPECT(back.flux == -0.5 && back.plus_flux == -0.75 && back.flux_error == 2e-5);
    EXPECT(back.measure == 1 && back.measure_error == 6e-9);
    FAILS(cusp_solution_interface(solution, "plus", "plus", &back), CUSP_BAD_INPUT, "do not touch");

    double flux, bar;
    SUCCEEDS(cusp_solution_flux_error(solution, "left", &bar));
    EXPECT(bar == 3e-7);
    SUCCEEDS(cusp_solution_flux(solution, "cold", &flux));
    SUCCEEDS(cusp_solution_flux_error(solution, "cold", &bar));
    EXPECT(flux == -INFINITY && isnan(bar));
    FAILS(cusp_solution_flux_error(solution, "left", NULL), CUSP_BAD_INPUT, "flux_error is null");
}

int main(int argc, char **argv) {
    return run_test(argc, argv,
                    (test[]){TEST(handles),
                             TEST(structs),
                             TEST(older_structs),
                             TEST(bad_input),
                             TEST(callbacks),
                             TEST(progress),
                             TEST(mesh_arrays),
                             TEST(files_and_reports),
                             TEST(error_bars),
                             {0}});
}
