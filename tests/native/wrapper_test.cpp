// The C++ wrapper: each method, each option, ownership and exceptions.
#include "c/check.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <fastoracle.hpp>
#include <future>

using namespace fastoracle;
using Ids = std::vector<Id>;
using Numbers = std::vector<double>;

// From 0 to 2 at radius 1.1, the short way is through 1 and the long way through 3, 4 and 5. Point 6 is far off.
static Oracle fork_oracle() { return Oracle({0, 0, 1, -0.25, 2, 0, 0, 1, 1, 1, 2, 1, 6, 0}, 2); }
static const Ids long_way = {0, 3, 4, 5, 2};

template <class F> static fo_status error_of(F call) {
    try {
        call();
        return FO_OK;
    } catch (const Error &error) {
        return error.status;
    }
}

TEST(the_wrapper_passes_each_option_on) {
    Oracle oracle = fork_oracle();
    oracle.set_categories({1}, {4});
    Searcher searcher(oracle);
    auto route = [&](auto change, Id to = 2) {
        QueryOptions options;
        change(options);
        return searcher.route(0, to, 1.1, options);
    };
    CHECK(route([](auto &) {}).ids == Ids{0, 1, 2});
    CHECK(route([](auto &o) { o.via = {4}; }).ids == long_way);
    CHECK(route([](auto &o) { o.avoid = {1}; }).ids == long_way);
    CHECK(route([](auto &o) { o.avoid_categories = 4; }).ids == long_way);
    CHECK(route([](auto &o) { o.keep_out_spheres = {1, -0.5, 0.1}, o.clearance = 0.2; }).ids == long_way);
    CHECK(route([](auto &o) { o.keep_out_boxes = {0.4, -1, 0.6, 0.5}; }).ids == long_way);
    CHECK(route([](auto &o) { o.allow_hop = [](Id, Id to, auto, auto) { return to != 1; }; }).ids == long_way);
    CHECK(route([](auto &o) { o.first_hop_range = 2, o.hop_cost = 1; }).cost == 3);
    CHECK(close_to(route([](auto &o) { o.power = 2; }).cost, 2.125));
    CHECK(route([](auto &o) { o.partial = true; }, 6).ids == Ids{0, 1, 2});
    CHECK(!route([](auto &o) { o.limit = 1; }));
    route([](auto &o) { o.method = FO_METHOD_DIJKSTRA; });
    CHECK(searcher.get_statistics().method == FO_METHOD_DIJKSTRA);
    CHECK(error_of([&] { route([](auto &o) { o.tolerance = -1; }); }) == FO_INVALID_ARGUMENT);
    CHECK(error_of([&] { route([](auto &o) { o.keep_out_boxes = {1, 2, 3}; }); }) == FO_INVALID_ARGUMENT);
}

TEST(the_wrapper_answers_each_query) {
    Oracle oracle = fork_oracle();
    Searcher searcher(oracle);
    Ids before;
    CHECK(searcher.distance(Place::at({-1, 0}), 2, 1) == 5 && std::isinf(searcher.distance(0, 6, 1)));
    CHECK(searcher.route_nearest({0}, {2, 4}, 1).ids == Ids{0, 3, 4});
    CHECK(searcher.connecting_radius(0, 6).radius == 4 && searcher.hop_length(0, Place::at({3, 4})) == 5);
    CHECK(searcher.distances_from(0, 1, {}, &before)[2] == 4 && before[2] == 5);
    CHECK(searcher.distances({0, 2, 3, 5}, 1) == Numbers{4, 2});
    CHECK(searcher.matrix({0, 3}, {2}, 1, {}, &before) == Numbers{4, 3} && before == Ids{5, 5});
    CHECK(searcher.reach({0}, 1).ids == long_way);
    CHECK(searcher.pieces(1).count == 3 && searcher.pieces(1).labels == Ids{0, 1, 0, 0, 0, 0, 2});
    CHECK(searcher.nearest({5, 0}, 2).distances == Numbers{1, 3} && searcher.within({5, 0}, 1).ids == Ids{6});
    CHECK(searcher.in_box({0, 1}, {2.5, 0.1}, {0, 1, -1, 0}).size() == 2);
    CHECK(error_of([&] { searcher.nearest({5}, 2); }) == FO_INVALID_ARGUMENT);
}

