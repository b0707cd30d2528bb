using static FastOracle.Native.Arguments;

namespace FastOracle.Native;

/// <summary>What spreads a searcher's work over frames, besides the budget of a route.</summary>
internal static unsafe class FrameExports
{
    [UnmanagedCallersOnly(EntryPoint = "fo_start_distances_from")]
    public static Status StartDistancesFrom(nuint searcher, long from, double radius, NativeQueryOptions* options)
    {
        try
        {
            using SearcherCall call = SearcherHandle.Claim(searcher);
            QueryOptions query = call.Read(options, from, out Place start);
            call.Searcher.StartDistancesFrom(start, radius, query);
            return call.Finish(isPaused: true);
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_start_distances_to")]
    public static Status StartDistancesTo(nuint searcher, long to, double radius, NativeQueryOptions* options)
    {
        try
        {
            using SearcherCall call = SearcherHandle.Claim(searcher);
            QueryOptions query = call.ReadBackward(options, to, out Place end);
            call.Searcher.StartDistancesTo(end, radius, query);
            return call.Finish(isPaused: true);
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_start_distances_to_nearest")]
    public static Status StartDistancesToNearest(
        nuint searcher, long* targets, long targetCount, double radius, NativeQueryOptions* options)
    {
        try
        {
            using SearcherCall call = SearcherHandle.Claim(searcher);
            call.Searcher.StartDistancesTo(Array(targets, targetCount, nameof(targets)), radius, call.Read(options));
            return call.Finish(isPaused: true);
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_resume_distances")]
    public static Status ResumeDistances(
        nuint searcher, long budget, double* distances, long* stops, long capacity, RouteProof* proof)
    {
        try
        {
            using SearcherCall call = SearcherHandle.Claim(searcher);
            Require(proof, nameof(proof));
            RouteProof? result = call.Paused().ResumeDistances(
                budget, Room(distances, capacity, nameof(distances)), OptionalRoom(stops, capacity, nameof(stops)));
            *proof = result ?? RouteProof.Stale;
            return call.Finish(isPaused: result is null);
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_searcher_forget_verdicts")]
    public static Status SearcherForgetVerdicts(nuint searcher)
    {
        try
        {
            using SearcherCall call = SearcherHandle.Claim(searcher);
            call.Searcher.ForgetVerdicts();
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_searcher_reserve")]
    public static Status SearcherReserve(nuint searcher, long bytes)
    {
        try
        {
            using SearcherCall call = SearcherHandle.Claim(searcher);
            call.Searcher.Reserve(bytes);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }
}
