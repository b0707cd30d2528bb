/* Grids that change, single hops, smoothing, snapping and filling. */
#include "scene.h"

#include <math.h>
#include <string.h>

static const double ORIGIN[] = {0, 0}, FAR_CORNER[] = {10, 10};

/* No points, and a wall from the bottom edge up to y = 8. */
static scene walled_room(void) {
    scene s = open_scene(ORIGIN, 0, 2, NULL);
    int64_t wall;
    OK(fo_oracle_add_obstacle(s.oracle, FO_SHAPE_BOX, (double[]){4, -1, 6, 8}, 4, NULL, &wall));
    return s;
}

static fo_fill_options fill_defaults(void) {
    fo_fill_options options;
    OK(fo_fill_options_init(&options, sizeof options));
    return options;
}

static double sight(const scene *s, const double *from, const double *to) {
    double cost;
    fo_status status = fo_hop_cost_at(s->searcher, from, to, INFINITY, NULL, &cost);
    CHECK(status == (isinf(cost) ? FO_UNREACHABLE : FO_OK));
    return cost;
}

TEST(cells_are_set_along_each_of_a_grids_own_axes) {
    for (int32_t axes = 2; axes <= 3; axes++) {
        scene s = open_scene((double[]){0, 0, 0}, 1, 3, NULL);
        const double from[] = {0.5, 1.5, 0.5}, to[] = {2.5, 1.5, 0.5};
        const int64_t one[] = {1, 1, 1}, middle[] = {1, 1, 0};
        uint8_t cells[6] = {0};
        int64_t id;
        int32_t found;
        OK(fo_oracle_add_occupancy_grid(s.oracle, axes, s.points, 1, (int64_t[]){3, 2, 1}, cells, 6, NULL, &id));
        OK(fo_oracle_get_grid_axes(s.oracle, id, &found));
        CHECK(found == axes && sight(&s, from, to) == 2);
        OK(fo_oracle_set_cells(s.oracle, id, middle, one, (uint8_t[]){7}, 1));
        CHECK(isinf(sight(&s, from, to)));
        GIVES(FO_INVALID_ARGUMENT, fo_oracle_set_cells(s.oracle, id, middle, (int64_t[]){3, 1, 1}, cells, 3));
        OK(fo_oracle_get_map_item(s.oracle, id, NULL, 0, cells, 6, &(fo_map_item){.size = sizeof(fo_map_item)}));
        CHECK(memcmp(cells, "\0\0\0\0\1", 6) == 0);
        OK(fo_oracle_set_factors(s.oracle, id, middle, one, (double[]){0}, 1));
        CHECK(sight(&s, from, to) == 2);
    }
}

TEST(a_cost_grid_is_paid_for_changed_and_read_back) {
    scene s = open_scene(ORIGIN, 0, 2, NULL);
    const double from[] = {0.5, 0.5}, to[] = {2.5, 0.5};
    const int64_t one[] = {1, 1}, middle[] = {1, 0};
    int64_t id, count;
    OK(fo_oracle_add_cost_grid(s.oracle, 2, ORIGIN, 1, (int64_t[]){3, 1}, (double[]){1, 2.5, 3}, 3, NULL, &id));
    CHECK(close_to(sight(&s, from, to), 4.5));
    OK(fo_oracle_set_cells(s.oracle, id, middle, one, (uint8_t[]){9}, 1));
    CHECK(close_to(sight(&s, from, to), 11));
    OK(fo_oracle_set_factors(s.oracle, id, middle, one, (double[]){1.5}, 1));
    GIVES(FO_INVALID_ARGUMENT, fo_oracle_set_factors(s.oracle, id, middle, one, (double[]){0.5}, 1));
    GIVES(FO_INVALID_ARGUMENT, fo_oracle_set_factors(s.oracle, id, middle, one, (double[]){NAN}, 1));
    reload_scene(&s);
    fo_map_item item = {.size = sizeof item};
    OK(fo_oracle_get_map_item(s.oracle, id, NULL, 0, NULL, 0, &item));
    CHECK(item.kind == FO_ITEM_ZONE && item.shape == FO_SHAPE_GRID && item.factor_count == 3 && item.cell_count == 0);
    double factors[3] = {[2] = -7};
    OK(fo_oracle_get_factors(s.oracle, id, factors, 2, &count));
    CHECK(count == 3 && factors[0] == 1 && factors[1] == 1.5 && factors[2] == -7);
}

/* The runtime's own heap holds 256 MB. */
TEST(a_cost_grid_larger_than_the_runtimes_heap_is_read_back) {
    int64_t side = size_or_emulated(6000, 60), count = side * side, id, found;
    scene s = open_scene(ORIGIN, 0, 2, NULL);
    double *factors = malloc(count * sizeof *factors);
    for (int64_t cell = 0; cell < count; cell++)
        factors[cell] = 2;
    OK(fo_oracle_add_cost_grid(s.oracle, 2, ORIGIN, 1, (int64_t[]){side, side}, factors, count, NULL, &id));
    factors[count - 1] = 0;
    fo_map_item item = {.size = sizeof item};
    OK(fo_oracle_get_map_item(s.oracle, id, NULL, 0, NULL, 0, &item));
    OK(fo_oracle_get_factors(s.oracle, id, factors, count, &found));
    CHECK(item.factor_count == count && found == count && factors[count - 1] == 2);
}

