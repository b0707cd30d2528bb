// The planner for OMPL, used as OMPL's users do. With no argument it lists its tests; given a name, and perhaps
// a seed, it runs that one.
// Runs end after a number of rounds or of checks, never by the clock.
#include <fastoracle/ompl.hpp>

#include <ompl/base/DiscreteMotionValidator.h>
#include <ompl/base/goals/GoalSpace.h>
#include <ompl/base/goals/GoalStates.h>
#include <ompl/base/objectives/MaximizeMinClearanceObjective.h>
#include <ompl/base/spaces/DubinsStateSpace.h>
#include <ompl/base/spaces/SE3StateSpace.h>
#include <ompl/base/spaces/WrapperStateSpace.h>
#include <ompl/geometric/SimpleSetup.h>

#include <iostream>
#include <map>
#include <set>

namespace ob = ompl::base;
namespace og = ompl::geometric;
using Status = ob::PlannerStatus;
using Reals = std::vector<double>;

#define CHECK(claim)                                                                                                   \
    do {                                                                                                               \
        if (!(claim)) {                                                                                                \
            std::cerr << "line " << __LINE__ << ": " #claim "\n";                                                      \
            std::exit(1);                                                                                              \
        }                                                                                                              \
    } while (false)

#define TEST(name)                                                                                                     \
    static void name();                                                                                                \
    static const bool name##_is_listed = tests.emplace(#name, name).second;                                            \
    static void name()

static std::map<std::string, void (*)()> tests;

// Values of cheap_check_time that settle the choice of checks without the clock.
constexpr double NeverCheap = 0, AlwaysCheap = 1e9;

static ob::StateSpacePtr cube(unsigned dimension) {
    auto space = std::make_shared<ob::RealVectorStateSpace>(dimension);
    space->setBounds(0, 1);
    return space;
}

template <class Space> static std::shared_ptr<Space> bounded(unsigned dimension) {
    auto space = std::make_shared<Space>();
    space->setBounds(cube(dimension)->as<ob::RealVectorStateSpace>()->getBounds());
    return space;
}

static bool anywhere(const Reals &) { return true; }
// A wall across the first axis, which leaves a gap above 0.7 on the second.
static bool off_the_wall(const Reals &at) { return std::fabs(at[0] - 0.5) > 0.1 || at[1] > 0.7; }
static bool off_a_whole_wall(const Reals &at) { return std::fabs(at[0] - 0.5) > 0.1; }
// From (0.1, 0.3) to (0.9, 0.3), by the wall's two corners.
constexpr double RoundTheWall = 0.5 + 0.2 + 0.5;

struct Problem : og::SimpleSetup {
    std::shared_ptr<fastoracle::OmplPlanner> planner = std::make_shared<fastoracle::OmplPlanner>(si_);
    std::function<bool(const Reals &)> is_free;
    size_t state_checks = 0;

    Problem(const ob::StateSpacePtr &space, bool (*test)(const Reals &), const Reals &from, const Reals &to)
        : SimpleSetup(space), is_free(test) {
        setStateValidityChecker([this](const ob::State *checked) {
            state_checks++;
            return is_free(reals(checked));
        });
        si_->setStateValidityCheckingResolution(0.002);
        si_->setup();
        setPlanner(planner);
        planner->setCheapCheckTime(NeverCheap);
        setStartAndGoalStates(state(from), state(to));
    }
    Problem() : Problem(cube(2), off_the_wall, {0.1, 0.3}, {0.9, 0.3}) {}

    ob::ScopedState<> state(const Reals &values) const {
        ob::ScopedState<> made(getStateSpace());
        return made = values;
    }
    Reals reals(const ob::State *of) const {
        Reals values;
        getStateSpace()->copyToReals(values, of);
        return values;
    }
    double progress(const std::string &name) const {
        return std::stod(planner->getPlannerProgressProperties().at(name)());
    }
    size_t motion_checks() const { return si_->getMotionValidator()->getCheckedMotionCount(); }

