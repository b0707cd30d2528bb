// What a programmer would write instead: nanoflann for look-ups, which are in 3-D, and searches on a baked graph.
#include <nanoflann.hpp>
#include <queue>

#include "baked.hpp"

namespace {

struct Rows {
    const Doubles &points;
    size_t kdtree_get_point_count() const { return points.size() / 3; }
    double kdtree_get_pt(size_t id, size_t axis) const { return points[3 * id + axis]; }
    template <class Box> bool kdtree_get_bbox(Box &) const { return false; }
};
using Tree = nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, Rows>, Rows, 3, uint32_t>;

// Keeps what is within a radius, in no order.
struct Listing {
    double squared_radius;
    std::vector<std::pair<uint32_t, double>> found{};
    double worstDist() const { return squared_radius; }
    bool full() const { return true; }
    void sort() {}
    bool addPoint(double squared, uint32_t id) { return found.emplace_back(id, std::sqrt(squared)), true; }
};

void look_up(const Job &job) {
    Rows rows{job.points};
    Tree tree(3, rows);
    std::vector<uint32_t> ids(job.count);
    Doubles squares(job.count), gathered(job.places.size());
    Listing listing{job.radius * job.radius};
    auto nearest = [&](size_t end) {
        return tree.knnSearch(job.place(end), job.count, ids.data(), squares.data()), std::sqrt(squares.back());
    };
    auto list = [&](const Doubles &places) {
        listing.found.clear();
        for (size_t first = 0; first < places.size(); first += 3)
            tree.findNeighbors(listing, &places[first], {});
        return int64_t(listing.found.size());
    };

    Calls calls;
    calls["build"] = calls["load"] = calls["move"] = calls["churn"] = [&] { return Tree(3, rows), 0; };
    calls["get_points"] = [&] {
        for (size_t end = 0; end < job.sources.size(); end++)
            std::copy_n(job.point(job.sources[end]), 3, &gathered[3 * end]);
        return gathered.back();
    };
    calls["nearest"] = [&] { return job.for_each_end(nearest); };
    calls["nearest_many"] = [&] { return job.for_each_end(nearest), std::sqrt(squares.back()); };
    calls["within"] = calls["within_many"] = [&] { return list(job.places); };
    calls["hops"] = [&] { return list(job.points) - job.point_count; };
    measure(job, calls);
}

// A*'s bound: the straight line, which on a sphere is the chord. With links or a power there is none.
class Straight {
public:
    explicit Straight(const Job &job)
        : points(job.points), dimension(job.dimension), period(job.number("periods", INFINITY)),
          slope(job.has("links") || job.has("power") ? 0 : 1 + job.number("hop_cost") / job.radius) {
        if (double radius = job.number("sphere_radius")) {
            points.clear();
            dimension = 3;
            for (int64_t id = 0; id < job.point_count; id++) {
                double north = job.point(id)[0] * M_PI / 180, east = job.point(id)[1] * M_PI / 180;
                points.insert(points.end(), {radius * std::cos(north) * std::cos(east),
                                             radius * std::cos(north) * std::sin(east), radius * std::sin(north)});
            }
        }
    }

    double between(int64_t from, int64_t to) const {
        double sum = 0;
        for (int axis = 0; axis < dimension; axis++) {
            double step = std::abs(points[from * dimension + axis] - points[to * dimension + axis]);
            sum += std::pow(std::min(step, period - step), 2);
        }
        return slope * std::sqrt(sum);
    }

private:
    Doubles points;
    int dimension;
    double period, slope;
};

// Walks from cell to cell, and gives the length if none is occupied.
double sight(const std::vector<uint8_t> &cells, int64_t side, const double *from, const double *to) {
    double dx = to[0] - from[0], dy = to[1] - from[1];
    int64_t x = int64_t(from[0]), y = int64_t(from[1]);
    double next_x = std::abs((double(x + (dx > 0)) - from[0]) / dx),
           next_y = std::abs((double(y + (dy > 0)) - from[1]) / dy);
    for (int64_t left = std::abs(int64_t(to[0]) - x) + std::abs(int64_t(to[1]) - y); !cells[y * side + x]; left--) {
        if (!left)
            return std::sqrt(dx * dx + dy * dy);
        if (next_x < next_y)
            x += dx > 0 ? 1 : -1, next_x += 1 / std::abs(dx);
        else
            y += dy > 0 ? 1 : -1, next_y += 1 / std::abs(dy);
    }
    return INFINITY;
}

// A* over the stations, each of which floods as far as the tank goes.
double with_tank(Baked &graph, const Straight &straight, const std::vector<bool> &refills, double tank, int64_t source,
                 int64_t target) {
    std::map<int64_t, double> best{{source, 0}};
    std::priority_queue<std::tuple<double, double, int64_t>> open;
    for (open.emplace(0, 0, source); !open.empty();) {
        auto [key, cost, station] = open.top();
        open.pop();
        if (station == target)
            return cost;
        if (cost > best[station])
            continue;
        graph.forget();
        graph.flood({station}, tank);
        for (uint32_t point : graph.touched) {
            if (!refills[point] && point != target)
                continue;
            double offer = cost + graph.label[point], &known = best.try_emplace(point, INFINITY).first->second;
            if (offer < known)
                open.emplace(-offer - straight.between(point, target), known = offer, point);
        }
    }
    return INFINITY;
}

// Suurballe's two routes that share no stop, at their least total cost.
class Disjoint {
public:
    Disjoint(Baked &baked, const Straight &bound)
        : graph(baked), straight(bound), before(graph.label.size()), first(before.size(), INFINITY),
          is_taken(before.size()) {}

