// A kept radius: what a move costs beside preparing afresh, and how fast routes are after 1,000 moves.
#include "harness/race.hpp"

namespace {

constexpr size_t Moves = 1000;

double prepare(Engine &engine, double radius, bool keep) {
    fo_prepare_options options;
    checked(fo_prepare_options_init(&options, sizeof options));
    options.keep = keep;
    return timed([&] { checked(fo_oracle_prepare(engine.oracle, radius, &options)); });
}

// destination(point, radius, random) says where a point moves to.
template <class Destination> void measure(const std::string &name, Destination destination) {
    if (!wanted(name))
        return;
    Random random = seeded();
    Points<2> points = uniform<2>(scaled(200000), random);
    double radius = radiusFor(12, points.size(), 2), moving = 0;
    Engine kept(points);
    prepare(kept, radius, true);
    for (size_t i = 0; i < Moves; i++) {
        uint32_t id = random() % points.size();
        points[id] = destination(points[id], radius, random);
        moving += timed([&] { kept.move(id, points[id]); }) / Moves;
    }

    Engine fresh(points);
    double preparing = prepare(fresh, radius, false);
    figure(name + ": preparing afresh, in moves", preparing / moving, atLeast(200), against(preparing, moving));

    verify(kept, points, radius, randomPairs(20, points.size(), random));
    auto runs = race(randomPairs(2000, points.size(), random), {fresh.routes(radius), kept.routes(radius)});
    figure(name + ": a route's time over a fresh radius's", runs[1].seconds / runs[0].seconds, atMost(1.3),
           against(runs[1].seconds, runs[0].seconds));
}

} // namespace

void benchmark() {
    measure("anywhere", [](Point<2>, double, Random &random) { return anywhere<2>(random); });
    measure("nearby", [](Point<2> from, double radius, Random &random) {
        return Point<2>{from[0] + radius * (unit(random) - 0.5), from[1] + radius * (unit(random) - 0.5)};
    });
}
