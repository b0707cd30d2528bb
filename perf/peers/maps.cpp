// Routes through rooms, doors, swamps and teleporters, against A* on a graph with all of them baked in.
#include "harness/level_race.hpp"

namespace {

enum Feature {
    Rooms = 1,
    Doors = 2,
    Swamps = 4,
    Links = 8
};

void measure(const std::string &name, int features, double floor, double preparedFloor, size_t queriesInTurn = 40) {
    if (!wanted(name))
        return;
    Random random = seeded();
    Level level(scaled(1e5), 20, random);
    if (features & Rooms)
        level.addRooms(features & Doors, random);
    if (features & Swamps)
        level.addSwamps(random);
    if (features & Links)
        level.addTeleporters(random);
    LevelRace race(level);
    race.queriesInTurn = queriesInTurn;
    race.report(name, pairsAmong(200, race.ends(), random), floor, preparedFloor);
}

} // namespace

void benchmark() {
    measure("rooms", Rooms, 1.5, 30);
    measure("doors", Rooms | Doors, 1.5, 10);
    measure("restless-doors", Rooms | Doors, 1.5, 1, 1);
    measure("swamps", Swamps, 1.5, 10);
    measure("links", Links, 1.5, 4);
    measure("everything", Rooms | Doors | Swamps | Links, 1.2, 10);
}
