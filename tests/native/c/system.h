/* What the tests need from the system, on Linux and on Windows. Each function ends the test if it fails. */
#ifndef SYSTEM_H
#define SYSTEM_H

#include <stddef.h>

/* The exception: this one returns null. */
void *allocate_aligned(size_t bytes, size_t alignment);
void free_aligned(void *memory);

size_t page_size(void);
/* Pages that may not be touched until they are allowed. */
char *forbidden_pages(size_t bytes);
void allow_pages(char *first, size_t bytes);
void forbid_pages(char *first, size_t bytes);
long peak_memory_kb(void);

void set_variable(const char *name, const char *value);
/* Calls `run` as this thread ends, after every library has been told that it does. One thread may use it at a time. */
void at_the_very_end_of_this_thread(void (*run)(void));

/* Paths are UTF-8. */
void make_folder(const char *path);
void remove_folder(const char *path);
void remove_file(const char *path);

#endif
