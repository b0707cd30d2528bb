namespace FastOracle.Games;

/// <summary>A route. Its spans are the searcher's, and its next query overwrites them: copy what you keep.</summary>
public readonly struct Route
{
    private readonly fo_route_result _native;
    private readonly ReadOnlyMemory<long> _ids;
    private readonly ReadOnlyMemory<long> _links;
    private readonly ReadOnlyMemory<double> _fuel;

    internal Route(
        fo_route_result native, ReadOnlyMemory<long> ids, ReadOnlyMemory<long> links, ReadOnlyMemory<double> fuel)
    {
        _native = native;
        _ids = ids;
        _links = links;
        _fuel = fuel;
    }

    /// <summary>Whether it was found.</summary>
    public RouteStatus Status => (RouteStatus)_native.status;

    /// <summary>The stops, both ends included. A paused or partial route has those found so far.</summary>
    public ReadOnlySpan<long> Ids => _ids.Span;

    /// <summary>The length of its hops; infinity if there are no stops.</summary>
    public double Length => _native.length;

    /// <summary>What its hops and stops cost, which is the length unless options or stored costs say more.</summary>
    public double Cost => _native.cost;

    /// <summary>The route that was asked for costs no less.</summary>
    public double LowerBound => _native.lower_bound;

    /// <summary>Proven, unless the points changed during a pause.</summary>
    public RouteProof Proof => _native.proof;

    /// <summary>For each hop, and so one fewer than the stops: the id of the link that it takes, or -1.</summary>
    public ReadOnlySpan<long> Links => _links.Span;

    /// <summary>With a tank, for each stop: what is left on arrival, before any refill.</summary>
    public ReadOnlySpan<double> Fuel => _fuel.Span;

    /// <summary>Why there is no route.</summary>
    public NoRouteReason Reason => _native.reason;

    /// <summary>The end that the reason is about: 0 the source, then each waypoint, last the target; or -1.</summary>
    public int FailedEnd => _native.failed_end;

    /// <summary>The id of the obstacle that this end is in; otherwise -1.</summary>
    public long Obstacle => _native.obstacle;
}

/// <summary>Some routes, the cheapest first. They are the searcher's, and its next query overwrites them.</summary>
public readonly struct RouteList
{
    private readonly Memory<Route> _routes;

    internal RouteList(Memory<Route> routes) => _routes = routes;

    /// <summary>How many there are; 0 if there is no route.</summary>
    public int Count => _routes.Length;

    /// <summary>One of them.</summary>
    public Route this[int index] => _routes.Span[index];
}

/// <summary>Points and their distances. The spans are the searcher's, and its next query overwrites them.</summary>
public readonly struct PointList
{
    private readonly ReadOnlyMemory<long> _ids;
    private readonly ReadOnlyMemory<double> _distances;
    private readonly ReadOnlyMemory<long> _predecessors;
    private readonly ReadOnlyMemory<long> _hops;
    private readonly ReadOnlyMemory<long> _sources;

    internal PointList(
        ReadOnlyMemory<long> ids,
        ReadOnlyMemory<double> distances,
        ReadOnlyMemory<long> predecessors,
        ReadOnlyMemory<long> hops,
        ReadOnlyMemory<long> sources)
    {
        _ids = ids;
        _distances = distances;
        _predecessors = predecessors;
        _hops = hops;
        _sources = sources;
    }

    /// <summary>The points, nearest first unless the query gives another order.</summary>
    public ReadOnlySpan<long> Ids => _ids.Span;

    /// <summary>The distance of each.</summary>
    public ReadOnlySpan<double> Distances => _distances.Span;

    /// <summary>From <see cref="Searcher.Reach"/> alone: the stop before each, or -1 at a source.</summary>
    public ReadOnlySpan<long> Predecessors => _predecessors.Span;

    /// <summary>From <see cref="Searcher.Reach"/> alone: the number of hops to each.</summary>
    public ReadOnlySpan<long> Hops => _hops.Span;

    /// <summary>From <see cref="Searcher.Reach"/> alone: the source at which the route to each starts.</summary>
    public ReadOnlySpan<long> Sources => _sources.Span;
}

/// <summary>Points for each of some rows. The spans are the searcher's, and its next query overwrites them.</summary>
public readonly struct PointLists
{
    private readonly ReadOnlyMemory<long> _starts;
    private readonly ReadOnlyMemory<long> _ids;
    private readonly ReadOnlyMemory<double> _distances;

    internal PointLists(ReadOnlyMemory<long> starts, ReadOnlyMemory<long> ids, ReadOnlyMemory<double> distances)
    {
        _starts = starts;
        _ids = ids;
        _distances = distances;
    }

    /// <summary>Where each row starts in the other two, and then where the last one ends.</summary>
    public ReadOnlySpan<long> Starts => _starts.Span;

    /// <summary>The points, row after row.</summary>
    public ReadOnlySpan<long> Ids => _ids.Span;

    /// <summary>The distance of each; from <see cref="Searcher.Hops"/>, what the hop costs.</summary>
    public ReadOnlySpan<double> Distances => _distances.Span;
}

/// <summary>The least radius that gives a route, and the hop that needs it.</summary>
public readonly struct Gap
{
    private readonly fo_gap _native;

    internal Gap(fo_gap native) => _native = native;

    /// <summary>Infinity if no radius would do.</summary>
    public double Radius => _native.radius;

    /// <summary>Where that hop starts.</summary>
    public long From => _native.from;

    /// <summary>Where it ends.</summary>
    public long To => _native.to;

    /// <summary>Whether the radius that was given falls short by rounding alone.</summary>
    public bool MissesByRounding => _native.misses_by_rounding != 0;
}

/// <summary>What is held for a prepared radius.</summary>
public readonly struct PreparedInfo
{
    private readonly fo_prepared_info _native;

    internal PreparedInfo(fo_prepared_info native) => _native = native;

    /// <summary>What changes have left of it.</summary>
    public PreparedState State => _native.state;

    /// <summary>How many points give lower bounds.</summary>
    public int Landmarks => _native.landmarks;

    /// <summary>The connected pieces at the radius.</summary>
    public long Pieces => _native.pieces;

    /// <summary>The hops that are stored.</summary>
    public long Edges => _native.edges;

    /// <summary>The nodes of its hierarchy; 0 if it has none.</summary>
    public long Separators => _native.separators;

    /// <summary>The memory that it takes.</summary>
    public long Bytes => _native.bytes;
}

/// <summary>The work of one query.</summary>
public readonly struct QueryStatistics
{
    private readonly fo_query_statistics _native;

    internal QueryStatistics(fo_query_statistics native) => _native = native;

    /// <summary>The method that answered; Auto if no search was needed.</summary>
    public Method Method => _native.method;

    /// <summary>Every search that ran, whether it answered or gave way to another.</summary>
    public Searches Searches => (Searches)_native.searches;

    /// <summary>The searches that were started.</summary>
    public int Passes => _native.passes;

    /// <summary>The points that the index reported.</summary>
    public long PointsReported => _native.points_reported;

    /// <summary>The points whose neighbours were sought.</summary>
    public long PointsScanned => _native.points_scanned;

    /// <summary>The pairs that were held against the radius.</summary>
    public long HopsTested => _native.hops_tested;
}
