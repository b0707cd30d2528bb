// LazySP (Dellin and Srinivasa, 2016) by hand, over stored edges: A* finds the best route that has no refused edge, its
// edges are checked until one is refused, and A* runs again. One check serves both directions.
#pragma once
#include "rivals/astar.hpp"

// Which unchecked edge of the route is next: the first, or the first and the last by turns.
enum class Selector {
    Forward,
    Alternate
};

template <size_t D> class LazySP {
public:
    size_t checks = 0;

    LazySP(const Cloud<D> &cloud, const Edges &all, Selector order)
        : astar(cloud), edges(all), selector(order), verdicts(all.head.size(), Unknown) {}

    // It starts with no verdicts. isClear takes two points.
    template <class IsClear> double run(Pair pair, IsClear isClear) {
        for (size_t edge : judged)
            verdicts[edge] = Unknown;
        judged.clear();
        auto scan = [this](uint32_t u, auto relax) {
            for (size_t e = edges.first[u]; e < edges.first[u + 1]; e++)
                if (verdicts[e] != Refused)
                    relax(edges.head[e], edges.length[e]);
        };
        while (true) {
            double length = astar.run(pair, scan, astar.straightTo(pair.to));
            if (length == Inf || routeIsClear(pair, isClear))
                return length;
        }
    }

private:
    enum Verdict : uint8_t {
        Unknown,
        Allowed,
        Refused
    };

    size_t edgeBetween(uint32_t u, uint32_t v) const {
        return std::find(edges.head.begin() + edges.first[u], edges.head.end(), v) - edges.head.begin();
    }

    template <class IsClear> bool routeIsClear(Pair pair, IsClear isClear) {
        const Cloud<D> &cloud = astar.cloud;
        unchecked.clear();
        for (uint32_t v = cloud.rank[pair.to]; v != cloud.rank[pair.from]; v = astar.parent[v])
            if (verdicts[edgeBetween(astar.parent[v], v)] == Unknown)
                unchecked.push_back(v);
        for (size_t nearGoal = 0, nearStart = unchecked.size(); nearGoal < nearStart;) {
            bool takesLast = selector == Selector::Alternate && checks % 2;
            uint32_t v = unchecked[takesLast ? nearGoal++ : --nearStart], u = astar.parent[v];
            checks++;
            Verdict verdict = isClear(cloud.points[u], cloud.points[v]) ? Allowed : Refused;
            for (size_t edge : {edgeBetween(u, v), edgeBetween(v, u)}) {
                verdicts[edge] = verdict;
                judged.push_back(edge);
            }
            if (verdict == Refused)
                return false;
        }
        return true;
    }

    AStar<D> astar;
    const Edges &edges;
    Selector selector;
    std::vector<Verdict> verdicts;
    std::vector<size_t> judged;
    std::vector<uint32_t> unchecked; // the ends of the route's unchecked edges, from the goal back
};