    Status run(int rounds) {
        double last = progress("iterations INTEGER") + rounds;
        return solve(ob::PlannerTerminationCondition([&] { return progress("iterations INTEGER") >= last; }));
    }

    // Solves, holds the path to OMPL's own checks, and returns its length.
    double length_after(int rounds) {
        CHECK(run(rounds) == Status::EXACT_SOLUTION);
        og::PathGeometric &path = getSolutionPath();
        CHECK(path.check() && pdef_->hasStartState(path.getState(0)));
        CHECK(getGoal()->isSatisfied(path.getStates().back()));
        for (const ob::State *stop : path.getStates())
            CHECK(si_->satisfiesBounds(stop));
        ob::PlannerSolution solution(nullptr);
        CHECK(pdef_->getSolution(solution) && std::fabs(solution.cost_.value() - path.length()) < 1e-9);
        return path.length();
    }
};

// Checks are at steps, so a path may clip a corner.
static bool is_near(double length, double best) { return length > 0.995 * best && length < 1.02 * best; }

template <class Work> static bool refuses(const std::string &words, Work work) {
    try {
        work();
    } catch (const ompl::Exception &error) {
        std::cerr << error.what() << "\n";
        return std::string(error.what()).find(words) != std::string::npos;
    }
    return false;
}

TEST(finds_the_way_round_a_wall) {
    for (double cheap : {NeverCheap, AlwaysCheap}) {
        for (bool shortens : {false, true}) {
            Problem problem;
            problem.planner->setCheapCheckTime(cheap);
            problem.planner->setShorten(shortens);
            CHECK(is_near(problem.length_after(shortens ? 4 : 13), RoundTheWall));
        }
    }
}

TEST(slow_checks_are_spared) {
    Problem lazy, eager;
    lazy.planner->setShorten(false);
    eager.planner->setShorten(false);
    eager.planner->setCheapCheckTime(AlwaysCheap);
    lazy.length_after(6);
    eager.length_after(6);
    CHECK(2 * lazy.motion_checks() < eager.motion_checks());
}

TEST(plans_in_seven_dimensions_and_with_a_locked_joint) {
    ob::StateSpacePtr space = cube(7);
    ob::RealVectorBounds bounds = space->as<ob::RealVectorStateSpace>()->getBounds();
    bounds.low[6] = bounds.high[6] = 0.5;
    space->as<ob::RealVectorStateSpace>()->setBounds(bounds);
    Problem problem(space, off_the_wall, {0.1, 0.3, 0.5, 0.5, 0.5, 0.5, 0.5}, {0.9, 0.3, 0.5, 0.5, 0.5, 0.5, 0.5});
    CHECK(is_near(problem.length_after(6), RoundTheWall));
}

TEST(an_angle_goes_whichever_way_is_free) {
    auto circle = std::make_shared<ob::SO2StateSpace>();
    Problem across(circle, anywhere, {3}, {-3});
    across.planner->setShorten(false);
    CHECK(is_near(across.length_after(3), 2 * M_PI - 6));
    Problem round(circle, [](const Reals &at) { return std::fabs(at[0]) > 0.2; }, {1}, {-1});
    CHECK(is_near(round.length_after(3), 2 * M_PI - 2));
}

TEST(se2_costs_its_travel_plus_its_turning) {
    Problem problem(bounded<ob::SE2StateSpace>(2), off_the_wall, {0.1, 0.3, 2.8}, {0.9, 0.3, -2.8});
    CHECK(is_near(problem.length_after(8), RoundTheWall + 0.5 * (2 * M_PI - 5.6)));
}

