using static FastOracle.Native.Arguments;

namespace FastOracle.Native;

/// <summary>What spreads a searcher's work over frames, besides the budget of a route.</summary>
internal static unsafe class FrameExports
{
    [Export("fo_start_distances_from")]
    public static Status StartDistancesFrom(SearcherCall call, long from, double radius, NativeQueryOptions* options)
    {
        QueryOptions query = call.Read(options, from, out Place start);
        call.Searcher.StartDistancesFrom(start, radius, query);
        return call.Finish(isPaused: true);
    }

    [Export("fo_start_distances_to")]
    public static Status StartDistancesTo(SearcherCall call, long to, double radius, NativeQueryOptions* options)
    {
        QueryOptions query = call.ReadBackward(options, to, out Place end);
        call.Searcher.StartDistancesTo(end, radius, query);
        return call.Finish(isPaused: true);
    }

    [Export("fo_start_distances_to_nearest")]
    public static Status StartDistancesToNearest(
        SearcherCall call, long* targets, long targetCount, double radius, NativeQueryOptions* options)
    {
        call.Searcher.StartDistancesTo(Array(targets, targetCount, nameof(targets)), radius, call.Read(options));
        return call.Finish(isPaused: true);
    }

    [Export("fo_resume_distances")]
    public static Status ResumeDistances(
        SearcherCall call, long budget, double* distances, long* stops, long capacity, out RouteProof proof)
    {
        RouteProof? result = call.Paused().ResumeDistances(
            budget, Room(distances, capacity, nameof(distances)), OptionalRoom(stops, capacity, nameof(stops)));
        proof = result ?? RouteProof.Stale;
        return call.Finish(isPaused: result is null);
    }

    [Export("fo_searcher_forget_verdicts")]
    public static void SearcherForgetVerdicts(SearcherCall call) => call.Searcher.ForgetVerdicts();

    [Export("fo_searcher_reserve")]
    public static void SearcherReserve(SearcherCall call, long bytes)
    {
        call.Searcher.Reserve(bytes);
        call.Room.Dispose();
    }
}
