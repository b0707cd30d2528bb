/* Queries for one route: each option must reach the engine, and each result come back. */
#include "scene.h"

#include <math.h>
#include <string.h>

/* The route on fork_scene, a character for each stop: its id, or * for an end given by coordinates. */
static fo_route_result expect_route(const scene *s, int64_t from, int64_t to, double radius,
                                    const fo_query_options *options, fo_status status, const char *stops) {
    fo_route_result route = {.size = sizeof route};
    GIVES(status, fo_route_detailed(s->searcher, from, to, radius, options, &route));
    CHECK(route.status == status && route.count == (int64_t)strlen(stops));
    for (int i = 0; i < route.count; i++)
        CHECK(route.ids[i] == (stops[i] == '*' ? FO_NO_ID : stops[i] - '0'));
    return route;
}

TEST(every_method_and_index_gives_the_reference_routes) {
    for (int dimension = 2; dimension <= 3; dimension++) {
        int count = size_or_emulated(400, 200);
        double *points = random_points(count, dimension, 7);
        for (fo_index_kind index = FO_INDEX_AUTO; index <= FO_INDEX_GRID; index++) {
            fo_oracle_options layout = oracle_defaults();
            layout.index = index;
            scene s = open_scene(points, count, dimension, &layout);
            fo_query_options options = query_defaults();
            for (options.method = FO_METHOD_AUTO; options.method <= FO_METHOD_PAPER; options.method++) {
                check_routes(&s, dimension == 2 ? 0.065 : 0.14, &options);
                check_routes(&s, 0.2, &options);
            }
            close_scene(&s);
        }
        free(points);
    }
}

TEST(the_lowest_and_highest_dimensions_give_the_reference_routes) {
    scene line = random_scene(300, 1), cube = random_scene(300, FO_MAX_DIMENSION);
    check_routes(&line, 0.015, NULL);
    check_routes(&cube, 1.1, NULL);
}

TEST(a_route_on_the_earth_follows_great_circles) {
    const double equator[] = {0, 179, 0, -180, 0, -179};
    fo_oracle_options options = oracle_defaults();
    options.sphere_radius = FO_EARTH_RADIUS_KM;
    scene s = open_scene(equator, 3, 2, &options);
    double degree = FO_EARTH_RADIUS_KM * acos(-1) / 180;
    CHECK(fabs(expect_route(&s, 0, 2, 120, NULL, FO_OK, "012").length - 2 * degree) < 1e-8);
}

TEST(ends_may_be_anywhere) {
    scene s = fork_scene();
    const double start[] = {-1, 0}, end[] = {3, 0};
    fo_query_options options = query_defaults();
    options.from_at = start;
    expect_route(&s, FO_NO_ID, 2, 1.1, &options, FO_OK, "*012");
    options.to_at = end;
    expect_route(&s, FO_NO_ID, FO_NO_ID, 1.1, &options, FO_OK, "*012*");
    double length;
    OK(fo_hop_length(s.searcher, FO_NO_ID, FO_NO_ID, &options, &length));
    CHECK(length == 4);
    GIVES(FO_INVALID_ARGUMENT, fo_distance(s.searcher, 0, FO_NO_ID, 1.1, &options, &length));
    GIVES(FO_NOT_SUPPORTED, fo_distances(s.searcher, (int64_t[]){0, 1}, 1, 1.1, &options, &length));
}

TEST(points_can_be_visited_or_avoided) {
    scene s = fork_scene();
    expect_route(&s, 0, 2, 1.1, NULL, FO_OK, "012");
    fo_query_options options = query_defaults();
    options.via = (int64_t[]){4};
    options.via_count = 1;
    expect_route(&s, 0, 2, 1.1, &options, FO_OK, "03452");

    options = query_defaults();
    options.avoid = (int64_t[]){1};
    options.avoid_count = 1;
    expect_route(&s, 0, 2, 1.1, &options, FO_OK, "03452");

    OK(fo_oracle_set_categories(s.oracle, (int64_t[]){1}, (uint32_t[]){0x80000001}, 1));
    options = query_defaults();
    options.avoid_categories = 0x80000000;
    expect_route(&s, 0, 2, 1.1, &options, FO_OK, "03452");
}

TEST(hops_keep_out_of_spheres_and_boxes) {
    scene s = fork_scene();
    fo_query_options options = query_defaults();
    options.keep_out_spheres = (double[]){9, 9, 1, 1, -0.5, 0.1};
    options.keep_out_sphere_count = 2;
    expect_route(&s, 0, 2, 1.1, &options, FO_OK, "012");
    options.clearance = 0.2;
    expect_route(&s, 0, 2, 1.1, &options, FO_OK, "03452");

    options = query_defaults();
    options.keep_out_boxes = (double[]){8, 8, 9, 9, 0.4, -1, 0.6, 0.5};
    options.keep_out_box_count = 2;
    expect_route(&s, 0, 2, 1.1, &options, FO_OK, "03452");
}