TEST(weights_multiply_through_nested_compounds) {
    auto space = std::make_shared<ob::CompoundStateSpace>();
    space->addSubspace(bounded<ob::SE2StateSpace>(2), 3);
    space->addSubspace(std::make_shared<ob::SO2StateSpace>(), 0.25);
    space->addSubspace(cube(1), 2);
    Problem problem(space, off_the_wall, {0.1, 0.3, 0, 3, 0.2}, {0.9, 0.3, 1, -3, 0.6});
    CHECK(is_near(problem.length_after(8), 3 * (RoundTheWall + 0.5) + 0.25 * (2 * M_PI - 6) + 2 * 0.4));
}

TEST(other_spaces_are_refused_with_the_reason) {
    auto refused = [](const std::string &words, const ob::StateSpacePtr &space) {
        auto information = std::make_shared<ob::SpaceInformation>(space);
        return refuses(words, [&] { fastoracle::OmplPlanner(information).setup(); });
    };
    CHECK(refused("SO3Space", bounded<ob::SE3StateSpace>(3)));
    CHECK(refused("needs straight motions", bounded<ob::DubinsStateSpace>(2)));
    struct WholeTurn : ob::SO2StateSpace {
        void enforceBounds(ob::State *state) const override {
            double &angle = state->as<StateType>()->value;
            angle -= 2 * M_PI * std::floor(angle / (2 * M_PI));
        }
    };
    CHECK(refused("from -pi to pi", std::make_shared<WholeTurn>()));
    auto weightless = bounded<ob::SE2StateSpace>(2);
    weightless->setSubspaceWeight(1, 0);
    CHECK(refused("weight must be above 0", weightless));
}

TEST(a_subclass_that_only_has_a_name_is_taken) {
    struct Floor : ob::RealVectorStateSpace {
        Floor() : RealVectorStateSpace(2) { setBounds(0, 1); }
    };
    Problem problem(std::make_shared<Floor>(), off_the_wall, {0.1, 0.3}, {0.9, 0.3});
    CHECK(is_near(problem.length_after(4), RoundTheWall));
}

TEST(a_space_gets_the_same_verdict_every_time) {
    struct MuddyEdge : ob::RealVectorStateSpace {
        MuddyEdge() : RealVectorStateSpace(3) { setBounds(0, 1); }
        double distance(const ob::State *from, const ob::State *to) const override {
            return RealVectorStateSpace::distance(from, to) * (to->as<StateType>()->values[2] > 0.999 ? 2 : 1);
        }
    };
    for (int round = 0; round < 50; round++) {
        auto information = std::make_shared<ob::SpaceInformation>(std::make_shared<MuddyEdge>());
        CHECK(refuses("a distance", [&] { fastoracle::OmplPlanner(information).setup(); }));
    }
}

TEST(a_space_of_another_class_is_measured) {
    auto parts = std::make_shared<ob::CompoundStateSpace>();
    parts->addSubspace(bounded<ob::SE2StateSpace>(2), 3);
    parts->addSubspace(cube(1), 2);
    parts->addSubspace(cube(1), 5);
    Problem problem(std::make_shared<ob::WrapperStateSpace>(parts), off_the_wall, {0.1, 0.3, 3, 0.2, 0},
                    {0.9, 0.3, -3, 0.6, 0.1});
    CHECK(is_near(problem.length_after(8), 3 * (RoundTheWall + 0.5 * (2 * M_PI - 6)) + 2 * 0.4 + 5 * 0.1));
}

TEST(a_path_ends_as_soon_as_it_is_within_the_threshold) {
    Problem open(cube(2), anywhere, {0.1, 0.3}, {0.9, 0.3}), walled;
    for (Problem *problem : {&open, &walled})
        problem->getGoal()->as<ob::GoalRegion>()->setThreshold(0.2);
    CHECK(std::fabs(open.length_after(12) - 0.6) < 1e-8 && open.progress("iterations INTEGER") < 12);
    CHECK(is_near(walled.length_after(6), RoundTheWall - 0.2));
}

