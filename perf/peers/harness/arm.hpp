// A seven-joint arm among balls. A pose is a point of the unit cube: each axis runs over one joint's range.
#pragma once
#include "harness/points.hpp"

class Arm {
public:
    static constexpr size_t Joints = 7;
    using Pose = Point<Joints>;

    // A motion is checked at steps of a hundredth of the cube's diagonal, as OMPL does by default.
    static constexpr double Step = 0.0265;

    explicit Arm(Random &random) {
        while (balls.size() < BallCount) {
            Ball ball{{1.8 * unit(random) - 0.9, 1.8 * unit(random) - 0.9, 1.2 * unit(random)},
                      0.08 + 0.08 * unit(random)};
            if (std::hypot(ball.centre[0], ball.centre[1]) > ball.radius + RoomAtTheBase)
                balls.push_back(ball);
        }
    }

    // Joints twist about their link and bend it by turns, as on most arms of seven.
    bool isFree(const Pose &pose) const {
        Point<3> x{1, 0, 0}, y{0, 1, 0}, along{0, 0, 1}, at{0, 0, BaseHeight};
        for (size_t joint = 0; joint < Joints; joint++) {
            double angle = (2 * pose[joint] - 1) * (joint % 2 ? MostBend : MostTwist);
            if (joint % 2 == 0) {
                turn(x, y, angle);
                continue;
            }
            turn(along, x, angle);
            if (!extend(at, along, LinkLengths[joint / 2]))
                return false;
        }
        return extend(at, x, ToolLength);
    }

    // It looks at the ends, then at ever finer steps between them. The answer is the same in both directions.
    bool isClear(Pose a, Pose b) const {
        if (b < a)
            std::swap(a, b);
        if (!isFree(a) || !isFree(b))
            return false;
        double length = apart(a, b);
        for (int parts = 2; length / (parts / 2) > Step; parts *= 2) {
            for (int i = 1; i < parts; i += 2) {
                Pose between;
                for (size_t k = 0; k < Joints; k++)
                    between[k] = a[k] + (b[k] - a[k]) * i / parts;
                if (!isFree(between))
                    return false;
            }
        }
        return true;
    }

    Points<Joints> freePoints(size_t count, Random &random) const {
        Points<Joints> poses;
        while (poses.size() < count)
            if (Pose pose = anywhere<Joints>(random); isFree(pose))
                poses.push_back(pose);
        return poses;
    }

private:
    struct Ball {
        Point<3> centre;
        double radius;
    };

    // In metres and radians, near those of a KUKA iiwa. The tool sticks out sideways, so that the last joint matters.
    static constexpr double BaseHeight = 0.34, LinkLengths[] = {0.4, 0.4, 0.13}, ToolLength = 0.15, Thickness = 0.05;
    static constexpr double MostTwist = 2.96, MostBend = 2.09;
    // With these, about half of all poses collide.
    static constexpr size_t BallCount = 30;
    static constexpr double RoomAtTheBase = 0.15;

    static void turn(Point<3> &first, Point<3> &second, double angle) {
        double cosine = std::cos(angle), sine = std::sin(angle);
        for (size_t k = 0; k < 3; k++) {
            double turned = cosine * first[k] + sine * second[k];
            second[k] = cosine * second[k] - sine * first[k];
            first[k] = turned;
        }
    }

    // Moves `at` to the end of a link, and says whether the link misses the floor and the balls.
    bool extend(Point<3> &at, const Point<3> &along, double length) const {
        for (const auto &[centre, radius] : balls) {
            Point<3> to{centre[0] - at[0], centre[1] - at[1], centre[2] - at[2]};
            double t = std::clamp(to[0] * along[0] + to[1] * along[1] + to[2] * along[2], 0.0, length);
            double reach = radius + Thickness;
            if (squared(to, Point<3>{t * along[0], t * along[1], t * along[2]}) <= reach * reach)
                return false;
        }
        for (size_t k = 0; k < 3; k++)
            at[k] += length * along[k];
        return at[2] > Thickness;
    }

    std::vector<Ball> balls;
};
