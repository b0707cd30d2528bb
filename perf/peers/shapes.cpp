// What shapes cost as they grow: 10,000 far from the search, a polygon of 100,000 vertices, and storing many.
#include <numeric>

#include "harness/race.hpp"

namespace {

constexpr size_t FarShapes = 10000;

// The mean time of each query. A few percent matter here, so each pair counts with the least of several tries.
std::vector<double> leastTimes(const Pairs &pairs, const std::vector<Query> &queries) {
    constexpr int Tries = 4;
    std::vector<std::vector<double>> least(queries.size(), std::vector<double>(pairs.size(), Inf));
    for (int round = 0; round < Tries; round++) {
        for (size_t i = 0; i < pairs.size(); i++) {
            std::vector<double> answers(queries.size());
            for (size_t q = 0; q < queries.size(); q++) {
                least[q][i] = std::min(least[q][i], timed([&] { answers[q] = queries[q](pairs[i]); }));
                expectAgree(pairs[i], answers[q], answers[0]);
            }
        }
    }
    std::vector<double> means;
    for (const std::vector<double> &times : least)
        means.push_back(std::accumulate(times.begin(), times.end(), 0.0) / pairs.size());
    return means;
}

// Routes stay in the left half of a million points. The balls lie in a strip from `left` on: among the points on the
// right, or off the map.
void far(const std::string &name, double left) {
    if (!wanted(name, "far"))
        return;
    Random random = seeded();
    Points<2> points = uniform<2>(scaled(1e6), random);
    double radius = radiusFor(20, points.size(), 2);
    std::vector<uint32_t> ends;
    for (uint32_t id = 0; id < points.size(); id++)
        if (points[id][0] < 0.5)
            ends.push_back(id);

    Engine bare(points), stored(points), given(points);
    std::vector<double> balls;
    for (size_t i = 0; i < FarShapes; i++) {
        std::vector<double> ball{left + 0.2 * unit(random), unit(random), radius / 2};
        stored.addObstacle(FO_SHAPE_BALL, ball);
        balls.insert(balls.end(), ball.begin(), ball.end());
    }
    fo_query_options options = queryOptions();
    options.keep_out_spheres = balls.data();
    options.keep_out_sphere_count = FarShapes;

    Pairs pairs = pairsAmong(150, ends, random);
    verify(bare, points, radius, pairs);
    std::vector<double> seconds =
        leastTimes(pairs, {bare.routes(radius), stored.routes(radius), given.routes(radius, &options)});
    double taking = leastTimes({{0, 0}}, {given.routes(radius, &options)})[0];
    figure(name + ", stored: time over none", seconds[1] / seconds[0], atMost(1.1), against(seconds[1], seconds[0]));
    figure(name + ", given with the query: time over none", seconds[2] / seconds[0], atMost(1.1),
           against(seconds[2], seconds[0]) + text("; taking them in costs %.0f ns each", 1e9 * taking / FarShapes));
}

// A star of 50 tips in the middle of the square. Each of its sides is cut into equal edges.
std::vector<double> star(size_t vertices) {
    constexpr size_t Corners = 100;
    auto corner = [](size_t i) {
        double reach = i % 2 ? 0.2 : 0.25, angle = 2 * M_PI * (i % Corners) / Corners;
        return Point<2>{0.5 + reach * std::cos(angle), 0.5 + reach * std::sin(angle)};
    };
    std::vector<double> numbers;
    for (size_t i = 0, cuts = vertices / Corners; i < vertices; i++) {
        Point<2> a = corner(i / cuts), b = corner(i / cuts + 1);
        for (size_t k = 0; k < 2; k++)
            numbers.push_back(a[k] + (b[k] - a[k]) * (i % cuts) / cuts);
    }
    return numbers;
}

// The outline is the same however finely it is cut, and so are the routes. A hop beside the fine one has
// about a hundred edges near it.
void polygon(const std::string &name, double factor) {
    if (!wanted(name, "polygon"))
        return;
    Random random = seeded();
    Points<2> points = uniform<2>(scaled(1e5), random);
    double radius = radiusFor(20, points.size(), 2);
    std::vector<uint32_t> ends;
    for (uint32_t id = 0; id < points.size(); id++)
        if (apart(points[id], {0.5, 0.5}) > 0.25)
            ends.push_back(id);

    Engine coarse(points), fine(points);
    auto add = [&](Engine &engine, const std::vector<double> &ring) {
        int64_t id;
        if (factor == Inf)
            engine.addObstacle(FO_SHAPE_POLYGON, ring);
        else
            checked(
                fo_oracle_add_zone(engine.oracle, FO_SHAPE_POLYGON, ring.data(), ring.size(), factor, nullptr, &id));
    };
    std::vector<double> ring = star(100000);
    add(coarse, star(100));
    double storing = timed([&] { add(fine, ring); });
    auto costs = [&](Engine &engine) {
        return [&engine, radius](Pair pair) { return engine.route(pair, radius).cost; };
    };
    std::vector<Run> runs = race(pairsAmong(200, ends, random), {costs(coarse), costs(fine)});
    // The coarse ring has so few edges near each block that one vector tests them. The fine one needs its tree.
    figure(name + ": time with 100,000 vertices over 100", runs[1].seconds / runs[0].seconds, atMost(4),
           against(runs[1].seconds, runs[0].seconds) + "; stored in " + duration(storing));
}

struct Cost {
    double seconds = Inf, bytes = 0;
};

// The least of a few tries.
Cost storing(size_t count) {
    Cost cost;
    for (int round = 0; round < 3; round++) {
        Random random = seeded();
        Points<2> corners = uniform<2>(count, random);
        Engine engine(Points<2>{{-1, -1}});
        double side = 0.1 / std::sqrt(count), before = engine.bytes();
        std::vector<double> box;
        double seconds = timed([&] {
            for (auto [x, y] : corners)
                engine.addObstacle(FO_SHAPE_BOX, box = {x, y, x + side, y + side});
        });
        cost = {std::min(cost.seconds, seconds), engine.bytes() - before};
        for (size_t i = 0; i < count; i += count / 100) {
            fo_query_options options = queryOptions();
            options.to_at = corners[i].data();
            fo_route_result route{};
            route.size = sizeof route;
            checked(fo_route_detailed(engine.searcher, 0, FO_NO_ID, Inf, &options, &route));
            expect(route.reason == FO_REASON_INSIDE_SHAPE, text("box %zu is not where it was put", i));
        }
    }
    return cost;
}

void growth(size_t count) {
    std::string name = text("store-%zu", count);
    if (!wanted(name, "store"))
        return;
    Cost few = storing(scaled(count) / 10), many = storing(scaled(count));
    figure(name + ": time over a tenth as many", many.seconds / few.seconds, atMost(13),
           against(many.seconds, few.seconds));
    figure(name + ": memory over a tenth as many", many.bytes / few.bytes, atMost(11),
           text("%.0f bytes a box", many.bytes / scaled(count)));
}

} // namespace

void benchmark() {
    far("off-the-map", 2);
    far("across-the-map", 0.8);
    polygon("obstacle", Inf);
    polygon("zone", 3);
    growth(100000);
    growth(1000000);
}