TEST(the_wrapper_changes_saves_and_owns_an_oracle) {
    const float rows[] = {0, 0, 9, 1, 0, 9};
    OracleOptions options;
    options.stride_bytes = 3 * sizeof(float);
    Oracle oracle(rows, 2, 2, options);
    CHECK(oracle.insert(std::array<double, 2>{2, 0}) == 2 && oracle.insert_many({3, 0, 4, 0}) == Ids{3, 4});
    oracle.move(4, {5, 0});
    oracle.move_many({0}, {0, 0.5});
    oracle.remove(1);
    oracle.remove_many({3});
    fastoracle::PrepareOptions keeping;
    keeping.keep = true;
    oracle.prepare(3, keeping);
    oracle.move(0, {0, 0.25});
    oracle.move(0, {0, 0.5});
    CHECK(oracle.get_prepared(3).state == FO_PREPARED_CURRENT);
    oracle.unprepare(3);
    oracle.set_costs({2}, {1});
    oracle.set_ranges({2}, {3});
    oracle.save(getenv("SCRATCH_FILE"));
    fo_oracle *replaced = oracle.get();
    oracle = Oracle::load_buffer(Oracle::load(getenv("SCRATCH_FILE")).save_buffer());
    CHECK(fo_oracle_destroy(replaced) == FO_INVALID_HANDLE);
    CHECK(oracle.id_bound() == oracle.get_info().id_bound);
    CHECK(oracle.get_info().count == 3 && !oracle.contains(1) && oracle.get_point(0) == Numbers{0, 0.5});
    CHECK(close_to(Searcher(oracle).distance(0, 4, 2.1), std::hypot(2, 0.5) + 4));
}

TEST(a_paused_query_keeps_its_lambda_and_an_exception_gets_out) {
    Oracle oracle = fork_oracle();
    Searcher searcher(oracle);
    auto start = [&](AllowHopCallback check) {
        QueryOptions options;
        options.allow_hop = check;
        options.budget = 1;
        Route route = searcher.route(0, 2, 1.1, options);
        options = {};
        while (route.status == FO_PAUSED)
            route = searcher.resume(1);
        return route;
    };
    CHECK(error_of([&] { start([](Id, Id to, auto, auto) { return to != 2 ? true : throw Error(42, ""); }); }) == 42);
    CHECK(start([closed = Ids{1}](Id, Id to, auto, auto) { return to != closed.at(0); }).ids == long_way);
}

TEST(the_wrapper_finds_distances_in_slices) {
    Oracle oracle = fork_oracle();
    Searcher searcher(oracle);
    Numbers distances;
    Ids stops, expected;
    auto finish = [&] {
        std::optional<fo_route_proof> proof;
        while (!proof)
            proof = searcher.resume_distances(1, distances, &stops);
        return *proof;
    };
    searcher.start_distances_from(Place::at({-1, 0}), 1);
    CHECK(finish() == FO_PROOF_PROVEN && distances == searcher.distances_from(Place::at({-1, 0}), 1, {}, &expected));
    CHECK(stops == expected);
    searcher.start_distances_to_nearest({2, 6}, 1);
    CHECK(finish() == FO_PROOF_PROVEN && distances == searcher.distances_to_nearest({2, 6}, 1));

    Id closed = FO_NO_ID;
    QueryOptions options;
    options.allow_hop = [&](Id, Id to, auto, auto) { return to != closed; };
    searcher.start_distances_to(2, 1.1, options);
    options = {};
    closed = 1;
    searcher.forget_verdicts();
    CHECK(finish() == FO_PROOF_STALE && distances[0] == 4 && stops[0] == 3);
    CHECK(error_of(finish) == FO_INVALID_OPERATION);
    options.allow_hop = [](Id, Id, auto, auto) -> bool { throw Error(42, ""); };
    searcher.start_distances_to(2, 1.1, options);
    CHECK(error_of(finish) == 42 && error_of([&] { searcher.start_distances_to(99, 1); }) == FO_INVALID_ARGUMENT);
}

TEST(the_wrapper_reserves_memory) {
    Oracle oracle = fork_oracle();
    Searcher searcher(oracle);
    int64_t bare = oracle.get_info().bytes_in_use;
    searcher.reserve(1 << 20);
    CHECK(oracle.get_info().bytes_in_use >= bare + (1 << 20));
    searcher.reserve(0);
    CHECK(oracle.get_info().bytes_in_use == bare && error_of([&] { searcher.reserve(-1); }) == FO_INVALID_ARGUMENT);
}

