// FastOracle as a planner for OMPL 1.5 or later. It is C++17, over the C interface; docs/robots.md describes it.
// SPDX-License-Identifier: MIT
#ifndef FASTORACLE_OMPL_HPP
#define FASTORACLE_OMPL_HPP

#include "standard.hpp"

#include "ompl/data.hpp"
#include "ompl/region.hpp"
#include "ompl/roadmap.hpp"
#include "ompl/shortener.hpp"
#include "ompl/space.hpp"

#include <ompl/base/Planner.h>
#include <ompl/base/goals/GoalLazySamples.h>
#include <ompl/base/objectives/PathLengthOptimizationObjective.h>
#include <ompl/geometric/PathGeometric.h>
#include <ompl/util/String.h>

#include <atomic>
#include <thread>
#include <typeinfo>

namespace fastoracle {

// An anytime planner of shortest paths, in spaces of real numbers and angles with straight motions. Each round draws a
// batch of samples where a better path could lie, finds the best valid route among all samples at PRM*'s radius, and
// pulls that route taut. Errors are ompl::Exception; an exception from a collision check leaves solve() as it was
// thrown.
//
// Costs are in the space's own metric, where a compound adds the weighted distances of its parts. The search among
// samples takes the root of the sum of their squares instead. The two are the same in a space of one part.
class OmplPlanner : public ompl::base::Planner {
public:
    explicit OmplPlanner(const ompl::base::SpaceInformationPtr &space) : Planner(space, "FastOracle") {
        specs_.recognizedGoal = ompl::base::GOAL_SAMPLEABLE_REGION;
        specs_.optimizingPaths = specs_.directed = specs_.canReportIntermediateSolutions = true;
        using Self = OmplPlanner;
        declareParam<unsigned>("batch_size", this, &Self::setBatchSize, &Self::getBatchSize, "1:1:100000");
        declareParam<double>("radius_factor", this, &Self::setRadiusFactor, &Self::getRadiusFactor, "0.5:0.05:3.0");
        declareParam<double>("cheap_check_time", this, &Self::setCheapCheckTime, &Self::getCheapCheckTime);
        declareParam<bool>("shorten", this, &Self::setShorten, &Self::getShorten, "0,1");
        declareParam<bool>("symmetric", this, &Self::setSymmetric, &Self::getSymmetric, "0,1");
        addPlannerProgressProperty("best cost REAL", [this] { return ompl::toString(best_cost_.load()); });
        addPlannerProgressProperty("radius REAL", [this] { return ompl::toString(radius_.load()); });
        addPlannerProgressProperty("iterations INTEGER", [this] { return std::to_string(rounds_); });
        addPlannerProgressProperty("samples INTEGER", [this] { return std::to_string(sample_count_); });
        addPlannerProgressProperty("motion checks INTEGER", [this] { return std::to_string(motion_count_); });
    }

    // The fewest samples in a batch. Batches grow with the roadmap.
    void setBatchSize(unsigned size) {
        if (size == 0)
            planning::fail("batch_size must be at least 1.");
        batch_size_ = size;
    }
    unsigned getBatchSize() const { return batch_size_; }

    // Multiplies the radius. Under 1, paths may not tend to the shortest.
    void setRadiusFactor(double factor) {
        if (!(factor > 0 && std::isfinite(factor)))
            planning::fail("radius_factor must be above 0, and finite.");
        radius_factor_ = factor;
    }
    double getRadiusFactor() const { return radius_factor_; }

    // While most motions take less than these seconds to check, it checks freely to search faster. At 0 it never does.
    void setCheapCheckTime(double seconds) {
        if (!(seconds >= 0))
            planning::fail("cheap_check_time must be 0 or more.");
        cheap_check_time_ = seconds;
    }
    double getCheapCheckTime() const { return cheap_check_time_; }

    // Whether it pulls routes taut. If not, a path's stops are samples.
    void setShorten(bool shorten) { shortens_ = shorten; }
    bool getShorten() const { return shortens_; }

    // Whether one check of a motion serves both directions.
    void setSymmetric(bool symmetric) { is_symmetric_ = symmetric; }
    bool getSymmetric() const { return is_symmetric_; }

    // Throws, with the reason, if it cannot plan in the space.
    void setup() override {
        if (!si_->isSetup())
            si_->setup();
        if (!kept_)
            kept_ = std::make_unique<Kept>(si_);
        Planner::setup();
    }

    void setProblemDefinition(const ompl::base::ProblemDefinitionPtr &problem) override {
        Planner::setProblemDefinition(problem);
        clearQuery();
    }

