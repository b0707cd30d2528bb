// The oracle. Include <fastoracle.hpp>, not this file.
#ifndef FASTORACLE_ORACLE_HPP
#define FASTORACLE_ORACLE_HPP

#include "types.hpp"

namespace fastoracle {

// The points and their index. Threads may share one.
class Oracle {
public:
    Oracle(View<double> coordinates, int32_t dimension, const OracleOptions &options = {})
        : Oracle(make(fo_oracle_create, coordinates.data, packed(coordinates.size, dimension, options), dimension,
                      &options)) {}
    // These two read `count` rows, options.stride_bytes apart.
    Oracle(const double *first, int64_t count, int32_t dimension, const OracleOptions &options = {})
        : Oracle(make(fo_oracle_create, first, count, dimension, &options)) {}
    Oracle(const float *first, int64_t count, int32_t dimension, const OracleOptions &options = {})
        : Oracle(make(fo_oracle_create_float, first, count, dimension, &options)) {}
    static Oracle load(const std::string &path, const OracleOptions &options = {}) {
        return Oracle(make(fo_oracle_load, path.c_str(), &options));
    }
    static Oracle load_buffer(View<char> saved, const OracleOptions &options = {}) {
        return Oracle(make(fo_oracle_load_buffer, saved.data, saved.size, &options));
    }

    fo_oracle *get() const { return handle_.get(); }
    int32_t dimension() const { return dimension_; }
    Id id_bound() const { return detail::id_bound(get()); }
    OracleInfo get_info() const {
        auto result = detail::sized<OracleInfo>();
        call(fo_oracle_get_info, &result);
        return result;
    }
    bool contains(Id id) const {
        int32_t result = 0;
        call(fo_oracle_contains, id, &result);
        return result != 0;
    }
    std::vector<double> get_point(Id id) const {
        std::vector<double> point(static_cast<size_t>(dimension_));
        call(fo_oracle_get_point, id, point.data());
        return point;
    }

    Id insert(View<double> point) {
        Id id = FO_NO_ID;
        call(fo_oracle_insert, detail::exactly(point, dimension_), &id);
        return id;
    }
    void remove(Id id) { call(fo_oracle_remove, id); }
    void move(Id id, View<double> point) { call(fo_oracle_move, id, detail::exactly(point, dimension_)); }
    std::vector<Id> insert_many(View<double> points) {
        std::vector<Id> ids(size_t(detail::rows(points.size, dimension_)));
        call(fo_oracle_insert_many, points.data, ids.data(), int64_t(ids.size()));
        return ids;
    }
    void remove_many(View<Id> ids) { call(fo_oracle_remove_many, ids.data, ids.size); }
    void move_many(View<Id> ids, View<double> points) { set(fo_oracle_move_many, ids, points, dimension_); }
    void set_costs(View<Id> ids, View<double> costs) { set(fo_oracle_set_costs, ids, costs); }
    void set_ranges(View<Id> ids, View<double> factors) { set(fo_oracle_set_ranges, ids, factors); }
    void set_categories(View<Id> ids, View<uint32_t> masks) { set(fo_oracle_set_categories, ids, masks); }

    void prepare(double radius, const PrepareOptions &options = {}) {
        detail::Callbacks callbacks{{}, options.progress, {}};
        fo_prepare_options c;
        detail::check(fo_prepare_options_init(&c, sizeof c));
        c.memory_budget = options.memory_budget;
        c.threads = options.threads;
        c.progress = options.progress ? callbacks.on_progress : nullptr;
        c.context = &callbacks;
        c.cancel_flag = options.cancel_flag;
        callbacks.finish(fo_oracle_prepare(get(), radius, &c));
    }
    PreparedInfo get_prepared(double radius) const {
        auto result = detail::sized<PreparedInfo>();
        call(fo_oracle_get_prepared, radius, &result);
        return result;
    }
    void unprepare(double radius) { call(fo_oracle_unprepare, radius); }

    void save(const std::string &path) const { call(fo_oracle_save, path.c_str()); }
    std::vector<char> save_buffer() const {
        int64_t bytes = 0;
        call(fo_oracle_saved_size, &bytes);
        std::vector<char> saved(static_cast<size_t>(bytes));
        call(fo_oracle_save_buffer, saved.data(), bytes, &bytes);
        saved.resize(size_t(bytes));
        return saved;
    }

private:
    explicit Oracle(fo_oracle *handle) : handle_(handle), dimension_(get_info().dimension) {}
    static int64_t packed(int64_t numbers, int32_t dimension, const OracleOptions &options) {
        detail::require(options.stride_bytes == 0, "With stride_bytes, pass a pointer and a count of rows.");
        return detail::rows(numbers, dimension);
    }
    template <class F, class... A> static fo_oracle *make(F function, A... arguments) {
        fo_oracle *handle = nullptr;
        detail::check(function(arguments..., &handle));
        return handle;
    }
    template <class F, class... A> void call(F function, A... arguments) const {
        detail::check(function(get(), arguments...));
    }
    template <class F, class T> void set(F function, View<Id> ids, View<T> values, int64_t width = 1) {
        call(function, ids.data, detail::exactly(values, ids.size * width), ids.size);
    }

    std::unique_ptr<fo_oracle, detail::Destroyer<fo_oracle_destroy>> handle_;
    int32_t dimension_;
};

} // namespace fastoracle

#endif
