// The calls through the C++ wrapper.
#include "world.hpp"

using namespace fastoracle;

static double cost_of(const std::vector<Route> &routes) {
    double sum = 0;
    for (const Route &route : routes)
        sum += route.cost;
    return sum;
}

void in_cpp(const Job &job) {
    Oracle oracle = oracle_of(job);
    Searcher searcher(oracle);
    QueryOptions options;
    read_options(job, options);
    options.avoid = job.list<Id>("avoid");
    options.refill = job.list<Id>("refill");
    if (job.has("veto"))
        options.allow_hop = [](Id from, Id to, const double *, const double *) { return allows(from, to); };
    const Ids &sources = job.sources, &targets = job.targets, pairs = job.pairs();
    const std::vector<char> saved = job.call == "load" ? oracle.save_buffer() : std::vector<char>();
    const std::vector<uint8_t> cells = job.list<uint8_t>("cells");
    const double radius = job.radius, side = double(side_of(cells));
    auto row = [&](const double *first) { return View<double>(first, job.dimension); };
    auto route = [&](size_t end) {
        Place from = options.snap ? Place::at(row(job.place(end))) : Place(sources[end]);
        Route found = searcher.route(from, targets[end], radius, options);
        while (found.status == FO_PAUSED)
            found = searcher.resume(options.budget);
        return found.cost;
    };
    auto move = [&](size_t end) {
        oracle.move(sources[end], row(job.place(end)));
        oracle.move(sources[end], row(job.point(sources[end])));
        return 0;
    };
    auto churn = [&](size_t end) {
        oracle.remove(sources[end]);
        return oracle.insert(row(job.point(sources[end]))) - sources[end];
    };
    auto dig = [&](size_t end) {
        const double *at = job.point(sources[end]);
        oracle.set_cells(0, {int64_t(at[0]), int64_t(at[1])}, {1, 1}, {0});
        return route(end);
    };
    auto nearest = [&](size_t end) { return searcher.nearest(row(job.place(end)), job.count).distances.back(); };
    auto disjoint = [&](size_t end) {
        return cost_of(searcher.disjoint_routes(sources[end], targets[end], radius, job.count, options));
    };
    auto within = [&](size_t end) { return searcher.within(row(job.place(end)), radius).ids.size(); };

    Calls calls;
    calls["build"] = [&] { return Oracle(job.points, job.dimension), 0; };
    calls["load"] = [&] { return Oracle::load_buffer(saved), 0; };
    calls["move"] = [&] { return job.for_each_end(move); };
    calls["churn"] = [&] { return job.for_each_end(churn); };
    calls["get_points"] = [&] { return oracle.get_points(sources).back(); };
    calls["nearest"] = [&] { return job.for_each_end(nearest); };
    calls["within"] = [&] { return job.for_each_end(within); };
    calls["nearest_many"] = [&] { return searcher.nearest_many(job.places, job.count, options).distances.back(); };
    calls["within_many"] = [&] { return searcher.within_many(job.places, radius, options).ids.size(); };
    calls["hops"] = [&] { return searcher.hops(radius, options).ids.size(); };
    calls["route"] = [&] { return job.for_each_end(route); };
    calls["alternatives"] = [&] {
        return cost_of(searcher.alternatives(sources[0], targets[0], radius, job.count, {}, options));
    };
    calls["disjoint"] = [&] { return job.for_each_end(disjoint); };
    calls["hop_costs"] = [&] {
        return finite_sum(searcher.hop_costs(Places::of(sources), Places::of(targets), INFINITY, options));
    };
    calls["dig"] = [&] { return job.for_each_end(dig); };
    calls["fill"] = [&] {
        Oracle empty(Doubles(), 2);
        add_cells(empty, cells);
        return empty.fill({0, 0}, {side, side}, radius / 2).size();
    };
    calls["route_nearest"] = [&] { return searcher.route_nearest(sources, targets, radius, options).cost; };
    calls["distances"] = [&] { return finite_sum(searcher.distances(pairs, radius, options)); };
    calls["field"] = [&] { return searcher.distances_from(sources[0], radius, options)[targets[0]]; };
    calls["field_to"] = [&] { return searcher.distances_to(targets[0], radius, options)[sources[0]]; };
    calls["matrix"] = [&] { return finite_sum(searcher.matrix(sources, targets, radius, options)); };
    calls["reach"] = [&] { return searcher.reach(sources, radius, options).ids.size(); };
    calls["farthest"] = [&] {
        return searcher.farthest_points(sources[0], job.count, radius, options).distances.back();
    };
    calls["pieces"] = [&] { return searcher.pieces(radius, options).count; };
    calls["gap"] = [&] { return searcher.connecting_radius(sources[0], targets[0], 0, options).radius; };
    calls["spanning"] = [&] { return searcher.spanning_radii({job.share}, options)[0]; };
    measure(job, calls);
}