TEST(the_centre_of_a_goal_may_collide_or_be_walled_in) {
    auto solid = [](const Reals &at) { return std::hypot(at[0] - 0.8, at[1] - 0.3) > 0.15; };
    auto hollow = [](const Reals &at) { return std::fabs(std::hypot(at[0] - 0.8, at[1] - 0.3) - 0.1) > 0.05; };
    for (auto is_free : {+solid, +hollow}) {
        for (bool shortens : {false, true}) {
            Problem one(cube(2), is_free, {0.1, 0.3}, {0.8, 0.3}), several(cube(2), is_free, {0.1, 0.3}, {0, 0});
            auto goals = std::make_shared<ob::GoalStates>(several.getSpaceInformation());
            goals->addState(several.state({1, 1}));
            goals->addState(several.state({0.8, 0.3}));
            several.setGoal(goals);
            for (Problem *problem : {&one, &several}) {
                problem->getGoal()->as<ob::GoalRegion>()->setThreshold(0.2);
                problem->planner->setShorten(shortens);
                double length = problem->length_after(8);
                CHECK(length >= 0.5 && length < (shortens ? 0.501 : 0.6));
            }
        }
    }
}

TEST(a_goal_may_measure_in_its_own_way) {
    struct AnyHeight : ob::GoalState {
        using GoalState::GoalState;
        double distanceGoal(const ob::State *state) const override {
            return std::fabs(state->as<ob::RealVectorStateSpace::StateType>()->values[0] - 0.9);
        }
    };
    Problem problem;
    auto goal = std::make_shared<AnyHeight>(problem.getSpaceInformation());
    goal->setState(problem.state({0.9, 0}));
    goal->setThreshold(0.05);
    problem.setGoal(goal);
    CHECK(is_near(problem.length_after(8), 0.5 + 0.45));
}

TEST(planner_data_gains_only_what_is_new) {
    Problem problem;
    ob::PlannerData updated(problem.getSpaceInformation());
    problem.planner->setShorten(false);
    for (int rounds : {2, 0, 2}) {
        problem.length_after(rounds);
        ob::PlannerData fresh(problem.getSpaceInformation());
        problem.planner->getPlannerData(fresh);
        unsigned before = updated.numVertices();
        problem.planner->getPlannerData(updated);
        CHECK(updated.numEdges() == fresh.numEdges() && updated.numStartVertices() == 1);
        CHECK(updated.numGoalVertices() == 1 && (updated.numVertices() > before) == (rounds > 0));
        CHECK(updated.numVertices() < fresh.numVertices() + before / 4 + 1); // Some were later found to collide.
    }
}

TEST(bad_problems_are_named) {
    CHECK(Problem(cube(2), off_the_wall, {0.5, 0.3}, {0.9, 0.3}).run(1) == Status::INVALID_START);
    CHECK(Problem(cube(2), off_the_wall, {0.1, 0.3}, {0.5, 0.3}).run(1) == Status::INVALID_GOAL);

    struct Opaque : ob::Goal {
        using Goal::Goal;
        bool isSatisfied(const ob::State *) const override { return false; }
    };
    Problem opaque, clearance;
    opaque.setGoal(std::make_shared<Opaque>(opaque.getSpaceInformation()));
    CHECK(opaque.run(1) == Status::UNRECOGNIZED_GOAL_TYPE);
    clearance.setOptimizationObjective(
        std::make_shared<ob::MaximizeMinClearanceObjective>(clearance.getSpaceInformation()));
    CHECK(refuses("PathLengthOptimizationObjective", [&] { clearance.run(1); }));
}

TEST(parameters_are_published_and_checked) {
    Problem problem, wider;
    for (Problem *each : {&problem, &wider})
        CHECK(each->planner->params().setParams({{"batch_size", "300"}, {"shorten", "0"}, {"symmetric", "0"}}));
    CHECK(wider.planner->params().setParam("radius_factor", "2"));
    problem.run(1);
    wider.run(1);
    CHECK(problem.progress("samples INTEGER") == 302);
    CHECK(std::fabs(wider.progress("radius REAL") / problem.progress("radius REAL") - 2) < 1e-4);
    CHECK(refuses("batch_size", [&] { problem.planner->setBatchSize(0); }));
    CHECK(refuses("radius_factor", [&] { problem.planner->setRadiusFactor(NAN); }));
    CHECK(refuses("cheap_check_time", [&] { problem.planner->setCheapCheckTime(-1); }));
}

