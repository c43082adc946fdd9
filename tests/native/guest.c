/* The library as a guest in its host's process. */
#include <fenv.h>
#include <limits.h>
#include <locale.h>
#include <malloc.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>
#include <xmmintrin.h>

#include "checks.h"

#define QUICK CUSP_OPTIONS(.tolerance = 1e-4)

/* A number from /proc/self/status. */
static long process_status(const char *key) {
    char line[256];
    long value = -1;
    FILE *file = fopen("/proc/self/status", "r");
    while (fgets(line, sizeof line, file)) {
        if (strncmp(line, key, strlen(key)) == 0) {
            value = atol(line + strlen(key) + 1);
        }
    }
    fclose(file);
    return value;
}

static unsigned control_bits(void) { return _mm_getcsr() & ~_MM_EXCEPT_MASK; }

static int expect_host_mode(const cusp_progress *progress, void *context) {
    (void)progress;
    EXPECT(control_bits() == *(unsigned *)context && fegetround() == FE_UPWARD);
    return 0;
}

static void floating_point(void) {
    fesetround(FE_UPWARD);
    _mm_setcsr(_mm_getcsr() | 0x8040); /* no subnormal numbers, as with -ffast-math */
    feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
    unsigned host_bits = control_bits();

    cusp_solution *solution;
    cusp_report odd = {.size = sizeof odd};
    feclearexcept(FE_ALL_EXCEPT);
    SUCCEEDS(cusp_problem_solve(disc_problem(),
                                CUSP_OPTIONS(.progress = expect_host_mode, .progress_context = &host_bits), &solution));
    SUCCEEDS(cusp_solution_report(solution, &odd));
    EXPECT(control_bits() == host_bits && fegetround() == FE_UPWARD);
    EXPECT(fetestexcept(FE_ALL_EXCEPT) == 0);
    EXPECT(fegetexcept() == (FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW));

    fesetenv(FE_DFL_ENV);
    EXPECT(solve_disc(NULL).estimated_error == odd.estimated_error);
}

static volatile sig_atomic_t signals_seen;

static void count_signal(int number) {
    (void)number;
    signals_seen++;
}

static int raise_signals(const cusp_progress *progress, void *context) {
    (void)progress;
    *(int *)context += 2;
    return raise(SIGINT) || raise(SIGRTMIN);
}

static void expect_same_handlers_after_solve(const cusp_options *options) {
    struct sigaction before[NSIG] = {0}, after;
    for (int number = 1; number < NSIG; number++) {
        sigaction(number, NULL, &before[number]);
    }
    solve_disc(options);
    for (int number = 1; number < NSIG; number++) {
        if (sigaction(number, NULL, &after) == 0) {
            EXPECT(after.sa_handler == before[number].sa_handler);
            EXPECT(((after.sa_flags ^ before[number].sa_flags) & (SA_SIGINFO | SA_RESTART | SA_ONSTACK)) == 0);
        }
    }
}

static void signals(void) {
    signal(SIGINT, count_signal);
    signal(SIGFPE, count_signal);
    signal(SIGPIPE, SIG_DFL);
    expect_same_handlers_after_solve(QUICK);

    int raised = 0;
    signal(SIGSEGV, count_signal);
    signal(SIGRTMIN, count_signal);
    expect_same_handlers_after_solve(CUSP_OPTIONS(.progress = raise_signals, .progress_context = &raised));
    EXPECT(raised > 0 && signals_seen >= raised);
}

static void locale(void) {
    EXPECT(setlocale(LC_ALL, "de_DE") != NULL);
    cusp_geometry *geometry;
    SUCCEEDS(cusp_geometry_read(mesh_path, NULL, &geometry));
    solve_disc(CUSP_OPTIONS(.tolerance = 2.5e-4, .settings = "max_seconds = 99.5"));
    EXPECT(!strcmp(setlocale(LC_ALL, NULL), "de_DE") && !strcmp(localeconv()->decimal_point, ","));
}

