using FastOracle.Search;

namespace FastOracle;

// What spreads a searcher's work over frames, besides the budget of a route.
public sealed partial class Searcher
{
    /// <summary>
    /// Starts the distances from one place, for <see cref="ResumeDistances"/> to do in slices.
    /// </summary>
    public void StartDistancesFrom(Place from, double radius, in QueryOptions options = default)
    {
        using Call call = Enter();
        StartSliced(radius, options);
        _runner.Fields.Start(new(SourceAt(from, options)));
    }

    /// <summary>Starts the distances to one place, for <see cref="ResumeDistances"/> to find in slices.</summary>
    public void StartDistancesTo(Place to, double radius, in QueryOptions options = default)
    {
        using Call call = Enter();
        StartSliced(radius, options);
        _runner.Fields.Start(new(TurnBackwardTo(to, options)));
    }

    /// <summary>The same to the nearest of some targets.</summary>
    public void StartDistancesTo(ReadOnlySpan<long> targets, double radius, in QueryOptions options = default)
    {
        using Call call = Enter();
        StartSliced(radius, options);
        TurnBackward(options);
        _runner.Fields.Start(EndsOf(targets, nameof(targets)));
    }

    /// <summary>
    /// Does one slice of the distances that were started. Points may have changed since. Any other query on this
    /// searcher abandons them.
    /// </summary>
    /// <param name="budget">It works for about as long as scanning so many points takes; 0 to finish.</param>
    /// <param name="distances">
    /// Room for a value for each id below the <see cref="Oracle.IdBound"/> at the start. The last slices write it, so
    /// pass the same each time.
    /// </param>
    /// <param name="stops">None, or as much room: the predecessors, or toward a target the next stops.</param>
    /// <returns>
    /// Null while there is more to do. Then <see cref="RouteProof.Proven"/>; or <see cref="RouteProof.Stale"/> if
    /// anything changed meanwhile, when each point counts as it was when the search came near it.
    /// </returns>
    /// <exception cref="InvalidOperationException">No distances were started.</exception>
    public RouteProof? ResumeDistances(long budget, Span<double> distances, Span<long> stops = default)
    {
        QueryChecks.NotNegative(budget, nameof(budget));
        using Call call = Enter();
        if (!_runner.Fields.IsPaused)
        {
            throw new InvalidOperationException("There are no started distances to resume.");
        }

        int ids = _runner.Fields.IdBound;
        distances = Room(distances, ids, nameof(distances));
        stops = RoomIfAny(stops, ids, nameof(stops));
        _worker.Context.Counters.ThrowIfCancelled();
        return _runner.Fields.Advance(budget, new(distances, stops));
    }

    /// <summary>
    /// Tells a paused search that its veto's answers may have changed. It asks again about each hop that it needs,
    /// and its result is no longer <see cref="RouteProof.Proven"/>.
    /// </summary>
    public void ForgetVerdicts()
    {
        using Call call = Enter();
        _runner.Routes.ForgetVerdicts();
        _runner.Fields.ForgetVerdicts();
    }

    /// <summary>
    /// Gives back all of the searcher's scratch memory, and then takes so many bytes ahead. Queries allocate only
    /// beyond those. It abandons a paused search.
    /// </summary>
    public void Reserve(long bytes)
    {
        QueryChecks.NotNegative(bytes, nameof(bytes));
        using Call call = Enter();
        Trim(bytes);
    }

    private void StartSliced(double radius, in QueryOptions options)
    {
        QueryOptions sliced = options with { Budget = 1 };
        _worker.Start(radius, sliced);
        QueryChecks.NoRouteOptions(options, "distances in slices");
        QueryChecks.Scope(_set, _worker.Context.Graph, sliced, hasFreeEnd: false);
    }
}
