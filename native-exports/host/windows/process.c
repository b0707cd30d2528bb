/* Starts the runtime once. Windows has neither fork nor signals, so every thread is admitted. */
#include "../process.h"

#include <windows.h>

static const core *running;

static BOOL CALLBACK start_runtime(INIT_ONCE *once, void *parameter, void **context) {
    (void)once, (void)parameter, (void)context;
    /* A runtime cannot be unloaded, so FreeLibrary must leave this library, which remembers it, in place. */
    HMODULE self;
    GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN, (LPCWSTR)&running,
                       &self);
    running = choose_core();
    start_core(running);
    return TRUE;
}

fo_status admit(caller *me) {
    static INIT_ONCE once = INIT_ONCE_STATIC_INIT;
    InitOnceExecuteOnce(&once, start_runtime, NULL, NULL);
    me->core = running;
    return FO_OK;
}
