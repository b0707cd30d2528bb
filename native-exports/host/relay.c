#include "relay.h"

#include <stdio.h>

enum {
    ERROR_BYTES = 1024 /* as LastError.cs keeps */
};

static THREAD_LOCAL char last_error[ERROR_BYTES];

typedef struct {
    fo_status (*call)(const void *packed);
    const void *packed; /* its arguments */
    char *error;
    fo_status status;
} errand;

const char *FRONT(fo_last_error)(void);

static void *run_errand(void *given) {
    errand *work = given;
    work->status = work->call(work->packed);
    if (work->status < 0)
        snprintf(work->error, ERROR_BYTES, "%s", FRONT(fo_last_error)());
    return NULL;
}

static fo_status relay(fo_status (*call)(const void *packed), const void *packed) {
    errand work = {call, packed, last_error, FO_INVALID_OPERATION};
    if (!run_on_another_thread(run_errand, &work))
        snprintf(last_error, ERROR_BYTES, "This thread is ending, and no other thread could make the call for it.");
    return work.status;
}

static const char *relayed_last_error(void) { return last_error; }

#define LIST(...) __VA_ARGS__
#define ENTRY_POINT(name, parameters, arguments, fields, members)                                                      \
    struct name##_arguments {                                                                                          \
        fields;                                                                                                        \
    };                                                                                                                 \
    fo_status FRONT(name) parameters;                                                                                  \
    static fo_status unpack_##name(const void *given) {                                                                \
        const struct name##_arguments *packed = given;                                                                 \
        return FRONT(name) members;                                                                                    \
    }                                                                                                                  \
    static fo_status relayed_##name parameters {                                                                       \
        return relay(unpack_##name, &(struct name##_arguments){LIST arguments});                                       \
    }
#include "entry_points.inc"
#undef ENTRY_POINT

const core relay_core = {
    .fo_last_error = relayed_last_error,
#define ENTRY_POINT(name, ...) .name = relayed_##name,
#include "entry_points.inc"
};
