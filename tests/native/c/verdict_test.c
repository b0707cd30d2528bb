/* The veto on points, checks of whole routes, and verdicts that last. */
#include "scene.h"

#include <math.h>
#include <string.h>

enum {
    POINTS = 200
};

/* A wall with a gap at the top, and what it has been asked. */
typedef struct {
    scene scene;
    int hops, points;
    char was_asked[POINTS];
} world;

static int crosses_wall(const double *start, const double *end) {
    return (start[0] < 0.5) != (end[0] < 0.5) && fmin(start[1], end[1]) < 0.8;
}

static int32_t check_hop(void *context, int64_t from, int64_t to, const double *start, const double *end) {
    (void)from, (void)to;
    ((world *)context)->hops++;
    return !crosses_wall(start, end);
}

static int32_t check_point(void *context, int64_t id, const double *point) {
    world *w = context;
    CHECK(!w->was_asked[id]++ && memcmp(point, w->scene.points + 2 * id, 16) == 0);
    w->points++;
    return id % 5 != 4;
}

static world w;

static fo_query_options open_world(void) {
    double *points = random_points(POINTS, 2, 1);
    memcpy(points, (double[]){0.2, 0.2, 0.8, 0.2}, 32);
    w.scene = open_scene(points, POINTS, 2, NULL);
    fo_query_options options = query_defaults();
    options.allow_hop = check_hop;
    options.context = &w;
    return options;
}

static double ask(int64_t from, int64_t to, const fo_query_options *options) {
    double distance;
    w = (world){.scene = w.scene};
    OK(fo_distance(w.scene.searcher, from, to, 0.15, options, &distance));
    return distance;
}

static int64_t count_of(fo_verdicts *verdicts) {
    int64_t count;
    OK(fo_verdicts_count(verdicts, &count));
    return count;
}

static double plain_distance(int has_wall, int has_closed_points) {
    double distances[POINTS];
    for (int id = 0; id < POINTS; id++)
        distances[id] = id == 0 ? 0 : INFINITY;
    for (int has_changed = 1; has_changed--;)
        for (int from = 0; from < POINTS; from++)
            for (int to = 0; to < POINTS && isfinite(distances[from]); to++) {
                double length = hop(&w.scene, from, to);
                if (length <= 0.15 && distances[from] + length < distances[to] &&
                    !(has_wall && crosses_wall(w.scene.points + 2 * from, w.scene.points + 2 * to)) &&
                    !(has_closed_points && to % 5 == 4))
                    distances[to] = distances[from] + length, has_changed = 1;
            }
    return distances[1];
}

TEST(checking_whole_routes_asks_less_for_the_reference_distance) {
    fo_query_options options = open_world();
    double expected = plain_distance(1, 0);
    CHECK(close_to(ask(0, 1, &options), expected) && expected > 1.3);
    int by_hop = w.hops;
    options.check = FO_CHECK_ROUTE;
    CHECK(close_to(ask(0, 1, &options), expected) && w.hops > 0 && w.hops < by_hop);
}

TEST(a_veto_on_points_gives_the_reference_distance) {
    fo_query_options options = open_world();
    options.allow_point = check_point;
    for (int has_wall = 0; has_wall <= 1; has_wall++) {
        double expected = plain_distance(has_wall, 1);
        options.allow_hop = has_wall ? check_hop : NULL;
        for (options.check = FO_CHECK_HOP; options.check <= FO_CHECK_ROUTE; options.check++)
            CHECK(close_to(ask(0, 1, &options), expected) && w.points > 0 && w.points < POINTS);
    }
    CHECK(plain_distance(1, 1) > plain_distance(1, 0));
}

