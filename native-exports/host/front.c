/* Every call passes through the front on its way to the C# export of the same name. It does what managed code cannot:
 * picks the core for this CPU, starts its runtime without harm to the host, and sets the floating-point mode. */
#include "float_mode.h"
#include "process.h"
#include "widths.h"

#include <string.h>

static THREAD_LOCAL caller this_caller;

/* Kept from the start, for a thread that is later refused. */
static const char *version = "";
static int32_t vector_bits;

static bool is_of_this_release(const void *table) {
    return strcmp(((const core *)table)->identity, fastoracle_core.identity) == 0;
}

const core *choose_core(void) {
    const core *wider = load_widest("fastoracle", "fastoracle_core", is_of_this_release);
    return wider ? wider : &fastoracle_core;
}

void start_core(const core *chosen) {
    vector_bits = chosen->fo_vector_bits();
    version = chosen->fo_version();
}

/* On Linux, finding a thread-local takes a call, and gcc would repeat it at each use of an address that it knows. */
static inline caller *find_caller(void) {
    caller *me = &this_caller;
#ifdef __GNUC__
    __asm__("" : "+r"(me));
#endif
    return me;
}

typedef struct {
    caller *me;
    uint64_t host_float_mode;
    fo_status status;
} visit;

static inline visit enter(void) {
    visit call = {find_caller(), get_float_mode(), FO_OK};
    if (!is_default_float_mode(call.host_float_mode))
        set_float_mode(DEFAULT_FLOAT_MODE);
    if (needs_admission(call.me))
        call.status = admit(call.me);
    count_calls(call.me, +1);
    return call;
}

static inline fo_status leave(visit call, fo_status status) {
    if (status < 0 && call.status == FO_OK)
        call.me->refusal = NULL;
    count_calls(call.me, -1);
    if (!is_default_float_mode(call.host_float_mode))
        set_float_mode(call.host_float_mode);
    return status;
}

/* The variable's name is one that no parameter has. */
#define ENTRY_POINT(name, parameters, arguments, ...)                                                                  \
    fo_status FRONT(name) parameters {                                                                                 \
        visit fo_visit = enter();                                                                                      \
        return leave(fo_visit, fo_visit.status == FO_OK ? fo_visit.me->core->name arguments : fo_visit.status);        \
    }
#include "entry_points.inc"

const char *FRONT(fo_last_error)(void) {
    visit call = enter();
    const char *text = call.me->refusal ? call.me->refusal : call.me->core->fo_last_error();
    leave(call, FO_OK);
    return text;
}

const char *FRONT(fo_version)(void) {
    leave(enter(), FO_OK);
    return version;
}

int32_t FRONT(fo_vector_bits)(void) {
    leave(enter(), FO_OK);
    return vector_bits;
}
