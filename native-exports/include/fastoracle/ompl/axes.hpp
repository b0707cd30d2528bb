// An OMPL state space as rows of numbers. Include <fastoracle/ompl.hpp>, not this file.
#ifndef FASTORACLE_OMPL_AXES_HPP
#define FASTORACLE_OMPL_AXES_HPP

#include <ompl/base/ScopedState.h>
#include <ompl/util/Exception.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>
#include <vector>

namespace fastoracle::planning {

inline constexpr double Pi = 3.14159265358979323846;
inline constexpr double Infinity = std::numeric_limits<double>::infinity();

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

    // There must be some points.
    const Point &nearest(const double *from, const Path &points) const {
        return *std::min_element(points.begin(), points.end(), [&](const Point &one, const Point &other) {
            return distance(from, one.data()) < distance(from, other.data());
        });
    }
    double distance(const double *from, const Path &points) const {
        return distance(from, nearest(from, points).data());
    }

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
