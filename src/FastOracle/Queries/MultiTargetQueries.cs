using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Monitoring;
using FastOracle.Paper;
using FastOracle.Prepared;
using FastOracle.Search;
using FastOracle.Search.Blocks;
using FastOracle.Search.Shells;

namespace FastOracle.Queries;

/// <summary>Searches with many ends: to every point, to several, to the nearest, or within a limit.</summary>
internal sealed unsafe class MultiTargetQueries(
    SearchContext context, BlockSearch blocks, PointwiseQueries pointwise, WaypointRoute routes, PaperMethods paper)
{
    /// <summary>The points scanned between estimates of how far a search of everything has come.</summary>
    private const int ScansPerEstimate = 4096;

    /// <summary>What a pair costs before any search, as hops tested.</summary>
    private const int WorkOfPair = 8 * Block.Size;

    private readonly LabelStore _labels = blocks.Labels;
    private readonly ShellSearch _shells = new(context);

    private double Limit => context.Settings.Limit;

    /// <summary>The distance to every id and, if there is room for them, the predecessors.</summary>
    public void ToAll(Stop from, Span<double> distances, Span<long> predecessors)
    {
        distances.Fill(double.PositiveInfinity);
        predecessors.Fill(-1);
        if (pointwise.SearchesAll(from.IsFree))
        {
            Scatter(Arrivals(from, []), distances, predecessors);
            return;
        }

        bool isDone = context.Settings.Method switch
        {
            Method.Auto => _shells.TryToAll(from, distances, predecessors),
            Method.WangXue or Method.Paper => paper.TryToAll(from, distances, predecessors),
            _ => false,
        };
        if (isDone)
        {
            return;
        }

        blocks.Begin(Limit);
        blocks.AddSource(from);
        RunAndPublish(distances, predecessors);
    }

    /// <summary>The same from the nearest of some sources.</summary>
    public void ToAll(ReadOnlySpan<long> sources, Span<double> distances, Span<long> predecessors)
    {
        if (sources.Length == 1)
        {
            ToAll(context.StopAt((int)sources[0]), distances, predecessors);
            return;
        }

        distances.Fill(double.PositiveInfinity);
        predecessors.Fill(-1);
        if (pointwise.SearchesAll(hasFreeSource: false))
        {
            Scatter(Arrivals(null, sources), distances, predecessors);
            return;
        }

        blocks.Begin(Limit);
        AddSources(sources);
        RunAndPublish(distances, predecessors);
    }

    /// <summary>Every point within the limit of the nearest source, in no order.</summary>
    /// <param name="end">One source, which may be free; or null.</param>
    /// <param name="sources">Without that, the sources.</param>
    public Span<Arrival> Arrivals(Stop? end, scoped ReadOnlySpan<long> sources)
    {
        Stop? free = end is { IsFree: true } ? end : null;
        long only = end?.Id ?? 0;
        ReadOnlySpan<long> ids = end is { IsFree: false } ? new(in only) : sources;
        var arrivals = new NativeList<Arrival>(context.Scratch);
        if (pointwise.SearchesAll(free is not null))
        {
            pointwise.ListArrivals(free, ids, ref arrivals);
        }
        else
        {
            blocks.Begin(Limit);
            AddSources(ids);
            if (free is Stop stop)
            {
                blocks.AddSource(stop);
            }

            RunToEnd();
            _labels.ListArrivals(Limit, ref arrivals);
        }

        return arrivals.Span;
    }

    /// <summary>The best route from any source to any target.</summary>
    public Outcome ToNearest(ReadOnlySpan<long> sources, ReadOnlySpan<long> targets)
    {
        if (context.Settings.LimitsHops || context.Settings.ChecksRoutes)
        {
            return !targets.IsEmpty && pointwise.TryRouteNearest(sources, targets)
                ? routes.Adopt(context.Settings is { ChecksRoutes: true, Tolerance: > 0 })
                : Outcome.NoRoute(RouteProof.Proven, Limit);
        }

        blocks.Begin(Limit);
        bool isAimed = context.Settings.Method != Method.Dijkstra;
        foreach (long target in isAimed ? targets : [])
        {
            blocks.AimAt(context.Set.PointOf((int)target), context.Settings.HeuristicWeight);
        }

        foreach (long target in targets)
        {
            blocks.AddGoal(context.StopAt((int)target));
        }

        AddSources(targets.IsEmpty ? [] : sources);
        RunToEnd();
        if (blocks.Best.IsNone)
        {
            return Outcome.NoRoute(RouteProof.Proven, Limit);
        }

        _labels.TraceBack(blocks.Best, context.Route);
        return routes.Adopt(isAimed && context.Settings.Tolerance > 0);
    }

    /// <summary>
    /// Fills in the distance and the predecessor of each hit, whose id is a target. It takes the pairs one at a time
    /// until the work that those took shows that one search for all the rest is cheaper.
    /// </summary>
    public void ToEach(int source, Span<Hit> targets)
    {
        if (context.Graph.IsBackward)
        {
            SearchForAll(source, targets);
            return;
        }

        WorkCounters counters = context.Counters;
        long firstWork = counters.HopsTested + counters.PointsReported;
        for (int done = 0; done < targets.Length; done++)
        {
            double work = counters.HopsTested + counters.PointsReported - firstWork;
            if (done + 1 < targets.Length && BitOperations.IsPow2(done)
                && OneSearchPays(source, targets[done..], work / done))
            {
                SearchForAll(source, targets[done..]);
                return;
            }

            routes.Start(context.StopAt(source), [], context.StopAt(targets[done].Id));
            double cost = routes.Advance(0).Cost;
            int stops = context.Route.Count;
            targets[done] = new(cost, targets[done].Id, stops < 2 ? -1 : context.Route[stops - 2].Id);
            counters.HopsTested += WorkOfPair;
            counters.Poll();
        }
    }

    private bool OneSearchPays(int source, Span<Hit> targets, double workForEach)
    {
        if (context.Settings is { Method: Method.Corridor or Method.WangXue or Method.Paper } or { ChecksRoutes: true })
        {
            return false;
        }

        PointSet set = context.Set;
        double neighbours = Math.Min(
            set.NeighboursNear(source, context.Graph.Radius), context.Graph.Rules.Neighbourhoods?.Count ?? set.Count);
        double workForBlock = context.Listed is EdgeList edges
            ? (double)edges.Heads.Count / set.Tree.Blocks.Count
            : MethodChoice.WorkForBlock(neighbours, set.Count);
        double affordableBlocks = workForEach * targets.Length / workForBlock;
        if (!(affordableBlocks < set.Tree.Blocks.Count))
        {
            return true;
        }

        // One search scans about the points that are no farther than the farthest target.
        Point from = set.PointOf(source);
        double farthest = 0;
        foreach (Hit target in targets)
        {
            farthest = Math.Max(farthest, set.Metric.Squared(from, set.PointOf(target.Id)));
        }

        var list = new NativeList<ChildRef>(context.FreshScratch());
        return set.Tree.Kernels.FindNear(new(from), farthest, (int)affordableBlocks, ref list, out _);
    }

    private static void Scatter(Span<Arrival> arrivals, Span<double> distances, Span<long> predecessors)
    {
        foreach (Arrival arrival in arrivals)
        {
            distances[arrival.Id] = arrival.Cost;
            if (!predecessors.IsEmpty)
            {
                predecessors[arrival.Id] = arrival.Predecessor;
            }
        }
    }

    private void Gather(Span<Arrival> arrivals, Span<Hit> targets)
    {
        var places = new SparseArray<int>(context.Scratch, -1);
        for (int i = 0; i < arrivals.Length; i++)
        {
            places.At(arrivals[i].Id) = i;
        }

        foreach (ref Hit target in targets)
        {
            target = places[target.Id] is >= 0 and int i
                ? new(arrivals[i].Cost, target.Id, arrivals[i].Predecessor)
                : new(double.PositiveInfinity, target.Id);
        }
    }

    private void SearchForAll(int source, Span<Hit> targets)
    {
        // The block search ends at its last target, which repays its slower scans only if they are few.
        if (pointwise.SearchesAll(hasFreeSource: false)
            && (context.Settings.LimitsHops || context.Set.Metric.Space.IsWide
            || targets.Length > MethodChoice.MostTargetsAimedAt))
        {
            Gather(Arrivals(null, [source]), targets);
            return;
        }
        blocks.Begin(Limit);
        bool isAimed = context.Settings.Method != Method.Dijkstra && targets.Length <= MethodChoice.MostTargetsAimedAt;
        foreach (Hit target in isAimed ? targets : [])
        {
            blocks.AimAt(context.Set.PointOf(target.Id));
        }

        // The source is a goal too, so that the search ends at once if no target can be reached.
        blocks.AddGoal(context.StopAt(source), isNeeded: true);
        foreach (Hit target in targets)
        {
            if (!context.AreApart(source, target.Id))
            {
                blocks.AddGoal(context.StopAt(target.Id), isNeeded: true);
            }
        }

        blocks.AddSource(context.StopAt(source));
        blocks.Run();
        foreach (ref Hit target in targets)
        {
            bool isReached = _labels.TryGetScanned(context.Set.Tree.SlotOf(target.Id), out Label label);
            target = isReached && IsResult(label) ? HitOf(label) : new(double.PositiveInfinity, target.Id);
        }
    }

    private void AddSources(ReadOnlySpan<long> sources)
    {
        foreach (long source in sources)
        {
            blocks.AddSource(context.StopAt((int)source));
        }
    }

    private void RunAndPublish(Span<double> distances, Span<long> predecessors)
    {
        RunToEnd();
        foreach (Label label in _labels.Scanned())
        {
            if (!IsResult(label))
            {
                continue;
            }

            distances[label.Stop.Id] = label.Cost;
            if (!predecessors.IsEmpty)
            {
                predecessors[label.Stop.Id] = _labels.PredecessorOf(label);
            }
        }
    }

    private void RunToEnd()
    {
        WorkCounters counters = context.Counters;
        while (!blocks.Run(counters.PointsScanned + ScansPerEstimate))
        {
            counters.Fraction = (double)_labels.Count / (context.Set.Tree.Blocks.Count + 1);
        }
    }

    private bool IsResult(Label label) => !label.Stop.IsFree && label.Cost <= Limit;

    private Hit HitOf(Label label) => new(label.Cost, label.Stop.Id, _labels.PredecessorOf(label));
}
