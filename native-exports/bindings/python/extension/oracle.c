/* The functions on oracles. */
#include "extension.h"

/* `points` has two axes, of doubles or floats, and the numbers of a row are adjacent. */
FUNCTION(oracle_create) {
    PyObject *points, *given;
    fo_oracle_options options;
    Py_buffer rows;
    if (!PyArg_ParseTuple(args, "OO", &points, &given) || !read_oracle_options(given, &options) ||
        PyObject_GetBuffer(points, &rows, PyBUF_STRIDES) < 0)
        return NULL;
    fo_oracle *oracle;
    int64_t count = rows.shape[0];
    int32_t dimension = (int32_t)Py_MIN(rows.shape[1], INT32_MAX);
    options.stride_bytes = count > 1 ? rows.strides[0] : 0;
    fo_status status =
        RUN(NULL, rows.itemsize == sizeof(float) ? fo_oracle_create_float(rows.buf, count, dimension, &options, &oracle)
                                                 : fo_oracle_create(rows.buf, count, dimension, &options, &oracle));
    PyBuffer_Release(&rows);
    return status < 0 ? NULL : PyLong_FromVoidPtr(oracle);
}

FUNCTION(oracle_destroy) {
    fo_oracle *oracle;
    if (!PyArg_ParseTuple(args, "O&", to_oracle, &oracle))
        return NULL;
    return none_unless_failed(RUN(NULL, fo_oracle_destroy(oracle)));
}

FUNCTION(oracle_id_bound) {
    fo_oracle *oracle;
    int64_t bound;
    if (!PyArg_ParseTuple(args, "O&", to_oracle, &oracle) || RUN(NULL, fo_oracle_id_bound(oracle, &bound)) < 0)
        return NULL;
    return PyLong_FromLongLong(bound);
}

FUNCTION(oracle_get_info) {
    fo_oracle *oracle;
    fo_oracle_info info = {.size = sizeof info};
    if (!PyArg_ParseTuple(args, "O&", to_oracle, &oracle) || RUN(NULL, fo_oracle_get_info(oracle, &info)) < 0)
        return NULL;
    return Py_BuildValue("LLLdii", (integer)info.count, (integer)info.id_bound, (integer)info.bytes_in_use,
                         (double)info.sphere_radius, (int)info.dimension, (int)info.index);
}

FUNCTION(oracle_get_axes) {
    fo_oracle *oracle;
    Py_buffer periods, weights;
    if (!PyArg_ParseTuple(args, "O&w*w*", to_oracle, &oracle, &periods, &weights))
        return NULL;
    fo_status status = RUN(NULL, fo_oracle_get_axes(oracle, periods.buf, weights.buf));
    PyBuffer_Release(&periods);
    PyBuffer_Release(&weights);
    return none_unless_failed(status);
}

FUNCTION(oracle_contains) {
    fo_oracle *oracle;
    integer id;
    int32_t contains;
    if (!PyArg_ParseTuple(args, "O&L", to_oracle, &oracle, &id) ||
        RUN(NULL, fo_oracle_contains(oracle, id, &contains)) < 0)
        return NULL;
    return PyBool_FromLong(contains);
}

FUNCTION(oracle_get_point) {
    fo_oracle *oracle;
    integer id;
    Py_buffer point;
    if (!PyArg_ParseTuple(args, "O&Lw*", to_oracle, &oracle, &id, &point))
        return NULL;
    fo_status status = RUN(NULL, fo_oracle_get_point(oracle, id, point.buf));
    PyBuffer_Release(&point);
    return none_unless_failed(status);
}

FUNCTION(oracle_get_points) {
    fo_oracle *oracle;
    array ids;
    Py_buffer points;
    if (!PyArg_ParseTuple(args, "O&O&w*", to_oracle, &oracle, to_array, &ids, &points))
        return NULL;
    fo_status status = RUN(NULL, fo_oracle_get_points(oracle, ids.data, points.buf, ids.count));
    PyBuffer_Release(&points);
    return none_unless_failed(status);
}

FUNCTION(oracle_insert) {
    fo_oracle *oracle;
    array point;
    int64_t id;
    if (!PyArg_ParseTuple(args, "O&O&", to_oracle, &oracle, to_array, &point) ||
        RUN(NULL, fo_oracle_insert(oracle, point.data, &id)) < 0)
        return NULL;
    return PyLong_FromLongLong(id);
}

FUNCTION(oracle_remove) {
    fo_oracle *oracle;
    integer id;
    if (!PyArg_ParseTuple(args, "O&L", to_oracle, &oracle, &id))
        return NULL;
    return none_unless_failed(RUN(NULL, fo_oracle_remove(oracle, id)));
}

FUNCTION(oracle_move) {
    fo_oracle *oracle;
    integer id;
    array point;
    if (!PyArg_ParseTuple(args, "O&LO&", to_oracle, &oracle, &id, to_array, &point))
        return NULL;
    return none_unless_failed(RUN(NULL, fo_oracle_move(oracle, id, point.data)));
}

FUNCTION(oracle_insert_many) {
    fo_oracle *oracle;
    array points;
    Py_buffer ids;
    if (!PyArg_ParseTuple(args, "O&O&w*", to_oracle, &oracle, to_array, &points, &ids))
        return NULL;
    fo_status status = RUN(NULL, fo_oracle_insert_many(oracle, points.data, ids.buf, ids.len / 8));
    PyBuffer_Release(&ids);
    return none_unless_failed(status);
}

