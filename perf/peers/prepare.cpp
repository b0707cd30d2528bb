// What preparing a radius costs by default: its time on one core, in searches from one source, and its bytes.
#include "harness/race.hpp"

namespace {

// The median of a few, as a source may lie on an island.
double sourceSeconds(Engine &engine, size_t count, double radius, Random &random) {
    std::vector<double> distances(count), times;
    for (Pair pair : randomPairs(3, count, random))
        times.push_back(timed([&] { engine.distancesFrom(pair.from, radius, distances); }));
    std::sort(times.begin(), times.end());
    return times[times.size() / 2];
}

template <size_t D>
void measure(const std::string &name, Points<D> shape(size_t, Random &), double count, double degree) {
    if (!wanted(name))
        return;
    Random random = seeded();
    Points<D> points = shape(scaled(count), random);
    double radius = radiusFor(degree, points.size(), D);
    Engine engine(points);
    double search = sourceSeconds(engine, points.size(), radius, random);

    fo_prepare_options options;
    checked(fo_prepare_options_init(&options, sizeof options));
    options.threads = 1;
    double before = engine.bytes();
    double seconds = timed([&] { checked(fo_oracle_prepare(engine.oracle, radius, &options)); });
    double bytes = engine.bytes() - before;
    verify(engine, points, radius, randomPairs(20, points.size(), random));

    figure(name + ": time, in searches from one source", seconds / search, atMost(40), against(seconds, search));
    figure(name + ": bytes a point", bytes / points.size(), atMost(std::max(512.0, 256e6 / points.size())),
           megabytes(bytes));
}

} // namespace

void benchmark() {
    measure("sparse", uniform<2>, 1e6, 12);
    measure("sparse-3d", uniform<3>, 1e6, 12);
    measure("six-d", uniform<6>, 100000, 60);
    measure("walls", walls<2>, 500000, 30);
}
