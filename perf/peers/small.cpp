// Small worlds and short routes, where the cost of a call counts, against A* on a baked graph.
#include "harness/level_race.hpp"

namespace {

constexpr double Degree = 12;
constexpr size_t Queries = 20000;

void world(const std::string &name, size_t count, bool hasRooms, double floor, double preparedFloor) {
    if (!wanted(name))
        return;
    Random random = seeded();
    Level level(count, Degree, random);
    if (hasRooms)
        level.addRooms(false, random);
    LevelRace race(level);
    race.report(name, pairsAmong(Queries, race.ends(), random), floor, preparedFloor);
}

} // namespace

void benchmark() {
    world("200", 200, false, 1, 4);
    world("1000", 1000, false, 1.2, 10);
    world("1000-rooms", 1000, true, 0.7, 10);
    if (wanted("short")) {
        Random random = seeded();
        Level level(scaled(1e5), Degree, random);
        LevelRace race(level);
        race.report("short", race.nearPairs(Queries, 5, random), 1, 1);
    }
}
