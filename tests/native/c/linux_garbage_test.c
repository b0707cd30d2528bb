/* Warm calls leave the managed heap alone. */
#include "scene.h"

#include <sys/prctl.h>
#include <sys/resource.h>

static long page_faults(void) {
    struct rusage usage;
    CHECK(getrusage(RUSAGE_SELF, &usage) == 0);
    return usage.ru_minflt;
}

static int32_t allow_all(void *context, int64_t from, int64_t to, const double *start, const double *end) {
    (void)context, (void)start, (void)end;
    return from != to;
}

static int32_t go_on(void *context, double fraction) { return !context && fraction >= 0; }

static void query_and_change(const scene *s) {
    fo_query_options plain = query_defaults(), rich = query_defaults();
    plain.threads = 1;
    rich.allow_hop = allow_all;
    rich.progress = go_on;
    rich.via = (int64_t[]){4};
    rich.via_count = 1;
    rich.budget = 1;
    fo_route_result route = {.size = sizeof route};
    fo_point_list list = {.size = sizeof list};
    fo_gap gap = {.size = sizeof gap};
    double numbers[8], point[] = {1, 2};
    int64_t id, count, labels[8], ends[] = {0, 2};
    const int64_t *ids;
    OK(fo_oracle_insert(s->oracle, point, &id));
    OK(fo_oracle_move(s->oracle, id, (double[]){1, 3}));
    OK(fo_oracle_remove(s->oracle, id));
    OK(fo_oracle_insert_many(s->oracle, point, &id, 1));
    OK(fo_oracle_move_many(s->oracle, &id, point, 1));
    OK(fo_oracle_set_categories(s->oracle, &id, (uint32_t[]){1}, 1));
    OK(fo_oracle_remove_many(s->oracle, &id, 1));
    OK(fo_distance(s->searcher, 0, 2, 1, NULL, numbers));
    OK(fo_route(s->searcher, 0, 2, 1, &plain, &ids, &count, numbers));
    GIVES(FO_PAUSED, fo_route_detailed(s->searcher, 0, 2, 1, &rich, &route));
    OK(fo_resume(s->searcher, 0, &route));
    OK(fo_route_nearest(s->searcher, ends, 1, ends + 1, 1, 1, NULL, &route));
    OK(fo_connecting_radius(s->searcher, 0, 6, 1, NULL, &gap));
    OK(fo_distances_from(s->searcher, 0, 1, NULL, numbers, 8));
    OK(fo_distances(s->searcher, ends, 1, 1, &plain, numbers));
    OK(fo_matrix(s->searcher, ends, 2, ends, 2, 1, &plain, numbers, labels, 4));
    OK(fo_reach(s->searcher, ends, 2, 1, NULL, &list));
    OK(fo_pieces(s->searcher, 1, NULL, labels, 8, &count));
    OK(fo_nearest(s->searcher, point, 2, &list));
    OK(fo_within(s->searcher, point, 2, &list));
    OK(fo_in_box(s->searcher, point, point, NULL, &list));
    OK(fo_hop_cost_at(s->searcher, point, point, 1, NULL, numbers));
    OK(fo_hop_costs(s->searcher, ends, NULL, 2, NULL, point, 1, 9, &plain, numbers));
    OK(fo_oracle_get_points(s->oracle, ends, numbers, 2));
    fo_route_list routes = {.size = sizeof routes};
    OK(fo_alternatives(s->searcher, 0, 2, 1.1, 2, NULL, &plain, &routes));
    OK(fo_disjoint_routes(s->searcher, 0, 2, 1.1, 2, NULL, &routes));
    OK(fo_least_tank(s->searcher, 0, 2, 1.1, NULL, &plain.tank));
    OK(fo_route_detailed(s->searcher, 0, 2, 1.1, &plain, &route));
}

/* Until its first collection the managed heap only grows, so each page of garbage is a page fault. The smallest
 * object, once a round, would make 117. The errors at the end show that garbage is seen. */
TEST(queries_and_changes_make_no_garbage) {
    CHECK(prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0) == 0);
    scene s = fork_scene();
    for (int round = 0; round < 100; round++)
        query_and_change(&s);
    long faults = page_faults();
    for (int round = 0; round < 20000; round++)
        query_and_change(&s);
    CHECK(page_faults() - faults < 20);
    for (int round = 0; round < 5000; round++)
        GIVES(FO_INVALID_HANDLE, fo_oracle_destroy(NULL));
    CHECK(page_faults() - faults > 100);
}
