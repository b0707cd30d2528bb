/* Calls every function that takes an argument, with each of its arguments spoiled in turn. */
#include "scene.h"

#include <math.h>
#include <string.h>

typedef enum {
    NOTHING,
    HANDLE,
    POINTER,
    AMOUNT,
    CAPACITY,
    ID,
    RADIUS,
    POINT,
    SIZE,
    POINTER_SIZE
} fault;

static fault spoiling;
static int variant, countdown;
static scene s;
static fo_verdicts *verdicts;

static int spoils(fault kind) { return kind == spoiling && countdown-- == 0; }

/* Null, destroyed with its slot since reused, of the other kind, and made up. */
static void *handle(void *good, void *other_kind) {
    if (!spoils(HANDLE))
        return good;
    scene dead = fork_scene();
    fo_verdicts *dead_verdicts, *reusing;
    OK(fo_verdicts_create(s.oracle, 0, &dead_verdicts));
    OK(fo_verdicts_destroy(dead_verdicts));
    OK(fo_verdicts_create(s.oracle, 0, &reusing));
    close_scene(&dead);
    fork_scene();
    void *stale = good == verdicts ? (void *)dead_verdicts : good == s.oracle ? (void *)dead.oracle : dead.searcher;
    return (void *[]){NULL, stale, other_kind, &s}[variant];
}

static void *pointer(void *good) { return spoils(POINTER) ? NULL : good; }
static int64_t amount(int64_t good) {
    return spoils(AMOUNT) ? (int64_t[]){-1, INT64_MIN, INT64_MAX, ((int64_t)1 << 32) + good}[variant] : good;
}
static int64_t capacity(int64_t least) {
    return spoils(CAPACITY) ? (int64_t[]){-1, INT64_MIN, 0, least - 1}[variant] : least;
}
static int64_t id(int64_t good) {
    return spoils(ID) ? (int64_t[]){-1, 7, INT64_MIN, ((int64_t)1 << 32) + good}[variant] : good;
}
static double radius(void) { return spoils(RADIUS) ? (double[]){-1, NAN, -INFINITY, -1e-300}[variant] : 1.5; }

#define ORACLE handle(s.oracle, s.searcher)
#define SEARCHER handle(s.searcher, s.oracle)
#define VERDICTS handle(verdicts, s.oracle)
#define IDS(good) pointer((int64_t[]){id(good)})
#define XY pointer((double[]){0, spoils(POINT) ? (double[]){NAN, INFINITY, -INFINITY, 1e151}[variant] : 1})
#define BALL pointer((double[]){50, spoils(POINT) ? NAN : 50, radius()})

/* A spoiled id is one that was never given out. */
static int64_t map_id(int64_t added) {
    return spoils(ID) ? (int64_t[]){-1, added + 1, INT64_MIN, ((int64_t)1 << 32) + added}[variant] : added;
}

/* Each of these two adds something that changes no route. */
static int64_t cost_grid(void) {
    int64_t added;
    OK(fo_oracle_add_cost_grid(s.oracle, 2, (double[]){50, 50}, 1, (int64_t[]){1, 1}, (double[]){2}, 1, NULL, &added));
    return map_id(added);
}
#define CELL pointer((int64_t[]){0, 0}), pointer((int64_t[]){1, 1})

static int64_t item(fo_map_item_kind kind) {
    const double far_off[] = {50, 50, 1};
    int64_t added;
    OK(kind == FO_ITEM_OBSTACLE ? fo_oracle_add_obstacle(s.oracle, FO_SHAPE_BALL, far_off, 3, NULL, &added)
       : kind == FO_ITEM_ZONE   ? fo_oracle_add_zone(s.oracle, FO_SHAPE_BALL, far_off, 3, 2, NULL, &added)
                                : fo_oracle_add_link(s.oracle, 0, 3, 99, NULL, &added));
    return map_id(added);
}

