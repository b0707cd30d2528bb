// The calls through the C interface. A call that fails leaves an answer that differs from the others'.
#include "world.hpp"

template <class T> static T sized() {
    T result{};
    result.size = sizeof result;
    return result;
}

static double cost_of(const fo_route_list &list) {
    double sum = 0;
    for (int64_t route = 0; route < list.count; route++)
        sum += list.routes[route]->cost;
    return sum;
}

void in_c(const Job &job) {
    fastoracle::Oracle owner = oracle_of(job);
    fastoracle::Searcher searcher_owner(owner);
    fo_oracle *oracle = owner.get(), *other = nullptr;
    fo_searcher *searcher = searcher_owner.get();
    const Ids avoid = job.list<int64_t>("avoid"), refill = job.list<int64_t>("refill"), pairs = job.pairs();
    fo_query_options own, *options = &own;
    fo_query_options_init(options, sizeof own);
    read_options(job, own);
    own.avoid = avoid.data();
    own.avoid_count = int64_t(avoid.size());
    own.refill = refill.data();
    own.refill_count = int64_t(refill.size());
    if (job.has("veto"))
        own.allow_hop = [](void *, int64_t from, int64_t to, const double *, const double *) {
            return +allows(from, to);
        };

    const int64_t *sources = job.sources.data(), *targets = job.targets.data(), ends = int64_t(job.sources.size());
    const int64_t bound = job.point_count;
    const std::vector<char> saved = job.call == "load" ? owner.save_buffer() : std::vector<char>();
    const std::vector<uint8_t> cells = job.list<uint8_t>("cells");
    const double radius = job.radius, *places = job.places.data();
    Doubles field(bound), each(ends), rows(job.places.size()), matrix(job.call == "matrix" ? ends * ends : 0);
    Ids labels(bound);
    auto found = sized<fo_route_result>();
    auto routes = sized<fo_route_list>();
    auto list = sized<fo_point_list>();
    auto lists = sized<fo_point_lists>();
    auto gap = sized<fo_gap>();
    int64_t number = 0;

    auto route = [&](size_t end) {
        own.from_at = own.snap ? job.place(end) : nullptr;
        fo_status status =
            fo_route_detailed(searcher, own.snap ? FO_NO_ID : sources[end], targets[end], radius, options, &found);
        while (status == FO_PAUSED)
            status = fo_resume(searcher, own.budget, &found);
        return found.cost;
    };
    auto move = [&](size_t end) {
        return fo_oracle_move(oracle, sources[end], job.place(end)) +
               fo_oracle_move(oracle, sources[end], job.point(sources[end]));
    };
    auto churn = [&](size_t end) {
        fo_oracle_remove(oracle, sources[end]);
        return fo_oracle_insert(oracle, job.point(sources[end]), &number);
    };
    auto dig = [&](size_t end) {
        const double *at = job.point(sources[end]);
        const int64_t low[] = {int64_t(at[0]), int64_t(at[1])}, counts[] = {1, 1};
        const uint8_t free = 0;
        return fo_oracle_set_cells(oracle, 0, low, counts, &free, 1), route(end);
    };
    auto nearest = [&](size_t end) {
        return fo_nearest(searcher, job.place(end), job.count, &list), list.distances[list.count - 1];
    };
    auto disjoint = [&](size_t end) {
        fo_disjoint_routes(searcher, sources[end], targets[end], radius, job.count, options, &routes);
        return cost_of(routes);
    };
    auto within = [&](size_t end) { return fo_within(searcher, job.place(end), radius, &list), list.count; };

    Calls calls;
    calls["build"] = [&] {
        return fo_oracle_create(job.points.data(), bound, job.dimension, nullptr, &other), fo_oracle_destroy(other);
    };
    calls["load"] = [&] {
        return fo_oracle_load_buffer(saved.data(), int64_t(saved.size()), nullptr, &other), fo_oracle_destroy(other);
    };
    calls["move"] = [&] { return job.for_each_end(move); };
    calls["churn"] = [&] { return job.for_each_end(churn); };
    calls["get_points"] = [&] { return fo_oracle_get_points(oracle, sources, rows.data(), ends), rows.back(); };
    calls["nearest"] = [&] { return job.for_each_end(nearest); };
    calls["within"] = [&] { return job.for_each_end(within); };
    calls["nearest_many"] = [&] {
        return fo_nearest_many(searcher, places, ends, job.count, options, &lists),
               lists.distances[lists.starts[ends] - 1];
    };
    calls["within_many"] = [&] {
        return fo_within_many(searcher, places, ends, radius, options, &lists), lists.starts[ends];
    };
    calls["hops"] = [&] { return fo_hops(searcher, radius, options, &lists), lists.starts[bound]; };
    calls["route"] = [&] { return job.for_each_end(route); };
    calls["alternatives"] = [&] {
        return fo_alternatives(searcher, *sources, *targets, radius, job.count, nullptr, options, &routes),
               cost_of(routes);
    };
    calls["disjoint"] = [&] { return job.for_each_end(disjoint); };
    calls["hop_costs"] = [&] {
        fo_hop_costs(searcher, sources, nullptr, ends, targets, nullptr, ends, INFINITY, options, each.data());
        return finite_sum(each);
    };
    calls["dig"] = [&] { return job.for_each_end(dig); };
    calls["fill"] = [&] {
        fastoracle::Oracle empty(Doubles(), 2);
        add_cells(empty, cells);
        const double low[] = {0, 0}, high[] = {double(side_of(cells)), double(side_of(cells))};
        const int64_t *ids;
        return fo_fill(fastoracle::Searcher(empty).get(), low, high, radius / 2, nullptr, &ids, &number), number;
    };
    calls["route_nearest"] = [&] {
        return fo_route_nearest(searcher, sources, ends, targets, ends, radius, options, &found), found.cost;
    };
    calls["distances"] = [&] {
        return fo_distances(searcher, pairs.data(), ends, radius, options, each.data()), finite_sum(each);
    };
    calls["field"] = [&] {
        return fo_distances_from(searcher, *sources, radius, options, field.data(), bound), field[*targets];
    };
    calls["field_to"] = [&] {
        return fo_distances_to(searcher, *targets, radius, options, field.data(), nullptr, bound), field[*sources];
    };
    calls["matrix"] = [&] {
        fo_matrix(searcher, sources, ends, targets, ends, radius, options, matrix.data(), nullptr, ends * ends);
        return finite_sum(matrix);
    };
    calls["reach"] = [&] { return fo_reach(searcher, sources, ends, radius, options, &list), list.count; };
    calls["farthest"] = [&] {
        return fo_farthest_points(searcher, *sources, job.count, radius, options, &list),
               list.distances[list.count - 1];
    };
    calls["pieces"] = [&] { return fo_pieces(searcher, radius, options, labels.data(), bound, &number), number; };
    calls["gap"] = [&] { return fo_connecting_radius(searcher, *sources, *targets, 0, options, &gap), gap.radius; };
    calls["spanning"] = [&] { return fo_spanning_radii(searcher, &job.share, 1, options, each.data()), each[0]; };
    measure(job, calls);
}