TEST(verdicts_spare_the_veto_until_they_are_forgotten) {
    fo_query_options options = open_world();
    options.allow_point = check_point;
    options.check = FO_CHECK_ROUTE;
    OK(fo_verdicts_create(w.scene.oracle, 0, &options.verdicts));
    double distance = ask(0, 1, &options);
    int asked = w.hops + w.points;
    CHECK(count_of(options.verdicts) == asked && ask(0, 1, &options) == distance && w.hops + w.points == 0);

    OK(fo_verdicts_forget(options.verdicts, FO_SHAPE_BALL, (double[]){5, 5, 1}, 3));
    CHECK(count_of(options.verdicts) == asked);
    OK(fo_verdicts_forget(options.verdicts, FO_SHAPE_BOX, (double[]){0.45, 0, 0.55, 1}, 4));
    CHECK(ask(0, 1, &options) == distance && w.hops > 0 && w.hops + w.points < asked);

    w.scene.points[0] = 0.21;
    OK(fo_oracle_move(w.scene.oracle, 0, w.scene.points));
    CHECK(close_to(ask(0, 1, &options), plain_distance(1, 1)) && w.was_asked[0] && !w.was_asked[1]);
    OK(fo_verdicts_forget_all(options.verdicts));
    CHECK(count_of(options.verdicts) == 0);
    OK(fo_verdicts_destroy(options.verdicts));
}

static int32_t count_hop(void *count, int64_t from, int64_t to, const double *start, const double *end) {
    (void)from, (void)to, (void)start, (void)end;
    return ++*(int *)count;
}

TEST(symmetric_verdicts_serve_the_way_back) {
    for (int is_symmetric = 0; is_symmetric <= 1; is_symmetric++) {
        scene s = fork_scene();
        int asked = 0;
        double distance;
        fo_query_options options = query_defaults();
        options.allow_hop = count_hop;
        options.context = &asked;
        options.check = FO_CHECK_ROUTE;
        OK(fo_verdicts_create(s.oracle, is_symmetric, &options.verdicts));
        OK(fo_distance(s.searcher, 0, 2, 1, &options, &distance));
        OK(fo_distance(s.searcher, 2, 0, 1, &options, &distance));
        CHECK(distance == 4 && asked == (is_symmetric ? 4 : 8));
    }
}

TEST(verdicts_serve_their_own_oracle_while_both_live) {
    fo_query_options options = open_world();
    scene other = fork_scene();
    double distance;
    int64_t count;
    OK(fo_verdicts_create(other.oracle, 0, &options.verdicts));
    GIVES(FO_INVALID_ARGUMENT, fo_distance(w.scene.searcher, 0, 1, 1, &options, &distance));
    CHECK(strstr(fo_last_error(), "another oracle"));
    options.budget = 1;
    GIVES(FO_NOT_SUPPORTED, fo_route(other.searcher, 0, 2, 1, &options, &(const int64_t *){0}, &count, &distance));
    options.budget = 0;
    GIVES(FO_NOT_SUPPORTED, fo_start_distances_from(other.searcher, 0, 1, &options));
    OK(fo_distance(other.searcher, 0, 2, 1, &options, &distance));
    options.allow_hop = NULL;
    GIVES(FO_INVALID_ARGUMENT, fo_distance(other.searcher, 0, 2, 1, &options, &distance));
    CHECK(strstr(fo_last_error(), "no veto") && count_of(options.verdicts) > 0);
    close_scene(&other);
    GIVES(FO_INVALID_HANDLE, fo_verdicts_count(options.verdicts, &count));
    GIVES(FO_INVALID_HANDLE, fo_verdicts_forget_all(options.verdicts));
    OK(fo_verdicts_destroy(options.verdicts));
    GIVES(FO_INVALID_HANDLE, fo_verdicts_destroy(options.verdicts));
}

static int32_t use_verdicts(void *verdicts, int64_t id, const double *point) {
    (void)point;
    GIVES(FO_INVALID_OPERATION, fo_verdicts_count(verdicts, &id));
    GIVES(FO_INVALID_OPERATION, fo_verdicts_forget_all(verdicts));
    GIVES(FO_INVALID_OPERATION, fo_verdicts_forget(verdicts, FO_SHAPE_BALL, (double[]){0, 0, 1}, 3));
    GIVES(FO_INVALID_OPERATION, fo_verdicts_destroy(verdicts));
    return 1;
}

TEST(a_callback_cannot_use_the_verdicts_of_its_call) {
    scene s = fork_scene();
    fo_query_options options = query_defaults();
    double distance;
    OK(fo_verdicts_create(s.oracle, 0, &options.verdicts));
    options.allow_point = use_verdicts;
    options.context = options.verdicts;
    OK(fo_distance(s.searcher, 0, 2, 1, &options, &distance));
    CHECK(distance == 4 && count_of(options.verdicts) == 5);
    OK(fo_verdicts_destroy(options.verdicts));
}
