/* The functions on searchers. A query's first two arguments are its searcher and its options. The caller keeps other
 * threads from the searcher until the function returns, since it copies the searcher's arrays after the call. */
#include "extension.h"

typedef struct {
    fo_searcher *searcher;
    PyObject *given;
    fo_query_options options;
} query;

static int to_options(PyObject *given, void *result) {
    query *self = result;
    self->given = given;
    return read_query_options(given, &self->options);
}

#define PARSE_QUERY(q, format, ...)                                                                                    \
    PyArg_ParseTuple(args, "O&O&" format, to_searcher, &(q).searcher, to_options, &(q), __VA_ARGS__)

static PyObject *from_route(fo_status status, const fo_route_result *route) {
    if (status < 0)
        return NULL;
    return Py_BuildValue("iiNdddNiiLN", (int)route->status, (int)route->proof, copy_of(route->ids, route->count),
                         (double)route->length, (double)route->cost, (double)route->lower_bound,
                         copy_of(route->links, route->count - 1), (int)route->reason, (int)route->failed_end,
                         (integer)route->obstacle, copy_of(route->fuel, route->count));
}

static PyObject *from_routes(fo_status status, const fo_route_list *routes) {
    PyObject *list = status < 0 ? NULL : PyList_New(routes->count);
    for (Py_ssize_t i = 0; list && i < routes->count; i++) {
        PyObject *route = from_route(status, routes->routes[i]);
        if (!route || PyList_SetItem(list, i, route) < 0)
            Py_CLEAR(list);
    }
    return list;
}

static PyObject *from_list(fo_status status, const fo_point_list *list) {
    if (status < 0)
        return NULL;
    return Py_BuildValue("NNNNN", copy_of(list->ids, list->count), copy_of(list->distances, list->count),
                         copy_of(list->predecessors, list->count), copy_of(list->hops, list->count),
                         copy_of(list->sources, list->count));
}

static PyObject *from_lists(fo_status status, const fo_point_lists *lists) {
    if (status < 0)
        return NULL;
    int64_t count = lists->starts[lists->row_count];
    return Py_BuildValue("NNN", copy_of(lists->starts, lists->row_count + 1), copy_of(lists->ids, count),
                         copy_of(lists->distances, count));
}

static PyObject *from_gap(fo_status status, const fo_gap *gap) {
    if (status < 0)
        return NULL;
    return Py_BuildValue("dLLN", (double)gap->radius, (integer)gap->from, (integer)gap->to,
                         PyBool_FromLong(gap->misses_by_rounding));
}

static int64_t *unless_empty(const Py_buffer *room) { return room->len ? room->buf : NULL; }

static const void *unless_none(const array *items) { return items->count ? items->data : NULL; }

FUNCTION(searcher_create) {
    fo_oracle *oracle;
    fo_searcher *searcher;
    if (!PyArg_ParseTuple(args, "O&", to_oracle, &oracle) || RUN(NULL, fo_searcher_create(oracle, &searcher)) < 0)
        return NULL;
    return PyLong_FromVoidPtr(searcher);
}

FUNCTION(searcher_destroy) {
    fo_searcher *searcher;
    if (!PyArg_ParseTuple(args, "O&", to_searcher, &searcher))
        return NULL;
    return none_unless_failed(RUN(NULL, fo_searcher_destroy(searcher)));
}

FUNCTION(searcher_get_statistics) {
    fo_searcher *searcher;
    fo_query_statistics work = {.size = sizeof work};
    if (!PyArg_ParseTuple(args, "O&", to_searcher, &searcher) ||
        RUN(NULL, fo_searcher_get_statistics(searcher, &work)) < 0)
        return NULL;
    return Py_BuildValue("iiLLLL", (int)work.method, (int)work.passes, (integer)work.points_reported,
                         (integer)work.points_scanned, (integer)work.hops_tested, (integer)work.searches);
}

