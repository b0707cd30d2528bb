/* The runtime keeps a few locks that only its own heap points to. LeakSanitizer does not look there, and would fail a
 * host that is built with it. The linker sends the runtime's calls for a new lock here. */
void *__real_SystemNative_LowLevelMonitor_Create(void);
__attribute__((weak)) void __lsan_ignore_object(const void *object);

void *__wrap_SystemNative_LowLevelMonitor_Create(void) {
    void *lock = __real_SystemNative_LowLevelMonitor_Create();
    if (lock && __lsan_ignore_object)
        __lsan_ignore_object(lock);
    return lock;
}
