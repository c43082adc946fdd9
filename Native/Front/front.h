/* libcusp.so is a small C library in front of the engine, which is the C# compiled by NativeAOT. It does what cannot be
 * done from inside the .NET runtime: picks the engine built for this CPU, keeps the host's floating-point mode and
 * signal handlers apart from the runtime's, and starts afresh in a forked child. */
#ifndef CUSP_FRONT_H
#define CUSP_FRONT_H

#include <fenv.h>
#include <stdbool.h>

#pragma GCC visibility push(default)
#include "cusp.h"
#pragma GCC visibility pop

/* One export of the engine, looked up on first use. */
typedef struct entry_point {
    const char *name;
    void *address;
    unsigned generation;
} entry_point;

/* One call into the engine. A callback that calls the library again nests another. */
typedef struct call {
    fenv_t host_mode;
    unsigned generation;
    bool is_running;
    struct call *outer;
} call;

/* What the engine calls back. Native/Engine/Host.cs mirrors it. */
typedef struct host_services {
    void (*set_error)(const char *message);
    void (*begin_callback)(void);
    void (*end_callback)(void);
    const char *folder;
} host_services;

/* call.c. A null address means that the engine could not be loaded; the call must be ended all the same. */
void *call_begin(call *self, entry_point *entry);
void call_end(call *self);

/* engine.c. engine_open gives null after set_error. */
const char *engine_folder(void);
void *engine_open(bool fresh_copy);

/* last_error.c */
__attribute__((format(printf, 1, 2))) void set_error(const char *format, ...);

/* signals.c. The caller holds the lock in call.c. */
void signals_before_start(void);
void signals_after_start(void);
void signals_lend(void);
void signals_return(void);

#endif
