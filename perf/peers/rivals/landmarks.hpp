// A* over the edges with 16 far-apart landmarks: the peer of a prepared radius. It serves one connected piece.
#pragma once
#include "rivals/astar.hpp"

template <size_t D> class LandmarkAStar {
public:
    LandmarkAStar(const Cloud<D> &cloud, const Edges &along, const std::vector<uint32_t> &piece)
        : search(cloud), edges(along), table(cloud.points.size()) {
        std::vector<double> nearest(table.size(), Inf);
        uint32_t landmark = piece[0];
        for (int l = 0; l < Count; l++) {
            search.run({landmark, AStar<D>::Everywhere}, edges.scan(), [](uint32_t) { return 0.0; });
            double farthest = -1;
            for (uint32_t id : piece) {
                uint32_t v = cloud.rank[id];
                table[v][l] = search.label[v];
                nearest[v] = std::min(nearest[v], search.label[v]);
                if (nearest[v] > farthest)
                    farthest = nearest[v], landmark = id;
            }
        }
    }

    double run(Pair pair) {
        const auto &target = table[search.cloud.rank[pair.to]];
        return search.run(pair, edges.scan(), [&, straight = search.straightTo(pair.to)](uint32_t v) {
            double bound = straight(v);
            for (int l = 0; l < Count; l++)
                bound = std::max(bound, std::fabs(table[v][l] - target[l]));
            return bound * (1 + 5e-13); // breaks ties toward the target
        });
    }

private:
    static constexpr int Count = 16;
    AStar<D> search;
    const Edges &edges;
    std::vector<std::array<double, Count>> table;
};
