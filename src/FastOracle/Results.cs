namespace FastOracle;

/// <summary>How a search for a route ended.</summary>
public enum RouteStatus
{
    /// <summary>There is a route.</summary>
    Found,

    /// <summary>There is none, or none within the limit.</summary>
    Unreachable,

    /// <summary>The budget ran out. <see cref="Searcher.Resume"/> goes on.</summary>
    Paused,
}

/// <summary>What a result is worth. Only a search that paused while points changed is less than proven.</summary>
public enum RouteProof
{
    /// <summary>It is right for the present points.</summary>
    Proven,

    /// <summary>Every hop is allowed among the present points, but there may now be a better route.</summary>
    Valid,

    /// <summary>A hop has broken, an end was removed, or "no route" is out of date.</summary>
    Stale,
}

/// <summary>Why there is no route.</summary>
public enum NoRouteReason
{
    /// <summary>There is one, the search is not over, or an end was removed while it was paused.</summary>
    None,

    /// <summary>No chain of hops leads to the end.</summary>
    CutOff,

    /// <summary>The end is switched off.</summary>
    SwitchedOff,

    /// <summary>The end lies in an obstacle or a keep-out shape, or within the clearance of one.</summary>
    InsideShape,

    /// <summary>No route to the end is within the limit on cost or on hops. There may be one beyond it.</summary>
    Limit,

    /// <summary>
    /// There is a route, but each within the limit runs dry. <see cref="Searcher.LeastTank"/> tells what it takes.
    /// </summary>
    Tank,
}

/// <summary>The work of a call.</summary>
public readonly record struct QueryStatistics
{
    /// <summary>The method that gave the last answer; <see cref="Method.Auto"/> if none was needed.</summary>
    public Method Method { get; internal init; }

    /// <summary>Every search that ran, whether it answered or gave way to another.</summary>
    public Searches Searches { get; internal init; }

    /// <summary>The searches started: one for each box of the corridor, and one for the whole graph.</summary>
    public int Passes { get; internal init; }

    /// <summary>The points that the index handed to them, counted in each pass.</summary>
    public long PointsReported { get; internal init; }

    /// <summary>How often a point offered its label to its neighbours.</summary>
    public long PointsScanned { get; internal init; }

    /// <summary>The pairs of points compared, with a small allowance for walks of the index.</summary>
    public long HopsTested { get; internal init; }
}

/// <summary>What keeps two points apart.</summary>
public readonly record struct Gap
{
    internal Gap(double radius, long from = Oracle.NoId, long to = Oracle.NoId) =>
        (Radius, From, To) = (radius, from, to);

    /// <summary>The least radius that connects them; infinity if none does.</summary>
    public double Radius { get; }

    /// <summary>The id that the hop which needs it leaves; -1 for a free end, or no such hop.</summary>
    public long From { get; }

    /// <summary>The id that it arrives at.</summary>
    public long To { get; }

    /// <summary>The radius that was tried falls short by no more than the rounding of coordinates.</summary>
    public bool MissesByRounding { get; internal init; }
}

