#include "cpu.h"

#if defined(__x86_64__) || defined(_M_X64)
#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint32_t eax, ebx, ecx, edx;
} registers;

#ifdef _MSC_VER
#include <intrin.h>

static registers cpuid(uint32_t leaf) {
    int out[4];
    __cpuidex(out, (int)leaf, 0);
    return (registers){(uint32_t)out[0], (uint32_t)out[1], (uint32_t)out[2], (uint32_t)out[3]};
}

static uint32_t state_that_the_system_saves(void) { return (uint32_t)_xgetbv(0); }
#else
static registers cpuid(uint32_t leaf) {
    registers out;
    __asm__("cpuid" : "=a"(out.eax), "=b"(out.ebx), "=c"(out.ecx), "=d"(out.edx) : "a"(leaf), "c"(0));
    return out;
}

static uint32_t state_that_the_system_saves(void) {
    uint32_t low;
    __asm__ volatile("xgetbv" : "=a"(low) : "c"(0) : "edx");
    return low;
}
#endif

/* GLIBC_TUNABLES=glibc.cpu.hwcaps=-AVX2 hides a feature from a process. */
#ifdef __GLIBC__
#include <sys/platform/x86.h>
#define HAS(feature, word, bit) ((word) >> (bit)&1 && CPU_FEATURE_ACTIVE(feature))
#else
#define HAS(feature, word, bit) ((word) >> (bit)&1)
#endif

/* Windows may enable less than XCR0 shows, as Wine 8 does. A core's runtime asks it, and ends the host if refused. */
#ifdef _WIN32
#include <windows.h>
static uint32_t usable_state(void) { return state_that_the_system_saves() & (uint32_t)GetEnabledXStateFeatures(); }
#else
static uint32_t usable_state(void) { return state_that_the_system_saves(); }
#endif

/* Bits of XCR0: the XMM and YMM registers, and with them AVX-512's masks and both parts of its ZMM registers. */
enum {
    AVX_STATE = 0x06,
    AVX512_STATE = 0xE6
};

int cpu_vector_bits(void) {
    if (cpuid(0).eax < 7)
        return 128;
    uint32_t basic = cpuid(1).ecx, structured = cpuid(7).ebx, extended = cpuid(0x80000001).ecx;
    uint32_t state = HAS(OSXSAVE, basic, 27) ? usable_state() : 0;
    bool v2 = HAS(SSE3, basic, 0) && HAS(SSSE3, basic, 9) && HAS(SSE4_1, basic, 19) && HAS(SSE4_2, basic, 20) &&
              HAS(POPCNT, basic, 23);
    bool v3 = v2 && (state & AVX_STATE) == AVX_STATE && HAS(FMA, basic, 12) && HAS(MOVBE, basic, 22) &&
              HAS(AVX, basic, 28) && HAS(F16C, basic, 29) && HAS(BMI1, structured, 3) && HAS(AVX2, structured, 5) &&
              HAS(BMI2, structured, 8) && HAS(LZCNT, extended, 5);
    bool v4 = v3 && (state & AVX512_STATE) == AVX512_STATE && HAS(AVX512F, structured, 16) &&
              HAS(AVX512DQ, structured, 17) && HAS(AVX512CD, structured, 28) && HAS(AVX512BW, structured, 30) &&
              HAS(AVX512VL, structured, 31);
    return v4 ? 512 : v3 ? 256 : 128;
}
#else
int cpu_vector_bits(void) { return 128; }
#endif
