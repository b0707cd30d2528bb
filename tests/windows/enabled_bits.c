/* Prints the width of the widest vector registers that Windows says it has enabled. */
#include <stdio.h>
#include <windows.h>

int main(void) {
    DWORD64 enabled = GetEnabledXStateFeatures();
    printf("%d", enabled & XSTATE_MASK_AVX512 ? 512 : enabled & XSTATE_MASK_AVX ? 256 : 128);
    return 0;
}
