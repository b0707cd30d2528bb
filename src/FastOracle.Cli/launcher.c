/* The command lives in a shared library, built once for each vector width. This program runs the widest that it can. */
#define _GNU_SOURCE
#include "loader.h"
#include "widths.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Two of the command's exit statuses. */
enum {
    FAILED = 2,
    INTERRUPTED = 130
};

#ifdef __GLIBC__
#include <dlfcn.h>
#include <malloc.h>
#include <pthread.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

/* Under `ulimit -v` the command reports the memory that it cannot get. The runtime beneath it does not: it crashes if
 * it cannot start, grow the stack, or make a small allocation of its own. This part forestalls each of those. */
enum {
    STACK_BYTES = 1 << 20,
    STARTING_BYTES = 12 << 20 /* the runtime's threads and tables */
};

static size_t address_limit; /* 0 if there is none */

static _Noreturn void end_for_lack_of_memory(void) {
    static const char message[] = "fastoracle: There is not enough memory.\n";
    static pthread_mutex_t first_to_fail = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&first_to_fail);
    (void)!write(STDERR_FILENO, message, sizeof message - 1);
    _exit(FAILED);
}

static void *checked(void *memory) {
    if (!memory && address_limit)
        end_for_lack_of_memory();
    return memory;
}

/* These two serve the runtime and the C library. The points and searches use realloc and aligned_alloc, whose failures
 * the command handles. Both are first called before there is a second thread. */
void *malloc(size_t bytes) {
    static void *(*next)(size_t);
    if (!next)
        next = (void *(*)(size_t))dlsym(RTLD_NEXT, "malloc");
    return checked(next(bytes));
}

void *calloc(size_t count, size_t bytes) {
    static void *(*next)(size_t, size_t);
    if (!next)
        next = (void *(*)(size_t, size_t))dlsym(RTLD_NEXT, "calloc");
    return checked(next(count, bytes));
}

