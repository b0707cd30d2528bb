using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Prepared;
using FastOracle.Search;
using FastOracle.Search.Connectivity;
using FastOracle.Search.Listed;
using FastOracle.Search.Pointwise;

namespace FastOracle.Queries;

/// <summary>
/// Runs the searches that take one point at a time: over listed hops, within a limit on hops, and checking whole
/// routes.
/// They add a route to the route buffer backward.
/// </summary>
internal sealed unsafe class PointwiseQueries(SearchContext context, ListedField listed)
{
    private readonly HopGraph _graph = context.Graph;
    private readonly EdgeSearch _edges = EdgeSearch.Create(context);
    private readonly LazySearch _lazy = new(context);
    private readonly RoundSearch _rounds = new(context);

    /// <summary>The route between stored points over listed hops, beside an island check that has started.</summary>
    public RouteStatus RouteListed(EdgeList edges, Stop from, Stop to, double limit, IslandCheck island)
    {
        Tree tree = context.Set.Tree;
        _edges.Begin(edges, tree.SlotOf(from.Id), tree.SlotOf(to.Id), limit, asksVeto: true);
        RouteStatus status = _edges.Run(island.NextTurn);
        while (status == RouteStatus.Paused)
        {
            status = island.TakeTurn() ? RouteStatus.Unreachable : _edges.Run(island.NextTurn);
        }

        return status;
    }

    /// <summary>The route under a veto that checks whole routes. If there are edges, both ends are stored.</summary>
    public RouteStatus RouteLazily(EdgeList? edges, Stop from, Stop to, double limit, bool isFirstLeg)
    {
        if (edges is not null && _graph.HasEarlierVerdicts
            && TryByVerdicts(edges, from, to, limit) is RouteStatus status)
        {
            return status;
        }

        _lazy.Begin(isFirstLeg);
        _lazy.AddGoal(to);
        _lazy.AddSource(from);
        return _lazy.TryRoute(limit) ? RouteStatus.Found : RouteStatus.Unreachable;
    }

    public bool TryRouteWithinHops(Stop from, Stop to)
    {
        _rounds.Begin();
        _rounds.AddGoal(to);
        _rounds.AddSource(from);
        _rounds.Run();
        return _rounds.TryTraceBack();
    }

    /// <summary>The best route between two sets, for a query that limits hops or checks whole routes.</summary>
    public bool TryRouteNearest(ReadOnlySpan<long> sources, ReadOnlySpan<long> targets)
    {
        if (context.Settings.LimitsHops)
        {
            RunRounds(null, sources, targets);
            return _rounds.TryTraceBack();
        }

        _lazy.Begin(isFirstLeg: true);
        foreach (long target in targets)
        {
            _lazy.AddGoal(context.StopAt((int)target));
        }

        foreach (long source in sources)
        {
            _lazy.AddSource(context.StopAt((int)source));
        }

        return _lazy.TryRoute(context.Settings.Limit);
    }

    /// <summary>Whether a search of everything is for <see cref="ListArrivals"/>, and not the block search.</summary>
    public bool SearchesAll(bool hasFreeSource) =>
        context.Settings.LimitsHops || (context.Listed is not null && !hasFreeSource && listed.Serves);

    /// <summary>Adds every point that can be reached from some stored sources, and perhaps a free one.</summary>
    public void ListArrivals(Stop? free, ReadOnlySpan<long> sources, ref NativeList<Arrival> arrivals)
    {
        if (context.Settings.LimitsHops)
        {
            RunRounds(free, sources, []);
            _rounds.ListArrivals(ref arrivals);
            return;
        }

        listed.Run(context.Listed!, listed.PricesOf(context.Listed!), sources);
        listed.ListArrivals(ref arrivals);
    }

    // Listed hops are far quicker to search, which settles the matter if the veto has passed that route before.
    private RouteStatus? TryByVerdicts(EdgeList edges, Stop from, Stop to, double limit)
    {
        RouteBuffer route = context.Route;
        int start = route.Count;
        _edges.Begin(edges, context.Set.Tree.SlotOf(from.Id), context.Set.Tree.SlotOf(to.Id), limit, asksVeto: false);
        RouteStatus status = _edges.Run();
        for (int i = start + 1; i < route.Count; i++)
        {
            if (_graph.Judge(route[i], route[i - 1]) != Verdict.Allowed)
            {
                route.Truncate(start);
                return null;
            }
        }

        return status;
    }

    private void RunRounds(Stop? free, ReadOnlySpan<long> sources, ReadOnlySpan<long> targets)
    {
        _rounds.Begin();
        foreach (long target in targets)
        {
            _rounds.AddGoal(context.StopAt((int)target));
        }

        foreach (long source in sources)
        {
            _rounds.AddSource(context.StopAt((int)source));
        }

        if (free is Stop stop)
        {
            _rounds.AddSource(stop);
        }

        _rounds.Run();
    }
}
