#define _GNU_SOURCE
#include "../loader.h"

#include <dlfcn.h>
#include <limits.h>
#include <link.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>

/* The command is in bin/, and sets this to reach lib/. */
#ifndef LIBRARY_FOLDER
#define LIBRARY_FOLDER "."
#endif

static char own_folder[PATH_MAX];

/* Runs at load time: the loader may hold a relative path, and the host may change its folder before its first call. */
__attribute__((constructor)) static void find_own_folder(void) {
    Dl_info info;
    struct link_map *self;
    if (!dladdr1(own_folder, &info, (void **)&self, RTLD_DL_LINKMAP))
        return;
    const char *file = *self->l_name ? self->l_name : (const char *)getauxval(AT_EXECFN); /* A program has no name. */
    if (realpath(file, own_folder))
        strrchr(own_folder, '/')[1] = '\0';
    else
        own_folder[0] = '\0';
}

void *load_beside(const char *file, const char *symbol) {
    char path[PATH_MAX];
    if (!*own_folder || snprintf(path, sizeof path, "%s" LIBRARY_FOLDER "/%s", own_folder, file) >= (int)sizeof path)
        return NULL;
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL), *address = library ? dlsym(library, symbol) : NULL;
    if (!address)
        dlerror(); /* The host must not find this failure there. */
    return address;
}