    double find(uint32_t source, uint32_t target) {
        auto arrives = [&](uint32_t point) { return point == target; };
        auto bound = [&](uint32_t point) { return straight.between(point, target); };
        graph.forget();
        double best = graph.follow({source}, arrives, bound, [&](uint32_t from, double reached, auto offer) {
            graph.for_each_hop(from, [&](uint32_t to, double cost) {
                if (reached + cost < graph.label[to])
                    before[to] = from, offer(to, reached + cost);
            });
        });
        const std::vector<uint32_t> touched = graph.touched;
        for (uint32_t point : touched)
            first[point] = graph.label[point];
        for (uint32_t stop = target; stop != source; stop = before[stop])
            is_taken[stop] = true;

        // A route that comes to a stop of the first goes back along that, and gets its cost back.
        auto potential = [&](uint32_t point) { return std::max(best - first[point], bound(point)); };
        graph.forget();
        double second = graph.follow({source}, arrives, potential, [&](uint32_t from, double reached, auto offer) {
            auto back = [&](uint32_t stop, double cost) {
                offer(before[stop], cost - (first[stop] - first[before[stop]]) + Rounding);
            };
            if (is_taken[from])
                back(from, reached);
            graph.for_each_hop(from, [&](uint32_t to, double cost) {
                if (!is_taken[to] || before[to] != from)
                    is_taken[to] && to != target ? back(to, reached + cost) : offer(to, reached + cost);
            });
        });
        for (uint32_t point : touched)
            first[point] = INFINITY, is_taken[point] = false;
        return best + (std::isfinite(second) ? second : 0);
    }

private:
    // It keeps a way there and back from seeming to cost less than nothing.
    static constexpr double Rounding = 1e-12;

    Baked &graph;
    const Straight &straight;
    std::vector<uint32_t> before;
    Doubles first;
    std::vector<uint8_t> is_taken;
};

void search(const Job &job) {
    Baked graph(job);
    const Straight straight(job);
    Disjoint disjoint(graph, straight);
    const Ids &sources = job.sources, &targets = job.targets;
    const std::vector<uint8_t> cells = job.list<uint8_t>("cells");
    const double tank = job.number("tank"), limit = job.number("limit", INFINITY);
    const int64_t side = side_of(cells);
    std::vector<bool> refills(job.point_count), is_target(job.point_count);
    for (int64_t id : job.list<int64_t>("refill"))
        refills[id] = true;
    for (int64_t id : targets)
        is_target[id] = true;
    auto ends = [&](uint32_t point) { return bool(is_target[point]); };
    const std::function<bool(int64_t, int64_t)> veto = job.has("veto") ? allows : nullptr;
    auto ask = [&](uint32_t from, double reached, auto offer) {
        graph.for_each_hop(from, [&](uint32_t to, double cost) {
            if (reached + cost < graph.label[to] && veto(from, to))
                offer(to, reached + cost);
        });
    };
    auto route = [&](size_t end) {
        int64_t target = targets[end];
        if (tank)
            return with_tank(graph, straight, refills, tank, sources[end], target);
        auto arrives = [&](uint32_t point) { return point == target; };
        auto bound = [&](uint32_t point) { return straight.between(point, target); };
        graph.forget();
        return veto ? graph.follow({sources[end]}, arrives, bound, ask) : graph.search({sources[end]}, arrives, bound);
    };
    auto field = [&](int64_t from, int64_t to) { return graph.forget(), graph.flood({from}), graph.label[to]; };
    auto row = [&](size_t end) {
        return field(sources[end], 0), job.for_each_end([&](size_t column) { return graph.label[targets[column]]; });
    };
    auto two_routes = [&](size_t end) { return disjoint.find(uint32_t(sources[end]), uint32_t(targets[end])); };
    auto see = [&](size_t end) { return sight(cells, side, job.point(sources[end]), job.point(targets[end])); };

    Calls calls;
    calls["route"] = calls["dig"] = calls["distances"] = [&] { return job.for_each_end(route); };
    calls["alternatives"] = [&] { return field(sources[0], targets[0]) + field(targets[0], sources[0]); };
    calls["disjoint"] = [&] { return job.for_each_end(two_routes); };
    calls["hop_costs"] = [&] { return job.for_each_end(see); };
    calls["route_nearest"] = [&] {
        auto bound = [&](uint32_t point) {
            double least = INFINITY;
            for (int64_t target : targets)
                least = std::min(least, straight.between(point, target));
            return least;
        };
        return graph.forget(), graph.search(sources, ends, bound);
    };
    calls["field"] = [&] { return field(sources[0], targets[0]); };
    calls["field_to"] = [&] { return field(targets[0], sources[0]); };
    calls["matrix"] = [&] { return job.for_each_end(row); };
    calls["reach"] = [&] { return graph.forget(), graph.flood(sources, limit), graph.touched.size(); };
    calls["farthest"] = [&] {
        graph.forget();
        int64_t picked = sources[0];
        for (int64_t count = 1; count < job.count; count++) {
            graph.flood({picked});
            picked = std::max_element(graph.label.begin(), graph.label.end()) - graph.label.begin();
        }
        return graph.label[picked];
    };
    calls["pieces"] = [&] { return graph.join(false, INFINITY).first; };
    calls["gap"] = [&] {
        auto longest = [](double a, double b) { return std::max(a, b); };
        return graph.forget(), graph.search(
                                   sources, ends, [](uint32_t) { return 0.0; }, INFINITY, longest);
    };
    calls["spanning"] = [&] { return graph.join(true, job.share * double(job.point_count)).second; };
    measure(job, calls);
}

} // namespace

void in_peer(const Job &job) {
    bool is_search = job.dimension != 3 || job.call == "route" || job.call == "field";
    is_search ? search(job) : look_up(job);
}