/* Beside the caller's, the only thread is the runtime's finalizer, which sleeps. */
static void expect_one_thread(const cusp_options *options) {
    EXPECT(solve_disc(options).threads == 1);
    EXPECT(process_status("Threads") <= 2);
}

static void thread_limit(void) {
    unsetenv("OMP_NUM_THREADS");
    expect_one_thread(CUSP_OPTIONS(.threads = 1));
}

static void omp_num_threads(void) {
    setenv("OMP_NUM_THREADS", "1", 1);
    expect_one_thread(NULL);
}

static void affinity(void) {
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(sched_getcpu(), &one);
    unsetenv("OMP_NUM_THREADS");
    EXPECT(sched_setaffinity(0, sizeof one, &one) == 0);
    expect_one_thread(NULL);
}

static void silence(void) {
    FILE *captured = tmpfile();
    int error_stream = dup(STDERR_FILENO);
    cusp_geometry *geometry;
    dup2(fileno(captured), STDOUT_FILENO);
    dup2(fileno(captured), STDERR_FILENO);
    solve_disc(QUICK);
    cusp_geometry_read("no such file", NULL, &geometry);
    dup2(error_stream, STDERR_FILENO);
    EXPECT(lseek(fileno(captured), 0, SEEK_END) == 0);
}

/* The child solves with threads, forks in its turn, and ends by exit(), which runs the runtime's own handlers. */
static void solve_in_child(cusp_problem *inherited, int depth) {
    pid_t child = fork();
    if (child == 0) {
        cusp_solution *solution;
        alarm(100);
        FAILS(cusp_problem_solve(inherited, NULL, &solution), CUSP_BAD_HANDLE, "A forked child");
        solve_disc(CUSP_OPTIONS(.threads = 2));
        if (depth > 1) {
            solve_in_child(disc_problem(), depth - 1);
        }
        exit(0);
    }
    int status;
    EXPECT(waitpid(child, &status, 0) == child && WIFEXITED(status) && WEXITSTATUS(status) == 0);
}

static void forks(void) {
    solve_disc(CUSP_OPTIONS(.threads = 2));
    solve_in_child(disc_problem(), 3);
    solve_disc(QUICK);
}

static atomic_bool forks_are_done;

static void *solve_until_told(void *unused) {
    while (!forks_are_done) {
        solve_disc(CUSP_OPTIONS(.tolerance = 1e-4, .threads = 2));
    }
    return unused;
}

static void fork_while_solving(void) {
    pthread_t thread;
    cusp_problem *problem = disc_problem();
    EXPECT(pthread_create(&thread, NULL, solve_until_told, NULL) == 0);
    for (int round = 0; round < 4; round++) {
        usleep(5000);
        solve_in_child(problem, 1);
    }
    forks_are_done = true;
    pthread_join(thread, NULL);
}

static long least_memory_in_cycles(int count) {
    long least = LONG_MAX;
    for (int cycle = 0; cycle < count; cycle++) {
        solve_disc(CUSP_OPTIONS(.tolerance = 1e-2, .threads = 1));
        long resident = process_status("VmRSS");
        least = resident < least ? resident : least;
    }
    return least;
}

/* Memory rises and falls between collections, so its low points are compared, once it has warmed up. */
static void cycles(void) {
    least_memory_in_cycles(200);
    long early = least_memory_in_cycles(300);
    size_t early_heap = mallinfo2().uordblks;
    least_memory_in_cycles(200);
    long late = least_memory_in_cycles(300);
    printf("Least resident memory: %ld kB in cycles 201 to 500, %ld kB in 701 to 1000\n", early, late);
    EXPECT(late < early + 4000 && mallinfo2().uordblks < early_heap + 64000);
}

int main(int argc, char **argv) {
    return run_test(argc, argv,
                    (test[]){TEST(floating_point),
                             TEST(signals),
                             TEST(locale),
                             TEST(thread_limit),
                             TEST(omp_num_threads),
                             TEST(affinity),
                             TEST(silence),
                             {"fork", forks},
                             TEST(fork_while_solving),
                             TEST(cycles),
                             {0}});
}