/* The runtime reserves half of the limit for its heap, or less. */
static void require_room_to_start(void) {
    if (!address_limit)
        return;
    size_t bytes = address_limit / 2 + STARTING_BYTES;
    void *trial = mmap(NULL, bytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (trial == MAP_FAILED) {
        fputs("fastoracle: There is not enough memory to start. Raise the limit on address space (ulimit -v).\n",
              stderr);
        exit(FAILED);
    }
    munmap(trial, bytes);
}

/* The first thread's stack takes address space as it grows, and keeps it. */
__attribute__((noinline)) static void grow_stack(size_t bytes) {
    volatile char room[bytes];
    room[0] = 0;
    (void)room;
}

static void fit_address_limit(void) {
    const rlim_t vast = (rlim_t)1 << 44;
    struct rlimit space, stack;
    if (getrlimit(RLIMIT_AS, &space) != 0 || space.rlim_cur > vast || getrlimit(RLIMIT_STACK, &stack) != 0)
        return;
    address_limit = space.rlim_cur;
    require_room_to_start();
    grow_stack(stack.rlim_cur / 2 < STACK_BYTES ? stack.rlim_cur / 2 : STACK_BYTES);

    /* With background collection off, the collector leaves the last page of its table of regions unmapped, and crashes
     * as its heap nears the end of the reservation. Program.cs keeps such collections from running. */
    setenv("DOTNET_gcConcurrent", "1", 1);

    /* By default each thread reserves 64 MB to allocate from, and a stack as large as `ulimit -s`. */
    mallopt(M_ARENA_MAX, 1);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    pthread_setattr_default_np(&attributes);
    pthread_attr_destroy(&attributes);
}
#else
static void require_room_to_start(void) {}
static void fit_address_limit(void) {}
#endif

/* The runtime takes settings from the DOTNET_ variables, and aborts on some. Those are meant for other programs. */
static void drop_dotnet_variables(void);

/* The arguments are UTF-8. */
static int run(int count, char **arguments) {
    const char *name = "fastoracle-command", *symbol = "fastoracle_main";
    char narrowest[FILENAME_MAX];
    snprintf(narrowest, sizeof narrowest, LIBRARY_FILE, name, "");
    drop_dotnet_variables();
    fit_address_limit();
    void *command = load_widest(name, symbol, NULL);
    if (!command)
        command = load_beside(narrowest, symbol);
    require_room_to_start();
    if (command)
        return ((int (*)(int, char **))command)(count, arguments);
    fprintf(stderr, "fastoracle: cannot load %s. Keep this program among the files that it came with.\n", narrowest);
    return FAILED;
}

#ifndef _WIN32
static void drop_dotnet_variables(void) {
    extern char **environ;
    char **kept = environ;
    for (char **variable = environ; *variable; variable++)
        if (strncmp(*variable, "DOTNET_", strlen("DOTNET_")) != 0)
            *kept++ = *variable;
    *kept = NULL;
}

int main(int count, char **arguments) { return run(count, arguments); }
#else
#include <windows.h>

static void drop_dotnet_variables(void) {
    wchar_t *copy = GetEnvironmentStringsW();
    for (wchar_t *variable = copy, *next; variable && *variable; variable = next) {
        next = variable + wcslen(variable) + 1;
        if (_wcsnicmp(variable, L"DOTNET_", wcslen(L"DOTNET_")) == 0) {
            variable[wcscspn(variable, L"=")] = 0;
            SetEnvironmentVariableW(variable, NULL);
        }
    }
    FreeEnvironmentStringsW(copy);
}

/* The command writes UTF-8, and its progress bar uses an escape sequence. A console needs to be told of both, and
 * belongs to the shell, so what is changed is put back. A zero or a null means that nothing was. */
static UINT input_code_page, output_code_page;
static HANDLE message_console;
static DWORD message_mode;

static void restore_console(void) {
    if (input_code_page)
        SetConsoleCP(input_code_page);
    if (output_code_page)
        SetConsoleOutputCP(output_code_page);
    if (message_console)
        SetConsoleMode(message_console, message_mode);
}

/* Runs after the command's own handler, and races with its return. Either way, Ctrl-C gives one status. */
static BOOL WINAPI restore_console_when_ended(DWORD event) {
    restore_console();
    if (event == CTRL_C_EVENT)
        ExitProcess(INTERRUPTED);
    return FALSE;
}

static bool is_console(DWORD stream) { return GetConsoleMode(GetStdHandle(stream), &(DWORD){0}); }

static void set_up_console(void) {
    SetConsoleCtrlHandler(restore_console_when_ended, TRUE);
    /* Of two such programs in a pipeline, the second must not put back what the first has set. */
    if (is_console(STD_INPUT_HANDLE) && GetConsoleCP() != CP_UTF8) {
        input_code_page = GetConsoleCP();
        SetConsoleCP(CP_UTF8);
    }
    if ((is_console(STD_OUTPUT_HANDLE) || is_console(STD_ERROR_HANDLE)) && GetConsoleOutputCP() != CP_UTF8) {
        output_code_page = GetConsoleOutputCP();
        SetConsoleOutputCP(CP_UTF8);
    }
    HANDLE messages = GetStdHandle(STD_ERROR_HANDLE);
    if (GetConsoleMode(messages, &message_mode) && !(message_mode & ENABLE_VIRTUAL_TERMINAL_PROCESSING)) {
        message_console = messages;
        SetConsoleMode(messages, message_mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
    }
}

static char *to_utf8(const wchar_t *text) {
    int bytes = WideCharToMultiByte(CP_UTF8, 0, text, -1, NULL, 0, NULL, NULL);
    char *converted = malloc((size_t)bytes);
    if (!converted || !WideCharToMultiByte(CP_UTF8, 0, text, -1, converted, bytes, NULL, NULL))
        exit(FAILED);
    return converted;
}

int wmain(int count, wchar_t **wide_arguments) {
    char **arguments = calloc((size_t)count + 1, sizeof *arguments);
    if (!arguments)
        return FAILED;
    for (int i = 0; i < count; i++)
        arguments[i] = to_utf8(wide_arguments[i]);
    set_up_console();
    int status = run(count, arguments);
    restore_console();
    return status;
}
#endif