TEST(the_wrapper_lets_a_change_through_while_it_prepares) {
    Numbers points;
    for (int id = 0; id < 50000; id++)
        points.insert(points.end(), {double(id % 250), double(id / 250)});
    Oracle oracle(points, 2);
    std::future<Id> wall;
    bool was_added = false;
    PrepareOptions options;
    options.give_way = true;
    options.progress = [&](double) {
        if (!wall.valid())
            wall = std::async(std::launch::async, [&] { return oracle.add_obstacle(FO_SHAPE_BALL, {9, 9, 1}); });
        was_added = wall.wait_for(std::chrono::milliseconds(50)) == std::future_status::ready;
        return true;
    };
    oracle.prepare(1.5, options);
    CHECK(was_added);
}

TEST(the_wrapper_prepares_for_a_graph_and_names_the_search) {
    Oracle oracle = fork_oracle();
    Searcher searcher(oracle);
    oracle.add_zone(FO_SHAPE_BALL, {1, 0, 0.5}, 2);
    QueryOptions query;
    PrepareOptions graph;
    query.power = graph.power = 2;
    query.layer_weights = graph.layer_weights = {9};
    CHECK(searcher.route(0, 2, 1.1, query).ids == long_way && searcher.get_statistics().searches != FO_SEARCH_TABLE);
    oracle.prepare(1.1, graph);
    CHECK(searcher.route(0, 2, 1.1, query).ids == long_way && searcher.get_statistics().searches == FO_SEARCH_TABLE);
}

TEST(the_wrapper_takes_a_veto_for_the_nearest_in_slices_and_for_pieces) {
    Oracle oracle = fork_oracle();
    Searcher searcher(oracle);
    QueryOptions options;
    options.allow_point = [](Id id, const double *) { return id != 1; };
    options.budget = 1;
    Route route = searcher.route_nearest(Place::at({-1, 0}), {2, 6}, 1.1, QueryOptions(options));
    CHECK(route.status == FO_PAUSED && searcher.resume(0).ids == Ids{FO_NO_ID, 0, 3, 4, 5, 2});

    options.budget = 0;
    CHECK(error_of([&] { searcher.pieces(1.1, options); }) == FO_NOT_SUPPORTED);
    Verdicts symmetric(oracle, true);
    options.verdicts = &symmetric;
    CHECK(searcher.pieces(1.1, options).labels[6] == 2);
}

TEST(the_wrapper_draws_and_reads_a_map) {
    Oracle oracle = fork_oracle();
    Searcher searcher(oracle);
    MapOptions layer;
    layer.layer = 1;
    QueryOptions ghost, wader;
    ghost.ignore_layers = 2;
    wader.layer_weights = {1, 0.5};
    Id door = oracle.add_obstacle(FO_SHAPE_BOX, {0.4, -1, 0.6, 0.5}, layer);
    CHECK(searcher.route(0, 2, 1.1).ids == long_way && searcher.route(0, 2, 1.1, ghost).ids == Ids{0, 1, 2});
    oracle.switch_obstacle(door, false);
    Id grid = oracle.add_occupancy_grid({0.25, -0.5}, 0.5, {3, 2}, {0, 1, 0, 0, 0, 0});
    Route route = searcher.route(0, 1, 1.1);
    CHECK(route.reason == FO_REASON_INSIDE_SHAPE && route.failed_end == 1 && route.obstacle == grid);
    MapItem item = oracle.get_map_item(grid);
    CHECK(item.shape == FO_SHAPE_GRID && item.numbers == Numbers{0.25, -0.5, 0.5, 3, 2} && item.cells.at(1) == 1);
    CHECK(error_of([&] { oracle.add_occupancy_grid({0, 0}, 1, {1}, {1}); }) == FO_INVALID_ARGUMENT);

    Id swamp = oracle.add_zone(FO_SHAPE_BALL, {0, 0, 0.5}, 5, layer), link = oracle.add_link(3, 6, 0.5);
    CHECK(close_to(searcher.distance(0, 3, 1), 3) && close_to(searcher.distance(0, 3, 1, wader), 2));
    CHECK(searcher.route(0, 6, 1).links == Ids{FO_NO_ID, link} && oracle.get_map_ids() == Ids{door, grid, swamp, link});
    Ids after;
    CHECK(searcher.distances_to(Place::at({7, 0}), 1, {}, &after)[4] == 2.5 && after[4] == 3);
    oracle.switch_link(link, false);
    CHECK(searcher.distances_to_nearest({2, 6}, 1, {}, &after)[3] == 3 && after[3] == 4);
    oracle.remove_obstacle(grid);
    oracle.remove_zone(swamp);
    oracle.remove_link(link);
    CHECK(oracle.get_map_ids() == Ids{door} && !oracle.get_map_item(door).is_on);
}

