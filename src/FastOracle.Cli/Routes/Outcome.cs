using System.Diagnostics;
using FastOracle.Cli.Host;

namespace FastOracle.Cli.Routes;

/// <summary>The hop that forces the least radius at which there is a route.</summary>
internal sealed record RouteGap(double Radius, bool MissesByRounding, RouteStop From, RouteStop To);

/// <summary>Asks for a route and keeps all that is reported of it, or of why there is none.</summary>
internal sealed class Outcome
{
    // Each pair of a source and a target costs a search for its connecting radius.
    private const int MostPairsToConnect = 256;

    private readonly Dataset _data;
    private readonly Searcher _searcher;
    private readonly Query _query;
    private readonly RouteStop[] _sources;
    private readonly RouteStop[] _targets;

    public Outcome(
        Dataset data, Searcher searcher, Query query, RouteStop[] sources, RouteStop[] targets, bool keepSearched)
    {
        (_data, _searcher, _query, _sources, _targets) = (data, searcher, query, sources, targets);
        (Start, Target) = (sources[0], targets[0]);
        if (HasSeveralPairs && (Start.Id < 0 || Target.Id < 0))
        {
            throw new UsageException("--from-at and --to-at cannot be combined with several sources or targets.");
        }

        if (HasSeveralPairs && query.WantsSeveral)
        {
            throw new UsageException("--alternatives and --disjoint need one start and one target.");
        }

        long started = Stopwatch.GetTimestamp();
        RouteList several = FindSeveral();
        Route route = several.Count > 0 ? several[0]
            : HasSeveralPairs ? searcher.RouteNearest(
                [.. sources.Select(s => s.Id)], [.. targets.Select(t => t.Id)], query.Radius, query.Options())
            : searcher.Route(Start.Place, Target.Place, query.Radius, query.Options());
        Elapsed = Stopwatch.GetElapsedTime(started);
        (Found, LowerBound, Statistics) = (route.Status == RouteStatus.Found, route.LowerBound, searcher.Statistics);
        List<Trip> trips = [CopyOf(route)];
        for (int i = 1; i < several.Count; i++)
        {
            trips.Add(CopyOf(several[i]));
        }

        if (query.Snap > 0 && !HasSeveralPairs)
        {
            (long from, long to) = searcher.Runner.Routes.EndIds;
            (_sources, _targets) = ([from < 0 ? Start : StopAt(from)], [to < 0 ? Target : StopAt(to)]);
            (Start, Target) = (_sources[0], _targets[0]);
        }

        (Reason, Obstacle) = (route.Reason, route.Obstacle);
        RouteStop[] ends = [Start, .. query.Via.Select(StopAt), Target];
        FailedEnd = route.FailedEnd < 0 || (route.FailedEnd == 0 && sources.Length > 1) ? null : ends[route.FailedEnd];

        // Several searches have no one region to show.
        Searched = keepSearched && !query.HasTank && !query.WantsSeveral ? [.. searcher.Searched()] : null;
        Trips = [.. trips.Select(Measured)];
        if (Found)
        {
            (Start, Target) = (Best.Stops[0], Best.Stops[^1]);
        }

        if (Reason == NoRouteReason.Tank)
        {
            LeastTank = searcher.LeastTank(Start.Place, Target.Place, query.Radius, query.Options("finding the tank"));
        }
    }

    public bool Found { get; }

    public RouteStop Start { get; private set; }

    public RouteStop Target { get; private set; }

    public int SourceCount => _sources.Length;

    public int TargetCount => _targets.Length;

    public bool HasSeveralPairs => SourceCount > 1 || TargetCount > 1;

    /// <summary>The routes, cheapest first. Without any there is one: a partial route, or one with no stops.</summary>
    public Trip[] Trips { get; }

    public Trip Best => Trips[0];

    /// <summary>If the tank is why there is no route, the least that gives one.</summary>
    public double? LeastTank { get; }

    public NoRouteReason Reason { get; }

    /// <summary>The start, waypoint or target that the reason is about, if it is about one.</summary>
    public RouteStop? FailedEnd { get; }

    /// <summary>The id of the obstacle that this end lies in, or -1.</summary>
    public long Obstacle { get; }

    public double LowerBound { get; }

    public double StraightLine => _searcher.HopLength(Start.Place, Target.Place);

    /// <summary>Without a route, what would give one; null if that was not worked out.</summary>
    public RouteGap? Gap { get; private set; }

