/* A census of the threads that the .NET runtime knows, which tells whether a forked child may use it. */
#ifndef FASTORACLE_THREADS_H
#define FASTORACLE_THREADS_H

#include <pthread.h>
#include <stdbool.h>

#pragma GCC visibility push(hidden)

/* Set in a child that must not enter the runtime. */
extern bool fork_was_unsafe;
/* The calls that the process's first thread is in. That thread alone writes it. */
extern volatile int main_thread_calls;
/* While set, a thread that the runtime makes is its own, and lives as long as the process. */
extern bool runtime_is_starting;

/* Call before the runtime starts. False if there is not enough memory. */
bool start_census(void);
/* Counts the calling thread until it ends. False if there is not enough memory. */
bool count_this_thread(void);
bool is_main_thread(void);
/* Stands in for pthread_create in the runtime. */
int create_runtime_thread(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *), void *argument);

#pragma GCC visibility pop

#endif
