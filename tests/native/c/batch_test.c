/* Queries with many results, and long calls that report and can be cancelled. */
#include "scene.h"

#include <math.h>
#include <pthread.h>

TEST(distances_from_one_source_match_the_reference) {
    enum {
        POINTS = 1000
    };
    scene s = random_scene(POINTS, 2);
    double *expected = reference_distances(&s, 3, 0.04), plain[POINTS + 1], distances[POINTS];
    int64_t before[POINTS];
    OK(fo_distances_from(s.searcher, 3, 0.04, NULL, plain, POINTS + 1));
    OK(fo_distances_from_detailed(s.searcher, 3, 0.04, NULL, distances, before, POINTS));
    for (int id = 0; id < POINTS; id++) {
        CHECK(close_to(plain[id], expected[id]) && close_to(distances[id], expected[id]));
        if (id == 3 || isinf(expected[id]))
            CHECK(before[id] == FO_NO_ID);
        else
            CHECK(close_to(expected[before[id]] + hop(&s, before[id], id), expected[id]));
    }
}

TEST(pairs_and_matrices_match_the_reference_on_any_number_of_threads) {
    scene s = random_scene(1000, 2);
    const int64_t sources[] = {5, 9}, targets[] = {1, 2, 3}, pairs[] = {5, 1, 5, 2, 5, 3, 9, 1, 9, 2, 9, 3};
    double *expected[] = {reference_distances(&s, 5, 0.06), reference_distances(&s, 9, 0.06)};
    fo_query_options options = query_defaults();
    for (options.threads = 0; options.threads <= 3; options.threads++) {
        double listed[6], matrix[6];
        int64_t before[6];
        OK(fo_distances(s.searcher, pairs, 6, 0.06, &options, listed));
        OK(fo_matrix(s.searcher, sources, 2, targets, 3, 0.06, &options, matrix, before, 6));
        for (int cell = 0; cell < 6; cell++) {
            const double *row = expected[cell / 3];
            int64_t to = targets[cell % 3];
            CHECK(close_to(listed[cell], row[to]) && close_to(matrix[cell], row[to]));
            CHECK(close_to(row[before[cell]] + hop(&s, before[cell], to), row[to]));
        }
    }
    OK(fo_distances(s.searcher, NULL, 0, 0.06, NULL, NULL));
    OK(fo_matrix(s.searcher, sources, 2, NULL, 0, 0.06, NULL, NULL, NULL, 0));
}

TEST(reach_lists_what_is_within_the_limit) {
    scene s = fork_scene();
    fo_query_options options = query_defaults();
    options.limit = 2;
    fo_point_list list = {.size = sizeof list};
    OK(fo_reach(s.searcher, (int64_t[]){0}, 1, 1, &options, &list));
    CHECK(list.count == 3 && list.ids[2] == 4 && list.distances[2] == 2);
    CHECK(list.predecessors[0] == FO_NO_ID && list.predecessors[2] == 3);
}

TEST(pieces_are_labelled_in_order) {
    scene s = fork_scene();
    int64_t labels[7], count;
    OK(fo_pieces(s.searcher, 1, NULL, labels, 7, &count));
    CHECK(count == 3 && labels[0] == 0 && labels[1] == 1 && labels[2] == 0 && labels[6] == 2);
}

TEST(the_index_finds_near_points_and_points_in_a_box) {
    scene s = fork_scene();
    fo_point_list list = {.size = sizeof list};
    OK(fo_nearest(s.searcher, (double[]){5, 0}, 2, &list));
    CHECK(list.count == 2 && list.ids[0] == 6 && list.ids[1] == 2 && list.distances[1] == 3 && !list.predecessors);
    OK(fo_nearest(s.searcher, (double[]){5, 0}, INT64_MAX, &list));
    CHECK(list.count == 7);
    OK(fo_within(s.searcher, (double[]){5, 0}, 3, &list));
    CHECK(list.count == 2 && list.ids[0] + list.ids[1] == 8);
    OK(fo_in_box(s.searcher, (double[]){0, 1}, (double[]){2.5, 0.1}, NULL, &list));
    CHECK(list.count == 3 && !list.distances);
    OK(fo_in_box(s.searcher, (double[]){0, 1}, (double[]){2.5, 0.1}, (double[]){0, 1, -1, 0}, &list));
    CHECK(list.count == 2 && list.ids[0] + list.ids[1] == 3);
}

static int32_t cancel_at_once(void *context, double fraction) {
    CHECK(fraction >= 0 && fraction <= 1 && pthread_equal(*(pthread_t *)context, pthread_self()));
    return 0;
}

/* Progress is reported after so much work, or a wait for other threads. Those threads could finish a short batch before
 * the calling one had done either, so these batches are long. */
TEST(progress_comes_on_the_calling_thread_and_can_cancel) {
    enum {
        POINTS = 200000
    };
    scene s = random_scene(POINTS, 2);
    pthread_t caller = pthread_self();
    fo_prepare_options preparing = prepare_defaults();
    preparing.progress = cancel_at_once;
    preparing.context = &caller;
    GIVES(FO_CANCELLED, fo_oracle_prepare(s.oracle, 0.005, &preparing));
    fo_query_options options = query_defaults();
    options.progress = cancel_at_once;
    options.context = &caller;
    GIVES(FO_CANCELLED, fo_distances_from(s.searcher, 0, 0.005, &options, s.points, s.count));
    static int64_t ids[POINTS];
    for (int id = 0; id < POINTS; id++)
        ids[id] = id;
    options.method = FO_METHOD_DIJKSTRA;
    for (options.threads = 0; options.threads <= 3; options.threads++) {
        GIVES(FO_CANCELLED, fo_distances(s.searcher, ids, POINTS / 2, 0.005, &options, s.points));
        GIVES(FO_CANCELLED, fo_matrix(s.searcher, ids, 600, ids, 600, 0.005, &options, s.points, NULL, 600 * 600));
    }
    OK(fo_distances_from(s.searcher, 0, 0.002, NULL, s.points, s.count));
}

static void *raise_flag(void *flag) {
    __atomic_store_n((int32_t *)flag, 1, __ATOMIC_RELAXED);
    return NULL;
}

static int32_t have_another_thread_cancel(void *flag, double fraction) {
    (void)fraction;
    pthread_t thread;
    return pthread_create(&thread, NULL, raise_flag, flag) == 0 && pthread_join(thread, NULL) == 0;
}

TEST(another_thread_can_cancel_through_the_flag) {
    scene s = random_scene(200000, 2);
    int32_t flag = 0;
    fo_query_options options = query_defaults();
    options.progress = have_another_thread_cancel;
    options.context = &flag;
    options.cancel_flag = &flag;
    GIVES(FO_CANCELLED, fo_distances_from(s.searcher, 0, 0.005, &options, s.points, s.count));
    fo_prepare_options preparing = prepare_defaults();
    preparing.cancel_flag = &flag;
    GIVES(FO_CANCELLED, fo_oracle_prepare(s.oracle, 0.005, &preparing));
}
