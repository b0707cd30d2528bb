// The oracle. Include <fastoracle.hpp>, not this file.
#ifndef FASTORACLE_ORACLE_HPP
#define FASTORACLE_ORACLE_HPP

#include "types.hpp"

FASTORACLE_BEGIN_NAMESPACE

// The points and their index. Threads may share one.
class Oracle {
public:
    static Result<Oracle> create(View<double> coordinates, int32_t dimension, const OracleOptions &options = {}) {
        detail::Steps steps;
        steps.expect(options.stride_bytes == 0, "With stride_bytes, pass a pointer and a count of rows.");
        int64_t count = steps.rows(coordinates.size, dimension);
        return build(steps, fo_oracle_create, coordinates.data, count, dimension, options);
    }
    // These two read `count` rows, options.stride_bytes apart.
    static Result<Oracle> create(const double *first, int64_t count, int32_t dimension,
                                 const OracleOptions &options = {}) {
        detail::Steps steps;
        return build(steps, fo_oracle_create, first, count, dimension, options);
    }
    static Result<Oracle> create(const float *first, int64_t count, int32_t dimension,
                                 const OracleOptions &options = {}) {
        detail::Steps steps;
        return build(steps, fo_oracle_create_float, first, count, dimension, options);
    }
    static Result<Oracle> load(const std::string &path, const OracleOptions &options = {}) {
        detail::Steps steps;
        return make(steps, fo_oracle_load, path.c_str(), &options);
    }
    static Result<Oracle> load_buffer(View<char> saved, const OracleOptions &options = {}) {
        detail::Steps steps;
        return make(steps, fo_oracle_load_buffer, saved.data, saved.size, &options);
    }
#if FASTORACLE_EXCEPTIONS
    Oracle(View<double> coordinates, int32_t dimension, const OracleOptions &options = {})
        : Oracle(create(coordinates, dimension, options)) {}
    Oracle(const double *first, int64_t count, int32_t dimension, const OracleOptions &options = {})
        : Oracle(create(first, count, dimension, options)) {}
    Oracle(const float *first, int64_t count, int32_t dimension, const OracleOptions &options = {})
        : Oracle(create(first, count, dimension, options)) {}
#endif

    fo_oracle *get() const { return handle_.get(); }
    int32_t dimension() const { return dimension_; }
    Result<Id> id_bound() const { return ask(Id(0), fo_oracle_id_bound); }
    Result<OracleInfo> get_info() const { return ask(detail::sized<OracleInfo>(), fo_oracle_get_info); }
    Result<Axes> get_axes() const {
        detail::Steps steps;
        std::vector<double> room(static_cast<size_t>(dimension_));
        Axes axes{room, room};
        steps.call(fo_oracle_get_axes, get(), axes.periods.data(), axes.weights.data());
        return steps.done(std::move(axes));
    }
    Result<bool> contains(Id id) const {
        detail::Steps steps;
        int32_t result = 0;
        steps.call(fo_oracle_contains, get(), id, &result);
        return steps.done(result != 0);
    }
    Result<std::vector<double>> get_point(Id id) const {
        detail::Steps steps;
        std::vector<double> point(static_cast<size_t>(dimension_));
        steps.call(fo_oracle_get_point, get(), id, point.data());
        return steps.done(std::move(point));
    }
    Result<std::vector<double>> get_points(View<Id> ids) const {
        detail::Steps steps;
        std::vector<double> points(size_t(ids.size * dimension_));
        steps.call(fo_oracle_get_points, get(), ids.data, points.data(), ids.size);
        return steps.done(std::move(points));
    }

    Result<Id> insert(View<double> point) {
        detail::Steps steps;
        Id id = FO_NO_ID;
        steps.call(fo_oracle_insert, get(), steps.exactly(point, dimension_), &id);
        return steps.done(id);
    }
    Result<void> remove(Id id) { return tell(fo_oracle_remove, id); }
    Result<void> move(Id id, View<double> point) {
        detail::Steps steps;
        steps.call(fo_oracle_move, get(), id, steps.exactly(point, dimension_));
        return steps.done();
    }
    Result<std::vector<Id>> insert_many(View<double> points) {
        detail::Steps steps;
        std::vector<Id> ids(size_t(steps.rows(points.size, dimension_)));
        steps.call(fo_oracle_insert_many, get(), points.data, ids.data(), int64_t(ids.size()));
        return steps.done(std::move(ids));
    }
    Result<std::vector<Id>> fill(View<double> low, View<double> high, double spacing, const FillOptions &options = {}) {
        detail::Steps steps;
        fo_fill_options c{};
        steps.call(fo_fill_options_init, &c, int64_t(sizeof c));
        // BEGIN GENERATED cpp_options(fo_fill_options), by native-exports/generate.py
        c.clearance = options.clearance;
        c.ignore_layers = options.ignore_layers;
        // END GENERATED
        fo_searcher *searcher = nullptr;
        steps.call(fo_searcher_create, get(), &searcher);
        std::unique_ptr<fo_searcher, detail::Destroyer<fo_searcher_destroy>> holder(searcher);
        const double *from = steps.exactly(low, dimension_), *to = steps.exactly(high, dimension_);
        const Id *ids = nullptr;
        int64_t count = 0;
        report(steps, options, c, [&] { return fo_fill(searcher, from, to, spacing, &c, &ids, &count); });
        return steps.done(detail::copy(ids, count));
    }
    Result<void> remove_many(View<Id> ids) { return tell(fo_oracle_remove_many, ids.data, ids.size); }
    Result<void> move_many(View<Id> ids, View<double> points) {
        return set(fo_oracle_move_many, ids, points, dimension_);
    }
    Result<void> set_costs(View<Id> ids, View<double> costs) { return set(fo_oracle_set_costs, ids, costs); }
    Result<void> set_ranges(View<Id> ids, View<double> factors) { return set(fo_oracle_set_ranges, ids, factors); }
    Result<void> set_categories(View<Id> ids, View<uint32_t> masks) {
        return set(fo_oracle_set_categories, ids, masks);
    }

