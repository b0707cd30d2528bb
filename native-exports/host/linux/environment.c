/* The runtime takes settings from the DOTNET_ variables, and aborts on some. Those are meant for other programs, so it
 * is shown none. The linker sends its calls of getenv here. */
#include <string.h>

char *__real_getenv(const char *name);

char *__wrap_getenv(const char *name) {
    return strncmp(name, "DOTNET_", strlen("DOTNET_")) == 0 ? NULL : __real_getenv(name);
}
