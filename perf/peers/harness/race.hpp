// Timing several ways to answer the same pairs, and checking what they answer.
#pragma once
#include <functional>

#include "harness/engine.hpp"
#include "rivals/astar.hpp"

using Query = std::function<double(Pair)>;

// Equal but for the rounding of a sum of this many hops.
inline bool agree(double got, double truth, double hops = 1e4) {
    return got == truth || (truth < Inf && std::fabs(got - truth) <= (1e-12 + hops * 0x1p-52) * truth);
}

inline void expectAgree(Pair pair, double got, double truth, double hops = 1e4) {
    expect(agree(got, truth, hops), text("from %u to %u gave %.17g, not %.17g", pair.from, pair.to, got, truth));
}

struct Run {
    double seconds = 0; // a query
    std::vector<double> answers;
};

// All take turns, each round on fresh pairs, so that noise falls on all alike. No query goes untimed.
inline std::vector<Run> takeTurns(const Pairs &pairs, const std::vector<Query> &queries) {
    constexpr size_t Rounds = 5;
    std::vector<Run> runs(queries.size(), Run{0, std::vector<double>(pairs.size())});
    for (size_t round = 0; round < Rounds; round++) {
        for (size_t q = 0; q < queries.size(); q++) {
            Stopwatch watch;
            for (size_t i = pairs.size() * round / Rounds; i < pairs.size() * (round + 1) / Rounds; i++)
                runs[q].answers[i] = queries[q](pairs[i]);
            runs[q].seconds += watch.seconds() / pairs.size();
        }
    }
    return runs;
}

// The same, where every answer must be the first query's.
inline std::vector<Run> race(const Pairs &pairs, const std::vector<Query> &queries) {
    std::vector<Run> runs = takeTurns(pairs, queries);
    for (size_t q = 1; q < runs.size(); q++)
        for (size_t i = 0; i < pairs.size(); i++)
            expectAgree(pairs[i], runs[q].answers[i], runs[0].answers[i]);
    return runs;
}

// Walks a route: it must join the pair by hops within the radius, and be as long as it says.
template <size_t D> void expectValid(const fo_route_result &route, const Points<D> &points, double radius, Pair pair) {
    if (route.length == Inf)
        return;
    double total = route.count > 0 && route.ids[0] == pair.from && route.ids[route.count - 1] == pair.to ? 0 : NAN;
    for (int64_t i = 1; i < route.count; i++) {
        double hop = apart(points.at(route.ids[i - 1]), points.at(route.ids[i]));
        total += hop <= radius ? hop : NAN;
    }
    expect(agree(total, route.length, route.count), text("the route from %u to %u is broken", pair.from, pair.to));
}

// Holds the engine's routes for the first few pairs to A* over nanoflann.
template <size_t D>
void verify(Engine &engine, const Cloud<D> &cloud, const Points<D> &points, double radius, Pairs pairs) {
    pairs.resize(std::min<size_t>(pairs.size(), 20));
    AStar<D> peer(cloud);
    for (Pair pair : pairs) {
        fo_route_result route = engine.route(pair, radius);
        expectValid(route, points, radius, pair);
        expectAgree(pair, route.length, peer.overTree(radius, pair));
    }
}

template <size_t D> void verify(Engine &engine, const Points<D> &points, double radius, const Pairs &pairs) {
    verify(engine, Cloud<D>(points), points, radius, pairs);
}

// "A against B", for the detail of a figure.
inline std::string against(double ours, double theirs) { return duration(ours) + " against " + duration(theirs); }