    Result<Id> add_obstacle(fo_shape_kind kind, View<double> numbers, const MapOptions &options = {}) {
        return ask(Id(0), fo_oracle_add_obstacle, kind, numbers.data, numbers.size, &options);
    }
    Result<Id> add_occupancy_grid(View<double> low, double cell_size, View<int64_t> counts, View<uint8_t> cells,
                                  const MapOptions &options = {}) {
        return add_grid(fo_oracle_add_occupancy_grid, low, cell_size, counts, cells, options);
    }
    Result<Id> add_cost_grid(View<double> low, double cell_size, View<int64_t> counts, View<double> factors,
                             const MapOptions &options = {}) {
        return add_grid(fo_oracle_add_cost_grid, low, cell_size, counts, factors, options);
    }
    Result<void> set_cells(Id id, View<int64_t> low, View<int64_t> counts, View<uint8_t> cells) {
        return set_block(fo_oracle_set_cells, id, low, counts, cells);
    }
    Result<void> set_factors(Id id, View<int64_t> low, View<int64_t> counts, View<double> factors) {
        return set_block(fo_oracle_set_factors, id, low, counts, factors);
    }
    Result<void> switch_obstacle(Id id, bool on) { return tell(fo_oracle_switch_obstacle, id, on); }
    Result<void> remove_obstacle(Id id) { return tell(fo_oracle_remove_obstacle, id); }
    Result<Id> add_zone(fo_shape_kind kind, View<double> numbers, double factor, const MapOptions &options = {}) {
        return ask(Id(0), fo_oracle_add_zone, kind, numbers.data, numbers.size, factor, &options);
    }
    Result<void> remove_zone(Id id) { return tell(fo_oracle_remove_zone, id); }
    Result<Id> add_link(Id from, Id to, double cost, const MapOptions &options = {}) {
        return ask(Id(0), fo_oracle_add_link, from, to, cost, &options);
    }
    Result<void> switch_link(Id id, bool on) { return tell(fo_oracle_switch_link, id, on); }
    Result<void> remove_link(Id id) { return tell(fo_oracle_remove_link, id); }
    Result<std::vector<Id>> get_map_ids() const {
        detail::Steps steps;
        std::vector<Id> ids;
        int64_t count = 0, capacity;
        do {
            capacity = count;
            ids.resize(size_t(capacity));
            steps.call(fo_oracle_get_map_ids, get(), ids.data(), capacity, &count);
        } while (count > capacity);
        ids.resize(size_t(count));
        return steps.done(std::move(ids));
    }
    Result<MapItem> get_map_item(Id id) const {
        detail::Steps steps;
        MapItem item{detail::sized<fo_map_item>(), {}, {}, {}};
        steps.call(fo_oracle_get_map_item, get(), id, nullptr, 0, nullptr, 0, &item);
        item.numbers.resize(size_t(item.number_count));
        item.cells.resize(size_t(item.cell_count));
        steps.call(fo_oracle_get_map_item, get(), id, item.numbers.data(), item.number_count, item.cells.data(),
                   item.cell_count, &item);
        item.factors.resize(size_t(item.factor_count));
        if (item.factor_count)
            steps.call(fo_oracle_get_factors, get(), id, item.factors.data(), item.factor_count, &item.factor_count);
        return steps.done(std::move(item));
    }

