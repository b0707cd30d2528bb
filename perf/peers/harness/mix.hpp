// A mix of points and options in the plane, put to the engine and to plain A* over nanoflann with the same options.
#pragma once
#include "harness/level.hpp"
#include "harness/race.hpp"

struct Mix {
    Level level;
    Pairs pairs;
    std::vector<double> ranges, stopCosts; // by id, or empty
    std::vector<int64_t> via, avoid;       // the avoided ids are in order
    double firstHop = 1, hopCost = 0, refused = 0, tolerance = 0;
    int64_t budget = 0;
    bool movesBetweenSlices = false; // the last point, which must be far from the others

    // From corner to corner.
    Mix(Points<2> points, double radius) : level(std::move(points), radius) {
        auto corner = [&](double x) { return nearestByScan(level.points, Point<2>{x, x}); };
        pairs = {{corner(0.03), corner(0.97)}};
    }

    // Adds a point that no hop reaches, and returns its id.
    uint32_t addFarPoint() {
        level.points.push_back({2, -1});
        return level.points.size() - 1;
    }

    bool passes(uint64_t from, uint64_t to) const {
        uint64_t hash = (from * 1000003 + to) * 0xD6E8FEB86659FD93;
        return ((hash ^ hash >> 32) * 0xD6E8FEB86659FD93 >> 40) >= refused * (1 << 24);
    }
};

class MixedEngine : public Engine {
public:
    explicit MixedEngine(const Mix &of) : Engine(of.level.points), mix(of) {
        std::vector<int64_t> ids(mix.level.points.size());
        for (size_t id = 0; id < ids.size(); id++)
            ids[id] = id;
        checked(fo_oracle_set_ranges(oracle, ids.data(), mix.ranges.data(), mix.ranges.size()));
        checked(fo_oracle_set_costs(oracle, ids.data(), mix.stopCosts.data(), mix.stopCosts.size()));
        store(mix.level);
        options.first_hop_range = mix.firstHop, options.hop_cost = mix.hopCost;
        options.tolerance = mix.tolerance, options.budget = mix.budget;
        options.via = mix.via.data(), options.via_count = mix.via.size();
        options.avoid = mix.avoid.data(), options.avoid_count = mix.avoid.size();
        options.context = const_cast<Mix *>(&mix);
        if (mix.refused > 0)
            options.allow_hop = [](void *it, int64_t from, int64_t to, const double *, const double *) -> int32_t {
                return static_cast<Mix *>(it)->passes(from, to);
            };
    }

    double cost(Pair pair) {
        fo_route_result result{};
        result.size = sizeof result;
        fo_status status = fo_route_detailed(searcher, pair.from, pair.to, mix.level.radius, &options, &result);
        for (int slice = 0; checked(status) == FO_PAUSED; slice++) {
            if (mix.movesBetweenSlices)
                move(mix.level.points.size() - 1, Point<2>{2 + 1e-3 * (slice % 2), -1.5});
            status = fo_resume(searcher, mix.budget, &result);
        }
        return result.cost;
    }

    fo_query_options options = queryOptions();

private:
    const Mix &mix;
};

class MixedPeer {
public:
    explicit MixedPeer(const Mix &of)
        : mix(of), cloud(of.level.points), search(cloud), idOf(cloud.rank.size()), isAvoided(idOf.size()),
          wallsNear(Cells * Cells) {
        for (uint32_t id = 0; id < idOf.size(); id++)
            idOf[cloud.rank[id]] = id;
        for (int64_t id : mix.avoid)
            isAvoided[id] = true;
        for (const Rectangle &wall : mix.level.walls)
            forCells(wall.low, wall.high, [&](size_t cell) { wallsNear[cell].push_back(wall); });
    }

    double cost(Pair pair) {
        double total = 0;
        for (size_t leg = 0; leg <= mix.via.size() && total < Inf; leg++) {
            uint32_t to = leg < mix.via.size() ? mix.via[leg] : pair.to;
            if (to != pair.from)
                total += costOfLeg({pair.from, to}, total == 0);
            pair.from = to;
        }
        return total;
    }

private:
    static constexpr int Cells = 64;

