/* A small test harness. `PROGRAM` lists its tests, and `PROGRAM NAME` runs one, so each has a process to itself. */
#ifndef CHECK_H
#define CHECK_H

#include <fastoracle.h>
#include <stdio.h>
#include <stdlib.h>

#ifdef __cplusplus
extern "C" {
#endif

void add_test(const char *name, void (*run)(void));
void check_status(fo_status actual, fo_status expected, const char *call, const char *file, int line);
int close_to(double actual, double expected);
/* The size of a test. An emulator is some fifty times slower, so its runner sets EMULATED, and gets the second. */
int size_or_emulated(int usual, int emulated);

#ifdef __cplusplus
}
#endif

#define TEST(name)                                                                                                     \
    static void name(void);                                                                                            \
    __attribute__((constructor)) static void add_##name(void) { add_test(#name, name); }                               \
    static void name(void)

#define CHECK(...)                                                                                                     \
    ((__VA_ARGS__) ? (void)0 : (fprintf(stderr, "%s:%d: not so: %s\n", __FILE__, __LINE__, #__VA_ARGS__), exit(1)))

/* An error must also come with a sentence. */
#define GIVES(expected, call) check_status(call, expected, #call, __FILE__, __LINE__)
#define OK(call) GIVES(FO_OK, call)
#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

#endif