TEST(without_a_path_the_radius_shrinks_as_in_prm_star) {
    Problem problem(cube(2), off_a_whole_wall, {0.1, 0.3}, {0.9, 0.3});
    for (int round = 0; round < 5; round++) {
        CHECK(problem.run(1) == Status::TIMEOUT && !problem.haveSolutionPath());
        double n = problem.progress("samples INTEGER");
        CHECK(std::fabs(problem.progress("radius REAL") / (2 * std::sqrt(1.5 / M_PI * std::log(n) / n)) - 1) < 0.02);
    }
    CHECK(problem.progress("samples INTEGER") > 500);
}

TEST(each_improvement_is_reported_and_later_samples_could_improve) {
    Problem problem;
    Reals costs;
    problem.getProblemDefinition()->setIntermediateSolutionCallback(
        [&](const ob::Planner *, const std::vector<const ob::State *> &stops, ob::Cost cost) {
            CHECK(stops.size() > 2 && (costs.empty() || cost.value() < costs.back()));
            costs.push_back(cost.value());
        });
    double early = problem.length_after(2);
    auto drawn = unsigned(problem.progress("samples INTEGER"));
    CHECK(problem.length_after(6) < early && std::fabs(costs.back() - problem.progress("best cost REAL")) < 1e-5);

    ob::PlannerData data(problem.getSpaceInformation());
    problem.getPlannerData(data);
    CHECK(data.numVertices() > 2 * drawn);
    for (unsigned i = drawn; i < data.numVertices(); i++) {
        Reals at = problem.reals(data.getVertex(i).getState());
        CHECK(std::hypot(at[0] - 0.1, at[1] - 0.3) + std::hypot(at[0] - 0.9, at[1] - 0.3) <= early);
    }
}

TEST(it_stops_by_itself_when_there_is_nothing_to_gain) {
    Problem straight(cube(2), anywhere, {0.1, 0.3}, {0.9, 0.3}), there(cube(2), anywhere, {0.1, 0.3}, {0.1, 0.3});
    Problem satisfied;
    auto objective = std::make_shared<ob::PathLengthOptimizationObjective>(satisfied.getSpaceInformation());
    objective->setCostThreshold(ob::Cost(1.3));
    satisfied.setOptimizationObjective(objective);
    for (auto [problem, most] : {std::pair{&straight, 0.8 + 1e-9}, {&there, 0}, {&satisfied, 1.3}})
        CHECK(problem->length_after(12) <= most && problem->progress("iterations INTEGER") < 12);
    CHECK(satisfied.getProblemDefinition()->hasOptimizedSolution());

    Problem first;
    first.planner->setShorten(false);
    CHECK(first.solve(ob::exactSolnPlannerTerminationCondition(first.getProblemDefinition())));
    CHECK(first.getProblemDefinition()->getSolutionCount() == 1);
}

TEST(it_stops_inside_a_search_and_can_go_on) {
    for (double cheap : {NeverCheap, AlwaysCheap}) {
        Problem problem;
        problem.planner->setBatchSize(3000);
        problem.planner->setCheapCheckTime(cheap);
        for (size_t limit : {3, 6}) {
            ob::PlannerTerminationCondition enough([&] { return problem.motion_checks() >= limit; });
            CHECK(problem.solve(enough) == Status::TIMEOUT && problem.motion_checks() == limit);
        }
        CHECK(is_near(problem.length_after(1), RoundTheWall));
    }
}

