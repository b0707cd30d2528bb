/* What a host on Windows does to the library: unloads it, and gives it that system's paths and locked files.
 * It is loaded by name, since a program that links it could not unload it. */
#include "check.h"

#include <string.h>
#include <windows.h>

static HMODULE library;

#define CALL(name) ((__typeof__(&name))(void (*)(void))GetProcAddress(library, #name))

/* For check.c. */
const char *fo_last_error(void) { return CALL(fo_last_error)(); }

static fo_oracle *line_of(int64_t count) {
    const double points[] = {0, 1, 2, 3};
    fo_oracle *oracle;
    CHECK(library = LoadLibraryW(L"fastoracle.dll"));
    OK(CALL(fo_oracle_create)(points, count, 1, NULL, &oracle));
    return oracle;
}

static int64_t count_of(fo_oracle *oracle) {
    int64_t bound;
    OK(CALL(fo_oracle_id_bound)(oracle, &bound));
    return bound;
}

static int64_t count_saved_in(const char *path) {
    fo_oracle *loaded;
    OK(CALL(fo_oracle_load)(path, NULL, &loaded));
    return count_of(loaded);
}

static DWORD WINAPI load_use_and_free(void *unused) {
    (void)unused;
    for (int round = 0; round < 20; round++) {
        fo_oracle *oracle = line_of(3);
        CHECK(CALL(fo_vector_bits)() == atoi(getenv("EXPECTED_VECTOR_BITS")));
        CHECK(FreeLibrary(library) && GetModuleHandleW(L"fastoracle.dll") == library && count_of(oracle) == 3);
    }
    return 0;
}

TEST(the_library_outlives_FreeLibrary_and_the_thread_that_started_it) {
    HANDLE thread = CreateThread(NULL, 0, load_use_and_free, NULL, 0, NULL);
    CHECK(thread && WaitForSingleObject(thread, INFINITE) == WAIT_OBJECT_0);
    load_use_and_free(NULL);
}

TEST(a_path_may_have_any_characters) {
    fo_oracle *oracle = line_of(2);
    OK(CALL(fo_oracle_save)(oracle, ".\\Łódź 東京 🛰.oracle"));
    CHECK(GetFileAttributesW(L"Łódź 東京 🛰.oracle") != INVALID_FILE_ATTRIBUTES);
    CHECK(count_saved_in("./Łódź 東京 🛰.ORACLE") == 2);
}

TEST(a_path_may_be_longer_than_MAX_PATH) {
    char path[251] = "";
    memset(path, 'n', sizeof path - 1);
    CHECK(GetFullPathNameA(".", 0, NULL, NULL) + strlen(path) > MAX_PATH);
    fo_oracle *oracle = line_of(2);
    OK(CALL(fo_oracle_save)(oracle, path));
    CHECK(count_saved_in(path) == 2);
}

TEST(a_file_is_replaced_though_its_oracle_is_in_use) {
    fo_oracle *two = line_of(2), *loaded;
    OK(CALL(fo_oracle_save)(two, "replaced"));
    OK(CALL(fo_oracle_load)("replaced", NULL, &loaded));
    OK(CALL(fo_oracle_save)(line_of(3), "replaced"));
    CHECK(count_saved_in("replaced") == 3 && count_of(loaded) == 2);
}

TEST(a_file_that_another_program_holds_open_is_left_whole) {
    fo_oracle *two = line_of(2), *three = line_of(3);
    CHECK(CreateDirectoryW(L"held", NULL));
    OK(CALL(fo_oracle_save)(two, "held/file"));
    HANDLE held = CreateFileW(L"held/file", GENERIC_READ, FILE_SHARE_READ, NULL, OPEN_EXISTING, 0, NULL);
    GIVES(FO_IO_ERROR, CALL(fo_oracle_save)(three, "held/file"));
    CHECK(strstr(fo_last_error(), "held") && count_saved_in("held/file") == 2);
    /* Only an empty folder can be removed, so no temporary file was left. */
    CHECK(CloseHandle(held) && DeleteFileW(L"held/file") && RemoveDirectoryW(L"held"));
}
