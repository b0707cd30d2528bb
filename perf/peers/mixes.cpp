// Random mixes of shape and options, maps included: the worst against A* over nanoflann, and against a tenth of them.
#include "harness/mix.hpp"

namespace {

constexpr size_t Mixes = 60, Listed = 4;

// Ten times the points may take ten times the work, and miss the cache more. Quadratic work would take a hundred.
constexpr double MostGrowth = 40;

struct Drawn {
    std::string name;
    Mix mix;
};

// One seed gives the same shape and options at every count.
Drawn draw(uint64_t seed, size_t count) {
    Random choices(seed), random(seed + 1);
    auto pick = [&](auto... values) { return std::array{values...}[choices() % sizeof...(values)]; };
    size_t shape = choices() % 4;
    double degree = pick(10.0, 14.0, 30.0, 150.0);
    Points<2> points = std::array{uniform<2>, clusters<2>, walls<2>, lattice<2>}[shape](count, random);
    Drawn drawn{text("%s k=%g", std::array{"uniform", "clusters", "walls", "lattice"}[shape], degree),
                Mix(points, radiusFor(degree, count, 2))};
    Mix &mix = drawn.mix;
    auto has = [&](const char *twist) { return choices() % 4 == 0 && (drawn.name += text(" %s", twist), true); };
    auto anyId = [&] { return nearestByScan(points, anywhere<2>(choices)); };
    mix.pairs.push_back({anyId(), anyId()});
    mix.pairs.push_back({anyId(), anyId()});
    if (has("ranges")) {
        double share = pick(1e-4, 0.01, 0.5), range = share < 0.001 ? 300 : share < 0.1 ? 8 : 2;
        for (size_t id = 0; id < count; id++)
            mix.ranges.push_back(unit(random) < share ? range : 1);
    }
    if (has("stop-costs"))
        for (const Point<2> &point : points)
            mix.stopCosts.push_back(std::sin(15 * point[0]) * std::sin(15 * point[1]) > 0 ? 2 * mix.level.radius : 0);
    if (has("avoid"))
        for (size_t id = 0; id < count; id += 7)
            mix.avoid.push_back(id);
    if (has("waypoints"))
        mix.via = {anyId(), anyId()};
    mix.firstHop = has("first-hop") ? 0.2 / mix.level.radius : 1;
    mix.hopCost = has("hop-cost") ? mix.level.radius : 0;
    mix.refused = has("veto") ? pick(0.05, 0.3, 1 - 7 / degree) : 0;
    mix.tolerance = has("tolerance") ? pick(0.01, 0.2) : 0;
    mix.budget = has("budget") ? pick(30, 1000) : 0;
    if (has("rooms"))
        mix.level.addRooms(false, random);
    if (has("swamps"))
        mix.level.addSwamps(choices);
    if (has("links"))
        mix.level.addTeleporters(random);
    return drawn;
}

struct Outcome {
    std::string name;
    MixResult large, small;
};

template <class Measure, class Detail>
void listWorst(std::vector<Outcome> outcomes, const char *what, double most, Measure measure, Detail detail) {
    std::sort(outcomes.begin(), outcomes.end(), [&](auto &a, auto &b) { return measure(a) > measure(b); });
    for (size_t i = 0; i < std::min(Listed, outcomes.size()); i++)
        figure(what, measure(outcomes[i]), atMost(most), detail(outcomes[i]) + "; " + outcomes[i].name);
    if (outcomes.size() > Listed)
        note(what, text("the median of %zu mixes is %.3g", outcomes.size(), measure(outcomes[outcomes.size() / 2])));
}

} // namespace

void benchmark() {
    Random random = seeded();
    std::vector<Outcome> outcomes;
    for (size_t i = 0; i < Mixes; i++) {
        uint64_t seed = random();
        if (!wanted(std::to_string(i + 1)))
            continue;
        Drawn large = draw(seed, scaled(1e5)), small = draw(seed, scaled(1e4));
        large.name = text("%zu: ", i + 1) + large.name;
        outcomes.push_back({large.name, runMix(large.name, large.mix), runMix(small.name, small.mix)});
    }
    listWorst(
        outcomes, "time over the peer's", 1.5, [](auto &it) { return it.large.ours / it.large.theirs; },
        [](auto &it) { return against(it.large.ours, it.large.theirs); });
    listWorst(
        outcomes, "megabytes", 60, [](auto &it) { return it.large.bytes / (1 << 20); },
        [](auto &it) { return duration(it.large.ours); });

    // Fewer points have longer hops, which may cross a gap, lose a route or spare the peer a search: another job.
    auto differs = [](auto &it) {
        return !(std::fabs(it.small.cost / it.large.cost - 1) < 0.15) || it.large.theirs > MostGrowth * it.small.theirs;
    };
    outcomes.erase(std::remove_if(outcomes.begin(), outcomes.end(), differs), outcomes.end());
    listWorst(
        outcomes, "time over that with a tenth of the points", MostGrowth,
        [](auto &it) { return it.large.ours / it.small.ours; },
        [](auto &it) { return text("the peer's grows %.3g times", it.large.theirs / it.small.theirs); });
}