TEST(an_exception_from_a_check_comes_out_of_solve_and_refuses_nothing) {
    struct Broken {};
    for (int failing : {1, 2, 5, 20, 200}) {
        Problem problem(cube(2), anywhere, {0.1, 0.3}, {0.9, 0.3});
        problem.planner->setShorten(false);
        problem.planner->setRadiusFactor(100); // so that the best route is the one motion
        int left = 2 + failing;                // The start and the goal come first.
        problem.is_free = [&](const Reals &) { return --left != 0 ? true : throw Broken(); };
        try {
            problem.run(1);
            CHECK(false);
        } catch (const Broken &) {
            CHECK(problem.length_after(1) < 0.8 + 1e-9);
        }
    }
}

TEST(clear_query_keeps_the_roadmap_and_clear_does_not) {
    Problem problem;
    problem.planner->setShorten(false);
    problem.planner->setBatchSize(1000);
    double length = problem.length_after(1), samples = problem.progress("samples INTEGER");

    // The way back is known, so only its path is checked: by the planner, and by length_after.
    size_t before = problem.motion_checks();
    problem.planner->clearQuery();
    problem.setStartAndGoalStates(problem.state({0.9, 0.3}), problem.state({0.1, 0.3}));
    CHECK(std::fabs(problem.length_after(1) - length) < 1e-9 && problem.progress("samples INTEGER") == samples);
    CHECK(problem.motion_checks() - before == 2 * (problem.getSolutionPath().getStateCount() - 1));

    problem.clear();
    problem.is_free = anywhere;
    CHECK(problem.progress("samples INTEGER") == 0 && is_near(problem.length_after(1), 0.8));
}

TEST(a_crowd_of_samples_from_one_query_does_not_slow_the_next) {
    Problem problem(cube(2), [](const Reals &at) { return std::hypot(at[0] - 0.5, at[1] - 0.5) > 0.01; }, {0.48, 0.5},
                    {0.52, 0.5});
    problem.length_after(10);
    problem.planner->clearQuery();
    problem.planner->setShorten(false);
    problem.planner->setCheapCheckTime(AlwaysCheap);
    problem.setStartAndGoalStates(problem.state({0.1, 0.5}), problem.state({0.9, 0.5}));
    size_t before = problem.motion_checks();
    CHECK(problem.length_after(1) < 1 && problem.motion_checks() - before < 300);
    CHECK(problem.progress("samples INTEGER") > 1000);
}

TEST(a_scene_that_changed_unannounced_still_gives_a_valid_path) {
    for (bool is_new_query : {false, true}) {
        Problem problem(cube(2), anywhere, {0.1, 0.3}, {0.9, 0.3});
        problem.length_after(2);
        problem.is_free = off_the_wall;
        if (is_new_query) {
            problem.planner->clearQuery();
            problem.getProblemDefinition()->clearSolutionPaths();
        }
        CHECK(is_near(problem.length_after(6), RoundTheWall));
    }
}

TEST(a_check_that_depends_on_the_direction_is_obeyed) {
    // Leftward, a motion may cross the middle only near the top.
    struct OneWay : ob::DiscreteMotionValidator {
        using DiscreteMotionValidator::checkMotion;
        using DiscreteMotionValidator::DiscreteMotionValidator;
        bool checkMotion(const ob::State *from, const ob::State *to) const override {
            const double *a = from->as<ob::RealVectorStateSpace::StateType>()->values;
            const double *b = to->as<ob::RealVectorStateSpace::StateType>()->values;
            return !(a[0] > 0.5 && b[0] <= 0.5) || std::min(a[1], b[1]) > 0.6;
        }
    };
    for (bool symmetric : {false, true}) {
        Problem problem(cube(2), anywhere, {0.1, 0.3}, {0.9, 0.3});
        problem.getSpaceInformation()->setMotionValidator(std::make_shared<OneWay>(problem.getSpaceInformation()));
        problem.planner->setSymmetric(symmetric);
        CHECK(is_near(problem.length_after(2), 0.8));
        problem.planner->clearQuery();
        problem.setStartAndGoalStates(problem.state({0.9, 0.3}), problem.state({0.1, 0.3}));
        CHECK(is_near(problem.length_after(6), 1));
    }
}

