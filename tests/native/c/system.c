#include "system.h"

#include "check.h"

#ifdef _WIN32
#include <windows.h>

#include <psapi.h>

void *allocate_aligned(size_t bytes, size_t alignment) { return _aligned_malloc(bytes, alignment); }
void free_aligned(void *memory) { _aligned_free(memory); }

size_t page_size(void) {
    SYSTEM_INFO system;
    GetSystemInfo(&system);
    return system.dwPageSize;
}

char *forbidden_pages(size_t bytes) {
    char *first = VirtualAlloc(NULL, bytes, MEM_RESERVE, PAGE_NOACCESS);
    CHECK(first);
    return first;
}

/* To Windows, a size of 0 would mean all that was reserved. */
void allow_pages(char *first, size_t bytes) { CHECK(!bytes || VirtualAlloc(first, bytes, MEM_COMMIT, PAGE_READWRITE)); }
void forbid_pages(char *first, size_t bytes) { CHECK(!bytes || VirtualFree(first, bytes, MEM_DECOMMIT)); }

long peak_memory_kb(void) {
    PROCESS_MEMORY_COUNTERS counters;
    CHECK(GetProcessMemoryInfo(GetCurrentProcess(), &counters, sizeof counters) && counters.PeakWorkingSetSize > 0);
    return (long)(counters.PeakWorkingSetSize >> 10);
}

void set_variable(const char *name, const char *value) { CHECK(SetEnvironmentVariableA(name, value)); }

static void (*last_words)(void);
static DWORD ending_thread;

/* A program's TLS callback, from which C++ destroys its thread-locals. */
static void NTAPI on_thread_event(void *module, DWORD event, void *unused) {
    (void)module, (void)unused;
    if (event == DLL_THREAD_DETACH && GetCurrentThreadId() == ending_thread) {
        ending_thread = 0;
        last_words();
    }
}
__attribute__((section(".CRT$XLY"), used)) static const PIMAGE_TLS_CALLBACK thread_callback = on_thread_event;

void at_the_very_end_of_this_thread(void (*run)(void)) {
    last_words = run;
    ending_thread = GetCurrentThreadId();
}

static const wchar_t *wide(const char *path) {
    static wchar_t converted[MAX_PATH];
    CHECK(MultiByteToWideChar(CP_UTF8, 0, path, -1, converted, COUNT(converted)));
    return converted;
}

void make_folder(const char *path) { CHECK(CreateDirectoryW(wide(path), NULL)); }
void remove_folder(const char *path) { CHECK(RemoveDirectoryW(wide(path))); }
void remove_file(const char *path) { CHECK(DeleteFileW(wide(path))); }
#else
#include <limits.h>
#include <pthread.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

void *allocate_aligned(size_t bytes, size_t alignment) {
    void *memory;
    return posix_memalign(&memory, alignment, bytes) == 0 ? memory : NULL;
}

void free_aligned(void *memory) { free(memory); }
size_t page_size(void) { return (size_t)getpagesize(); }

char *forbidden_pages(size_t bytes) {
    char *first = mmap(NULL, bytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    CHECK(first != MAP_FAILED);
    return first;
}

void allow_pages(char *first, size_t bytes) { CHECK(mprotect(first, bytes, PROT_READ | PROT_WRITE) == 0); }

void forbid_pages(char *first, size_t bytes) {
    CHECK(mmap(first, bytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0) != MAP_FAILED);
}

long peak_memory_kb(void) {
    struct rusage usage;
    CHECK(getrusage(RUSAGE_SELF, &usage) == 0);
    return usage.ru_maxrss;
}

void set_variable(const char *name, const char *value) { CHECK(setenv(name, value, 1) == 0); }

static void (*last_words)(void);
static pthread_key_t ending;
static int rounds_left;

/* Sets its key again until the last round of destructors. */
static void on_thread_end(void *value) {
    if (--rounds_left > 0)
        pthread_setspecific(ending, value);
    else
        last_words();
}

void at_the_very_end_of_this_thread(void (*run)(void)) {
    last_words = run;
    rounds_left = PTHREAD_DESTRUCTOR_ITERATIONS;
    CHECK(pthread_key_create(&ending, on_thread_end) == 0 && pthread_setspecific(ending, &ending) == 0);
}

void make_folder(const char *path) { CHECK(mkdir(path, 0700) == 0); }
void remove_folder(const char *path) { CHECK(rmdir(path) == 0); }
void remove_file(const char *path) { CHECK(unlink(path) == 0); }
#endif
