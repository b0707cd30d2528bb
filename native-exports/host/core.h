/* A core is the engine and its .NET runtime, compiled for one vector width. The library holds the narrowest, and each
 * wider one is a file beside it that exports nothing but this table. */
#ifndef FASTORACLE_CORE_H
#define FASTORACLE_CORE_H

#include "fastoracle.h"

#ifdef __linux__
#include <pthread.h>

typedef int thread_maker(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *), void *argument);
#endif

typedef struct {
    /* Names the release and its C interface. It stays first, so that any release can tell another's table. */
    const char *identity;
#ifdef __linux__
    /* Holds what the runtime calls in place of pthread_create. Set it before the first call. */
    thread_maker **create_thread;
#endif
    const char *(*fo_last_error)(void);
    const char *(*fo_version)(void);
    int32_t (*fo_vector_bits)(void);
#define ENTRY_POINT(name, parameters, ...) fo_status(*name) parameters;
#include "entry_points.inc"
#undef ENTRY_POINT
} core;

extern const core fastoracle_core;

/* The C# export and the front's function both answer to the header's name. On Windows the list of exports gives that
 * name to the front's; on Linux the C# object's symbols are renamed. */
#ifdef _WIN32
#define MANAGED(name) name
#define FRONT(name) front_##name
#else
#define MANAGED(name) managed_##name
#define FRONT(name) name
#endif

#ifdef _MSC_VER
#define THREAD_LOCAL __declspec(thread)
#else
#define THREAD_LOCAL _Thread_local
#endif

#endif
