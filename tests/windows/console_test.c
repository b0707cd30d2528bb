/* The command on a console. Each test starts itself again on a new one, which it can read and interrupt. */
#include "check.h"

#include <wchar.h>
#include <windows.h>

enum {
    LATIN_CODE_PAGE = 437,
    PATIENCE_MS = 120000
};

static HANDLE start(const wchar_t *command, DWORD flags, HANDLE output) {
    STARTUPINFOW startup = {.cb = sizeof startup, .dwFlags = STARTF_USESTDHANDLES, .hStdOutput = output};
    startup.hStdError = output;
    PROCESS_INFORMATION started;
    CHECK(CreateProcessW(NULL, _wcsdup(command), NULL, NULL, TRUE, flags, NULL, NULL, &startup, &started));
    return started.hProcess;
}

static DWORD exit_status(HANDLE process) {
    DWORD status;
    if (WaitForSingleObject(process, PATIENCE_MS) != WAIT_OBJECT_0)
        CHECK(TerminateProcess(process, 1) && !"the process ended in time");
    CHECK(GetExitCodeProcess(process, &status));
    return status;
}

/* The screen of a console that is this test's alone, in a code page that lacks most letters. */
static HANDLE own_console(void) {
    if (!getenv("ON_OWN_CONSOLE")) {
        CHECK(SetEnvironmentVariableW(L"ON_OWN_CONSOLE", L"1"));
        exit((int)exit_status(start(GetCommandLineW(), CREATE_NO_WINDOW, GetStdHandle(STD_ERROR_HANDLE))));
    }
    SECURITY_ATTRIBUTES inherited = {.nLength = sizeof inherited, .bInheritHandle = TRUE};
    HANDLE screen = CreateFileW(L"CONOUT$", GENERIC_READ | GENERIC_WRITE, FILE_SHARE_READ | FILE_SHARE_WRITE,
                                &inherited, OPEN_EXISTING, 0, NULL);
    CHECK(screen != INVALID_HANDLE_VALUE && SetConsoleOutputCP(LATIN_CODE_PAGE));
    return screen;
}

static BOOL shows(HANDLE screen, const wchar_t *wanted) {
    wchar_t text[4000] = {0};
    CHECK(ReadConsoleOutputCharacterW(screen, text, COUNT(text) - 1, (COORD){0, 0}, &(DWORD){0}));
    return wcsstr(text, wanted) != NULL;
}

static DWORD mode_of(HANDLE screen) {
    DWORD mode;
    CHECK(GetConsoleMode(screen, &mode));
    return mode;
}

TEST(results_and_messages_keep_their_letters_and_the_console_is_put_back) {
    HANDLE screen = own_console();
    DWORD mode = mode_of(screen);
    FILE *file = _wfopen(L"Москва.csv", L"wb");
    CHECK(file && fputs("name,x,y\r\nŁódź,0,0\r\nΑθήνα,3,4\r\nC,6,0\r\n", file) >= 0 && fclose(file) == 0);
    CHECK(exit_status(start(L"fastoracle route Москва.csv --id name --radius 5 --from Łódź --to C", 0, screen)) == 0);
    CHECK(shows(screen, L"Αθήνα"));
    CHECK(exit_status(start(L"fastoracle info Київ.csv", 0, screen)) == 2 && shows(screen, L"Київ.csv"));
    CHECK(GetConsoleOutputCP() == LATIN_CODE_PAGE && mode_of(screen) == mode);
}

static BOOL WINAPI survive(DWORD event) { return event == CTRL_C_EVENT; }

TEST(ctrl_c_ends_a_search_and_the_console_is_put_back) {
    HANDLE screen = own_console();
    CHECK(SetConsoleCtrlHandler(NULL, FALSE) && SetConsoleCtrlHandler(survive, TRUE));
    CHECK(exit_status(start(L"fastoracle generate --count 200000 --output many.csv", 0, screen)) == 0);
    FILE *pairs = fopen("pairs.csv", "w");
    for (int i = 0; i < 200000; i++)
        fprintf(pairs, "%d,%d\n", i, (i * 7 + 1) % 200000);
    CHECK(fclose(pairs) == 0);
    /* An hour's work. Its progress bar tells that the search is under way. */
    HANDLE search =
        start(L"fastoracle distances many.csv --radius 0.005 --pairs pairs.csv --method dijkstra", 0, screen);
    for (int waited = 0; !shows(screen, L"searching ["); waited += 50)
        CHECK(WaitForSingleObject(search, 50) == WAIT_TIMEOUT && waited < PATIENCE_MS);
    CHECK(GenerateConsoleCtrlEvent(CTRL_C_EVENT, 0));
    CHECK(exit_status(search) == 130 && GetConsoleOutputCP() == LATIN_CODE_PAGE);
}
