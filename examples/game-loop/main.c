/* A courier crosses a field of drifting beacons, one jump at a time. Each frame moves some beacons and spends a fixed
 * budget on the search, so no frame is late however long the whole search takes.
 *
 *     cc main.c $(pkg-config --cflags --libs fastoracle) && ./a.out */
#include <fastoracle.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    BEACONS = 20000,
    MOVES_PER_FRAME = 200,
    BUDGET = 300,
    FRAMES = 5000,
    START = 0,
    GOAL = 1
};
static const double JUMP = 20;

typedef struct {
    float position[2];
    int team;
} beacon;

static beacon beacons[BEACONS] = {{{10, 10}, 0}, {{990, 990}, 0}};

static fo_status check(fo_status status) {
    if (status < 0) {
        fprintf(stderr, "%s\n", fo_last_error());
        exit(2);
    }
    return status;
}

static float random_up_to(float most) { return most * (float)rand() / (float)RAND_MAX; }

static void drift(fo_oracle *oracle) {
    for (int move = 0; move < MOVES_PER_FRAME; move++) {
        int id = 2 + rand() % (BEACONS - 2);
        double point[2];
        for (int axis = 0; axis < 2; axis++)
            point[axis] = beacons[id].position[axis] += random_up_to(0.2f) - 0.1f;
        check(fo_oracle_move(oracle, id, point));
    }
}

int main(void) {
    for (int id = 2; id < BEACONS; id++)
        beacons[id] = (beacon){{random_up_to(1000), random_up_to(1000)}, id % 2};

    /* The oracle reads the floats straight from the game's own structs. */
    fo_oracle_options layout;
    check(fo_oracle_options_init(&layout, sizeof layout));
    layout.stride_bytes = sizeof(beacon);
    fo_oracle *oracle;
    fo_searcher *searcher;
    check(fo_oracle_create_float(beacons[0].position, BEACONS, 2, &layout, &oracle));
    check(fo_searcher_create(oracle, &searcher));

    fo_query_options options;
    check(fo_query_options_init(&options, sizeof options));
    options.budget = BUDGET;
    fo_route_result route = {.size = sizeof route};
    int64_t courier = START;
    int frame, jumps = 0, pauses = 0;
    for (frame = 0; frame < FRAMES && courier != GOAL; frame++) {
        drift(oracle);
        if (route.status == FO_PAUSED)
            check(fo_resume(searcher, BUDGET, &route));
        else
            check(fo_route_detailed(searcher, courier, GOAL, JUMP, &options, &route));

        /* Beacons moved while the search was paused. A stale route no longer holds: the next frame asks again. */
        if (route.status == FO_OK && route.proof != FO_PROOF_STALE) {
            courier = route.ids[1];
            jumps++;
        }
        pauses += route.status == FO_PAUSED;
    }
    printf("%s after %d jumps in %d frames; the search paused in %d\n", courier == GOAL ? "Arrived" : "Lost", jumps,
           frame, pauses);

    check(fo_searcher_destroy(searcher));
    check(fo_oracle_destroy(oracle));
    return courier != GOAL;
}
