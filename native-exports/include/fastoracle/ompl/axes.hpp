// An OMPL state space as rows of numbers. Include <fastoracle/ompl.hpp>, not this file.
#ifndef FASTORACLE_OMPL_AXES_HPP
#define FASTORACLE_OMPL_AXES_HPP

#include <ompl/base/ScopedState.h>
#include <ompl/base/spaces/RealVectorStateSpace.h>
#include <ompl/base/spaces/SO2StateSpace.h>
#include <ompl/util/Exception.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

namespace fastoracle::planning {

inline constexpr double Pi = 3.14159265358979323846;

using Point = std::vector<double>;
using Path = std::vector<Point>;

[[noreturn]] inline void fail(const std::string &reason) { throw ompl::Exception("FastOracle", reason); }

struct Axis {
    double low, high, weight;
    bool wraps;
    bool ends_part; // it is the last of a real vector space, or an angle

    double extent() const { return weight * (high - low); }
    // The shorter way round, before the weight.
    double difference(double from, double to) const {
        double step = to - from;
        return !wraps || std::fabs(step) <= Pi ? step : step - std::copysign(2 * Pi, step);
    }
    // An angle, less than a turn out of its range, comes round; any other number stops at its bounds.
    double within(double value) const {
        if (!wraps)
            return std::clamp(value, low, high);
        value += value < low ? 2 * Pi : 0;
        return value - (value >= high ? 2 * Pi : 0);
    }
};

class Axes : public std::vector<Axis> {
public:
    // Throws, with the reason, for a space that is not made of real vectors and angles.
    explicit Axes(const ompl::base::StateSpacePtr &space) {
        add(*space, 1);
        if (!behaves_as_its_parts(space))
            refuse(*space, "it has a distance or an interpolation of its own, and the planner needs straight motions");
    }

    Point point_of(const ompl::base::StateSpace &space, const ompl::base::State *state) const {
        Point point(size());
        for (unsigned k = 0; k < size(); k++)
            point[k] = *space.getValueAddressAtIndex(state, k);
        return point;
    }

    // OMPL's distance: a compound adds those of its parts.
    double distance(const double *from, const double *to) const {
        double total = 0, squares = 0;
        for (const Axis &axis : *this) {
            double step = axis.weight * axis.difference(*from++, *to++);
            squares += step * step;
            if (axis.ends_part) {
                total += std::sqrt(squares);
                squares = 0;
            }
        }
        return total;
    }
    double distance(const Point &from, const Point &to) const { return distance(from.data(), to.data()); }

    double length(const Path &path) const {
        double total = 0;
        for (size_t i = 1; i < path.size(); i++)
            total += distance(path[i - 1], path[i]);
        return total;
    }

    double between(size_t k, double from, double to, double share) const {
        return (*this)[k].within(from + share * (*this)[k].difference(from, to));
    }
    Point between(Point from, const Point &to, double share) const {
        for (size_t k = 0; k < size(); k++)
            from[k] = between(k, from[k], to[k], share);
        return from;
    }

private:
    [[noreturn]] static void refuse(const ompl::base::StateSpace &space, const std::string &reason) {
        fail("Cannot plan in the space '" + space.getName() + "': " + reason + ".");
    }

    void add(const ompl::base::StateSpace &space, double weight) {
        if (!(weight > 0 && std::isfinite(weight)))
            refuse(space, "its weight must be above 0, and finite");
        if (auto *compound = dynamic_cast<const ompl::base::CompoundStateSpace *>(&space)) {
            for (unsigned i = 0; i < compound->getSubspaceCount(); i++)
                add(*compound->getSubspace(i), weight * compound->getSubspaceWeight(i));
        } else if (dynamic_cast<const ompl::base::SO2StateSpace *>(&space)) {
            push_back({-Pi, Pi, weight, true, true});
        } else if (auto *real = dynamic_cast<const ompl::base::RealVectorStateSpace *>(&space)) {
            const ompl::base::RealVectorBounds &bounds = real->getBounds();
            for (unsigned k = 0; k < real->getDimension(); k++) {
                push_back({bounds.low[k], bounds.high[k], weight, false, k + 1 == real->getDimension()});
                if (!std::isfinite(back().extent()))
                    refuse(space, "its bounds must be finite");
            }
        } else {
            refuse(space, "it is not a real vector space, SO(2), SE(2) or a compound of those");
        }
    }

    // A subclass may only add a name or a sampler. Or it may curve the motions, as Dubins' does: a few pairs tell.
    bool behaves_as_its_parts(const ompl::base::StateSpacePtr &space) const {
        constexpr int Pairs = 16;
        constexpr double Share = 0.25, Rounding = 1e-6;
        ompl::base::ScopedState<> from(space), to(space), stop(space);
        ompl::base::StateSamplerPtr sampler = space->allocDefaultStateSampler();
        for (int pair = 0; pair < Pairs; pair++) {
            sampler->sampleUniform(from.get());
            sampler->sampleUniform(to.get());
            space->interpolate(from.get(), to.get(), Share, stop.get());
            Point a = point_of(*space, from.get()), b = point_of(*space, to.get());
            double error = std::fabs(space->distance(from.get(), to.get()) - distance(a, b)) +
                           distance(between(a, b, Share), point_of(*space, stop.get()));
            if (!(error <= Rounding * distance(a, b)))
                return false;
        }
        return true;
    }
};

// One state, to be read and written as a row.
class StateRow {
public:
    explicit StateRow(const ompl::base::StateSpacePtr &space) : state_(space) {
        for (unsigned k = 0; k < space->getDimension(); k++)
            values_.push_back(space->getValueAddressAtIndex(state_.get(), k));
    }
    StateRow(const StateRow &) = delete;
    StateRow &operator=(const StateRow &) = delete;

    ompl::base::State *get() { return state_.get(); }
    const ompl::base::State *set(const double *row) {
        for (double *value : values_)
            *value = *row++;
        return get();
    }
    void read(double *row) const {
        for (const double *value : values_)
            *row++ = *value;
    }

private:
    ompl::base::ScopedState<> state_;
    std::vector<double *> values_;
};

} // namespace fastoracle::planning

#endif
