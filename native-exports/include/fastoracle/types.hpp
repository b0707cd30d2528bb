// Arguments, options and results. Include <fastoracle.hpp>, not this file.
#ifndef FASTORACLE_TYPES_HPP
#define FASTORACLE_TYPES_HPP

#include "errors.hpp"

#include <functional>
#include <initializer_list>
#include <iterator>
#include <limits>
#include <memory>
#include <type_traits>
#include <vector>

FASTORACLE_BEGIN_NAMESPACE

using Id = int64_t;
using ProgressCallback = std::function<bool(double fraction)>;
using AllowHopCallback = std::function<bool(Id from, Id to, const double *from_point, const double *to_point)>;
using AllowPointCallback = std::function<bool(Id id, const double *point)>;

class Verdicts;

// An argument that borrows a vector, an array or a braced list for the length of a call.
template <class T> struct View {
    View() = default;
    View(const std::initializer_list<T> &list) : data(std::data(list)), size(int64_t(list.size())) {}
    template <class C, class = std::enable_if_t<
                           std::is_convertible_v<decltype(std::data(std::declval<const C &>())), const T *>>>
    View(const C &items) : data(std::data(items)), size(int64_t(std::size(items))) {}
    template <class U, class = std::enable_if_t<std::is_convertible_v<U *, const T *>>>
    View(U *first, size_t count) : data(first), size(int64_t(count)) {}
    const T *data = nullptr;
    int64_t size = 0;
};

// An end of a route: a stored point's id, or Place::at(coordinates).
struct Place {
    Place(Id stored) : id(stored) {}
    static Place at(View<double> coordinates) {
        Place place(FO_NO_ID);
        place.point.assign(coordinates.data, coordinates.data + coordinates.size);
        return place;
    }
    Id id;
    std::vector<double> point;
};

// The ends of many hops: Places::of(ids), or Places::at(rows of coordinates). It borrows them, as a View does.
struct Places {
    static Places of(View<Id> stored) { return {stored, {}}; }
    static Places at(View<double> coordinates) { return {{}, coordinates}; }
    View<Id> ids;
    View<double> points;
};

struct OracleOptions : fo_oracle_options {
    OracleOptions() { fo_oracle_options_init(this, sizeof(fo_oracle_options)); }
    std::vector<double> periods, weights; // in place of the C struct's pointers: empty, or one for each axis
};

struct MapOptions : fo_map_options {
    MapOptions() { fo_map_options_init(this, sizeof(fo_map_options)); }
};

// An exception from a callback stops the call, which then throws it.
struct PrepareOptions {
    // BEGIN GENERATED cpp_members(fo_prepare_options), by native-exports/generate.py
    int64_t memory_budget = 0;
    int64_t threads = 0;
    bool keep = false;
    bool give_way = false;
    int64_t neighbors = -1;
    double clearance = 0;
    double power = 1;
    double hop_cost = 0;
    uint32_t ignore_layers = 0;
    // END GENERATED
    std::vector<double> layer_weights;
    ProgressCallback progress;
    const volatile int32_t *cancel_flag = nullptr;
};

struct FillOptions {
    // BEGIN GENERATED cpp_members(fo_fill_options), by native-exports/generate.py
    double clearance = 0;
    uint32_t ignore_layers = 0;
    // END GENERATED
    ProgressCallback progress;
    const volatile int32_t *cancel_flag = nullptr;
};

struct QueryOptions {
    // BEGIN GENERATED cpp_members(fo_query_options), by native-exports/generate.py
    fo_method method = 0;
    bool fewest_hops = false;
    double tolerance = 0;
    double limit = std::numeric_limits<double>::infinity();
    double hop_cost = 0;
    double first_hop_range = 1;
    uint32_t avoid_categories = 0;
    bool partial = false;
    double clearance = 0;
    int64_t budget = 0;
    int64_t threads = 0;
    double paper_constant = 0;
    double power = 1;
    uint32_t ignore_layers = 0;
    fo_check_mode check = 0;
    int64_t neighbors = -1;
    int64_t max_hops = -1;
    bool smooth = false;
    double snap = 0;
    double tank = std::numeric_limits<double>::infinity();
    // END GENERATED
    std::vector<Id> via, avoid, refill;
    std::vector<double> keep_out_spheres, keep_out_boxes, layer_weights;
    AllowHopCallback allow_hop;
    AllowPointCallback allow_point;
    Verdicts *verdicts = nullptr; // an exception from a callback empties them
    ProgressCallback progress;
    const volatile int32_t *cancel_flag = nullptr;
};

