using static FastOracle.Native.Arguments;

namespace FastOracle.Native;

/// <summary>Queries for many distances at once.</summary>
internal static unsafe class BatchExports
{
    [UnmanagedCallersOnly(EntryPoint = "fo_distances_from")]
    public static Status DistancesFrom(
        nuint searcher, long from, double radius, NativeQueryOptions* options, double* distances, long capacity)
    {
        try
        {
            FromOneSource(searcher, from, radius, options, distances, null, capacity);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_distances_from_detailed")]
    public static Status DistancesFromDetailed(
        nuint searcher,
        long from,
        double radius,
        NativeQueryOptions* options,
        double* distances,
        long* predecessors,
        long capacity)
    {
        try
        {
            FromOneSource(searcher, from, radius, options, distances, predecessors, capacity);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_distances_to")]
    public static Status DistancesTo(
        nuint searcher,
        long to,
        double radius,
        NativeQueryOptions* options,
        double* distances,
        long* nextStops,
        long capacity)
    {
        try
        {
            using SearcherCall call = SearcherHandle.Claim(searcher);
            QueryOptions query = call.ReadBackward(options, to, out Place end);
            call.Searcher.DistancesTo(
                end,
                radius,
                Room(distances, capacity, nameof(distances)),
                query,
                OptionalRoom(nextStops, capacity, "next_stops"));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_distances_to_nearest")]
    public static Status DistancesToNearest(
        nuint searcher,
        long* targets,
        long targetCount,
        double radius,
        NativeQueryOptions* options,
        double* distances,
        long* nextStops,
        long capacity)
    {
        try
        {
            using SearcherCall call = SearcherHandle.Claim(searcher);
            call.Searcher.DistancesTo(
                Array(targets, targetCount, nameof(targets)),
                radius,
                Room(distances, capacity, nameof(distances)),
                call.Read(options),
                OptionalRoom(nextStops, capacity, "next_stops"));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_distances")]
    public static Status Distances(
        nuint searcher, long* pairs, long pairCount, double radius, NativeQueryOptions* options, double* distances)
    {
        try
        {
            using SearcherCall call = SearcherHandle.Claim(searcher);
            call.Searcher.Distances(
                Rows(pairs, pairCount, 2, nameof(pairs)),
                radius,
                Array(distances, pairCount, nameof(distances)),
                call.Read(options));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_matrix")]
    public static Status Matrix(
        nuint searcher,
        long* sources,
        long sourceCount,
        long* targets,
        long targetCount,
        double radius,
        NativeQueryOptions* options,
        double* distances,
        long* predecessors,
        long capacity)
    {
        try
        {
            using SearcherCall call = SearcherHandle.Claim(searcher);
            Span<long> starts = Array(sources, sourceCount, nameof(sources));
            Span<long> ends = Array(targets, targetCount, nameof(targets));
            long cells = Math.Min(capacity, sourceCount * targetCount);
            call.Searcher.Matrix(
                starts,
                ends,
                radius,
                Array(distances, cells, nameof(distances)),
                call.Read(options),
                OptionalRoom(predecessors, cells, nameof(predecessors)));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_reach")]
    public static Status Reach(
        nuint searcher,
        long* sources,
        long sourceCount,
        double radius,
        NativeQueryOptions* options,
        NativePointList* list)
    {
        try
        {
            using SearcherCall call = SearcherHandle.Claim(searcher);
            Sized.Require(list, nameof(list));
            Span<long> starts = Array(sources, sourceCount, nameof(sources));
            Sized.Write(list, new NativePointList(call.Searcher.Reach(starts, radius, call.Read(options))));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_pieces")]
    public static Status Pieces(
        nuint searcher, double radius, NativeQueryOptions* options, long* labels, long capacity, long* count)
    {
        try
        {
            using SearcherCall call = SearcherHandle.Claim(searcher);
            Out(count, nameof(count)) =
                call.Searcher.Pieces(radius, Room(labels, capacity, nameof(labels)), call.Read(options));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    private static void FromOneSource(
        nuint searcher,
        long from,
        double radius,
        NativeQueryOptions* options,
        double* distances,
        long* predecessors,
        long capacity)
    {
        using SearcherCall call = SearcherHandle.Claim(searcher);
        QueryOptions query = call.Read(options, from, out Place start);
        call.Searcher.DistancesFrom(
            start,
            radius,
            Room(distances, capacity, nameof(distances)),
            query,
            OptionalRoom(predecessors, capacity, nameof(predecessors)));
    }
}
