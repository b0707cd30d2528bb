using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Queries;
using FastOracle.Search;
using FastOracle.Search.Blocks;
using FastOracle.Search.Connectivity;
using FastOracle.Workers;

namespace FastOracle;

/// <summary>
/// Asks an <see cref="Oracle"/> questions, one at a time, from any one thread. It keeps the scratch memory of its
/// largest query, so a warm one allocates nothing. A "distance" is a cost where there are costs, and infinity where
/// there is no route. Bad input throws <see cref="ArgumentException"/>, and options that cannot go together
/// <see cref="NotSupportedException"/>.
/// </summary>
public sealed unsafe partial class Searcher : IDisposable
{
    private const int Idle = 0;
    private const int Busy = 1;
    private const int Disposed = 2;

    private readonly Oracle _oracle;
    private readonly PointSet _set;
    private readonly Worker _worker;
    private readonly Runner _runner;
    private readonly int _stripe;
    private ResultBuffer<long> _ids;
    private ResultBuffer<long> _predecessors;
    private ResultBuffer<long> _links;
    private ResultBuffer<long> _sources;
    private ResultBuffer<double> _distances;
    private GapSearch? _gaps;
    private Verdicts? _verdicts; // claimed until the call ends
    private int _state;

    internal Searcher(Oracle oracle, bool nativeResults)
    {
        _oracle = oracle;
        _set = oracle.Set;
        _stripe = oracle.Gate.NewStripe();
        _worker = new(_set, oracle.Map, oracle.Prepared);
        _runner = Runner.Of(_worker);
        _ids = new(_worker.Context.Memory, nativeResults);
        _predecessors = new(_worker.Context.Memory, nativeResults);
        _links = new(_worker.Context.Memory, nativeResults);
        _sources = new(_worker.Context.Memory, nativeResults);
        _distances = new(_worker.Context.Memory, nativeResults);
    }

    /// <summary>Gives back the memory of a searcher that was never disposed of.</summary>
    ~Searcher() => Release();

    /// <summary>The work of the last call; for a search that paused, since its start.</summary>
    public QueryStatistics Statistics => _worker.Context.Counters.Statistics;

    internal BlockSearch Blocks => _worker.Blocks;

    internal bool ChecksIslandsAtOnce { set => _runner.Island.IsEager = value; }

    internal long StopsMeasured => _worker.Context.Counters.StopsMeasured;

    internal Runner Runner => _runner;

    /// <summary>The distance along the best route whose every hop is at most <paramref name="radius"/>.</summary>
    public double Distance(Place from, Place to, double radius, in QueryOptions options = default)
    {
        if (options.Budget > 0 || options.Partial)
        {
            throw new NotSupportedException("A distance cannot be partial or pause: ask for a route.");
        }

        using Call call = Enter();
        return FindRoute(from, to, radius, options, onlyCost: true).Cost;
    }

    /// <summary>The best route whose every hop is at most <paramref name="radius"/>.</summary>
    public Route Route(scoped Place from, scoped Place to, double radius, scoped in QueryOptions options = default)
    {
        using Call call = Enter();
        return Publish(FindRoute(from, to, radius, options, onlyCost: false));
    }

    /// <summary>
    /// Goes on with a search that paused, with the options and callbacks that it started with. Points may have changed
    /// since. Any other query on this searcher abandons it.
    /// </summary>
    /// <param name="budget">The points to scan before it pauses again; 0 to finish.</param>
    /// <exception cref="InvalidOperationException">No search is paused.</exception>
    public Route Resume(long budget)
    {
        QueryChecks.NotNegative(budget, nameof(budget));
        using Call call = Enter();
        if (!_runner.Routes.IsPaused)
        {
            throw new InvalidOperationException("There is no paused search to resume.");
        }

        _worker.Context.Counters.ThrowIfCancelled();
        return Publish(_runner.Routes.Advance(budget));
    }

    /// <summary>The best of the routes from any source to any target. Its first and last ids say which.</summary>
    public Route RouteNearest(
        scoped ReadOnlySpan<long> sources,
        scoped ReadOnlySpan<long> targets,
        double radius,
        scoped in QueryOptions options = default)
    {
        using Call call = Enter();
        StartNearest(radius, options, hasFreeEnd: false);
        return FindNearest(EndsOf(sources, nameof(sources)), EndsOf(targets, nameof(targets)), options.Budget);
    }

