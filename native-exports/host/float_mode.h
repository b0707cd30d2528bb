/* The thread's floating-point mode. Results assume IEEE's default: round to nearest, keep denormals, never trap. */
#ifndef FASTORACLE_FLOAT_MODE_H
#define FASTORACLE_FLOAT_MODE_H

#include <stdbool.h>
#include <stdint.h>

#if defined(__x86_64__) || defined(_M_X64)
#include <xmmintrin.h>

enum {
    DEFAULT_FLOAT_MODE = 0x1F80,
    FLOAT_STATUS_BITS = 0x3F
};

static inline uint64_t get_float_mode(void) { return _mm_getcsr(); }
static inline void set_float_mode(uint64_t mode) { _mm_setcsr((unsigned)mode); }

#elif defined(__aarch64__)

enum {
    DEFAULT_FLOAT_MODE = 0,
    FLOAT_STATUS_BITS = 0
};

static inline uint64_t get_float_mode(void) {
    uint64_t mode;
    __asm__ volatile("mrs %0, fpcr" : "=r"(mode));
    return mode;
}
static inline void set_float_mode(uint64_t mode) { __asm__ volatile("msr fpcr, %0" : : "r"(mode)); }

#else
#error "The floating-point mode of this processor is unknown."
#endif

static inline bool is_default_float_mode(uint64_t mode) {
    return (mode & ~(uint64_t)FLOAT_STATUS_BITS) == DEFAULT_FLOAT_MODE;
}

#endif
