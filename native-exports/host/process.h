/* What the front needs from each system: to start the runtime once, and to say which threads may enter it. */
#ifndef FASTORACLE_PROCESS_H
#define FASTORACLE_PROCESS_H

#include "core.h"

#include <stdbool.h>

/* A thread of the host. */
typedef struct {
    const core *core;    /* null until the thread is admitted, and the relay once it is ending */
    const char *refusal; /* this thread's last failure, if the front caused it */
    bool is_main;        /* the process's first thread, whose calls matter to a fork */
} caller;

/* Sets the caller's core, or its refusal. The first thread to come runs choose_core and start_core, of front.c. */
fo_status admit(caller *me);
const core *choose_core(void);
void start_core(const core *chosen);

#ifdef __linux__
#include "linux/threads.h"

static inline bool needs_admission(const caller *me) { return !me->core || fork_was_unsafe; }

static inline void count_calls(const caller *me, int change) {
    if (me->is_main)
        main_thread_calls += change;
}
#else
static inline bool needs_admission(const caller *me) { return !me->core; }
static inline void count_calls(const caller *me, int change) { (void)me, (void)change; }
#endif

#endif