TEST(the_wrapper_changes_grids_and_prices_hops) {
    Oracle oracle = fork_oracle();
    Searcher searcher(oracle);
    Id mud = oracle.add_cost_grid({0, -1}, 2, {1, 1}, {3}), rock = oracle.add_occupancy_grid({3, -1}, 2, {1, 1}, {0});
    CHECK(close_to(searcher.hop_cost(0, Place::at({6, 0}), INFINITY), 10));
    oracle.set_factors(mud, {0, 0}, {1, 1}, {1.5});
    oracle.set_cells(rock, {0, 0}, {1, 1}, {1});
    CHECK(oracle.get_map_item(mud).factors == Numbers{1.5} && oracle.get_map_item(rock).factors.empty());
    CHECK(error_of([&] { oracle.set_cells(rock, {0}, {1}, {0}); }) == FO_INVALID_ARGUMENT);
    oracle.remove_zone(mud);

    QueryOptions ghost;
    ghost.ignore_layers = 1;
    CHECK(std::isinf(searcher.hop_cost_at({0, 0}, {6, 0}, 9)) && searcher.hop_cost_at({0, 0}, {6, 0}, 9, ghost) == 6);
    CHECK(searcher.hop_costs(Places::at({0, 0}), Places::of({2, 6}), 9) == Numbers{2, INFINITY});
    CHECK(searcher.hop_costs(Places::of({2, 6}), Places::at({0, 0, 0, 0}), 9, ghost) == Numbers{2, 6});
    CHECK(searcher.hop_costs(Places::of({}), Places::of({2}), 9).empty());
    CHECK(error_of([&] { searcher.hop_cost_at({0}, {6, 0}, 9); }) == FO_INVALID_ARGUMENT);
    CHECK(error_of([&] { searcher.hop_costs(Places::at({0}), Places::of({2}), 9); }) == FO_INVALID_ARGUMENT);
}

TEST(the_wrapper_fills_smooths_and_snaps) {
    Oracle oracle(Numbers{}, 2);
    Searcher searcher(oracle);
    oracle.add_obstacle(FO_SHAPE_BOX, {4, -1, 6, 8});
    FillOptions filling;
    filling.progress = [](double) -> bool { throw Error(42, ""); };
    CHECK(error_of([&] { oracle.fill({0, 0}, {10, 10}, 0.01, filling); }) == 42);
    CHECK(error_of([&] { oracle.fill({0}, {10, 10}, 1); }) == FO_INVALID_ARGUMENT && oracle.id_bound() == 0);
    filling = {};
    QueryOptions options;
    filling.clearance = options.clearance = 0.5;
    Numbers points = oracle.get_points(oracle.fill({0, 0}, {10, 10}, 0.5, filling));
    CHECK(points.size() == 2 * size_t(oracle.id_bound()));
    for (size_t i = 0; i < points.size(); i += 2)
        CHECK(std::fabs(points[i] - 5) > 1.5 || points[i + 1] > 8);
    options.smooth = true;
    options.snap = 2;
    Route route = searcher.route(Place::at({4.2, 1}), Place::at({9, 1}), 1, options);
    CHECK(route && route.ids.front() != FO_NO_ID && route.ids.back() == FO_NO_ID && route.ids.size() < 12);
}

TEST(the_wrapper_takes_a_tank_and_gives_several_routes) {
    Oracle oracle = fork_oracle();
    Searcher searcher(oracle);
    QueryOptions options;
    options.tank = 1.5;
    options.refill = {4};
    CHECK(searcher.route(0, 2, 1.1, options).reason == FO_REASON_TANK && searcher.route(0, 2, 1.1).fuel.empty());
    options.tank = searcher.least_tank(0, 2, 1.1, options);
    CHECK(searcher.route(0, 2, 1.1, options).fuel == Numbers{2, 1, 0, 1, 0});
    for (auto &routes : {searcher.alternatives(0, 2, 1.1, 3), searcher.disjoint_routes(0, 2, 1.1, 3)})
        CHECK(routes.size() == 2 && routes[0].ids == Ids{0, 1, 2} && routes[1].ids == long_way && routes[1]);
    CHECK(searcher.alternatives(0, 2, 1.1, 3, 2).size() == 1 && searcher.disjoint_routes(0, 6, 1.1, 2).empty());
    CHECK(error_of([&] { searcher.alternatives(0, 2, 1.1, 3, {}, options); }) == FO_NOT_SUPPORTED);
    CHECK(searcher.spanning_radii({1, 0.5}) == Numbers{4, 1});
}

