#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "front.h"

static pthread_key_t message_key;

__attribute__((constructor)) static void create_key(void) { pthread_key_create(&message_key, free); }

void set_error(const char *format, ...) {
    char *message;
    va_list arguments;
    va_start(arguments, format);
    if (vasprintf(&message, format, arguments) < 0) {
        message = NULL;
    }
    va_end(arguments);
    free(pthread_getspecific(message_key));
    pthread_setspecific(message_key, message);
}

const char *cusp_last_error(void) {
    const char *message = pthread_getspecific(message_key);
    return message ? message : "";
}

void cusp_set_last_error(const char *message) { set_error("%s", message ? message : ""); }
