/* Other graphs and spaces, and the queries for analysis, against a table of every hop. */
#include "scene.h"

#include <math.h>
#include <string.h>

enum {
    POINTS = 60
};

static double table[POINTS][POINTS], expected[POINTS], found[POINTS];
static int64_t expected_hops[POINTS], expected_sources[POINTS];

static int ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Forbids the hops beyond the radius and, unless k is -1, those that lead to none of either end's k nearest. */
static void thin_table(double radius, int k) {
    double reach[POINTS], row[POINTS];
    for (int id = 0; id < POINTS; id++) {
        qsort(memcpy(row, table[id], sizeof row), POINTS, sizeof *row, ascending);
        reach[id] = k < 0 || k >= POINTS ? INFINITY : row[k];
    }
    for (int from = 0; from < POINTS; from++)
        for (int to = 0; to < POINTS; to++)
            if (from == to || table[from][to] > fmin(radius, fmax(reach[from], reach[to])))
                table[from][to] = INFINITY;
}

static void fill_table(const scene *s, double radius, int k) {
    for (int from = 0; from < POINTS; from++)
        for (int to = 0; to < POINTS; to++)
            table[from][to] = hop(s, from, to);
    thin_table(radius, k);
}

/* Bellman and Ford's search: a round for each hop. */
static void search_table(const int64_t *sources, int count, int rounds) {
    for (int id = 0; id < POINTS; id++)
        expected[id] = INFINITY, expected_hops[id] = expected_sources[id] = -1;
    for (int i = 0; i < count; i++)
        expected[sources[i]] = 0, expected_hops[sources[i]] = 0, expected_sources[sources[i]] = sources[i];
    for (int round = 1; round <= rounds; round++) {
        double before[POINTS];
        int64_t starts[POINTS];
        memcpy(before, expected, sizeof before);
        memcpy(starts, expected_sources, sizeof starts);
        for (int from = 0; from < POINTS; from++)
            for (int to = 0; to < POINTS && expected_hops[from] >= 0; to++)
                if (before[from] + table[from][to] < expected[to]) {
                    expected[to] = before[from] + table[from][to];
                    expected_hops[to] = round;
                    expected_sources[to] = starts[from];
                }
        if (memcmp(before, expected, sizeof before) == 0)
            return;
    }
}

static void check_searches(const scene *s, double radius, const fo_query_options *options, int rounds) {
    search_table((int64_t[]){0}, 1, rounds);
    OK(fo_distances_from(s->searcher, 0, radius, options, found, POINTS));
    for (int to = 0; to < POINTS; to++) {
        fo_route_result route = {.size = sizeof route};
        GIVES(isfinite(expected[to]) ? FO_OK : FO_UNREACHABLE,
              fo_route_detailed(s->searcher, 0, to, radius, options, &route));
        CHECK(close_to(found[to], expected[to]) && close_to(route.cost, expected[to]) && route.count <= rounds + 1);
        for (int i = 1; i < route.count; i++)
            CHECK(isfinite(table[route.ids[i - 1]][route.ids[i]]));
    }
}

static void check_hops(const scene *s, double radius, const fo_query_options *options) {
    fo_point_lists lists = {.size = sizeof lists};
    OK(fo_hops(s->searcher, radius, options, &lists));
    CHECK(lists.row_count == POINTS && lists.starts[0] == 0 && lists.starts[POINTS] > 0);
    for (int from = 0; from < POINTS; from++) {
        for (int to = 0; to < POINTS; to++)
            found[to] = INFINITY;
        for (int64_t i = lists.starts[from]; i < lists.starts[from + 1]; i++) {
            CHECK(isinf(found[lists.ids[i]]));
            found[lists.ids[i]] = lists.distances[i];
        }
        for (int to = 0; to < POINTS; to++)
            CHECK(close_to(found[to], table[from][to]));
    }
}

