// Routes with a tank against A* over states of fuel, alternatives against fields, and the spanning radius.
#include <numeric>

#include "harness/race.hpp"
#include "rivals/fuel_astar.hpp"

namespace {

constexpr size_t PairCount = 30;

// 100,000 points of which one in a hundred is a station, and pairs of their largest piece.
struct World {
    Random random = seeded();
    Points<2> points = uniform<2>(scaled(1e5), random);
    double radius;
    Engine engine{points};
    Cloud<2> cloud{points};
    Edges edges{cloud, radius};
    std::vector<int64_t> stations = std::vector<int64_t>(points.size() / 100);
    Pairs pairs;
    std::string name;

    World(int neighbours, bool isPrepared)
        : radius(radiusFor(neighbours, points.size(), 2)),
          name(text("%d neighbours%s", neighbours, isPrepared ? ", prepared" : "")) {
        std::iota(stations.begin(), stations.end(), 0);
        pairs = pairsAmong(PairCount, mainland(cloud, edges), random);
        if (isPrepared)
            checked(fo_oracle_prepare(engine.oracle, radius, nullptr));
    }
};

void tanks(World &world) {
    FuelAStar<2> peer(world.cloud, world.edges, world.stations);
    for (int inReach : {10, 30, 120}) {
        fo_query_options options = queryOptions();
        options.tank = radiusFor(inReach, world.stations.size(), 2);
        options.refill = world.stations.data();
        options.refill_count = world.stations.size();
        std::vector<Run> runs = race(world.pairs, {[&](Pair pair) { return peer.run(pair, options.tank); },
                                                   world.engine.routes(world.radius, &options)});
        figure(text("%s, %d stations in a tank's reach: gain", world.name.c_str(), inReach),
               runs[0].seconds / runs[1].seconds, atLeast(5), against(runs[1].seconds, runs[0].seconds));
    }
}

void otherRoutes(World &world) {
    fo_searcher *searcher = world.engine.searcher;
    std::vector<double> distances(world.points.size());
    fo_route_list list{};
    list.size = sizeof list;
    auto field = [&](Pair pair) {
        world.engine.distancesFrom(pair.from, world.radius, distances);
        return distances[pair.to];
    };
    auto alternatives = [&](Pair pair) {
        checked(fo_alternatives(searcher, pair.from, pair.to, world.radius, 3, nullptr, nullptr, &list));
        expect(list.count == 3, text("from %u to %u there are not three alternatives", pair.from, pair.to));
        return list.routes[0]->length;
    };
    std::vector<Run> runs = race(world.pairs, {field, alternatives});
    figure(world.name + ": three alternatives, in fields", runs[1].seconds / runs[0].seconds, atMost(3),
           against(runs[1].seconds, runs[0].seconds));

    auto disjoint = [&](Pair pair) {
        checked(fo_disjoint_routes(searcher, pair.from, pair.to, world.radius, 2, nullptr, &list));
        return list.routes[0]->length;
    };
    note(world.name + ": two disjoint routes", duration(takeTurns(world.pairs, {disjoint})[0].seconds));
}

template <size_t D> void spanning() {
    Random random = seeded();
    Engine engine(uniform<D>(scaled(1e6), random));
    for (double share : {0.5, 0.95, 1.0}) {
        double radius;
        double seconds = timed([&] { checked(fo_spanning_radii(engine.searcher, &share, 1, nullptr, &radius)); });
        figure(text("%zu-D, spanning radius of %g%%: in builds", D, 100 * share), seconds / engine.buildSeconds,
               atMost(10), against(seconds, engine.buildSeconds));
    }
}

} // namespace

void benchmark() {
    for (auto [name, measure] : {std::pair{"tank", tanks}, {"others", otherRoutes}}) {
        if (!wanted(name))
            continue;
        for (auto [neighbours, isPrepared] : {std::pair{12, false}, {30, false}, {12, true}}) {
            World world(neighbours, isPrepared);
            measure(world);
        }
    }
    if (wanted("spanning")) {
        spanning<2>();
        spanning<3>();
    }
}
