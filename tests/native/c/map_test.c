/* Obstacles, zones and links. At radius 1.1 the fork's short way from 0 to 2 has 3 stops, and its long way 5. */
#include "scene.h"

#include <math.h>
#include <string.h>

static const double OVER_THE_SHORT_WAY[] = {0.4, -1, 0.6, 0.5};

static fo_route_result ask(const scene *s, int64_t to, const fo_query_options *options) {
    fo_route_result route = {.size = sizeof route};
    CHECK(fo_route_detailed(s->searcher, 0, to, 1.1, options, &route) >= 0);
    return route;
}

static fo_map_options on_layer(int64_t layer) {
    fo_map_options options;
    OK(fo_map_options_init(&options, sizeof options));
    options.layer = layer;
    return options;
}

TEST(an_obstacle_blocks_hops_while_it_is_on_and_not_ignored) {
    scene s = fork_scene();
    fo_map_options layer = on_layer(31);
    fo_query_options ghost = query_defaults();
    ghost.ignore_layers = 1u << 31;
    int64_t door;
    OK(fo_oracle_add_obstacle(s.oracle, FO_SHAPE_BOX, OVER_THE_SHORT_WAY, 4, &layer, &door));
    CHECK(ask(&s, 2, NULL).count == 5 && ask(&s, 2, &ghost).count == 3);
    OK(fo_oracle_switch_obstacle(s.oracle, door, 0));
    CHECK(ask(&s, 2, NULL).count == 3);
    OK(fo_oracle_switch_obstacle(s.oracle, door, 2));
    CHECK(ask(&s, 2, NULL).count == 5);
    OK(fo_oracle_remove_obstacle(s.oracle, door));
    CHECK(ask(&s, 2, NULL).count == 3);
    GIVES(FO_INVALID_ARGUMENT, fo_oracle_switch_obstacle(s.oracle, door, 1));
}

TEST(a_grid_runs_along_its_first_axis_first_and_can_be_read_back) {
    scene s = fork_scene();
    const uint8_t cells[] = {0, 9, 0, 0, 0, 0};
    int64_t id;
    OK(fo_oracle_add_occupancy_grid(s.oracle, 2, (double[]){0.25, -0.5}, 0.5, (int64_t[]){3, 2}, cells, 6, NULL, &id));
    fo_route_result route = ask(&s, 1, NULL);
    CHECK(route.reason == FO_REASON_INSIDE_SHAPE && route.obstacle == id && route.failed_end == 1);
    fo_map_item item = {.size = sizeof item};
    OK(fo_oracle_get_map_item(s.oracle, id, NULL, 0, NULL, 0, &item));
    CHECK(item.kind == FO_ITEM_OBSTACLE && item.shape == FO_SHAPE_GRID && item.is_on);
    CHECK(item.number_count == 5 && item.cell_count == 6);
    double numbers[5] = {[4] = -7};
    uint8_t copy[6];
    OK(fo_oracle_get_map_item(s.oracle, id, numbers, 4, copy, 6, &item));
    CHECK(numbers[2] == 0.5 && numbers[3] == 3 && numbers[4] == -7 && memcmp(copy, "\0\1\0\0\0", 6) == 0);
}

TEST(a_zone_costs_by_the_length_and_by_its_layers_weight) {
    scene s = open_scene((double[]){0, 0, 1, 0}, 2, 2, NULL);
    fo_map_options layer = on_layer(1);
    fo_query_options wader = query_defaults();
    wader.layer_weights = (double[]){9, 0.5};
    wader.layer_weight_count = 2;
    int64_t id;
    OK(fo_oracle_add_zone(s.oracle, FO_SHAPE_POLYGON, (double[]){0.5, -1, 2, -1, 2, 1, 0.5, 1}, 8, 5, &layer, &id));
    CHECK(close_to(ask(&s, 1, NULL).cost, 3) && close_to(ask(&s, 1, &wader).cost, 2) && ask(&s, 1, NULL).length == 1);
    OK(fo_oracle_remove_zone(s.oracle, id));
    CHECK(ask(&s, 1, NULL).cost == 1);
}

