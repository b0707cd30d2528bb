#include "workout.h"

#include <math.h>
#include <string.h>

typedef struct {
    workout *plan;
    fo_oracle *oracle;
    fo_searcher *searcher;
    double radius, *points, *numbers;
    int64_t *ids, *more_ids;
    uint64_t hash;
    void *arrays[8];
    int array_count, step;
} run;

static void mix(uint64_t *hash, const void *bytes, size_t count) {
    for (size_t i = 0; i < count; i++)
        *hash = (*hash ^ ((const unsigned char *)bytes)[i]) * 1099511628211u;
}

static void *array(run *r, size_t bytes) {
    return r->plan->make_array ? r->plan->make_array(bytes) : (r->arrays[r->array_count++] = malloc(bytes));
}

/* A hash of what can be seen of the oracle without a query. */
static uint64_t state(const run *r) {
    uint64_t hash = 0;
    if (!r->oracle)
        return hash;
    fo_oracle_info info = {.size = sizeof info};
    fo_prepared_info prepared = {.size = sizeof prepared};
    OK(fo_oracle_get_info(r->oracle, &info));
    OK(fo_oracle_get_prepared(r->oracle, r->radius, &prepared));
    mix(&hash, (int64_t[]){info.count, info.id_bound, prepared.state, prepared.pieces}, 32);
    for (int64_t id = 0; id < info.id_bound; id++) {
        int32_t contains;
        double point[FO_MAX_DIMENSION] = {0};
        OK(fo_oracle_contains(r->oracle, id, &contains));
        if (contains)
            OK(fo_oracle_get_point(r->oracle, id, point));
        mix(&hash, point, sizeof(double) * info.dimension);
    }
    return hash;
}

static void begin_step(run *r) {
    CHECK(++r->step < WORKOUT_MOST_STEPS);
    if (r->plan->states && !r->plan->may_run_out)
        r->plan->states[r->step] = state(r);
}

