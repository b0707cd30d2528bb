/* The command lives in a shared library, built once for each vector width. This program runs the widest that it can. */
#include "loader.h"
#include "widths.h"

#include <stdio.h>
#include <stdlib.h>

/* Two of the command's exit statuses. */
enum {
    FAILED = 2,
    INTERRUPTED = 130
};

/* The arguments are UTF-8. */
static int run(int count, char **arguments) {
    const char *name = "fastoracle-command", *symbol = "fastoracle_main";
    char narrowest[FILENAME_MAX];
    snprintf(narrowest, sizeof narrowest, LIBRARY_FILE, name, "");
    void *command = load_widest(name, symbol, NULL);
    if (!command)
        command = load_beside(narrowest, symbol);
    if (command)
        return ((int (*)(int, char **))command)(count, arguments);
    fprintf(stderr, "fastoracle: cannot load %s. Keep this program among the files that it came with.\n", narrowest);
    return FAILED;
}

#ifndef _WIN32
int main(int count, char **arguments) { return run(count, arguments); }
#else
#include <windows.h>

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
