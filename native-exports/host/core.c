#include "core.h"

const char *MANAGED(fo_last_error)(void);
const char *MANAGED(fo_version)(void);
int32_t MANAGED(fo_vector_bits)(void);
#define ENTRY_POINT(name, parameters, ...) fo_status MANAGED(name) parameters;
#include "entry_points.inc"
#undef ENTRY_POINT

#ifdef __linux__
static thread_maker *create_thread;

/* The linker sends the runtime's calls of pthread_create here. */
int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *), void *argument) {
    return create_thread(thread, attributes, run, argument);
}
#endif

const core fastoracle_core = {
    .identity = CORE_IDENTITY,
#ifdef __linux__
    .create_thread = &create_thread,
#endif
    .fo_last_error = MANAGED(fo_last_error),
    .fo_version = MANAGED(fo_version),
    .fo_vector_bits = MANAGED(fo_vector_bits),
#define ENTRY_POINT(name, ...) .name = MANAGED(name),
#include "entry_points.inc"
};
