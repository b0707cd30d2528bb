// The OMPL planner against PRM*, LazyPRM*, FMT* and BIT*: the time to come within 5% of the best known cost.
#include <ctime>

#include <fastoracle/ompl.hpp>
#include <ompl/base/samplers/informed/RejectionInfSampler.h>
#include <ompl/geometric/planners/fmt/FMT.h>
#include <ompl/geometric/planners/informedtrees/BITstar.h>
#include <ompl/geometric/planners/prm/LazyPRMstar.h>
#include <ompl/geometric/planners/prm/PRMstar.h>
#include <ompl/tools/benchmark/Benchmark.h>

#include "harness/problems.hpp"
#include "harness/traces.hpp"

namespace {

constexpr double GoodEnough = 1.05;
// Each run draws its own seeds from OMPL's generator.
constexpr unsigned Runs = 10;

// What a run may take; --scale multiplies it.
double timeLimit() { return scaled(1e6) * 1e-6; }

// All times are the planning thread's own, so other work on the machine counts little, and PRM*'s second thread is
// free.
double threadSeconds() {
    timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return now.tv_sec + now.tv_nsec * 1e-9;
}

// Stands for a planner in OMPL's benchmark, and traces its cost. That benchmark's own samples of progress come from
// another thread, too seldom for runs that are decided in a millisecond.
class Traced : public ob::Planner {
public:
    Traces traces;

    Traced(const ob::SpaceInformationPtr &space, const std::string &name, ob::PlannerAllocator allocator)
        : Planner(space, name), traces{name, {}}, allocate(std::move(allocator)) {}

    ob::PlannerStatus solve(const ob::PlannerTerminationCondition &) override {
        traces.runs.emplace_back();
        ob::PlannerPtr planner = allocate(si_);
        if (!dynamic_cast<og::FMT *>(planner.get()))
            return trace(*planner);
        // FMT* is not anytime. It gets ever more samples, and a fresh clock each time, as if it knew the best count.
        constexpr unsigned FewestSamples = 100;
        constexpr double SampleGrowth = 1.5;
        for (double samples = FewestSamples; !isTimeUp; samples *= SampleGrowth) {
            planner = allocate(si_);
            planner->as<og::FMT>()->setNumSamples(unsigned(samples));
            trace(*planner);
        }
        isTimeUp = false;
        return pdef_->hasExactSolution() ? ob::PlannerStatus::EXACT_SOLUTION : ob::PlannerStatus::TIMEOUT;
    }

private:
    // Looking at the cost takes a microsecond or two, so it waits this long between looks, or this share of the run.
    static constexpr double LeastPause = 3e-5, PauseShare = 0.01;

    ob::PlannerStatus trace(ob::Planner &planner) {
        ob::ProblemDefinitionPtr problem = pdef_->clone();
        planner.setProblemDefinition(problem);
        planner.setup();
        PlannerProgressProperty bestCost;
        for (const auto &[name, property] : planner.getPlannerProgressProperties())
            if (name == "best cost REAL" || name == "best cost DOUBLE")
                bestCost = property;

        isTimeUp = false;
        std::thread::id planning = std::this_thread::get_id();
        double start = threadSeconds(), nextLook = 0;
        Stopwatch watch;
        ob::PlannerStatus status = planner.solve(ob::PlannerTerminationCondition([&] {
            if (std::this_thread::get_id() == planning && watch.seconds() >= nextLook) {
                double seconds = threadSeconds() - start;
                if (bestCost)
                    record(seconds, std::stod(bestCost()));
                isTimeUp = seconds >= timeLimit();
                nextLook = watch.seconds() + std::max(LeastPause, PauseShare * seconds);
            }
            return isTimeUp.load();
        }));
        double seconds = threadSeconds() - start;
        if (problem->hasExactSolution()) {
            record(seconds, problem->getSolutionPath()->length());
            pdef_->addSolutionPath(problem->getSolutionPath());
        }
        return status;
    }

    void record(double seconds, double cost) {
        Trace &run = traces.runs.back();
        if (cost < (run.empty() ? Inf : run.back().cost))
            run.push_back({seconds, cost});
    }

