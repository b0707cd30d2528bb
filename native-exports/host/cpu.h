#ifndef FASTORACLE_CPU_H
#define FASTORACLE_CPU_H

/* 512 if the CPU and the system can run code for x86-64-v4, 256 for x86-64-v3, and otherwise 128. */
int cpu_vector_bits(void);

#endif