FUNCTION(distance) {
    query q;
    integer from, to;
    double radius, distance;
    if (!PARSE_QUERY(q, "LLd", &from, &to, &radius) ||
        RUN(q.given, fo_distance(q.searcher, from, to, radius, &q.options, &distance)) < 0)
        return NULL;
    return PyFloat_FromDouble(distance);
}

FUNCTION(route_detailed) {
    query q;
    integer from, to;
    double radius;
    fo_route_result route = {.size = sizeof route};
    if (!PARSE_QUERY(q, "LLd", &from, &to, &radius))
        return NULL;
    return from_route(RUN(q.given, fo_route_detailed(q.searcher, from, to, radius, &q.options, &route)), &route);
}

FUNCTION(route_nearest) {
    query q;
    array sources, targets;
    double radius;
    fo_route_result route = {.size = sizeof route};
    if (!PARSE_QUERY(q, "O&O&d", to_array, &sources, to_array, &targets, &radius))
        return NULL;
    fo_status status = RUN(q.given, fo_route_nearest(q.searcher, sources.data, sources.count, targets.data,
                                                     targets.count, radius, &q.options, &route));
    return from_route(status, &route);
}

/* The options must be those of the query that paused: they hold its callbacks and its cancel flag. */
FUNCTION(resume) {
    query q;
    integer budget;
    fo_route_result route = {.size = sizeof route};
    if (!PARSE_QUERY(q, "L", &budget))
        return NULL;
    return from_route(RUN(q.given, fo_resume(q.searcher, budget, &route)), &route);
}

FUNCTION(least_tank) {
    query q;
    integer from, to;
    double radius, tank;
    if (!PARSE_QUERY(q, "LLd", &from, &to, &radius) ||
        RUN(q.given, fo_least_tank(q.searcher, from, to, radius, &q.options, &tank)) < 0)
        return NULL;
    return PyFloat_FromDouble(tank);
}

/* `apart` holds one number, or none for the default. */
FUNCTION(alternatives) {
    query q;
    integer from, to, count;
    double radius;
    array apart;
    fo_route_list list = {.size = sizeof list};
    if (!PARSE_QUERY(q, "LLdLO&", &from, &to, &radius, &count, to_array, &apart))
        return NULL;
    return from_routes(
        RUN(q.given, fo_alternatives(q.searcher, from, to, radius, count, unless_none(&apart), &q.options, &list)),
        &list);
}

FUNCTION(disjoint_routes) {
    query q;
    integer from, to, count;
    double radius;
    fo_route_list list = {.size = sizeof list};
    if (!PARSE_QUERY(q, "LLdL", &from, &to, &radius, &count))
        return NULL;
    return from_routes(RUN(q.given, fo_disjoint_routes(q.searcher, from, to, radius, count, &q.options, &list)), &list);
}

FUNCTION(spanning_radii) {
    query q;
    array shares;
    Py_buffer radii;
    if (!PARSE_QUERY(q, "O&w*", to_array, &shares, &radii))
        return NULL;
    fo_status status = RUN(q.given, fo_spanning_radii(q.searcher, shares.data, shares.count, &q.options, radii.buf));
    PyBuffer_Release(&radii);
    return none_unless_failed(status);
}

FUNCTION(connecting_radius) {
    query q;
    integer from, to;
    double radius;
    fo_gap gap = {.size = sizeof gap};
    if (!PARSE_QUERY(q, "LLd", &from, &to, &radius))
        return NULL;
    return from_gap(RUN(q.given, fo_connecting_radius(q.searcher, from, to, radius, &q.options, &gap)), &gap);
}

FUNCTION(connecting_radius_of_sets) {
    query q;
    array sources, targets;
    double radius;
    fo_gap gap = {.size = sizeof gap};
    if (!PARSE_QUERY(q, "O&O&d", to_array, &sources, to_array, &targets, &radius))
        return NULL;
    fo_status status = RUN(q.given, fo_connecting_radius_of_sets(q.searcher, sources.data, sources.count, targets.data,
                                                                 targets.count, radius, &q.options, &gap));
    return from_gap(status, &gap);
}