    /// <summary>The best of the routes from one place to any target. Its last id says which.</summary>
    public Route RouteNearest(
        scoped Place from, scoped ReadOnlySpan<long> targets, double radius, scoped in QueryOptions options = default)
    {
        using Call call = Enter();
        StartNearest(radius, options, from.IsFree);
        var source = new Ends(SourceAt(from, options));
        return FindNearest(source, EndsOf(targets, nameof(targets)), options.Budget);
    }

    /// <summary>The least radius at which there is a route, and the gap that forces it.</summary>
    /// <param name="from">The source.</param>
    /// <param name="to">The target.</param>
    /// <param name="radius">The radius that failed, for <see cref="Gap.MissesByRounding"/>.</param>
    /// <param name="options">
    /// Waypoints, ranges, keep-out, the map and the veto count; costs, the limit and the tank do not.
    /// </param>
    public Gap ConnectingRadius(Place from, Place to, double radius = 0, in QueryOptions options = default)
    {
        using Call call = Enter();
        QueryChecks.NoLimitOnHops(options, "the connecting radius");
        QueryChecks.NoSnap(options, "the connecting radius");
        Start(radius, options, staysInRadius: false);
        Stop source = _worker.Resolve(from, Stop.FreeSource, nameof(from));
        Stop target = _worker.Resolve(to, Stop.FreeTarget, nameof(to));
        _gaps ??= new(_worker.Context, _worker.Flood);
        return Search.Connectivity.ConnectingRadius.Find(_worker.Context, _gaps, source, options.Via, target);
    }

    /// <summary>
    /// The least radius at which there is a route from any source to any target, and the gap that forces it: the
    /// threshold at which a path first crosses from one side to the other.
    /// </summary>
    /// <param name="sources">The sources.</param>
    /// <param name="targets">The targets.</param>
    /// <param name="radius">The radius that failed, for <see cref="Gap.MissesByRounding"/>.</param>
    /// <param name="options">As for one pair, but with no waypoints and no first hop's range.</param>
    public Gap ConnectingRadius(
        ReadOnlySpan<long> sources, ReadOnlySpan<long> targets, double radius = 0, in QueryOptions options = default)
    {
        const string What = "the connecting radius of two sets";
        using Call call = Enter();
        QueryChecks.NoRouteOptions(options, What);
        QueryChecks.NoHopOptions(options, What);
        _set.CheckIds(sources, nameof(sources));
        _set.CheckIds(targets, nameof(targets));
        Start(radius, options, staysInRadius: false);
        _gaps ??= new(_worker.Context, _worker.Flood);
        return Search.Connectivity.ConnectingRadius.WithRounding(_worker.Context, _gaps.Find(sources, targets));
    }

    /// <summary>Gives back the searcher's memory.</summary>
    /// <exception cref="InvalidOperationException">It is in a call.</exception>
    public void Dispose()
    {
        switch (Interlocked.CompareExchange(ref _state, Disposed, Idle))
        {
            case Idle:
                Release();
                break;
            case Busy:
                throw InUse();
        }

        GC.SuppressFinalize(this);
    }

    /// <summary>The ids that the last route's search reached, if the points have not changed since.</summary>
    internal ReadOnlySpan<long> Searched()
    {
        using Call call = Enter();
        var ids = new NativeList<long>(_worker.Context.Scratch);
        _runner.ListReached(ref ids);
        Span<long> result = _predecessors.Take(ids.Count); // The route's own ids stay.
        ids.Span.CopyTo(result);
        return result;
    }

    private static InvalidOperationException InUse() =>
        new("The searcher is in a call already: each thread needs its own, and a callback may not use it.");

    [MethodImpl(AggressiveInlining)]
    private void Start(double radius, in QueryOptions options, bool staysInRadius = true)
    {
        options.Verdicts?.Claim(_oracle);
        _verdicts = options.Verdicts;
        _worker.Start(radius, options);
        if (options.Neighbors > 0 || _set.Metric.Space.IsWide)
        {
            _runner.Listing.Attach(options.Neighbors, staysInRadius);
        }
    }

    private Outcome FindRoute(Place from, Place to, double radius, in QueryOptions options, bool onlyCost)
    {
        (Stop source, Stop target) = StartPair(from, to, radius, options);
        if (options.HasTank)
        {
            return _runner.Tanks.Find(source, options.Via, target, new(_worker.Context, options.Refill));
        }

        _runner.Routes.Start(source, options.Via, target, onlyCost);
        return _runner.Routes.Advance(options.Budget);
    }

