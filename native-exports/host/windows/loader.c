#include "../loader.h"

#include <stdlib.h>
#include <wchar.h>
#include <windows.h>

enum {
    LONGEST_PATH = 32768 /* in UTF-16 units, the zero included */
};

static BOOL find_beside(const char *file, wchar_t *path) {
    const DWORD flags = GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT;
    static const wchar_t inside_this_module;
    HMODULE self;
    if (!GetModuleHandleExW(flags, &inside_this_module, &self) || !GetModuleFileNameW(self, path, LONGEST_PATH))
        return FALSE;
    wchar_t *name = wcsrchr(path, L'\\') + 1;
    return MultiByteToWideChar(CP_UTF8, 0, file, -1, name, (int)(path + LONGEST_PATH - name)) > 0;
}

void *load_beside(const char *file, const char *symbol) {
    wchar_t *path = malloc(LONGEST_PATH * sizeof *path);
    HMODULE library = NULL;
    if (path && find_beside(file, path)) {
        DWORD host_mode;
        SetThreadErrorMode(SEM_FAILCRITICALERRORS, &host_mode); /* A damaged file must not open a dialog box. */
        library = LoadLibraryExW(path, NULL, LOAD_LIBRARY_SEARCH_SYSTEM32);
        SetThreadErrorMode(host_mode, NULL);
    }
    free(path);
    return library ? (void *)GetProcAddress(library, symbol) : NULL;
}