/// <summary>A route. Its ids belong to the searcher, whose next call overwrites them.</summary>
public readonly ref struct Route
{
    /// <summary>How the search ended.</summary>
    public RouteStatus Status { get; internal init; }

    /// <summary>What the result is worth.</summary>
    public RouteProof Proof { get; internal init; }

    /// <summary>
    /// The stops, with both ends; -1 stands for a free end. If the search paused, or a partial route was asked for,
    /// they lead as far toward the target as it got. Otherwise they are empty without a route.
    /// </summary>
    public ReadOnlySpan<long> Ids { get; internal init; }

    /// <summary>For each hop, and so one fewer than the stops: the id of the link that it takes, or -1.</summary>
    public ReadOnlySpan<long> Links { get; internal init; }

    /// <summary>
    /// With a tank, for each stop: the fuel left on arrival, before any refill. Otherwise it is empty.
    /// </summary>
    public ReadOnlySpan<double> Fuel { get; internal init; }

    /// <summary>Why there is no route.</summary>
    public NoRouteReason Reason { get; internal init; }

    /// <summary>
    /// The end that the reason is about: 0 for the source, then each waypoint in turn, and last the target. It is -1
    /// without a reason, where there are several targets, or if the tank is the reason.
    /// </summary>
    public int FailedEnd { get; internal init; }

    /// <summary>With <see cref="NoRouteReason.InsideShape"/>, the id of the oracle's obstacle; otherwise -1.</summary>
    public long Obstacle { get; internal init; }

    /// <summary>
    /// The sum of the hops' lengths, where a link counts as the straight line; infinity if there are no stops.
    /// </summary>
    public double Length { get; internal init; }

    /// <summary>What the hops cost, which by default is their length, and the stops between the ends.</summary>
    public double Cost { get; internal init; }

    /// <summary>
    /// The best route, which may be the one with the fewest hops, costs at least this, to within rounding. It proves a
    /// tolerance.
    /// </summary>
    public double LowerBound { get; internal init; }
}

/// <summary>Routes between the same ends, cheapest first. The searcher's next call overwrites them.</summary>
public readonly ref struct RouteList
{
    private readonly ReadOnlySpan<long> _ids;
    private readonly ReadOnlySpan<long> _links;
    private readonly ReadOnlySpan<long> _places; // each route's first index in those two, and its number of stops
    private readonly ReadOnlySpan<double> _sizes; // each route's cost and length

    internal RouteList(
        ReadOnlySpan<long> ids, ReadOnlySpan<long> links, ReadOnlySpan<long> places, ReadOnlySpan<double> sizes)
    {
        _ids = ids;
        _links = links;
        _places = places;
        _sizes = sizes;
    }

    /// <summary>How many there are. If none, <see cref="Searcher.Route"/> tells why.</summary>
    public int Count => _places.Length / 2;

    /// <summary>One of them. Its lower bound is its own cost.</summary>
    public Route this[int index]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfNegative(index);
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, Count);
            (int first, int stops) = ((int)_places[2 * index], (int)_places[(2 * index) + 1]);
            return new()
            {
                Ids = _ids.Slice(first, stops),
                Links = _links.Slice(first, stops - 1),
                FailedEnd = -1,
                Obstacle = -1,
                Cost = _sizes[2 * index],
                LowerBound = _sizes[2 * index],
                Length = _sizes[(2 * index) + 1],
            };
        }
    }
}

/// <summary>Points, nearest first, and by id among equals. The searcher's next call overwrites them.</summary>
public readonly ref struct PointList
{
    /// <summary>Their ids.</summary>
    public ReadOnlySpan<long> Ids { get; internal init; }

    /// <summary>Their distances.</summary>
    public ReadOnlySpan<double> Distances { get; internal init; }

    /// <summary>From <see cref="Searcher.Reach"/> alone: the stop before each, or -1 at a source.</summary>
    public ReadOnlySpan<long> Predecessors { get; internal init; }

    /// <summary>From <see cref="Searcher.Reach"/> alone: the number of hops of the route to each.</summary>
    public ReadOnlySpan<long> Hops { get; internal init; }

    /// <summary>From <see cref="Searcher.Reach"/> alone: the source at which that route starts.</summary>
    public ReadOnlySpan<long> Sources { get; internal init; }
}

/// <summary>
/// A list of points for each of some rows, laid out as a compressed sparse row matrix. The searcher's next call
/// overwrites them.
/// </summary>
public readonly ref struct PointLists
{
    /// <summary>Where each row starts in the other two, and then where the last one ends.</summary>
    public ReadOnlySpan<long> Starts { get; internal init; }

    /// <summary>The ids, row after row.</summary>
    public ReadOnlySpan<long> Ids { get; internal init; }

    /// <summary>Their distances; from <see cref="Searcher.Hops"/>, what each hop costs.</summary>
    public ReadOnlySpan<double> Distances { get; internal init; }
}
