/* The functions on an oracle's map. One that adds takes the oracle and its options first, and returns the new id. */
#include "extension.h"

static int to_map_options(PyObject *given, void *options) { return read_map_options(given, options); }

typedef struct {
    fo_oracle *oracle;
    fo_map_options options;
    int64_t id;
} addition;

#define PARSE_ADDITION(a, format, ...)                                                                                 \
    PyArg_ParseTuple(args, "O&O&" format, to_oracle, &(a).oracle, to_map_options, &(a).options, __VA_ARGS__)

static PyObject *new_id(fo_status status, const addition *a) { return status < 0 ? NULL : PyLong_FromLongLong(a->id); }

FUNCTION(oracle_add_obstacle) {
    addition a;
    int kind;
    array numbers;
    if (!PARSE_ADDITION(a, "iO&", &kind, to_array, &numbers))
        return NULL;
    return new_id(RUN(NULL, fo_oracle_add_obstacle(a.oracle, kind, numbers.data, numbers.count, &a.options, &a.id)),
                  &a);
}

FUNCTION(oracle_add_occupancy_grid) {
    addition a;
    array low, counts;
    double cell_size;
    const uint8_t *cells;
    Py_ssize_t cell_count;
    if (!PARSE_ADDITION(a, "O&dO&y#", to_array, &low, &cell_size, to_array, &counts, &cells, &cell_count))
        return NULL;
    fo_status status = RUN(NULL, fo_oracle_add_occupancy_grid(a.oracle, (int32_t)counts.count, low.data, cell_size,
                                                              counts.data, cells, cell_count, &a.options, &a.id));
    return new_id(status, &a);
}

FUNCTION(oracle_add_zone) {
    addition a;
    int kind;
    array numbers;
    double factor;
    if (!PARSE_ADDITION(a, "iO&d", &kind, to_array, &numbers, &factor))
        return NULL;
    fo_status status =
        RUN(NULL, fo_oracle_add_zone(a.oracle, kind, numbers.data, numbers.count, factor, &a.options, &a.id));
    return new_id(status, &a);
}

FUNCTION(oracle_add_cost_grid) {
    addition a;
    array low, counts, factors;
    double cell_size;
    if (!PARSE_ADDITION(a, "O&dO&O&", to_array, &low, &cell_size, to_array, &counts, to_array, &factors))
        return NULL;
    fo_status status = RUN(NULL, fo_oracle_add_cost_grid(a.oracle, (int32_t)counts.count, low.data, cell_size,
                                                         counts.data, factors.data, factors.count, &a.options, &a.id));
    return new_id(status, &a);
}

FUNCTION(oracle_add_link) {
    addition a;
    integer from, to;
    double cost;
    if (!PARSE_ADDITION(a, "LLd", &from, &to, &cost))
        return NULL;
    return new_id(RUN(NULL, fo_oracle_add_link(a.oracle, from, to, cost, &a.options, &a.id)), &a);
}

static PyObject *switch_item(PyObject *args, fo_status (*function)(fo_oracle *, int64_t, int32_t)) {
    fo_oracle *oracle;
    integer id;
    int on;
    if (!PyArg_ParseTuple(args, "O&Lp", to_oracle, &oracle, &id, &on))
        return NULL;
    return none_unless_failed(RUN(NULL, function(oracle, id, on)));
}

static PyObject *remove_item(PyObject *args, fo_status (*function)(fo_oracle *, int64_t)) {
    fo_oracle *oracle;
    integer id;
    if (!PyArg_ParseTuple(args, "O&L", to_oracle, &oracle, &id))
        return NULL;
    return none_unless_failed(RUN(NULL, function(oracle, id)));
}

FUNCTION(oracle_switch_obstacle) { return switch_item(args, fo_oracle_switch_obstacle); }
FUNCTION(oracle_switch_link) { return switch_item(args, fo_oracle_switch_link); }
FUNCTION(oracle_remove_obstacle) { return remove_item(args, fo_oracle_remove_obstacle); }
FUNCTION(oracle_remove_zone) { return remove_item(args, fo_oracle_remove_zone); }
FUNCTION(oracle_remove_link) { return remove_item(args, fo_oracle_remove_link); }

FUNCTION(oracle_get_grid_axes) {
    fo_oracle *oracle;
    integer id;
    int32_t axes;
    if (!PyArg_ParseTuple(args, "O&L", to_oracle, &oracle, &id) ||
        RUN(NULL, fo_oracle_get_grid_axes(oracle, id, &axes)) < 0)
        return NULL;
    return PyLong_FromLong(axes);
}

