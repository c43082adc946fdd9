/* The runtime sets signal handlers for the whole process when it starts: SIGSEGV and SIGFPE, to turn its own faults
 * into exceptions, and SIGRTMIN, to stop its threads for a collection. They are in place only while a call is running.
 * It also ignores SIGPIPE, which is undone for good. */
#include <signal.h>
#include <stddef.h>

#include "front.h"

enum { BORROWED = 3 };

static struct sigaction host_actions[BORROWED], runtime_actions[BORROWED], host_pipe_action;

static int borrowed_signal(int index) { return index == 0 ? SIGSEGV : index == 1 ? SIGFPE : SIGRTMIN; }

/* The runtime passes signals that are not its own to the handler that it found when it started. That is this one,
 * which passes them on to whatever handler the host has now. */
static void relay(int number, siginfo_t *information, void *context) {
    int index = 0;
    while (borrowed_signal(index) != number) {
        index++;
    }
    const struct sigaction *host = &host_actions[index];
    if (host->sa_handler == SIG_DFL || host->sa_handler == SIG_IGN) {
        if (number != SIGRTMIN) {
            sigaction(number, host, NULL);
            raise(number);
        }
    } else if (host->sa_flags & SA_SIGINFO) {
        host->sa_sigaction(number, information, context);
    } else {
        host->sa_handler(number);
    }
}

void signals_before_start(void) {
    const struct sigaction relaying = {.sa_sigaction = relay, .sa_flags = SA_SIGINFO | SA_RESTART | SA_ONSTACK};
    sigaction(SIGPIPE, NULL, &host_pipe_action);
    for (int index = 0; index < BORROWED; index++) {
        sigaction(borrowed_signal(index), &relaying, &host_actions[index]);
    }
}

void signals_after_start(void) {
    sigaction(SIGPIPE, &host_pipe_action, NULL);
    for (int index = 0; index < BORROWED; index++) {
        sigaction(borrowed_signal(index), NULL, &runtime_actions[index]);
    }
    signals_return();
}

void signals_lend(void) {
    for (int index = 0; index < BORROWED; index++) {
        sigaction(borrowed_signal(index), &runtime_actions[index], &host_actions[index]);
    }
}

void signals_return(void) {
    for (int index = 0; index < BORROWED; index++) {
        int number = borrowed_signal(index);
        struct sigaction current;
        /* Ignoring a signal discards it where it is pending. A late one would otherwise end the process. */
        bool discard = number == SIGRTMIN && host_actions[index].sa_handler == SIG_DFL;
        sigaction(number, discard ? &(struct sigaction){.sa_handler = SIG_IGN} : &host_actions[index], &current);
        if (current.sa_handler != runtime_actions[index].sa_handler) {
            /* The host set a handler of its own during the call. */
            sigaction(number, &current, NULL);
        } else if (discard) {
            sigaction(number, &host_actions[index], NULL);
        }
    }
}
