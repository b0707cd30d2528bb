// The whole graph in compressed rows, over a cloud's positions.
#pragma once
#include "rivals/cloud.hpp"

struct Edges {
    std::vector<size_t> first{0};
    std::vector<uint32_t> head;
    std::vector<double> length;

    template <size_t D>
    Edges(const Cloud<D> &cloud, double radius) : Edges(cloud, radius, [](uint32_t, uint32_t) { return true; }) {}

    template <size_t D, class Keep> Edges(const Cloud<D> &cloud, double radius, Keep keep) {
        head.reserve(1.2 * cloud.meanDegree(radius) * cloud.points.size());
        length.reserve(head.capacity());
        for (uint32_t u = 0; u < cloud.points.size(); u++) {
            cloud.around(u, radius, [&](uint32_t v, double squared) {
                if (v == u || !keep(u, v))
                    return;
                head.push_back(v);
                length.push_back(std::sqrt(squared));
            });
            first.push_back(head.size());
        }
    }

    auto scan() const {
        return [this](uint32_t u, auto relax) {
            for (size_t e = first[u]; e < first[u + 1]; e++)
                relax(head[e], length[e]);
        };
    }
    size_t bytes() const { return first.size() * sizeof(size_t) + head.size() * (sizeof(uint32_t) + sizeof(double)); }
};

// The caller's ids of the points in the largest connected piece.
template <size_t D> std::vector<uint32_t> mainland(const Cloud<D> &cloud, const Edges &edges) {
    constexpr uint32_t Unseen = UINT32_MAX;
    std::vector<uint32_t> piece(cloud.points.size(), Unseen), found, ids;
    size_t best = 0, bestSize = 0;
    for (uint32_t root = 0; root < piece.size(); root++) {
        if (piece[root] != Unseen)
            continue;
        piece[root] = root;
        found.assign(1, root);
        for (size_t i = 0; i < found.size(); i++) {
            edges.scan()(found[i], [&](uint32_t v, double) {
                if (piece[v] == Unseen)
                    piece[v] = root, found.push_back(v);
            });
        }
        if (found.size() > bestSize)
            best = root, bestSize = found.size();
    }
    for (uint32_t id = 0; id < piece.size(); id++)
        if (piece[cloud.rank[id]] == best)
            ids.push_back(id);
    return ids;
}
