// 500 agents route across a level within 2 ms a frame while points move, against a baked A* on the level at rest.
#include <deque>
#include <memory>

#include "harness/level_race.hpp"

namespace {

constexpr size_t Agents = 500, MovesInFrame = 500;
constexpr double FrameSeconds = 2e-3;
constexpr int64_t Budget = 200;

struct Agent {
    Pair pair;
    std::shared_ptr<fo_searcher> searcher; // null until its search starts
};

// So many agents search at once, taking turns by the slice, and the others wait for a searcher.
// With its points at rest, the level is prepared first, and only doors change.
void play(const std::string &name, const Level &level, const Pairs &pairs, double bakedFrames, size_t atOnce,
          bool isAtRest = false) {
    if (!wanted(name))
        return;
    Random random = seeded();
    Engine engine(level.points);
    std::vector<int64_t> doors = engine.store(level);
    if (isAtRest)
        checked(fo_oracle_prepare(engine.oracle, level.radius, nullptr));
    fo_query_options options = queryOptions();
    options.budget = Budget;
    std::deque<Agent> searching;
    std::vector<std::shared_ptr<fo_searcher>> idle;
    std::vector<double> slices;
    size_t frames = 0, started = 0, valid = 0, found = 0;
    double mostBytes = 0;
    while (started < pairs.size() || !searching.empty()) {
        // Points sway about their places, and one door opens or shuts.
        for (size_t i = 0; i < MovesInFrame && !isAtRest; i++) {
            uint32_t id = random() % level.points.size();
            auto sway = [&](size_t axis) { return level.points[id][axis] + 0.2 * level.radius * (unit(random) - 0.5); };
            engine.move(id, Point<2>{sway(0), sway(1)});
        }
        checked(fo_oracle_switch_obstacle(engine.oracle, doors[random() % doors.size()], random() % 8 == 0));
        frames++;
        for (Stopwatch frame; frame.seconds() < FrameSeconds && (started < pairs.size() || !searching.empty());) {
            while (searching.size() < atOnce && started < pairs.size())
                searching.push_back({pairs[started++], nullptr});
            Agent agent = searching.front();
            searching.pop_front();
            bool isNew = !agent.searcher;
            if (isNew && idle.empty()) {
                fo_searcher *searcher;
                checked(fo_searcher_create(engine.oracle, &searcher));
                agent.searcher.reset(searcher, fo_searcher_destroy);
            } else if (isNew) {
                agent.searcher = idle.back();
                idle.pop_back();
            }

            fo_route_result route{};
            route.size = sizeof route;
            Stopwatch slice;
            fo_status status = checked(isNew ? fo_route_detailed(agent.searcher.get(), agent.pair.from, agent.pair.to,
                                                                 level.radius, &options, &route)
                                             : fo_resume(agent.searcher.get(), Budget, &route));
            slices.push_back(slice.seconds());
            if (status == FO_PAUSED)
                searching.push_back(agent);
            else if (started < pairs.size())
                idle.push_back(agent.searcher);
            found += status == FO_OK;
            valid += status == FO_OK && route.proof != FO_PROOF_STALE;
        }
        mostBytes = std::max(mostBytes, engine.bytes());
    }

    std::sort(slices.begin(), slices.end());
    double median = slices[slices.size() / 2], slow = slices[slices.size() * 99 / 100];
    figure(name + ": frames over a baked A*'s", frames / bakedFrames, atMost(isAtRest ? 0.05 : 1),
           text("%zu against %.0f; %zu routes found, %zu still valid", frames, bakedFrames, found, valid));
    if (!isAtRest) // there most routes take one slice, whose time follows their length
        figure(name + ": the 99th slice in 100 over the median", slow / median, atMost(3), against(slow, median));
    figure(name + ": megabytes", mostBytes / (1 << 20), atMost(500), text("%zu searches at once", atOnce));
}

} // namespace

void benchmark() {
    Random random = seeded();
    Level level(scaled(1e5), 14, random);
    level.addRooms(true, random);
    BakedAStar peer(level);
    std::vector<uint32_t> ends = mainland(peer.cloud, peer.edges);
    Pairs pairs;
    while (pairs.size() < Agents)
        if (Pair pair = pairsAmong(1, ends, random)[0]; apart(level.points[pair.from], level.points[pair.to]) > 0.5)
            pairs.push_back(pair);
    double bakedFrames = timed([&] {
                             for (Pair pair : pairs)
                                 expect(peer.run(pair) < Inf, "the peer found no route");
                         }) /
                         FrameSeconds;
    play("in-turn", level, pairs, bakedFrames, 4);
    play("all-at-once", level, pairs, bakedFrames, Agents);
    play("at-rest", level, pairs, bakedFrames, 4, true);
}
