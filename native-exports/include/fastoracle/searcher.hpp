// The searcher. Include <fastoracle.hpp>, not this file.
#ifndef FASTORACLE_SEARCHER_HPP
#define FASTORACLE_SEARCHER_HPP

#include "verdicts.hpp"

FASTORACLE_BEGIN_NAMESPACE

// Scratch memory for queries: one for each thread. A vector given by pointer is filled too, unless null.
class Searcher {
public:
    static Result<Searcher> create(const Oracle &oracle) {
        detail::Steps steps;
        fo_searcher *handle = nullptr;
        steps.call(fo_searcher_create, oracle.get(), &handle);
        return steps.done(Searcher(oracle, handle));
    }
#if FASTORACLE_EXCEPTIONS
    explicit Searcher(const Oracle &oracle) : Searcher(create(oracle)) {}
#endif

    fo_searcher *get() const { return handle_.get(); }
    Result<QueryStatistics> get_statistics() const {
        detail::Steps steps;
        auto result = detail::sized<QueryStatistics>();
        steps.call(fo_searcher_get_statistics, get(), &result);
        return steps.done(result);
    }

    Result<double> distance(const Place &from, const Place &to, double radius, const QueryOptions &options = {}) {
        return measure(fo_distance, from, to, radius, options);
    }
    Result<Route> route(const Place &from, const Place &to, double radius, const QueryOptions &options = {}) {
        detail::Steps steps;
        auto result = detail::sized<fo_route_result>();
        run(steps, options, from, to,
            [&](auto c) { return fo_route_detailed(get(), from.id, to.id, radius, c, &result); });
        return steps.done(own(result));
    }
    Result<Route> route_nearest(View<Id> sources, View<Id> targets, double radius, const QueryOptions &options = {}) {
        return route_nearest(FO_NO_ID, sources, targets, radius, options);
    }
    // From one Place. It is a template so that a braced list, such as {0}, always means sources.
    template <class P, class = std::enable_if_t<std::is_same_v<P, Place>>>
    Result<Route> route_nearest(const P &from, View<Id> targets, double radius, const QueryOptions &options = {}) {
        return route_nearest(from, {from.id}, targets, radius, options);
    }
    Result<Route> resume(int64_t budget) {
        detail::Steps steps;
        auto result = detail::sized<fo_route_result>();
        fo_status status = fo_resume(get(), budget, &result);
        if (paused_)
            paused_->rethrow();
        steps.note(status);
        return steps.done(own(result));
    }
    Result<double> least_tank(const Place &from, const Place &to, double radius, const QueryOptions &options = {}) {
        return measure(fo_least_tank, from, to, radius, options);
    }
    Result<std::vector<Route>> alternatives(const Place &from, const Place &to, double radius, int64_t count,
                                            std::optional<double> apart = {}, const QueryOptions &options = {}) {
        return list_routes(fo_alternatives, from, to, options, radius, count, apart ? &*apart : nullptr);
    }
    Result<std::vector<Route>> disjoint_routes(const Place &from, const Place &to, double radius, int64_t count,
                                               const QueryOptions &options = {}) {
        return list_routes(fo_disjoint_routes, from, to, options, radius, count);
    }
    Result<Gap> connecting_radius(const Place &from, const Place &to, double radius = 0,
                                  const QueryOptions &options = {}) {
        detail::Steps steps;
        auto gap = detail::sized<Gap>();
        run(steps, options, from, to,
            [&](auto c) { return fo_connecting_radius(get(), from.id, to.id, radius, c, &gap); });
        return steps.done(gap);
    }
    Result<Gap> connecting_radius_of_sets(View<Id> sources, View<Id> targets, double radius = 0,
                                          const QueryOptions &options = {}) {
        detail::Steps steps;
        auto gap = detail::sized<Gap>();
        run(steps, options, [&](auto c) {
            return fo_connecting_radius_of_sets(get(), sources.data, sources.size, targets.data, targets.size, radius,
                                                c, &gap);
        });
        return steps.done(gap);
    }

