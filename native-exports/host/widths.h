/* Chooses among builds of one library that differ in their vector width. */
#ifndef FASTORACLE_WIDTHS_H
#define FASTORACLE_WIDTHS_H

#include <stdbool.h>

/* The symbol from the widest of NAME-avx512 and NAME-avx2 that may run here, that loads, and that `fits` accepts if it
 * is given. Null leaves the caller with the 128-bit build. */
void *load_widest(const char *name, const char *symbol, bool (*fits)(const void *address));

#endif
