/* The NativeAOT runtime was compiled by MSVC. This is what it wants from MSVC's static library, and mingw-w64 lacks. */
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

/* ---- C++'s nothrow new and its delete, under MSVC's names ---- */

void *new_one(size_t bytes, const void *tag) __asm__("??2@YAPEAX_KAEBUnothrow_t@std@@@Z");
void *new_many(size_t bytes, const void *tag) __asm__("??_U@YAPEAX_KAEBUnothrow_t@std@@@Z");
void delete_one(void *block, size_t bytes) __asm__("??3@YAXPEAX_K@Z");
void delete_many(void *block) __asm__("??_V@YAXPEAX@Z");
const char nothrow __asm__("?nothrow@std@@3Unothrow_t@1@B") = 0;

void *new_one(size_t bytes, const void *tag) { return (void)tag, malloc(bytes ? bytes : 1); }
void *new_many(size_t bytes, const void *tag) { return new_one(bytes, tag); }
void delete_one(void *block, size_t bytes) { (void)bytes, free(block); }
void delete_many(void *block) { free(block); }

/* ---- Markers ---- */

int _fltused = 1;        /* Any object that uses floating point refers to it. */
int __isa_available = 1; /* SSE2, so the loops that MSVC vectorised take their plain path. */

/* ---- Thread-locals with constructors ----
 * mingw-w64 runs the sections .CRT$XD* as a thread starts, but not for threads that are older than the DLL. MSVC's code
 * asks for them on first use. The linker sorts the sections by name, so these two enclose the others. */

typedef void (*initializer)(void);
__attribute__((section(".CRT$XDB"), used)) static const initializer first_initializer = 0;
__attribute__((section(".CRT$XDY"), used)) static const initializer last_initializer = 0;
_Thread_local bool __tls_guard;

void __dyn_tls_on_demand_init(void) {
    __tls_guard = true;
    for (uintptr_t at = (uintptr_t)&first_initializer; at != (uintptr_t)&last_initializer; at += sizeof(initializer))
        if (*(volatile initializer *)at)
            (*(volatile initializer *)at)();
}

/* ---- The stack cookie ---- */

uintptr_t __security_cookie;

/* Runs before any code that checks the cookie. Its top two bytes are zero, so that a string cannot overrun it. */
static int seed_cookie(void) {
    __security_cookie = (__builtin_ia32_rdtsc() ^ (uintptr_t)__builtin_frame_address(0)) & 0xFFFFFFFFFFFF;
    return 0;
}
__attribute__((section(".CRT$XIB"), used)) static int (*const seeder)(void) = seed_cookie;

/* A function checks its cookie as it returns, but not while an exception unwinds it. */
int __GSHandlerCheck(void) { return 1; /* ExceptionContinueSearch */ }

/* These must keep registers that a C function may change. `int $0x29` ends the process with the reason in ecx. */
__asm__(".text\n"
        ".globl __security_check_cookie, __report_rangecheckfailure, __chkstk, __guard_dispatch_icall_fptr\n"
        "__security_check_cookie: cmp __security_cookie(%rip), %rcx; jne 1f; ret\n"
        "1: mov $2, %ecx; int $0x29\n"
        "__report_rangecheckfailure: mov $8, %ecx; int $0x29\n"
        "__chkstk: jmp ___chkstk_ms\n"
        "dispatch_icall: jmp *%rax\n"
        ".section .rdata,\"dr\"\n.p2align 3\n"
        "__guard_dispatch_icall_fptr: .quad dispatch_icall\n.text\n");