TEST(hops_are_priced_between_ids_and_places) {
    scene s = fork_scene();
    fo_query_options options = query_defaults();
    options.hop_cost = 10;
    double costs[3];
    OK(fo_hop_cost_at(s.searcher, ORIGIN, (double[]){3, 4}, 5, &options, costs));
    CHECK(costs[0] == 15);
    OK(fo_hop_costs(s.searcher, (int64_t[]){0, 3, 0}, NULL, 3, (int64_t[]){3, 4, 2}, NULL, 3, 1, &options, costs));
    CHECK(costs[0] == 11 && costs[1] == 11 && isinf(costs[2]));
    OK(fo_hop_costs(s.searcher, NULL, ORIGIN, 1, (int64_t[]){3, 2, 6}, NULL, 3, INFINITY, NULL, costs));
    CHECK(costs[0] == 1 && costs[1] == 2 && costs[2] == 6);
    OK(fo_hop_costs(s.searcher, (int64_t[]){2, 6}, NULL, 2, NULL, ORIGIN, 1, INFINITY, NULL, costs));
    CHECK(costs[0] == 2 && costs[1] == 6);
    OK(fo_hop_costs(s.searcher, NULL, ORIGIN, 1, NULL, NULL, 0, 1, NULL, NULL));
    GIVES(FO_INVALID_ARGUMENT, fo_hop_costs(s.searcher, (int64_t[]){0}, ORIGIN, 1, NULL, ORIGIN, 1, 1, NULL, costs));
    GIVES(FO_INVALID_ARGUMENT, fo_hop_costs(s.searcher, NULL, s.points, 2, NULL, s.points, 3, 1, NULL, costs));

    options.to_at = (double[]){3, 4};
    OK(fo_hop_cost(s.searcher, 0, FO_NO_ID, 5, &options, costs));
    CHECK(costs[0] == 15);
    GIVES(FO_UNREACHABLE, fo_hop_cost(s.searcher, 0, 2, 1, NULL, costs));
    GIVES(FO_NOT_SUPPORTED, fo_hop_cost_at(s.searcher, ORIGIN, ORIGIN, 1, &options, costs));
}

TEST(a_filled_room_gives_a_smooth_route_round_its_wall) {
    scene s = walled_room();
    fo_fill_options filling = fill_defaults();
    fo_query_options options = query_defaults();
    filling.clearance = options.clearance = 0.1;
    const int64_t *ids;
    int64_t count, bound;
    OK(fo_fill(s.searcher, ORIGIN, FAR_CORNER, 0.5, &filling, &ids, &count));
    OK(fo_oracle_id_bound(s.oracle, &bound));
    CHECK(count > 300 && count == bound && ids[0] == 0 && ids[count - 1] == count - 1);

    options.from_at = (double[]){1, 4};
    options.to_at = (double[]){9, 4};
    options.smooth = 1;
    fo_route_result route = {.size = sizeof route};
    OK(fo_route_detailed(s.searcher, FO_NO_ID, FO_NO_ID, 1, &options, &route));
    CHECK(route.count < 10 && route.length > 12 && route.length < 12.5); /* 12 touches both corners */

    options.from_at = (double[]){4.2, 4};
    GIVES(FO_UNREACHABLE, fo_route_detailed(s.searcher, FO_NO_ID, FO_NO_ID, 1, &options, &route));
    options.snap = 1;
    OK(fo_route_detailed(s.searcher, FO_NO_ID, FO_NO_ID, 1, &options, &route));
    double start[2];
    OK(fo_oracle_get_points(s.oracle, route.ids, start, 1));
    CHECK(start[0] < 3.9 && hypot(start[0] - 4.2, start[1] - 4) <= 1);
}

static int32_t give_up(void *calls, double fraction) {
    (void)fraction;
    ++*(int *)calls;
    return 0;
}

TEST(a_fill_that_is_cancelled_or_too_fine_adds_nothing) {
    scene s = walled_room();
    const int64_t *ids;
    int64_t count;
    int calls = 0;
    fo_fill_options stopped = fill_defaults(), flagged = fill_defaults();
    stopped.progress = give_up;
    stopped.context = &calls;
    flagged.cancel_flag = &(int32_t){1};
    GIVES(FO_CANCELLED, fo_fill(s.searcher, ORIGIN, FAR_CORNER, 0.01, &stopped, &ids, &count));
    GIVES(FO_CANCELLED, fo_fill(s.searcher, ORIGIN, FAR_CORNER, 0.01, &flagged, &ids, &count));
    GIVES(FO_INVALID_ARGUMENT, fo_fill(s.searcher, ORIGIN, FAR_CORNER, 1e-4, NULL, &ids, &count));
    OK(fo_oracle_id_bound(s.oracle, &count));
    CHECK(calls == 1 && count == 0);
}

TEST(many_points_are_read_at_once_with_nan_where_there_is_none) {
    scene s = fork_scene();
    double rows[14];
    OK(fo_oracle_remove(s.oracle, 1));
    OK(fo_oracle_get_points(s.oracle, (int64_t[]){6, FO_NO_ID, 1}, rows, 3));
    CHECK(rows[0] == 6 && rows[1] == 0 && isnan(rows[2]) && isnan(rows[5]));
    OK(fo_oracle_get_points(s.oracle, NULL, rows, 7));
    CHECK(isnan(rows[2]) && memcmp(rows + 4, s.points + 4, 10 * sizeof *rows) == 0);
    GIVES(FO_INVALID_ARGUMENT, fo_oracle_get_points(s.oracle, (int64_t[]){7}, rows, 1));
    GIVES(FO_INVALID_ARGUMENT, fo_oracle_get_points(s.oracle, (int64_t[]){-2}, rows, 1));
}