    // Forgets the starts, the goals and the best path. The samples and the verdicts on them stay.
    void clearQuery() override {
        Planner::clear();
        query_ = {};
        best_cost_ = planning::Infinity;
        rounds_ = 0;
    }

    // Forgets everything, as is needed when the scene has changed.
    void clear() override {
        clearQuery();
        kept_.reset();
        sample_count_ = motion_count_ = 0;
        radius_ = 0;
    }

    // Goes on until it is told to stop, the objective is satisfied, or no path can be shorter.
    using Planner::solve;
    ompl::base::PlannerStatus solve(const ompl::base::PlannerTerminationCondition &stop) override {
        using Status = ompl::base::PlannerStatus;
        checkValidity();
        if (!pdef_->getGoal()->hasType(ompl::base::GOAL_SAMPLEABLE_REGION))
            return Status::UNRECOGNIZED_GOAL_TYPE;
        begin();
        add_starts();
        if (query_.starts.empty())
            return Status::INVALID_START;
        add_goals(stop);
        if (query_.goals.empty() && query_.best.empty())
            return Status::INVALID_GOAL;
        while (!is_done() && !stop()) {
            run_round(stop);
            add_goals(stop);
        }
        publish();
        return query_.best.empty() ? Status::TIMEOUT : Status::EXACT_SOLUTION;
    }

    // The samples that are not known to collide, the motions that were found valid, and the best path.
    void getPlannerData(ompl::base::PlannerData &data) const override {
        Planner::getPlannerData(data);
        if (!kept_)
            return;
        const planning::Roadmap &roadmap = kept_->roadmap;
        planning::DataWriter writer(kept_->axes, si_->getStateSpace(), data);
        for (int64_t id : query_.starts)
            writer.add_start(roadmap.point(id));
        for (int64_t id : query_.goals)
            writer.add_goal(roadmap.point(id));
        for (int64_t id = 0; id < roadmap.size(); id++)
            if (!roadmap.is_refused(id))
                writer.add_vertex(roadmap.point(id));
        for (auto [from, to] : roadmap.valid_motions()) {
            writer.add_edge(roadmap.point(from), roadmap.point(to));
            if (roadmap.is_symmetric())
                writer.add_edge(roadmap.point(to), roadmap.point(from));
        }
        for (size_t i = 1; i < query_.best.size(); i++)
            writer.add_edge(query_.best[i - 1], query_.best[i]);
        if (!query_.best.empty())
            writer.add_goal(query_.best.back());
        writer.finish();
    }

private:
    // Each round searches afresh, so a batch adds this share of the region's samples: the last round is most of the
    // work.
    static constexpr double Growth = 0.5;
    // Where the region is a sliver of what is drawn from, a batch ends early, and leaves time for the rest of a round.
    static constexpr size_t MostDrawsForASample = 100;
    // A goal may have no end of samples, and each slows the search a little.
    static constexpr int GoalsInARound = 8;
    // Draws in a round, to find those in the goal's area.
    static constexpr int MostDrawsForGoals = 200;
    static constexpr std::chrono::milliseconds WaitForAGoal{1};
    // Lengths within this share of each other count as equal.
    static constexpr double Rounding = 1e-9;

    // What lasts from query to query.
    struct Kept {
        planning::Axes axes;
        planning::Checker checker;
        planning::Roadmap roadmap{axes, checker};
        planning::Shortener shortener{axes, checker};
        planning::StateRow state;
        ompl::base::StateSamplerPtr sampler;
        ompl::RNG random;
        double density = 0; // samples in a unit of volume, from the batches that covered the whole space

        explicit Kept(const ompl::base::SpaceInformationPtr &space)
            : axes(planning::axes_of(space->getStateSpace())), checker(space), state(space->getStateSpace()),
              sampler(space->allocStateSampler()) {}

        void draw(planning::Point &sample) {
            sampler->sampleUniform(state.get());
            state.read(sample.data());
        }
    };

    struct Query {
        planning::Ids starts, goals;
        std::unique_ptr<planning::GoalArea> goal_area;
        double added_density = 0; // from the batches that covered only its region
        bool has_searched = false;
        planning::Ids last_route;
        planning::Path best;
    };

