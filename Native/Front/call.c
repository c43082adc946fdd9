/* What happens on the way into the engine and out of it. */
#include <dlfcn.h>
#include <pthread.h>
#include <stddef.h>

#include "front.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static void *engine;
static unsigned running_calls;

/* Counts the forks since an engine was first loaded. The runtime's threads do not exist in a child, and its collector
 * would wait for them for ever, so the child abandons that engine and loads another. */
static unsigned generation;

static _Thread_local call *innermost;

static void before_fork(void) { pthread_mutex_lock(&lock); }

static void after_fork_in_parent(void) { pthread_mutex_unlock(&lock); }

static void after_fork_in_child(void) {
    if (engine) {
        if (running_calls > 0) {
            signals_return();
        }
        running_calls = 0;
        engine = NULL;
        generation++;
    }
    pthread_mutex_unlock(&lock);
}

__attribute__((constructor)) static void watch_forks(void) {
    pthread_atfork(before_fork, after_fork_in_parent, after_fork_in_child);
}

/* The engine overflows and makes NaN freely, and expects rounding to nearest with subnormal numbers. */
static void hold_host_mode(call *self) {
    fegetenv(&self->host_mode);
    fesetenv(FE_DFL_ENV);
}

static void begin_callback(void) {
    if (innermost) {
        fesetenv(&innermost->host_mode);
    }
}

static void end_callback(void) {
    if (innermost) {
        hold_host_mode(innermost);
    }
}

static void start_engine(void) {
    host_services services = {cusp_set_last_error, begin_callback, end_callback, engine_folder()};
    signals_before_start();
    engine = engine_open(generation > 0);
    void (*start)(const host_services *) = engine ? dlsym(engine, "cusp_engine_start") : NULL;
    if (start) {
        start(&services);
    }
    signals_after_start();
}

static void *resolve(entry_point *entry) {
    if (!entry->address || entry->generation != generation) {
        entry->address = dlsym(engine, entry->name);
        entry->generation = generation;
    }
    if (!entry->address) {
        set_error("the engine in %s has no %s: it is from another version. Install the library again.", engine_folder(),
                  entry->name);
    }
    return entry->address;
}

void *call_begin(call *self, entry_point *entry) {
    hold_host_mode(self);
    self->outer = innermost;
    innermost = self;

    pthread_mutex_lock(&lock);
    if (!engine) {
        start_engine();
    }
    void *address = engine ? resolve(entry) : NULL;
    self->generation = generation;
    self->is_running = address != NULL;
    if (self->is_running && running_calls++ == 0) {
        signals_lend();
    }
    pthread_mutex_unlock(&lock);
    return address;
}

void call_end(call *self) {
    pthread_mutex_lock(&lock);
    if (self->is_running && self->generation == generation && --running_calls == 0) {
        signals_return();
    }
    pthread_mutex_unlock(&lock);

    innermost = self->outer;
    fesetenv(&self->host_mode);
}
