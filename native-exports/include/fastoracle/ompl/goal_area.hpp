// The states that satisfy a goal, beyond those that it samples. Include <fastoracle/ompl.hpp>, not this file.
#ifndef FASTORACLE_OMPL_GOAL_AREA_HPP
#define FASTORACLE_OMPL_GOAL_AREA_HPP

#include "axes.hpp"

#include <ompl/base/SpaceInformation.h>
#include <ompl/base/goals/GoalLazySamples.h>
#include <ompl/base/goals/GoalState.h>
#include <ompl/util/RandomNumbers.h>

#include <typeinfo>

namespace fastoracle::planning {

// A goal's own samples are often only the centres of what satisfies it. All of it lies within `reach` of a centre.
class GoalArea {
public:
    GoalArea(const Axes &axes, const ompl::base::SpaceInformationPtr &space, ompl::base::GoalPtr goal)
        : axes_(axes), space_(space->getStateSpace()), goal_(std::move(goal)), state_(space_) {
        // A subclass may measure in its own way, such as by position alone. Then its threshold bounds nothing.
        const ompl::base::Goal &given = *goal_;
        if (typeid(given) == typeid(ompl::base::GoalState) || typeid(given) == typeid(ompl::base::GoalStates) ||
            typeid(given) == typeid(ompl::base::GoalLazySamples)) {
            double threshold = given.as<ompl::base::GoalRegion>()->getThreshold();
            reach_ = threshold > LeastReach * space->getMaximumExtent() ? threshold : 0;
        }
    }

    double reach() const { return reach_; }
    const Path &centres() const { return centres_; }
    bool contains(const Point &point) { return goal_->isSatisfied(state_.set(point.data())); }

    // No path from the point into the area is shorter.
    double least_cost_from(const double *point) const {
        return reach_ == Infinity || centres_.empty() ? 0 : std::max(0.0, axes_.distance(point, centres_) - reach_);
    }

    // Takes note of a valid sample of the goal.
    void add_sample(const Point &sample) {
        if (!has_balls())
            centres_.push_back(sample);
    }

    // Reads the centres of balls that are new. Even one that collides counts, since the rest of its ball may be free.
    void read_centres() {
        if (!has_balls())
            return;
        if (auto *many = dynamic_cast<const ompl::base::GoalStates *>(goal_.get())) {
            while (centres_.size() < many->getStateCount())
                centres_.push_back(axes_.point_of(*space_, many->getState(unsigned(centres_.size()))));
        } else {
            centres_ = {axes_.point_of(*space_, goal_->as<ompl::base::GoalState>()->getState())};
        }
    }

    // Moves a sample of the space toward a centre, to where it may well be in the area.
    Point draw_in(const Point &sample, ompl::RNG &random) const {
        if (centres_.empty())
            return sample;
        const Point &centre = centres_[size_t(random.uniformInt(0, int(centres_.size()) - 1))];
        // Evenly through a ball. Where the size is unknown, small shares are as likely as large ones.
        double share = has_balls() ? std::pow(random.uniform01(), 1 / double(axes_.size())) *
                                         std::min(1.0, reach_ / axes_.distance(centre, sample))
                                   : std::pow(LeastShare, random.uniform01());
        return axes_.between(centre, sample, share);
    }

    // Where the motion from a point outside to one inside enters the area.
    Point entry(Point outside, Point inside) {
        for (int step = 0; step < Halvings; step++) {
            Point middle = axes_.between(outside, inside, 0.5);
            (contains(middle) ? inside : outside) = std::move(middle);
        }
        return inside;
    }

private:
    // As a share of the space's extent. A smaller threshold, such as OMPL's default, only allows for rounding.
    static constexpr double LeastReach = 1e-9;
    // The size of the smallest area that draws are spent on, as a share of the way to a sample.
    static constexpr double LeastShare = 1e-3;
    // They find an entry to within 1e-12 of the motion, which is less than the planner takes for rounding.
    static constexpr int Halvings = 40;

    bool has_balls() const { return reach_ > 0 && reach_ < Infinity; }

    const Axes &axes_;
    ompl::base::StateSpacePtr space_;
    ompl::base::GoalPtr goal_;
    StateRow state_;
    double reach_ = Infinity;
    Path centres_;
};

} // namespace fastoracle::planning

#endif
