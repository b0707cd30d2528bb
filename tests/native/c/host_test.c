/* The library on a thread that its host has set up, on any system. */
#include "host.h"
#include "system.h"

#include <fenv.h>
#include <float.h>
#include <math.h>
#include <pthread.h>
#include <string.h>

static void *work_on_skewed_points(void *unused) {
    const int count = size_or_emulated(100000, 10000);
    all_workouts();
    churn(NULL);
    double *points = random_points(count, FO_MAX_DIMENSION, 1), scale = 1e140, distance;
    for (int i = 0; i < count * FO_MAX_DIMENSION; i++)
        points[i] *= scale *= 1 - 40.0 / count;
    scene s = open_scene(points, count, FO_MAX_DIMENSION, NULL);
    GIVES(FO_UNREACHABLE, fo_distance(s.searcher, count / 2, 0, 1, NULL, &distance));
    for (int64_t i = 0, id; i < count; i += 10)
        OK(fo_oracle_insert(s.oracle, points + i * FO_MAX_DIMENSION, &id));
    GIVES(FO_INVALID_ARGUMENT, fo_distance(s.searcher, 0, -1, 1, NULL, &distance));
    return unused;
}

static void run_on_256_kb(void *(*work)(void *)) {
    pthread_attr_t attributes;
    pthread_t thread;
    CHECK(pthread_attr_init(&attributes) == 0 && pthread_attr_setstacksize(&attributes, 256 << 10) == 0);
    CHECK(pthread_create(&thread, &attributes, work, NULL) == 0 && pthread_join(thread, NULL) == 0);
}

TEST(a_stack_of_256_kb_is_enough) { run_on_256_kb(work_on_skewed_points); }

static void *work_on_the_most_axes(void *unused) {
    const int count = size_or_emulated(140, 36), width = FO_MAX_WIDE_DIMENSION; /* 140 are more than a node holds */
    double *points = random_points(count, width, 1), *periods = calloc(width, sizeof *periods), distance, again;
    for (int wraps = 0; wraps <= 1; wraps++) {
        fo_oracle_options layout = oracle_defaults();
        periods[width - 1] = 4; /* too long to shorten any hop */
        layout.periods = wraps ? periods : NULL;
        scene s = open_scene(points, count - 20, width, &layout);
        s.points = points;
        for (int64_t i = count - 20, id; i < count; i++)
            OK(fo_oracle_insert(s.oracle, points + i * width, &id));
        OK(fo_oracle_move(s.oracle, 1, memcpy(points + width, points + (count - 1 - wraps) * width, 8 * width)));
        for (s.count = count; s.count > 10;)
            OK(fo_oracle_remove(s.oracle, --s.count));
        check_routes(&s, 26, NULL);

        fo_query_options options = query_defaults();
        fo_prepare_options preparing = prepare_defaults();
        options.neighbors = preparing.neighbors = 3;
        options.threads = preparing.threads = 1; /* so that all the work is on this stack */
        fo_point_lists lists = {.size = sizeof lists};
        OK(fo_nearest_many(s.searcher, points, 1, 2, &options, &lists));
        int64_t nearest = lists.ids[1];
        OK(fo_distance(s.searcher, 0, nearest, INFINITY, &options, &distance));
        CHECK(nearest != 0 && close_to(distance, hop(&s, 0, nearest)));
        OK(fo_distance(s.searcher, 0, 1, INFINITY, &options, &distance));
        OK(fo_oracle_prepare(s.oracle, INFINITY, &preparing));
        reload_scene(&s);
        OK(fo_distance(s.searcher, 0, 1, INFINITY, &options, &again));
        CHECK(close_to(again, distance));
        options = query_defaults();
        options.from_at = points;
        options.to_at = points + width;
        OK(fo_distance(s.searcher, FO_NO_ID, FO_NO_ID, 99, &options, &distance));
        CHECK(close_to(distance, hop(&s, 0, 1)));
    }
    return unused;
}

TEST(a_stack_of_256_kb_is_enough_for_the_most_axes) { run_on_256_kb(work_on_the_most_axes); }

