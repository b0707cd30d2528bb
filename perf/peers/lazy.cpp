// Costly collision checks: check = route against a hand-written LazySP, and known verdicts against cached edges.
#include <unordered_set>

#include "harness/arm.hpp"
#include "harness/race.hpp"
#include "harness/warehouse.hpp"
#include "rivals/lazy_sp.hpp"

namespace {

// LazySP refuses the hops across a wall one at a time, with a search for each, so the map has fewer samples.
constexpr size_t ArmSamples = 30000, MapSamples = 3000;
// Neighbours of a sample, if there were no obstacles and no edge to the space: near PRM*'s e (1 + 1/d) ln n.
constexpr double Degree = 40;

// The samples, with their graph stored by the peers and prepared by the engine. The last sample collides, so no route
// leads to it, though it has neighbours.
template <class Scene, size_t D> class Roadmap {
public:
    Random random = seeded();
    Scene scene{random};
    Points<D> points;
    double radius = radiusFor(Degree, points.size(), D);
    Cloud<D> cloud{points};
    Edges edges{cloud, radius};
    Engine engine{points};
    fo_query_options options = queryOptions();
    size_t checks = 0;

    explicit Roadmap(size_t samples) : points(sample(scaled(samples))) {
        checked(fo_oracle_prepare(engine.oracle, radius, nullptr));
        checked(fo_verdicts_create(engine.oracle, true, &options.verdicts));
        options.allow_hop = allow;
        options.context = this;
    }
    ~Roadmap() { fo_verdicts_destroy(options.verdicts); }

    double route(Pair pair, fo_check_mode check) {
        options.check = check;
        return engine.route(pair, radius, &options).length;
    }
    double routeAfresh(Pair pair, fo_check_mode check) {
        checked(fo_verdicts_forget_all(options.verdicts));
        return route(pair, check);
    }

private:
    Points<D> sample(size_t count) {
        Points<D> free = scene.freePoints(count - 1, random);
        Point<D> colliding, from = free[0];
        do
            colliding = anywhere<D>(random);
        while (scene.isClear(colliding, colliding));
        // From a free sample toward it, as far as the first collision: that is at the edge of an obstacle.
        constexpr int Steps = 1000;
        Point<D> edge = from;
        for (int step = 1; scene.isClear(edge, edge); step++)
            for (size_t k = 0; k < D; k++)
                edge[k] = step < Steps ? from[k] + (colliding[k] - from[k]) * step / Steps : colliding[k];
        free.push_back(edge);
        return free;
    }

    static int32_t allow(void *context, int64_t from, int64_t to, const double *, const double *) {
        Roadmap &self = *static_cast<Roadmap *>(context);
        self.checks++;
        return self.scene.isClear(self.points[from], self.points[to]);
    }
};

// The peer is charged the fewest checks, and the shortest time, of any of its selectors.
template <class Scene, size_t D>
void againstLazySP(const std::string &name, Roadmap<Scene, D> &map, const Pairs &pairs,
                   const std::vector<Selector> &selectors) {
    auto isClear = [&](const Point<D> &a, const Point<D> &b) { return map.scene.isClear(a, b); };
    std::vector<LazySP<D>> peers;
    for (Selector selector : selectors)
        peers.emplace_back(map.cloud, map.edges, selector);
    size_t checksByHop = 0;
    auto byHop = [&](Pair pair) {
        size_t before = map.checks;
        double length = map.routeAfresh(pair, FO_CHECK_HOP);
        checksByHop += map.checks - before;
        return length;
    };
    std::vector<Query> queries{byHop, [&](Pair pair) { return map.routeAfresh(pair, FO_CHECK_ROUTE); }};
    for (LazySP<D> &peer : peers)
        queries.push_back([&](Pair pair) { return peer.run(pair, isClear); });
    map.checks = 0;
    std::vector<Run> runs = race(pairs, queries);

    double count = pairs.size(), ours = (map.checks - checksByHop) / count, theirs = Inf, theirTime = Inf;
    for (size_t i = 0; i < peers.size(); i++) {
        theirs = std::min(theirs, peers[i].checks / count);
        theirTime = std::min(theirTime, runs[2 + i].seconds);
    }
    figure(name + ": checks, over LazySP's", ours / theirs, atMost(1.3),
           text("%.1f against %.1f; with check = hop, %.1f", ours, theirs, checksByHop / count));
    figure(name + ": time, over LazySP's", runs[1].seconds / theirTime, atMost(1),
           against(runs[1].seconds, theirTime) + "; with check = hop, " + duration(runs[0].seconds));
}

template <class Scene, size_t D> void unknown(const std::string &name, size_t samples, size_t plans, size_t failures) {
    if (!wanted(name))
        return;
    Roadmap<Scene, D> map(samples);
    uint32_t colliding = map.points.size() - 1;
    Pairs pairs;
    while (pairs.size() < plans)
        if (Pair pair = randomPairs(1, colliding, map.random)[0]; map.route(pair, FO_CHECK_HOP) < Inf)
            pairs.push_back(pair);
    againstLazySP(name, map, pairs, {Selector::Forward, Selector::Alternate});
    // Going forward, LazySP would check nearly the whole graph before it gave up.
    pairs.resize(failures);
    for (Pair &pair : pairs)
        pair.to = colliding;
    againstLazySP(name + ", unreachable", map, pairs, {Selector::Alternate});
}

void known() {
    if (!wanted("known"))
        return;
    constexpr size_t Plans = 1000;
    Roadmap<Arm, Arm::Joints> map(ArmSamples);
    // To list the graph is to ask about every hop.
    fo_point_lists lists{};
    lists.size = sizeof lists;
    checked(fo_hops(map.engine.searcher, map.radius, &map.options, &lists));
    std::unordered_set<uint64_t> free;
    auto key = [](uint64_t u, uint64_t v) { return u << 32 | v; };
    for (int64_t id = 0; id < lists.row_count; id++)
        for (int64_t at = lists.starts[id]; at < lists.starts[id + 1]; at++)
            free.insert(key(map.cloud.rank[id], map.cloud.rank[lists.ids[at]]));
    Edges cached(map.cloud, map.radius, [&](uint32_t u, uint32_t v) { return free.count(key(u, v)) > 0; });
    note("known", text("%zu hops, %zu of them free", map.edges.head.size() / 2, cached.head.size() / 2));

    AStar<Arm::Joints> peer(map.cloud);
    map.checks = 0;
    std::vector<Run> runs = race(pairsAmong(Plans, mainland(map.cloud, cached), map.random),
                                 {[&](Pair pair) { return peer.overEdges(cached, pair); },
                                  [&](Pair pair) { return map.route(pair, FO_CHECK_ROUTE); },
                                  [&](Pair pair) { return map.route(pair, FO_CHECK_HOP); }});
    expect(map.checks == 0, text("the veto was asked about %zu hops that it had answered", map.checks));
    for (size_t i : {1, 2})
        figure(text("known, check = %s: time, over A* on cached edges", i == 1 ? "route" : "hop"),
               runs[i].seconds / runs[0].seconds, atMost(1.5), against(runs[i].seconds, runs[0].seconds));
}

} // namespace

void benchmark() {
    unknown<Arm, Arm::Joints>("arm", ArmSamples, 100, 5);
    unknown<Warehouse, 2>("map", MapSamples, 20, 5);
    known();
}
