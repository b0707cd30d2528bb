/* Misuse that is more than one bad argument: order, threads, callbacks, options, and structs from other releases. */
#include "scene.h"

#include <math.h>
#include <pthread.h>
#include <string.h>

TEST(a_handle_cannot_be_destroyed_twice) {
    scene s = fork_scene();
    close_scene(&s);
    GIVES(FO_INVALID_HANDLE, fo_searcher_destroy(s.searcher));
    GIVES(FO_INVALID_HANDLE, fo_oracle_destroy(s.oracle));
}

TEST(a_searcher_outlives_its_oracle_and_refuses_queries) {
    scene s = fork_scene();
    const int64_t *ids;
    int64_t count;
    double distance;
    OK(fo_route(s.searcher, 0, 2, 1.1, NULL, &ids, &count, &distance));
    OK(fo_oracle_destroy(s.oracle));
    CHECK(count == 3 && ids[2] == 2);
    GIVES(FO_INVALID_HANDLE, fo_distance(s.searcher, 0, 2, 1.1, NULL, &distance));
    OK(fo_searcher_destroy(s.searcher));
}

static void *use_busy_searcher(void *context) {
    scene *s = context;
    fo_query_options options = query_defaults();
    double distance;
    GIVES(FO_INVALID_OPERATION, fo_distance(s->searcher, 0, 2, 1.1, &options, &distance));
    GIVES(FO_INVALID_OPERATION, fo_searcher_destroy(s->searcher));
    GIVES(FO_INVALID_OPERATION, fo_searcher_forget_verdicts(s->searcher));
    GIVES(FO_INVALID_OPERATION, fo_searcher_reserve(s->searcher, 0));
    return NULL;
}

static scene other;
static int calls_back;

static int32_t call_back_in(void *context, int64_t from, int64_t to, const double *start, const double *end) {
    (void)from, (void)end;
    scene *s = context;
    pthread_t thread;
    CHECK(pthread_create(&thread, NULL, use_busy_searcher, s) == 0 && pthread_join(thread, NULL) == 0);
    use_busy_searcher(s);
    GIVES(FO_INVALID_OPERATION, fo_oracle_move(s->oracle, 0, start));
    GIVES(FO_INVALID_OPERATION, fo_oracle_prepare(s->oracle, 1, NULL));
    GIVES(FO_INVALID_OPERATION, fo_oracle_destroy(s->oracle));
    check_routes(&other, 1.1, NULL);
    calls_back++;
    return to != 1;
}

TEST(a_busy_searcher_refuses_other_threads_and_its_own_callback) {
    scene s = fork_scene();
    fo_query_options options = query_defaults();
    other = fork_scene();
    options.allow_hop = call_back_in;
    options.context = &s;
    double distance;
    OK(fo_distance(s.searcher, 0, 2, 1.1, &options, &distance));
    CHECK(distance == 4 && calls_back >= 4);
    close_scene(&s);
}

static void *query_until_destroyed(void *context) {
    scene *s = context;
    double distance;
    fo_status status;
    while ((status = fo_distance(s->searcher, 0, 2, 1, NULL, &distance)) != FO_INVALID_HANDLE)
        CHECK(status == FO_INVALID_OPERATION || (status == FO_OK && distance == 4));
    return NULL;
}

TEST(threads_may_race_for_a_searcher_while_it_and_its_oracle_are_destroyed) {
    for (int round = 0; round < size_or_emulated(100, 20); round++) {
        scene s = fork_scene();
        pthread_t threads[2];
        for (int i = 0; i < 2; i++)
            CHECK(pthread_create(&threads[i], NULL, query_until_destroyed, &s) == 0);
        for (int i = 0; i < round % 10; i++)
            OK(fo_oracle_move(s.oracle, 6, (double[]){6 + i, 0}));
        OK(fo_oracle_destroy(s.oracle));
        while (fo_searcher_destroy(s.searcher) == FO_INVALID_OPERATION)
            continue;
        for (int i = 0; i < 2; i++)
            pthread_join(threads[i], NULL);
    }
}

static void *fail_on_a_handle(void *unused) {
    CHECK(strcmp(fo_last_error(), "") == 0);
    GIVES(FO_INVALID_HANDLE, fo_oracle_destroy(NULL));
    return unused;
}

TEST(the_last_error_is_the_threads_own_and_names_the_argument) {
    scene s = fork_scene();
    double distance;
    GIVES(FO_INVALID_ARGUMENT, fo_distance(s.searcher, 0, 2, -1, NULL, &distance));
    const char *sentence = fo_last_error();
    pthread_t thread;
    CHECK(pthread_create(&thread, NULL, fail_on_a_handle, NULL) == 0 && pthread_join(thread, NULL) == 0);
    OK(fo_distance(s.searcher, 0, 2, 1, NULL, &distance));
    CHECK(strstr(sentence, "radius") && fo_last_error() == sentence);
}

