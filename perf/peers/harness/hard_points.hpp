// Points that defeat a careless index or search. Each kind keeps its outline as the count grows.
#pragma once
#include <functional>
#include <optional>

#include "harness/points.hpp"

struct HardPoints {
    Points<2> points;
    double radius;
    // The distance between two of the points, where their construction gives it.
    using Known = std::optional<double>;
    std::function<Known(const Points<2> &, Pair)> known = [](const Points<2> &, Pair) { return Known(); };
};

// place(t) for `count` values of t that rise from 0 to 1, unevenly: neighbours are under two mean steps apart.
template <class Place> Points<2> along(size_t count, Random &random, Place place) {
    Points<2> points(count);
    for (size_t i = 0; i < count; i++)
        points[i] = place((i + unit(random)) / count);
    return points;
}

inline Point<2> polar(double length, double angle) { return {length * std::cos(angle), length * std::sin(angle)}; }

// From 2^-100 to 2^100 on an axis. Most are within one hop of each other, and the last are out of all reach.
inline HardPoints exponential(size_t count, Random &) {
    constexpr double Radius = 0x1p67;
    Points<2> points(count);
    for (size_t i = 0; i < count; i++)
        points[i] = {std::exp2(200.0 * i / (count - 1) - 100), 0};
    return {points, Radius, [](const Points<2> &all, Pair pair) {
                auto [low, high] = std::minmax(pair.from, pair.to);
                bool widestGapHolds = low == high || all[high][0] - all[high - 1][0] <= Radius;
                return widestGapHolds ? all[high][0] - all[low][0] : Inf;
            }};
}

inline HardPoints line(size_t count, Random &random) {
    return {along(count, random,
                  [](double t) {
                      return Point<2>{0.6 * t, 0.8 * t};
                  }),
            10.0 / count, [](const Points<2> &all, Pair pair) { return apart(all[pair.from], all[pair.to]); }};
}

inline HardPoints circle(size_t count, Random &random) {
    return {along(count, random, [](double t) { return polar(1, 2 * M_PI * t); }), 10 * 2 * M_PI / count};
}

// Two discs as wide as two hops, on a diagonal so that upright boxes do not part them.
inline HardPoints twoClouds(size_t count, Random &random) {
    Point<2> shift = polar(3 + 1e-9, M_PI / 4);
    Points<2> points(count);
    for (size_t i = 0; i < count; i++) {
        double length = std::sqrt(unit(random));
        points[i] = polar(length, 2 * M_PI * unit(random));
        if (i >= count / 2)
            points[i] = {points[i][0] + shift[0], points[i][1] + shift[1]};
    }
    return {points, 1, [half = count / 2](const Points<2> &, Pair pair) {
                return (pair.from < half) != (pair.to < half) ? HardPoints::Known(Inf) : std::nullopt;
            }};
}

// Its arms are too far apart for a hop, so a route must follow it round.
inline HardPoints spiral(size_t count, Random &random) {
    constexpr double Turns = 30;
    auto place = [](double t) { return polar(std::sqrt(0.01 + t), 2 * M_PI * Turns * std::sqrt(0.01 + t)); };
    return {along(count, random, place), 6 * M_PI * Turns / count};
}

inline HardPoints hugeOffset(size_t count, Random &random) {
    Points<2> points = uniform<2>(count, random);
    for (Point<2> &point : points)
        point = {point[0] + 1e9, point[1] - 1e9};
    return {points, radiusFor(30, count, 2)};
}

// Hops reach the four nearest points alone, so every staircase between two points ties.
inline HardPoints tiedLattice(size_t count, Random &random) {
    return {lattice<2>(count, random), 1.2 / std::ceil(std::sqrt(count))};
}

inline HardPoints farOutlier(size_t count, Random &random) {
    Points<2> points = uniform<2>(count, random);
    points.back() = {1e9, 1e9};
    return {points, radiusFor(30, count, 2), [](const Points<2> &all, Pair pair) {
                return pair.to == all.size() - 1 ? HardPoints::Known(Inf) : std::nullopt;
            }};
}
