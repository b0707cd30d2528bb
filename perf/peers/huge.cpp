// A hundred million points, built and queried once. It needs about 6 GB, and runs only when it is named.
#include <sys/resource.h>

#include "harness/race.hpp"

namespace {

// A route no longer than `length` stays in an ellipse, so the peer needs only those points to confirm or beat it.
double peerDistance(const Points<2> &points, double radius, Pair pair, double length) {
    Points<2> near{points[pair.from], points[pair.to]};
    for (const Point<2> &point : points)
        if (apart(points[pair.from], point) + apart(point, points[pair.to]) <= length * (1 + 1e-9))
            near.push_back(point);
    Cloud<2> cloud(near);
    return AStar<2>(cloud).overTree(radius, {0, 1});
}

} // namespace

void benchmark() {
    Random random = seeded();
    Points<2> points = uniform<2>(scaled(1e8), random);
    double radius = radiusFor(4 * std::log(points.size()), points.size(), 2);
    Engine engine(points);
    figure("bytes a point", engine.bytes() / points.size(), atMost(32),
           text("%zu points: ", points.size()) + megabytes(engine.bytes()) + " in " + duration(engine.buildSeconds));

    Pair pair{uint32_t(engine.nearest(Point<2>{0.1, 0.1})), uint32_t(engine.nearest(Point<2>{0.9, 0.9}))};
    fo_route_result route{};
    double seconds = timed([&] { route = engine.route(pair, radius); });
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    note("across the square",
         text("%lld stops in %s; ", static_cast<long long>(route.count), duration(seconds).c_str()) +
             "the process's peak, with its own copy of the points, is " + megabytes(1024.0 * usage.ru_maxrss));
    expectValid(route, points, radius, pair);
    expectAgree(pair, route.length, peerDistance(points, radius, pair, route.length), route.count);
}
