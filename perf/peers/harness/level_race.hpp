// Racing the engine against a baked A* on a level.
#pragma once
#include "harness/race.hpp"
#include "rivals/baked.hpp"

class LevelRace {
public:
    // The queries that see the same doors shut.
    size_t queriesInTurn = 1;

    explicit LevelRace(const Level &on) : level(on), peer(level), bakeSeconds(sinceStart.seconds()), engine(on.points) {
        storeSeconds = engine.buildSeconds + timed([&] { doorIds = engine.store(level); });
    }

    // The caller's ids of the points that are joined with the doors open.
    std::vector<uint32_t> ends() const { return mainland(peer.cloud, peer.edges); }

    // Pairs that are a few hops apart.
    Pairs nearPairs(size_t count, double hops, Random &random) const {
        std::vector<uint32_t> ids = ends(), idAt(level.points.size(), UINT32_MAX), near;
        for (uint32_t id : ids)
            idAt[peer.cloud.rank[id]] = id;
        Pairs pairs = pairsAmong(count, ids, random);
        for (Pair &pair : pairs) {
            near.clear();
            peer.cloud.around(peer.cloud.rank[pair.from], hops * level.radius, [&](uint32_t v, double) {
                if (idAt[v] != UINT32_MAX)
                    near.push_back(idAt[v]);
            });
            pair.to = near[random() % near.size()];
        }
        return pairs;
    }

    // Prints the speed as it stands, and then prepared with the doors open.
    void report(const std::string &name, const Pairs &pairs, double floor, double preparedFloor) {
        note(name, text("%zu points, %zu shapes and %zu links, stored in %s; the peer bakes %s in %s",
                        level.points.size(), level.walls.size() + level.doors.size() + level.swamps.size(),
                        level.teleporters.size(), duration(storeSeconds).c_str(), megabytes(peer.edges.bytes()).c_str(),
                        duration(bakeSeconds).c_str()));
        measure(name, pairs, floor, "");
        for (int64_t door : doorIds)
            checked(fo_oracle_switch_obstacle(engine.oracle, door, false));
        double preparing = timed([&] { checked(fo_oracle_prepare(engine.oracle, level.radius, nullptr)); });
        measure(name + ", prepared", pairs, preparedFloor, "; prepared in " + duration(preparing));
    }

private:
    static constexpr size_t DoorsForEachShut = 8;

    const Level &level;
    Stopwatch sinceStart;
    BakedAStar peer;
    double bakeSeconds, storeSeconds;
    Engine engine;
    std::vector<int64_t> doorIds;

    // Every so many queries, other doors are shut. Switching them is timed with the queries.
    template <class Switch, class Ask> Query behindDoors(Switch shut, Ask ask) const {
        return [this, shut, ask, asked = size_t(0)](Pair pair) mutable {
            size_t turn = asked / queriesInTurn;
            for (size_t door = 0; asked % queriesInTurn == 0 && door < doorIds.size(); door++)
                shut(door, (door + turn) % DoorsForEachShut == 0);
            asked++;
            return ask(pair);
        };
    }

    void measure(const std::string &name, const Pairs &pairs, double floor, const std::string &detail) {
        Query theirs = behindDoors([this](size_t door, bool on) { peer.isShut[door] = on; },
                                   [this](Pair pair) { return peer.run(pair); });
        Query ours = behindDoors(
            [this](size_t door, bool on) { checked(fo_oracle_switch_obstacle(engine.oracle, doorIds[door], on)); },
            [this](Pair pair) { return engine.route(pair, level.radius).cost; });
        std::vector<Run> runs = race(pairs, {theirs, ours});
        figure(name + ": speed over a baked A*", runs[0].seconds / runs[1].seconds, atLeast(floor),
               against(runs[1].seconds, runs[0].seconds) + detail);
    }
};
