// The time to index a million points, against nanoflann's.
#include "harness/race.hpp"

namespace {

template <size_t D> void measure(const std::string &name, Points<D> shape(size_t, Random &)) {
    if (!wanted(name))
        return;
    constexpr int Rounds = 3;
    Random random = seeded();
    Points<D> points = shape(scaled(1e6), random);
    double ours = 0, theirs = 0;
    for (int round = 0; round < Rounds; round++) {
        Cloud<D> cloud(points);
        Engine engine(points);
        theirs += cloud.buildSeconds / Rounds;
        ours += engine.buildSeconds / Rounds;
        verify(engine, cloud, points, radiusFor(60, points.size(), D), randomPairs(3, points.size(), random));
    }
    figure(name + ": speed over nanoflann's build", theirs / ours, atLeast(1), against(ours, theirs));
}

} // namespace

void benchmark() {
    measure("2d", uniform<2>);
    measure("3d", uniform<3>);
    measure("6d", uniform<6>);
    measure("clusters", clusters<2>);
    measure("lattice", lattice<2>);
}
