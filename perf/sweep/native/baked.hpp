// Hand-written searches on a graph that has the job's map and options baked in.
#pragma once
#include <algorithm>
#include <numeric>

#include "job.hpp"

class Baked {
public:
    Doubles label;
    std::vector<uint32_t> touched;

    explicit Baked(const Job &job)
        : label(job.point_count, INFINITY), starts(job.list<uint32_t>("starts")), ends(job.list<uint32_t>("ends")),
          costs(job.doubles("costs")) {}

    void forget() {
        for (uint32_t point : touched)
            label[point] = INFINITY;
        touched.clear();
    }

    // A*, which lowers the labels that there are. It ends at the first point that `stops`, and gives its label.
    template <class Stops, class Bound, class Join = std::plus<double>>
    double search(const Ids &sources, Stops stops, Bound bound, double limit = INFINITY, Join join = {}) {
        return follow(sources, stops, bound, [&](uint32_t from, double reached, auto offer) {
            for_each_hop(from, [&](uint32_t to, double cost) {
                if ((cost = join(reached, cost)) <= limit)
                    offer(to, cost);
            });
        });
    }

    template <class F> void for_each_hop(uint32_t from, F take) const {
        for (uint32_t hop = starts[from]; hop < starts[from + 1]; hop++)
            take(ends[hop], costs[hop]);
    }

    // The same, where `scan` makes the offers of a point and its label.
    template <class Stops, class Bound, class Scan>
    double follow(const Ids &sources, Stops stops, Bound bound, Scan scan) {
        heap.clear();
        for (int64_t source : sources)
            offer(uint32_t(source), 0, bound);
        while (!heap.empty()) {
            std::pop_heap(heap.begin(), heap.end());
            Entry top = heap.back();
            heap.pop_back();
            if (top.label > label[top.point])
                continue;
            if (stops(top.point))
                return top.label;
            scan(top.point, top.label, [&](uint32_t to, double cost) { offer(to, cost, bound); });
        }
        return INFINITY;
    }

    void flood(const Ids &sources, double limit = INFINITY) {
        search(
            sources, [](uint32_t) { return false; }, [](uint32_t) { return 0.0; }, limit);
    }

    // Kruskal's joins, shortest first if `is_sorted`, until a piece has so many points. Gives the pieces that are left,
    // and the last hop's cost.
    std::pair<int64_t, double> join(bool is_sorted, double enough) const {
        std::vector<uint32_t> parent(label.size()), size(label.size(), 1);
        std::iota(parent.begin(), parent.end(), 0);
        int64_t pieces = int64_t(label.size());
        auto root = [&](uint32_t point) {
            while (parent[point] != point)
                point = parent[point] = parent[parent[point]];
            return point;
        };
        auto is_enough = [&](uint32_t from, uint32_t to) {
            if ((from = root(from)) == (to = root(to)))
                return false;
            if (size[from] < size[to])
                std::swap(from, to);
            parent[to] = from;
            pieces--;
            return (size[from] += size[to]) >= enough;
        };
        std::vector<std::tuple<double, uint32_t, uint32_t>> hops;
        for (uint32_t from = 0; from < label.size(); from++)
            for (uint32_t hop = starts[from]; hop < starts[from + 1]; hop++)
                if (from < ends[hop])
                    is_sorted ? void(hops.emplace_back(costs[hop], from, ends[hop])) : void(is_enough(from, ends[hop]));
        std::sort(hops.begin(), hops.end());
        for (auto [cost, from, to] : hops)
            if (is_enough(from, to))
                return {pieces, cost};
        return {pieces, INFINITY};
    }

private:
    struct Entry {
        double key, label;
        uint32_t point;
        bool operator<(const Entry &other) const { return key > other.key; }
    };

    template <class Bound> void offer(uint32_t point, double cost, Bound bound) {
        if (cost >= label[point])
            return;
        if (label[point] == INFINITY)
            touched.push_back(point);
        label[point] = cost;
        heap.push_back({cost + bound(point), cost, point});
        std::push_heap(heap.begin(), heap.end());
    }

    std::vector<uint32_t> starts, ends;
    Doubles costs;
    std::vector<Entry> heap;
};
