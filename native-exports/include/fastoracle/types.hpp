// Arguments, options and results. Include <fastoracle.hpp>, not this file.
#ifndef FASTORACLE_TYPES_HPP
#define FASTORACLE_TYPES_HPP

#include "../fastoracle.h"

#include <exception>
#include <functional>
#include <initializer_list>
#include <iterator>
#include <limits>
#include <memory>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace fastoracle {

using Id = int64_t;
using ProgressCallback = std::function<bool(double fraction)>;
using AllowHopCallback = std::function<bool(Id from, Id to, const double *from_point, const double *to_point)>;

struct Error : std::runtime_error {
    Error(fo_status code, const std::string &message) : std::runtime_error(message), status(code) {}
    fo_status status;
};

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

struct OracleOptions : fo_oracle_options {
    OracleOptions() { fo_oracle_options_init(this, sizeof(fo_oracle_options)); }
};

// An exception from a callback stops the call, which then throws it.
struct PrepareOptions {
    int64_t memory_budget = 0, threads = 0;
    ProgressCallback progress;
    const volatile int32_t *cancel_flag = nullptr;
};

struct QueryOptions {
    fo_method method = FO_METHOD_AUTO;
    bool fewest_hops = false, partial = false;
    double tolerance = 0, limit = std::numeric_limits<double>::infinity(), hop_cost = 0, first_hop_range = 1;
    std::vector<Id> via, avoid;
    uint32_t avoid_categories = 0;
    std::vector<double> keep_out_spheres, keep_out_boxes;
    double clearance = 0, paper_constant = 0;
    int64_t budget = 0, threads = 0;
    AllowHopCallback allow_hop;
    ProgressCallback progress;
    const volatile int32_t *cancel_flag = nullptr;
};

struct Route {
    fo_status status; // FO_OK, FO_UNREACHABLE or FO_PAUSED
    fo_route_proof proof;
    std::vector<Id> ids;
    double length, cost, lower_bound;
    explicit operator bool() const { return status == FO_OK; }
};

struct PointList {
    std::vector<Id> ids;
    std::vector<double> distances;
    std::vector<Id> predecessors;
};

struct Pieces {
    int64_t count;
    std::vector<Id> labels;
};

using Gap = fo_gap;
using OracleInfo = fo_oracle_info;
using PreparedInfo = fo_prepared_info;
using QueryStatistics = fo_query_statistics;

namespace detail {

inline fo_status check(fo_status status) { return status >= 0 ? status : throw Error(status, fo_last_error()); }

inline void require(bool holds, const char *message) {
    if (!holds)
        throw Error(FO_INVALID_ARGUMENT, message);
}

inline int64_t rows(int64_t numbers, int64_t width) {
    require(width > 0 && numbers % width == 0, "The numbers do not make whole rows for this dimension.");
    return numbers / width;
}

template <class T> const T *exactly(View<T> view, int64_t size) {
    require(view.size == size, "An array's length does not match the dimension, or the number of ids.");
    return view.data;
}

inline Id id_bound(fo_oracle *oracle) {
    Id bound = 0;
    check(fo_oracle_id_bound(oracle, &bound));
    return bound;
}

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
    std::exception_ptr thrown;

    template <class F> int32_t guard(F call) noexcept {
        try {
            return !thrown && call();
        } catch (...) {
            thrown = std::current_exception();
            return 0;
        }
    }
    static int32_t on_hop(void *context, Id from, Id to, const double *from_point, const double *to_point) {
        auto &self = *static_cast<Callbacks *>(context);
        return self.guard([&] { return self.allow_hop(from, to, from_point, to_point); });
    }
    static int32_t on_progress(void *context, double fraction) {
        auto &self = *static_cast<Callbacks *>(context);
        return self.guard([&] { return !self.progress || self.progress(fraction); });
    }
    fo_status finish(fo_status status) const {
        if (thrown)
            std::rethrow_exception(thrown);
        return check(status);
    }
};

} // namespace detail

} // namespace fastoracle

#endif
