// The paper's claim: with ten times the points at one radius, a query is no slower.
#include "harness/race.hpp"

void benchmark() {
    Random random = seeded();
    size_t count = scaled(1e6);
    double radius = radiusFor(56, count, 2);

    // The few are the first of the many, so that both answer the same pairs.
    Points<2> many = uniform<2>(10 * count, random), few(many.begin(), many.begin() + count);
    Engine small(few), large(many);
    Pairs pairs = randomPairs(300, count, random);
    std::vector<Run> runs = takeTurns(pairs, {large.routes(radius), small.routes(radius)});
    verify(small, few, radius, pairs);
    verify(large, many, radius, pairs);
    figure("ten times the points: query time over the first", runs[0].seconds / runs[1].seconds, atMost(1),
           against(runs[0].seconds, runs[1].seconds));
}