    /// <summary>Whether the gap is unknown because it would take too much work.</summary>
    public bool GaveUpOnGap { get; private set; }

    public long[]? Searched { get; }

    public QueryStatistics Statistics { get; }

    public TimeSpan Elapsed { get; }

    /// <summary>Without a route, looks for the gap, and makes the pair of ends with the narrowest the ends.</summary>
    public void FindGap(bool atAnyCost)
    {
        // A fill goes through every gap that it can. Only a link can enter or leave a shape.
        if (_data.IsFilled || (Reason == NoRouteReason.InsideShape && !HasSeveralPairs && !MapHas(MapItemKind.Link)))
        {
            return;
        }

        if (!atAnyCost && (long)SourceCount * TargetCount > MostPairsToConnect)
        {
            GaveUpOnGap = true;
            return;
        }

        double allowance = atAnyCost ? double.PositiveInfinity : Allowance();
        try
        {
            (Start, Target, Gap) = _sources
                .SelectMany(_ => _targets, (from, to) => (from, to, Gap: Connect(from, to, allowance)))
                .MinBy(pair => pair.Gap.Radius);
        }
        catch (OperationCanceledException) when (!_query.Terminal.Interruption.IsCancellationRequested)
        {
            GaveUpOnGap = true;
        }
    }

    private RouteStop StopAt(long id) => new(_data.IsFilled ? -1 : id, _data.Point(id));

    private RouteList FindSeveral() => _query switch
    {
        { Alternatives: int count } =>
            _searcher.Alternatives(Start.Place, Target.Place, _query.Radius, count, _query.Apart, _query.Options()),
        { Disjoint: int count } =>
            _searcher.DisjointRoutes(Start.Place, Target.Place, _query.Radius, count, _query.Options()),
        _ => default,
    };

    private Trip CopyOf(Route route) => new(
        [.. route.Ids.ToArray().Select((id, i) => id >= 0 ? StopAt(id) : i == 0 ? Start : Target)],
        [.. route.Links.ToArray().Select(link => link >= 0)],
        route.Fuel.ToArray(),
        route.Length,
        route.Cost);

    private Trip Measured(Trip trip)
    {
        HashSet<long> stations = [.. _query.Refill];
        return trip with
        {
            Hops = [.. trip.Stops.Zip(trip.Stops.Skip(1), (from, to) => _searcher.HopLength(from.Place, to.Place))],
            Refills = [.. Enumerable.Range(1, Math.Max(trip.Fuel.Length - 2, 0))
                .Where(stop => stations.Contains(trip.Stops[stop].Id))],
        };
    }

    private bool MapHas(MapItemKind kind) =>
        _data.Map.Any(item => item.Kind == kind && item.IsOn && (_query.IgnoreLayers & (1u << item.Layer)) == 0);

    /// <summary>
    /// The hops that one pair's search may test. An ordinary search tests up to 140 for each point in the plane, 200
    /// on a sphere, 500 in space and 7,000 in 8 dimensions. Across a wall it tests every pair, and each test against a
    /// shape is dear, so that is where the allowance is tight.
    /// </summary>
    private double Allowance()
    {
        const double ForEachPointAndCubedAxis = 24, Least = 4e6, FactorWithoutShapes = 32;
        int axes = _data.SphereRadius > 0 ? 3 : Math.Max(_data.Dimension, 2);
        double leg = Math.Max(Least, ForEachPointAndCubedAxis * axes * axes * axes * _data.Count);
        bool hasShapes = _query.Spheres.Length > 0 || _query.Boxes.Length > 0 || MapHas(MapItemKind.Obstacle);
        return leg * (_query.Via.Length + 1) * (hasShapes ? 1 : FactorWithoutShapes);
    }

    private RouteGap Connect(RouteStop start, RouteStop target, double allowance)
    {
        QueryOptions options = (_query.HopsOnly with { Via = _query.Via }).Options() with
        {
            Progress = done =>
                _query.Terminal.ShowProgress("finding the radius", done) && _searcher.Statistics.HopsTested < allowance,
        };
        Gap gap = _searcher.ConnectingRadius(start.Place, target.Place, _query.Radius, options);
        RouteStop At(long id, RouteStop free) => id >= 0 ? StopAt(id) : free;
        return new RouteGap(gap.Radius, gap.MissesByRounding, At(gap.From, start), At(gap.To, target));
    }
}
