using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Paper;
using FastOracle.Prepared;
using FastOracle.Search;
using FastOracle.Search.Blocks;
using FastOracle.Search.Connectivity;
using FastOracle.Search.Corridor;
using FastOracle.Search.Listed;
using FastOracle.Search.Waves;

namespace FastOracle.Queries;

/// <summary>
/// The route between one pair of points, by whichever search suits. What it finds, it adds to the route buffer
/// backward.
/// </summary>
internal sealed unsafe class PairSearch(
    SearchContext context,
    BlockSearch blocks,
    WaveSearch? waveSearch,
    PointwiseQueries pointwise,
    Flood flood,
    PaperMethods paper)
{
    private readonly Metric _metric = context.Set.Metric;
    private readonly HopGraph _graph = context.Graph;
    private readonly CorridorSearch _corridor = new(context);
    private readonly ShortSearch? _short = ShortSearch.Create(context);
    private readonly IslandCheck _island = new(context, flood);
    private readonly WaveSearch? _wave = waveSearch;
    private Stop _from;
    private Stop _to;
    private double _limit;
    private bool _isReversed; // The search runs from the target.
    private bool _isFirstLeg;
    private bool _isCutOff; // The target has proved so, and the search is for the nearest point instead.
    private long _version;
    private int _routeStart;
    private Used _used;

    private enum Used
    {
        Nothing,
        Corridor,
        Short,
        Wave,
        Blocks,
    }

    /// <summary>Whether the last route was found by a search that is allowed to overshoot.</summary>
    public bool IsApproximate { get; private set; }

    /// <summary>While the search is paused, no route costs less.</summary>
    public double LowerBound => blocks.LowerBound;

    public IslandCheck Island => _island;

    public void Forget() => _used = Used.Nothing;

    /// <summary>Answers at once where it can. Otherwise it returns Paused, and <see cref="Advance"/> goes on.</summary>
    public RouteStatus Start(Stop from, Stop to, double limit, bool isFirstLeg)
    {
        Forget();
        _from = from;
        _to = to;
        _limit = limit;
        _isReversed = _isCutOff = false;
        _isFirstLeg = isFirstLeg;
        _version = context.Set.Version;
        _routeStart = context.Route.Count;
        IsApproximate = false;
        if (from.Id == to.Id)
        {
            context.Route.Add(from);
            return RouteStatus.Found;
        }

        PreparedRadius? prepared = context.CoveringRadius();
        if (prepared?.Routes is not null && TableLookup.TryRoute(context, prepared, from, to) is RouteStatus status)
        {
            return status;
        }

        double straight = _metric.Length(from.Point, to.Point);
        bool isTooFar = _graph.Has(Guarantees.StraightLineBounds) && straight > Margins.Above(limit, _metric);
        bool mayArrive = !isTooFar && NoRouteCause.AtEnds(_graph, from, to, 0).Reason == NoRouteReason.None
            && !(_graph.HasVeto && IsAnEndVetoed());
        if (mayArrive && _graph.Has(Guarantees.DirectHopIsBest) && CanHopDirectly(straight))
        {
            context.Route.Add(to);
            context.Route.Add(from);
            return RouteStatus.Found;
        }

        ref readonly SearchSettings settings = ref context.Settings;
        bool areStored = !from.IsFree && !to.IsFree;
        if (!settings.Partial && (!mayArrive || (areStored && context.AreApart(from.Id, to.Id))))
        {
            return RouteStatus.Unreachable;
        }

        if (prepared is not null && !MethodChoice.Guides(prepared, _graph.MaxReach))
        {
            prepared = null;
        }

        if (settings.CanPause || settings.Partial)
        {
            return StartBlocks(prepared, straight);
        }

        EdgeList? edges = context.Listed ?? prepared?.Edges;
        bool isListed = edges is not null && areStored && settings.Method is Method.Auto or Method.AStar
            && EdgeSearch.Serves(_graph, _metric);
        if (settings.ChecksRoutes || isListed)
        {
            IsApproximate = settings.Tolerance > 0;
            return SearchPointwise(isListed ? edges : null, prepared);
        }

        // Where both ends are free, a point near one of them tells the density.
        int nearby = _wave is null || context.Set.Count == 0 ? Block.NoId : NearbyId();
        double neighbours = nearby < 0 ? double.PositiveInfinity : context.Set.NeighboursInBlock(nearby, _graph.Radius);
        bool isShort = settings.Method == Method.Auto && MethodChoice.IsShort(neighbours, straight / _graph.Radius);
        RouteStatus? found = !_graph.Has(Guarantees.PlainButForShapes) ? null
            : isShort ? TryShort(straight, neighbours)
            : areStored ? TryPlain(straight, prepared)
            : null;
        bool triesWave = found is null && MethodChoice.TriesWave(context, nearby, neighbours, to.Id);
        return found
            ?? (triesWave ? TryWave(straight, prepared, isShort) : null)
            ?? StartBlocks(prepared, straight);
    }

    /// <summary>Searches on, until the counters show so many points scanned.</summary>
    public RouteStatus Advance(long untilScanned)
    {
        while (!blocks.Run(untilScanned, _island.NextTurn))
        {
            if (context.Counters.PointsScanned >= untilScanned)
            {
                return RouteStatus.Paused;
            }

            if (!_island.TakeTurn())
            {
                continue;
            }

            if (!context.Settings.Partial)
            {
                return RouteStatus.Unreachable;
            }

            StartTowardNearest();
        }

        context.Route.Truncate(_routeStart);
        if (blocks.Best.IsNone || _isCutOff)
        {
            return RouteStatus.Unreachable;
        }

        blocks.Labels.TraceBack(blocks.Best, context.Route);
        return Found();
    }

    /// <summary>Carries on after a pause, with the ends where they are now.</summary>
    public void Resume(Stop from, Stop to)
    {
        blocks.Resume();
        if (_version != context.Set.Version)
        {
            _version = context.Set.Version;
            (_from, _to) = (from, to);
            _island.Resume(from, to);
        }
    }

    /// <summary>Has the last leg of a trail lead as far toward the target as a paused search has come.</summary>
    public void LeadToClosest(Trail trail, int legStart)
    {
        if (!blocks.Closest.IsNone)
        {
            trail.LeadTo(blocks.Labels, blocks.Closest, legStart);
        }
    }

    /// <summary>
    /// After a search that found nothing: adds, backward, the way to the point that it reached nearest a place.
    /// </summary>
    public bool TryTraceNearest(Point place)
    {
        LabelRef best = LabelRef.None;
        double bestLength = double.PositiveInfinity;
        foreach (Label label in blocks.Labels.Scanned())
        {
            double length = _metric.Length(label.Stop.Point, place);
            bool isBetter = length == bestLength ? WinsTie(label, blocks.Labels[best]) : length < bestLength;
            if (isBetter && label.Cost <= _limit)
            {
                best = label.Ref;
                bestLength = length;
            }
        }

        blocks.Labels.TraceBack(best, context.Route);
        return !best.IsNone;
    }

    /// <summary>Adds the ids that the last search reached, for a picture of it.</summary>
    public void ListSearched(ref NativeList<long> ids)
    {
        if (_used == Used.Wave)
        {
            _wave!.ListReached(ref ids);
        }

        foreach (int slot in _used == Used.Corridor ? _corridor.Searched : _used == Used.Short ? _short!.Searched : [])
        {
            ids.Add(context.Set.Tree.IdAt(slot));
        }

        if (_used != Used.Blocks)
        {
            return;
        }

        foreach (Label label in blocks.Labels.Scanned(orOpen: true))
        {
            if (!label.Stop.IsFree)
            {
                ids.Add(label.Stop.Id);
            }
        }
    }

    // The better route wins, and then the lower id.
    private static bool WinsTie(Label label, Label other) =>
        label.Beats(other) || (!other.Beats(label) && label.Stop.Id < other.Stop.Id);

    private bool CanHopDirectly(double straight) =>
        straight <= _graph.Reach(_from.Id, _isFirstLeg)
        && _graph.Toll(_from.Id, isStart: true) + _graph.TravelCost(_from.Point, _to.Point, straight) <= _limit
        && _graph.IsOpen(_from, _to);

    private RouteStatus Found()
    {
        if (_isReversed)
        {
            context.Route.ReverseFrom(_routeStart);
        }

        return RouteStatus.Found;
    }

    // The searches of the plain graph. Their route stands if it meets no shape, which is likely only if the straight
    // line meets none. Null leaves the pair to the block search.
    private RouteStatus? TryPlain(double straight, PreparedRadius? prepared)
    {
        ref readonly SearchSettings settings = ref context.Settings;
        if (settings.Method is Method.WangXue or Method.Paper)
        {
            return paper.TryRoute(_from, _to, straight);
        }

        PairPlan plan = MethodChoice.ForPair(context, _from.Id, _to.Id, prepared?.Landmarks);
        ReverseIf(plan.IsReversed);
        bool isFound = plan.Corridor is CorridorEffort effort && IsStraightLineClear()
            && _corridor.TryRoute(_from, _to, straight, effort);
        _used = isFound ? Used.Corridor : Used.Nothing;
        return isFound ? FoundIfClear() : null;
    }

    private RouteStatus? TryShort(double straight, double neighbours)
    {
        double radius = _graph.Radius;
        double slack = radius * MethodChoice.ShortSlack(neighbours, straight / radius, _metric.Dimension);
        if (_short is null || !(slack > 0 && straight > radius && radius > Metric.Smallest && straight < Metric.Largest)
            || !IsStraightLineClear() || !_short.TryRoute(_from, _to, straight, slack))
        {
            return null;
        }

        _used = Used.Short;
        return FoundIfClear();
    }

    private bool IsStraightLineClear() => _graph.IsClearOfShapes(_from.Point, _to.Point);

    private RouteStatus? FoundIfClear()
    {
        RouteBuffer route = context.Route;
        for (int i = _graph.IsPlain ? route.Count : _routeStart + 1; i < route.Count; i++)
        {
            if (!_graph.IsClearOfShapes(route[i - 1].Point, route[i].Point))
            {
                route.Truncate(_routeStart);
                IsApproximate = false;
                return null;
            }
        }

        return Found();
    }

    // Only a link leads to or from a point that the veto refuses.
    private bool IsAnEndVetoed() =>
        (!_graph.LinksInto(_to.Id).MoveNext() && !_graph.AskVeto(_to))
        || (!_graph.LinksFrom(_from.Id).MoveNext() && !_graph.AskVeto(_from));

    // Without edges, the veto checks whole routes.
    private RouteStatus SearchPointwise(EdgeList? edges, PreparedRadius? prepared)
    {
        Tree tree = context.Set.Tree;
        if (edges is not null && _graph.Has(Guarantees.Symmetric))
        {
            ReverseIf(edges.WaysFrom(tree.SlotOf(_to.Id)) < edges.WaysFrom(tree.SlotOf(_from.Id)));
        }

        RouteStatus status;
        if (context.Settings.ChecksRoutes)
        {
            status = pointwise.RouteLazily(edges, _from, _to, _limit, _isFirstLeg);
        }
        else
        {
            StartIslandCheck(prepared);
            status = pointwise.RouteListed(edges!, _from, _to, _limit, _island);
        }

        return status == RouteStatus.Found ? Found() : status;
    }

    private void ReverseIf(bool isBetter)
    {
        Debug.Assert(_graph.Has(Guarantees.Symmetric));
        _isReversed = isBetter;
        if (isBetter)
        {
            (_from, _to) = (_to, _from);
        }
    }

    // Null leaves the pair to the block search.
    private RouteStatus? TryWave(double straight, PreparedRadius? prepared, bool isShort)
    {
        ref readonly SearchSettings settings = ref context.Settings;
        if (_wave is null || settings.Method == Method.Dijkstra || settings.Tolerance > 0
            || !WaveSearch.Serves(_graph, _metric))
        {
            return null;
        }

        // Choosing landmarks costs as much as a short search does, so that is first tried without them.
        WaveResult result = WaveResult.Interrupted;
        if (isShort && prepared?.Landmarks is not null)
        {
            long until = context.Counters.HopsTested + MethodChoice.WorkBeforeLandmarks;
            result = StartWave(_wave, null, straight) ?? _wave.Run(until);
        }

        if (result == WaveResult.Interrupted)
        {
            StartIslandCheck(prepared);
            result = StartWave(_wave, prepared, straight) ?? _wave.Run(_island.NextTurn);
        }

        while (result == WaveResult.Interrupted)
        {
            result = _island.TakeTurn() ? WaveResult.Unreachable : _wave.Run(_island.NextTurn);
        }

        return result switch
        {
            WaveResult.Done => Found(),
            WaveResult.Unreachable => RouteStatus.Unreachable,
            _ => null,
        };
    }

    // A stored point near one of the ends.
    private int NearbyId()
    {
        if (!_from.IsFree || !_to.IsFree)
        {
            return _from.IsFree ? _to.Id : _from.Id;
        }

        Tree tree = context.Set.Tree;
        ChildRef leaf = tree.NearestBlock(_from.Point);
        uint lanes = tree.LanesAt(leaf);
        return lanes == 0 ? -1 : tree.BlockAt(tree.ChildAt(leaf))->Ids[BitOperations.TrailingZeroCount(lanes)];
    }

    // Null if it is ready to run.
    private WaveResult? StartWave(WaveSearch wave, PreparedRadius? prepared, double straight)
    {
        _used = Used.Nothing;
        wave.Begin();
        wave.Bound.AimAt(_to.Point, heuristicWeight: 1);
        if (!TryUseLandmarks(wave.Bound, prepared, share: 1, straight))
        {
            return WaveResult.Unreachable;
        }

        _used = Used.Wave;
        return wave.TryStart(_from, _to, straight, _limit) ? null : WaveResult.GaveUp;
    }

    private RouteStatus StartBlocks(PreparedRadius? prepared, double straight)
    {
        ref readonly SearchSettings settings = ref context.Settings;
        _used = Used.Blocks;
        blocks.Begin(_limit, _isFirstLeg, settings.CanPause);

        // A partial route may end anywhere within the limit, so then no point may be passed over as out of the way.
        if (settings.Method != Method.Dijkstra && (!settings.Partial || double.IsPositiveInfinity(_limit)))
        {
            blocks.AimAt(_to.Point, settings.HeuristicWeight);
            IsApproximate = settings.Tolerance > 0;
            double share = prepared?.Landmarks is { IsPrecise: false } ? MethodChoice.OrderedLandmarkShare : 1;
            if (!TryUseLandmarks(blocks.Bound, prepared, share, straight) && !settings.Partial)
            {
                return RouteStatus.Unreachable;
            }
        }

        blocks.AddGoal(_to);
        blocks.AddSource(_from);
        StartIslandCheck(prepared);
        return RouteStatus.Paused;
    }

    // If the points that seem nearest cannot be reached either, the search goes through all that can.
    private void StartTowardNearest()
    {
        ReadOnlySpan<int> nearest = _island.FindNearestLeft();
        _isCutOff = true;
        blocks.Begin(nearest.IsEmpty ? 0 : _limit, _isFirstLeg, context.Settings.CanPause);
        foreach (int id in context.Settings.Method == Method.Dijkstra ? [] : nearest)
        {
            blocks.AimAt(context.Set.PointOf(id), context.Settings.HeuristicWeight);
        }

        foreach (int id in nearest)
        {
            blocks.AddGoal(context.StopAt(id));
        }

        if (nearest.Length > 1)
        {
            blocks.KeepTies();
        }

        blocks.AddSource(_from);
    }

    private void StartIslandCheck(PreparedRadius? prepared)
    {
        _island.Start(_from, _to, _isFirstLeg);
        bool knowsPieces = prepared is { IsUntouched: true } && prepared.Radius == _graph.MaxReach
            && (!_graph.HasObstacles || (prepared.MapTime == context.Map.Clock && _graph.Rules.Map.IsAsStored))
            && !_graph.HasAvoided;

        // A partial route within a limit may end anywhere, whatever is cut off.
        if (context.Settings.Partial ? double.IsFinite(_limit) : knowsPieces)
        {
            _island.Stop();
        }
    }

    // Returns false if the prepared radius shows that there is no route.
    private bool TryUseLandmarks(GoalBound bound, PreparedRadius? prepared, double share, double straight)
    {
        if (prepared is null)
        {
            return true;
        }

        if (!EndAnchors.TryFind(context, prepared, _from, _to, out Anchor source, out ReadOnlySpan<Anchor> targets))
        {
            // Two free ends may still be one hop apart.
            return straight <= _graph.MaxReach;
        }

        bound.UseLandmarks(prepared, share, source, targets);
        return true;
    }
}
