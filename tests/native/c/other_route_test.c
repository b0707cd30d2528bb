/* A tank, several routes, and the spanning radius. At radius 1 the fork's only way is 0, 3, 4, 5, 2. */
#include "scene.h"

#include <math.h>
#include <string.h>

static const int64_t SHORT_WAY[] = {0, 1, 2}, LONG_WAY[] = {0, 3, 4, 5, 2};

static void check_both_ways(const fo_route_list *list) {
    CHECK(list->count == 2);
    const fo_route_result *best = list->routes[0], *other = list->routes[1];
    CHECK(best->count == 3 && memcmp(best->ids, SHORT_WAY, sizeof SHORT_WAY) == 0);
    CHECK(other->count == 5 && memcmp(other->ids, LONG_WAY, sizeof LONG_WAY) == 0);
    CHECK(other->size == sizeof *other && other->status == FO_OK && other->cost == 4 && other->links[3] == FO_NO_ID);
}

TEST(a_tank_is_filled_on_the_way_and_the_least_one_is_enough) {
    scene s = fork_scene();
    fo_query_options options = query_defaults();
    fo_route_result route = {.size = sizeof route};
    OK(fo_route_detailed(s.searcher, 0, 2, 1.1, &options, &route));
    CHECK(isinf(options.tank) && route.fuel == NULL);

    options.tank = 1.5;
    options.refill = (int64_t[]){4};
    options.refill_count = 1;
    GIVES(FO_UNREACHABLE, fo_route_detailed(s.searcher, 0, 2, 1.1, &options, &route));
    CHECK(route.reason == FO_REASON_TANK && route.fuel == NULL);
    OK(fo_least_tank(s.searcher, 0, 2, 1.1, &options, &options.tank));
    OK(fo_route_detailed(s.searcher, 0, 2, 1.1, &options, &route));
    CHECK(options.tank == 2 && route.count == 5 && memcmp(route.fuel, (double[]){2, 1, 0, 1, 0}, 40) == 0);

    double least;
    GIVES(FO_UNREACHABLE, fo_least_tank(s.searcher, 0, 6, 1.1, &options, &least));
    CHECK(isinf(least));
    options.refill = (int64_t[]){7};
    GIVES(FO_INVALID_ARGUMENT, fo_route_detailed(s.searcher, 0, 2, 1.1, &options, &route));
    options.refill = NULL;
    GIVES(FO_INVALID_ARGUMENT, fo_route_detailed(s.searcher, 0, 2, 1.1, &options, &route));
    options.refill_count = 0;
    options.tank = -1;
    GIVES(FO_INVALID_ARGUMENT, fo_route_detailed(s.searcher, 0, 2, 1.1, &options, &route));
}

TEST(alternatives_keep_apart) {
    scene s = fork_scene();
    fo_route_list list = {.size = sizeof list};
    OK(fo_alternatives(s.searcher, 0, 2, 1.1, 3, NULL, NULL, &list));
    check_both_ways(&list);
    OK(fo_alternatives(s.searcher, 0, 2, 1.1, 3, &(double){2}, NULL, &list));
    CHECK(list.count == 1);
    GIVES(FO_UNREACHABLE, fo_alternatives(s.searcher, 0, 6, 1.1, 3, NULL, NULL, &list));
    CHECK(list.count == 0);
    GIVES(FO_INVALID_ARGUMENT, fo_alternatives(s.searcher, 0, 2, 1.1, 0, NULL, NULL, &list));
}

TEST(disjoint_routes_are_as_many_as_there_are) {
    scene s = fork_scene();
    fo_route_list list = {.size = sizeof list};
    int64_t counts[] = {2, ((int64_t)1 << 32) + 1, INT64_MAX};
    for (int i = 0; i < COUNT(counts); i++) {
        OK(fo_disjoint_routes(s.searcher, 0, 2, 1.1, counts[i], NULL, &list));
        check_both_ways(&list);
    }
    fo_query_options options = query_defaults();
    options.from_at = (double[]){-1, 0};
    OK(fo_disjoint_routes(s.searcher, FO_NO_ID, 2, 1.1, 2, &options, &list));
    CHECK(list.count == 1 && list.routes[0]->ids[0] == FO_NO_ID);
    GIVES(FO_UNREACHABLE, fo_disjoint_routes(s.searcher, 0, 6, 1.1, 2, NULL, &list));
}

TEST(each_share_gets_its_spanning_radius) {
    scene s = fork_scene();
    double radii[3];
    OK(fo_spanning_radii(s.searcher, (double[]){1, 0.5, 0.8}, 3, NULL, radii));
    CHECK(radii[0] == 4 && radii[1] == 1 && radii[2] == hop(&s, 0, 1));
    GIVES(FO_INVALID_ARGUMENT, fo_spanning_radii(s.searcher, (double[]){0}, 1, NULL, radii));
}
