// Eight kinds of hard points, at 1e5 and 1e6, against A* over nanoflann; and how time and memory grow.
#include "harness/hard_points.hpp"
#include "harness/race.hpp"

namespace {

constexpr size_t PairCount = 8;

// The peer has this long for all the pairs at one size, as it is quadratic on some kinds; the engine, for each pair.
constexpr double PeerSeconds = 4, EngineSeconds = 10;

// For ten times the points. Linear work grows 10 times, and more as it leaves the cache; quadratic work, 100 times.
constexpr double MostTimeGrowth = 20;
// Scratch memory grows by doubling, so its share may grow 20 times.
constexpr double MostMemoryGrowth = 15;

struct OutOfTime {};

struct Cost {
    double build, queries, bytes;
};

// The peer's answers, for as many pairs as it finishes in its time.
std::vector<double> askPeer(const Cloud<2> &cloud, double radius, const Pairs &pairs, double &seconds) {
    AStar<2> peer(cloud);
    std::vector<double> answers;
    Stopwatch watch;
    size_t scans = 0;
    auto scan = [&](uint32_t u, auto relax) {
        if (++scans % 32 == 0 && watch.seconds() > PeerSeconds)
            throw OutOfTime();
        peer.treeScan(radius)(u, relax);
    };
    try {
        for (Pair pair : pairs)
            answers.push_back(peer.run(pair, scan, peer.straightTo(pair.to)));
    } catch (OutOfTime) {
        // The caller sees that answers are missing.
    }
    seconds = watch.seconds();
    return answers;
}

Cost measure(const std::string &kind, const HardPoints &hard, const Pairs &pairs) {
    std::string name = text("%s %zu", kind.c_str(), hard.points.size());
    double theirs, ours = 0, allOurs = 0;
    std::vector<double> truths = askPeer(Cloud<2>(hard.points), hard.radius, pairs, theirs);

    Engine engine(hard.points);
    Stopwatch watch;
    fo_query_options options = queryOptions();
    options.context = &watch;
    options.progress = [](void *since, double) -> int32_t {
        return static_cast<Stopwatch *>(since)->seconds() < EngineSeconds;
    };
    size_t unchecked = 0;
    for (size_t i = 0; i < pairs.size(); i++) {
        fo_route_result route{};
        route.size = sizeof route;
        watch = Stopwatch();
        fo_status status =
            fo_route_detailed(engine.searcher, pairs[i].from, pairs[i].to, hard.radius, &options, &route);
        allOurs += watch.seconds();
        // The ratio is over the pairs that the peer began.
        if (i <= truths.size())
            ours = allOurs;
        if (status == FO_CANCELLED) {
            expect(false, text("%s: no answer from %u to %u in %g s", name.c_str(), pairs[i].from, pairs[i].to,
                               EngineSeconds));
            break;
        }
        checked(status);
        expectValid(route, hard.points, hard.radius, pairs[i]);
        if (auto truth = i < truths.size() ? truths[i] : hard.known(hard.points, pairs[i]))
            expectAgree(pairs[i], route.length, *truth, hard.points.size());
        else
            unchecked++;
    }

    std::string detail = against(ours, theirs);
    if (truths.size() < pairs.size())
        detail += text("; a lower bound: the peer was stopped in pair %zu of %zu", truths.size() + 1, pairs.size());
    if (unchecked)
        detail += text("; %zu routes were walked, but not compared", unchecked);
    figure(name + ": speed over A* on nanoflann", theirs / ours, atLeast(1), detail);
    return {engine.buildSeconds, allOurs, engine.bytes()};
}

void compare(const std::string &kind, HardPoints generate(size_t, Random &)) {
    if (!wanted(kind))
        return;
    Random random = seeded();
    size_t count = scaled(1e5);
    HardPoints few = generate(count, random), many = generate(10 * count, random);

    // From the first half of the points to the second, and at last to the last point. Both sizes use the same places.
    Pairs fewPairs, manyPairs;
    for (size_t i = 1; i <= PairCount; i++) {
        Pair pair{uint32_t(random() % (count / 2)), uint32_t(count * (PairCount + i) / (2 * PairCount) - 1)};
        fewPairs.push_back(pair);
        manyPairs.push_back(
            {nearestByScan(many.points, few.points[pair.from]), nearestByScan(many.points, few.points[pair.to])});
    }

    Cost small = measure(kind, few, fewPairs), large = measure(kind, many, manyPairs);
    figure(kind + ": growth of the build's time", large.build / small.build, atMost(MostTimeGrowth),
           against(large.build, small.build));
    figure(kind + ": growth of the queries' time", large.queries / small.queries, atMost(MostTimeGrowth),
           against(large.queries, small.queries));
    figure(kind + ": growth of memory", large.bytes / small.bytes, atMost(MostMemoryGrowth),
           megabytes(large.bytes) + " against " + megabytes(small.bytes));
}

} // namespace

void benchmark() {
    compare("exponential", exponential);
    compare("line", line);
    compare("circle", circle);
    compare("two-clouds", twoClouds);
    compare("spiral", spiral);
    compare("offset", hugeOffset);
    compare("lattice", tiedLattice);
    compare("outlier", farOutlier);
}
