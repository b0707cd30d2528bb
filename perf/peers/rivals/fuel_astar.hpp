// Hand-written A* over states of fuel on a baked graph. A state is dropped unless it has burnt less than all the
// cheaper ones at its point, which is the usual search for a route under one resource.
#pragma once
#include "rivals/edges.hpp"

template <size_t D> class FuelAStar {
public:
    FuelAStar(const Cloud<D> &over, const Edges &baked, const std::vector<int64_t> &stations)
        : cloud(over), edges(baked), isStation(over.points.size()), states(over.points.size()) {
        for (int64_t id : stations)
            isStation[cloud.rank[id]] = true;
    }

    double run(Pair pair, double tank) {
        for (uint32_t v : touched)
            states[v] = {};
        uint32_t source = cloud.rank[pair.from], target = cloud.rank[pair.to];
        touched.assign(1, source);
        heap.assign(1, {0, 0, 0, source});
        while (!heap.empty()) {
            std::pop_heap(heap.begin(), heap.end());
            Entry top = heap.back();
            heap.pop_back();
            if (top.burnt >= states[top.point].leastBurnt)
                continue;
            if (top.point == target)
                return top.cost;
            states[top.point].leastBurnt = top.burnt;
            edges.scan()(top.point, [&](uint32_t v, double length) {
                double cost = top.cost + length, burnt = isStation[v] ? 0 : top.burnt + length;
                State &state = states[v];
                if (top.burnt + length > tank || burnt >= state.leastBurnt ||
                    (burnt >= state.queuedBurnt && cost >= state.queuedCost))
                    return;
                if (state.queuedBurnt == Inf)
                    touched.push_back(v);
                state.queuedCost = cost, state.queuedBurnt = burnt;
                heap.push_back({cost + apart(cloud.points[v], cloud.points[target]), cost, burnt, v});
                std::push_heap(heap.begin(), heap.end());
            });
        }
        return Inf;
    }

private:
    struct State {
        double leastBurnt = Inf, queuedBurnt = Inf, queuedCost = 0;
    };
    struct Entry {
        double key, cost, burnt;
        uint32_t point;
        bool operator<(const Entry &other) const { return key > other.key; }
    };

    const Cloud<D> &cloud;
    const Edges &edges;
    std::vector<char> isStation;
    std::vector<State> states;
    std::vector<uint32_t> touched;
    std::vector<Entry> heap;
};