    const Mix &mix;
    Cloud<2> cloud;
    AStar<2> search;
    std::vector<uint32_t> idOf;
    std::vector<char> isAvoided;
    std::vector<std::vector<Rectangle>> wallsNear; // in each cell of a grid over the unit square

    template <class Visit> static void forCells(const Point<2> &a, const Point<2> &b, Visit visit) {
        auto cell = [](double x) { return std::clamp(int(x * Cells), 0, Cells - 1); };
        for (int x = cell(std::min(a[0], b[0])); x <= cell(std::max(a[0], b[0])); x++)
            for (int y = cell(std::min(a[1], b[1])); y <= cell(std::max(a[1], b[1])); y++)
                visit(x * Cells + y);
    }

    bool isClear(const Point<2> &a, const Point<2> &b) const {
        bool clear = true;
        if (!mix.level.walls.empty())
            forCells(a, b, [&](size_t cell) {
                for (const Rectangle &wall : wallsNear[cell])
                    clear = clear && !wall.touches(a, b);
            });
        return clear;
    }

    double costOfLeg(Pair pair, bool isFirst) {
        auto scan = [&](uint32_t u, auto relax) {
            uint32_t from = idOf[u];
            bool isStart = isFirst && from == pair.from;
            double toll = mix.hopCost + (isStart || mix.stopCosts.empty() ? 0 : mix.stopCosts[from]);
            double range = (mix.ranges.empty() ? 1 : mix.ranges[from]) * (isStart ? mix.firstHop : 1);
            cloud.around(u, mix.level.radius * range, [&](uint32_t v, double squared) {
                const Point<2> &a = cloud.points[u], &b = cloud.points[v];
                double cost = toll + std::sqrt(squared);
                if (search.label[u] + cost >= search.label[v] || isAvoided[idOf[v]] || !isClear(a, b))
                    return;
                for (const Swamp &swamp : mix.level.swamps)
                    cost += (swamp.factor - 1) * swamp.lengthIn(a, b);
                if (mix.refused == 0 || mix.passes(from, idOf[v]))
                    relax(v, cost);
            });
            for (Teleporter link : mix.level.teleporters)
                if (link.from == from && !isAvoided[link.to])
                    relax(cloud.rank[link.to], toll + link.cost);
        };
        auto straight = search.straightTo(pair.to);
        double fromExit = Inf;
        for (Teleporter link : mix.level.teleporters)
            fromExit = std::min(fromExit, straight(cloud.rank[link.to]));
        return search.run(pair, scan, [&](uint32_t v) { return std::min(straight(v), fromExit); });
    }
};

struct MixResult {
    double ours, theirs, bytes; // the seconds of a query, and the most memory beyond the oracle's own
    double cost = 0;            // of all the routes
};

// change(engine) runs before the queries. Each side takes the better of two runs.
template <class Change> MixResult runMix(const std::string &name, const Mix &mix, Change change) {
    MixedEngine engine(mix);
    MixedPeer peer(mix);
    change(engine);
    MixResult result{Inf, Inf, -engine.bytes()};
    for (int run = 0; run < 2; run++) {
        auto runs = takeTurns(
            mix.pairs, {[&](Pair pair) { return peer.cost(pair); }, [&](Pair pair) { return engine.cost(pair); }});
        for (size_t i = 0; i < mix.pairs.size(); i++) {
            double truth = runs[0].answers[i], got = runs[1].answers[i];
            result.cost += truth;
            expect(agree(got, truth, 1e6) || (got > truth && got <= truth * (1 + mix.tolerance)),
                   text("%s: %.17g, not %.17g", name.c_str(), got, truth));
        }
        result.theirs = std::min(result.theirs, runs[0].seconds);
        result.ours = std::min(result.ours, runs[1].seconds);
    }
    result.bytes += engine.bytes();
    return result;
}

inline MixResult runMix(const std::string &name, const Mix &mix) {
    return runMix(name, mix, [](Engine &) {});
}