    [MethodImpl(AggressiveInlining)]
    private (Stop Source, Stop Target) StartPair(Place from, Place to, double radius, in QueryOptions options)
    {
        Start(radius, options);
        QueryChecks.Scope(_set, _worker.Context.Graph, options, from.IsFree || to.IsFree);
        Stop source = _worker.Resolve(from, Stop.FreeSource, nameof(from));
        Stop target = _worker.Resolve(to, Stop.FreeTarget, nameof(to));
        if (options.Snap > 0)
        {
            source = Snapping.Snap(_worker.Context, source, options.Snap, options.Via.IsEmpty ? target : null);
            target = Snapping.Snap(_worker.Context, target, options.Snap, options.Via.IsEmpty ? source : null);
        }

        return (source, target);
    }

    private Stop SourceAt(Place from, in QueryOptions options) =>
        Snapping.Snap(_worker.Context, _worker.Resolve(from, Stop.FreeSource, nameof(from)), options.Snap);

    // Takes the one target of a search, and turns that backward.
    private Stop TurnBackwardTo(Place to, in QueryOptions options)
    {
        Stop target = Snapping.Snap(_worker.Context, _worker.Resolve(to, Stop.FreeTarget, nameof(to)), options.Snap);
        TurnBackward(options);
        return target;
    }

    private void StartNearest(double radius, in QueryOptions options, bool hasFreeEnd)
    {
        Start(radius, options);
        QueryChecks.NoRouteOptions(options with { Budget = 0, Smooth = false }, "the nearest of several");
        QueryChecks.Scope(_set, _worker.Context.Graph, options, hasFreeEnd);
    }

    private Route FindNearest(Ends sources, Ends targets, long budget)
    {
        _runner.Routes.Start(sources, targets);
        return Publish(_runner.Routes.Advance(budget));
    }

    // Checks some ids, and copies them into the call's memory.
    private Ends EndsOf(scoped ReadOnlySpan<long> ids, string name)
    {
        _set.CheckIds(ids, name);
        return new(_worker.Context.CallMemory.Copy(ids), ids.Length);
    }

    private Route Publish(Outcome outcome)
    {
        RouteBuffer route = _runner.Routes.Route;
        int kept = route.Published;
        Span<long> ids = _ids.Take(route.Count, kept);
        for (int i = kept; i < ids.Length; i++)
        {
            ids[i] = Math.Max(route[i].Id, Oracle.NoId);
        }

        Span<long> links = _links.Take(Math.Max(ids.Length - 1, 0), Math.Max(kept - 1, 0));
        _runner.Routes.ListLinks(links, Math.Max(kept - 1, 0));
        route.Published = route.Count;
        bool hasTank = _worker.Context.Settings.HasTank;
        NoRouteCause cause = outcome.Status != RouteStatus.Unreachable ? NoRouteCause.None
            : hasTank && _runner.Tanks.RanDry ? new(NoRouteReason.Tank)
            : _runner.Routes.Explain();
        Span<double> fuel = hasTank ? _distances.Take(ids.Length) : default;
        if (hasTank)
        {
            _runner.Tanks.Fuel.CopyTo(fuel);
        }

        return new()
        {
            Fuel = fuel,
            Links = links,
            Reason = cause.Reason,
            FailedEnd = cause.End,
            Obstacle = cause.Obstacle,
            Status = outcome.Status,
            Proof = outcome.Proof,
            Ids = ids,
            Length = outcome.Length,
            Cost = outcome.Cost,
            LowerBound = outcome.LowerBound,
        };
    }

    private Call Enter()
    {
        int state = Interlocked.CompareExchange(ref _state, Busy, Idle);
        if (state != Idle)
        {
            throw state == Busy ? InUse() : new ObjectDisposedException(null, "The searcher has been destroyed.");
        }

        try
        {
            return new(this, _oracle.Read(_stripe));
        }
        catch
        {
            Volatile.Write(ref _state, Idle);
            throw;
        }
    }

    private void Release() => Trim(0);

    private void Trim(long reserve)
    {
        _ids.Dispose();
        _predecessors.Dispose();
        _links.Dispose();
        _sources.Dispose();
        _distances.Dispose();
        _worker?.Trim(reserve);
    }

    // A query that was refused memory would otherwise keep all that there is, from the oracle and from other searchers.
    private void Leave()
    {
        _verdicts?.Release();
        _verdicts = null;
        if (_worker.WasRefusedMemory)
        {
            Trim(_worker.Context.Memory.Reserved);
        }

        Volatile.Write(ref _state, Idle);
    }

    private readonly ref struct Call(Searcher searcher, Oracle.Access access)
    {
        private readonly Oracle.Access _access = access;

        public void Dispose()
        {
            _access.Dispose();
            searcher.Leave();
        }
    }
}
