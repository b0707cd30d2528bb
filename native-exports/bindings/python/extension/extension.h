/* fastoracle._native: the C interface, one function for one, with the GIL released and errors as exceptions.
 *
 * It is private, and trusts the package's Python code for the shapes of arrays. A handle is an int, an input array is
 * `bytes`, which no other thread can change during a call, and options are a dict of the struct's fields. */
#ifndef FASTORACLE_EXTENSION_H
#define FASTORACLE_EXTENSION_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "fastoracle.h"

#include <stdbool.h>

/* PyArg_ParseTuple's "L" and Py_BuildValue's, which are not int64_t by name. */
typedef long long integer;

/* ---- call.c ---- */

/* One thread's stay in the library. A callback may call the library, so these form a stack. */
typedef struct call {
    struct call *outer;
    PyThreadState *thread;
    PyObject *allow_hop;                        /* (callable, bytes in a point) or NULL; the options own it */
    PyObject *allow_point;                      /* the same */
    PyObject *progress;                         /* a callable or NULL; the options own it */
    PyObject *verdicts;                         /* their token or NULL; the options own it */
    PyObject *error_type, *error, *error_trace; /* what a callback or a signal handler raised */
    double next_signal_check;                   /* on the monotonic clock; 0 until the first report */
} call;

void enter_library(call *self, PyObject *options);
fo_status leave_library(fo_status status);

/* Runs a call of the library without the GIL, with the callbacks in `options`, which may be NULL.
 * If the status is negative, an exception is set. */
#define RUN(options, expression) (enter_library(&(call){0}, options), leave_library(expression))

int32_t on_progress(void *context, double fraction);
int32_t on_hop(void *context, int64_t from, int64_t to, const double *from_point, const double *to_point);
int32_t on_point(void *context, int64_t id, const double *point);

extern unsigned long main_thread;
extern PyObject *cancelled_error;

/* ---- convert.c: converters for "O&", and results ---- */

typedef struct {
    const void *data;
    int64_t count;
} array;

int to_oracle(PyObject *token, void *oracle);
int to_searcher(PyObject *token, void *searcher);
int to_verdicts(PyObject *token, void *verdicts);
int to_array(PyObject *bytes, void *eight_byte_items);
/* Each struct points into the dict's values, which must outlive it. */
bool read_oracle_options(PyObject *given, fo_oracle_options *options);
bool read_prepare_options(PyObject *given, fo_prepare_options *options);
bool read_map_options(PyObject *given, fo_map_options *options);
bool read_fill_options(PyObject *given, fo_fill_options *options);
bool read_query_options(PyObject *given, fo_query_options *options);

/* A writable buffer of `count` items of eight bytes; empty if `items` is NULL. */
PyObject *copy_of(const void *items, int64_t count);
PyObject *none_unless_failed(fo_status status);

/* ---- The module's functions ---- */

#define FUNCTION(name) static PyObject *py_##name(PyObject *Py_UNUSED(module), PyObject *args)
#define ENTRY(name)                                                                                                    \
    { #name, py_##name, METH_VARARGS, NULL }

extern PyMethodDef oracle_functions[];
extern PyMethodDef map_functions[];
extern PyMethodDef searcher_functions[];
extern PyMethodDef verdicts_functions[];

#endif
