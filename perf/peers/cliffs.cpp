// Mixes of options that tempt a search into quadratic work, against A* over nanoflann or the same job without them.
#include "harness/mix.hpp"

namespace {

constexpr double MostSlowdown = 1.5, MostBytes = 60 << 20;

Mix square(double degree, double count = 1e5) {
    Random random = seeded();
    return Mix(uniform<2>(scaled(count), random), radiusFor(degree, scaled(count), 2));
}

void report(const std::string &name, const std::string &other, MixResult result) {
    figure(name + ": time over " + other, result.ours / result.theirs, atMost(MostSlowdown),
           against(result.ours, result.theirs) + "; " + megabytes(result.bytes));
    expect(result.bytes < MostBytes, name + " took " + megabytes(result.bytes));
}

// twist(mix) gives a square of points its options.
template <class Twist> void route(const std::string &name, double degree, Twist twist) {
    if (!wanted(name))
        return;
    Mix mix = square(degree);
    twist(mix);
    report(name, "the peer's", runMix(name, mix));
}

// Times one job on two mixes: the second is the first without its twist.
template <class Job> void compare(const std::string &name, const Mix &twisted, const Mix &plain, Job job) {
    MixResult result{Inf, Inf, 0};
    MixedEngine engine(twisted), other(plain);
    result.bytes = -engine.bytes();
    for (int run = 0; run < 3; run++) {
        result.ours = std::min(result.ours, timed([&] { job(engine, twisted, true); }));
        result.theirs = std::min(result.theirs, timed([&] { job(other, plain, false); }));
    }
    result.bytes += engine.bytes();
    report(name, "that without the twist", result);
}

void giveFarRange(Mix &mix) {
    mix.addFarPoint();
    mix.ranges.assign(mix.level.points.size(), 1);
    mix.ranges.back() = 1000;
}

double connectingRadius(MixedEngine &engine, const Mix &mix) {
    fo_gap gap{};
    gap.size = sizeof gap;
    checked(fo_connecting_radius(engine.searcher, mix.pairs[0].from, mix.pairs[0].to, 0, &engine.options, &gap));
    return gap.radius;
}

void routes() {
    route("far-range", 12, [](Mix &mix) { giveFarRange(mix), mix.refused = 0.3; });
    if (wanted("range-removed")) {
        Mix mix = square(12);
        giveFarRange(mix);
        mix.refused = 0.3, mix.ranges[0] = 1.1;
        auto removeIt = [&](Engine &engine) { engine.remove(mix.ranges.size() - 1); };
        report("range-removed", "the peer's", runMix("range-removed", mix, removeIt));
    }
    route("first-hop", 12, [](Mix &mix) { mix.firstHop = 30, mix.refused = 0.3; });
    route("strict-veto", 200, [](Mix &mix) { mix.refused = 0.97; });
    route("sparse-strict-veto", 60, [](Mix &mix) { mix.refused = 0.92; });
    route("dense-strict-veto", 800, [](Mix &mix) { mix.refused = 0.95; });
    route("waypoints", 30, [](Mix &mix) {
        // They lie along a winding way, each a hop or two from the last.
        Engine finder(mix.level.points);
        for (size_t i = 0, count = scaled(40000); i < count; i++) {
            double t = double(i) / count;
            mix.via.push_back(finder.nearest(Point<2>{0.5 + 0.45 * std::sin(2 * M_PI * 200 * t), 0.05 + 0.9 * t}));
        }
    });
    route("line-in-slices", 12, [](Mix &mix) {
        size_t count = mix.level.points.size();
        for (size_t i = 0; i < count; i++)
            mix.level.points[i] = {double(i) / count, 0};
        mix.level.radius = 1.5 / count, mix.budget = 100, mix.pairs = {{0, uint32_t(count - 1)}};
    });
    route("moves-in-slices", 2000, [](Mix &mix) {
        mix.addFarPoint();
        mix.level.walls.push_back({{0.35, 0.35}, {0.65, 0.65}});
        mix.budget = 100, mix.movesBetweenSlices = true;
    });
    route("tolerance", 12, [](Mix &mix) {
        Random random = seeded();
        for (const Point<2> &point : mix.level.points)
            mix.stopCosts.push_back(std::sin(20 * point[0]) * std::sin(20 * point[1]) > 0 ? 3 * mix.level.radius : 0);
        mix.refused = 0.3, mix.tolerance = 0.2, mix.pairs = randomPairs(10, mix.stopCosts.size(), random);
    });
}

void otherJobs() {
    if (wanted("gap-across-wall")) {
        // Every hop across must be ruled out. Doing that one by one would take a hundred times as long.
        auto seconds = [](double count) {
            Mix mix = square(12, count);
            mix.level.walls.push_back({{0.43, -1}, {0.431, 2}});
            MixedEngine engine(mix);
            return timed([&] { expect(connectingRadius(engine, mix) == Inf, "the wall was crossed"); });
        };
        double few = seconds(3e4), many = seconds(3e5);
        figure("gap-across-wall: time at ten times the points", many / few, atMost(40), against(many, few));
    }
    if (wanted("gap-across-veto")) {
        Mix mix = square(12, 10000);
        MixedEngine engine(mix);
        engine.options.allow_hop = [](void *, int64_t, int64_t, const double *a, const double *b) -> int32_t {
            return (a[0] < 0.5) == (b[0] < 0.5);
        };
        double before = engine.bytes();
        double seconds = timed([&] { expect(connectingRadius(engine, mix) == Inf, "the veto's wall was crossed"); });
        figure("gap-across-veto: megabytes", (engine.bytes() - before) / (1 << 20), atMost(60), duration(seconds));
    }
    if (wanted("pile-in-obstacle")) {
        Mix plain = square(12, 30000);
        std::fill_n(plain.level.points.begin(), plain.level.points.size() / 2, Point<2>{0.5, 0.5});
        Mix covered = plain;
        covered.level.walls.push_back({{0.45, 0.45}, {0.55, 0.55}});
        compare("pile-in-obstacle", covered, plain, [](MixedEngine &engine, const Mix &mix, bool) {
            std::vector<int64_t> labels(mix.level.points.size());
            int64_t count;
            checked(fo_pieces(engine.searcher, mix.level.radius, nullptr, labels.data(), labels.size(), &count));
        });
    }
    if (wanted("corridor-on-piles")) {
        Mix mix = square(12, 200000);
        for (size_t i = 0; i < mix.level.points.size(); i++)
            mix.level.points[i] = {double(i % 20), 0};
        compare("corridor-on-piles", mix, mix, [](MixedEngine &engine, const Mix &, bool isTwisted) {
            engine.options.method = isTwisted ? FO_METHOD_CORRIDOR : FO_METHOD_AUTO;
            expect(engine.route({0, 19}, 1, &engine.options).length == 19, "the piles were not crossed");
        });
    }
    if (wanted("field-far-range")) {
        Mix near = square(12);
        giveFarRange(near);
        Mix far = near;
        near.ranges.back() = 1.01;
        compare("field-far-range", far, near, [](MixedEngine &engine, const Mix &mix, bool) {
            std::vector<double> distances(mix.ranges.size());
            checked(fo_distances_to(engine.searcher, mix.pairs[0].to, mix.level.radius, nullptr, distances.data(),
                                    nullptr, distances.size()));
        });
    }
}

// Each is held against the route to where the goal would be, were it open.
void shutInGoals() {
    Mix open = square(12);
    open.pairs[0].to = nearestByScan(open.level.points, Point<2>{0.6, 0.6});
    auto ask = [](MixedEngine &engine, const Mix &mix, bool isTwisted) {
        expect((engine.cost(mix.pairs[0]) == Inf) == isTwisted, "the goal was not shut in");
    };
    if (wanted("walled-goal")) {
        Mix shut = open;
        shut.level.walls = {{{0.58, 0.58}, {0.62, 0.58}},
                            {{0.58, 0.62}, {0.62, 0.62}},
                            {{0.58, 0.58}, {0.58, 0.62}},
                            {{0.62, 0.58}, {0.62, 0.62}}};
        compare("walled-goal", shut, open, ask);
    }
    if (wanted("switched-off-ring")) {
        Mix shut = open;
        for (size_t id = 0; id < open.level.points.size(); id++)
            if (std::fabs(apart(open.level.points[id], Point<2>{0.6, 0.6}) - 0.025) < 0.6 * open.level.radius)
                shut.avoid.push_back(id);
        compare("switched-off-ring", shut, open, ask);
    }
    if (wanted("click-in-lake")) {
        Mix lake = open;
        lake.level.walls.push_back({{0.58, 0.58}, {0.64, 0.64}});
        compare("click-in-lake", lake, lake, [](MixedEngine &engine, const Mix &mix, bool isTwisted) {
            double click[] = {isTwisted ? 0.6 : 0.575, 0.6};
            engine.options.partial = true, engine.options.to_at = click;
            fo_route_result route{};
            route.size = sizeof route;
            checked(fo_route_detailed(engine.searcher, mix.pairs[0].from, FO_NO_ID, mix.level.radius, &engine.options,
                                      &route));
            expect(route.cost > 0.7 && route.cost < 1, "the route does not end by the lake");
        });
    }
}

} // namespace

void benchmark() {
    routes();
    otherJobs();
    shutInGoals();
}
