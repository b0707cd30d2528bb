// From 10,000 radios, each with its own range, to one gateway: against Dijkstra over the reversed hops.
#include <numeric>

#include "harness/race.hpp"

void benchmark() {
    Random random = seeded();
    Points<2> points = uniform<2>(scaled(1e4), random);
    size_t count = points.size();
    double radius = radiusFor(20, count, 2);
    constexpr double LeastRange = 0.5, MostRange = 1.5;
    std::vector<int64_t> ids(count);
    std::iota(ids.begin(), ids.end(), 0);
    std::vector<double> ranges(count), reach(count);
    for (double &range : ranges)
        range = LeastRange + (MostRange - LeastRange) * unit(random);

    Engine engine(points);
    checked(fo_oracle_set_ranges(engine.oracle, ids.data(), ranges.data(), count));
    Stopwatch sinceStart;
    Cloud<2> cloud(points);
    for (size_t id = 0; id < count; id++)
        reach[cloud.rank[id]] = radius * ranges[id];
    Edges reversed(cloud, radius * MostRange,
                   [&](uint32_t u, uint32_t v) { return apart(cloud.points[u], cloud.points[v]) <= reach[v]; });
    double listing = sinceStart.seconds();

    constexpr int64_t Gateways = 40;
    AStar<2> peer(cloud);
    std::vector<double> matrix(count), field(count);
    double theirs = 0, byMatrix = 0, byField = 0;
    for (int64_t gateway = 0; gateway < Gateways; gateway++) {
        theirs += timed([&] {
            peer.run({uint32_t(gateway), AStar<2>::Everywhere}, reversed.scan(), [](uint32_t) { return 0.0; });
        });
        byMatrix += timed([&] {
            checked(fo_matrix(engine.searcher, ids.data(), count, &gateway, 1, radius, nullptr, matrix.data(), nullptr,
                              count));
        });
        byField += timed(
            [&] { checked(fo_distances_to(engine.searcher, gateway, radius, nullptr, field.data(), nullptr, count)); });
        for (uint32_t id = 0; id < count; id++)
            for (double got : {matrix[id], field[id]})
                expectAgree({id, uint32_t(gateway)}, got, peer.label[cloud.rank[id]]);
    }

    theirs /= Gateways;
    for (auto [name, ours] : {std::pair{"a matrix", byMatrix / Gateways}, {"distances_to", byField / Gateways}})
        figure(text("%s: speed over listing the hops and Dijkstra", name), (listing + theirs) / ours, atLeast(1),
               against(ours, listing + theirs) + "; once they are listed, the peer takes " + duration(theirs));
}