/* A function that overwrites a block of a grid with cells of `type`. */
#define CELL_SETTER(name, type)                                                                                        \
    FUNCTION(name) {                                                                                                   \
        fo_oracle *oracle;                                                                                             \
        integer id;                                                                                                    \
        array low, counts;                                                                                             \
        const type *cells;                                                                                             \
        Py_ssize_t bytes;                                                                                              \
        if (!PyArg_ParseTuple(args, "O&LO&O&y#", to_oracle, &oracle, &id, to_array, &low, to_array, &counts, &cells,   \
                              &bytes))                                                                                 \
            return NULL;                                                                                               \
        int64_t count = bytes / (Py_ssize_t)sizeof(type);                                                              \
        return none_unless_failed(RUN(NULL, fo_##name(oracle, id, low.data, counts.data, cells, count)));              \
    }

CELL_SETTER(oracle_set_cells, uint8_t)
CELL_SETTER(oracle_set_factors, double)

FUNCTION(oracle_get_factors) {
    fo_oracle *oracle;
    integer id;
    Py_buffer factors;
    int64_t count;
    if (!PyArg_ParseTuple(args, "O&Lw*", to_oracle, &oracle, &id, &factors))
        return NULL;
    fo_status status = RUN(NULL, fo_oracle_get_factors(oracle, id, factors.buf, factors.len / 8, &count));
    PyBuffer_Release(&factors);
    return none_unless_failed(status);
}

/* The searcher only holds the new ids. */
FUNCTION(fill) {
    fo_searcher *searcher;
    PyObject *given;
    array low, high;
    double spacing;
    fo_fill_options options;
    const int64_t *ids;
    int64_t count;
    if (!PyArg_ParseTuple(args, "O&OO&O&d", to_searcher, &searcher, &given, to_array, &low, to_array, &high,
                          &spacing) ||
        !read_fill_options(given, &options) ||
        RUN(given, fo_fill(searcher, low.data, high.data, spacing, &options, &ids, &count)) < 0)
        return NULL;
    return copy_of(ids, count);
}

FUNCTION(oracle_get_map_ids) {
    fo_oracle *oracle;
    Py_buffer ids;
    int64_t count;
    if (!PyArg_ParseTuple(args, "O&w*", to_oracle, &oracle, &ids))
        return NULL;
    fo_status status = RUN(NULL, fo_oracle_get_map_ids(oracle, ids.buf, ids.len / 8, &count));
    PyBuffer_Release(&ids);
    return status < 0 ? NULL : PyLong_FromLongLong(count);
}

FUNCTION(oracle_get_map_item) {
    fo_oracle *oracle;
    integer id;
    Py_buffer numbers, cells;
    fo_map_item item = {.size = sizeof item};
    if (!PyArg_ParseTuple(args, "O&Lw*w*", to_oracle, &oracle, &id, &numbers, &cells))
        return NULL;
    fo_status status =
        RUN(NULL, fo_oracle_get_map_item(oracle, id, numbers.buf, numbers.len / 8, cells.buf, cells.len, &item));
    PyBuffer_Release(&numbers);
    PyBuffer_Release(&cells);
    if (status < 0)
        return NULL;
    return Py_BuildValue("LLLiiiidLLd", (integer)item.number_count, (integer)item.cell_count,
                         (integer)item.factor_count, (int)item.kind, (int)item.shape, (int)item.layer, (int)item.is_on,
                         (double)item.factor, (integer)item.from, (integer)item.to, (double)item.cost);
}

/* clang-format off */
PyMethodDef map_functions[] = {
    ENTRY(oracle_add_obstacle), ENTRY(oracle_add_occupancy_grid), ENTRY(oracle_add_zone), ENTRY(oracle_add_link),
    ENTRY(oracle_switch_obstacle), ENTRY(oracle_switch_link), ENTRY(oracle_remove_obstacle), ENTRY(oracle_remove_zone),
    ENTRY(oracle_remove_link), ENTRY(oracle_get_map_ids), ENTRY(oracle_get_map_item), ENTRY(oracle_add_cost_grid),
    ENTRY(oracle_get_grid_axes), ENTRY(oracle_set_cells), ENTRY(oracle_set_factors), ENTRY(oracle_get_factors),
    ENTRY(fill), {0}};
/* clang-format on */
