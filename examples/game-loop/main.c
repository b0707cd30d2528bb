/* A courier crosses a level of three rooms, one jump at a time, among beacons that drift. A door opens on the way into
 * the second room, and only a teleporter leads into the third. Each frame spends a fixed budget on the search, so no
 * frame is late however long the whole search takes.
 *
 *     cc main.c $(pkg-config --cflags --libs fastoracle) && ./a.out level.oracle
 *     python3 draw.py level.oracle level.svg */
#include <fastoracle.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    BEACONS = 600,
    MOVES_PER_FRAME = 20,
    BUDGET = 100,
    FRAMES = 5000,
    DOOR_OPENS_IN_FRAME = 10
};

/* The beacons that stay where they are. */
enum {
    START,
    GOAL,
    TELEPORTER,
    EXIT,
    FIRST_DRIFTING
};
static const double JUMP = 6;

typedef struct {
    float position[2];
    int team;
} beacon;

static beacon beacons[BEACONS] = {{{4, 34}, 0}, {{92, 5}, 0}, {{52, 35}, 0}, {{74, 33}, 0}};

static fo_status check(fo_status status) {
    if (status < 0) {
        fprintf(stderr, "%s\n", fo_last_error());
        exit(2);
    }
    return status;
}

static float random_up_to(float most) { return most * (float)rand() / (float)RAND_MAX; }

/* Returns the door, which is closed. */
static int64_t build_level(fo_oracle *oracle) {
    const double walls[][4] = {{32, -2, 34, 5}, {32, 13, 34, 42}, {65, -2, 67, 42}, {74, 20, 102, 22}};
    const double doorway[] = {32.5, 5, 33.5, 13}, pillar[] = {17, 21, 6}, swamp[] = {41, 17, 54, 13, 60, 24, 46, 29};
    int64_t id, door;
    for (size_t i = 0; i < sizeof walls / sizeof *walls; i++)
        check(fo_oracle_add_obstacle(oracle, FO_SHAPE_BOX, walls[i], 4, NULL, &id));
    check(fo_oracle_add_obstacle(oracle, FO_SHAPE_BALL, pillar, 3, NULL, &id));
    check(fo_oracle_add_obstacle(oracle, FO_SHAPE_BOX, doorway, 4, NULL, &door));
    check(fo_oracle_add_zone(oracle, FO_SHAPE_POLYGON, swamp, 8, 4, NULL, &id));
    check(fo_oracle_add_link(oracle, TELEPORTER, EXIT, 1, NULL, &id));
    return door;
}

static void drift(fo_oracle *oracle) {
    for (int move = 0; move < MOVES_PER_FRAME; move++) {
        int id = FIRST_DRIFTING + rand() % (BEACONS - FIRST_DRIFTING);
        double point[2];
        for (int axis = 0; axis < 2; axis++)
            point[axis] = beacons[id].position[axis] += random_up_to(0.02f) - 0.01f;
        check(fo_oracle_move(oracle, id, point));
    }
}

int main(int argc, char **argv) {
    for (int id = FIRST_DRIFTING; id < BEACONS; id++) {
        beacons[id].position[0] = random_up_to(100);
        beacons[id].position[1] = random_up_to(40);
    }

    /* The oracle reads the floats straight from the game's own structs. */
    fo_oracle_options layout;
    check(fo_oracle_options_init(&layout, sizeof layout));
    layout.stride_bytes = sizeof(beacon);
    fo_oracle *oracle;
    fo_searcher *searcher;
    check(fo_oracle_create_float(beacons[0].position, BEACONS, 2, &layout, &oracle));
    check(fo_searcher_create(oracle, &searcher));
    int64_t door = build_level(oracle);

    fo_query_options options;
    check(fo_query_options_init(&options, sizeof options));
    options.budget = BUDGET;
    fo_route_result route = {.size = sizeof route};
    int64_t courier = START;
    int frame, jumps = 0, teleports = 0, pauses = 0, waits = 0;
    for (frame = 0; frame < FRAMES && courier != GOAL; frame++) {
        drift(oracle);
        if (frame == DOOR_OPENS_IN_FRAME)
            check(fo_oracle_switch_obstacle(oracle, door, 0));
        if (route.status == FO_PAUSED)
            check(fo_resume(searcher, BUDGET, &route));
        else
            check(fo_route_detailed(searcher, courier, GOAL, JUMP, &options, &route));

        /* The level changed while the search was paused. A stale route no longer holds: the next frame asks again. */
        if (route.status == FO_OK && route.proof != FO_PROOF_STALE) {
            courier = route.ids[1];
            jumps++;
            teleports += route.links[0] != FO_NO_ID;
        }
        pauses += route.status == FO_PAUSED;
        waits += route.status == FO_UNREACHABLE;
    }
    printf("%s after %d jumps, %d by teleporter, in %d frames; the search paused in %d and found no route in %d\n",
           courier == GOAL ? "Arrived" : "Lost", jumps, teleports, frame, pauses, waits);

    if (argc > 1)
        check(fo_oracle_save(oracle, argv[1]));
    check(fo_searcher_destroy(searcher));
    check(fo_oracle_destroy(oracle));
    return courier != GOAL;
}
