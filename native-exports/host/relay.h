/* The runtime lets go of a thread as that thread ends, and aborts if it comes back. Yet the host's own destructors, of
 * pthread keys or thread-locals, may run later still, and free a searcher. Their calls are relayed: another thread
 * makes each, while the one that is ending waits. */
#ifndef FASTORACLE_RELAY_H
#define FASTORACLE_RELAY_H

#include "core.h"

#include <stdbool.h>

/* Takes the place of the core for a thread that is ending. */
extern const core relay_core;

/* Each system has its own. It returns once `run` has, or false if there is no other thread to be had. */
bool run_on_another_thread(void *(*run)(void *), void *argument);

#endif