#define REFUSES(kind, change, call)                                                                                    \
    do {                                                                                                               \
        fo_##kind##_options options = kind##_defaults();                                                               \
        options.change;                                                                                                \
        check_status(call, FO_INVALID_ARGUMENT, #change, __FILE__, __LINE__);                                          \
    } while (0)
#define BAD_ORACLE(change) REFUSES(oracle, change, fo_oracle_create(s.points, 7, 2, &options, &oracle))
#define BAD_PREPARE(change) REFUSES(prepare, change, fo_oracle_prepare(s.oracle, 1, &options))
#define BAD_QUERY(change) REFUSES(query, change, fo_route_detailed(s.searcher, 0, 2, 1, &options, &route))

static void no_free(void *context, void *memory, size_t bytes) { (void)context, (void)memory, (void)bytes; }

TEST(each_bad_option_is_refused) {
    scene s = fork_scene();
    fo_oracle *oracle;
    fo_route_result route = {.size = sizeof route};
    const int32_t dimensions[] = {0, -1, FO_MAX_WIDE_DIMENSION + 1, INT32_MAX, INT32_MIN};
    for (int i = 0; i < COUNT(dimensions); i++)
        GIVES(FO_INVALID_ARGUMENT, fo_oracle_create(s.points, 1, dimensions[i], NULL, &oracle));
    BAD_ORACLE(sphere_radius = NAN);
    BAD_ORACLE(index = 99);
    BAD_ORACLE(stride_bytes = 15);
    BAD_ORACLE(stride_bytes = -16);
    BAD_ORACLE(stride_bytes = INT64_MAX / 2);
    BAD_ORACLE(memory_limit = -1);
    BAD_ORACLE(deallocate = no_free);
    BAD_ORACLE(periods = ((double[]){0, -1}));
    CHECK(strstr(fo_last_error(), "period"));
    BAD_ORACLE(periods = ((double[]){NAN, 1}));
    BAD_ORACLE(weights = ((double[]){1, 0}));
    CHECK(strstr(fo_last_error(), "weight"));
    BAD_ORACLE(weights = ((double[]){INFINITY, 1}));
    BAD_PREPARE(neighbors = 0);
    BAD_PREPARE(memory_budget = -1);
    BAD_PREPARE(threads = INT64_MIN);
    BAD_QUERY(method = 99);
    BAD_QUERY(tolerance = -1);
    BAD_QUERY(limit = NAN);
    BAD_QUERY(hop_cost = -1);
    BAD_QUERY(first_hop_range = NAN);
    BAD_QUERY(via_count = 1);
    BAD_QUERY(avoid_count = -1);
    BAD_QUERY(keep_out_sphere_count = INT64_MAX / 3 + 1);
    BAD_QUERY(keep_out_box_count = 1 << 30);
    BAD_QUERY(clearance = -1);
    BAD_QUERY(budget = -1);
    BAD_QUERY(threads = -1);
    BAD_QUERY(paper_constant = -1);
    BAD_QUERY(layer_weight_count = 1);
    BAD_QUERY(power = 0);
    BAD_QUERY(power = 0.5);
    BAD_QUERY(power = NAN);
    BAD_QUERY(check = 2);
    BAD_QUERY(max_hops = -2);
    BAD_QUERY(neighbors = -2);
    BAD_QUERY(neighbors = 0);
    CHECK(strstr(fo_last_error(), "neighbours"));
}

TEST(structs_from_an_older_header_are_not_read_or_written_past_their_end) {
    scene s = fork_scene();
    fo_query_options options;
    memset(&options, 0xFF, sizeof options);
    OK(fo_query_options_init(&options, offsetof(fo_query_options, limit)));
    CHECK(options.tolerance == 0 && isnan(options.limit));
    fo_route_result route = {.size = offsetof(fo_route_result, cost), .cost = -7};
    OK(fo_route_detailed(s.searcher, 0, 2, 1, &options, &route));
    CHECK(route.size == offsetof(fo_route_result, cost) && route.length == 4 && route.cost == -7);
}

TEST(structs_that_end_before_axes_neighbours_and_hop_counts_work) {
    fo_oracle_options layout;
    fo_prepare_options preparing;
    fo_query_options options;
    OK(fo_oracle_options_init(memset(&layout, 0x55, sizeof layout), offsetof(fo_oracle_options, periods)));
    memset(&preparing, 0, sizeof preparing);
    OK(fo_prepare_options_init(&preparing, offsetof(fo_prepare_options, neighbors)));
    OK(fo_query_options_init(memset(&options, 0, sizeof options), offsetof(fo_query_options, neighbors)));
    CHECK(layout.periods && preparing.neighbors == 0 && options.max_hops == 0);
    scene s = open_scene(fork_scene().points, 7, 2, &layout);
    OK(fo_oracle_prepare(s.oracle, 1, &preparing));
    fo_point_list list = {.size = offsetof(fo_point_list, hops)};
    OK(fo_reach(s.searcher, (int64_t[]){0}, 1, 1, &options, &list));
    CHECK(list.count == 5 && list.distances[4] == 4 && !list.hops && !list.sources);
}

TEST(a_power_applies_unless_the_callers_struct_ends_before_it) {
    scene s = open_scene((double[]){0, 3, 6}, 3, 1, NULL);
    fo_query_options options = query_defaults();
    fo_route_result route = {.size = sizeof route};
    CHECK(options.power == 1);
    options.power = 2;
    OK(fo_route_detailed(s.searcher, 0, 2, 6, &options, &route));
    CHECK(route.count == 3 && route.cost == 18 && route.length == 6);

    const int64_t size_in_release_0_1 = 200;
    OK(fo_query_options_init(&options, size_in_release_0_1));
    CHECK(options.power == 2);
    OK(fo_route_detailed(s.searcher, 0, 2, 6, &options, &route));
    CHECK(route.count == 2 && route.cost == 6);
}

TEST(structs_from_a_newer_header_work_until_a_new_option_is_set) {
    scene s = fork_scene();
    struct {
        fo_query_options known;
        int64_t added;
    } options = {.added = 1};
    struct {
        fo_route_result known;
        int64_t added;
    } route = {.known.size = sizeof route, .added = 1};
    OK(fo_query_options_init(&options.known, sizeof options));
    OK(fo_route_detailed(s.searcher, 0, 2, 1, &options.known, &route.known));
    CHECK(route.known.length == 4 && route.added == 0);
    options.added = 1;
    GIVES(FO_NOT_SUPPORTED, fo_route_detailed(s.searcher, 0, 2, 1, &options.known, &route.known));
}