    ob::PlannerAllocator allocate;
    std::atomic<bool> isTimeUp{false};
};

template <class Planner> ob::PlannerPtr withDefaults(const ob::SpaceInformationPtr &space) {
    return std::make_shared<Planner>(space);
}

ob::PlannerPtr withoutShortening(const ob::SpaceInformationPtr &space) {
    auto planner = std::make_shared<fastoracle::OmplPlanner>(space);
    planner->setShorten(false);
    return planner;
}

// In SE(2), the default sampler of OMPL 1.5.2 leaves a gap along the line from start to goal, and BIT* finds no path
// across it. So there it gets OMPL's other informed sampler.
struct SoundBITstar : og::BITstar {
    struct Objective : ob::PathLengthOptimizationObjective {
        using PathLengthOptimizationObjective::PathLengthOptimizationObjective;
        ob::InformedSamplerPtr allocInformedStateSampler(const ob::ProblemDefinitionPtr &problem,
                                                         unsigned mostTries) const override {
            return std::make_shared<ob::RejectionInfSampler>(problem, mostTries);
        }
    };

    using BITstar::BITstar;
    void setup() override {
        if (si_->getStateSpace()->isCompound())
            pdef_->setOptimizationObjective(std::make_shared<Objective>(si_));
        BITstar::setup();
    }
};

// The peers do not pull their paths taut, so the second line shows what the roadmap does alone.
const std::pair<const char *, ob::PlannerAllocator> Planners[] = {{"FastOracle", withDefaults<fastoracle::OmplPlanner>},
                                                                  {"FastOracle, shorten = 0", withoutShortening},
                                                                  {"PRM*", withDefaults<og::PRMstar>},
                                                                  {"LazyPRM*", withDefaults<og::LazyPRMstar>},
                                                                  {"FMT*", withDefaults<og::FMT>},
                                                                  {"BIT*", withDefaults<SoundBITstar>}};
constexpr size_t FirstPeer = 2;

std::vector<Traces> runAll(og::SimpleSetup &problem) {
    ob::SpaceInformationPtr space = problem.getSpaceInformation();
    problem.setOptimizationObjective(std::make_shared<ob::PathLengthOptimizationObjective>(space));
    ompl::tools::Benchmark benchmark(problem);
    std::vector<std::shared_ptr<Traced>> planners;
    for (const auto &[name, allocate] : Planners) {
        planners.push_back(std::make_shared<Traced>(space, name, allocate));
        benchmark.addPlanner(planners.back());
    }
    ompl::tools::Benchmark::Request request;
    request.maxTime = timeLimit();
    request.runCount = Runs;
    request.displayProgress = request.saveConsoleOutput = request.simplify = false;
    benchmark.benchmark(request);

    std::vector<Traces> all;
    for (size_t i = 0; i < planners.size(); i++) {
        all.push_back(planners[i]->traces);
        for (auto run : benchmark.getRecordedExperimentData().planners[i].runs)
            expect(i >= FirstPeer || run["correct solution BOOLEAN"] != "0", "a path fails OMPL's check");
    }
    return all;
}

std::string timeOrLimit(double seconds) { return seconds < Inf ? duration(seconds) : "over " + duration(timeLimit()); }

void measure(const std::string &name, const std::string &title, og::SimpleSetupPtr make(Random &), CostPlot &plot) {
    if (!wanted(name))
        return;
    Random random = seeded();
    std::vector<Traces> all = runAll(*make(random));
    double best = Inf, bestPeer = Inf;
    for (const Traces &traces : all)
        for (const Trace &run : traces.runs)
            best = std::min(best, Traces::costAt(run, Inf));
    expect(best < Inf, "no planner found a path");
    for (size_t i = 0; i < all.size(); i++) {
        double seconds = all[i].medianSecondsTo(GoodEnough * best);
        bestPeer = i >= FirstPeer ? std::min(bestPeer, seconds) : bestPeer;
        note(name + ", " + all[i].planner,
             text("a path in %s, within 5%% in %s, %.1f%% over at the end",
                  timeOrLimit(all[i].medianSecondsTo(std::numeric_limits<double>::max())).c_str(),
                  timeOrLimit(seconds).c_str(), 100 * (all[i].medianCostAt(Inf) / best - 1)));
    }
    // Where no peer gets there, they are charged only the limit.
    double ours = all[0].medianSecondsTo(GoodEnough * best);
    figure(name + ": time to within 5%, over the best peer's", ours / std::min(bestPeer, timeLimit()), atMost(0.5),
           timeOrLimit(ours) + " against " + timeOrLimit(bestPeer));
    plot.add(title, all, best);
}

} // namespace

void benchmark() {
    ompl::msg::setLogLevel(ompl::msg::LOG_NONE);
    ompl::RNG::setSeed(uint32_t(seeded()()) | 1); // OMPL refuses 0.
    CostPlot plot(timeLimit(), GoodEnough);
    measure("doors", "A point, through narrow doors", doorsProblem, plot);
    measure("rod", "A rod in SE(2)", rodProblem, plot);
    measure("arm", "An arm of seven joints", armProblem, plot);
    if (const char *path = std::getenv("BENCH_PLOT"))
        plot.save(path);
}
