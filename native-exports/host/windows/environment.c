/* The runtime takes settings from the DOTNET_ variables, and aborts on some. Those are meant for other programs, so it
 * is shown none. These definitions take the place of the import from kernel32. */
#include <wchar.h>

/* <windows.h> would declare the function as an import. */
#define GetEnvironmentVariableW imported_GetEnvironmentVariableW
#include <windows.h>
#undef GetEnvironmentVariableW

typedef DWORD WINAPI variable_reader(const wchar_t *name, wchar_t *value, DWORD capacity);

DWORD WINAPI GetEnvironmentVariableW(const wchar_t *name, wchar_t *value, DWORD capacity) {
    if (_wcsnicmp(name, L"DOTNET_", wcslen(L"DOTNET_")) == 0) {
        SetLastError(ERROR_ENVVAR_NOT_FOUND);
        return 0;
    }
    void *real = (void *)GetProcAddress(GetModuleHandleW(L"kernel32.dll"), "GetEnvironmentVariableW");
    return ((variable_reader *)real)(name, value, capacity);
}

variable_reader *const __imp_GetEnvironmentVariableW = GetEnvironmentVariableW;