#define STEP(call)                                                                                                     \
    do {                                                                                                               \
        begin_step(r);                                                                                                 \
        fo_status status = call;                                                                                       \
        if (status == FO_OUT_OF_MEMORY && r->plan->may_run_out) {                                                      \
            CHECK(state(r) == r->plan->states[r->step]);                                                               \
            r->plan->retries++;                                                                                        \
            status = call;                                                                                             \
        }                                                                                                              \
        check_status(status, status < 0 ? FO_OK : status, #call, __FILE__, __LINE__);                                  \
        mix(&r->hash, &status, sizeof status);                                                                         \
    } while (0)

static int takes_shapes(const run *r) { return !r->plan->options.periods; }

static int32_t veto_some(void *context, int64_t from, int64_t to, const double *start, const double *end) {
    (void)context, (void)start, (void)end;
    return (from + to) % 3 != 0;
}

static int32_t veto_some_points(void *context, int64_t id, const double *point) {
    (void)context, (void)point;
    return id % 16 != 15;
}

static fo_status route_in_slices(run *r, fo_query_options *options, fo_route_result *route) {
    fo_status status = fo_route_detailed(r->searcher, 0, 1, r->radius, options, route);
    while (status == FO_PAUSED)
        status = fo_resume(r->searcher, options->budget, route);
    return status;
}

static void route(run *r, fo_query_options options) {
    fo_route_result found = {.size = sizeof found};
    STEP(route_in_slices(r, &options, &found));
    mix(&r->hash, found.ids, 8 * found.count);
    mix(&r->hash, &found.cost, 8);
    mix(&r->hash, found.links, found.count ? 8 * (found.count - 1) : 0);
    mix(&r->hash, &found.reason, sizeof found.reason);
}

#define ROUTE(...)                                                                                                     \
    do {                                                                                                               \
        fo_query_options o = query_defaults();                                                                         \
        __VA_ARGS__;                                                                                                   \
        route(r, o);                                                                                                   \
    } while (0)

/* A table of routes takes a search from every point, so only the smallest worlds get one. The others have room for a
 * few landmarks, or for listed hops where those are wanted. */
static void prepare(run *r, int64_t neighbors, int lists_hops) {
    int count = r->plan->count;
    fo_prepare_options preparing = prepare_defaults();
    preparing.threads = r->plan->threads;
    preparing.neighbors = neighbors;
    preparing.memory_budget = count < 100 || lists_hops ? 0 : 2048 + 20 * count;
    STEP(fo_oracle_prepare(r->oracle, r->radius, &preparing));
    fo_prepared_info info = {.size = sizeof info};
    OK(fo_oracle_get_prepared(r->oracle, r->radius, &info));
    CHECK(lists_hops ? info.edges > 0 : info.landmarks > 0 || count < 160 || r->plan->dimension == 1);
}

static void ask_for_routes(run *r, int is_plain) {
    int dimension = r->plan->dimension, is_flat = r->plan->options.sphere_radius == 0;
    int has_cells = is_plain && is_flat && takes_shapes(r) && dimension >= 2 && dimension <= 4;
    for (fo_method method = 0; method <= (has_cells ? FO_METHOD_PAPER : FO_METHOD_DIJKSTRA); method++)
        ROUTE(o.method = method);
    if (r->plan->options.index == FO_INDEX_GRID)
        return;
    ROUTE(o.fewest_hops = 1);
    ROUTE(o.budget = 7, o.allow_hop = veto_some);
    ROUTE(o.via = r->ids + 4, o.via_count = 2, o.avoid = r->ids + 6, o.avoid_count = 5);
    ROUTE(o.partial = 1, o.avoid = r->ids + 1, o.avoid_count = 1);
    double sphere[FO_MAX_DIMENSION + 1];
    memcpy(sphere, r->points + 2 * dimension, sizeof(double) * dimension);
    sphere[dimension] = r->radius;
    ROUTE(o.keep_out_spheres = sphere, o.keep_out_sphere_count = takes_shapes(r), o.hop_cost = 0.01);
    ROUTE(o.power = 2.5);
    ROUTE(o.smooth = 1);
    STEP(fo_hop_costs(r->searcher, r->ids, NULL, 6, NULL, r->points, 1, INFINITY, NULL, r->numbers));
    mix(&r->hash, r->numbers, 8 * 6);
    fo_gap gap = {.size = sizeof gap};
    STEP(fo_connecting_radius(r->searcher, 0, 1, 0, NULL, &gap));
    mix(&r->hash, &gap.radius, 8);
    fo_route_result best = {.size = sizeof best};
    STEP(fo_route_nearest(r->searcher, r->ids, 3, r->ids + 3, 3, r->radius, NULL, &best));
    mix(&r->hash, &best.cost, 8);
}

static void ask_for_lists(run *r, int is_plain) {
    int64_t count = r->plan->count, pieces;
    fo_query_options options = query_defaults();
    options.threads = r->plan->threads;
    STEP(fo_distances_from_detailed(r->searcher, 0, r->radius, &options, r->numbers, r->more_ids, count));
    mix(&r->hash, r->numbers, 8 * count);
    if (r->plan->options.index != FO_INDEX_GRID) {
        STEP(fo_distances_to(r->searcher, 0, r->radius, &options, r->numbers, r->more_ids, count));
        mix(&r->hash, r->numbers, 8 * count);
        STEP(fo_distances_to_nearest(r->searcher, r->ids, 2, r->radius, &options, r->numbers, r->more_ids, count));
        mix(&r->hash, r->numbers, 8 * count);
    }
    STEP(fo_distances(r->searcher, r->ids, 6, r->radius, &options, r->numbers + count - 6));
    mix(&r->hash, r->numbers + count - 6, 8 * 6);
    STEP(fo_matrix(r->searcher, r->ids, 3, r->ids + 3, 4, r->radius, &options, r->numbers, r->more_ids, 12));
    mix(&r->hash, r->numbers, 8 * 12);
    if (is_plain) {
        STEP(fo_pieces(r->searcher, r->radius / 2, NULL, r->more_ids, count, &pieces));
        mix(&r->hash, r->more_ids, 8 * count);
    }
    fo_point_list list = {.size = sizeof list};
    const double *last = r->points + (count - 1) * r->plan->dimension;
    STEP(fo_reach(r->searcher, r->ids, 2, r->radius, NULL, &list));
    mix(&r->hash, list.distances, 8 * list.count);
    STEP(fo_nearest(r->searcher, last, 20, &list));
    mix(&r->hash, list.ids, 8 * list.count);
    STEP(fo_within(r->searcher, last, r->radius, &list));
    mix(&r->hash, list.ids, 8 * list.count);
    if (r->plan->options.sphere_radius == 0 && takes_shapes(r)) {
        STEP(fo_in_box(r->searcher, last, last, NULL, &list));
        mix(&r->hash, list.ids, 8 * list.count);
    }
}

static void ask_with_verdicts(run *r) {
    fo_verdicts *verdicts;
    double ball[FO_MAX_DIMENSION + 1];
    memcpy(ball, r->points, sizeof(double) * r->plan->dimension);
    ball[r->plan->dimension] = r->radius;
    STEP(fo_verdicts_create(r->oracle, 1, &verdicts));
    ROUTE(o.verdicts = verdicts, o.check = FO_CHECK_ROUTE, o.allow_hop = veto_some, o.allow_point = veto_some_points);
    STEP(fo_verdicts_forget(verdicts, FO_SHAPE_BALL, ball, r->plan->dimension + 1));
    ROUTE(o.verdicts = verdicts, o.allow_hop = veto_some, o.allow_point = veto_some_points);
    OK(fo_verdicts_destroy(verdicts));
}

static void mix_lists(run *r, const fo_point_lists *lists) {
    mix(&r->hash, lists->starts, 8 * (lists->row_count + 1));
    mix(&r->hash, lists->ids, 8 * lists->starts[lists->row_count]);
    mix(&r->hash, lists->distances, 8 * lists->starts[lists->row_count]);
}

static void analyse(run *r) {
    int64_t count = r->plan->count;
    fo_query_options options = query_defaults();
    options.threads = r->plan->threads;
    fo_point_lists lists = {.size = sizeof lists};
    STEP(fo_nearest_many(r->searcher, r->points, 5, 3, &options, &lists));
    mix_lists(r, &lists);
    STEP(fo_within_many(r->searcher, r->points, 5, r->radius, &options, &lists));
    mix_lists(r, &lists);
    fo_gap gap = {.size = sizeof gap};
    STEP(fo_connecting_radius_of_sets(r->searcher, r->ids, 2, r->ids + 2, 2, 0, &options, &gap));
    mix(&r->hash, &gap.radius, 8);
    ROUTE(o.max_hops = 5);

    options.neighbors = 5;
    STEP(fo_hops(r->searcher, r->radius, &options, &lists));
    mix_lists(r, &lists);
    STEP(fo_distances_from_nearest(r->searcher, r->ids, 2, r->radius, &options, r->numbers, NULL, r->more_ids, NULL,
                                   count));
    mix(&r->hash, r->numbers, 8 * count);
    prepare(r, 5, 1);
    ROUTE(o.neighbors = 5);
    fo_point_list list = {.size = sizeof list};
    STEP(fo_farthest_points(r->searcher, 0, 3, r->radius, &options, &list));
    mix(&r->hash, list.ids, 8 * list.count);
    STEP(fo_oracle_unprepare(r->oracle, r->radius));
}

static void mix_routes(run *r, const fo_route_list *list) {
    for (int64_t i = 0; i < list->count; i++)
        mix(&r->hash, list->routes[i]->ids, 8 * list->routes[i]->count);
}

static void ask_for_other_routes(run *r) {
    fo_query_options options = query_defaults();
    options.threads = r->plan->threads;
    STEP(fo_spanning_radii(r->searcher, (double[]){0.5, 1}, 2, &options, r->numbers));
    mix(&r->hash, r->numbers, 8 * 2);
    fo_route_list list = {.size = sizeof list};
    STEP(fo_alternatives(r->searcher, 0, 1, r->radius, 3, NULL, &options, &list));
    mix_routes(r, &list);
    STEP(fo_disjoint_routes(r->searcher, 0, 1, r->radius, 2, &options, &list));
    mix_routes(r, &list);
    options.refill = r->ids + 2;
    options.refill_count = 20;
    STEP(fo_least_tank(r->searcher, 0, 1, r->radius, &options, &options.tank));
    route(r, options);
}

static void change(run *r) {
    int count = r->plan->count, dimension = r->plan->dimension, third = count / 3;
    int64_t id;
    STEP(fo_oracle_insert_many(r->oracle, r->points + third * dimension, r->more_ids, count - third));
    STEP(fo_oracle_remove_many(r->oracle, r->ids + third, third));
    for (int i = third; i < 2 * third; i++)
        STEP(fo_oracle_insert(r->oracle, r->points + i * dimension, &id));
    STEP(fo_oracle_move_many(r->oracle, r->ids + 2 * third, r->points, third));
    STEP(fo_oracle_move(r->oracle, 2, r->points + (count - 1) * dimension));
    STEP(fo_oracle_move_many(r->oracle, r->ids, r->points, count));
}

/* More obstacles than one node of their index holds, and one item of each other kind. */
static void draw_map(run *r) {
    int dimension = r->plan->dimension, is_flat = r->plan->options.sphere_radius == 0;
    int64_t obstacle, zone, link;
    double ball[FO_MAX_DIMENSION + 1];
    for (int i = 0; i < 20; i++) {
        memcpy(ball, r->points + (12 + i) * dimension, sizeof(double) * dimension);
        ball[dimension] = r->radius / 16; /* Exact, so that the host's rounding mode cannot change it. */
        STEP(fo_oracle_add_obstacle(r->oracle, FO_SHAPE_BALL, ball, dimension + 1, NULL, &obstacle));
    }
    STEP(fo_oracle_switch_obstacle(r->oracle, obstacle, 0));
    STEP(fo_oracle_remove_obstacle(r->oracle, obstacle - 1));
    ball[dimension] = r->radius;
    STEP(fo_oracle_add_zone(r->oracle, FO_SHAPE_BALL, ball, dimension + 1, 3, NULL, &zone));
    STEP(fo_oracle_remove_zone(r->oracle, zone));
    STEP(fo_oracle_add_zone(r->oracle, FO_SHAPE_BALL, ball, dimension + 1, 2, NULL, &zone));
    if (dimension >= 2) {
        const double triangle[] = {0.4, 0.4, 0.5, 0.4, 0.4, 0.5};
        STEP(fo_oracle_add_obstacle(r->oracle, FO_SHAPE_POLYGON, triangle, 6, NULL, &obstacle));
    }
    if (dimension >= 2 && is_flat) {
        const double low[] = {0.6, 0.6};
        const int64_t counts[] = {2, 2}, one[] = {1, 1};
        STEP(
            fo_oracle_add_occupancy_grid(r->oracle, 2, low, 0.05, counts, (uint8_t[]){1, 0, 0, 0}, 4, NULL, &obstacle));
        STEP(fo_oracle_set_cells(r->oracle, obstacle, one, one, (uint8_t[]){1}, 1));
        STEP(fo_oracle_add_cost_grid(r->oracle, 2, low, 0.125, counts, (double[]){1, 2, 3, 1}, 4, NULL, &zone));
        STEP(fo_oracle_set_factors(r->oracle, zone, one, one, (double[]){1.5}, 1));
    }
    for (int i = 2; i < 6; i++)
        STEP(fo_oracle_add_link(r->oracle, i, i - 1, r->radius / 4, NULL, &link));
    STEP(fo_oracle_switch_link(r->oracle, link, 0));
    STEP(fo_oracle_remove_link(r->oracle, link - 1));
    STEP(fo_oracle_add_link(r->oracle, 0, 3, r->radius, NULL, &link));
    int64_t count;
    STEP(fo_oracle_get_map_ids(r->oracle, r->more_ids, r->plan->count, &count));
    mix(&r->hash, r->more_ids, 8 * count);
    fo_map_item item = {.size = sizeof item};
    STEP(fo_oracle_get_map_item(r->oracle, obstacle, ball, COUNT(ball), NULL, 0, &item));
    mix(&r->hash, ball, 8 * item.number_count);
}

static void fill(run *r) {
    const int64_t *ids;
    int64_t count;
    STEP(fo_fill(r->searcher, (double[]){0.25, 0.25}, (double[]){0.75, 0.75}, r->radius, NULL, &ids, &count));
    mix(&r->hash, ids, 8 * count);
    uint64_t filled = state(r);
    mix(&r->hash, &filled, 8);
}

static void save_and_load(run *r) {
    int64_t bytes;
    STEP(fo_oracle_saved_size(r->oracle, &bytes));
    void *saved = array(r, bytes);
    STEP(fo_oracle_save_buffer(r->oracle, saved, bytes, &bytes));
    OK(fo_oracle_destroy(r->oracle));
    OK(fo_searcher_destroy(r->searcher));
    r->oracle = NULL;
    STEP(fo_oracle_load_buffer(saved, bytes, &r->plan->options, &r->oracle));
    STEP(fo_searcher_create(r->oracle, &r->searcher));
}

uint64_t run_workout(workout *plan) {
    int count = plan->count, dimension = plan->dimension;
    const double radii[] = {[1] = 0.05, [2] = 0.16, [3] = 0.3, [5] = 0.55};
    run whole = {.plan = plan, .radius = plan->options.sphere_radius ? 18 : radii[dimension]}, *r = &whole;
    double *points = random_points(count, dimension, 3);
    r->points = memcpy(array(r, 8 * count * dimension), points, 8 * count * dimension);
    free(points);
    r->numbers = array(r, 8 * count);
    r->ids = array(r, 8 * count);
    r->more_ids = array(r, 8 * count);
    for (int id = 0; id < count; id++)
        r->ids[id] = id;
    plan->retries = 0;

    STEP(fo_oracle_create(r->points, count / 3, dimension, &plan->options, &r->oracle));
    STEP(fo_searcher_create(r->oracle, &r->searcher));
    change(r);
    ask_for_routes(r, 1);
    ask_for_lists(r, 1);
    int is_plain = plan->options.index == FO_INDEX_GRID;
    if (!is_plain) {
        ask_with_verdicts(r);
        analyse(r);
        ask_for_other_routes(r);
    }
    prepare(r, -1, dimension >= 5);
    ask_for_routes(r, 1);
    if (!is_plain) {
        if (takes_shapes(r))
            draw_map(r);
        prepare(r, -1, 0);
        ask_for_routes(r, 0);
        STEP(fo_oracle_set_costs(r->oracle, r->ids, r->points, count));
        STEP(fo_oracle_set_categories(r->oracle, r->ids, (uint32_t[]){1}, 1));
        STEP(fo_oracle_set_ranges(r->oracle, r->ids, (double[]){1.5}, 1));
    }
    save_and_load(r);
    ask_for_routes(r, is_plain);
    ask_for_lists(r, is_plain);
    if (dimension == 2 && takes_shapes(r))
        fill(r);
    STEP(fo_oracle_remove(r->oracle, 0));
    OK(fo_searcher_destroy(r->searcher));
    OK(fo_oracle_destroy(r->oracle));
    while (r->array_count > 0)
        free(r->arrays[--r->array_count]);
    return r->hash;
}

workout workout_plan(int which, int count) {
    const int dimensions[WORKOUT_PLANS] = {2, 3, 2, 2, 1, 5, 2};
    static const double periods[] = {0.75, 0}, weights[] = {1.5, 1};
    workout plan = {.count = count, .dimension = dimensions[which], .threads = 1, .options = oracle_defaults()};
    plan.options.index = which == 2 ? FO_INDEX_GRID : FO_INDEX_TREE;
    plan.options.sphere_radius = which == 3 ? FO_EARTH_RADIUS_KM : 0;
    plan.options.periods = which == 6 ? periods : NULL;
    plan.options.weights = which == 6 ? weights : NULL;
    return plan;
}

/* The runner compares what this prints across vector widths and processors. */
TEST(workouts_repeat_on_any_number_of_threads) {
    for (int which = 0; which < WORKOUT_PLANS; which++) {
        workout plan = workout_plan(which, 700);
        plan.threads = 3;
        uint64_t hash = run_workout(&plan);
        plan.threads = 1;
        CHECK(getenv("EMULATED") || run_workout(&plan) == hash);
        printf("%016llx\n", (unsigned long long)hash);
    }
}
