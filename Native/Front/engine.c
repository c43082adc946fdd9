/* Finds and loads the engine. NativeAOT fixes the instruction set when it compiles, and ends a process whose CPU lacks
 * it, so there is one engine for each x86-64 level. */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/platform/x86.h>
#include <sys/sendfile.h>
#include <unistd.h>

#include "front.h"

enum { LOWEST_LEVEL = 2, HIGHEST_LEVEL = 4 };

static char folder[PATH_MAX];

/* Done on loading, since the path may be relative to a working directory that the host later leaves. */
__attribute__((constructor)) static void find_folder(void) {
    Dl_info library;
    char path[PATH_MAX];
    if (dladdr(folder, &library) && realpath(library.dli_fname, path)) {
        *strrchr(path, '/') = '\0';
        if (snprintf(folder, sizeof folder, "%s/cusp", path) >= (int)sizeof folder) {
            folder[0] = '\0';
        }
    }
}

const char *engine_folder(void) { return folder; }

/* glibc's view, which covers the system's support for the wide registers and follows GLIBC_TUNABLES. */
static int cpu_level(void) {
#define HAS(feature) CPU_FEATURE_ACTIVE(feature)
    bool v2 = HAS(CMPXCHG16B) && HAS(POPCNT) && HAS(SSE3) && HAS(SSSE3) && HAS(SSE4_1) && HAS(SSE4_2);
    bool v3 = HAS(AVX) && HAS(AVX2) && HAS(BMI1) && HAS(BMI2) && HAS(F16C) && HAS(FMA) && HAS(LZCNT) && HAS(MOVBE);
    bool v4 = HAS(AVX512F) && HAS(AVX512BW) && HAS(AVX512CD) && HAS(AVX512DQ) && HAS(AVX512VL);
    return !v2 ? 1 : !v3 ? 2 : !v4 ? 3 : 4;
}

/* The highest level that may be used, or 0 after set_error. */
static int allowed_level(void) {
    int level = cpu_level();
    if (level < LOWEST_LEVEL) {
        set_error("this CPU is older than x86-64-v2 (SSE4.2), which the library needs.");
        return 0;
    }
    const char *cap = getenv("CUSP_CPU_LEVEL");
    if (!cap || !*cap) {
        return level;
    }
    if (cap[0] != 'v' || cap[1] < '0' + LOWEST_LEVEL || cap[1] > '0' + HIGHEST_LEVEL || cap[2]) {
        set_error("CUSP_CPU_LEVEL is \"%s\". It must be v2 (portable), v3 (AVX2) or v4 (AVX-512).", cap);
        return 0;
    }
    return cap[1] - '0' < level ? cap[1] - '0' : level;
}

static void *open_library(const char *path) {
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE);
    if (!library) {
        set_error("the library's engine could not be loaded: %s.", dlerror());
    }
    return library;
}

static bool copy_file(int from, int to) {
    ssize_t sent;
    do {
        sent = sendfile(to, from, NULL, INT_MAX / 2);
    } while (sent > 0 || (sent < 0 && errno == EINTR));
    return sent == 0;
}

/* The loader hands back what it has already loaded, by name or by inode, so a second runtime needs a file of its own.
 */
static void *open_copy(const char *path) {
    void *library = NULL;
    int original = open(path, O_RDONLY | O_CLOEXEC);
    int copy = original < 0 ? -1 : memfd_create("cusp-engine", MFD_CLOEXEC);
    if (copy >= 0 && copy_file(original, copy)) {
        char name[64];
        char process[24] = "self";
        ssize_t length = readlink("/proc/self", process, sizeof process - 1);
        if (length > 0) {
            process[length] = '\0';
        }
        snprintf(name, sizeof name, "/proc/%s/fd/%d", process, copy);
        library = open_library(name);
    } else {
        set_error("this process was forked after its parent used the library, and a copy of %s could not be made for "
                  "it: %s. Start the process with exec, or with multiprocessing's \"spawn\" method.",
                  path, strerror(errno));
    }
    if (copy >= 0) {
        close(copy);
    }
    if (original >= 0) {
        close(original);
    }
    return library;
}

void *engine_open(bool fresh_copy) {
    int highest = allowed_level();
    for (int level = highest; level >= LOWEST_LEVEL; level--) {
        char path[PATH_MAX + 32];
        snprintf(path, sizeof path, "%s/engine-x86-64-v%d.so", folder, level);
        if (access(path, F_OK) == 0) {
            return fresh_copy ? open_copy(path) : open_library(path);
        }
    }
    if (highest) {
        set_error("there is no engine for x86-64-v%d or below in %s. Keep that folder beside libcusp.so.", highest,
                  folder);
    }
    return NULL;
}
