// The route of fewest hops on a million points, against A* with the same costs over nanoflann.
#include "harness/race.hpp"

namespace {

// Longer than any of these routes, so that a hop saved outweighs any length.
constexpr double HopCost = 8;

void measure(const std::string &name, double degree) {
    if (!wanted(name))
        return;
    Random random = seeded();
    Points<2> points = uniform<2>(scaled(1e6), random);
    double radius = radiusFor(degree, points.size(), 2);
    Cloud<2> cloud(points);
    AStar<2> peer(cloud);
    Engine engine(points);
    fo_query_options options = queryOptions();
    options.fewest_hops = 1;

    // The peer's bound counts the whole hops that the straight line needs.
    auto hopCost = [](double length) { return HopCost + length; };
    auto restCost = [radius](double straight) { return HopCost * std::ceil(straight / radius - 1e-9) + straight; };
    auto theirs = [&](Pair pair) { return peer.withCosts(radius, pair, hopCost, restCost); };
    auto ours = [&](Pair pair) {
        fo_route_result route = engine.route(pair, radius, &options);
        expectValid(route, points, radius, pair);
        return HopCost * (route.count - 1) + route.length;
    };
    std::vector<Run> runs = race(randomPairs(40, points.size(), random), {theirs, ours});
    figure(name + " neighbours: speed over A* on nanoflann", runs[0].seconds / runs[1].seconds, atLeast(3),
           against(runs[1].seconds, runs[0].seconds));
}

} // namespace

void benchmark() {
    measure("50", 50);
    measure("500", 500);
}
