// An oracle and one searcher, through the C interface. An error becomes an exception.
#pragma once
#include <stdexcept>

#include <fastoracle.h>

#include "harness/level.hpp"

inline fo_status checked(fo_status status) {
    if (status < 0)
        throw std::runtime_error(fo_last_error());
    return status;
}

inline fo_query_options queryOptions() {
    fo_query_options options;
    checked(fo_query_options_init(&options, sizeof options));
    return options;
}

class Engine {
public:
    fo_oracle *oracle = nullptr;
    fo_searcher *searcher = nullptr;
    double buildSeconds;

    template <size_t D>
    explicit Engine(const Points<D> &points, fo_index_kind index = FO_INDEX_AUTO, double sphereRadius = 0) {
        fo_oracle_options options;
        checked(fo_oracle_options_init(&options, sizeof options));
        options.index = index;
        options.sphere_radius = sphereRadius;
        const double *rows = points.empty() ? nullptr : points[0].data();
        buildSeconds = timed([&] { checked(fo_oracle_create(rows, points.size(), D, &options, &oracle)); });
        checked(fo_searcher_create(oracle, &searcher));
    }
    Engine(const Engine &) = delete;
    Engine &operator=(const Engine &) = delete;
    ~Engine() {
        fo_searcher_destroy(searcher);
        fo_oracle_destroy(oracle);
    }

    fo_oracle_info info() const {
        fo_oracle_info info{};
        info.size = sizeof info;
        checked(fo_oracle_get_info(oracle, &info));
        return info;
    }
    double bytes() const { return info().bytes_in_use; }

    fo_route_result route(Pair pair, double radius, const fo_query_options *options = nullptr) {
        fo_route_result route{};
        route.size = sizeof route;
        checked(fo_route_detailed(searcher, pair.from, pair.to, radius, options, &route));
        return route;
    }
    // The same query as a function of the pair, which gives the length.
    auto routes(double radius, const fo_query_options *options = nullptr) {
        return [this, radius, options](Pair pair) { return route(pair, radius, options).length; };
    }
    void distancesFrom(uint32_t from, double radius, std::vector<double> &distances) {
        checked(fo_distances_from(searcher, from, radius, nullptr, distances.data(), distances.size()));
    }
    template <size_t D> int64_t nearest(const Point<D> &place) {
        fo_point_list list{};
        list.size = sizeof list;
        checked(fo_nearest(searcher, place.data(), 1, &list));
        return list.count ? list.ids[0] : FO_NO_ID;
    }

    template <size_t D> int64_t insert(const Point<D> &point) {
        int64_t id;
        checked(fo_oracle_insert(oracle, point.data(), &id));
        return id;
    }
    int64_t addObstacle(fo_shape_kind kind, const std::vector<double> &numbers) {
        int64_t id;
        checked(fo_oracle_add_obstacle(oracle, kind, numbers.data(), numbers.size(), nullptr, &id));
        return id;
    }
    // Stores a level's map with its doors open, and returns their ids.
    std::vector<int64_t> store(const Level &level) {
        auto add = [&](const Rectangle &box) {
            return addObstacle(FO_SHAPE_BOX, {box.low[0], box.low[1], box.high[0], box.high[1]});
        };
        for (const Rectangle &wall : level.walls)
            add(wall);
        std::vector<int64_t> doors;
        for (const Rectangle &door : level.doors) {
            doors.push_back(add(door));
            checked(fo_oracle_switch_obstacle(oracle, doors.back(), false));
        }
        int64_t id;
        for (const Swamp &swamp : level.swamps) {
            double ball[] = {swamp.centre[0], swamp.centre[1], swamp.radius};
            checked(fo_oracle_add_zone(oracle, FO_SHAPE_BALL, ball, 3, swamp.factor, nullptr, &id));
        }
        for (Teleporter link : level.teleporters)
            checked(fo_oracle_add_link(oracle, link.from, link.to, link.cost, nullptr, &id));
        return doors;
    }
    void remove(int64_t id) { checked(fo_oracle_remove(oracle, id)); }
    template <size_t D> void move(int64_t id, const Point<D> &point) {
        checked(fo_oracle_move(oracle, id, point.data()));
    }
};
