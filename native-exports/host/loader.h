/* Loads shared libraries from beside the library or program that this code is part of, and from nowhere else. */
#ifndef FASTORACLE_LOADER_H
#define FASTORACLE_LOADER_H

#ifdef _WIN32
#define LIBRARY_FILE "%s%s.dll"
#else
#define LIBRARY_FILE "lib%s%s.so"
#endif

/* The address of a symbol in that file, or null if either is missing. The file stays loaded. */
void *load_beside(const char *file, const char *symbol);

#endif
