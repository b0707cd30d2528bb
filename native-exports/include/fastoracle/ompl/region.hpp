// Where samples are worth drawing, and how far apart to join them. Include <fastoracle/ompl.hpp>, not this file.
#ifndef FASTORACLE_OMPL_REGION_HPP
#define FASTORACLE_OMPL_REGION_HPP

#include "goal_area.hpp"

#include <ompl/util/GeometricEquations.h>
#include <ompl/util/RandomNumbers.h>

#include <functional>
#include <numeric>

namespace fastoracle::planning {

// The points through which a path could cost less than a bound. Between one start and one goal they lie in a spheroid
// over the axes that do not wrap. Widths and volumes are weighted, and leave out the axes whose bounds are equal.
class Region {
public:
    Region(const Axes &axes, Path starts, const GoalArea &goal, double bound)
        : axes_(axes), starts_(std::move(starts)), goal_(goal), bound_(bound) {
        for (size_t k = 0; k < axes.size(); k++) {
            if (axes[k].extent() == 0)
                continue;
            widths_.push_back(axes[k].extent());
            volume_ *= axes[k].extent();
            if (!axes[k].wraps)
                flat_.push_back(k);
        }
        if (bound + goal.reach() < Infinity && starts_.size() == 1 && goal.centres().size() == 1 && !flat_.empty())
            fit_spheroid(starts_[0], goal_.centres()[0]);
    }

    bool is_whole_space() const { return bound_ == Infinity; }
    bool contains(const double *point) const {
        return is_whole_space() || axes_.distance(point, starts_) + goal_.least_cost_from(point) < bound_;
    }

    // Of what `narrow` draws from.
    double volume() const { return volume_; }

    // Turns a sample of the space into one of the spheroid, if that is the smaller. Says whether it is in the region.
    bool narrow(Point &sample, ompl::RNG &random) {
        if (!has_spheroid_)
            return contains(sample.data());
        random.uniformInBall(1, in_ball_);
        double along = std::inner_product(in_ball_.begin(), in_ball_.end(), direction_.begin(), 0.0);
        for (size_t i = 0; i < flat_.size(); i++) {
            size_t k = flat_[i];
            double offset = minor_ * in_ball_[i] + (major_ - minor_) * along * direction_[i];
            sample[k] = (starts_[0][k] + goal_.centres()[0][k]) / 2 + offset / axes_[k].weight;
            if (sample[k] < axes_[k].low || sample[k] > axes_[k].high)
                return false;
        }
        return contains(sample.data());
    }

    // PRM*'s radius, at which each of `count` samples has 2^d (1 + 1/d) ln n neighbours. The factor 2^d is capped, as
    // in many dimensions it would join every pair, and PRM* by nearest neighbours needs only e in its place.
    double radius(double count, double density) const {
        constexpr double MostFactor = 32;
        auto d = double(widths_.size());
        double neighbours = std::min(std::exp2(d), MostFactor) * (1 + 1 / d) * std::log(std::max(count, 2.0));
        return std::max(radius_holding(neighbours / density, widths_),
                        radius_holding(neighbours / density, spheroid_widths_));
    }

private:
    // A ball that is wider than the region along some axes holds no more than a cylinder does.
    static double radius_holding(double volume, std::vector<double> widths) {
        std::sort(widths.begin(), widths.end(), std::greater<>());
        double radius = 0;
        for (; !widths.empty(); widths.pop_back()) {
            auto round_axes = unsigned(widths.size());
            radius = std::max(radius, std::pow(volume / ompl::unitNBallMeasure(round_axes), 1.0 / round_axes));
            volume /= widths.back();
        }
        return radius;
    }

    void fit_spheroid(const Point &start, const Point &goal) {
        double turning = 0, squares = 0, volume = ompl::unitNBallMeasure(unsigned(flat_.size()));
        for (size_t k = 0; k < axes_.size(); k++) {
            if (axes_[k].wraps) {
                turning += axes_[k].weight * std::fabs(axes_[k].difference(start[k], goal[k]));
                spheroid_widths_.push_back(axes_[k].extent());
                volume *= axes_[k].extent();
            }
        }
        for (size_t k : flat_) {
            direction_.push_back(axes_[k].weight * (goal[k] - start[k]));
            squares += direction_.back() * direction_.back();
        }
        for (double &part : direction_)
            part = squares > 0 ? part / std::sqrt(squares) : 0;
        // Every path pays for turning from the start's angles to the goal's; only the rest can go on a detour.
        major_ = (bound_ + goal_.reach() - turning) / 2;
        minor_ = std::sqrt(major_ * major_ - squares / 4);
        spheroid_widths_.push_back(2 * major_);
        spheroid_widths_.insert(spheroid_widths_.end(), flat_.size() - 1, 2 * minor_);
        volume *= major_ * std::pow(minor_, double(flat_.size() - 1));
        has_spheroid_ = volume < volume_;
        volume_ = std::min(volume_, volume);
        in_ball_.resize(flat_.size());
    }

    const Axes &axes_;
    Path starts_;
    const GoalArea &goal_;
    double bound_, volume_ = 1;
    std::vector<size_t> flat_; // the axes that do not wrap
    std::vector<double> widths_;

    bool has_spheroid_ = false;
    double major_ = 0, minor_ = 0; // its half widths, along `direction_` and across
    std::vector<double> direction_, spheroid_widths_, in_ball_;
};

} // namespace fastoracle::planning

#endif
