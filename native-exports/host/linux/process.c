/* Starts the runtime without harm to the host's signals or address space, and keeps an unsafely forked child out. */
#define _GNU_SOURCE
#include "../process.h"
#include "../relay.h"

#include <signal.h>
#include <sys/mman.h>
#include <sys/resource.h>

static pthread_mutex_t starting = PTHREAD_MUTEX_INITIALIZER;
static const core *chosen;
static core guarded; /* the chosen core's table, but for the saving of a file */
static const core *_Atomic running;
static pthread_key_t ending;

/* The runtime ends the process if it cannot reserve its heap, so try the same reservation first. */
static bool runtime_fits(void) {
    const size_t most_heap = (size_t)1280 << 20, rest = (size_t)96 << 20;
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
        return true;
    size_t bytes = (limit.rlim_cur / 2 < most_heap ? limit.rlim_cur / 2 : most_heap) + rest;
    void *trial = mmap(NULL, bytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    return trial != MAP_FAILED && munmap(trial, bytes) == 0;
}

/* A write past `ulimit -f` fails, and also raises SIGXFSZ, which by default ends the host. Keep only the failure. */
static fo_status save_without_signal(fo_oracle *oracle, const char *path) {
    sigset_t file_too_large, host_mask;
    sigemptyset(&file_too_large);
    sigaddset(&file_too_large, SIGXFSZ);
    pthread_sigmask(SIG_BLOCK, &file_too_large, &host_mask);
    fo_status status = chosen->fo_oracle_save(oracle, path);
    if (!sigismember(&host_mask, SIGXFSZ)) {
        if (status < 0)
            sigtimedwait(&file_too_large, NULL, &(struct timespec){0});
        pthread_sigmask(SIG_UNBLOCK, &file_too_large, NULL);
    }
    return status;
}

bool run_on_another_thread(void *(*run)(void *), void *argument) {
    pthread_t thread;
    return create_runtime_thread(&thread, NULL, run, argument) == 0 && pthread_join(thread, NULL) == 0;
}

static void note_ending(void *me) { ((caller *)me)->core = &relay_core; }

static void start_runtime(void) {
    chosen = choose_core();
    /* The key is made before the runtime's own, so that its destructor runs first. */
    if (!runtime_fits() || pthread_key_create(&ending, note_ending) != 0)
        return;
    *chosen->create_thread = create_runtime_thread;
    struct sigaction host_sigpipe;
    sigaction(SIGPIPE, NULL, &host_sigpipe);
    runtime_is_starting = true;
    start_core(chosen);
    runtime_is_starting = false;
    sigaction(SIGPIPE, &host_sigpipe, NULL); /* The runtime has set it to be ignored. */
    guarded = *chosen;
    guarded.fo_oracle_save = save_without_signal;
    running = &guarded;
}

static fo_status refuse(caller *me, fo_status status, const char *why) {
    me->refusal = why;
    return status;
}

fo_status admit(caller *me) {
    if (fork_was_unsafe)
        return refuse(me, FO_INVALID_OPERATION,
                      "This process was forked while another thread that uses FastOracle was alive, so it cannot use "
                      "FastOracle. End such threads before the fork, or start the process with exec (\"spawn\").");
    const char *no_memory = "There is not enough memory for this thread to use FastOracle.";
    bool is_main = is_main_thread();
    if (!start_census() || !(is_main || count_this_thread()))
        return refuse(me, FO_OUT_OF_MEMORY, no_memory);
    if (!running) {
        if (is_main)
            main_thread_calls++;
        pthread_mutex_lock(&starting);
        if (!running)
            start_runtime();
        pthread_mutex_unlock(&starting);
        if (is_main)
            main_thread_calls--;
    }
    if (!running)
        return refuse(me, FO_OUT_OF_MEMORY, "FastOracle cannot start: the limit on address space is too low.");
    if (pthread_setspecific(ending, me) != 0)
        return refuse(me, FO_OUT_OF_MEMORY, no_memory);
    me->core = running;
    me->is_main = is_main;
    return FO_OK;
}
