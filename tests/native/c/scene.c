#include "scene.h"

#include <math.h>
#include <string.h>

double *random_points(int count, int dimension, uint64_t seed) {
    double *points = malloc(sizeof(double) * count * dimension);
    for (int i = 0; i < count * dimension; i++) {
        seed = seed * 6364136223846793005u + 1442695040888963407u;
        points[i] = (double)(seed >> 11) * 0x1p-53;
    }
    return points;
}

scene open_scene(const double *points, int count, int dimension, const fo_oracle_options *options) {
    size_t bytes = sizeof(double) * count * dimension;
    scene s = {.points = memcpy(malloc(bytes), points, bytes), .count = count, .dimension = dimension};
    OK(fo_oracle_create(points, count, dimension, options, &s.oracle));
    OK(fo_searcher_create(s.oracle, &s.searcher));
    return s;
}

scene random_scene(int count, int dimension) {
    double *points = random_points(count, dimension, 1);
    scene s = open_scene(points, count, dimension, NULL);
    free(points);
    return s;
}

scene fork_scene(void) {
    const double points[] = {0, 0, 1, -0.25, 2, 0, 0, 1, 1, 1, 2, 1, 6, 0};
    return open_scene(points, 7, 2, NULL);
}

void reload_scene(scene *s) {
    int64_t bytes;
    OK(fo_oracle_saved_size(s->oracle, &bytes));
    void *saved = malloc(bytes);
    OK(fo_oracle_save_buffer(s->oracle, saved, bytes, &bytes));
    OK(fo_searcher_destroy(s->searcher));
    OK(fo_oracle_destroy(s->oracle));
    OK(fo_oracle_load_buffer(saved, bytes, NULL, &s->oracle));
    OK(fo_searcher_create(s->oracle, &s->searcher));
    free(saved);
}

void close_scene(scene *s) {
    OK(fo_searcher_destroy(s->searcher));
    OK(fo_oracle_destroy(s->oracle));
    free(s->points);
}

fo_oracle_options oracle_defaults(void) {
    fo_oracle_options options;
    OK(fo_oracle_options_init(&options, sizeof options));
    return options;
}

fo_prepare_options prepare_defaults(void) {
    fo_prepare_options options;
    OK(fo_prepare_options_init(&options, sizeof options));
    return options;
}

fo_query_options query_defaults(void) {
    fo_query_options options;
    OK(fo_query_options_init(&options, sizeof options));
    return options;
}

double hop(const scene *s, int64_t from, int64_t to) {
    double sum = 0;
    for (int axis = 0; axis < s->dimension; axis++) {
        double step = s->points[from * s->dimension + axis] - s->points[to * s->dimension + axis];
        sum += step * step;
    }
    return sqrt(sum);
}

double *reference_distances(const scene *s, int64_t from, double radius) {
    double *distances = malloc(sizeof(double) * s->count);
    char *settled = calloc(s->count, 1);
    for (int id = 0; id < s->count; id++)
        distances[id] = id == from ? 0 : INFINITY;
    for (int64_t here = from; here >= 0;) {
        settled[here] = 1;
        int next = -1;
        for (int id = 0; id < s->count; id++) {
            double length = hop(s, here, id);
            if (length <= radius)
                distances[id] = fmin(distances[id], distances[here] + length);
            if (!settled[id] && distances[id] < (next < 0 ? INFINITY : distances[next]))
                next = id;
        }
        here = next;
    }
    free(settled);
    return distances;
}

void check_routes(const scene *s, double radius, const fo_query_options *options) {
    double *expected = reference_distances(s, 0, radius);
    for (int to = 0; to < s->count; to += 1 + s->count / 40) {
        const int64_t *ids;
        int64_t count;
        double distance, length = 0;
        fo_status verdict = isfinite(expected[to]) ? FO_OK : FO_UNREACHABLE;
        GIVES(verdict, fo_distance(s->searcher, 0, to, radius, options, &distance));
        CHECK(close_to(distance, expected[to]));
        GIVES(verdict, fo_route(s->searcher, 0, to, radius, options, &ids, &count, &distance));
        CHECK(close_to(distance, expected[to]));
        for (int i = 1; i < count; i++) {
            CHECK(hop(s, ids[i - 1], ids[i]) <= radius);
            length += hop(s, ids[i - 1], ids[i]);
        }
        CHECK(verdict == FO_OK ? ids[0] == 0 && ids[count - 1] == to && close_to(length, distance) : count == 0);
    }
    free(expected);
}
