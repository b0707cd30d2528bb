// A frame that moves 1% of a million points and routes ten pairs, against rebuilding nanoflann and running A*.
#include "harness/race.hpp"

void benchmark() {
    constexpr int Frames = 10;
    Random random = seeded();
    Points<2> points = uniform<2>(scaled(1e6), random);
    double radius = radiusFor(56, points.size(), 2);
    Engine engine(points);

    double moving = 0, routing = 0, rebuilding = 0, searching = 0;
    for (int frame = 0; frame < Frames; frame++) {
        std::vector<uint32_t> movers(points.size() / 100);
        for (uint32_t &id : movers)
            points[id = random() % points.size()] = anywhere<2>(random);
        moving += timed([&] {
            for (uint32_t id : movers)
                engine.move(id, points[id]);
        });

        // The peer is not charged for renumbering its points, nor for its search's arrays.
        Cloud<2> cloud(points);
        AStar<2> peer(cloud);
        rebuilding += cloud.buildSeconds;
        Pairs pairs = randomPairs(10, points.size(), random);
        auto runs = race(pairs, {[&](Pair pair) { return peer.overTree(radius, pair); }, engine.routes(radius)});
        searching += runs[0].seconds * pairs.size();
        routing += runs[1].seconds * pairs.size();
    }
    auto parts = [](double first, double second) {
        return duration(first / Frames) + " + " + duration(second / Frames);
    };
    figure("frame: speed over rebuilding nanoflann and A*", (rebuilding + searching) / (moving + routing), atLeast(5),
           parts(moving, routing) + " against " + parts(rebuilding, searching));
}