    Result<void> prepare(double radius, const PrepareOptions &options = {}) {
        detail::Steps steps;
        fo_prepare_options c{};
        steps.call(fo_prepare_options_init, &c, int64_t(sizeof c));
        // BEGIN GENERATED cpp_options(fo_prepare_options), by native-exports/generate.py
        c.memory_budget = options.memory_budget;
        c.threads = options.threads;
        c.keep = options.keep;
        c.give_way = options.give_way;
        if (options.neighbors != -1)
            c.neighbors = options.neighbors;
        c.clearance = options.clearance;
        if (options.power != 1)
            c.power = options.power;
        c.hop_cost = options.hop_cost;
        c.ignore_layers = options.ignore_layers;
        // END GENERATED
        c.layer_weights = options.layer_weights.empty() ? nullptr : options.layer_weights.data();
        c.layer_weight_count = int64_t(options.layer_weights.size());
        report(steps, options, c, [&] { return fo_oracle_prepare(get(), radius, &c); });
        return steps.done();
    }
    Result<PreparedInfo> get_prepared(double radius) const {
        return ask(detail::sized<PreparedInfo>(), fo_oracle_get_prepared, radius);
    }
    Result<void> unprepare(double radius) { return tell(fo_oracle_unprepare, radius); }

    Result<void> save(const std::string &path) const { return tell(fo_oracle_save, path.c_str()); }
    Result<std::vector<char>> save_buffer() const {
        detail::Steps steps;
        int64_t bytes = 0;
        steps.call(fo_oracle_saved_size, get(), &bytes);
        std::vector<char> saved(static_cast<size_t>(bytes));
        if (steps.call(fo_oracle_save_buffer, get(), saved.data(), bytes, &bytes) == FO_OK)
            saved.resize(size_t(bytes));
        return steps.done(std::move(saved));
    }

private:
    explicit Oracle(fo_oracle *handle) : handle_(handle) {}
    template <class F, class... A> static Result<Oracle> make(detail::Steps &steps, F function, A... arguments) {
        fo_oracle *handle = nullptr;
        steps.call(function, arguments..., &handle);
        Oracle oracle(handle);
        auto info = detail::sized<OracleInfo>();
        steps.call(fo_oracle_get_info, handle, &info);
        oracle.dimension_ = info.dimension;
        return steps.done(std::move(oracle));
    }
    template <class F, class T>
    static Result<Oracle> build(detail::Steps &steps, F function, const T *first, int64_t count, int32_t dimension,
                                const OracleOptions &options) {
        fo_oracle_options c = options;
        c.periods = steps.none_or_exactly(options.periods, dimension);
        c.weights = steps.none_or_exactly(options.weights, dimension);
        return make(steps, function, first, count, dimension, &c);
    }
    // Calls a function that gives nothing.
    template <class F, class... A> Result<void> tell(F function, A... arguments) const {
        detail::Steps steps;
        steps.call(function, get(), arguments...);
        return steps.done();
    }
    // Calls a function whose last argument is its result.
    template <class T, class F, class... A> Result<T> ask(T result, F function, A... arguments) const {
        detail::Steps steps;
        steps.call(function, get(), arguments..., &result);
        return steps.done(result);
    }
    template <class F, class T> Result<void> set(F function, View<Id> ids, View<T> values, int64_t width = 1) {
        detail::Steps steps;
        steps.call(function, get(), ids.data, steps.exactly(values, ids.size * width), ids.size);
        return steps.done();
    }
    template <class F, class T>
    Result<Id> add_grid(F function, View<double> low, double cell_size, View<int64_t> counts, View<T> cells,
                        const MapOptions &options) {
        detail::Steps steps;
        Id id = FO_NO_ID;
        steps.call(function, get(), int32_t(low.size), low.data, cell_size, steps.exactly(counts, low.size), cells.data,
                   cells.size, &options, &id);
        return steps.done(id);
    }
    template <class F, class T>
    Result<void> set_block(F function, Id id, View<int64_t> low, View<int64_t> counts, View<T> cells) {
        detail::Steps steps;
        int32_t axes = 0;
        steps.call(fo_oracle_get_grid_axes, get(), id, &axes);
        steps.expect(low.size == axes && counts.size == axes,
                     "low and counts need a number for each axis of the grid.");
        steps.call(function, get(), id, low.data, counts.data, cells.data, cells.size);
        return steps.done();
    }
    // Runs a long call on the C options `c`, which get the progress callback and the cancel flag of `options`.
    template <class O, class C, class F> static void report(detail::Steps &steps, const O &options, C &c, F call) {
        detail::Callbacks callbacks{{}, options.progress};
        c.progress = options.progress ? callbacks.on_progress : nullptr;
        c.context = &callbacks;
        c.cancel_flag = options.cancel_flag;
        if (steps.failed())
            return;
        fo_status status = call();
        callbacks.rethrow();
        steps.note(status);
    }

    std::unique_ptr<fo_oracle, detail::Destroyer<fo_oracle_destroy>> handle_;
    int32_t dimension_ = 0;
};

FASTORACLE_END_NAMESPACE

#endif
