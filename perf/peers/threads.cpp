// A batch of pairs on two threads, against one.
#include "harness/race.hpp"

void benchmark() {
    constexpr int Rounds = 3;
    Random random = seeded();
    Points<2> points = uniform<2>(scaled(1e6), random);
    double radius = radiusFor(56, points.size(), 2);
    Engine engine(points);
    Cloud<2> cloud(points);
    AStar<2> peer(cloud);

    double one = 0, two = 0;
    for (int round = 0; round < Rounds; round++) {
        Pairs pairs = randomPairs(600, points.size(), random);
        std::vector<int64_t> ends;
        for (Pair pair : pairs)
            ends.insert(ends.end(), {pair.from, pair.to});
        auto batch = [&](int threads, double &seconds) {
            fo_query_options options = queryOptions();
            options.threads = threads;
            std::vector<double> distances(pairs.size());
            Stopwatch watch;
            checked(fo_distances(engine.searcher, ends.data(), pairs.size(), radius, &options, distances.data()));
            seconds += watch.seconds() / Rounds;
            return distances;
        };
        std::vector<double> distances = batch(1, one);
        expect(batch(2, two) == distances, "two threads and one gave different distances");
        for (size_t i = 0; i < pairs.size(); i += 60)
            expectAgree(pairs[i], distances[i], peer.overTree(radius, pairs[i]));
    }
    figure("a batch: speed on two threads over one", one / two, atLeast(1.8), against(two, one));
}
