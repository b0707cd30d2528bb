/* Work in frames: distances in slices, a veto that changes its mind, reserved memory, and preparing that gives way. */
#include "scene.h"

#include <pthread.h>
#include <stdatomic.h>
#include <string.h>
#include <time.h>

enum {
    POINTS = 3000
};

static const double radius = 0.03;
static double whole[POINTS], sliced[POINTS];
static int64_t whole_stops[POINTS], sliced_stops[POINTS];

static void check_slices(const scene *s) {
    fo_route_proof proof;
    fo_status status;
    int slices = 1;
    while ((status = fo_resume_distances(s->searcher, 50, sliced, sliced_stops, POINTS, &proof)) == FO_PAUSED)
        slices++;
    CHECK(status == FO_OK && proof == FO_PROOF_PROVEN && slices > 10);
    for (int id = 0; id < POINTS; id++)
        CHECK(close_to(sliced[id], whole[id]) && sliced_stops[id] == whole_stops[id]);
    GIVES(FO_INVALID_OPERATION, fo_resume_distances(s->searcher, 0, sliced, NULL, POINTS, &proof));
}

static int32_t one_way_in_part(void *context, int64_t from, int64_t to, const double *start, const double *end) {
    (void)context, (void)start, (void)end;
    return from % 5 != 3 || from < to;
}

TEST(distances_in_slices_equal_those_of_one_call) {
    scene s = random_scene(POINTS, 2);
    const double middle[] = {0.5, 0.5};
    const int64_t targets[] = {1, 2};
    fo_query_options options = query_defaults();
    options.allow_hop = one_way_in_part;
    OK(fo_distances_to_nearest(s.searcher, targets, 2, radius, &options, whole, whole_stops, POINTS));
    GIVES(FO_PAUSED, fo_start_distances_to_nearest(s.searcher, targets, 2, radius, &options));
    check_slices(&s);

    options.to_at = middle;
    OK(fo_distances_to(s.searcher, FO_NO_ID, radius, &options, whole, whole_stops, POINTS));
    GIVES(FO_NOT_SUPPORTED, fo_start_distances_from(s.searcher, 0, radius, &options));
    GIVES(FO_PAUSED, fo_start_distances_to(s.searcher, FO_NO_ID, radius, &options));
    check_slices(&s);

    options.to_at = NULL;
    options.from_at = middle;
    OK(fo_distances_from_detailed(s.searcher, FO_NO_ID, radius, &options, whole, whole_stops, POINTS));
    GIVES(FO_PAUSED, fo_start_distances_from(s.searcher, FO_NO_ID, radius, &options));
    memset(&options, 0xFF, sizeof options);
    GIVES(FO_INVALID_OPERATION, fo_resume(s.searcher, 0, &(fo_route_result){.size = sizeof(fo_route_result)}));
    check_slices(&s);
}

static int32_t not_to_closed(void *closed, int64_t from, int64_t to, const double *start, const double *end) {
    (void)from, (void)start, (void)end;
    return to != *(int64_t *)closed;
}

TEST(a_paused_query_asks_its_veto_again_once_it_forgets) {
    scene s = fork_scene();
    int64_t closed = FO_NO_ID;
    fo_query_options options = query_defaults();
    options.allow_hop = not_to_closed;
    options.context = &closed;
    fo_route_proof proof;
    GIVES(FO_PAUSED, fo_start_distances_from(s.searcher, 0, 1.1, &options));
    closed = 1;
    OK(fo_searcher_forget_verdicts(s.searcher));
    OK(fo_resume_distances(s.searcher, 0, sliced, NULL, 7, &proof));
    CHECK(proof == FO_PROOF_STALE && sliced[2] == 4);

    closed = FO_NO_ID;
    options.budget = 1;
    fo_route_result route = {.size = sizeof route};
    GIVES(FO_PAUSED, fo_route_detailed(s.searcher, 0, 2, 1.1, &options, &route));
    closed = 1;
    OK(fo_searcher_forget_verdicts(s.searcher));
    CHECK(fo_resume(s.searcher, 0, &route) >= 0);
    CHECK(route.proof == FO_PROOF_STALE || (route.proof == FO_PROOF_VALID && route.cost == 4));
}

