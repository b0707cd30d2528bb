// Points, pairs of them, and the generated shapes.
#pragma once
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <limits>
#include <vector>

#include "harness/bench.hpp"

constexpr double Inf = std::numeric_limits<double>::infinity();

template <size_t D> using Point = std::array<double, D>;
template <size_t D> using Points = std::vector<Point<D>>;

struct Pair {
    uint32_t from, to;
};
using Pairs = std::vector<Pair>;

template <size_t D> double squared(const Point<D> &a, const Point<D> &b) {
    double sum = 0;
    for (size_t k = 0; k < D; k++)
        sum += (a[k] - b[k]) * (a[k] - b[k]);
    return sum;
}

template <size_t D> double apart(const Point<D> &a, const Point<D> &b) { return std::sqrt(squared(a, b)); }

// The id of the point nearest a place, by looking at them all.
template <size_t D> uint32_t nearestByScan(const Points<D> &points, const Point<D> &place) {
    auto nearer = [&](const Point<D> &a, const Point<D> &b) { return squared(a, place) < squared(b, place); };
    return std::min_element(points.begin(), points.end(), nearer) - points.begin();
}

// The radius at which each of `count` uniform points in the unit cube has `degree` neighbours on average.
inline double radiusFor(double degree, size_t count, size_t dimension) {
    double ball = std::pow(M_PI, dimension / 2.0) / std::tgamma(dimension / 2.0 + 1);
    return std::pow(degree / count / ball, 1.0 / dimension);
}

inline double unit(Random &random) { return std::uniform_real_distribution<double>()(random); }

template <size_t D> Point<D> anywhere(Random &random) {
    Point<D> point;
    for (double &x : point)
        x = unit(random);
    return point;
}

template <size_t D> Points<D> uniform(size_t count, Random &random) {
    Points<D> points(count);
    for (auto &point : points)
        point = anywhere<D>(random);
    return points;
}

// Sixty towns of different sizes hold three points in five.
template <size_t D> Points<D> clusters(size_t count, Random &random) {
    std::normal_distribution<double> normal;
    Points<D> towns = uniform<D>(60, random), points = uniform<D>(count, random);
    for (auto &point : points) {
        if (unit(random) >= 0.6)
            continue;
        size_t town = random() % towns.size();
        for (size_t k = 0; k < D; k++)
            point[k] = towns[town][k] + normal(random) * (0.01 + town * 0.0007);
    }
    return points;
}

// Four empty strips, open at alternate ends.
template <size_t D> Points<D> walls(size_t count, Random &random) {
    Points<D> points;
    while (points.size() < count) {
        Point<D> point = anywhere<D>(random);
        int wall = int(point[0] * 5 + 0.1);
        bool inStrip = wall > 0 && wall < 5 && point[0] * 5 + 0.1 - wall < 0.2;
        if (!inStrip || (wall % 2 ? point[1] >= 0.8 : point[1] <= 0.2))
            points.push_back(point);
    }
    return points;
}

template <size_t D> Points<D> lattice(size_t count, Random &random) {
    size_t side = std::ceil(std::pow(count, 1.0 / D) - 1e-9);
    Points<D> points(count);
    for (size_t i = 0; i < count; i++)
        for (size_t k = 0, rest = i; k < D; k++, rest /= side)
            points[i][k] = double(rest % side) / side;
    std::shuffle(points.begin(), points.end(), random);
    return points;
}

inline Pairs randomPairs(size_t count, size_t idBound, Random &random) {
    Pairs pairs(count);
    for (Pair &pair : pairs)
        pair = {uint32_t(random() % idBound), uint32_t(random() % idBound)};
    return pairs;
}

inline Pairs pairsAmong(size_t count, const std::vector<uint32_t> &ids, Random &random) {
    Pairs pairs = randomPairs(count, ids.size(), random);
    for (Pair &pair : pairs)
        pair = {ids[pair.from], ids[pair.to]};
    return pairs;
}