TEST(costs_and_ranges_change_the_route) {
    scene s = fork_scene();
    OK(fo_oracle_set_costs(s.oracle, (int64_t[]){1, 4}, (double[]){10, 0.5}, 2));
    fo_query_options options = query_defaults();
    options.hop_cost = 0.25;
    fo_route_result route = expect_route(&s, 0, 2, 1.1, &options, FO_OK, "03452");
    CHECK(route.length == 4 && route.cost == 5.5 && route.proof == FO_PROOF_PROVEN);

    options = query_defaults();
    options.first_hop_range = 2;
    expect_route(&s, 0, 2, 1, &options, FO_OK, "02");
    OK(fo_oracle_set_ranges(s.oracle, (int64_t[]){2}, (double[]){4}, 1));
    expect_route(&s, 2, 6, 1, NULL, FO_OK, "26");
    expect_route(&s, 6, 2, 1, NULL, FO_UNREACHABLE, "");
}

TEST(fewest_hops_may_be_longer) {
    const double points[] = {0, 0, 1, 0, 2, 0, 3, 0, 1.5, 0.5};
    scene s = open_scene(points, 5, 2, NULL);
    fo_query_options options = query_defaults();
    expect_route(&s, 0, 3, 1.6, &options, FO_OK, "0123");
    options.fewest_hops = 1;
    expect_route(&s, 0, 3, 1.6, &options, FO_OK, "043");
}

TEST(a_limit_of_zero_is_a_limit) {
    scene s = fork_scene();
    fo_query_options options = query_defaults();
    options.limit = 0;
    expect_route(&s, 0, 2, 1.1, &options, FO_UNREACHABLE, "");
    expect_route(&s, 0, 0, 1.1, &options, FO_OK, "0");
}

TEST(a_tolerance_comes_with_its_bound) {
    scene s = random_scene(3000, 2);
    double exact = reference_distances(&s, 0, 0.05)[1];
    fo_query_options options = query_defaults();
    options.tolerance = 0.2;
    fo_route_result route = {.size = sizeof route};
    OK(fo_route_detailed(s.searcher, 0, 1, 0.05, &options, &route));
    CHECK(route.lower_bound <= exact * (1 + 1e-12) && route.cost <= route.lower_bound * 1.2 * (1 + 1e-12));
}

TEST(no_route_says_what_would_help) {
    scene s = fork_scene();
    fo_query_options options = query_defaults();
    options.partial = 1;
    CHECK(isfinite(expect_route(&s, 0, 6, 1.1, &options, FO_UNREACHABLE, "012").length));
    const int64_t *ids;
    int64_t count;
    double distance;
    GIVES(FO_UNREACHABLE, fo_route(s.searcher, 0, 6, 1.1, &options, &ids, &count, &distance));
    CHECK(count == 3 && isinf(distance));

    fo_gap gap = {.size = sizeof gap};
    OK(fo_connecting_radius(s.searcher, 0, 6, 1.1, NULL, &gap));
    CHECK(gap.radius == 4 && gap.from == 2 && gap.to == 6 && !gap.misses_by_rounding);
    OK(fo_connecting_radius(s.searcher, 0, 6, nextafter(4, 0), NULL, &gap));
    CHECK(gap.misses_by_rounding);
    options = query_defaults();
    options.avoid = (int64_t[]){6};
    options.avoid_count = 1;
    GIVES(FO_UNREACHABLE, fo_connecting_radius(s.searcher, 0, 6, 0, &options, &gap));
}

TEST(the_nearest_of_several_is_found) {
    scene s = fork_scene();
    fo_route_result route = {.size = sizeof route};
    OK(fo_route_nearest(s.searcher, (int64_t[]){6, 0}, 2, (int64_t[]){5, 2, 4}, 3, 1, NULL, &route));
    CHECK(route.count == 3 && route.ids[0] == 0 && route.ids[2] == 4 && route.length == 2);
}

TEST(the_nearest_is_found_from_a_free_start_and_in_slices) {
    scene s = random_scene(3000, 2);
    const int64_t targets[] = {1, 2}, free_start[] = {FO_NO_ID};
    fo_route_result route = {.size = sizeof route};
    fo_query_options options = query_defaults();
    options.from_at = s.points;
    GIVES(FO_INVALID_ARGUMENT, fo_route_nearest(s.searcher, targets, 2, targets, 2, 0.05, &options, &route));
    options.budget = 1;
    GIVES(FO_PAUSED, fo_route_nearest(s.searcher, free_start, 1, targets, 2, 0.05, &options, &route));
    while (route.status == FO_PAUSED)
        CHECK(fo_resume(s.searcher, 1, &route) >= 0);
    double *expected = reference_distances(&s, 0, 0.05);
    int64_t nearest = expected[1] < expected[2] ? 1 : 2;
    CHECK(route.ids[0] == FO_NO_ID && route.ids[route.count - 1] == nearest);
    CHECK(close_to(route.length, expected[nearest]));
}

static int is_from_the_table(const scene *s, const fo_query_options *options) {
    double distance;
    fo_query_statistics work = {.size = sizeof work};
    OK(fo_distance(s->searcher, 0, 2, 1.1, options, &distance));
    OK(fo_searcher_get_statistics(s->searcher, &work));
    CHECK(work.searches != FO_SEARCH_NONE);
    return work.searches == FO_SEARCH_TABLE;
}

