/* The calls that measure.py times from Python, made from C: each `count` times over, on an oracle of their own. */
#include <fastoracle.h>

static fo_oracle *oracle;
static fo_searcher *searcher;

fo_status start(const double *points, int64_t count) {
    fo_status status = fo_oracle_create(points, count, 2, NULL, &oracle);
    return status < 0 ? status : fo_searcher_create(oracle, &searcher);
}

void stop(void) {
    fo_searcher_destroy(searcher);
    fo_oracle_destroy(oracle);
}

double distance(int64_t count, int64_t from, int64_t to, double radius) {
    double length = -1;
    while (count-- > 0)
        fo_distance(searcher, from, to, radius, NULL, &length);
    return length;
}

double limited_distance(int64_t count, int64_t from, int64_t to, double radius) {
    fo_query_options options;
    fo_query_options_init(&options, sizeof options);
    options.limit = 10;
    double length = -1;
    while (count-- > 0)
        fo_distance(searcher, from, to, radius, &options, &length);
    return length;
}

double route(int64_t count, int64_t from, int64_t to, double radius) {
    const int64_t *ids;
    int64_t stops;
    double length = -1;
    while (count-- > 0)
        fo_route(searcher, from, to, radius, NULL, &ids, &stops, &length);
    return length;
}

fo_status move(int64_t count, int64_t id, const double *point) {
    fo_status status = FO_OK;
    while (count-- > 0)
        status = fo_oracle_move(oracle, id, point);
    return status;
}
