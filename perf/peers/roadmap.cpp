// A robot's lazy planner on a roadmap of 100,000 points, against checking every hop for collisions first.
#include "harness/race.hpp"
#include "harness/warehouse.hpp"

namespace {

struct Checker {
    const Warehouse &warehouse;
    size_t asked = 0;

    static int32_t allow(void *context, int64_t, int64_t, const double *from, const double *to) {
        Checker &checker = *static_cast<Checker *>(context);
        checker.asked++;
        return checker.warehouse.isClear({from[0], from[1]}, {to[0], to[1]});
    }
};

} // namespace

void benchmark() {
    Random random = seeded();
    Warehouse warehouse(random);
    Points<2> points = warehouse.freePoints(scaled(1e5), random);
    double radius = radiusFor(30, points.size(), 2);
    Cloud<2> cloud(points);
    auto isClear = [&](uint32_t u, uint32_t v) { return warehouse.isClear(cloud.points[u], cloud.points[v]); };

    // The peer is charged one check a hop, for both directions, and nothing for finding the hops.
    Edges all(cloud, radius), clear(cloud, radius, isClear);
    size_t hops = all.head.size() / 2, passed = 0;
    double checking = timed([&] {
        for (uint32_t u = 0; u < points.size(); u++)
            all.scan()(u, [&](uint32_t v, double) { passed += u < v && isClear(u, v); });
    });
    expect(2 * passed == clear.head.size(), "the collision check depends on the direction");

    Engine engine(points);
    Checker checker{warehouse};
    fo_query_options options = queryOptions();
    options.allow_hop = Checker::allow;
    options.context = &checker;
    size_t most = 0;
    auto lazy = [&](Pair pair) {
        size_t before = checker.asked;
        double length = engine.route(pair, radius, &options).length;
        most = std::max(most, checker.asked - before);
        return length;
    };
    AStar<2> peer(cloud);
    Pairs pairs = pairsAmong(100, mainland(cloud, clear), random);
    std::vector<Run> runs = race(pairs, {[&](Pair pair) { return peer.overEdges(clear, pair); }, lazy});

    size_t diverted = 0;
    for (size_t i = 0; i < pairs.size(); i++)
        diverted += !agree(peer.overEdges(all, pairs[i]), runs[0].answers[i]);
    note("roadmap", text("%zu hops, %zu blocked, %s a check; the obstacles lengthen %zu of %zu routes", hops,
                         hops - passed, duration(checking / hops).c_str(), diverted, pairs.size()));
    double asked = double(checker.asked) / pairs.size(), eager = checking + runs[0].seconds;
    figure("a plan: percent of the hops asked about", 100 * asked / hops, atMost(2),
           text("%.0f on average; at most %.2f%%", asked, 100.0 * most / hops));
    figure("a plan: speed over checking every hop", eager / runs[1].seconds, atLeast(10),
           against(runs[1].seconds, eager) + "; once checked, the peer takes " + duration(runs[0].seconds));
}