TEST(many_sparse_points_get_a_hierarchy) {
    scene s = random_scene(6000, 2);
    fo_prepared_info info = {.size = sizeof info};
    OK(fo_oracle_prepare(s.oracle, 0.025, NULL));
    OK(fo_oracle_get_prepared(s.oracle, 0.025, &info));
    CHECK(info.separators > 0 && info.landmarks == 0);
    check_routes(&s, 0.025, NULL);
}

TEST(each_graph_is_prepared_apart) {
    scene s = fork_scene();
    int64_t zone;
    OK(fo_oracle_add_zone(s.oracle, FO_SHAPE_BALL, (double[]){1, 0, 0.5}, 3, 2, NULL, &zone));
    OK(fo_oracle_add_obstacle(s.oracle, FO_SHAPE_BALL, (double[]){4, 0, 0.5}, 3, NULL, &zone));
    fo_query_options queries[5];
    fo_prepare_options graphs[5];
    for (int i = 0; i < COUNT(graphs); i++)
        queries[i] = query_defaults(), graphs[i] = prepare_defaults();
    queries[0].clearance = graphs[0].clearance = 0.1;
    queries[1].power = graphs[1].power = 2;
    queries[2].hop_cost = graphs[2].hop_cost = 3;
    queries[3].ignore_layers = graphs[3].ignore_layers = 1;
    queries[4].layer_weights = graphs[4].layer_weights = (double[]){4};
    queries[4].layer_weight_count = graphs[4].layer_weight_count = 1;
    for (int prepared = 0; prepared < COUNT(graphs); prepared++) {
        OK(fo_oracle_prepare(s.oracle, 1.1, &graphs[prepared]));
        reload_scene(&s);
        for (int i = 0; i < COUNT(graphs); i++)
            CHECK(is_from_the_table(&s, &queries[i]) == (i <= prepared));
    }
    OK(fo_oracle_unprepare(s.oracle, 1.1));
    CHECK(!is_from_the_table(&s, &queries[0]));
    graphs[4].layer_weights = NULL;
    GIVES(FO_INVALID_ARGUMENT, fo_oracle_prepare(s.oracle, 1.1, &graphs[4]));
}

static int32_t avoid_point_1(void *context, int64_t from, int64_t to, const double *start, const double *end) {
    const scene *s = context;
    CHECK(memcmp(start, s->points + 2 * from, 16) == 0 && memcmp(end, s->points + 2 * to, 16) == 0);
    return to != 1;
}

TEST(a_veto_sees_the_hop_and_lasts_one_query) {
    scene s = fork_scene();
    fo_query_options options = query_defaults();
    options.allow_hop = avoid_point_1;
    options.context = &s;
    expect_route(&s, 0, 2, 1.1, &options, FO_OK, "03452");
    expect_route(&s, 0, 2, 1.1, NULL, FO_OK, "012");
}

TEST(a_paused_query_resumes_to_the_same_answer) {
    scene s = random_scene(5000, 2);
    fo_query_options options = query_defaults();
    options.allow_hop = avoid_point_1;
    options.context = &s;
    double whole;
    OK(fo_distance(s.searcher, 0, 2, 0.03, &options, &whole));
    options.budget = 5;
    fo_route_result route = {.size = sizeof route};
    GIVES(FO_PAUSED, fo_route_detailed(s.searcher, 0, 2, 0.03, &options, &route));
    memset(&options, 0xFF, sizeof options);
    while (route.status == FO_PAUSED)
        CHECK(fo_resume(s.searcher, 5, &route) >= 0);
    CHECK(route.status == FO_OK && route.proof == FO_PROOF_PROVEN && close_to(route.cost, whole));
    GIVES(FO_INVALID_OPERATION, fo_resume(s.searcher, 5, &route));
}

TEST(a_paused_query_is_stale_once_its_target_is_removed) {
    scene s = random_scene(5000, 2);
    fo_query_options options = query_defaults();
    options.budget = 1;
    fo_route_result route = {.size = sizeof route};
    GIVES(FO_PAUSED, fo_route_detailed(s.searcher, 0, 2, 0.03, &options, &route));
    OK(fo_oracle_remove(s.oracle, 2));
    CHECK(fo_resume(s.searcher, 0, &route) >= 0 && route.proof == FO_PROOF_STALE);
}

TEST(statistics_name_the_method_and_count_its_work) {
    scene s = random_scene(5000, 2);
    fo_query_options options = query_defaults();
    options.method = FO_METHOD_DIJKSTRA;
    double distance;
    OK(fo_distance(s.searcher, 0, 2, 0.03, &options, &distance));
    fo_query_statistics statistics = {.size = sizeof statistics};
    OK(fo_searcher_get_statistics(s.searcher, &statistics));
    CHECK(statistics.method == FO_METHOD_DIJKSTRA && statistics.points_scanned > 10);
    CHECK(statistics.hops_tested > statistics.points_scanned);
}
