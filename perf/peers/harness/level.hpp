// A game's level in the unit square: rooms with doorways, doors, swamps and teleporters, with geometry of its own.
#pragma once
#include "harness/points.hpp"

struct Rectangle {
    Point<2> low, high;

    bool isWithin(double distance, const Point<2> &point) const {
        return point[0] >= low[0] - distance && point[0] <= high[0] + distance && point[1] >= low[1] - distance &&
               point[1] <= high[1] + distance;
    }

    // Only the rectangle's own two axes, or the normal of the hop, can part them.
    bool touches(const Point<2> &a, const Point<2> &b) const {
        for (size_t k = 0; k < 2; k++)
            if (std::max(a[k], b[k]) < low[k] || std::min(a[k], b[k]) > high[k])
                return false;
        auto side = [&](double x, double y) { return (b[0] - a[0]) * (y - a[1]) - (b[1] - a[1]) * (x - a[0]); };
        auto [least, most] =
            std::minmax({side(low[0], low[1]), side(low[0], high[1]), side(high[0], low[1]), side(high[0], high[1])});
        return least <= 0 && most >= 0;
    }
};

struct Swamp {
    Point<2> centre;
    double radius, factor;

    // The part of a hop's length that lies in it.
    double lengthIn(const Point<2> &a, const Point<2> &b) const {
        double length = apart(a, b), x = centre[0] - a[0], y = centre[1] - a[1];
        double along = (x * (b[0] - a[0]) + y * (b[1] - a[1])) / length;
        double aside = std::fabs(x * (b[1] - a[1]) - y * (b[0] - a[0])) / length;
        if (!(aside < radius))
            return 0;
        double half = std::sqrt((radius - aside) * (radius + aside));
        return std::max(0.0, std::min(length, along + half) - std::max(0.0, along - half));
    }
};

struct Teleporter {
    uint32_t from, to;
    double cost;
};

struct Level {
    Points<2> points;
    double radius;
    std::vector<Rectangle> walls, doors;
    std::vector<Swamp> swamps;
    std::vector<Teleporter> teleporters;

    Level(Points<2> given, double hop) : points(std::move(given)), radius(hop) {}
    Level(size_t count, double degree, Random &random)
        : points(uniform<2>(count, random)), radius(radiusFor(degree, count, 2)) {}

    // Each wall between two rooms has a doorway, far enough from its ends that no hop passes through two.
    void addRooms(bool withDoors, Random &random) {
        constexpr double HopsAcrossRoom = 7, DoorwayInHops = 1.5, ThicknessInHops = 0.1;
        int rooms = std::max(2, int(1 / (HopsAcrossRoom * radius)));
        double room = 1.0 / rooms, doorway = DoorwayInHops * radius, half = ThicknessInHops * radius / 2;
        for (size_t axis = 0; axis < 2; axis++) {
            for (int line = 1; line < rooms; line++) {
                auto piece = [&](double from, double to) {
                    Rectangle wall;
                    wall.low[axis] = line * room - half, wall.high[axis] = line * room + half;
                    wall.low[1 - axis] = from, wall.high[1 - axis] = to;
                    return wall;
                };
                double end = 0;
                for (int i = 0; i < rooms; i++) {
                    double opening = i * room + radius + unit(random) * (room - doorway - 2 * radius);
                    walls.push_back(piece(end, opening));
                    end = opening + doorway;
                    if (withDoors)
                        doors.push_back(piece(opening, end));
                }
                walls.push_back(piece(end, 1));
            }
        }
    }

    // They cover about a quarter of the ground.
    void addSwamps(Random &random) {
        for (int i = 0; i < 30; i++)
            swamps.push_back({anywhere<2>(random), 0.02 + 0.07 * unit(random), 1.5 + 3 * unit(random)});
    }

    void addTeleporters(Random &random) {
        for (Pair ends : randomPairs(12, points.size(), random))
            teleporters.push_back({ends.from, ends.to, radius});
    }
};
