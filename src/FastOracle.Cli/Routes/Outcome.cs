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

    public Outcome(
        Dataset data, Searcher searcher, Query query, RouteStop[] sources, RouteStop[] targets, bool keepSearched)
    {
        (_data, _searcher, _query) = (data, searcher, query);
        (Start, Target) = (sources[0], targets[0]);
        bool several = sources.Length > 1 || targets.Length > 1;
        if (several && (Start.Id < 0 || Target.Id < 0))
        {
            throw new UsageException("--from-at and --to-at cannot be combined with several sources or targets.");
        }

        long started = Stopwatch.GetTimestamp();
        Route route = several
            ? searcher.RouteNearest(
                [.. sources.Select(s => s.Id)], [.. targets.Select(t => t.Id)], query.Radius, query.Options())
            : searcher.Route(Start.Place, Target.Place, query.Radius, query.Options());
        Elapsed = Stopwatch.GetElapsedTime(started);
        (Found, Length, Cost, LowerBound) =
            (route.Status == RouteStatus.Found, route.Length, route.Cost, route.LowerBound);
        Statistics = searcher.Statistics;
        Stops = [.. route.Ids.ToArray()
            .Select((id, i) => id >= 0 ? new RouteStop(id, data.Point(id)) : i == 0 ? Start : Target)];
        HopIsLink = [.. route.Links.ToArray().Select(link => link >= 0)];
        (Reason, Obstacle) = (route.Reason, route.Obstacle);
        RouteStop[] ends = [Start, .. query.Via.Select(id => new RouteStop(id, data.Point(id))), Target];
        FailedEnd = route.FailedEnd < 0 || (route.FailedEnd == 0 && sources.Length > 1) ? null : ends[route.FailedEnd];
        Searched = keepSearched ? [.. searcher.Searched()] : [];
        Hops = [.. Stops.Zip(Stops.Skip(1), (from, to) => searcher.HopLength(from.Place, to.Place))];
        if (Found)
        {
            (Start, Target) = (Stops[0], Stops[^1]);
        }
        else if ((long)sources.Length * targets.Length <= MostPairsToConnect)
        {
            (Start, Target, Gap) = sources.SelectMany(_ => targets, (from, to) => (from, to, Gap: Connect(from, to)))
                .MinBy(pair => pair.Gap.Radius);
        }

        StraightLine = searcher.HopLength(Start.Place, Target.Place);
    }

    public bool Found { get; }

    public RouteStop Start { get; }

    public RouteStop Target { get; }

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

    public double StraightLine { get; }

    /// <summary>Without a route, what would give one; null if that was not worked out.</summary>
    public RouteGap? Gap { get; }

    public long[] Searched { get; }

    public QueryStatistics Statistics { get; }

    public TimeSpan Elapsed { get; }

    private RouteGap Connect(RouteStop start, RouteStop target)
    {
        Query hops = _query.HopsOnly with { Via = _query.Via };
        Gap gap = _searcher.ConnectingRadius(start.Place, target.Place, _query.Radius, hops.Options());
        RouteStop At(long id, RouteStop free) => id >= 0 ? new RouteStop(id, _data.Point(id)) : free;
        return new RouteGap(gap.Radius, gap.MissesByRounding, At(gap.From, start), At(gap.To, target));
    }
}
