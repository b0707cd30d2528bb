// The grid index against the tree, and whether the default picks the faster.
#include "harness/race.hpp"

namespace {

// Two runs of the same index differ by about this much.
constexpr double Noise = 1.15;

template <size_t D>
void measure(const std::string &name, Points<D> shape(size_t, Random &), double count, double degree,
             size_t pairCount) {
    if (!wanted(name))
        return;
    Random random = seeded();
    Points<D> points = shape(scaled(count), random);
    double radius = radiusFor(degree, points.size(), D);
    Engine tree(points, FO_INDEX_TREE), grid(points, FO_INDEX_GRID), chosen(points);
    std::string sizes = megabytes(grid.bytes()) + " against " + megabytes(tree.bytes());
    Pairs pairs = randomPairs(pairCount, points.size(), random);
    std::vector<Run> runs = race(pairs, {tree.routes(radius), grid.routes(radius), chosen.routes(radius)});
    verify(grid, points, radius, pairs);

    Points<D> places = shape(points.size() / 10, random);
    auto moveSeconds = [&](Engine &engine) {
        Stopwatch watch;
        for (size_t id = 0; id < places.size(); id++)
            engine.move(id, places[id]);
        return watch.seconds() / places.size();
    };
    note(name, text("the grid's speed over the tree's %.2f; query ", runs[0].seconds / runs[1].seconds) +
                   against(runs[1].seconds, runs[0].seconds) + ", build " +
                   against(grid.buildSeconds, tree.buildSeconds) + ", move " +
                   against(moveSeconds(grid), moveSeconds(tree)) + ", " + sizes);
    double best = std::min(runs[0].seconds, runs[1].seconds);
    figure(name + ": the default's time over the faster index's", runs[2].seconds / best, atMost(Noise),
           against(runs[2].seconds, best) +
               (chosen.info().index == FO_INDEX_GRID ? "; it took the grid" : "; it took the tree"));
}

} // namespace

void benchmark() {
    measure("log-degree", uniform<2>, 1e6, 56, 200);
    measure("dense", uniform<2>, 250000, 500, 5000);
    measure("very-dense", uniform<2>, 1e6, 10000, 5000);
    measure("dense-3d", uniform<3>, 500000, 400, 2000);
    measure("clusters", clusters<2>, 500000, 500, 200);
}
