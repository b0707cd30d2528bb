// The searcher. Include <fastoracle.hpp>, not this file.
#ifndef FASTORACLE_SEARCHER_HPP
#define FASTORACLE_SEARCHER_HPP

#include "oracle.hpp"

namespace fastoracle {

// Scratch memory for queries: one for each thread. `predecessors`, where it is not null, is filled too.
class Searcher {
public:
    explicit Searcher(const Oracle &oracle) : oracle_(oracle.get()), dimension_(oracle.dimension()) {
        fo_searcher *handle = nullptr;
        detail::check(fo_searcher_create(oracle_, &handle));
        handle_.reset(handle);
    }

    fo_searcher *get() const { return handle_.get(); }
    QueryStatistics get_statistics() const {
        auto result = detail::sized<QueryStatistics>();
        detail::check(fo_searcher_get_statistics(get(), &result));
        return result;
    }

    double distance(const Place &from, const Place &to, double radius, const QueryOptions &options = {}) {
        double result = 0;
        run(options, from, to, [&](auto c) { return fo_distance(get(), from.id, to.id, radius, c, &result); });
        return result;
    }
    Route route(const Place &from, const Place &to, double radius, const QueryOptions &options = {}) {
        auto result = detail::sized<fo_route_result>();
        run(options, from, to, [&](auto c) { return fo_route_detailed(get(), from.id, to.id, radius, c, &result); });
        return own(result);
    }
    Route route_nearest(View<Id> sources, View<Id> targets, double radius, const QueryOptions &options = {}) {
        auto result = detail::sized<fo_route_result>();
        run(options, [&](auto c) {
            return fo_route_nearest(get(), sources.data, sources.size, targets.data, targets.size, radius, c, &result);
        });
        return own(result);
    }
    Route resume(int64_t budget) {
        auto result = detail::sized<fo_route_result>();
        fo_status status = fo_resume(get(), budget, &result);
        paused_ ? paused_->finish(status) : detail::check(status);
        return own(result);
    }
    Gap connecting_radius(const Place &from, const Place &to, double radius = 0, const QueryOptions &options = {}) {
        auto gap = detail::sized<Gap>();
        run(options, from, to, [&](auto c) { return fo_connecting_radius(get(), from.id, to.id, radius, c, &gap); });
        return gap;
    }

    std::vector<double> distances_from(const Place &from, double radius, const QueryOptions &options = {},
                                       std::vector<Id> *predecessors = nullptr) {
        std::vector<double> result(id_bound());
        Id *before = room(predecessors, result.size());
        run(options, from, FO_NO_ID, [&](auto c) {
            return fo_distances_from_detailed(get(), from.id, radius, c, result.data(), before, int64_t(result.size()));
        });
        return result;
    }
    std::vector<double> distances(View<Id> pairs, double radius, const QueryOptions &options = {}) {
        std::vector<double> result(size_t(detail::rows(pairs.size, 2)));
        run(options, [&](auto c) { return fo_distances(get(), pairs.data, pairs.size / 2, radius, c, result.data()); });
        return result;
    }
    std::vector<double> matrix(View<Id> sources, View<Id> targets, double radius, const QueryOptions &options = {},
                               std::vector<Id> *predecessors = nullptr) {
        std::vector<double> result(size_t(sources.size * targets.size));
        Id *before = room(predecessors, result.size());
        run(options, [&](auto c) {
            return fo_matrix(get(), sources.data, sources.size, targets.data, targets.size, radius, c, result.data(),
                             before, int64_t(result.size()));
        });
        return result;
    }
    PointList reach(View<Id> sources, double radius, const QueryOptions &options = {}) {
        auto list = detail::sized<fo_point_list>();
        run(options, [&](auto c) { return fo_reach(get(), sources.data, sources.size, radius, c, &list); });
        return own(list);
    }
    Pieces pieces(double radius, const QueryOptions &options = {}) {
        Pieces found{0, std::vector<Id>(id_bound())};
        int64_t capacity = int64_t(found.labels.size());
        run(options, [&](auto c) { return fo_pieces(get(), radius, c, found.labels.data(), capacity, &found.count); });
        return found;
    }

