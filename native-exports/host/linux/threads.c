/* The runtime keeps a list of the threads that have entered it, linked through their thread-local storage. A forked
 * child inherits the list but not the threads, and the C library hands their storage to the child's new threads; the
 * next collection then hangs or aborts. So a child is safe only if each other thread on the list has storage that is
 * never reused, and was idle. Two have such storage: the first thread, and the runtime's own, which gets it here. */
#define _GNU_SOURCE
#include "threads.h"

#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

bool fork_was_unsafe;
volatile int main_thread_calls;
bool runtime_is_starting;

static atomic_int counted_threads;
static pthread_key_t departure;
static _Thread_local bool is_counted;
static _Thread_local bool forks_from_main;

bool is_main_thread(void) { return !is_counted && gettid() == getpid(); }

/* Runs twice, so that the count falls only after the runtime's own destructor has taken the thread off its list. */
static void depart(void *round) {
    if (round == &departure)
        pthread_setspecific(departure, &counted_threads);
    else
        counted_threads--;
}

bool count_this_thread(void) {
    if (!is_counted) {
        if (pthread_setspecific(departure, &departure) != 0)
            return false;
        is_counted = true;
        counted_threads++;
    }
    return true;
}

/* A thread that a language has joined may take a moment more to end. */
static void before_fork(void) {
    const struct timespec moment = {.tv_nsec = 500000};
    forks_from_main = is_main_thread();
    for (int tries = 0; tries < 20 && !fork_was_unsafe && counted_threads > is_counted; tries++)
        nanosleep(&moment, NULL);
}

static void in_child(void) {
    fork_was_unsafe |= counted_threads > is_counted || (main_thread_calls > 0 && !forks_from_main);
}

static bool census_runs;

static void begin_census(void) {
    census_runs = pthread_key_create(&departure, depart) == 0 && pthread_atfork(before_fork, NULL, in_child) == 0;
}

bool start_census(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    return pthread_once(&once, begin_census) == 0 && census_runs;
}

/* The C library's own, which the linker hides behind core.c's wrapper. */
int __real_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *), void *argument);

typedef struct {
    void *(*run)(void *);
    void *argument;
} job;

static void *run_worker(void *given) {
    job work = *(job *)given;
    free(given);
    if (count_this_thread())
        counted_threads--; /* Its maker counted it too. */
    return work.run(work.argument);
}

static int create_worker(pthread_t *thread, const pthread_attr_t *attributes, job work) {
    job *copy = malloc(sizeof *copy);
    if (!copy)
        return EAGAIN;
    *copy = work;
    counted_threads++;
    int error = __real_pthread_create(thread, attributes, run_worker, copy);
    if (error) {
        counted_threads--;
        free(copy);
    }
    return error;
}

typedef struct {
    job work;
    pthread_barrier_t has_arena;
} resident;

/* At a thread's first malloc, glibc maps 128 MB for a moment to align an arena of 64. Under `ulimit -v` the runtime
 * could fail to reserve its heap in that moment, and end the host. So the thread's maker waits until it has passed. */
static void *run_resident(void *given) {
    resident *start = given;
    job work = start->work;
    void *volatile first = malloc(1);
    free(first);
    pthread_barrier_wait(&start->has_arena);
    return work.run(work.argument);
}

static int create_resident(pthread_t *thread, job work) {
    const size_t bytes = 8 << 20;
    char *stack = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_STACK, -1, 0);
    if (stack == MAP_FAILED)
        return EAGAIN;
    mprotect(stack, (size_t)getpagesize(), PROT_NONE);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
    pthread_attr_setstack(&attributes, stack, bytes);
    resident start = {.work = work};
    pthread_barrier_init(&start.has_arena, NULL, 2);
    int error = __real_pthread_create(thread, &attributes, run_resident, &start);
    if (!error)
        pthread_barrier_wait(&start.has_arena);
    pthread_barrier_destroy(&start.has_arena);
    pthread_attr_destroy(&attributes);
    return error;
}

int create_runtime_thread(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *), void *argument) {
    /* The new thread inherits this mask, so signals meant for the host go to the host's threads. */
    const int own_signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGSYS, SIGRTMIN};
    sigset_t blocked, before;
    sigfillset(&blocked);
    for (size_t i = 0; i < sizeof own_signals / sizeof *own_signals; i++)
        sigdelset(&blocked, own_signals[i]);
    pthread_sigmask(SIG_SETMASK, &blocked, &before);
    job work = {run, argument};
    int error = runtime_is_starting ? create_resident(thread, work) : create_worker(thread, attributes, work);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return error;
}