FUNCTION(distances_from_detailed) {
    query q;
    integer from;
    double radius;
    Py_buffer distances, predecessors;
    if (!PARSE_QUERY(q, "Ldw*w*", &from, &radius, &distances, &predecessors))
        return NULL;
    fo_status status = RUN(q.given, fo_distances_from_detailed(q.searcher, from, radius, &q.options, distances.buf,
                                                               unless_empty(&predecessors), distances.len / 8));
    PyBuffer_Release(&distances);
    PyBuffer_Release(&predecessors);
    return none_unless_failed(status);
}

FUNCTION(distances_from_nearest) {
    query q;
    array sources;
    double radius;
    Py_buffer distances, predecessors, hops, nearest;
    if (!PARSE_QUERY(q, "O&dw*w*w*w*", to_array, &sources, &radius, &distances, &predecessors, &hops, &nearest))
        return NULL;
    fo_status status =
        RUN(q.given, fo_distances_from_nearest(q.searcher, sources.data, sources.count, radius, &q.options,
                                               distances.buf, unless_empty(&predecessors), unless_empty(&hops),
                                               unless_empty(&nearest), distances.len / 8));
    PyBuffer_Release(&distances);
    PyBuffer_Release(&predecessors);
    PyBuffer_Release(&hops);
    PyBuffer_Release(&nearest);
    return none_unless_failed(status);
}

FUNCTION(distances_to) {
    query q;
    integer to;
    double radius;
    Py_buffer distances, next_stops;
    if (!PARSE_QUERY(q, "Ldw*w*", &to, &radius, &distances, &next_stops))
        return NULL;
    fo_status status = RUN(q.given, fo_distances_to(q.searcher, to, radius, &q.options, distances.buf,
                                                    unless_empty(&next_stops), distances.len / 8));
    PyBuffer_Release(&distances);
    PyBuffer_Release(&next_stops);
    return none_unless_failed(status);
}

FUNCTION(distances_to_nearest) {
    query q;
    array targets;
    double radius;
    Py_buffer distances, next_stops;
    if (!PARSE_QUERY(q, "O&dw*w*", to_array, &targets, &radius, &distances, &next_stops))
        return NULL;
    fo_status status =
        RUN(q.given, fo_distances_to_nearest(q.searcher, targets.data, targets.count, radius, &q.options, distances.buf,
                                             unless_empty(&next_stops), distances.len / 8));
    PyBuffer_Release(&distances);
    PyBuffer_Release(&next_stops);
    return none_unless_failed(status);
}

FUNCTION(distances) {
    query q;
    array pairs;
    double radius;
    Py_buffer distances;
    if (!PARSE_QUERY(q, "O&dw*", to_array, &pairs, &radius, &distances))
        return NULL;
    fo_status status =
        RUN(q.given, fo_distances(q.searcher, pairs.data, pairs.count / 2, radius, &q.options, distances.buf));
    PyBuffer_Release(&distances);
    return none_unless_failed(status);
}

FUNCTION(matrix) {
    query q;
    array sources, targets;
    double radius;
    Py_buffer distances, predecessors;
    if (!PARSE_QUERY(q, "O&O&dw*w*", to_array, &sources, to_array, &targets, &radius, &distances, &predecessors))
        return NULL;
    fo_status status =
        RUN(q.given, fo_matrix(q.searcher, sources.data, sources.count, targets.data, targets.count, radius, &q.options,
                               distances.buf, unless_empty(&predecessors), distances.len / 8));
    PyBuffer_Release(&distances);
    PyBuffer_Release(&predecessors);
    return none_unless_failed(status);
}