static void *sized(void *given, int64_t size) {
    size = spoils(POINTER_SIZE) ? (int64_t)sizeof given : size;
    *(int64_t *)given = spoils(SIZE) ? (int64_t[]){0, -8, size + 1, INT64_MAX - 7}[variant] : size;
    return given;
}
#define RESULT(type) pointer(sized(&(type){0}, sizeof(type)))

static fo_status started(fo_status status) { return status == FO_PAUSED ? FO_OK : status; }

static int32_t allow_all(void *context, int64_t id, const double *point) {
    (void)context, (void)id, (void)point;
    return 1;
}

enum {
    LAST_CALL = 93
};

static fo_status call(int which) {
    fo_oracle_options oracle_options = oracle_defaults();
    fo_prepare_options prepare_options = prepare_defaults();
    fo_query_options query_options = query_defaults();
    fo_map_options map_options = {.size = sizeof map_options};
    fo_fill_options fill_options = {.size = sizeof fill_options};
#define OPTIONS(kind) sized(&kind##_options, sizeof kind##_options)
#define OUT pointer(room)
    static int64_t room[1 << 14], saved[1 << 14], bytes, scratch[16];
    OK(fo_oracle_save_buffer(s.oracle, saved, sizeof saved, &bytes));
    const char *path = getenv("SCRATCH_FILE");
    CHECK(path);

    /* clang-format off */
    switch (which) {
    case 0: return fo_oracle_options_init(OUT, amount(sizeof oracle_options));
    case 1: return fo_prepare_options_init(OUT, amount(sizeof prepare_options));
    case 2: return fo_query_options_init(OUT, amount(sizeof query_options));
    case 3: return fo_oracle_create(XY, amount(1), 2, OPTIONS(oracle), OUT);
    case 4: return fo_oracle_create_float(pointer((float[]){1, 2}), amount(1), 2, OPTIONS(oracle), OUT);
    case 5: return fo_oracle_destroy(ORACLE);
    case 6: return fo_oracle_id_bound(ORACLE, OUT);
    case 7: return fo_oracle_get_info(ORACLE, RESULT(fo_oracle_info));
    case 8: return fo_oracle_contains(ORACLE, 0, OUT);
    case 9: return fo_oracle_get_point(ORACLE, id(0), OUT);
    case 10: return fo_oracle_insert(ORACLE, XY, OUT);
    case 11: return fo_oracle_remove(ORACLE, id(0));
    case 12: return fo_oracle_move(ORACLE, id(0), XY);
    case 13: return fo_oracle_insert_many(ORACLE, XY, OUT, amount(1));
    case 14: return fo_oracle_remove_many(ORACLE, IDS(0), amount(1));
    case 15: return fo_oracle_move_many(ORACLE, IDS(0), XY, amount(1));
    case 16: return fo_oracle_set_costs(ORACLE, IDS(0), pointer((double[]){radius()}), amount(1));
    case 17: return fo_oracle_set_ranges(ORACLE, IDS(0), pointer((double[]){radius()}), amount(1));
    case 18: return fo_oracle_set_categories(ORACLE, IDS(0), pointer((uint32_t[]){1}), amount(1));
    case 19: return fo_oracle_prepare(ORACLE, radius(), OPTIONS(prepare));
    case 20: return fo_oracle_get_prepared(ORACLE, radius(), RESULT(fo_prepared_info));
    case 21: return fo_oracle_unprepare(ORACLE, radius());
    case 22: return fo_oracle_save(ORACLE, pointer((char *)path));
    case 23: return fo_oracle_saved_size(ORACLE, OUT);
    case 24: return fo_oracle_save_buffer(ORACLE, OUT, capacity(bytes), pointer(scratch));
    case 25: return fo_oracle_load(pointer((char *)path), OPTIONS(oracle), OUT);
    case 26: return fo_oracle_load_buffer(pointer(saved), spoils(AMOUNT) ? -1 : bytes, OPTIONS(oracle), OUT);
    case 27: return fo_searcher_create(ORACLE, OUT);
    case 28: return fo_searcher_destroy(SEARCHER);
    case 29: return fo_searcher_get_statistics(SEARCHER, RESULT(fo_query_statistics));
    case 30: return fo_distance(SEARCHER, id(0), id(2), radius(), OPTIONS(query), OUT);
    case 31: return fo_route(SEARCHER, id(0), id(2), radius(), OPTIONS(query), OUT, OUT, OUT);
    case 32: return fo_route_detailed(SEARCHER, id(0), id(2), radius(), OPTIONS(query), RESULT(fo_route_result));
    case 33: return fo_route_nearest(SEARCHER, IDS(0), amount(1), IDS(2), amount(1), radius(), OPTIONS(query),
                                     RESULT(fo_route_result));
    case 34: query_options.budget = 1;
             query_options.method = FO_METHOD_DIJKSTRA;
             GIVES(FO_PAUSED, fo_route_detailed(s.searcher, 0, 2, 1, &query_options,
                                                &(fo_route_result){.size = sizeof(fo_route_result)}));
             return fo_resume(SEARCHER, spoils(AMOUNT) ? -1 : 0, RESULT(fo_route_result));
    case 35: return fo_connecting_radius(SEARCHER, id(0), id(6), radius(), OPTIONS(query), RESULT(fo_gap));
    case 36: return fo_distances_from(SEARCHER, id(0), radius(), OPTIONS(query), OUT, capacity(7));
    case 37: return fo_distances_from_detailed(SEARCHER, id(0), radius(), OPTIONS(query), OUT, scratch, capacity(7));
    case 38: return fo_distances(SEARCHER, pointer((int64_t[]){id(0), id(2)}), amount(1), radius(), OPTIONS(query),
                                 OUT);
    case 39: return fo_matrix(SEARCHER, IDS(0), amount(1), IDS(2), amount(1), radius(), OPTIONS(query), OUT, scratch,
                              capacity(1));
    case 40: return fo_reach(SEARCHER, IDS(0), amount(1), radius(), OPTIONS(query), RESULT(fo_point_list));
    case 41: return fo_pieces(SEARCHER, radius(), OPTIONS(query), OUT, capacity(7), pointer(scratch));
    case 42: return fo_nearest(SEARCHER, XY, spoils(AMOUNT) ? -1 : 1, RESULT(fo_point_list));
    case 43: return fo_within(SEARCHER, XY, radius(), RESULT(fo_point_list));
    case 44: return fo_in_box(SEARCHER, XY, pointer((double[]){1, radius()}), NULL, RESULT(fo_point_list));
    case 45: return fo_map_options_init(OUT, amount(sizeof map_options));
    case 46: return fo_oracle_add_obstacle(ORACLE, FO_SHAPE_BALL, BALL, amount(3), OPTIONS(map), OUT);
    case 47: return fo_oracle_add_occupancy_grid(ORACLE, 2, XY, spoils(RADIUS) ? -1 : 1, pointer((int64_t[]){1, 1}),
                                                 pointer((uint8_t[]){1}), amount(1), OPTIONS(map), OUT);
    case 48: return fo_oracle_switch_obstacle(ORACLE, item(FO_ITEM_OBSTACLE), 0);
    case 49: return fo_oracle_remove_obstacle(ORACLE, item(FO_ITEM_OBSTACLE));
    case 50: return fo_oracle_add_zone(ORACLE, FO_SHAPE_BALL, BALL, amount(3), radius(), OPTIONS(map), OUT);
    case 51: return fo_oracle_remove_zone(ORACLE, item(FO_ITEM_ZONE));
    case 52: return fo_oracle_add_link(ORACLE, id(0), id(2), radius(), OPTIONS(map), OUT);
    case 53: return fo_oracle_switch_link(ORACLE, item(FO_ITEM_LINK), 0);
    case 54: return fo_oracle_remove_link(ORACLE, item(FO_ITEM_LINK));
    case 55: return fo_oracle_get_map_ids(ORACLE, OUT, spoils(CAPACITY) ? -1 : 1, pointer(scratch));
    case 56: return fo_oracle_get_map_item(ORACLE, item(FO_ITEM_ZONE), OUT, spoils(CAPACITY) ? -1 : 3, pointer(scratch),
                                           spoils(CAPACITY) ? -1 : 1, RESULT(fo_map_item));
    case 57: return fo_distances_to(SEARCHER, id(0), radius(), OPTIONS(query), OUT, scratch, capacity(7));
    case 58: return fo_distances_to_nearest(SEARCHER, IDS(0), amount(1), radius(), OPTIONS(query), OUT, scratch,
                                            capacity(7));
    case 59: return started(fo_start_distances_from(SEARCHER, id(0), radius(), OPTIONS(query)));
    case 60: return started(fo_start_distances_to(SEARCHER, id(0), radius(), OPTIONS(query)));
    case 61: return started(fo_start_distances_to_nearest(SEARCHER, IDS(0), amount(1), radius(), OPTIONS(query)));
    case 62: GIVES(FO_PAUSED, fo_start_distances_from(s.searcher, 0, 1, NULL));
             return fo_resume_distances(SEARCHER, spoils(AMOUNT) ? -1 : 0, OUT, scratch, capacity(7),
                                        pointer(&(fo_route_proof){0}));
    case 63: return fo_searcher_forget_verdicts(SEARCHER);
    case 64: return fo_searcher_reserve(SEARCHER, spoils(AMOUNT) ? -1 : 4096);
    case 65: return fo_oracle_get_axes(ORACLE, OUT, pointer(scratch));
    case 66: return fo_distances_from_nearest(SEARCHER, IDS(0), amount(1), radius(), OPTIONS(query), OUT, scratch,
                                              room + 8, room + 16, capacity(7));
    case 67: return fo_connecting_radius_of_sets(SEARCHER, IDS(0), amount(1), IDS(6), amount(1), radius(),
                                                 OPTIONS(query), RESULT(fo_gap));
    case 68: return fo_farthest_points(SEARCHER, id(0), spoils(AMOUNT) ? -1 : 2, radius(), OPTIONS(query),
                                       RESULT(fo_point_list));
    case 69: return fo_hops(SEARCHER, radius(), OPTIONS(query), RESULT(fo_point_lists));
    case 70: return fo_nearest_many(SEARCHER, XY, amount(1), spoils(AMOUNT) ? -1 : 1, OPTIONS(query),
                                    RESULT(fo_point_lists));
    case 71: return fo_within_many(SEARCHER, XY, amount(1), radius(), OPTIONS(query), RESULT(fo_point_lists));
    case 72: return fo_verdicts_create(ORACLE, 0, OUT);
    case 73: return fo_verdicts_destroy(VERDICTS);
    case 74: return fo_verdicts_count(VERDICTS, OUT);
    case 75: return fo_verdicts_forget_all(VERDICTS);
    case 76: return fo_verdicts_forget(VERDICTS, FO_SHAPE_BALL, BALL, amount(3));
    case 77: query_options.allow_point = allow_all;
             query_options.verdicts = variant == 0 ? verdicts : VERDICTS; /* Null is no fault here. */
             return fo_distance(s.searcher, 0, 2, 1, &query_options, OUT);
    case 78: return fo_fill_options_init(OUT, amount(sizeof fill_options));
    case 79: return fo_oracle_get_points(ORACLE, (int64_t[]){0}, OUT, amount(1));
    case 80: return fo_oracle_add_cost_grid(ORACLE, 2, XY, spoils(RADIUS) ? -1 : 1, pointer((int64_t[]){1, 1}),
                                            pointer((double[]){radius()}), amount(1), OPTIONS(map), OUT);
    case 81: return fo_oracle_set_cells(ORACLE, cost_grid(), CELL, pointer((uint8_t[]){1}), amount(1));
    case 82: return fo_oracle_set_factors(ORACLE, cost_grid(), CELL, pointer((double[]){radius()}), amount(1));
    case 83: return fo_oracle_get_grid_axes(ORACLE, cost_grid(), OUT);
    case 84: return fo_oracle_get_factors(ORACLE, cost_grid(), OUT, spoils(CAPACITY) ? -1 : 1, pointer(scratch));
    case 85: return fo_fill(SEARCHER, XY, XY, radius(), OPTIONS(fill), OUT, pointer(scratch));
    case 86: return fo_hop_cost(SEARCHER, id(0), id(3), radius(), OPTIONS(query), OUT);
    case 87: return fo_hop_cost_at(SEARCHER, XY, XY, radius(), OPTIONS(query), OUT);
    case 88: return fo_hop_costs(SEARCHER, IDS(0), NULL, amount(1), NULL, XY, amount(1), radius(), OPTIONS(query), OUT);
    case 89: return fo_least_tank(SEARCHER, id(0), id(2), radius(), OPTIONS(query), OUT);
    case 90: return fo_alternatives(SEARCHER, id(0), id(2), radius(), spoils(AMOUNT) ? -1 : 2, &(double){radius()},
                                    OPTIONS(query), RESULT(fo_route_list));
    case 91: return fo_disjoint_routes(SEARCHER, id(0), id(2), radius(), spoils(AMOUNT) ? -1 : 2, OPTIONS(query),
                                       RESULT(fo_route_list));
    case 92: return fo_spanning_radii(SEARCHER, pointer((double[]){radius() / 2}), amount(1), OPTIONS(query), OUT);
    default: return fo_hop_length(SEARCHER, id(0), id(2), OPTIONS(query), OUT);
    }
    /* clang-format on */
}

