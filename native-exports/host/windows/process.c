/* Starts the runtime once. Windows has neither fork nor signals, so every thread is admitted. */
#include "../process.h"
#include "../relay.h"

#include <windows.h>

static const core *running;
static DWORD ending_slot = FLS_OUT_OF_INDEXES;

/* Destructors of thread-locals run under the loader's lock, where no new thread can start. So the thread that makes
 * their calls is started ahead, and serves one at a time. */
static struct {
    HANDLE thread, has_work, is_idle;
    SRWLOCK turn;
    void *(*run)(void *);
    void *argument;
} stand_in = {.turn = SRWLOCK_INIT};

static DWORD WINAPI serve(void *unused) {
    (void)unused;
    while (SignalObjectAndWait(stand_in.is_idle, stand_in.has_work, INFINITE, FALSE) == WAIT_OBJECT_0)
        stand_in.run(stand_in.argument);
    return 0;
}

/* False if it is gone, as every other thread is while the process ends. */
static bool wait_for_stand_in(void) {
    const HANDLE either[] = {stand_in.is_idle, stand_in.thread};
    return WaitForMultipleObjects(2, either, FALSE, INFINITE) == WAIT_OBJECT_0;
}

static void start_stand_in(void) {
    stand_in.has_work = CreateEventW(NULL, FALSE, FALSE, NULL);
    stand_in.is_idle = CreateEventW(NULL, FALSE, FALSE, NULL);
    stand_in.thread = CreateThread(NULL, 0, serve, NULL, 0, NULL);
    wait_for_stand_in();
}

bool run_on_another_thread(void *(*run)(void *), void *argument) {
    if (WaitForSingleObject(stand_in.thread, 0) != WAIT_TIMEOUT)
        return false;
    AcquireSRWLockExclusive(&stand_in.turn);
    stand_in.run = run;
    stand_in.argument = argument;
    bool has_run = SetEvent(stand_in.has_work) && wait_for_stand_in();
    ReleaseSRWLockExclusive(&stand_in.turn);
    return has_run;
}

static void WINAPI note_ending(void *me) {
    if (me)
        ((caller *)me)->core = &relay_core;
}

static BOOL CALLBACK start_runtime(INIT_ONCE *once, void *parameter, void **context) {
    (void)once, (void)parameter, (void)context;
    /* A runtime cannot be unloaded, so FreeLibrary must leave this library, which remembers it, in place. */
    HMODULE self;
    GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN, (LPCWSTR)&running,
                       &self);
    ending_slot = FlsAlloc(note_ending); /* Before the runtime's own slot, so that its callback runs first. */
    start_stand_in();
    running = choose_core();
    start_core(running);
    return TRUE;
}

fo_status admit(caller *me) {
    static INIT_ONCE once = INIT_ONCE_STATIC_INIT;
    InitOnceExecuteOnce(&once, start_runtime, NULL, NULL);
    FlsSetValue(ending_slot, me);
    me->core = running;
    return FO_OK;
}
