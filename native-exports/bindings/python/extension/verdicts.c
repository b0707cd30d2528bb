/* The functions on verdicts. */
#include "extension.h"

FUNCTION(verdicts_create) {
    fo_oracle *oracle;
    int symmetric;
    fo_verdicts *verdicts;
    if (!PyArg_ParseTuple(args, "O&p", to_oracle, &oracle, &symmetric) ||
        RUN(NULL, fo_verdicts_create(oracle, symmetric, &verdicts)) < 0)
        return NULL;
    return PyLong_FromVoidPtr(verdicts);
}

FUNCTION(verdicts_destroy) {
    fo_verdicts *verdicts;
    if (!PyArg_ParseTuple(args, "O&", to_verdicts, &verdicts))
        return NULL;
    return none_unless_failed(RUN(NULL, fo_verdicts_destroy(verdicts)));
}

FUNCTION(verdicts_count) {
    fo_verdicts *verdicts;
    int64_t count;
    if (!PyArg_ParseTuple(args, "O&", to_verdicts, &verdicts) || RUN(NULL, fo_verdicts_count(verdicts, &count)) < 0)
        return NULL;
    return PyLong_FromLongLong(count);
}

FUNCTION(verdicts_forget_all) {
    fo_verdicts *verdicts;
    if (!PyArg_ParseTuple(args, "O&", to_verdicts, &verdicts))
        return NULL;
    return none_unless_failed(RUN(NULL, fo_verdicts_forget_all(verdicts)));
}

FUNCTION(verdicts_forget) {
    fo_verdicts *verdicts;
    int kind;
    array numbers;
    if (!PyArg_ParseTuple(args, "O&iO&", to_verdicts, &verdicts, &kind, to_array, &numbers))
        return NULL;
    return none_unless_failed(RUN(NULL, fo_verdicts_forget(verdicts, kind, numbers.data, numbers.count)));
}

/* clang-format off */
PyMethodDef verdicts_functions[] = {
    ENTRY(verdicts_create), ENTRY(verdicts_destroy), ENTRY(verdicts_count), ENTRY(verdicts_forget_all),
    ENTRY(verdicts_forget), {0}};
/* clang-format on */
