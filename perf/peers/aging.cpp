// Queries and memory after every point has moved, and after sorted inserts, against a fresh index.
#include "harness/race.hpp"

namespace {

constexpr double Degree = 56;

template <size_t D> void compare(const std::string &name, Engine &aged, const Points<D> &points, Random &random) {
    Engine fresh(points);
    double agedBytes = aged.bytes(), freshBytes = fresh.bytes();
    double radius = radiusFor(Degree, points.size(), D);
    Pairs pairs = randomPairs(300, points.size(), random);
    std::vector<Run> runs = race(pairs, {fresh.routes(radius), aged.routes(radius)});
    verify(aged, points, radius, pairs);
    figure(name + ": query time over a fresh index's", runs[1].seconds / runs[0].seconds, atMost(1.5),
           against(runs[1].seconds, runs[0].seconds));
    figure(name + ": memory over a fresh index's", agedBytes / freshBytes, atMost(2),
           megabytes(agedBytes) + " against " + megabytes(freshBytes));
}

template <size_t D> void moved(const std::string &name) {
    if (!wanted(name, "moved"))
        return;
    Random random = seeded();
    Points<D> points = uniform<D>(scaled(1e6), random);
    Engine engine(points);
    for (size_t id = 0; id < points.size(); id++)
        engine.move(id, points[id] = anywhere<D>(random));
    compare(name, engine, points, random);
}

template <size_t D> void sorted(const std::string &name) {
    if (!wanted(name, "sorted"))
        return;
    Random random = seeded();
    Points<D> points = uniform<D>(scaled(1e6), random);
    std::sort(points.begin(), points.end());
    Engine engine(Points<D>{});
    double seconds = timed([&] {
        for (const Point<D> &point : points)
            engine.insert(point);
    });
    note(name, duration(seconds / points.size()) + " an insert");
    compare(name, engine, points, random);
}

} // namespace

void benchmark() {
    moved<2>("moved-2d");
    moved<3>("moved-3d");
    sorted<2>("sorted-2d");
    sorted<3>("sorted-3d");
}