    Result<double> hop_cost(const Place &from, const Place &to, double radius, const QueryOptions &options = {}) {
        return measure(fo_hop_cost, from, to, radius, options);
    }
    // Unlike a Place, a View copies nothing, so these two do not allocate.
    Result<double> hop_cost_at(View<double> from, View<double> to, double radius) {
        detail::Steps steps;
        double cost = 0;
        steps.call(fo_hop_cost_at, get(), steps.exactly(from, dimension_), steps.exactly(to, dimension_), radius,
                   nullptr, &cost);
        return steps.done(cost);
    }
    Result<double> hop_cost_at(View<double> from, View<double> to, double radius, const QueryOptions &options) {
        detail::Steps steps;
        const double *start = steps.exactly(from, dimension_), *end = steps.exactly(to, dimension_);
        double cost = 0;
        run(steps, options, [&](auto c) { return fo_hop_cost_at(get(), start, end, radius, c, &cost); });
        return steps.done(cost);
    }
    Result<std::vector<double>> hop_costs(Places sources, Places targets, double radius,
                                          const QueryOptions &options = {}) {
        detail::Steps steps;
        int64_t starts = sources.ids.size + steps.rows(sources.points.size, dimension_);
        int64_t ends = targets.ids.size + steps.rows(targets.points.size, dimension_);
        std::vector<double> costs(size_t(starts == 1 ? ends : starts));
        run(steps, options, [&](auto c) {
            return fo_hop_costs(get(), sources.ids.data, sources.points.data, starts, targets.ids.data,
                                targets.points.data, ends, radius, c, costs.data());
        });
        return steps.done(std::move(costs));
    }

    Result<std::vector<double>> distances_from(const Place &from, double radius, const QueryOptions &options = {},
                                               std::vector<Id> *predecessors = nullptr,
                                               std::vector<int64_t> *hops = nullptr) {
        detail::Steps steps;
        std::vector<double> result(id_bound(steps));
        int64_t capacity = int64_t(result.size());
        Id *before = room(predecessors, result.size()), *counts = room(hops, result.size());
        run(steps, options, from, FO_NO_ID, [&](auto c) {
            return hops ? fo_distances_from_nearest(get(), &from.id, from.point.empty() ? 1 : 0, radius, c,
                                                    result.data(), before, counts, nullptr, capacity)
                        : fo_distances_from_detailed(get(), from.id, radius, c, result.data(), before, capacity);
        });
        return steps.done(std::move(result));
    }
    Result<std::vector<double>> distances_from_nearest(View<Id> sources, double radius,
                                                       const QueryOptions &options = {},
                                                       std::vector<Id> *predecessors = nullptr,
                                                       std::vector<int64_t> *hops = nullptr,
                                                       std::vector<Id> *nearest = nullptr) {
        detail::Steps steps;
        std::vector<double> result(id_bound(steps));
        size_t size = result.size();
        Id *before = room(predecessors, size), *counts = room(hops, size), *starts = room(nearest, size);
        run(steps, options, [&](auto c) {
            return fo_distances_from_nearest(get(), sources.data, sources.size, radius, c, result.data(), before,
                                             counts, starts, int64_t(size));
        });
        return steps.done(std::move(result));
    }
    Result<std::vector<double>> distances_to(const Place &to, double radius, const QueryOptions &options = {},
                                             std::vector<Id> *next_stops = nullptr) {
        detail::Steps steps;
        std::vector<double> result(id_bound(steps));
        Id *after = room(next_stops, result.size());
        run(steps, options, FO_NO_ID, to, [&](auto c) {
            return fo_distances_to(get(), to.id, radius, c, result.data(), after, int64_t(result.size()));
        });
        return steps.done(std::move(result));
    }
    Result<std::vector<double>> distances_to_nearest(View<Id> targets, double radius, const QueryOptions &options = {},
                                                     std::vector<Id> *next_stops = nullptr) {
        detail::Steps steps;
        std::vector<double> result(id_bound(steps));
        Id *after = room(next_stops, result.size());
        run(steps, options, [&](auto c) {
            return fo_distances_to_nearest(get(), targets.data, targets.size, radius, c, result.data(), after,
                                           int64_t(result.size()));
        });
        return steps.done(std::move(result));
    }
    Result<std::vector<double>> distances(View<Id> pairs, double radius, const QueryOptions &options = {}) {
        detail::Steps steps;
        std::vector<double> result(size_t(steps.rows(pairs.size, 2)));
        run(steps, options,
            [&](auto c) { return fo_distances(get(), pairs.data, pairs.size / 2, radius, c, result.data()); });
        return steps.done(std::move(result));
    }
    Result<std::vector<double>> matrix(View<Id> sources, View<Id> targets, double radius,
                                       const QueryOptions &options = {}, std::vector<Id> *predecessors = nullptr) {
        detail::Steps steps;
        std::vector<double> result(size_t(sources.size * targets.size));
        Id *before = room(predecessors, result.size());
        run(steps, options, [&](auto c) {
            return fo_matrix(get(), sources.data, sources.size, targets.data, targets.size, radius, c, result.data(),
                             before, int64_t(result.size()));
        });
        return steps.done(std::move(result));
    }
    Result<PointList> reach(View<Id> sources, double radius, const QueryOptions &options = {}) {
        detail::Steps steps;
        auto list = detail::sized<fo_point_list>();
        run(steps, options, [&](auto c) { return fo_reach(get(), sources.data, sources.size, radius, c, &list); });
        return steps.done(own(list));
    }
    Result<Pieces> pieces(double radius, const QueryOptions &options = {}) {
        detail::Steps steps;
        Pieces found{0, std::vector<Id>(id_bound(steps))};
        int64_t capacity = int64_t(found.labels.size());
        run(steps, options,
            [&](auto c) { return fo_pieces(get(), radius, c, found.labels.data(), capacity, &found.count); });
        return steps.done(std::move(found));
    }
    Result<std::vector<double>> spanning_radii(View<double> shares, const QueryOptions &options = {}) {
        detail::Steps steps;
        std::vector<double> radii(static_cast<size_t>(shares.size));
        run(steps, options,
            [&](auto c) { return fo_spanning_radii(get(), shares.data, shares.size, c, radii.data()); });
        return steps.done(std::move(radii));
    }
    Result<PointList> farthest_points(Id first, int64_t count, double radius, const QueryOptions &options = {}) {
        detail::Steps steps;
        auto list = detail::sized<fo_point_list>();
        run(steps, options, [&](auto c) { return fo_farthest_points(get(), first, count, radius, c, &list); });
        return steps.done(own(list));
    }
    Result<PointLists> hops(double radius, const QueryOptions &options = {}) {
        detail::Steps steps;
        auto lists = detail::sized<fo_point_lists>();
        run(steps, options, [&](auto c) { return fo_hops(get(), radius, c, &lists); });
        return steps.done(own(lists));
    }

