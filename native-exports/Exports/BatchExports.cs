using static FastOracle.Native.Arguments;

namespace FastOracle.Native;

/// <summary>Queries for many distances at once.</summary>
internal static unsafe class BatchExports
{
    [Export("fo_distances_from")]
    public static void DistancesFrom(
        SearcherCall call, long from, double radius, NativeQueryOptions* options, double* distances, long capacity) =>
        DistancesFromDetailed(call, from, radius, options, distances, null, capacity);

    [Export("fo_distances_from_detailed")]
    public static void DistancesFromDetailed(
        SearcherCall call,
        long from,
        double radius,
        NativeQueryOptions* options,
        double* distances,
        long* predecessors,
        long capacity)
    {
        QueryOptions query = call.Read(options, from, out Place start);
        call.Searcher.DistancesFrom(
            start,
            radius,
            Room(distances, capacity, nameof(distances)),
            query,
            OptionalRoom(predecessors, capacity, nameof(predecessors)));
    }

    [Export("fo_distances_to")]
    public static void DistancesTo(
        SearcherCall call,
        long to,
        double radius,
        NativeQueryOptions* options,
        double* distances,
        long* nextStops,
        long capacity)
    {
        QueryOptions query = call.ReadBackward(options, to, out Place end);
        call.Searcher.DistancesTo(
            end,
            radius,
            Room(distances, capacity, nameof(distances)),
            query,
            OptionalRoom(nextStops, capacity, "next_stops"));
    }

    [Export("fo_distances_to_nearest")]
    public static void DistancesToNearest(
        SearcherCall call,
        long* targets,
        long targetCount,
        double radius,
        NativeQueryOptions* options,
        double* distances,
        long* nextStops,
        long capacity) =>
        call.Searcher.DistancesTo(
            Array(targets, targetCount, nameof(targets)),
            radius,
            Room(distances, capacity, nameof(distances)),
            call.Read(options),
            OptionalRoom(nextStops, capacity, "next_stops"));

    [Export("fo_distances")]
    public static void Distances(
        SearcherCall call,
        long* pairs,
        long pairCount,
        double radius,
        NativeQueryOptions* options,
        double* distances) =>
        call.Searcher.Distances(
            Rows(pairs, pairCount, 2, nameof(pairs)),
            radius,
            Array(distances, pairCount, nameof(distances)),
            call.Read(options));

    [Export("fo_matrix")]
    public static void Matrix(
        SearcherCall call,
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
    }

    [Export("fo_reach")]
    public static void Reach(
        SearcherCall call,
        long* sources,
        long sourceCount,
        double radius,
        NativeQueryOptions* options,
        Result<NativePointList> list)
    {
        Span<long> starts = Array(sources, sourceCount, nameof(sources));
        list.Write(new NativePointList(call.Searcher.Reach(starts, radius, call.Read(options))));
    }

    [Export("fo_pieces")]
    public static void Pieces(
        SearcherCall call, double radius, NativeQueryOptions* options, long* labels, long capacity, out long count) =>
        count = call.Searcher.Pieces(radius, Room(labels, capacity, nameof(labels)), call.Read(options));
}
