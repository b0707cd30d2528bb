using FastOracle.Graphs;
using FastOracle.Monitoring;
using FastOracle.Prepared;
using FastOracle.Prepared.Hierarchies;
using FastOracle.Preparing;
using FastOracle.Preparing.Dissection;
using FastOracle.Search;
using FastOracle.Workers;

namespace FastOracle.Planning;

/// <summary>
/// Builds a hierarchy for the length of one batch, if that is large enough to gain. It does the batch's first parts
/// without one, and tells from their counts of work what the rest would take.
/// </summary>
internal readonly struct BatchHierarchy(Worker worker) : IDisposable
{
    /// <summary>
    /// Building takes the time of over so many searches of every point, so fewer parts never repay it.
    /// </summary>
    private const int FewestParts = 16;

    /// <summary>The first parts are done until they have taken one part in so many of the time of building.</summary>
    private const int TrialShare = 32;

    /// <summary>Leaves for a test that forces a hierarchy, so that a few points make a deep tree.</summary>
    private const int ForcedLeafSize = 4;

    /// <param name="job">The batch, whose parts may be done again.</param>
    /// <param name="searches">About how many of its parts it will do, if it has no hierarchy.</param>
    public void BuildIfItPays(IJob job, int searches)
    {
        SearchContext context = worker.Context;
        (HopGraph graph, WorkCounters counters) = (context.Graph, context.Counters);
        bool isForced = context.Settings.Forced == Searches.Hierarchy;
        if ((searches < FewestParts && !isForced) || graph.HasVeto || graph.Rules.FewestHops
            || graph.Rules.FirstHopRange < 1 || (graph.HasNeighbours && context.Prepared.Listed is null)
            || context.Settings is not { Method: Method.Auto, LimitsHops: false }
            || (context.Settings.Withheld & Searches.Hierarchy) != 0
            || MethodChoice.ExactHierarchy(context) is not null)
        {
            return;
        }

        long budget = Preparer.DefaultBudget(context.Set);
        if (!isForced
            && !(HierarchyBuilder.IsPromising(context, budget, out Survey survey) && Pays(job, searches, survey)))
        {
            return;
        }

        var prepared = new PreparedRadius(context.Map, context.Set.Heap, new(graph.Radius)) { IsForOneCall = true };
        var options = new HierarchyOptions(
            isForced ? ForcedLeafSize : HierarchyBuilder.UsualLeafSize, budget, IsKept: false);
        context.Prepared.ForThisCall = prepared;
        prepared.Hierarchy = HierarchyBuilder.TryBuild(worker, prepared, options, context.Settings.Threads, (0, 0.5));
        counters.Fraction = 0.5;
        if (prepared.Hierarchy is null)
        {
            Dispose();
        }
    }

    public void Dispose()
    {
        worker.Context.Prepared.ForThisCall?.Dispose();
        worker.Context.Prepared.ForThisCall = null;
    }

    private bool Pays(IJob job, int searches, in Survey survey)
    {
        WorkCounters counters = worker.Context.Counters;
        double building = survey.WorkOfPoint * worker.Context.Set.Count;
        long first = counters.HopsTested + counters.PointsReported;
        (int done, double work) = (0, 0);
        for (; done * FewestParts < searches && work * TrialShare < building; done++)
        {
            job.Do(worker, done);
            work = counters.HopsTested + counters.PointsReported - first;
        }

        return work / done * searches > building;
    }
}