    Result<void> start_distances_from(const Place &from, double radius, const QueryOptions &options = {}) {
        return start(options, from, FO_NO_ID,
                     [&](auto c) { return fo_start_distances_from(get(), from.id, radius, c); });
    }
    Result<void> start_distances_to(const Place &to, double radius, const QueryOptions &options = {}) {
        return start(options, FO_NO_ID, to, [&](auto c) { return fo_start_distances_to(get(), to.id, radius, c); });
    }
    Result<void> start_distances_to_nearest(View<Id> targets, double radius, const QueryOptions &options = {}) {
        return start(options, FO_NO_ID, FO_NO_ID, [&](auto c) {
            return fo_start_distances_to_nearest(get(), targets.data, targets.size, radius, c);
        });
    }
    // Empty while there is more to do. It sizes the vectors, which must be the same each time.
    Result<std::optional<fo_route_proof>> resume_distances(int64_t budget, std::vector<double> &distances,
                                                           std::vector<Id> *stops = nullptr) {
        detail::Steps steps;
        distances.resize(started_ids_, std::numeric_limits<double>::infinity());
        if (stops)
            stops->resize(started_ids_, FO_NO_ID);
        fo_route_proof proof = FO_PROOF_STALE;
        fo_status status = fo_resume_distances(get(), budget, distances.data(), stops ? stops->data() : nullptr,
                                               int64_t(started_ids_), &proof);
        if (paused_)
            paused_->rethrow();
        steps.note(status);
        return steps.done(status == FO_OK ? std::optional(proof) : std::nullopt);
    }
    Result<void> forget_verdicts() {
        detail::Steps steps;
        steps.call(fo_searcher_forget_verdicts, get());
        return steps.done();
    }
    Result<void> reserve(int64_t bytes) {
        detail::Steps steps;
        steps.call(fo_searcher_reserve, get(), bytes);
        return steps.done();
    }