struct Route {
    fo_status status; // FO_OK, FO_UNREACHABLE or FO_PAUSED
    fo_route_proof proof;
    std::vector<Id> ids;
    double length, cost, lower_bound;
    std::vector<Id> links; // for each hop: the link that it takes, or FO_NO_ID
    fo_no_route_reason reason;
    int32_t failed_end;
    Id obstacle;
    std::vector<double> fuel; // with a tank: what is left on arrival at each stop
    explicit operator bool() const { return status == FO_OK; }
};

struct PointList {
    std::vector<Id> ids;
    std::vector<double> distances;
    std::vector<Id> predecessors;
    std::vector<int64_t> hops;
    std::vector<Id> sources;
};

// Row r of `ids` and `distances` runs from starts[r] up to starts[r + 1].
struct PointLists {
    std::vector<int64_t> starts;
    std::vector<Id> ids;
    std::vector<double> distances;
};

struct Axes {
    std::vector<double> periods, weights;
};

struct Pieces {
    int64_t count;
    std::vector<Id> labels;
};

struct MapItem : fo_map_item {
    std::vector<double> numbers;
    std::vector<uint8_t> cells;
    std::vector<double> factors;
};

using Gap = fo_gap;
using OracleInfo = fo_oracle_info;
using PreparedInfo = fo_prepared_info;
using QueryStatistics = fo_query_statistics;

namespace detail {

// The steps of one method. The first error is thrown or, without exceptions, kept: later steps are then skipped.
class Steps {
public:
    template <class F, class... A> fo_status call(F function, A... arguments) {
        return error_ ? error_->status : note(function(arguments...));
    }
    fo_status note(fo_status status) {
        if (status < 0)
            fail(status, fo_last_error());
        return status;
    }
    void expect(bool holds, const char *message) {
        if (!holds)
            fail(FO_INVALID_ARGUMENT, message);
    }
    int64_t rows(int64_t numbers, int64_t width) {
        bool whole = width > 0 && numbers % width == 0;
        expect(whole, "The numbers do not make whole rows for this dimension.");
        return whole ? numbers / width : 0;
    }
    template <class T> const T *exactly(View<T> view, int64_t size) {
        expect(view.size == size, "An array's length does not match the dimension, or the number of ids.");
        return view.data;
    }
    const double *none_or_exactly(View<double> view, int64_t size) { return view.size ? exactly(view, size) : nullptr; }
    bool failed() const { return error_.has_value(); }

#if FASTORACLE_EXCEPTIONS
    void done() const {}
    template <class T> T done(T value) const { return value; }

private:
    [[noreturn]] void fail(fo_status status, const char *message) { throw Error(status, message); }
#else
    Result<void> done() const { return error_ ? Result<void>(*error_) : Result<void>(); }
    template <class T> Result<T> done(T value) const {
        return error_ ? Result<T>(*error_) : Result<T>(std::move(value));
    }

private:
    void fail(fo_status status, const char *message) {
        if (!error_)
            error_.emplace(status, message);
    }
#endif
    std::optional<Error> error_;
};

template <class T> T sized() {
    T result{};
    result.size = sizeof result;
    return result;
}

template <class T> std::vector<T> copy(const T *first, int64_t count) { return {first, first + (first ? count : 0)}; }

template <auto Destroy> struct Destroyer {
    template <class T> void operator()(T *handle) const { Destroy(handle); }
};

// Lets C call lambdas, and carries an exception round the C frames that it must not cross.
struct Callbacks {
    AllowHopCallback allow_hop;
    ProgressCallback progress;
    AllowPointCallback allow_point = {};

#if FASTORACLE_EXCEPTIONS
    std::exception_ptr thrown = nullptr;

    // To C, a veto that threw has refused. The verdicts must not keep that.
    void rethrow(fo_verdicts *verdicts = nullptr) const {
        if (thrown && verdicts)
            fo_verdicts_forget_all(verdicts);
        if (thrown)
            std::rethrow_exception(thrown);
    }
    template <class F> int32_t guard(F call) noexcept {
        try {
            return !thrown && call();
        } catch (...) {
            thrown = std::current_exception();
            return 0;
        }
    }
#else
    void rethrow(fo_verdicts * = nullptr) const {}
    template <class F> int32_t guard(F call) { return call(); }
#endif

    static int32_t on_hop(void *context, Id from, Id to, const double *from_point, const double *to_point) {
        auto &self = *static_cast<Callbacks *>(context);
        return self.guard([&] { return self.allow_hop(from, to, from_point, to_point); });
    }
    static int32_t on_point(void *context, Id id, const double *point) {
        auto &self = *static_cast<Callbacks *>(context);
        return self.guard([&] { return self.allow_point(id, point); });
    }
    static int32_t on_progress(void *context, double fraction) {
        auto &self = *static_cast<Callbacks *>(context);
        return self.guard([&] { return !self.progress || self.progress(fraction); });
    }
};

} // namespace detail

FASTORACLE_END_NAMESPACE

#endif
