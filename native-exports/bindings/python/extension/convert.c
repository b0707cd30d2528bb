/* Python's values to C's and back. Each field's place and type come from fastoracle.h. */
#include "extension.h"

#include <string.h>

int to_oracle(PyObject *token, void *oracle) {
    *(fo_oracle **)oracle = PyLong_AsVoidPtr(token);
    return !PyErr_Occurred();
}

int to_searcher(PyObject *token, void *searcher) {
    *(fo_searcher **)searcher = PyLong_AsVoidPtr(token);
    return !PyErr_Occurred();
}

int to_verdicts(PyObject *token, void *verdicts) {
    *(fo_verdicts **)verdicts = PyLong_AsVoidPtr(token);
    return !PyErr_Occurred();
}

int to_array(PyObject *bytes, void *eight_byte_items) {
    char *data;
    Py_ssize_t length;
    if (PyBytes_AsStringAndSize(bytes, &data, &length) < 0)
        return 0;
    *(array *)eight_byte_items = (array){data, length / 8};
    return 1;
}

/* From this size on NumPy asks for huge pages, and a copy is spared most of its page faults. */
static const int64_t BYTES_FOR_HUGE_PAGES = 1 << 22;

static PyObject *large_copy_of(const void *items, int64_t bytes) {
    PyObject *numpy = PyImport_ImportModule("numpy");
    PyObject *copy = numpy ? PyObject_CallMethod(numpy, "empty", "Ls", (integer)bytes, "u1") : NULL;
    Py_XDECREF(numpy);
    Py_buffer room;
    if (!copy || PyObject_GetBuffer(copy, &room, PyBUF_WRITABLE) < 0) {
        Py_XDECREF(copy);
        return NULL;
    }
    PyThreadState *thread = PyEval_SaveThread();
    memcpy(room.buf, items, (size_t)bytes);
    PyEval_RestoreThread(thread);
    PyBuffer_Release(&room);
    return copy;
}

PyObject *copy_of(const void *items, int64_t count) {
    if (items && count * 8 >= BYTES_FOR_HUGE_PAGES)
        return large_copy_of(items, count * 8);
    return PyByteArray_FromStringAndSize(items, items ? count * 8 : 0);
}

PyObject *none_unless_failed(fo_status status) { return status < 0 ? NULL : Py_NewRef(Py_None); }

typedef enum {
    INT32,
    UINT32,
    INT64,
    DOUBLE,
    ARRAY,
    FLAG,
    ADDRESS,
    ALLOW_HOP,
    ALLOW_POINT,
    PROGRESS
} kind;

typedef struct {
    const char *name;
    size_t offset;
    kind kind;
} field;

/* clang-format off */
#define FIELD(type, name) {#name, offsetof(type, name), _Generic(((type *)0)->name,                                    \
    int32_t: INT32, uint32_t: UINT32, int64_t: INT64, double: DOUBLE, const double *: ARRAY, const int64_t *: ARRAY,   \
    const volatile int32_t *: FLAG, fo_allocate_callback: ADDRESS, fo_deallocate_callback: ADDRESS, void *: ADDRESS,   \
    fo_verdicts *: ADDRESS, fo_allow_hop_callback: ALLOW_HOP, fo_allow_point_callback: ALLOW_POINT,                    \
    fo_progress_callback: PROGRESS)}

/* BEGIN GENERATED python_fields, by native-exports/generate.py */
static const field oracle_fields[] = {
    FIELD(fo_oracle_options, sphere_radius), FIELD(fo_oracle_options, index), FIELD(fo_oracle_options, allow_holes),
    FIELD(fo_oracle_options, stride_bytes), FIELD(fo_oracle_options, memory_limit), FIELD(fo_oracle_options, allocate),
    FIELD(fo_oracle_options, deallocate), FIELD(fo_oracle_options, context), FIELD(fo_oracle_options, periods),
    FIELD(fo_oracle_options, weights), {0}};
static const field prepare_fields[] = {
    FIELD(fo_prepare_options, memory_budget), FIELD(fo_prepare_options, threads), FIELD(fo_prepare_options, progress),
    FIELD(fo_prepare_options, context), FIELD(fo_prepare_options, cancel_flag), FIELD(fo_prepare_options, keep),
    FIELD(fo_prepare_options, give_way), FIELD(fo_prepare_options, neighbors), FIELD(fo_prepare_options, clearance),
    FIELD(fo_prepare_options, power), FIELD(fo_prepare_options, hop_cost), FIELD(fo_prepare_options, ignore_layers),
    FIELD(fo_prepare_options, layer_weights), FIELD(fo_prepare_options, layer_weight_count), {0}};
static const field map_fields[] = {FIELD(fo_map_options, layer), {0}};
static const field fill_fields[] = {
    FIELD(fo_fill_options, clearance), FIELD(fo_fill_options, ignore_layers), FIELD(fo_fill_options, progress),
    FIELD(fo_fill_options, context), FIELD(fo_fill_options, cancel_flag), {0}};
