#include "widths.h"

#include "cpu.h"
#include "loader.h"

#include <stdio.h>
#include <stdlib.h>

static int allowed_vector_bits(void) {
    const char *text = getenv("FASTORACLE_MAX_VECTOR_BITS");
    long wanted = text ? strtol(text, NULL, 10) : 0;
    int widest = cpu_vector_bits();
    return wanted > 0 && wanted < widest ? (int)wanted : widest;
}

void *load_widest(const char *name, const char *symbol, bool (*fits)(const void *address)) {
    static const struct {
        int bits;
        const char *suffix;
    } builds[] = {{512, "-avx512"}, {256, "-avx2"}};
    int allowed = allowed_vector_bits();
    for (size_t i = 0; i < sizeof builds / sizeof *builds; i++) {
        char file[FILENAME_MAX];
        snprintf(file, sizeof file, LIBRARY_FILE, name, builds[i].suffix);
        void *address = builds[i].bits <= allowed ? load_beside(file, symbol) : NULL;
        if (address && (!fits || fits(address)))
            return address;
    }
    return NULL;
}
