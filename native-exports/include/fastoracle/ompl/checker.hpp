// The user's collision checks, on rows of numbers. Include <fastoracle/ompl.hpp>, not this file.
#ifndef FASTORACLE_OMPL_CHECKER_HPP
#define FASTORACLE_OMPL_CHECKER_HPP

#include "axes.hpp"

#include <ompl/base/SpaceInformation.h>

#include <chrono>

namespace fastoracle::planning {

class Checker {
public:
    // A motion's check that takes less than this is cheap.
    double cheap_seconds = 0;

    explicit Checker(const ompl::base::SpaceInformationPtr &space)
        : space_(space), from_(space->getStateSpace()), to_(space->getStateSpace()) {}

    bool is_valid(const double *point) { return space_->isValid(to_.set(point)); }

    // As in OMPL, `from` is taken to be valid.
    bool is_valid(const double *from, const double *to) {
        auto start = std::chrono::steady_clock::now();
        bool passes = space_->checkMotion(from_.set(from), to_.set(to));
        cheap_ += std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() < cheap_seconds;
        motions_++;
        return passes;
    }

    // What PathGeometric::check asks.
    bool is_valid(const Path &path) {
        bool passes = is_valid(path[0].data());
        for (size_t i = 1; passes && i < path.size(); i++)
            passes = is_valid(path[i - 1].data(), path[i].data());
        return passes;
    }

    size_t motions() const { return motions_; }
    // By a majority, which the odd interruption of the thread does not sway as it would a mean.
    bool is_cheap() const { return 2 * cheap_ > motions_; }

private:
    ompl::base::SpaceInformationPtr space_;
    StateRow from_, to_;
    size_t motions_ = 0, cheap_ = 0;
};

} // namespace fastoracle::planning

#endif
