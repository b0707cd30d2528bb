#include <fastoracle.h>
#include <stdio.h>

int main(void) { printf("%d\n", (int)fo_vector_bits()); }
