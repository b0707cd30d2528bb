// The samples in an oracle, and the verdicts on them. Include <fastoracle/ompl.hpp>, not this file.
#ifndef FASTORACLE_OMPL_ROADMAP_HPP
#define FASTORACLE_OMPL_ROADMAP_HPP

#include "../../fastoracle.h"
#include "checker.hpp"
#include "region.hpp"

#include <ompl/base/PlannerTerminationCondition.h>

#include <exception>
#include <memory>
#include <utility>

namespace fastoracle::planning {

using Ids = std::vector<int64_t>;

// No sample is ever removed, so ids count up from 0.
class Roadmap {
public:
    Roadmap(const Axes &axes, Checker &checker) : dimension_(axes.size()), checker_(checker) {
        Point periods, weights;
        for (const Axis &axis : axes) {
            periods.push_back(axis.wraps ? 2 * Pi : 0);
            weights.push_back(axis.weight);
        }
        fo_oracle_options options;
        checked(fo_oracle_options_init(&options, sizeof options));
        options.periods = periods.data();
        options.weights = weights.data();
        oracle_ = make<OracleHandle>(fo_oracle_create, nullptr, 0, int32_t(dimension_), &options);
        searcher_ = make<SearcherHandle>(fo_searcher_create, oracle_.get());
        forget_verdicts(true);
    }

    int64_t size() const { return int64_t(samples_.size()); }
    const double *operator[](int64_t id) const { return &rows_[size_t(id) * dimension_]; }
    Point point(int64_t id) const { return {(*this)[id], (*this)[id] + dimension_}; }
    bool is_refused(int64_t id) const { return samples_[size_t(id)].validity == Validity::Refused; }
    const std::vector<std::pair<int64_t, int64_t>> &valid_motions() const { return valid_motions_; }
    bool is_symmetric() const { return is_symmetric_; }

    void forget_verdicts(bool is_symmetric) {
        verdicts_ = make<VerdictsHandle>(fo_verdicts_create, oracle_.get(), is_symmetric);
        is_symmetric_ = is_symmetric;
        valid_motions_.clear();
        for (Sample &sample : samples_)
            sample.validity = Validity::Unknown;
    }

    // `density` is that of the samples around them, these included.
    void add(const std::vector<double> &rows, double density, bool are_valid) {
        Ids ids(rows.size() / dimension_);
        checked(fo_oracle_insert_many(oracle_.get(), rows.data(), ids.data(), int64_t(ids.size())));
        rows_.insert(rows_.end(), rows.begin(), rows.end());
        samples_.resize(samples_.size() + ids.size(), {density, are_valid ? Validity::Valid : Validity::Unknown});
    }

    // A start or a goal. One that was used before keeps its id, and so its verdicts.
    int64_t add_end(const Point &end) {
        fo_point_list same{};
        same.size = sizeof same;
        checked(fo_within(searcher_.get(), end.data(), 0, &same));
        for (int64_t i = 0; i < same.count; i++)
            if (samples_[size_t(same.ids[i])].density == 0 && !is_refused(same.ids[i]))
                return same.ids[i];
        add(end, 0, true);
        return size() - 1;
    }

    // The samples in a region that a search at this density would use.
    size_t count_in(const Region &region, double density) const {
        size_t count = 0;
        for (int64_t id = 0; id < size(); id++)
            count += samples_[size_t(id)].density <= MostCrowding * density && region.contains((*this)[id]);
        return count;
    }

