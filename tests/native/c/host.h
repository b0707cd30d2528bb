/* Work for the tests of the library in someone else's process. */
#ifndef HOST_H
#define HOST_H

#include "workout.h"

static inline uint64_t all_workouts(void) {
    uint64_t hash = 0;
    for (int which = 0; which < WORKOUT_PLANS; which++) {
        workout plan = workout_plan(which, 160);
        plan.threads = 2;
        hash = hash * 31 + run_workout(&plan);
    }
    return hash;
}

/* Enough garbage for several collections. */
static inline void *churn(void *unused) {
    for (int i = 0; i < size_or_emulated(20000, 5000); i++) {
        scene s = fork_scene();
        close_scene(&s);
    }
    return unused;
}

#endif