static const field query_fields[] = {
    FIELD(fo_query_options, method), FIELD(fo_query_options, fewest_hops), FIELD(fo_query_options, tolerance),
    FIELD(fo_query_options, limit), FIELD(fo_query_options, hop_cost), FIELD(fo_query_options, first_hop_range),
    FIELD(fo_query_options, from_at), FIELD(fo_query_options, to_at), FIELD(fo_query_options, via),
    FIELD(fo_query_options, via_count), FIELD(fo_query_options, avoid), FIELD(fo_query_options, avoid_count),
    FIELD(fo_query_options, avoid_categories), FIELD(fo_query_options, partial),
    FIELD(fo_query_options, keep_out_spheres), FIELD(fo_query_options, keep_out_sphere_count),
    FIELD(fo_query_options, keep_out_boxes), FIELD(fo_query_options, keep_out_box_count),
    FIELD(fo_query_options, clearance), FIELD(fo_query_options, budget), FIELD(fo_query_options, threads),
    FIELD(fo_query_options, paper_constant), FIELD(fo_query_options, allow_hop), FIELD(fo_query_options, progress),
    FIELD(fo_query_options, context), FIELD(fo_query_options, cancel_flag), FIELD(fo_query_options, power),
    FIELD(fo_query_options, layer_weights), FIELD(fo_query_options, layer_weight_count),
    FIELD(fo_query_options, ignore_layers), FIELD(fo_query_options, check), FIELD(fo_query_options, neighbors),
    FIELD(fo_query_options, max_hops), FIELD(fo_query_options, allow_point), FIELD(fo_query_options, verdicts),
    FIELD(fo_query_options, smooth), FIELD(fo_query_options, snap), FIELD(fo_query_options, tank),
    FIELD(fo_query_options, refill), FIELD(fo_query_options, refill_count), {0}};
/* END GENERATED */
/* clang-format on */

static integer whole_number(PyObject *value, const char *name, integer least, integer most) {
    int overflow;
    integer number = PyLong_AsLongLongAndOverflow(value, &overflow);
    if (!PyErr_Occurred() && (overflow || number < least || number > most))
        PyErr_Format(PyExc_ValueError, "'%s' is %R, which is out of range.", name, value);
    return number;
}

static bool store(const field *field, PyObject *value, void *place) {
    switch (field->kind) {
    case INT32:
        *(int32_t *)place = (int32_t)whole_number(value, field->name, INT32_MIN, INT32_MAX);
        break;
    case UINT32:
        *(uint32_t *)place = (uint32_t)whole_number(value, field->name, 0, UINT32_MAX);
        break;
    case INT64:
        *(int64_t *)place = whole_number(value, field->name, INT64_MIN, INT64_MAX);
        break;
    case DOUBLE:
        *(double *)place = PyFloat_AsDouble(value);
        break;
    case ARRAY:
        memcpy(place, &(void *){PyBytes_AsString(value)}, sizeof(void *));
        break;
    case FLAG:
        memcpy(place, &(void *){PyByteArray_AsString(value)}, sizeof(void *));
        break;
    case ADDRESS:
        memcpy(place, &(void *){PyLong_AsVoidPtr(value)}, sizeof(void *));
        break;
    case ALLOW_HOP:
        *(fo_allow_hop_callback *)place = on_hop;
        break;
    case ALLOW_POINT:
        *(fo_allow_point_callback *)place = on_point;
        break;
    case PROGRESS: /* always on_progress, which also looks for signals */
        break;
    }
    if (PyErr_Occurred() && PyErr_ExceptionMatches(PyExc_TypeError)) {
        PyErr_Clear();
        PyErr_Format(PyExc_TypeError, "'%s' must be %s, not %R.", field->name,
                     field->kind == DOUBLE ? "a number" : "an integer", value);
    }
    return !PyErr_Occurred();
}

static bool fill(fo_status initialized, void *options, const field *fields, PyObject *given) {
    if (initialized < 0) {
        RUN(NULL, initialized);
        return false;
    }
    PyObject *name, *value;
    for (Py_ssize_t position = 0; PyDict_Next(given, &position, &name, &value);) {
        const field *field = fields;
        while (field->name && PyUnicode_CompareWithASCIIString(name, field->name) != 0)
            field++;
        if (!field->name) {
            PyErr_Format(PyExc_TypeError, "This call has no option %R.", name);
            return false;
        }
        if (!store(field, value, (char *)options + field->offset))
            return false;
    }
    return true;
}

bool read_oracle_options(PyObject *given, fo_oracle_options *options) {
    return fill(fo_oracle_options_init(options, sizeof *options), options, oracle_fields, given);
}

bool read_prepare_options(PyObject *given, fo_prepare_options *options) {
    fo_status status = fo_prepare_options_init(options, sizeof *options);
    options->progress = on_progress;
    return fill(status, options, prepare_fields, given);
}

bool read_map_options(PyObject *given, fo_map_options *options) {
    return fill(fo_map_options_init(options, sizeof *options), options, map_fields, given);
}

bool read_fill_options(PyObject *given, fo_fill_options *options) {
    fo_status status = fo_fill_options_init(options, sizeof *options);
    options->progress = on_progress;
    return fill(status, options, fill_fields, given);
}

bool read_query_options(PyObject *given, fo_query_options *options) {
    fo_status status = fo_query_options_init(options, sizeof *options);
    options->progress = on_progress;
    return fill(status, options, query_fields, given);
}