TEST(the_wrapper_takes_other_graphs_and_spaces) {
    Oracle oracle = fork_oracle();
    Searcher searcher(oracle);
    QueryOptions nearest, short_way;
    nearest.neighbors = 1;
    short_way.max_hops = 3;
    PrepareOptions preparing;
    preparing.neighbors = 1;
    oracle.prepare(9, preparing);
    CHECK(searcher.route(0, 2, 9, nearest).ids == Ids{0, 1, 2} && searcher.route(0, 2, 9).ids == Ids{0, 2});
    CHECK(searcher.route(0, 2, 1, short_way).reason == FO_REASON_LIMIT);
    preparing.neighbors = 0;
    CHECK(error_of([&] { oracle.prepare(9, preparing); }) == FO_INVALID_ARGUMENT);

    OracleOptions ring;
    ring.periods = {8, 0};
    ring.weights = {2, 1};
    Oracle wrapped({1, 0, 7, 0}, 2, ring);
    CHECK(Searcher(wrapped).distance(0, 1, 4) == 4);
    CHECK(wrapped.get_axes().periods == ring.periods && wrapped.get_axes().weights == ring.weights);
    CHECK(error_of([&] { Oracle({1, 0, 7}, 3, ring); }) == FO_INVALID_ARGUMENT);
    Oracle wide(Numbers(FO_MAX_WIDE_DIMENSION, 0), FO_MAX_WIDE_DIMENSION);
    CHECK(Searcher(wide).distance(Place::at(Numbers(FO_MAX_WIDE_DIMENSION, 1)), 0, 64) == 64);
}

TEST(the_wrapper_answers_each_query_for_analysis) {
    Oracle oracle = fork_oracle();
    Searcher searcher(oracle);
    Ids before, hops, nearest;
    CHECK(searcher.distances_from_nearest({0, 6}, 1, {}, &before, &hops, &nearest)[2] == 4 && before[2] == 5);
    CHECK(hops == Ids{0, -1, 4, 1, 2, 3, 0} && nearest == Ids{0, -1, 0, 0, 0, 0, 6});
    CHECK(searcher.distances_from(3, 1, {}, nullptr, &hops)[2] == 3 && hops[2] == 3);
    CHECK(searcher.distances_from(Place::at({-1, 0}), 1, {}, &before, &hops)[2] == 5 && hops[2] == 5 && before[2] == 5);
    PointList reached = searcher.reach({3}, 1);
    CHECK(reached.hops == Ids{0, 1, 1, 2, 3} && reached.sources == Ids(5, 3));
    CHECK(searcher.connecting_radius_of_sets({0, 3}, {6}).radius == 4);
    CHECK(searcher.farthest_points(0, 3, 4).ids.at(1) == 6);
    PointLists graph = searcher.hops(1), near = searcher.nearest_many({5, 0, 0, 3}, 1);
    CHECK(graph.starts == Ids{0, 1, 1, 2, 4, 6, 8, 8} && graph.ids[1] == 5 && graph.distances == Numbers(8, 1));
    CHECK(near.starts == Ids{0, 1, 2} && near.ids == Ids{6, 3} && near.distances == Numbers{1, 2});
    CHECK(searcher.within_many({5, 0, 0, 3}, 1).starts == Ids{0, 1, 1});
    CHECK(error_of([&] { searcher.within_many({5, 0, 0}, 1); }) == FO_INVALID_ARGUMENT);
}

TEST(the_wrappers_verdicts_last_and_keep_nothing_from_a_veto_that_threw) {
    Oracle oracle = fork_oracle();
    Searcher searcher(oracle);
    Verdicts verdicts(oracle, true);
    int asked = 0;
    QueryOptions options;
    options.verdicts = &verdicts;
    options.check = FO_CHECK_ROUTE;
    options.allow_point = [](Id, const double *) -> bool { throw Error(42, ""); };
    CHECK(error_of([&] { searcher.route(0, 2, 1.1, options); }) == 42 && verdicts.count() == 0);
    options.allow_point = [&](Id, const double *point) { return asked++, point[1] >= 0; };
    options.allow_hop = [&](Id, Id, auto, auto) { return asked++, true; };
    CHECK(searcher.route(0, 2, 1.1, options).ids == long_way && verdicts.count() == asked);
    asked = 0;
    CHECK(searcher.distance(2, 0, 1.1, options) == 4 && asked == 0);
    verdicts.forget(FO_SHAPE_BALL, {0.5, 1, 0.1});
    CHECK(searcher.distance(0, 2, 1.1, options) == 4 && asked == 1);
    verdicts.forget_all();
    Verdicts moved = std::move(verdicts);
    CHECK(moved.count() == 0 && error_of([&] { searcher.route(0, 2, 1.1, options); }) == FO_INVALID_ARGUMENT);
}