TEST(started_distances_heed_their_cancel_flag_and_end_with_a_refused_query) {
    scene s = fork_scene();
    int32_t flag = 0;
    fo_query_options options = query_defaults();
    options.cancel_flag = &flag;
    fo_route_proof proof;
    GIVES(FO_PAUSED, fo_start_distances_to(s.searcher, 0, 1, &options));
    flag = 1;
    GIVES(FO_CANCELLED, fo_resume_distances(s.searcher, 0, sliced, NULL, 7, &proof));
    GIVES(FO_PAUSED, fo_start_distances_to(s.searcher, 0, 1, NULL));
    options.avoid_count = -1;
    GIVES(FO_INVALID_ARGUMENT, fo_start_distances_to(s.searcher, 0, 1, &options));
    GIVES(FO_INVALID_OPERATION, fo_resume_distances(s.searcher, 0, sliced, NULL, 7, &proof));
}

static int64_t bytes_in_use(const scene *s) {
    fo_oracle_info info = {.size = sizeof info};
    OK(fo_oracle_get_info(s->oracle, &info));
    return info.bytes_in_use;
}

TEST(a_searcher_reserves_memory_and_gives_it_back) {
    scene s = random_scene(POINTS, 2);
    int64_t bare = bytes_in_use(&s);
    OK(fo_searcher_reserve(s.searcher, 8 << 20));
    int64_t reserved = bytes_in_use(&s);
    check_routes(&s, radius, NULL);
    CHECK(reserved >= bare + (8 << 20) && bytes_in_use(&s) == reserved);
    GIVES(FO_PAUSED, fo_start_distances_from(s.searcher, 0, radius, NULL));
    OK(fo_searcher_reserve(s.searcher, 0));
    CHECK(bytes_in_use(&s) == bare);
    GIVES(FO_INVALID_OPERATION, fo_resume_distances(s.searcher, 0, sliced, NULL, POINTS, &(fo_route_proof){0}));
    GIVES(FO_OUT_OF_MEMORY, fo_searcher_reserve(s.searcher, INT64_MAX));
    check_routes(&s, radius, NULL);
}

/* Another thread's call, which starts at the first report of a prepare. */
typedef struct {
    fo_status (*call)(fo_oracle *);
    fo_oracle *oracle;
    pthread_t thread;
    atomic_int is_done;
    int is_started, was_done_at_a_report;
} rival;

static void *run_rival(void *context) {
    rival *r = context;
    OK(r->call(r->oracle));
    r->is_done = 1;
    return NULL;
}

static int32_t leave_time_for_rival(void *context, double fraction) {
    (void)fraction;
    rival *r = context;
    if (!r->is_started++)
        CHECK(pthread_create(&r->thread, NULL, run_rival, r) == 0);
    if (!(r->was_done_at_a_report = r->is_done))
        nanosleep(&(struct timespec){.tv_nsec = 50000000}, NULL);
    return 1;
}

static fo_status prepare_against(rival *r) {
    fo_prepare_options options = prepare_defaults();
    options.give_way = 1;
    options.memory_budget = 1 << 19; /* a few landmarks */
    options.progress = leave_time_for_rival;
    options.context = r;
    fo_status status = fo_oracle_prepare(r->oracle, 0.01, &options);
    CHECK(r->is_started && pthread_join(r->thread, NULL) == 0);
    return status;
}

static fo_status add_a_wall(fo_oracle *oracle) {
    return fo_oracle_add_obstacle(oracle, FO_SHAPE_BALL, (double[]){0.5, 0.5, 0.1}, 3, NULL, &(int64_t){0});
}

TEST(a_prepare_that_gives_way_lets_a_change_through) {
    scene s = random_scene(50000, 2);
    rival r = {.call = add_a_wall, .oracle = s.oracle};
    OK(prepare_against(&r));
    CHECK(r.was_done_at_a_report);
}

static fo_status destroy(fo_oracle *oracle) { return fo_oracle_destroy(oracle); }

TEST(a_prepare_that_gives_way_ends_when_its_oracle_is_destroyed) {
    scene s = random_scene(50000, 2);
    rival r = {.call = destroy, .oracle = s.oracle};
    GIVES(FO_INVALID_HANDLE, prepare_against(&r));
    OK(fo_searcher_destroy(s.searcher));
}