    Result<PointList> nearest(View<double> point, int64_t count) {
        detail::Steps steps;
        return steps.done(list(steps, fo_nearest, point, count));
    }
    Result<PointList> within(View<double> point, double radius) {
        detail::Steps steps;
        return steps.done(list(steps, fo_within, point, radius));
    }
    Result<PointLists> nearest_many(View<double> points, int64_t count, const QueryOptions &options = {}) {
        return list_many(fo_nearest_many, points, count, options);
    }
    Result<PointLists> within_many(View<double> points, double radius, const QueryOptions &options = {}) {
        return list_many(fo_within_many, points, radius, options);
    }
    Result<std::vector<Id>> in_box(View<double> center, View<double> half_sizes, View<double> axes = {}) {
        detail::Steps steps;
        const double *frame = steps.none_or_exactly(axes, dimension_ * dimension_);
        return steps.done(list(steps, fo_in_box, center, steps.exactly(half_sizes, dimension_), frame).ids);
    }
    Result<double> hop_length(const Place &from, const Place &to) {
        detail::Steps steps;
        double length = 0;
        run(steps, {}, from, to, [&](auto c) { return fo_hop_length(get(), from.id, to.id, c, &length); });
        return steps.done(length);
    }

private:
    Searcher(const Oracle &oracle, fo_searcher *handle)
        : oracle_(oracle.get()), dimension_(oracle.dimension()), handle_(handle) {}

