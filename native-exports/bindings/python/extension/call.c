/* Into the library and out again: the GIL, callbacks, signals and errors. */
#include "extension.h"

#include <time.h>

/* Taking the GIL can cost 5 ms while another thread runs Python, so a long call looks for signals only this often. */
static const double SECONDS_BETWEEN_SIGNAL_CHECKS = 0.05;

unsigned long main_thread;
PyObject *cancelled_error;

/* Callbacks run on the calling thread. A paused query would outlive a `context`, so they find their call here. */
static _Thread_local call *current;

void enter_library(call *self, PyObject *options) {
    if (options && PyDict_Size(options) > 0) {
        self->allow_hop = PyDict_GetItemString(options, "allow_hop");
        self->allow_point = PyDict_GetItemString(options, "allow_point");
        self->progress = PyDict_GetItemString(options, "progress");
        self->verdicts = PyDict_GetItemString(options, "verdicts");
    }
    self->outer = current;
    current = self;
    self->thread = PyEval_SaveThread();
}

static PyObject *exception_for(fo_status status) {
    switch (status) {
    case FO_INVALID_ARGUMENT:
    case FO_INVALID_HANDLE:
    case FO_NOT_SUPPORTED:
    case FO_INVALID_DATA:
        return PyExc_ValueError;
    case FO_INVALID_OPERATION:
        return PyExc_RuntimeError;
    case FO_OUT_OF_MEMORY:
        return PyExc_MemoryError;
    case FO_CANCELLED:
        return cancelled_error;
    case FO_IO_ERROR:
        return PyExc_OSError;
    case FO_INTERNAL_ERROR:
    default:
        return PyExc_SystemError;
    }
}

fo_status leave_library(fo_status status) {
    call *self = current;
    current = self->outer;
    const char *why = status == FO_INVALID_HANDLE ? "The oracle, the searcher or the set of verdicts is closed."
                      : status < 0                ? fo_last_error()
                                                  : NULL;
    PyEval_RestoreThread(self->thread);
    if (self->error_type) {
        /* To the library, a veto that raised has refused. The verdicts must not keep that. */
        if (self->verdicts) {
            fo_verdicts *verdicts = PyLong_AsVoidPtr(self->verdicts);
            PyThreadState *thread = PyEval_SaveThread();
            fo_verdicts_forget_all(verdicts);
            PyEval_RestoreThread(thread);
        }
        PyErr_Restore(self->error_type, self->error, self->error_trace);
        return FO_CANCELLED;
    }
    if (why)
        PyErr_Format(exception_for(status), "%s", why);
    return status;
}

/* Ends a callback that took the GIL. `truth` is negative if it raised: the exception then waits for the call's end. */
static int32_t return_to_library(call *self, int truth) {
    if (truth < 0 || PyErr_CheckSignals() < 0)
        PyErr_Fetch(&self->error_type, &self->error, &self->error_trace);
    self->thread = PyEval_SaveThread();
    return truth > 0 && !self->error_type;
}

static int truth_of(PyObject *result) {
    int truth = result ? PyObject_IsTrue(result) : -1;
    Py_XDECREF(result);
    return truth;
}

static bool signal_check_is_due(call *self) {
    if (PyThread_get_thread_ident() != main_thread)
        return false;
    struct timespec clock;
    clock_gettime(CLOCK_MONOTONIC, &clock);
    double now = (double)clock.tv_sec + 1e-9 * (double)clock.tv_nsec, due = self->next_signal_check;
    if (now >= due)
        self->next_signal_check = now + SECONDS_BETWEEN_SIGNAL_CHECKS;
    return now >= due && due > 0;
}

int32_t on_progress(void *Py_UNUSED(context), double fraction) {
    call *self = current;
    if (self->error_type)
        return 0;
    if (!self->progress && !signal_check_is_due(self))
        return 1;
    PyEval_RestoreThread(self->thread);
    return return_to_library(self, self->progress ? truth_of(PyObject_CallFunction(self->progress, "d", fraction)) : 1);
}

/* After an exception it vetoes every hop, until the search runs out of them or its next report cancels it. */
int32_t on_hop(void *Py_UNUSED(context), int64_t from, int64_t to, const double *from_point, const double *to_point) {
    call *self = current;
    if (self->error_type)
        return 0;
    PyEval_RestoreThread(self->thread);
    PyObject *check, *result = NULL;
    Py_ssize_t bytes;
    if (PyArg_ParseTuple(self->allow_hop, "On", &check, &bytes))
        result = PyObject_CallFunction(check, "LLy#y#", (integer)from, (integer)to, from_point, bytes, to_point, bytes);
    return return_to_library(self, truth_of(result));
}

int32_t on_point(void *Py_UNUSED(context), int64_t id, const double *point) {
    call *self = current;
    if (self->error_type)
        return 0;
    PyEval_RestoreThread(self->thread);
    PyObject *check, *result = NULL;
    Py_ssize_t bytes;
    if (PyArg_ParseTuple(self->allow_point, "On", &check, &bytes))
        result = PyObject_CallFunction(check, "Ly#", (integer)id, point, bytes);
    return return_to_library(self, truth_of(result));
}
