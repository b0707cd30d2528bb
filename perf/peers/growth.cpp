// Time and memory that must grow no faster than the job: with more points, links, hops, zones, vertices and results.
#include "harness/race.hpp"

namespace {

// The least of a few tries.
template <class Work> double least(Work work, int tries = 3) {
    double seconds = Inf;
    while (tries-- > 0)
        seconds = std::min(seconds, timed(work));
    return seconds;
}

// The paper's claim: with ten times the points at one radius, a query does no more work. It misses the cache more.
void points() {
    Random random = seeded();
    size_t count = scaled(1e6);
    double radius = radiusFor(56, count, 2);

    // The few are the first of the many, so that both answer the same pairs.
    Points<2> many = uniform<2>(10 * count, random), few(many.begin(), many.begin() + count);
    Engine small(few), large(many);
    Pairs pairs = randomPairs(300, count, random);
    std::vector<Run> runs = takeTurns(pairs, {large.routes(radius), small.routes(radius)});
    verify(small, few, radius, pairs);
    verify(large, many, radius, pairs);
    figure("ten times the points: query time over the first", runs[0].seconds / runs[1].seconds, atMost(1.5),
           against(runs[0].seconds, runs[1].seconds));
}

// Routes of one hop, on a map with links between random points and on one with a single link.
void links(size_t count, double rate) {
    Random random = seeded();
    Points<2> points = uniform<2>(scaled(1e5), random);
    double radius = radiusFor(14, points.size(), 2);
    Engine many(points), one(points);
    int64_t id;
    checked(fo_oracle_add_link(one.oracle, 0, 1, 2, nullptr, &id));
    for (Pair link : randomPairs(count, points.size(), random)) {
        double cost = rate * apart(points[link.from], points[link.to]);
        checked(fo_oracle_add_link(many.oracle, link.from, link.to, cost, nullptr, &id));
    }
    Pairs pairs;
    for (uint32_t from = 0; pairs.size() < 200; from++) {
        Point<2> beside{points[from][0] + radius / 2, points[from][1]};
        if (uint32_t to = one.nearest(beside); to != from && apart(points[from], points[to]) <= radius)
            pairs.push_back({from, to});
    }
    auto all = [&](Engine &engine) {
        return least([&] {
            for (Pair pair : pairs)
                expect(engine.route(pair, radius).cost <= apart(points[pair.from], points[pair.to]), "a hop is lost");
        });
    };
    double ours = all(many) / pairs.size(), theirs = all(one) / pairs.size();
    figure(text("one hop with %zu links at %g of their length: time over one link", count, rate), ours / theirs,
           atMost(8), against(ours, theirs));
}

// FO_CHECK_ROUTE along a strip of some rows of points, where the veto refuses one hop in seven.
void checkedRoutes(size_t rows) {
    int64_t work = 0;
    auto seconds = [&](size_t length) {
        Points<2> points;
        for (size_t i = 0; i < length * rows; i++)
            points.push_back({double(i / rows), double(i % rows)});
        Engine engine(points);
        fo_query_options options = queryOptions();
        options.allow_hop = [](void *, int64_t from, int64_t to, const double *, const double *) -> int32_t {
            return (from + to) % 7 != 0;
        };
        Pair ends{0, uint32_t(points.size() - 1)};
        double truth = engine.route(ends, 3, &options).cost;
        options.check = FO_CHECK_ROUTE;
        double taken = timed([&] { expectAgree(ends, engine.route(ends, 3, &options).cost, truth, length); });
        fo_query_statistics statistics{};
        statistics.size = sizeof statistics;
        checked(fo_searcher_get_statistics(engine.searcher, &statistics));
        work = statistics.hops_tested;
        return taken;
    };
    double few = seconds(scaled(2e4) / rows), many = seconds(scaled(2e5) / rows);
    std::string name = text("checked route along %zu rows", rows);
    figure(name + ": hops tested for each point", work / double(scaled(2e5)), atMost(250), duration(many));

    // The rounds of repair grow with the logarithm, and only the short one fits in the cache. Quadratic is over 100.
    figure(name + ": time at ten times the length", many / few, atMost(30), against(many, few));
}

// A field across thin zones that span the square: each a shape, or all the parts of one.
void strips(size_t count, bool areParts) {
    Random random = seeded();
    Points<2> points = uniform<2>(scaled(2e4), random);
    auto seconds = [&](double slant) {
        Engine engine(points);
        std::vector<double> parts, distances(points.size());
        int64_t id;
        for (size_t i = 0; i < count; i++) {
            double x = 2.0 * i / count - 1, width = 0.1 / count;
            parts.insert(parts.end(), {x, 0, x + slant, 1, x + slant + width, 1, x + width, 0, Inf, Inf});
            if (!areParts || i + 1 == count) {
                checked(fo_oracle_add_zone(engine.oracle, areParts ? FO_SHAPE_GEOMETRY : FO_SHAPE_POLYGON, parts.data(),
                                           parts.size() - 2, 1.01, nullptr, &id));
                parts.clear();
            }
        }
        return timed([&] { engine.distancesFrom(0, radiusFor(14, points.size(), 2), distances); });
    };
    double slanted = seconds(1), upright = seconds(0);
    figure(text("%zu slanted %s: time over upright ones", count, areParts ? "parts of a zone" : "zones"),
           slanted / upright, atMost(3), against(slanted, upright));
}

void line() {
    std::vector<double> ring;
    for (size_t i = 0, count = scaled(5e5); i < count; i++)
        ring.insert(ring.end(), {40 * std::cos(6.0 * i / count), 40 * std::sin(6.0 * i / count)});
    std::vector<double> thereAndBack = ring;
    for (size_t at = ring.size() - 4; at > 0; at -= 2)
        thereAndBack.insert(thereAndBack.end(), {ring[at], ring[at + 1]});
    auto bytes = [](const std::vector<double> &numbers) {
        Engine engine(Points<2>{{0, 0}}, FO_INDEX_AUTO, 1);
        engine.addObstacle(FO_SHAPE_GEOMETRY, numbers);
        return engine.bytes();
    };
    double ours = bytes(thereAndBack);
    figure("a line of 500,000 vertices: memory over a polygon's", ours / bytes(ring), atMost(1.2), megabytes(ours));
}

// Each refusal is held against listing 30 neighbours of every point.
void results() {
    Random random = seeded();
    Points<2> points = uniform<2>(200000, random);
    const double *places = points[0].data();
    fo_query_options options = queryOptions();
    options.threads = 1;
    fo_point_lists lists{};
    lists.size = sizeof lists;
    auto within = [&](Engine &engine, double radius) {
        return fo_within_many(engine.searcher, places, points.size(), radius, &options, &lists);
    };
    Engine lister(points);
    double radius = radiusFor(30, points.size(), 2), usual = timed([&] { checked(within(lister, radius)); });
    Cloud<2> cloud(points);
    int64_t found = 0;
    double peer = timed([&] {
        for (uint32_t rank : cloud.rank)
            cloud.around(rank, radius, [&](uint32_t other, double) { found += other != rank; });
    });
    expect(lists.starts[points.size()] == found + int64_t(points.size()), "the lists have other lengths");
    note("within_many, sorted, against counting with nanoflann", against(usual, peer));

    auto refusal = [&](const std::string &name, const auto &given, auto ask) {
        Engine engine(given);
        double before = engine.bytes();
        double seconds = timed([&] { expect(ask(engine) == FO_INVALID_ARGUMENT, name + " was not refused"); });
        figure("refusing " + name + ": time over a usual result", seconds / usual, atMost(3), against(seconds, usual));
        figure("refusing " + name + ": memory over it", (engine.bytes() - before) / lister.bytes(), atMost(0.5),
               megabytes(engine.bytes() - before));
    };
    auto hops = [&](Engine &engine) { return fo_hops(engine.searcher, Inf, &options, &lists); };
    refusal("hops", points, hops);
    refusal("hops in 32 dimensions", uniform<32>(points.size(), random), hops);
    refusal("within_many", points, [&](Engine &engine) { return within(engine, 0.1); });
    refusal("nearest_many", points, [&](Engine &engine) {
        return fo_nearest_many(engine.searcher, places, points.size(), points.size(), &options, &lists);
    });
    options.neighbors = 5;
    refusal("neighbours in a pile", Points<2>(points.size()), hops);
}

} // namespace

void benchmark() {
    if (wanted("points"))
        points();
    if (wanted("links"))
        links(100000, 0.7), links(100000, 2), links(500, 0.7);
    if (wanted("checked-route"))
        checkedRoutes(1), checkedRoutes(4);
    if (wanted("strips"))
        strips(200, false), strips(2000, false), strips(200, true);
    if (wanted("line"))
        line();
    if (wanted("results"))
        results();
}