FUNCTION(reach) {
    query q;
    array sources;
    double radius;
    fo_point_list list = {.size = sizeof list};
    if (!PARSE_QUERY(q, "O&d", to_array, &sources, &radius))
        return NULL;
    return from_list(RUN(q.given, fo_reach(q.searcher, sources.data, sources.count, radius, &q.options, &list)), &list);
}

FUNCTION(pieces) {
    query q;
    double radius;
    Py_buffer labels;
    int64_t count;
    if (!PARSE_QUERY(q, "dw*", &radius, &labels))
        return NULL;
    fo_status status = RUN(q.given, fo_pieces(q.searcher, radius, &q.options, labels.buf, labels.len / 8, &count));
    PyBuffer_Release(&labels);
    return status < 0 ? NULL : PyLong_FromLongLong(count);
}

FUNCTION(farthest_points) {
    query q;
    integer first, count;
    double radius;
    fo_point_list list = {.size = sizeof list};
    if (!PARSE_QUERY(q, "LLd", &first, &count, &radius))
        return NULL;
    return from_list(RUN(q.given, fo_farthest_points(q.searcher, first, count, radius, &q.options, &list)), &list);
}

FUNCTION(hops) {
    query q;
    double radius;
    fo_point_lists lists = {.size = sizeof lists};
    if (!PARSE_QUERY(q, "d", &radius))
        return NULL;
    return from_lists(RUN(q.given, fo_hops(q.searcher, radius, &q.options, &lists)), &lists);
}

FUNCTION(nearest) {
    query q;
    array point;
    integer count;
    fo_point_list list = {.size = sizeof list};
    if (!PARSE_QUERY(q, "O&L", to_array, &point, &count))
        return NULL;
    return from_list(RUN(NULL, fo_nearest(q.searcher, point.data, count, &list)), &list);
}

FUNCTION(within) {
    query q;
    array point;
    double radius;
    fo_point_list list = {.size = sizeof list};
    if (!PARSE_QUERY(q, "O&d", to_array, &point, &radius))
        return NULL;
    return from_list(RUN(NULL, fo_within(q.searcher, point.data, radius, &list)), &list);
}

FUNCTION(nearest_many) {
    query q;
    array points;
    integer rows, count;
    fo_point_lists lists = {.size = sizeof lists};
    if (!PARSE_QUERY(q, "O&LL", to_array, &points, &rows, &count))
        return NULL;
    return from_lists(RUN(q.given, fo_nearest_many(q.searcher, points.data, rows, count, &q.options, &lists)), &lists);
}

FUNCTION(within_many) {
    query q;
    array points;
    integer rows;
    double radius;
    fo_point_lists lists = {.size = sizeof lists};
    if (!PARSE_QUERY(q, "O&Ld", to_array, &points, &rows, &radius))
        return NULL;
    return from_lists(RUN(q.given, fo_within_many(q.searcher, points.data, rows, radius, &q.options, &lists)), &lists);
}

FUNCTION(in_box) {
    query q;
    array center, half_sizes, axes;
    fo_point_list list = {.size = sizeof list};
    if (!PARSE_QUERY(q, "O&O&O&", to_array, &center, to_array, &half_sizes, to_array, &axes))
        return NULL;
    return from_list(RUN(NULL, fo_in_box(q.searcher, center.data, half_sizes.data, unless_none(&axes), &list)), &list);
}

FUNCTION(hop_length) {
    query q;
    integer from, to;
    double length;
    if (!PARSE_QUERY(q, "LL", &from, &to) || RUN(NULL, fo_hop_length(q.searcher, from, to, &q.options, &length)) < 0)
        return NULL;
    return PyFloat_FromDouble(length);
}