    // Converts the options and runs the query. A paused query keeps its callbacks.
    template <class F>
    void run(detail::Steps &steps, const QueryOptions &options, const Place &from, const Place &to, F query) {
        fo_query_options c;
        steps.call(fo_query_options_init, &c, int64_t(sizeof c));
        // BEGIN GENERATED cpp_options(fo_query_options), by native-exports/generate.py
        c.method = options.method;
        c.fewest_hops = options.fewest_hops;
        c.tolerance = options.tolerance;
        if (options.limit != std::numeric_limits<double>::infinity())
            c.limit = options.limit;
        c.hop_cost = options.hop_cost;
        if (options.first_hop_range != 1)
            c.first_hop_range = options.first_hop_range;
        c.avoid_categories = options.avoid_categories;
        c.partial = options.partial;
        c.clearance = options.clearance;
        c.budget = options.budget;
        c.threads = options.threads;
        c.paper_constant = options.paper_constant;
        if (options.power != 1)
            c.power = options.power;
        c.ignore_layers = options.ignore_layers;
        c.check = options.check;
        if (options.neighbors != -1)
            c.neighbors = options.neighbors;
        if (options.max_hops != -1)
            c.max_hops = options.max_hops;
        c.smooth = options.smooth;
        c.snap = options.snap;
        if (options.tank != std::numeric_limits<double>::infinity())
            c.tank = options.tank;
        // END GENERATED
        c.from_at = steps.none_or_exactly(from.point, dimension_);
        c.to_at = steps.none_or_exactly(to.point, dimension_);
        c.via = options.via.data();
        c.via_count = int64_t(options.via.size());
        c.avoid = options.avoid.data();
        c.avoid_count = int64_t(options.avoid.size());
        c.refill = options.refill.empty() ? nullptr : options.refill.data();
        c.refill_count = int64_t(options.refill.size());
        c.keep_out_spheres = options.keep_out_spheres.data();
        c.keep_out_sphere_count = steps.rows(int64_t(options.keep_out_spheres.size()), dimension_ + 1);
        c.keep_out_boxes = options.keep_out_boxes.data();
        c.keep_out_box_count = steps.rows(int64_t(options.keep_out_boxes.size()), 2 * dimension_);
        c.layer_weights = options.layer_weights.empty() ? nullptr : options.layer_weights.data();
        c.layer_weight_count = int64_t(options.layer_weights.size());
        c.cancel_flag = options.cancel_flag;
        c.verdicts = options.verdicts ? options.verdicts->get() : nullptr;
        steps.expect(c.verdicts || !options.verdicts, "The verdicts have been moved to another object.");
        std::unique_ptr<detail::Callbacks> callbacks;
        if (options.allow_hop || options.allow_point || options.progress) {
            callbacks.reset(new detail::Callbacks{options.allow_hop, options.progress, options.allow_point});
            c.allow_point = options.allow_point ? callbacks->on_point : nullptr;
            c.allow_hop = options.allow_hop ? callbacks->on_hop : nullptr;
            c.progress = callbacks->on_progress;
            c.context = callbacks.get();
        }
        if (steps.failed())
            return;
        fo_status status = query(&c);
        detail::Callbacks *used = callbacks.get();
        if (status == FO_PAUSED)
            paused_ = std::move(callbacks);
        if (used)
            used->rethrow(c.verdicts);
        steps.note(status);
    }
    template <class F> void run(detail::Steps &steps, const QueryOptions &options, F query) {
        run(steps, options, FO_NO_ID, FO_NO_ID, query);
    }
    Result<Route> route_nearest(const Place &from, View<Id> sources, View<Id> targets, double radius,
                                const QueryOptions &options) {
        detail::Steps steps;
        auto result = detail::sized<fo_route_result>();
        run(steps, options, from, FO_NO_ID, [&](auto c) {
            return fo_route_nearest(get(), sources.data, sources.size, targets.data, targets.size, radius, c, &result);
        });
        return steps.done(own(result));
    }
    template <class F>
    Result<double> measure(F function, const Place &from, const Place &to, double radius, const QueryOptions &options) {
        detail::Steps steps;
        double result = 0;
        run(steps, options, from, to, [&](auto c) { return function(get(), from.id, to.id, radius, c, &result); });
        return steps.done(result);
    }
    template <class F, class... A>
    Result<std::vector<Route>> list_routes(F function, const Place &from, const Place &to, const QueryOptions &options,
                                           A... arguments) {
        detail::Steps steps;
        auto found = detail::sized<fo_route_list>();
        run(steps, options, from, to, [&](auto c) { return function(get(), from.id, to.id, arguments..., c, &found); });
        std::vector<Route> routes;
        for (int64_t i = 0; i < found.count; i++)
            routes.push_back(own(*found.routes[i]));
        return steps.done(std::move(routes));
    }
    template <class F> Result<void> start(const QueryOptions &options, const Place &from, const Place &to, F query) {
        detail::Steps steps;
        run(steps, options, from, to, query);
        if (!steps.failed())
            started_ids_ = id_bound(steps);
        return steps.done();
    }
    template <class F, class... A>
    PointList list(detail::Steps &steps, F function, View<double> point, A... arguments) {
        auto result = detail::sized<fo_point_list>();
        steps.call(function, get(), steps.exactly(point, dimension_), arguments..., &result);
        return own(result);
    }
    template <class F, class T>
    Result<PointLists> list_many(F function, View<double> points, T extent, const QueryOptions &options) {
        detail::Steps steps;
        int64_t count = steps.rows(points.size, dimension_);
        auto lists = detail::sized<fo_point_lists>();
        run(steps, options, [&](auto c) { return function(get(), points.data, count, extent, c, &lists); });
        return steps.done(own(lists));
    }
    size_t id_bound(detail::Steps &steps) const {
        Id bound = 0;
        steps.call(fo_oracle_id_bound, oracle_, &bound);
        return size_t(bound);
    }
    static Id *room(std::vector<Id> *ids, size_t size) { return ids ? (ids->resize(size), ids->data()) : nullptr; }
    static Route own(const fo_route_result &r) {
        return {r.status,     r.proof,       detail::copy(r.ids, r.count),       r.length,
                r.cost,       r.lower_bound, detail::copy(r.links, r.count - 1), r.reason,
                r.failed_end, r.obstacle,    detail::copy(r.fuel, r.count)};
    }
    static PointList own(const fo_point_list &l) {
        return {detail::copy(l.ids, l.count), detail::copy(l.distances, l.count), detail::copy(l.predecessors, l.count),
                detail::copy(l.hops, l.count), detail::copy(l.sources, l.count)};
    }
    static PointLists own(const fo_point_lists &l) {
        int64_t count = l.starts ? l.starts[l.row_count] : 0;
        return {detail::copy(l.starts, l.row_count + 1), detail::copy(l.ids, count), detail::copy(l.distances, count)};
    }

    fo_oracle *oracle_;
    int32_t dimension_;
    size_t started_ids_ = 0;
    std::unique_ptr<detail::Callbacks> paused_;
    std::unique_ptr<fo_searcher, detail::Destroyer<fo_searcher_destroy>> handle_;
};

FASTORACLE_END_NAMESPACE

#endif