    // The best route that passes the checks; none if there is none, or if `stop` comes true first.
    // `density` is the one that the radius was chosen for.
    Ids route(const Ids &starts, const Ids &goals, double radius, double density,
              const ompl::base::PlannerTerminationCondition &stop) {
        Ids crowded = samples_denser_than(MostCrowding * density);
        Search search{*this, stop};
        fo_query_options options;
        checked(fo_query_options_init(&options, sizeof options));
        options.check = checker_.is_cheap() ? FO_CHECK_HOP : FO_CHECK_ROUTE;
        options.verdicts = verdicts_.get();
        options.allow_hop = Search::allow_hop;
        options.allow_point = Search::allow_point;
        options.progress = Search::progress;
        options.context = &search;
        options.cancel_flag = &search.is_cancelled;
        options.avoid = crowded.data();
        options.avoid_count = int64_t(crowded.size());
        fo_route_result route{};
        route.size = sizeof route;
        fo_status status = fo_route_nearest(searcher_.get(), starts.data(), int64_t(starts.size()), goals.data(),
                                            int64_t(goals.size()), radius, &options, &route);
        if (search.error) {
            forget_verdicts(is_symmetric_); // The check that threw has been noted as a refusal.
            std::rethrow_exception(search.error);
        }
        return status != FO_CANCELLED && checked(status) == FO_OK ? Ids(route.ids, route.ids + route.count) : Ids();
    }

private:
    // An earlier query leaves a crowd of samples around its path. At a later one's wider radius they would all be each
    // other's neighbours, so they sit out while they are over this many times as dense as the rest.
    static constexpr double MostCrowding = 4;

    enum class Validity : char {
        Unknown,
        Valid,
        Refused
    };
    struct Sample {
        double density;
        Validity validity;
    };

    // The context of one search's callbacks. An exception ends the search, and waits here until the library returns.
    struct Search {
        Roadmap &roadmap;
        const ompl::base::PlannerTerminationCondition &stop;
        volatile int32_t is_cancelled = 0;
        std::exception_ptr error = nullptr;

        template <class Question> static int32_t answer(void *context, Question question) noexcept {
            Search &search = *static_cast<Search *>(context);
            if (search.error)
                return 0;
            try {
                bool passes = question(search.roadmap);
                if (search.stop())
                    search.is_cancelled = 1;
                return passes;
            } catch (...) {
                search.error = std::current_exception();
                search.is_cancelled = 1;
                return 0;
            }
        }
        static int32_t allow_hop(void *context, int64_t from, int64_t to, const double *, const double *) {
            return answer(context, [=](Roadmap &roadmap) { return roadmap.check_motion(from, to); });
        }
        static int32_t allow_point(void *context, int64_t id, const double *) {
            return answer(context, [=](Roadmap &roadmap) { return roadmap.check_sample(id); });
        }
        static int32_t progress(void *context, double) {
            return answer(context, [](Roadmap &) { return true; });
        }
    };

    template <auto destroy> struct Destroyer {
        template <class T> void operator()(T *handle) const { destroy(handle); }
    };
    using OracleHandle = std::unique_ptr<fo_oracle, Destroyer<fo_oracle_destroy>>;
    using SearcherHandle = std::unique_ptr<fo_searcher, Destroyer<fo_searcher_destroy>>;
    using VerdictsHandle = std::unique_ptr<fo_verdicts, Destroyer<fo_verdicts_destroy>>;

    static fo_status checked(fo_status status) {
        if (status < 0)
            fail(fo_last_error());
        return status;
    }

    template <class Handle, class Create, class... Arguments>
    static Handle make(Create create, Arguments... arguments) {
        typename Handle::pointer handle = nullptr;
        checked(create(arguments..., &handle));
        return Handle(handle);
    }

    bool check_motion(int64_t from, int64_t to) {
        bool passes = checker_.is_valid((*this)[from], (*this)[to]);
        if (passes)
            valid_motions_.emplace_back(from, to);
        return passes;
    }

    bool check_sample(int64_t id) {
        Validity &validity = samples_[size_t(id)].validity;
        if (validity == Validity::Unknown)
            validity = checker_.is_valid((*this)[id]) ? Validity::Valid : Validity::Refused;
        return validity == Validity::Valid;
    }

    Ids samples_denser_than(double density) const {
        Ids ids;
        for (int64_t id = 0; id < size(); id++)
            if (samples_[size_t(id)].density > density)
                ids.push_back(id);
        return ids;
    }

    size_t dimension_;
    Checker &checker_;
    OracleHandle oracle_;
    SearcherHandle searcher_;
    VerdictsHandle verdicts_;
    bool is_symmetric_ = true;
    std::vector<double> rows_;
    std::vector<Sample> samples_;
    std::vector<std::pair<int64_t, int64_t>> valid_motions_;
};

} // namespace fastoracle::planning

#endif
