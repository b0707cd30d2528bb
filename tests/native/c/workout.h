/* One run through an oracle's whole life: build, change, prepare, every query, save, load, destroy. */
#ifndef WORKOUT_H
#define WORKOUT_H

#include "scene.h"

typedef struct {
    int count, dimension, threads;
    fo_oracle_options options;
    /* Where the arrays given to the library lie; NULL is malloc. They are not freed. */
    void *(*make_array)(size_t bytes);
    /* If set, room for what can be seen of the oracle before each step, which a run notes unless it may run out. */
    uint64_t *states;
    /* If set, a step may run out of memory. It must then leave the noted state, and work when it is tried again. */
    int may_run_out;
    int retries; /* how often that happened in the last run */
} workout;

/* Returns a hash of every result, which must not depend on the memory, the CPU or the state of the host. */
uint64_t run_workout(workout *plan);
/* The plans that between them reach every index, metric and specialised dimension. */
enum {
    WORKOUT_PLANS = 7,
    WORKOUT_MOST_STEPS = 1000
};
workout workout_plan(int which, int count);

#endif
