// Pulls a path taut, in the space's own metric. Include <fastoracle/ompl.hpp>, not this file.
#ifndef FASTORACLE_OMPL_SHORTENER_HPP
#define FASTORACLE_OMPL_SHORTENER_HPP

#include "checker.hpp"
#include "goal_area.hpp"

#include <ompl/base/PlannerTerminationCondition.h>
#include <ompl/util/RandomNumbers.h>

namespace fastoracle::planning {

// It tries changes at random, and checks only those that would gain. Every motion that it makes is checked as it will
// be travelled: even a part of a valid motion may fail, as its check looks at other states.
class Shortener {
public:
    Shortener(const Axes &axes, Checker &checker) : axes_(axes), checker_(checker) {}

    // Says whether more sweeps are likely to gain, and to bring the path under the cost of a rival.
    bool sweep(Path &path, GoalArea &goal, double rival, const ompl::base::PlannerTerminationCondition &stop) {
        double before = axes_.length(path);
        least_gain_ = LeastGainOfAChange * before;
        drop_stops(path, stop);
        if (goal.reach() > 0)
            move_end(path, goal, stop);
        for (size_t tries = TriesForEachAxis * axes_.size(); tries > 0 && path.size() > 2 && !stop(); tries--) {
            cut_across(path);
            if (path.size() > 2)
                straighten_axis(path);
            for (size_t i = 1; i + 1 < path.size() && !stop(); i++)
                slide(path, i);
        }
        double after = axes_.length(path), gain = before - after;
        return gain > LeastGainOfASweep * before && after - HopedGain * gain < rival;
    }

private:
    // As shares of the path's length. Smaller gains are not worth their checks, or another sweep.
    static constexpr double LeastGainOfAChange = 1e-4, LeastGainOfASweep = 3e-3;
    // Gains dwindle, so all later sweeps together seldom gain over this many times what the last did.
    static constexpr double HopedGain = 3;
    // Enough that a sweep without gain is seldom bad luck.
    static constexpr size_t TriesForEachAxis = 3;

    size_t any(size_t first, size_t last) { return size_t(random_.uniformInt(int(first), int(last))); }

    // Puts `stops` in place of those between `first` and `last`, if that gains enough and is valid.
    bool replace(Path &path, size_t first, size_t last, const Path &stops, double least_gain) {
        auto at = [&](size_t i) -> const Point & {
            return i == 0 ? path[first] : i <= stops.size() ? stops[i - 1] : path[last];
        };
        double gain = 0;
        for (size_t i = first; i < last; i++)
            gain += axes_.distance(path[i], path[i + 1]);
        for (size_t i = 0; i <= stops.size(); i++)
            gain -= axes_.distance(at(i), at(i + 1));
        if (gain < least_gain)
            return false;
        for (const Point &stop : stops)
            if (!checker_.is_valid(stop.data()))
                return false;
        // From the middle on, as the ends are nearest to what is known to be valid.
        for (size_t count = stops.size() + 1, i = count / 2; i < count / 2 + count; i++)
            if (!checker_.is_valid(at(i % count).data(), at(i % count + 1).data()))
                return false;
        auto gap = path.erase(path.begin() + std::ptrdiff_t(first) + 1, path.begin() + std::ptrdiff_t(last));
        path.insert(gap, stops.begin(), stops.end());
        return true;
    }

    void drop_stops(Path &path, const ompl::base::PlannerTerminationCondition &stop) {
        if (path.size() > 3)
            replace(path, 0, path.size() - 1, {}, -least_gain_);
        for (size_t i = 0; i + 2 < path.size() && !stop();)
            i += replace(path, i, i + 2, {}, -least_gain_) ? 0 : 1;
    }

