using static FastOracle.Games.Errors;
using Call = FastOracle.Games.SearcherHandle.Call;

namespace FastOracle.Games;

// What spreads a searcher's work over frames, besides the budget of a route.
public sealed unsafe partial class Searcher
{
    /// <summary>Starts the distances to every id, for <see cref="ResumeDistances"/> to find in slices.</summary>
    public void StartDistancesFrom(Place from, double radius, QueryOptions? options = null)
    {
        using Call call = _handle.Claim();
        _handle.SetQuery(options, from);
        _handle.Finish(fo_start_distances_from(Token, from.Id, radius, Options));
    }

    /// <summary>Starts the distances from every id, for <see cref="ResumeDistances"/> to find in slices.</summary>
    public void StartDistancesTo(Place to, double radius, QueryOptions? options = null)
    {
        using Call call = _handle.Claim();
        _handle.SetQuery(options, to: to);
        _handle.Finish(fo_start_distances_to(Token, to.Id, radius, Options));
    }

    /// <summary>The same, to the nearest of some targets.</summary>
    public void StartDistancesTo(ReadOnlySpan<long> targets, double radius, QueryOptions? options = null)
    {
        using Call call = _handle.Claim();
        _handle.SetQuery(options);
        fixed (long* ends = &targets.First())
        {
            _handle.Finish(fo_start_distances_to_nearest(Token, ends, targets.Length, radius, Options));
        }
    }

    /// <summary>Does one slice of the distances that were started. Pass the same spans each time.</summary>
    /// <param name="budget">It works for about as long as scanning so many points takes; 0 to finish.</param>
    /// <param name="distances">Room for each id below the <see cref="Oracle.IdBound"/> at the start.</param>
    /// <param name="stops">None, or as much room: the predecessors, or toward a target the next stops.</param>
    /// <returns>Null while there is more to do. Then proven, or stale if anything changed meanwhile.</returns>
    public RouteProof? ResumeDistances(long budget, Span<double> distances, Span<long> stops = default)
    {
        RequireBudget(budget);
        using Call call = _handle.Claim();
        _handle.RequirePaused();
        RouteProof proof;
        fixed (double* first = distances)
        fixed (long* firstStop = stops)
        {
            int status = fo_resume_distances(Token, budget, first, firstStop, Capacity(distances, stops), &proof);
            _handle.FinishSlice(status);
            return status == FO_PAUSED ? null : proof;
        }
    }

    /// <summary>
    /// Tells a paused search that its veto's answers may have changed. It asks again about each hop that it needs,
    /// and its result is not <see cref="RouteProof.Proven"/>.
    /// </summary>
    public void ForgetVerdicts()
    {
        using Call call = _handle.Claim();
        Check(fo_searcher_forget_verdicts(Token));
    }

    /// <summary>
    /// Gives back all of the searcher's native scratch memory, and then takes so many bytes ahead. Queries allocate
    /// only beyond those. It abandons a paused search.
    /// </summary>
    public void Reserve(long bytes)
    {
        using Call call = _handle.Claim();
        Check(fo_searcher_reserve(Token, bytes));
    }
}