/* Each side is its ids, its rows of places, and how many it has. One of the first two is empty. */
FUNCTION(hop_costs) {
    query q;
    array sources, starts, targets, ends;
    integer source_count, target_count;
    double radius;
    Py_buffer costs;
    if (!PARSE_QUERY(q, "O&O&LO&O&Ldw*", to_array, &sources, to_array, &starts, &source_count, to_array, &targets,
                     to_array, &ends, &target_count, &radius, &costs))
        return NULL;
    fo_status status = RUN(q.given, fo_hop_costs(q.searcher, unless_none(&sources), unless_none(&starts), source_count,
                                                 unless_none(&targets), unless_none(&ends), target_count, radius,
                                                 &q.options, costs.buf));
    PyBuffer_Release(&costs);
    return none_unless_failed(status);
}

FUNCTION(start_distances_from) {
    query q;
    integer from;
    double radius;
    if (!PARSE_QUERY(q, "Ld", &from, &radius))
        return NULL;
    return none_unless_failed(RUN(q.given, fo_start_distances_from(q.searcher, from, radius, &q.options)));
}

FUNCTION(start_distances_to) {
    query q;
    integer to;
    double radius;
    if (!PARSE_QUERY(q, "Ld", &to, &radius))
        return NULL;
    return none_unless_failed(RUN(q.given, fo_start_distances_to(q.searcher, to, radius, &q.options)));
}

FUNCTION(start_distances_to_nearest) {
    query q;
    array targets;
    double radius;
    if (!PARSE_QUERY(q, "O&d", to_array, &targets, &radius))
        return NULL;
    return none_unless_failed(
        RUN(q.given, fo_start_distances_to_nearest(q.searcher, targets.data, targets.count, radius, &q.options)));
}

/* Gives the proof, or None while it is paused. The options must be those of the start. */
FUNCTION(resume_distances) {
    query q;
    integer budget;
    Py_buffer distances, stops;
    fo_route_proof proof;
    if (!PARSE_QUERY(q, "Lw*w*", &budget, &distances, &stops))
        return NULL;
    fo_status status = RUN(q.given, fo_resume_distances(q.searcher, budget, distances.buf, unless_empty(&stops),
                                                        distances.len / 8, &proof));
    PyBuffer_Release(&distances);
    PyBuffer_Release(&stops);
    return status == FO_OK ? PyLong_FromLong(proof) : none_unless_failed(status);
}

FUNCTION(searcher_forget_verdicts) {
    fo_searcher *searcher;
    if (!PyArg_ParseTuple(args, "O&", to_searcher, &searcher))
        return NULL;
    return none_unless_failed(RUN(NULL, fo_searcher_forget_verdicts(searcher)));
}

FUNCTION(searcher_reserve) {
    fo_searcher *searcher;
    integer bytes;
    if (!PyArg_ParseTuple(args, "O&L", to_searcher, &searcher, &bytes))
        return NULL;
    return none_unless_failed(RUN(NULL, fo_searcher_reserve(searcher, bytes)));
}

/* clang-format off */
PyMethodDef searcher_functions[] = {
    ENTRY(searcher_create), ENTRY(searcher_destroy), ENTRY(searcher_get_statistics), ENTRY(distance),
    ENTRY(route_detailed), ENTRY(route_nearest), ENTRY(resume), ENTRY(connecting_radius),
    ENTRY(distances_from_detailed), ENTRY(distances), ENTRY(matrix), ENTRY(reach), ENTRY(pieces), ENTRY(nearest),
    ENTRY(within), ENTRY(in_box), ENTRY(hop_length), ENTRY(distances_to), ENTRY(distances_to_nearest),
    ENTRY(start_distances_from), ENTRY(start_distances_to), ENTRY(start_distances_to_nearest), ENTRY(resume_distances),
    ENTRY(searcher_forget_verdicts), ENTRY(searcher_reserve), ENTRY(connecting_radius_of_sets),
    ENTRY(distances_from_nearest), ENTRY(farthest_points), ENTRY(hops), ENTRY(nearest_many), ENTRY(within_many),
    ENTRY(hop_costs), ENTRY(least_tank), ENTRY(alternatives), ENTRY(disjoint_routes), ENTRY(spanning_radii), {0}};
/* clang-format on */
