#include "check.h"

#include <math.h>
#include <string.h>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

static struct {
    const char *name;
    void (*run)(void);
} tests[256];
static int test_count;

void add_test(const char *name, void (*run)(void)) {
    CHECK(test_count < COUNT(tests));
    tests[test_count].name = name;
    tests[test_count++].run = run;
}

void check_status(fo_status actual, fo_status expected, const char *call, const char *file, int line) {
    if (actual == expected && (actual >= 0 || strlen(fo_last_error()) > 10))
        return;
    fprintf(stderr, "%s:%d: %s gave %d, not %d: %s\n", file, line, call, actual, expected, fo_last_error());
    exit(1);
}

int close_to(double actual, double expected) {
    return actual == expected || (isfinite(expected) && fabs(actual - expected) <= 1e-11 * fabs(expected));
}

int size_or_emulated(int usual, int emulated) { return getenv("EMULATED") ? emulated : usual; }

int main(int count, char **arguments) {
#ifdef _WIN32
    _setmode(_fileno(stdout), _O_BINARY); /* Lines end as on Linux, so that they can be compared. */
#endif
    for (int i = 0; i < test_count; i++) {
        if (count == 1) {
            puts(tests[i].name);
        } else if (strcmp(arguments[1], tests[i].name) == 0) {
            tests[i].run();
            return 0;
        }
    }
    return count == 1 ? 0 : 2;
}
