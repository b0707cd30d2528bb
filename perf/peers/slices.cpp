// How even the slices of a partial route are, when its target can be reached, is on an island, or is walled off.
#include "harness/race.hpp"
#include "rivals/tile_astar.hpp"

namespace {

constexpr int64_t Budget = 200;

// A route's slices repeat, so the least of a few runs leaves out what the machine adds.
void measure(const std::string &name, Engine &engine, double radius, const Pairs &pairs) {
    fo_query_options options = queryOptions();
    options.budget = Budget;
    options.partial = 1;
    std::vector<double> slices;
    for (int run = 0; run < 3; run++) {
        size_t slice = 0;
        for (Pair pair : pairs) {
            fo_route_result route{};
            route.size = sizeof route;
            for (fo_status status = FO_OK, isFirst = 1; isFirst || status == FO_PAUSED; isFirst = 0, slice++) {
                Stopwatch watch;
                status = isFirst ? fo_route_detailed(engine.searcher, pair.from, pair.to, radius, &options, &route)
                                 : fo_resume(engine.searcher, Budget, &route);
                double seconds = watch.seconds();
                checked(status);
                slices.resize(std::max(slices.size(), slice + 1), Inf);
                slices[slice] = std::min(slices[slice], seconds);
            }
        }
    }
    std::sort(slices.begin(), slices.end());
    double median = slices[slices.size() / 2];
    figure(name + ": the longest slice over the median", slices.back() / median, atMost(10),
           against(slices.back(), median) + text("; %zu slices", slices.size()));
}

// Targets are drawn from the source's piece, and then from the others. Last, a wall cuts the map in two.
void play(const std::string &name, Engine &engine, size_t count, double radius, double side, Random &random) {
    std::vector<double> costs(count);
    std::vector<uint32_t> near, far;
    for (int tries = 0; tries < 20 && near.size() <= far.size(); tries++) {
        near.clear(), far.clear();
        engine.distancesFrom(random() % count, radius, costs);
        for (uint32_t id = 0; id < count; id++)
            (costs[id] < Inf ? near : far).push_back(id);
    }
    Pairs pairs = pairsAmong(20, near, random), astray = pairs;
    measure(name + ", reachable", engine, radius, pairs);
    for (Pair &pair : astray)
        pair.to = far.empty() ? pair.to : far[random() % far.size()];
    measure(name + ", islands", engine, radius, astray);
    engine.addObstacle(FO_SHAPE_BOX, {0.7 * side, -1, 0.72 * side, side + 1});
    measure(name + ", walled off", engine, radius, pairs);
}

} // namespace

void benchmark() {
    Random random = seeded();
    if (wanted("caves")) {
        TileMap map(std::max(32.0, std::sqrt(scaled(512 * 512))), 4, 0.35, random);
        play("caves", *map.engine(), map.tileOf.size(), TileMap::Radius, map.side, random);
    }
    if (wanted("scattered")) {
        Points<2> points = uniform<2>(scaled(5e5), random);
        Engine engine(points);
        play("scattered", engine, points.size(), radiusFor(7, points.size(), 2), 1, random);
    }
}