    // A path may end anywhere in the goal's area. It aims at a centre, and then a little aside of where it ends now.
    void move_end(Path &path, GoalArea &goal, const ompl::base::PlannerTerminationCondition &stop) {
        path.erase(std::find_if(path.begin() + 1, path.end() - 1, [&](auto &at) { return goal.contains(at); }) + 1,
                   path.end());
        end_toward(path, goal, path.back(), 0);
        if (!goal.centres().empty())
            end_toward(path, goal, axes_.nearest(path.end()[-2].data(), goal.centres()), 0);
        for (size_t tries = TriesForEachAxis * axes_.size(); tries > 0 && !stop(); tries--) {
            double length = axes_.distance(path.end()[-2], path.back());
            double aside = std::min(length, goal.reach()) * random_.uniform01() * random_.uniform01();
            // Also further along the last motion, or half of the aims would miss the area.
            Point aim = nudged(path.back(), aside);
            end_toward(path, goal, length > 0 ? axes_.between(path.end()[-2], aim, 1 + aside / length) : aim,
                       least_gain_);
        }
    }

    // Lets the last motion head for `aim`, and end as it enters the goal's area, if that gains enough and is valid.
    void end_toward(Path &path, GoalArea &goal, const Point &aim, double least_gain) {
        if (!goal.contains(aim))
            return;
        const Point &before = path.end()[-2];
        Point end = goal.entry(before, aim);
        if (axes_.distance(before, path.back()) - axes_.distance(before, end) > least_gain &&
            checker_.is_valid(end.data()) && checker_.is_valid(before.data(), end.data()))
            path.back() = std::move(end);
    }

    // Moves each axis at random, by up to a weighted `most`.
    Point nudged(Point point, double most) {
        for (size_t k = 0; k < axes_.size(); k++) {
            double step = std::min(most / axes_[k].weight, axes_[k].high - axes_[k].low);
            point[k] = axes_[k].within(point[k] + random_.uniformReal(-step, step));
        }
        return point;
    }

    // Goes straight from somewhere on one motion to somewhere on a later one, most often the next.
    void cut_across(Path &path) {
        size_t first = any(0, path.size() - 3), last = any(first + 2, any(first + 2, path.size() - 1));
        Path stops{axes_.between(path[first], path[first + 1], random_.uniform01()),
                   axes_.between(path[last - 1], path[last], random_.uniform01())};
        replace(path, first, last, stops, least_gain_);
    }

    // Moves one axis at an even pace over a stretch: an obstacle that holds one joint back seldom holds them all.
    void straighten_axis(Path &path) {
        size_t first = any(0, path.size() - 3), last = any(first + 2, path.size() - 1), k = any(0, axes_.size() - 1);
        std::vector<double> travelled{0};
        for (size_t i = first; i < last; i++)
            travelled.push_back(travelled.back() + axes_.distance(path[i], path[i + 1]));
        if (travelled.back() == 0)
            return;
        Path stops(path.begin() + std::ptrdiff_t(first) + 1, path.begin() + std::ptrdiff_t(last));
        for (size_t i = 0; i < stops.size(); i++)
            stops[i][k] = axes_.between(k, path[first][k], path[last][k], travelled[i + 1] / travelled.back());
        replace(path, first, last, stops, least_gain_);
    }

    // Moves a stop toward the line between its neighbours, and a little aside, so that it slides along what holds it.
    void slide(Path &path, size_t i) {
        double before = axes_.distance(path[i - 1], path[i]), after = axes_.distance(path[i], path[i + 1]);
        if (before + after == 0)
            return;
        Point straight = axes_.between(path[i - 1], path[i + 1], before / (before + after));
        double share = random_.uniform01() * random_.uniform01();
        double aside = share * axes_.distance(path[i], straight) / std::sqrt(double(axes_.size()));
        replace(path, i - 1, i + 1, {nudged(axes_.between(path[i], straight, share), 2 * aside)}, least_gain_);
    }

    const Axes &axes_;
    Checker &checker_;
    ompl::RNG random_;
    double least_gain_ = 0;
};

} // namespace fastoracle::planning

#endif
