// Works out the axes of an OMPL state space. Include <fastoracle/ompl.hpp>, not this file.
#ifndef FASTORACLE_OMPL_SPACE_HPP
#define FASTORACLE_OMPL_SPACE_HPP

#include "axes.hpp"

#include <ompl/base/spaces/RealVectorStateSpace.h>
#include <ompl/base/spaces/SE2StateSpace.h>
#include <ompl/base/spaces/SO2StateSpace.h>

#include <random>
#include <typeinfo>

namespace fastoracle::planning {

// Puts questions to a space of an unknown class, in rows of numbers.
class Probe {
public:
    explicit Probe(const ompl::base::StateSpacePtr &space) : space_(space), from_(space), to_(space), stop_(space) {}

    // Each axis's bounds and weight, whether it wraps, and which axes share a root of summed squares.
    Axes measure() {
        Axes axes;
        Point corner;
        for (size_t k = 0; k < space_->getDimension(); k++) {
            bool wraps = is_near(enforced(k, 2 * Pi + 1), 1) && is_near(enforced(k, 2 * Pi - 1), -1);
            axes.push_back({wraps ? -Pi : bound(k, -1), wraps ? Pi : bound(k, +1), 1, wraps, true});
            corner.push_back(axes[k].low);
        }
        auto step = [&](Point from, size_t k) { return from[k] += Share * (axes[k].high - axes[k].low), from; };
        for (size_t k = 0, last = axes.size(); k < axes.size(); k++) {
            if (!(axes[k].extent() > 0 && axes[k].extent() < Infinity))
                continue;
            double alone = distance(corner, step(corner, k));
            axes[k].weight = alone / (Share * axes[k].extent());
            if (last < k && !axes[last].wraps && !axes[k].wraps &&
                !is_near(distance(corner, step(step(corner, last), k)), distance(corner, step(corner, last)) + alone))
                for (size_t joined = last; joined < k; joined++)
                    axes[joined].ends_part = false;
            last = k;
        }
        return axes;
    }

    // Whether distances and motions are those of the axes. The pairs are always the same, and so is the verdict.
    bool agrees_with(const Axes &axes) {
        std::mt19937 random;
        auto draw = [&] {
            Point point;
            for (const Axis &axis : axes) {
                double share = std::ldexp(double(random()), -32);
                if (!axis.wraps && random() % OneInAtABound == 0)
                    share = std::round(share);
                point.push_back(axis.within(axis.low + share * (axis.high - axis.low)));
            }
            return point;
        };
        Point stop(axes.size());
        for (int pair = 0; pair < Pairs; pair++) {
            Point from = draw(), to = draw();
            double error = std::fabs(distance(from, to) - axes.distance(from, to));
            space_->interpolate(from_.get(), to_.get(), Share, stop_.get());
            stop_.read(stop.data());
            if (!(error + axes.distance(axes.between(from, to, Share), stop) <= Rounding * axes.distance(from, to)))
                return false;
        }
        return true;
    }

private:
    // They find a difference that fills a thousandth of the space, in a few milliseconds.
    static constexpr int Pairs = 4096;
    // A space is likeliest to differ at its bounds, where even draws seldom fall.
    static constexpr unsigned OneInAtABound = 8;
    // How far along an axis or a motion it looks: under half a turn, and off the middle, where many curves agree.
    static constexpr double Share = 0.25;
    // Beyond any robot's bounds. It is finite, since a space may wrap a value by a turn at a time.
    static constexpr double Far = 1e9;
    static constexpr double Rounding = 1e-6;

    static bool is_near(double value, double wanted) {
        return std::fabs(value - wanted) <= Rounding * std::fabs(wanted);
    }

    double distance(const Point &from, const Point &to) {
        return space_->distance(from_.set(from.data()), to_.set(to.data()));
    }

    // What becomes of a value on that axis, once the space has brought it within bounds.
    double enforced(size_t k, double value) {
        Point point(space_->getDimension());
        point[k] = value;
        stop_.set(point.data());
        space_->enforceBounds(stop_.get());
        stop_.read(point.data());
        return point[k];
    }

    // Where far values on that side stop, if they do.
    double bound(size_t k, double side) {
        double stop = enforced(k, side * Far);
        return stop == enforced(k, side * (Far + 1)) ? stop : side * Infinity;
    }

    ompl::base::StateSpacePtr space_;
    StateRow from_, to_, stop_;
};

[[noreturn]] inline void refuse(const ompl::base::StateSpace &space, const std::string &reason) {
    fail("Cannot plan in the space '" + space.getName() + "': " + reason + ".");
}

inline bool has_a_number_for_each_dimension(const ompl::base::StateSpacePtr &space) {
    ompl::base::ScopedState<> state(space);
    unsigned count = 0;
    while (count <= space->getDimension() && space->getValueAddressAtIndex(state.get(), count))
        count++;
    return count == space->getDimension();
}

// Throws, with the reason, for a space that is not made of real numbers and angles, with straight motions.
inline Axes axes_of(const ompl::base::StateSpacePtr &space) {
    namespace ob = ompl::base;
    const std::type_info &type = typeid(*space.get());
    Axes axes;
    if (auto *compound = dynamic_cast<const ob::CompoundStateSpace *>(space.get())) {
        for (unsigned i = 0; i < compound->getSubspaceCount(); i++) {
            for (Axis axis : axes_of(compound->getSubspace(i))) {
                axis.weight *= compound->getSubspaceWeight(i);
                axes.push_back(axis);
            }
        }
    } else if (type == typeid(ob::SO2StateSpace)) {
        axes.push_back({-Pi, Pi, 1, true, true});
    } else if (type == typeid(ob::RealVectorStateSpace)) {
        const ob::RealVectorBounds &bounds = space->as<ob::RealVectorStateSpace>()->getBounds();
        for (unsigned k = 0; k < space->getDimension(); k++)
            axes.push_back({bounds.low[k], bounds.high[k], 1, false, k + 1 == space->getDimension()});
    } else if (has_a_number_for_each_dimension(space)) {
        axes = Probe(space).measure();
    } else {
        refuse(*space, "its states are not one real number or angle for each dimension");
    }
    for (const Axis &axis : axes) {
        if (!(axis.weight > 0 && axis.weight < Infinity))
            refuse(*space, "each part's weight must be above 0, and finite");
        if (!std::isfinite(axis.extent()))
            refuse(*space, "its bounds must be finite, and its angles run from -pi to pi");
    }
    bool is_known = type == typeid(ob::SO2StateSpace) || type == typeid(ob::RealVectorStateSpace) ||
                    type == typeid(ob::SE2StateSpace) || type == typeid(ob::CompoundStateSpace);
    if (!is_known && !Probe(space).agrees_with(axes))
        refuse(*space, "it has a distance or an interpolation of its own, and the planner needs straight motions");
    return axes;
}

} // namespace fastoracle::planning

#endif
