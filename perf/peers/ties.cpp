// Points among which very many routes tie, up to rounding: lines and lattices that lie along no axis.
#include "harness/race.hpp"

namespace {

template <size_t D> void compare(const std::string &name, const Points<D> &points, double radius) {
    if (!wanted(name))
        return;
    Random random = seeded();
    Cloud<D> cloud(points);
    AStar<D> peer(cloud);
    Engine engine(points);
    auto runs = takeTurns(randomPairs(20, points.size(), random),
                          {[&](Pair pair) { return peer.overTree(radius, pair); }, engine.routes(radius)});
    for (size_t i = 0; i < runs[0].answers.size(); i++)
        expect(agree(runs[1].answers[i], runs[0].answers[i], points.size()), name + ": a length differs");
    figure(name + ": speed over A* on nanoflann", runs[0].seconds / runs[1].seconds, atLeast(1),
           against(runs[1].seconds, runs[0].seconds));
}

// Turns a place about the origin, so that no coordinate is round.
Point<2> slanted(double x, double y) { return {0.6 * x - 0.8 * y, 0.8 * x + 0.6 * y}; }
Point<3> slanted(double x, double y, double z) {
    Point<2> flat = slanted(x, y), up = slanted(flat[1], z);
    return {flat[0], up[0], up[1]};
}

template <class Place> auto each(size_t count, Place place) {
    std::vector<decltype(place(0))> points;
    for (size_t i = 0; i < count; i++)
        points.push_back(place(i));
    return points;
}

} // namespace

void benchmark() {
    Random random = seeded();
    size_t count = scaled(60000), side = std::sqrt(count), edge = std::cbrt(count);
    auto line = each(count, [&](size_t) { return slanted(unit(random) * count, 0); });
    compare("line", line, 12.5);
    compare("dense-line", line, 200);
    compare("even-line", each(count, [](size_t i) { return slanted(i, 0); }), 12.5);
    compare("sparse-even-line", each(count, [](size_t i) { return slanted(i, 0); }), 3.5);
    compare("line-in-space", each(count, [&](size_t) { return slanted(unit(random) * count, 0, 0); }), 12.5);
    compare("bent-line",
            each(count,
                 [&](size_t i) {
                     double along = unit(random) * count / 2;
                     return i % 2 ? slanted(along, 0) : slanted(0, along);
                 }),
            12.5);
    compare("rails", each(count, [](size_t i) { return slanted(i / 4, 3 * (i % 4)); }), 5.5);
    auto lattice = each(side * side, [&](size_t i) { return slanted(i / side, i % side); });
    compare("lattice-4", lattice, 1.1);
    compare("lattice-8", lattice, 1.5);
    compare("lattice-36", lattice, 3.2);
    auto cube = each(edge * edge * edge, [&](size_t i) { return slanted(i / edge / edge, i / edge % edge, i % edge); });
    compare("cube-6", cube, 1.1);
    compare("cube-26", cube, 1.8);
}