static scene of_the_thread;
static int endings;

static void use_and_destroy(void) {
    double distance;
    OK(fo_distance(of_the_thread.searcher, 0, 2, 1, NULL, &distance));
    CHECK(distance == 4 && fo_vector_bits() >= 128);
    GIVES(FO_INVALID_ARGUMENT, fo_distance(of_the_thread.searcher, 0, 99, 1, NULL, &distance));
    CHECK(strstr(fo_last_error(), "99"));
    OK(fo_searcher_destroy(of_the_thread.searcher));
    OK(fo_oracle_destroy(of_the_thread.oracle));
    GIVES(FO_INVALID_HANDLE, fo_oracle_destroy(of_the_thread.oracle));
    endings++;
}

static void use_and_destroy_for_a_key(void *unused) { (void)unused, use_and_destroy(); }

static void *keep_a_scene_to_the_end(void *key) {
    of_the_thread = fork_scene();
    if (key)
        CHECK(pthread_setspecific(*(pthread_key_t *)key, key) == 0);
    else
        at_the_very_end_of_this_thread(use_and_destroy);
    return NULL;
}

TEST(a_thread_may_call_from_its_destructors) {
    pthread_key_t older_than_the_library, newer;
    CHECK(pthread_key_create(&older_than_the_library, use_and_destroy_for_a_key) == 0 && fo_vector_bits() >= 128);
    CHECK(pthread_key_create(&newer, use_and_destroy_for_a_key) == 0);
    pthread_key_t *keys[] = {&older_than_the_library, &newer, NULL};
    for (int i = 0; i < COUNT(keys); i++) {
        pthread_t thread;
        CHECK(pthread_create(&thread, NULL, keep_a_scene_to_the_end, keys[i]) == 0 && pthread_join(thread, NULL) == 0);
        CHECK(endings == i + 1);
    }
    churn(NULL); /* A collection would trip over a thread that the runtime still lists. */
}

TEST(variables_for_other_dotnet_programs_are_not_read) {
    set_variable("DOTNET_GCHeapHardLimit", "100000");
    set_variable("DOTNET_GCRegionSize", "300000");
    set_variable("DOTNET_GCLargePages", "1");
    set_variable("DOTNET_GCName", "libclrgc.so");
    set_variable("DOTNET_SYSTEM_GLOBALIZATION_INVARIANT", "0");
    all_workouts();
    churn(NULL);
}

static void flush_denormals_to_zero(void) {
#ifdef __x86_64__
    __builtin_ia32_ldmxcsr(__builtin_ia32_stmxcsr() | 0x8040);
#else
    __builtin_aarch64_set_fpcr(__builtin_aarch64_get_fpcr() | 1 << 24);
#endif
}

static void trap_invalid_infinite_and_overflowing_results(void) {
#ifdef __x86_64__
    __builtin_ia32_ldmxcsr(__builtin_ia32_stmxcsr() & ~0x680u); /* the bits that mask those three */
#else
    feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
#endif
}

static int denormals_are_flushed(void) {
    volatile double least = DBL_MIN;
    return least / 2 == 0;
}

TEST(results_do_not_depend_on_the_hosts_floating_point_mode) {
    uint64_t expected = all_workouts();
    const float tiny[] = {0, 1e-40f};
    const double gap = tiny[1];
    flush_denormals_to_zero();
    CHECK(denormals_are_flushed() && fesetround(FE_UPWARD) == 0);
    trap_invalid_infinite_and_overflowing_results();
    CHECK(all_workouts() == expected);
    fo_oracle *oracle;
    fo_searcher *searcher;
    double distance;
    OK(fo_oracle_create_float(tiny, 2, 1, NULL, &oracle));
    OK(fo_searcher_create(oracle, &searcher));
    GIVES(FO_UNREACHABLE, fo_distance(searcher, 0, 1, 0, NULL, &distance));
    OK(fo_distance(searcher, 0, 1, gap, NULL, &distance));
    CHECK(distance == gap && denormals_are_flushed() && fegetround() == FE_UPWARD);
}