/* Each refusal must leave the scene as it was. The call with nothing spoiled must work. */
static void spoil_each(fault kind, fo_status refusal) {
    int wrong = 0, refused = 0;
    spoiling = kind;
    for (int which = 0; which <= LAST_CALL; which++) {
        for (variant = 0; variant < 4; variant++) {
            s = fork_scene();
            OK(fo_verdicts_create(s.oracle, 0, &verdicts));
            for (int argument = 0;; argument++) {
                countdown = argument;
                fo_status status = call(which);
                int spoiled = countdown < 0;
                if (status != (spoiled ? refusal : FO_OK) || (spoiled && strlen(fo_last_error()) < 10)) {
                    printf("call %d, variant %d, argument %d: %d %s\n", which, variant, argument, status,
                           fo_last_error());
                    wrong++;
                }
                if (!spoiled || status == FO_OK)
                    break;
                refused++;
                check_routes(&s, 1.1, NULL);
            }
        }
    }
    CHECK(wrong == 0 && refused > 0);
}

TEST(a_bad_handle_is_refused_everywhere) { spoil_each(HANDLE, FO_INVALID_HANDLE); }
TEST(a_null_pointer_is_refused_everywhere) { spoil_each(POINTER, FO_INVALID_ARGUMENT); }
TEST(a_negative_or_overflowing_count_is_refused_everywhere) { spoil_each(AMOUNT, FO_INVALID_ARGUMENT); }
TEST(a_short_buffer_is_refused_everywhere) { spoil_each(CAPACITY, FO_INVALID_ARGUMENT); }
TEST(an_unknown_id_is_refused_everywhere) { spoil_each(ID, FO_INVALID_ARGUMENT); }
TEST(a_negative_or_nan_radius_is_refused_everywhere) { spoil_each(RADIUS, FO_INVALID_ARGUMENT); }
TEST(a_bad_coordinate_is_refused_everywhere) { spoil_each(POINT, FO_INVALID_ARGUMENT); }
TEST(a_bad_struct_size_is_refused_everywhere) { spoil_each(SIZE, FO_INVALID_ARGUMENT); }
TEST(the_size_of_a_pointer_is_refused_for_a_struct) { spoil_each(POINTER_SIZE, FO_INVALID_ARGUMENT); }
