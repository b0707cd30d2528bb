// A floor with round pillars and thin walls, and an exact collision check that stops at the first hit.
#pragma once
#include "harness/points.hpp"

class Warehouse {
public:
    explicit Warehouse(Random &random) : pillars(100), partitions(50) {
        for (Pillar &pillar : pillars)
            pillar = {anywhere<2>(random), 0.005 + 0.025 * unit(random)};
        for (Partition &wall : partitions) {
            wall.start = wall.end = anywhere<2>(random);
            size_t axis = random() % 2;
            wall.end[axis] += 0.05 + 0.1 * unit(random);
        }
    }

    // The answer is the same in both directions, to the bit.
    bool isClear(Point<2> a, Point<2> b) const {
        if (b < a)
            std::swap(a, b);
        Point<2> step{b[0] - a[0], b[1] - a[1]};
        double inverse = a == b ? 0 : 1 / squared(a, b);
        for (const auto &[centre, radius] : pillars) {
            double t = std::clamp(((centre[0] - a[0]) * step[0] + (centre[1] - a[1]) * step[1]) * inverse, 0.0, 1.0);
            if (squared(centre, Point<2>{a[0] + t * step[0], a[1] + t * step[1]}) <= radius * radius)
                return false;
        }
        for (const auto &[start, end] : partitions)
            if (isLeft(start, end, a) != isLeft(start, end, b) && isLeft(a, b, start) != isLeft(a, b, end))
                return false;
        return true;
    }

    Points<2> freePoints(size_t count, Random &random) const {
        Points<2> points;
        while (points.size() < count)
            if (Point<2> point = anywhere<2>(random); isClear(point, point))
                points.push_back(point);
        return points;
    }

private:
    struct Pillar {
        Point<2> centre;
        double radius;
    };
    struct Partition {
        Point<2> start, end;
    };

    static bool isLeft(const Point<2> &from, const Point<2> &to, const Point<2> &point) {
        return (to[0] - from[0]) * (point[1] - from[1]) > (to[1] - from[1]) * (point[0] - from[0]);
    }

    std::vector<Pillar> pillars;
    std::vector<Partition> partitions;
};
