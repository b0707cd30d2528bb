// "No route" to and from an island of under 100 points, unprepared, against a mean query on the same sparse points.
#include "harness/race.hpp"

namespace {

constexpr size_t MostIslanders = 99;

// Digs a moat around each centre, with about 80 points inside it.
void digMoats(Points<2> &points, const Points<2> &centres, double radius) {
    double shore = radiusFor(80, points.size(), 2);
    auto drowned = [&](const Point<2> &point) {
        return std::any_of(centres.begin(), centres.end(), [&](const Point<2> &centre) {
            double away = apart(point, centre);
            return away > shore && away < shore + 1.01 * radius;
        });
    };
    points.erase(std::remove_if(points.begin(), points.end(), drowned), points.end());
}

} // namespace

void benchmark() {
    constexpr size_t Islands = 50;
    Random random = seeded();
    Points<2> points = uniform<2>(scaled(1e6), random), centres = uniform<2>(Islands, random);
    double radius = radiusFor(12, points.size(), 2);
    digMoats(points, centres, radius);
    Cloud<2> cloud(points);
    AStar<2> peer(cloud);
    std::vector<uint32_t> ashore = mainland(cloud, Edges(cloud, radius));

    Pairs outward, inward;
    for (const Point<2> &centre : centres) {
        Pair pair{nearestByScan(points, centre), ashore[random() % ashore.size()]};
        if (peer.overTree(radius, pair) < Inf || peer.touched.size() > MostIslanders)
            continue;
        outward.push_back(pair);
        inward.push_back({pair.to, pair.from});
    }

    Engine engine(points);
    Pairs ordinary = pairsAmong(100, ashore, random);
    verify(engine, cloud, points, radius, ordinary);
    double mean = takeTurns(ordinary, {engine.routes(radius)})[0].seconds;
    auto measure = [&](const std::string &name, const Pairs &pairs) {
        Run run = takeTurns(pairs, {engine.routes(radius)})[0];
        expect(!pairs.empty(), "no island was made");
        for (size_t i = 0; i < pairs.size(); i++)
            expectAgree(pairs[i], run.answers[i], Inf);
        figure(name + ": time over a mean query's", run.seconds / mean, atMost(0.1),
               against(run.seconds, mean) + text("; %zu islands", pairs.size()));
    };
    measure("to an island", inward);
    measure("from an island", outward);
}