FUNCTION(oracle_remove_many) {
    fo_oracle *oracle;
    array ids;
    if (!PyArg_ParseTuple(args, "O&O&", to_oracle, &oracle, to_array, &ids))
        return NULL;
    return none_unless_failed(RUN(NULL, fo_oracle_remove_many(oracle, ids.data, ids.count)));
}

/* A function that takes a row of `type` for each id. */
#define SETTER(name, type)                                                                                             \
    FUNCTION(name) {                                                                                                   \
        fo_oracle *oracle;                                                                                             \
        array ids, rows;                                                                                               \
        if (!PyArg_ParseTuple(args, "O&O&O&", to_oracle, &oracle, to_array, &ids, to_array, &rows))                    \
            return NULL;                                                                                               \
        return none_unless_failed(RUN(NULL, fo_##name(oracle, ids.data, (const type *)rows.data, ids.count)));         \
    }

SETTER(oracle_move_many, double)
SETTER(oracle_set_costs, double)
SETTER(oracle_set_ranges, double)
SETTER(oracle_set_categories, uint32_t)

FUNCTION(oracle_prepare) {
    fo_oracle *oracle;
    double radius;
    PyObject *given;
    fo_prepare_options options;
    if (!PyArg_ParseTuple(args, "O&dO", to_oracle, &oracle, &radius, &given) || !read_prepare_options(given, &options))
        return NULL;
    return none_unless_failed(RUN(given, fo_oracle_prepare(oracle, radius, &options)));
}

FUNCTION(oracle_get_prepared) {
    fo_oracle *oracle;
    double radius;
    fo_prepared_info prepared = {.size = sizeof prepared};
    if (!PyArg_ParseTuple(args, "O&d", to_oracle, &oracle, &radius) ||
        RUN(NULL, fo_oracle_get_prepared(oracle, radius, &prepared)) < 0)
        return NULL;
    return Py_BuildValue("iLiLLL", (int)prepared.state, (integer)prepared.pieces, (int)prepared.landmarks,
                         (integer)prepared.edges, (integer)prepared.bytes, (integer)prepared.separators);
}

FUNCTION(oracle_unprepare) {
    fo_oracle *oracle;
    double radius;
    if (!PyArg_ParseTuple(args, "O&d", to_oracle, &oracle, &radius))
        return NULL;
    return none_unless_failed(RUN(NULL, fo_oracle_unprepare(oracle, radius)));
}

FUNCTION(oracle_save) {
    fo_oracle *oracle;
    const char *path;
    if (!PyArg_ParseTuple(args, "O&s", to_oracle, &oracle, &path))
        return NULL;
    return none_unless_failed(RUN(NULL, fo_oracle_save(oracle, path)));
}

FUNCTION(oracle_saved_size) {
    fo_oracle *oracle;
    int64_t bytes;
    if (!PyArg_ParseTuple(args, "O&", to_oracle, &oracle) || RUN(NULL, fo_oracle_saved_size(oracle, &bytes)) < 0)
        return NULL;
    return PyLong_FromLongLong(bytes);
}

FUNCTION(oracle_save_buffer) {
    fo_oracle *oracle;
    Py_ssize_t capacity;
    PyObject *saved;
    if (!PyArg_ParseTuple(args, "O&n", to_oracle, &oracle, &capacity) ||
        !(saved = PyBytes_FromStringAndSize(NULL, capacity)))
        return NULL;
    char *buffer = PyBytes_AsString(saved);
    int64_t bytes;
    fo_status status = RUN(NULL, fo_oracle_save_buffer(oracle, buffer, capacity, &bytes));
    PyObject *result = status < 0 ? NULL : PySequence_GetSlice(saved, 0, bytes);
    Py_DECREF(saved);
    return result;
}

FUNCTION(oracle_load) {
    const char *path;
    PyObject *given;
    fo_oracle_options options;
    fo_oracle *oracle;
    if (!PyArg_ParseTuple(args, "sO", &path, &given) || !read_oracle_options(given, &options) ||
        RUN(NULL, fo_oracle_load(path, &options, &oracle)) < 0)
        return NULL;
    return PyLong_FromVoidPtr(oracle);
}

FUNCTION(oracle_load_buffer) {
    Py_buffer saved;
    PyObject *given;
    fo_oracle_options options;
    fo_oracle *oracle;
    if (!PyArg_ParseTuple(args, "y*O", &saved, &given))
        return NULL;
    bool loaded = read_oracle_options(given, &options) &&
                  RUN(NULL, fo_oracle_load_buffer(saved.buf, saved.len, &options, &oracle)) >= 0;
    PyBuffer_Release(&saved);
    return loaded ? PyLong_FromVoidPtr(oracle) : NULL;
}

/* clang-format off */
PyMethodDef oracle_functions[] = {
    ENTRY(oracle_create), ENTRY(oracle_destroy), ENTRY(oracle_id_bound), ENTRY(oracle_get_info),
    ENTRY(oracle_contains), ENTRY(oracle_get_point), ENTRY(oracle_insert), ENTRY(oracle_remove), ENTRY(oracle_move),
    ENTRY(oracle_insert_many), ENTRY(oracle_remove_many), ENTRY(oracle_move_many), ENTRY(oracle_set_costs),
    ENTRY(oracle_set_ranges), ENTRY(oracle_set_categories), ENTRY(oracle_prepare), ENTRY(oracle_get_prepared),
    ENTRY(oracle_unprepare), ENTRY(oracle_save), ENTRY(oracle_saved_size), ENTRY(oracle_save_buffer),
    ENTRY(oracle_load), ENTRY(oracle_load_buffer), ENTRY(oracle_get_axes), ENTRY(oracle_get_points), {0}};
/* clang-format on */
