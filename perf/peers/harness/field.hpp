// The peers of a plain query, with their graph built beforehand if it fits in memory.
#pragma once
#include <numeric>
#include <optional>

#include "harness/race.hpp"
#include "rivals/boost_astar.hpp"

template <size_t D> class Field {
public:
    Cloud<D> cloud;
    double degree;
    std::optional<Edges> edges;
    double edgeSeconds = 0;
    std::vector<uint32_t> ends; // the largest piece; without the graph, every point
    std::vector<Query> queries;

    Field(const Points<D> &points, double radius) : cloud(points), degree(cloud.meanDegree(radius)), astar(cloud) {
        queries.push_back([this, radius](Pair pair) { return astar.overTree(radius, pair); });
        if (degree * points.size() > MostEdges) {
            ends.resize(points.size());
            std::iota(ends.begin(), ends.end(), 0);
            return;
        }
        edgeSeconds = timed([&] { edges.emplace(cloud, radius); });
        ends = mainland(cloud, *edges);
        boostAStar.emplace(cloud, *edges);
        queries.push_back([this](Pair pair) { return astar.overEdges(*edges, pair); });
        queries.push_back([this](Pair pair) { return boostAStar->run(pair); });
    }

    // These two read runs that start with those of `queries`.
    double fastest(const std::vector<Run> &runs) const {
        double least = Inf;
        for (size_t q = 0; q < queries.size(); q++)
            least = std::min(least, runs[q].seconds);
        return least;
    }
    std::string times(const std::vector<Run> &runs) const {
        std::string line = "nanoflann " + duration(runs[0].seconds);
        return edges ? line + ", CSR " + duration(runs[1].seconds) + ", Boost " + duration(runs[2].seconds) : line;
    }

private:
    static constexpr double MostEdges = 3e8;
    AStar<D> astar;
    std::optional<BoostAStar<D>> boostAStar;
};