TEST(a_link_leads_one_way_and_shows_in_the_route) {
    scene s = fork_scene();
    int64_t link, ids[2], count, next[7];
    CHECK(ask(&s, 6, NULL).reason == FO_REASON_CUT_OFF);
    OK(fo_oracle_add_link(s.oracle, 3, 6, 0.5, NULL, &link));
    fo_route_result route = ask(&s, 6, NULL);
    CHECK(route.cost == 1.5 && route.count == 3 && route.links[0] == FO_NO_ID && route.links[1] == link);
    CHECK(route.reason == FO_REASON_NONE && route.failed_end == -1 && route.obstacle == FO_NO_ID);

    double distances[7];
    OK(fo_distances_to(s.searcher, 6, 1, NULL, distances, next, 7));
    CHECK(distances[0] == 1.5 && next[0] == 3 && next[3] == 6 && next[6] == FO_NO_ID);
    OK(fo_distances_to_nearest(s.searcher, (int64_t[]){0, 2}, 2, 1, NULL, distances, NULL, 7));
    CHECK(distances[3] == 1 && distances[5] == 1 && isinf(distances[6]));
    fo_query_options options = query_defaults();
    options.to_at = (double[]){7, 0};
    OK(fo_distances_to(s.searcher, FO_NO_ID, 1, &options, distances, NULL, 7));
    CHECK(distances[0] == 2.5);
    options.from_at = options.to_at;
    GIVES(FO_NOT_SUPPORTED, fo_distances_to(s.searcher, FO_NO_ID, 1, &options, distances, NULL, 7));

    OK(fo_oracle_switch_link(s.oracle, link, 0));
    fo_map_item item = {.size = sizeof item};
    OK(fo_oracle_get_map_item(s.oracle, link, NULL, 0, NULL, 0, &item));
    CHECK(item.kind == FO_ITEM_LINK && item.from == 3 && item.to == 6 && item.cost == 0.5 && !item.is_on);
    CHECK(ask(&s, 6, NULL).status == FO_UNREACHABLE);
    OK(fo_oracle_get_map_ids(s.oracle, ids, 2, &count));
    CHECK(count == 1 && ids[0] == link);
    OK(fo_oracle_remove_link(s.oracle, link));
    OK(fo_oracle_get_map_ids(s.oracle, NULL, 0, &count));
    CHECK(count == 0);
}

TEST(a_bad_item_of_the_map_is_refused_and_not_added) {
    scene s = fork_scene();
    int64_t id, count;
    const int64_t layers[] = {-1, 32, (int64_t)1 << 32};
    for (int i = 0; i < COUNT(layers); i++) {
        fo_map_options layer = on_layer(layers[i]);
        GIVES(FO_INVALID_ARGUMENT, fo_oracle_add_link(s.oracle, 0, 1, 1, &layer, &id));
    }
    GIVES(FO_INVALID_ARGUMENT, fo_oracle_add_obstacle(s.oracle, 99, OVER_THE_SHORT_WAY, 4, NULL, &id));
    GIVES(FO_INVALID_ARGUMENT, fo_oracle_add_obstacle(s.oracle, FO_SHAPE_GRID, OVER_THE_SHORT_WAY, 4, NULL, &id));
    GIVES(FO_INVALID_ARGUMENT, fo_oracle_add_obstacle(s.oracle, FO_SHAPE_BOX, (double[]){1, 1, 0, 0}, 4, NULL, &id));
    GIVES(FO_INVALID_ARGUMENT, fo_oracle_add_zone(s.oracle, FO_SHAPE_BOX, OVER_THE_SHORT_WAY, 4, 0.5, NULL, &id));
    for (int32_t axes = 1; axes <= 4; axes++)
        GIVES(FO_INVALID_ARGUMENT, fo_oracle_add_occupancy_grid(s.oracle, axes, OVER_THE_SHORT_WAY, 1,
                                                                (int64_t[]){2, 1, 1}, (uint8_t[]){1}, 1, NULL, &id));
    OK(fo_oracle_get_map_ids(s.oracle, NULL, 0, &count));
    CHECK(count == 0);
}