TEST(nearest_neighbours_give_the_reference_graph_prepared_or_not) {
    const int dimensions[] = {2, FO_MAX_DIMENSION + 1}, counts[] = {1, 4, POINTS};
    for (int i = 0; i < COUNT(dimensions); i++) {
        scene s = random_scene(POINTS, dimensions[i]);
        for (int j = 0; j < COUNT(counts); j++) {
            double radius = j == 1 ? INFINITY : i == 0 ? 0.2 : 1.4;
            fo_query_options options = query_defaults();
            fo_prepare_options preparing = prepare_defaults();
            CHECK(options.neighbors == -1 && preparing.neighbors == -1);
            options.neighbors = preparing.neighbors = counts[j];
            fill_table(&s, radius, counts[j]);
            check_hops(&s, radius, &options);
            check_searches(&s, radius, &options, POINTS);
            OK(fo_oracle_prepare(s.oracle, radius, &preparing));
            check_searches(&s, radius, &options, POINTS);
            fill_table(&s, radius, -1);
            check_searches(&s, radius, NULL, POINTS);
        }
        close_scene(&s);
    }
}

TEST(a_limit_on_hops_gives_the_reference_routes) {
    scene s = random_scene(POINTS, 2);
    fo_query_options options = query_defaults();
    CHECK(options.max_hops == -1);
    fill_table(&s, 0.25, -1);
    for (options.max_hops = 0; options.max_hops <= 5; options.max_hops++)
        check_searches(&s, 0.25, &options, (int)options.max_hops);
}

TEST(periods_and_weights_give_the_reference_graph_and_are_saved) {
    const double periods[] = {1, 0, 0.5}, weights[] = {1, 0.5, 2};
    double *points = random_points(POINTS, 3, 5), read[2][3];
    for (int id = 0; id < POINTS; id++)
        points[3 * id] += id % 7 - 3;
    for (int from = 0; from < POINTS; from++) {
        for (int to = 0; to < POINTS; to++) {
            double sum = 0;
            for (int axis = 0; axis < 3; axis++) {
                double step = points[3 * from + axis] - points[3 * to + axis];
                step = weights[axis] * (periods[axis] ? remainder(step, periods[axis]) : step);
                sum += step * step;
            }
            table[from][to] = sqrt(sum);
        }
    }
    thin_table(0.3, -1);
    fo_oracle_options options = oracle_defaults();
    options.periods = periods;
    options.weights = weights;
    scene s = open_scene(points, POINTS, 3, &options);
    for (int life = 0; life < 2; life++, reload_scene(&s)) {
        OK(fo_oracle_get_axes(s.oracle, read[0], read[1]));
        CHECK(memcmp(read[0], periods, sizeof periods) == 0 && memcmp(read[1], weights, sizeof weights) == 0);
        OK(fo_oracle_get_point(s.oracle, 0, read[0]));
        CHECK(memcmp(read[0], points, sizeof read[0]) == 0);
        check_hops(&s, 0.3, NULL);
        check_searches(&s, 0.3, NULL, POINTS);
    }
    OK(fo_oracle_get_axes(fork_scene().oracle, read[0], read[1]));
    CHECK(read[0][0] == 0 && read[0][1] == 0 && read[1][0] == 1 && read[1][1] == 1);
}

TEST(hop_counts_and_nearest_sources_match_the_reference) {
    scene s = random_scene(POINTS, 2);
    const int64_t sources[] = {7, 3};
    int64_t before[POINTS], hops[POINTS], nearest[POINTS], reached = 0;
    fill_table(&s, 0.16, -1);
    search_table(sources, 2, POINTS);
    OK(fo_distances_from_nearest(s.searcher, sources, 2, 0.16, NULL, found, before, hops, nearest, POINTS));
    for (int id = 0; id < POINTS; id++) {
        CHECK(close_to(found[id], expected[id]) && hops[id] == expected_hops[id]);
        CHECK(nearest[id] == expected_sources[id]);
        CHECK(hops[id] > 0 ? hops[before[id]] == hops[id] - 1 : before[id] == FO_NO_ID);
        reached += hops[id] >= 0;
    }
    fo_point_list list = {.size = sizeof list};
    OK(fo_reach(s.searcher, sources, 2, 0.16, NULL, &list));
    CHECK(list.count == reached && reached > 10 && reached < POINTS);
    for (int i = 0; i < list.count; i++)
        CHECK(list.hops[i] == hops[list.ids[i]] && list.sources[i] == nearest[list.ids[i]]);
    OK(fo_distances_from_nearest(s.searcher, NULL, 0, 0.16, NULL, found, NULL, NULL, NULL, POINTS));
    CHECK(isinf(found[7]));
}

