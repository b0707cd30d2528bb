using System.Diagnostics;
using FastOracle.Cli.Host;

namespace FastOracle.Cli.Routes;

/// <summary>A place on a route. Its id is -1 if it is not among the points.</summary>
internal sealed class RouteStop(long id, double[] point)
{
    public long Id => id;

    public double[] Point => point;

    public Place Place => Id >= 0 ? Id : Place.At(Point);
}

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

        long started = Stopwatch.GetTimestamp();
        Route route = HasSeveralPairs
            ? searcher.RouteNearest(
                [.. sources.Select(s => s.Id)], [.. targets.Select(t => t.Id)], query.Radius, query.Options())
            : searcher.Route(Start.Place, Target.Place, query.Radius, query.Options());
        Elapsed = Stopwatch.GetElapsedTime(started);
        (Found, Length, Cost, LowerBound) =
            (route.Status == RouteStatus.Found, route.Length, route.Cost, route.LowerBound);
        Statistics = searcher.Statistics;
        Stops = [.. route.Ids.ToArray().Select((id, i) => id >= 0 ? StopAt(id) : i == 0 ? Start : Target)];
        if (query.Snap > 0 && !HasSeveralPairs)
        {
            (long from, long to) = searcher.Runner.Routes.EndIds;
            (_sources, _targets) = ([from < 0 ? Start : StopAt(from)], [to < 0 ? Target : StopAt(to)]);
            (Start, Target) = (_sources[0], _targets[0]);
        }

        HopIsLink = [.. route.Links.ToArray().Select(link => link >= 0)];
        (Reason, Obstacle) = (route.Reason, route.Obstacle);
        RouteStop[] ends = [Start, .. query.Via.Select(StopAt), Target];
        FailedEnd = route.FailedEnd < 0 || (route.FailedEnd == 0 && sources.Length > 1) ? null : ends[route.FailedEnd];
        Searched = keepSearched ? [.. searcher.Searched()] : [];
        Hops = [.. Stops.Zip(Stops.Skip(1), (from, to) => searcher.HopLength(from.Place, to.Place))];
        if (Found)
        {
            (Start, Target) = (Stops[0], Stops[^1]);
        }
    }

    public bool Found { get; }

    public RouteStop Start { get; private set; }

    public RouteStop Target { get; private set; }

    public int SourceCount => _sources.Length;

    public int TargetCount => _targets.Length;

    public bool HasSeveralPairs => SourceCount > 1 || TargetCount > 1;

    /// <summary>The route or, without one, the partial route if that was asked for.</summary>
    public RouteStop[] Stops { get; }

    public double[] Hops { get; }

    public bool[] HopIsLink { get; }

    public NoRouteReason Reason { get; }

    /// <summary>The start, waypoint or target that the reason is about, if it is about one.</summary>
    public RouteStop? FailedEnd { get; }

    /// <summary>The id of the obstacle that this end lies in, or -1.</summary>
    public long Obstacle { get; }

    public double Length { get; }

    public double Cost { get; }

    public double LowerBound { get; }

    public double StraightLine => _searcher.HopLength(Start.Place, Target.Place);

    /// <summary>Without a route, what would give one; null if that was not worked out.</summary>
    public RouteGap? Gap { get; private set; }

    /// <summary>Whether the gap is unknown because it would take too much work.</summary>
    public bool GaveUpOnGap { get; private set; }

    public long[] Searched { get; }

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
