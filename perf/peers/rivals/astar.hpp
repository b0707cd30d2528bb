// Hand-written A* on a binary heap. It resets only what the last query touched.
#pragma once
#include "rivals/edges.hpp"

template <size_t D> class AStar {
public:
    // As a target: search the whole piece.
    static constexpr uint32_t Everywhere = UINT32_MAX;

    const Cloud<D> &cloud;
    std::vector<double> label;
    std::vector<uint32_t> parent, touched;

    explicit AStar(const Cloud<D> &over) : cloud(over), label(over.points.size(), Inf), parent(over.points.size()) {}

    // scan(u, relax) supplies the edges of position u, and bound(v) is a lower bound on the rest of the way.
    template <class Scan, class Bound> double run(Pair pair, Scan scan, Bound bound) {
        for (uint32_t v : touched)
            label[v] = Inf;
        uint32_t source = cloud.rank[pair.from], target = pair.to == Everywhere ? pair.to : cloud.rank[pair.to];
        touched.assign(1, source);
        heap.assign(1, {0, 0, source});
        label[source] = 0;
        while (!heap.empty()) {
            std::pop_heap(heap.begin(), heap.end());
            Entry top = heap.back();
            heap.pop_back();
            if (top.label > label[top.point])
                continue;
            if (top.point == target)
                return top.label;
            scan(top.point, [&](uint32_t v, double length) {
                double offer = top.label + length;
                if (offer >= label[v])
                    return;
                if (label[v] == Inf)
                    touched.push_back(v);
                label[v] = offer;
                parent[v] = top.point;
                heap.push_back({offer + bound(v), offer, v});
                std::push_heap(heap.begin(), heap.end());
            });
        }
        return Inf;
    }

    // The bound that is the straight line to a point.
    auto straightTo(uint32_t id) const {
        return [this, target = cloud.points[cloud.rank[id]]](uint32_t v) { return apart(cloud.points[v], target); };
    }
    // The scan that asks the tree.
    auto treeScan(double radius) const {
        return [this, radius](uint32_t u, auto relax) {
            cloud.around(u, radius, [&](uint32_t v, double squared) { relax(v, std::sqrt(squared)); });
        };
    }

    double overTree(double radius, Pair pair) { return run(pair, treeScan(radius), straightTo(pair.to)); }
    double overEdges(const Edges &edges, Pair pair) { return run(pair, edges.scan(), straightTo(pair.to)); }

private:
    struct Entry {
        double key, label;
        uint32_t point;
        bool operator<(const Entry &other) const { return key > other.key; }
    };
    std::vector<Entry> heap;
};