TEST(hop_counts_may_start_anywhere_but_not_at_sources_too) {
    scene s = fork_scene();
    int64_t hops[7], nearest[7];
    fo_query_options options = query_defaults();
    options.from_at = (double[]){-1, 0};
    OK(fo_distances_from_nearest(s.searcher, NULL, 0, 1, &options, found, NULL, hops, nearest, 7));
    CHECK(found[2] == 5 && hops[0] == 1 && hops[2] == 5 && hops[6] == -1 && nearest[2] == FO_NO_ID);
    GIVES(FO_NOT_SUPPORTED,
          fo_distances_from_nearest(s.searcher, (int64_t[]){0}, 1, 1, &options, found, NULL, NULL, NULL, 7));
}

TEST(the_connecting_radius_of_sets_is_the_least_that_connects_the_reference) {
    scene s = random_scene(POINTS, 2);
    const int64_t sources[] = {0, 1}, targets[] = {2, 3};
    fo_gap gap = {.size = sizeof gap};
    OK(fo_connecting_radius_of_sets(s.searcher, sources, 2, targets, 2, 0, NULL, &gap));
    CHECK(gap.radius == hop(&s, gap.from, gap.to));
    for (int is_enough = 0; is_enough <= 1; is_enough++) {
        fill_table(&s, is_enough ? gap.radius : nextafter(gap.radius, 0), -1);
        search_table(sources, 2, POINTS);
        CHECK((fmin(expected[2], expected[3]) < INFINITY) == is_enough);
    }
    fo_query_options options = query_defaults();
    options.avoid = targets;
    options.avoid_count = 2;
    GIVES(FO_UNREACHABLE, fo_connecting_radius_of_sets(s.searcher, sources, 2, targets, 2, 0, &options, &gap));
    CHECK(isinf(gap.radius));
}

TEST(each_farthest_point_is_the_farthest_in_the_reference) {
    scene s = random_scene(POINTS, 2);
    fo_point_list list = {.size = sizeof list};
    fill_table(&s, 0.3, -1);
    OK(fo_farthest_points(s.searcher, 5, 8, 0.3, NULL, &list));
    CHECK(list.count == 8 && list.ids[0] == 5);
    for (int i = 1; i < list.count; i++) {
        search_table(list.ids, i, POINTS);
        CHECK(close_to(list.distances[i], expected[list.ids[i]]));
        for (int id = 0; id < POINTS; id++)
            CHECK(expected[id] <= expected[list.ids[i]]);
    }
    OK(fo_farthest_points(s.searcher, 5, INT64_MAX, 0.3, NULL, &list));
    CHECK(list.count == POINTS);
}

TEST(look_ups_for_many_places_match_the_reference) {
    scene s = random_scene(POINTS, 3);
    fo_query_options options = query_defaults();
    fo_point_lists lists = {.size = sizeof lists};
    for (int by_radius = 0; by_radius <= 1; by_radius++) {
        options.threads = 1 + 2 * by_radius;
        OK(by_radius ? fo_within_many(s.searcher, s.points, POINTS, 0.3, &options, &lists)
                     : fo_nearest_many(s.searcher, s.points, POINTS, 4, &options, &lists));
        CHECK(lists.row_count == POINTS);
        for (int row = 0; row < POINTS; row++) {
            int within = 0;
            for (int id = 0; id < POINTS; id++)
                within += (expected[id] = hop(&s, row, id)) <= 0.3;
            qsort(expected, POINTS, sizeof *expected, ascending);
            int64_t first = lists.starts[row], count = lists.starts[row + 1] - first;
            CHECK(count == (by_radius ? within : 4));
            for (int i = 0; i < count; i++)
                CHECK(lists.distances[first + i] == expected[i] && hop(&s, row, lists.ids[first + i]) == expected[i]);
        }
    }
    OK(fo_nearest_many(s.searcher, NULL, 0, 4, NULL, &lists));
    CHECK(lists.row_count == 0 && lists.starts[0] == 0);
}
