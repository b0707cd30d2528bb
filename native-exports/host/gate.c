/* On Linux every call passes this gate on its way to the C# export of the same name. It does what managed code cannot:
 * starts the .NET runtime without harm to the host, keeps an unsafely forked child out of it, and sets the
 * floating-point mode. */
#define _GNU_SOURCE
#include "fastoracle.h"
#include "float_mode.h"
#include "threads.h"

#include <pthread.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/resource.h>

#pragma GCC visibility push(hidden)
const char *managed_fo_last_error(void);
const char *managed_fo_version(void);
int32_t managed_fo_vector_bits(void);
#pragma GCC visibility pop

typedef struct {
    enum {
        STRANGER,
        MAIN_THREAD,
        OTHER_THREAD
    } role;
    const char *refusal; /* this thread's last failure, if the gate caused it */
} caller;

static _Thread_local caller this_caller;
static pthread_mutex_t starting = PTHREAD_MUTEX_INITIALIZER;
static const char *_Atomic version; /* set once the runtime has started */
static int32_t vector_bits;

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

static void start_runtime(void) {
    struct sigaction host_sigpipe;
    sigaction(SIGPIPE, NULL, &host_sigpipe);
    runtime_is_starting = true;
    vector_bits = managed_fo_vector_bits();
    runtime_is_starting = false;
    sigaction(SIGPIPE, &host_sigpipe, NULL); /* The runtime has set it to be ignored. */
    version = managed_fo_version();
}

static fo_status refuse(caller *me, fo_status status, const char *why) {
    me->refusal = why;
    return status;
}

/* The slow way in: a thread's first call, and every call of an unsafe child. */
__attribute__((cold)) static fo_status admit(caller *me) {
    if (fork_was_unsafe)
        return refuse(me, FO_INVALID_OPERATION,
                      "This process was forked while another thread that uses FastOracle was alive, so it cannot use "
                      "FastOracle. End such threads before the fork, or start the process with exec (\"spawn\").");
    bool is_main = is_main_thread();
    if (!start_census() || !(is_main || count_this_thread()))
        return refuse(me, FO_OUT_OF_MEMORY, "There is not enough memory for this thread to use FastOracle.");
    if (!version) {
        main_thread_calls += is_main;
        pthread_mutex_lock(&starting);
        if (!version && runtime_fits())
            start_runtime();
        pthread_mutex_unlock(&starting);
        main_thread_calls -= is_main;
    }
    if (!version)
        return refuse(me, FO_OUT_OF_MEMORY, "FastOracle cannot start: the limit on address space is too low.");
    me->role = is_main ? MAIN_THREAD : OTHER_THREAD;
    return FO_OK;
}

typedef struct {
    caller *me;
    uint64_t host_float_mode;
    fo_status status;
} visit;

static inline visit enter(void) {
    visit call = {&this_caller, get_float_mode(), FO_OK};
    if (!is_default_float_mode(call.host_float_mode))
        set_float_mode(DEFAULT_FLOAT_MODE);
    if (call.me->role == STRANGER || fork_was_unsafe)
        call.status = admit(call.me);
    if (call.me->role == MAIN_THREAD)
        main_thread_calls++;
    return call;
}

static inline fo_status leave(visit call, fo_status status) {
    if (status < 0 && call.status == FO_OK)
        call.me->refusal = NULL;
    if (call.me->role == MAIN_THREAD)
        main_thread_calls--;
    if (!is_default_float_mode(call.host_float_mode))
        set_float_mode(call.host_float_mode);
    return status;
}

#define ENTRY_POINT(name, parameters, arguments)                                                                       \
    __attribute__((visibility("hidden"))) fo_status managed_##name parameters;                                         \
    fo_status name parameters {                                                                                        \
        visit call = enter();                                                                                          \
        return leave(call, call.status == FO_OK ? managed_##name arguments : call.status);                             \
    }
#include "entry_points.inc"

const char *fo_last_error(void) {
    visit call = enter();
    const char *text = call.me->refusal ? call.me->refusal : managed_fo_last_error();
    leave(call, FO_OK);
    return text;
}

const char *fo_version(void) {
    leave(enter(), FO_OK);
    return version ? version : "";
}

int32_t fo_vector_bits(void) {
    leave(enter(), FO_OK);
    return vector_bits;
}