    void begin() {
        if (!pdef_->hasOptimizationObjective())
            pdef_->setOptimizationObjective(std::make_shared<ompl::base::PathLengthOptimizationObjective>(si_));
        const ompl::base::OptimizationObjective &objective = *pdef_->getOptimizationObjective();
        if (typeid(objective) != typeid(ompl::base::PathLengthOptimizationObjective))
            planning::fail("The objective must be PathLengthOptimizationObjective itself: it finds shortest paths.");
        if (!kept_)
            kept_ = std::make_unique<Kept>(si_);
        kept_->checker.cheap_seconds = cheap_check_time_;
        if (kept_->roadmap.is_symmetric() && !is_symmetric_)
            kept_->roadmap.forget_verdicts(false);
        if (!query_.best.empty() && !kept_->checker.is_valid(query_.best)) {
            distrust_verdicts();
            clearQuery();
            pdef_->clearSolutionPaths();
        }
        if (!query_.goal_area)
            query_.goal_area = std::make_unique<planning::GoalArea>(kept_->axes, si_, pdef_->getGoal());
    }

    // A path that had passed now fails. The scene has changed, or the check depends on the direction.
    void distrust_verdicts() {
        OMPL_WARN("%s: A motion that was valid has failed. Motions will be checked afresh, in each direction.",
                  getName().c_str());
        kept_->roadmap.forget_verdicts(false);
    }

    int64_t add_end(planning::Ids &ends, const ompl::base::State *state) {
        int64_t id = kept_->roadmap.add_end(kept_->axes.point_of(*si_->getStateSpace(), state));
        if (std::find(ends.begin(), ends.end(), id) == ends.end()) {
            ends.push_back(id);
            query_.added_density = 0; // The region has grown.
        }
        return id;
    }

    void add_starts() {
        while (const ompl::base::State *start = pis_.nextStart()) {
            int64_t id = add_end(query_.starts, start);
            if (pdef_->getGoal()->isSatisfied(start))
                offer({kept_->roadmap.point(id), kept_->roadmap.point(id)});
        }
    }

    // It waits only for the first, as goals may come from another thread, or most of their area may collide.
    void add_goals(const ompl::base::PlannerTerminationCondition &stop) {
        planning::GoalArea &area = *query_.goal_area;
        for (;;) {
            for (int tries = 0; !has_every_goal() && tries < GoalsInARound; tries++) {
                size_t count = query_.goals.size();
                if (const ompl::base::State *goal = pis_.nextGoal())
                    add_end(query_.goals, goal);
                if (query_.goals.size() > count)
                    area.add_sample(kept_->roadmap.point(query_.goals.back()));
            }
            if (area.reach() > 0)
                draw_goals(area);
            if (!query_.goals.empty() || !query_.best.empty() || (has_every_goal() && area.reach() == 0) || stop())
                return;
            if (!pis_.haveMoreGoalStates() && !has_every_goal())
                std::this_thread::sleep_for(WaitForAGoal);
        }
    }

    // Adds states that satisfy the goal, and that it would not sample itself.
    void draw_goals(planning::GoalArea &area) {
        area.read_centres();
        planning::Region region = promising_region();
        planning::Point sample(kept_->axes.size());
        for (int draws = 0, added = 0; draws < MostDrawsForGoals && added < GoalsInARound; draws++) {
            kept_->draw(sample);
            sample = area.draw_in(sample, kept_->random);
            if (region.contains(sample.data()) && area.contains(sample) && kept_->checker.is_valid(sample.data())) {
                query_.goals.push_back(kept_->roadmap.add_end(sample));
                added++;
            }
        }
    }

    static bool is_sampling(const ompl::base::Goal &goal) {
        return goal.hasType(ompl::base::GOAL_LAZY_SAMPLES) && goal.as<ompl::base::GoalLazySamples>()->isSampling();
    }

    // Only then does the best cost say where a better path may lie.
    bool has_every_goal() const { return !is_sampling(*pdef_->getGoal()) && !pis_.haveMoreGoalStates(); }

    bool is_done() const {
        if (query_.best.empty())
            return false;
        double least = has_every_goal() ? planning::Infinity : 0;
        for (int64_t start : query_.starts)
            least = std::min(least, query_.goal_area->least_cost_from(kept_->roadmap[start]));
        return best_cost_ <= least * (1 + Rounding) ||
               pdef_->getOptimizationObjective()->isSatisfied(ompl::base::Cost(best_cost_));
    }

    planning::Region promising_region() const {
        return {kept_->axes, points_of(query_.starts), *query_.goal_area,
                has_every_goal() ? best_cost_.load() : planning::Infinity};
    }

