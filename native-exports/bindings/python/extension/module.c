/* The module itself. Importing it does not start the library. */
#include "extension.h"

FUNCTION(version) { return PyArg_ParseTuple(args, "") ? PyUnicode_FromString(fo_version()) : NULL; }

FUNCTION(vector_bits) { return PyArg_ParseTuple(args, "") ? PyLong_FromLong(fo_vector_bits()) : NULL; }

/* Names the one thread on which Python handles signals. */
FUNCTION(set_main_thread) { return PyArg_ParseTuple(args, "k", &main_thread) ? Py_NewRef(Py_None) : NULL; }

static PyMethodDef functions[] = {ENTRY(version), ENTRY(vector_bits), ENTRY(set_main_thread), {0}};

typedef struct {
    const char *name;
    long value;
} constant;

/* clang-format off */
#define CONSTANT(name) {#name, FO_##name}
/* BEGIN GENERATED python_integers, by native-exports/generate.py */
static const constant constants[] = {
    CONSTANT(MAX_DIMENSION), CONSTANT(MAX_WIDE_DIMENSION), CONSTANT(NO_ID), CONSTANT(OK), CONSTANT(UNREACHABLE),
    CONSTANT(PAUSED), CONSTANT(METHOD_AUTO), CONSTANT(METHOD_CORRIDOR), CONSTANT(METHOD_ASTAR),
    CONSTANT(METHOD_DIJKSTRA), CONSTANT(METHOD_WANG_XUE), CONSTANT(METHOD_PAPER), CONSTANT(INDEX_AUTO),
    CONSTANT(INDEX_TREE), CONSTANT(INDEX_GRID), CONSTANT(CHECK_HOP), CONSTANT(CHECK_ROUTE), CONSTANT(PROOF_PROVEN),
    CONSTANT(PROOF_VALID), CONSTANT(PROOF_STALE), CONSTANT(PREPARED_NONE), CONSTANT(PREPARED_CURRENT),
    CONSTANT(PREPARED_BOUNDS_ONLY), CONSTANT(PREPARED_DROPPED), CONSTANT(SHAPE_BALL), CONSTANT(SHAPE_BOX),
    CONSTANT(SHAPE_POLYGON), CONSTANT(SHAPE_GRID), CONSTANT(SHAPE_GEOMETRY), CONSTANT(ITEM_OBSTACLE),
    CONSTANT(ITEM_ZONE), CONSTANT(ITEM_LINK), CONSTANT(REASON_NONE), CONSTANT(REASON_CUT_OFF),
    CONSTANT(REASON_SWITCHED_OFF), CONSTANT(REASON_INSIDE_SHAPE), CONSTANT(REASON_LIMIT), CONSTANT(REASON_TANK),
    CONSTANT(SEARCH_NONE), CONSTANT(SEARCH_TABLE), CONSTANT(SEARCH_HIERARCHY), CONSTANT(SEARCH_NEARBY),
    CONSTANT(SEARCH_CORRIDOR), CONSTANT(SEARCH_WAVE), CONSTANT(SEARCH_BLOCKS), CONSTANT(SEARCH_LISTED_ROUTE),
    CONSTANT(SEARCH_LISTED_FIELD), CONSTANT(SEARCH_LAZY), CONSTANT(SEARCH_ROUNDS), CONSTANT(SEARCH_SHELLS),
    CONSTANT(SEARCH_SHARED_ROWS), CONSTANT(SEARCH_PAPER), CONSTANT(SEARCH_FLOOD), CONSTANT(SEARCH_FUEL),
    CONSTANT(SEARCH_FLOW), CONSTANT(SEARCH_TILES)};
/* END GENERATED */
/* clang-format on */

static bool add_constants(PyObject *module) {
    for (size_t i = 0; i < sizeof constants / sizeof *constants; i++)
        if (PyModule_AddIntConstant(module, constants[i].name, constants[i].value) < 0)
            return false;
    PyObject *radius = PyFloat_FromDouble(FO_EARTH_RADIUS_KM);
    int added = PyModule_AddObjectRef(module, "EARTH_RADIUS_KM", radius);
    Py_XDECREF(radius);
    return added == 0;
}

static bool find_cancelled_error(void) {
    PyObject *futures = PyImport_ImportModule("concurrent.futures");
    cancelled_error = futures ? PyObject_GetAttrString(futures, "CancelledError") : NULL;
    Py_XDECREF(futures);
    return cancelled_error != NULL;
}

PyMODINIT_FUNC PyInit__native(void) {
    static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "fastoracle._native", .m_size = -1,
                                     .m_methods = functions};
    PyObject *module = PyModule_Create(&definition);
    if (module &&
        (PyModule_AddFunctions(module, oracle_functions) < 0 || PyModule_AddFunctions(module, map_functions) < 0 ||
         PyModule_AddFunctions(module, searcher_functions) < 0 ||
         PyModule_AddFunctions(module, verdicts_functions) < 0 || !add_constants(module) || !find_cancelled_error()))
        Py_CLEAR(module);
    return module;
}
