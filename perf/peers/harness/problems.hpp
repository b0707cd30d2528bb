// Three planning problems, as OMPL takes them. Motions are checked by OMPL's own validator.
#pragma once
#include <ompl/base/spaces/SE2StateSpace.h>
#include <ompl/geometric/SimpleSetup.h>

#include "harness/arm.hpp"

namespace ob = ompl::base;
namespace og = ompl::geometric;

// The unit square as four rooms by four. Between two rooms there is a wall with one door, at a random place.
class Rooms {
public:
    static constexpr double WallThickness = 0.02;

    Rooms(double doorWidth, Random &random) : door(doorWidth) {
        for (auto &walls : doors)
            for (auto &wall : walls)
                for (double &start : wall)
                    start = WallThickness + unit(random) * (Side - door - 2 * WallThickness);
    }

    bool isFree(double x, double y) const {
        return x >= 0 && x < 1 && y >= 0 && y < 1 && missesWalls(0, x, y) && missesWalls(1, y, x);
    }

private:
    static constexpr int Across = 4;
    static constexpr double Side = 1.0 / Across;

    bool missesWalls(int axis, double through, double along) const {
        int wall = int(through / Side + 0.5), room = int(along / Side);
        if (wall == 0 || wall == Across || std::fabs(through - wall * Side) > WallThickness / 2)
            return true;
        double intoDoor = along - room * Side - doors[axis][wall - 1][room];
        return intoDoor > 0 && intoDoor < door;
    }

    double door;
    double doors[2][Across - 1][Across];
};

inline void setEnds(og::SimpleSetup &problem, const std::vector<double> &from, const std::vector<double> &to) {
    problem.getSpaceInformation()->setup();
    ob::ScopedState<> start(problem.getStateSpace()), goal(problem.getStateSpace());
    start = from;
    goal = to;
    problem.setStartAndGoalStates(start, goal);
}

// Checks are a quarter of a wall's thickness apart, so that no motion jumps one.
inline void checkFinely(og::SimpleSetup &problem) {
    problem.getSpaceInformation()->setStateValidityCheckingResolution(Rooms::WallThickness / 4 / std::sqrt(2));
}

// A point crosses the rooms from corner to corner, by doors a fiftieth of the map wide.
inline og::SimpleSetupPtr doorsProblem(Random &random) {
    auto space = std::make_shared<ob::RealVectorStateSpace>(2);
    space->setBounds(0, 1);
    auto problem = std::make_shared<og::SimpleSetup>(space);
    problem->setStateValidityChecker([rooms = Rooms(0.02, random)](const ob::State *state) {
        const double *at = state->as<ob::RealVectorStateSpace::StateType>()->values;
        return rooms.isFree(at[0], at[1]);
    });
    checkFinely(*problem);
    setEnds(*problem, {0.1, 0.1}, {0.9, 0.9});
    return problem;
}

// A rod crosses them, and is longer than the doors are wide. A turn costs as much as its tips travel.
inline og::SimpleSetupPtr rodProblem(Random &random) {
    constexpr double HalfLength = 0.05, DoorWidth = 0.07;
    constexpr int PointsOfAHalf = 5; // half a wall's thickness apart
    auto space = std::make_shared<ob::SE2StateSpace>();
    ob::RealVectorBounds bounds(2);
    bounds.setLow(0);
    bounds.setHigh(1);
    space->setBounds(bounds);
    space->setSubspaceWeight(1, HalfLength);
    auto problem = std::make_shared<og::SimpleSetup>(space);
    problem->setStateValidityChecker([rooms = Rooms(DoorWidth, random)](const ob::State *state) {
        const auto &pose = *state->as<ob::SE2StateSpace::StateType>();
        double x = std::cos(pose.getYaw()) * HalfLength / PointsOfAHalf;
        double y = std::sin(pose.getYaw()) * HalfLength / PointsOfAHalf;
        for (int i = -PointsOfAHalf; i <= PointsOfAHalf; i++)
            if (!rooms.isFree(pose.getX() + i * x, pose.getY() + i * y))
                return false;
        return true;
    });
    checkFinely(*problem);
    setEnds(*problem, {0.1, 0.1, 0}, {0.9, 0.9, M_PI / 2});
    return problem;
}

// The arm moves between two random poses. Its base turns by over half its range, and the straight motion collides.
inline og::SimpleSetupPtr armProblem(Random &random) {
    auto space = std::make_shared<ob::RealVectorStateSpace>(Arm::Joints);
    space->setBounds(0, 1);
    auto problem = std::make_shared<og::SimpleSetup>(space);
    Arm arm(random);
    problem->setStateValidityChecker([arm](const ob::State *state) {
        Arm::Pose pose;
        std::copy_n(state->as<ob::RealVectorStateSpace::StateType>()->values, Arm::Joints, pose.begin());
        return arm.isFree(pose);
    });
    Points<Arm::Joints> ends;
    do
        ends = arm.freePoints(2, random);
    while (std::fabs(ends[0][0] - ends[1][0]) < 0.5 || arm.isClear(ends[0], ends[1]));
    setEnds(*problem, {ends[0].begin(), ends[0].end()}, {ends[1].begin(), ends[1].end()});
    return problem;
}