    void run_round(const ompl::base::PlannerTerminationCondition &stop) {
        planning::Roadmap &roadmap = kept_->roadmap;
        planning::Region region = promising_region();
        size_t count = roadmap.count_in(region, density());
        // A new query first tries the samples that there are.
        if (query_.has_searched || density() == 0)
            count += add_batch(region, std::max(size_t(batch_size_), size_t(Growth * double(count))), stop);
        if (stop())
            return;
        query_.has_searched = true;
        radius_ = radius_factor_ * region.radius(double(count), density());
        planning::Ids route = roadmap.route(query_.starts, query_.goals, radius_, density(), stop);
        double cost_before = best_cost_;
        if (!route.empty() && route != query_.last_route)
            follow(route, stop);
        if (!query_.best.empty() && best_cost_ == cost_before)
            shorten(query_.best, stop);
        rounds_++;
        sample_count_ = size_t(roadmap.size());
        motion_count_ = kept_->checker.motions();
    }

    double density() const { return kept_->density + query_.added_density; }

    // Returns how many fell in the region. Where checks are cheap, those that collide are left out at once.
    size_t add_batch(planning::Region &region, size_t size, const ompl::base::PlannerTerminationCondition &stop) {
        bool checks = kept_->checker.is_cheap();
        planning::Point sample(kept_->axes.size());
        std::vector<double> rows;
        size_t draws = 0, inside = 0;
        for (; inside < size && draws < MostDrawsForASample * size && !stop(); draws++) {
            kept_->draw(sample);
            if (!region.narrow(sample, kept_->random))
                continue;
            inside++;
            if (!checks || kept_->checker.is_valid(sample.data()))
                rows.insert(rows.end(), sample.begin(), sample.end());
        }
        (region.is_whole_space() ? kept_->density : query_.added_density) += double(draws) / region.volume();
        kept_->roadmap.add(rows, density(), checks);
        return inside;
    }

    // The verdicts may be old, or about the other direction, so a route is checked again before it counts.
    void follow(const planning::Ids &route, const ompl::base::PlannerTerminationCondition &stop) {
        planning::Path path = points_of(route);
        if (!shortens_ && kept_->axes.length(path) >= best_cost_)
            return;
        if (!kept_->checker.is_valid(path))
            return distrust_verdicts();
        query_.last_route = route;
        offer(path);
        shorten(std::move(path), stop);
    }

    void shorten(planning::Path path, const ompl::base::PlannerTerminationCondition &stop) {
        for (bool gains = shortens_; gains && !is_done() && !stop();) {
            gains = kept_->shortener.sweep(path, *query_.goal_area, best_cost_, stop);
            offer(path);
        }
    }

    void offer(const planning::Path &path) {
        double cost = kept_->axes.length(path);
        if (cost >= best_cost_ * (1 - Rounding))
            return;
        query_.best = path;
        best_cost_ = cost;
        publish();
        if (const auto &report = pdef_->getIntermediateSolutionCallback()) {
            std::shared_ptr<ompl::geometric::PathGeometric> states = states_of(path);
            report(this, {states->getStates().begin(), states->getStates().end()}, ompl::base::Cost(cost));
        }
    }

    // Hands the best path to the problem, unless that has one as good.
    void publish() {
        ompl::base::PlannerSolution known(nullptr);
        if (query_.best.empty() ||
            (pdef_->getSolution(known) && !known.approximate_ && known.length_ <= best_cost_ * (1 + Rounding / 2)))
            return;
        ompl::base::PlannerSolution solution(states_of(query_.best));
        const ompl::base::OptimizationObjectivePtr &objective = pdef_->getOptimizationObjective();
        ompl::base::Cost cost(best_cost_);
        solution.setPlannerName(getName());
        solution.setOptimized(objective, cost, objective->isSatisfied(cost));
        pdef_->addSolutionPath(solution);
    }

    planning::Path points_of(const planning::Ids &ids) const {
        planning::Path points;
        for (int64_t id : ids)
            points.push_back(kept_->roadmap.point(id));
        return points;
    }

    std::shared_ptr<ompl::geometric::PathGeometric> states_of(const planning::Path &points) const {
        auto states = std::make_shared<ompl::geometric::PathGeometric>(si_);
        planning::StateRow state(si_->getStateSpace());
        for (const planning::Point &point : points)
            states->append(state.set(point.data()));
        return states;
    }

    unsigned batch_size_ = 100;
    double radius_factor_ = 1;
    double cheap_check_time_ = 1e-5;
    bool shortens_ = true, is_symmetric_ = true;

    std::unique_ptr<Kept> kept_;
    Query query_;

    // Progress, which other threads read.
    std::atomic<double> best_cost_{planning::Infinity}, radius_{0};
    std::atomic<size_t> rounds_{0}, sample_count_{0}, motion_count_{0};
};

} // namespace fastoracle

#endif