    PointList nearest(View<double> point, int64_t count) { return list(fo_nearest, point, count); }
    PointList within(View<double> point, double radius) { return list(fo_within, point, radius); }
    std::vector<Id> in_box(View<double> center, View<double> half_sizes, View<double> axes = {}) {
        const double *frame = axes.size ? detail::exactly(axes, dimension_ * dimension_) : nullptr;
        return list(fo_in_box, center, detail::exactly(half_sizes, dimension_), frame).ids;
    }
    double hop_length(const Place &from, const Place &to) {
        double length = 0;
        run({}, from, to, [&](auto c) { return fo_hop_length(get(), from.id, to.id, c, &length); });
        return length;
    }

private:
    // Converts the options and runs the query. A paused query keeps its callbacks.
    template <class F> void run(const QueryOptions &options, const Place &from, const Place &to, F query) {
        fo_query_options c;
        detail::check(fo_query_options_init(&c, sizeof c));
        c.method = options.method;
        c.fewest_hops = options.fewest_hops;
        c.tolerance = options.tolerance;
        c.limit = options.limit;
        c.hop_cost = options.hop_cost;
        c.first_hop_range = options.first_hop_range;
        c.from_at = from.point.empty() ? nullptr : detail::exactly<double>(from.point, dimension_);
        c.to_at = to.point.empty() ? nullptr : detail::exactly<double>(to.point, dimension_);
        c.via = options.via.data();
        c.via_count = int64_t(options.via.size());
        c.avoid = options.avoid.data();
        c.avoid_count = int64_t(options.avoid.size());
        c.avoid_categories = options.avoid_categories;
        c.partial = options.partial;
        c.keep_out_spheres = options.keep_out_spheres.data();
        c.keep_out_sphere_count = detail::rows(int64_t(options.keep_out_spheres.size()), dimension_ + 1);
        c.keep_out_boxes = options.keep_out_boxes.data();
        c.keep_out_box_count = detail::rows(int64_t(options.keep_out_boxes.size()), 2 * dimension_);
        c.clearance = options.clearance;
        c.budget = options.budget;
        c.threads = options.threads;
        c.paper_constant = options.paper_constant;
        c.cancel_flag = options.cancel_flag;
        std::unique_ptr<detail::Callbacks> callbacks;
        if (options.allow_hop || options.progress) {
            callbacks.reset(new detail::Callbacks{options.allow_hop, options.progress, {}});
            c.allow_hop = options.allow_hop ? callbacks->on_hop : nullptr;
            c.progress = callbacks->on_progress;
            c.context = callbacks.get();
        }
        fo_status status = query(&c);
        detail::Callbacks *used = callbacks.get();
        if (status == FO_PAUSED)
            paused_ = std::move(callbacks);
        used ? used->finish(status) : detail::check(status);
    }
    template <class F> void run(const QueryOptions &options, F query) { run(options, FO_NO_ID, FO_NO_ID, query); }
    template <class F, class... A> PointList list(F function, View<double> point, A... arguments) {
        auto result = detail::sized<fo_point_list>();
        detail::check(function(get(), detail::exactly(point, dimension_), arguments..., &result));
        return own(result);
    }
    size_t id_bound() const { return size_t(detail::id_bound(oracle_)); }
    static Id *room(std::vector<Id> *ids, size_t size) { return ids ? (ids->resize(size), ids->data()) : nullptr; }
    static Route own(const fo_route_result &r) {
        return {r.status, r.proof, detail::copy(r.ids, r.count), r.length, r.cost, r.lower_bound};
    }
    static PointList own(const fo_point_list &l) {
        return {detail::copy(l.ids, l.count), detail::copy(l.distances, l.count),
                detail::copy(l.predecessors, l.count)};
    }

    fo_oracle *oracle_;
    int32_t dimension_;
    std::unique_ptr<detail::Callbacks> paused_;
    std::unique_ptr<fo_searcher, detail::Destroyer<fo_searcher_destroy>> handle_;
};

} // namespace fastoracle

#endif
