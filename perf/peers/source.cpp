// Distances from one source to a million points, at 10,000 neighbours a point against 50.
#include "harness/race.hpp"

void benchmark() {
    constexpr int Sources = 3, Checks = 8;
    Random random = seeded();
    Points<2> points = uniform<2>(scaled(1e6), random);
    Engine engine(points);
    Cloud<2> cloud(points);
    AStar<2> peer(cloud);
    std::vector<double> distances(points.size());

    auto search = [&](uint32_t source, double degree) {
        double radius = radiusFor(degree, points.size(), 2);
        double seconds = timed([&] { engine.distancesFrom(source, radius, distances); });
        for (int check = 0; check < Checks; check++) {
            Pair pair{source, uint32_t(random() % points.size())};
            expectAgree(pair, distances[pair.to], peer.overTree(radius, pair));
        }
        return seconds;
    };
    double sparse = 0, dense = 0;
    for (Pair pair : randomPairs(Sources, points.size(), random)) {
        sparse += search(pair.from, 50) / Sources;
        dense += search(pair.from, 10000) / Sources;
    }
    figure("one source: time at 10,000 neighbours over 50", dense / sparse, atMost(5), against(dense, sparse));
}
