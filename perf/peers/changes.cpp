// The mean and the slowest of a million moves, inserts and removals, against nanoflann's build and Boost's R-tree.
#include <numeric>

#include "harness/race.hpp"
#include "rivals/rtree.hpp"

namespace {

struct Pace {
    double mean, slowest;
};

// The clock is read once a change, and that is counted.
template <class Change> Pace pace(size_t count, Change change) {
    Stopwatch watch;
    double last = 0, slowest = 0;
    for (size_t i = 0; i < count; i++) {
        change(i);
        double now = watch.seconds();
        slowest = std::max(slowest, now - last);
        last = now;
    }
    return {last / count, slowest};
}

std::vector<uint32_t> shuffledIds(size_t count, Random &random) {
    std::vector<uint32_t> ids(count);
    std::iota(ids.begin(), ids.end(), 0);
    std::shuffle(ids.begin(), ids.end(), random);
    return ids;
}

template <size_t D> void measure(const std::string &name) {
    if (!wanted(name))
        return;
    Random random = seeded();
    size_t count = scaled(1e6);
    Points<D> points = uniform<D>(count, random);
    double build = Cloud<D>(points).buildSeconds;
    Engine engine(points);
    RTree<D> rtree(points, 2 * count);

    auto compare = [&](const std::string &kind, auto change) {
        Pace ours = pace(count, [&](size_t i) { change(engine, i); });
        Pace theirs = pace(count, [&](size_t i) { change(rtree, i); });
        expect(engine.info().count == rtree.count(), "the counts differ after each " + kind);
        for (const Point<D> &place : uniform<D>(1000, random))
            expect(engine.nearest(place) == rtree.nearest(place), "a nearest point differs after each " + kind);

        std::string row = name + " " + kind;
        figure(row + ": changes in the time of nanoflann's build", build / ours.mean, atLeast(1e5),
               against(ours.mean, build));
        figure(row + ": speed over the R-tree's", theirs.mean / ours.mean, atLeast(1), against(ours.mean, theirs.mean));
        figure(row + ": nanoflann's build over the slowest", build / ours.slowest, atLeast(50),
               duration(ours.slowest) + "; the R-tree's slowest " + duration(theirs.slowest));
    };

    // Every point moves to anywhere; as many again are inserted; then a random half of them all is removed.
    Points<D> places = uniform<D>(count, random);
    std::vector<uint32_t> ids = shuffledIds(count, random);
    compare("move", [&](auto &index, size_t i) { index.move(ids[i], places[i]); });
    places = uniform<D>(count, random);
    compare("insert", [&](auto &index, size_t i) { index.insert(places[i]); });
    ids = shuffledIds(2 * count, random);
    compare("remove", [&](auto &index, size_t i) { index.remove(ids[i]); });
}

} // namespace

void benchmark() {
    measure<2>("2d");
    measure<3>("3d");
}
