// Tile maps and robots' maps: routes and flow fields against a game's own A*, clearance, and changes of cells.
#include "harness/race.hpp"
#include "rivals/tile_astar.hpp"

namespace {

int sideOf(double tiles) { return std::max(32.0, std::sqrt(scaled(tiles))); }

TileMap caves(Random &random) { return TileMap(sideOf(512 * 512), 4, 0.35, random); }

void routes(const std::string &name, int grain, double rock, int terrainGrain, double target) {
    if (!wanted(name, "routes"))
        return;
    Random random = seeded();
    TileMap map(sideOf(512 * 512), grain, rock, random);
    if (terrainGrain > 0)
        map.addTerrain(terrainGrain, random);
    TileAStar peer(map);
    auto engine = map.engine();
    fo_query_options blocks = queryOptions();
    blocks.method = FO_METHOD_ASTAR;
    auto costs = [&](const fo_query_options *options) {
        return [&, options](Pair pair) { return engine->route(pair, TileMap::Radius, options).cost; };
    };
    auto runs = race(pairsAmong(200, peer.mainland(random), random), {std::ref(peer), costs(nullptr), costs(&blocks)});
    figure(name + ": speed over A* on the tiles", runs[0].seconds / runs[1].seconds, atLeast(target),
           against(runs[1].seconds, runs[0].seconds) + "; " + duration(runs[2].seconds) + " by the block search");
}

void flowField(bool isPrepared) {
    Random random = seeded();
    TileMap map = caves(random);
    TileAStar peer(map);
    auto engine = map.engine();
    if (isPrepared)
        checked(fo_oracle_prepare(engine->oracle, TileMap::Radius, nullptr));
    std::vector<double> costs(map.tileOf.size());
    std::vector<int64_t> next(costs.size());
    auto secondsTo = [&](uint32_t id, int64_t *stops) {
        Stopwatch watch;
        checked(fo_distances_to(engine->searcher, id, TileMap::Radius, nullptr, costs.data(), stops, costs.size()));
        return watch.seconds();
    };
    double ours = 0, theirs = 0, costsAlone = 0;
    Pairs goals = pairsAmong(30, peer.mainland(random), random);
    for (Pair goal : goals) {
        theirs += timed([&] { peer.spreadFrom(goal.to); });
        ours += secondsTo(goal.to, next.data());
        costsAlone += secondsTo(goal.to, nullptr);
        for (uint32_t id = 0; id < costs.size(); id += 101)
            expectAgree({id, goal.to}, costs[id], peer.costs[map.tileOf[id]]);
    }
    figure(text("field, %sprepared: speed over Dijkstra on the tiles", isPrepared ? "" : "un"), theirs / ours,
           atLeast(isPrepared ? 3 : 1),
           against(ours / goals.size(), theirs / goals.size()) + "; " + duration(costsAlone / goals.size()) +
               " without next stops");
}

// The ends are those that the larger agent can travel between. Each agent starts with a searcher that knows nothing.
void compareClearance(const std::string &name, Engine &engine, size_t count, double radius, double clearance,
                      Random &random) {
    fo_query_options wide = queryOptions();
    wide.clearance = clearance;
    std::vector<uint32_t> ends, reached;
    std::vector<double> costs(count);
    for (int i = 0; i < 8; i++, reached.clear()) {
        checked(fo_distances_from(engine.searcher, random() % count, radius, &wide, costs.data(), count));
        for (uint32_t id = 0; id < count; id++)
            if (costs[id] < Inf)
                reached.push_back(id);
        if (reached.size() > ends.size())
            ends = reached;
    }
    fo_searcher *own;
    checked(fo_searcher_create(engine.oracle, &own));
    auto withClearance = [&](Pair pair) {
        double cost;
        checked(fo_distance(own, pair.from, pair.to, radius, &wide, &cost));
        return cost;
    };
    checked(fo_searcher_reserve(engine.searcher, 0));
    auto runs = takeTurns(pairsAmong(400, ends, random), {engine.routes(radius), withClearance});
    checked(fo_searcher_destroy(own));
    figure(name + ": time with clearance over time without", runs[1].seconds / runs[0].seconds, atMost(1.5),
           against(runs[1].seconds, runs[0].seconds));
}

// A unit that is two tiles wide, and a robot of 0.3 m on cells of 5 cm with points 0.3 m apart.
void clearance() {
    Random random = seeded();
    TileMap tiles(sideOf(512 * 512), 16, 0.2, random), floor(sideOf(1024 * 1024), 40, 0.15, random);
    compareClearance("unit", *tiles.engine(), tiles.tileOf.size(), TileMap::Radius, 0.9, random);

    Engine robot{Points<2>()};
    floor.store(robot);
    fo_fill_options options;
    checked(fo_fill_options_init(&options, sizeof options));
    options.clearance = 6;
    double low[] = {0, 0}, high[] = {double(floor.side), double(floor.side)};
    const int64_t *ids;
    int64_t count;
    checked(fo_fill(robot.searcher, low, high, 6, &options, &ids, &count));
    compareClearance("robot, filled", robot, count, 12, 6, random);

    Points<2> points;
    for (Pair pair : randomPairs(floor.tileOf.size() / 36, floor.tileOf.size(), random))
        points.push_back({floor.centre(floor.tileOf[pair.to])[0] + unit(random) - 0.5,
                          floor.centre(floor.tileOf[pair.to])[1] + unit(random) - 0.5});
    Engine scattered(points);
    floor.store(scattered);
    compareClearance("robot, scattered", scattered, points.size(), 14, 6, random);
}

// Balls in a cube of voxels.
void clearanceInSpace() {
    constexpr int Side = 128, Ball = 8;
    Random random = seeded();
    std::vector<uint8_t> cells(Side * Side * Side);
    for (Point<3> centre : uniform<3>(100, random))
        for (int i = 0; i < 8 * Ball * Ball * Ball; i++) {
            int step[] = {i % (2 * Ball) - Ball, i / (2 * Ball) % (2 * Ball) - Ball, i / (4 * Ball * Ball) - Ball};
            int cell = 0;
            for (int axis = 0; axis < 3; axis++)
                cell = cell * Side + (int(centre[axis] * Side) + step[axis] + Side) % Side;
            cells[cell] |= step[0] * step[0] + step[1] * step[1] + step[2] * step[2] < Ball * Ball;
        }
    Points<3> points = uniform<3>(scaled(50000), random);
    Engine drone(points);
    double low[] = {0, 0, 0};
    int64_t counts[] = {Side, Side, Side}, id;
    checked(fo_oracle_add_occupancy_grid(drone.oracle, 3, low, 1.0 / Side, counts, cells.data(), cells.size(), nullptr,
                                         &id));
    compareClearance("drone", drone, points.size(), radiusFor(24, points.size(), 3), 2.5 / Side, random);
}

double secondsToDig(int side) {
    constexpr int Changes = 2000;
    Random random = seeded();
    TileMap map(side, 4, 0.35, random);
    Engine engine{Points<2>()};
    int64_t grid = map.store(engine);
    Stopwatch watch;
    for (int i = 0; i < Changes; i++) {
        int tile = random() % map.rock.size();
        int64_t low[] = {tile % side, tile / side}, counts[] = {1, 1};
        checked(fo_oracle_set_cells(engine.oracle, grid, low, counts, &(map.rock[tile] ^= 1), 1));
    }
    return watch.seconds() / Changes;
}

} // namespace

void benchmark() {
    routes("caves", 4, 0.35, 0, 3);
    routes("open", 24, 0.15, 0, 3);
    routes("terrain", 24, 0.15, 24, 1);
    routes("rough", 24, 0.15, 1, 1);
    if (wanted("field")) {
        flowField(false);
        flowField(true);
    }
    if (wanted("clearance")) {
        clearance();
        clearanceInSpace();
    }
    if (wanted("dig")) {
        double small = secondsToDig(256), large = secondsToDig(2048);
        figure("dig: a cell's time in a grid 64 times as large", large / small, atMost(2), against(large, small));
    }
}