TEST(the_best_of_several_starts_and_goals_is_taken) {
    Problem problem;
    problem.addStartState(problem.state({0.5, 0.5})); // in the wall
    problem.addStartState(problem.state({0.2, 0.7}));
    auto goals = std::make_shared<ob::GoalStates>(problem.getSpaceInformation());
    for (int i = 0; i < 20; i++) // The best comes last, after the first round.
        goals->addState(problem.state({0.9, 0.3 * i / 19}));
    problem.setGoal(goals);
    CHECK(is_near(problem.length_after(6), 0.4 + 0.5));
}

TEST(a_goal_may_be_a_region) {
    Problem problem;
    auto box = std::make_shared<ob::RealVectorStateSpace>(2);
    box->setBounds(0.85, 0.86);
    auto goal = std::make_shared<ob::GoalSpace>(problem.getSpaceInformation());
    goal->setSpace(box);
    problem.setGoal(goal);
    CHECK(is_near(problem.length_after(6), 0.5 + std::hypot(0.45, 0.15)));
}

TEST(goals_may_come_from_another_thread) {
    Problem problem;
    // The thread checks its goals, so this checker counts nothing.
    problem.setStateValidityChecker([&](const ob::State *at) { return off_the_wall(problem.reals(at)); });
    problem.setup();
    std::atomic<bool> is_wanted{false};
    auto sample = [&](const ob::GoalLazySamples *goals, ob::State *goal) {
        while (!is_wanted)
            std::this_thread::yield();
        problem.getStateSpace()->copyFromReals(goal, {0.9, 0.3});
        return goals->getStateCount() == 0;
    };
    problem.setGoal(std::make_shared<ob::GoalLazySamples>(problem.getSpaceInformation(), sample));
    int looks = 0;
    CHECK(problem.solve(ob::PlannerTerminationCondition([&] {
        is_wanted = ++looks > 3;
        return problem.haveSolutionPath();
    })) == Status::EXACT_SOLUTION);
    CHECK(is_near(problem.length_after(4), RoundTheWall));
}

TEST(planner_data_holds_valid_motions_and_the_best_path) {
    Problem problem;
    double length = problem.length_after(4);
    ob::SpaceInformationPtr space = problem.getSpaceInformation();
    ob::PlannerData data(space);
    problem.getPlannerData(data);
    problem.clear();
    CHECK(data.numStartVertices() == 1 && data.numGoalVertices() == 1 && data.numVertices() > 200);
    CHECK(data.properties.at("iterations INTEGER") == "4");

    Reals best(data.numVertices(), INFINITY);
    best[data.getStartIndex(0)] = 0;
    for (std::set<unsigned> open{data.getStartIndex(0)}; !open.empty();) {
        unsigned from = open.extract(open.begin()).value();
        std::vector<unsigned> heads;
        data.getEdges(from, heads);
        for (unsigned to : heads) {
            const ob::State *a = data.getVertex(from).getState(), *b = data.getVertex(to).getState();
            ob::Cost weight;
            CHECK(data.getEdgeWeight(from, to, &weight) && std::fabs(weight.value() - space->distance(a, b)) < 1e-12);
            CHECK(space->checkMotion(a, b));
            if (best[from] + weight.value() < best[to]) {
                best[to] = best[from] + weight.value();
                open.insert(to);
            }
        }
    }
    CHECK(std::fabs(best[data.getGoalIndex(0)] - length) < 1e-9);
}

int main(int argc, char **argv) {
    ompl::msg::setLogLevel(ompl::msg::LOG_WARN);
    ompl::RNG::setSeed(argc > 2 ? unsigned(std::stoul(argv[2])) : 1);
    if (argc > 1)
        tests.at(argv[1])();
    else
        for (const auto &test : tests)
            std::cout << test.first << "\n";
}
