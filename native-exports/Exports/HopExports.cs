using static FastOracle.Native.Arguments;

namespace FastOracle.Native;

/// <summary>What single hops cost, and so lines of sight.</summary>
internal static unsafe class HopExports
{
    [Export("fo_hop_cost")]
    public static Status HopCost(
        SearcherCall call, long from, long to, double radius, NativeQueryOptions* options, out double cost)
    {
        cost = options == null ? call.Searcher.HopCost(from, to, radius) : WithOptions(call, from, to, radius, options);
        return RouteExports.StatusOf(cost);

        // Clearing the room for options would show in a line of sight.
        [MethodImpl(MethodImplOptions.NoInlining)]
        static double WithOptions(SearcherCall call, long from, long to, double radius, NativeQueryOptions* options)
        {
            QueryOptions query = call.Read(options, from, to, out Place start, out Place end);
            return call.Searcher.HopCost(start, end, radius, query);
        }
    }

    [Export("fo_hop_cost_at")]
    public static Status HopCostAt(
        SearcherCall call, double* from, double* to, double radius, NativeQueryOptions* options, out double cost)
    {
        var start = Place.At(call.Point(from, nameof(from)));
        var end = Place.At(call.Point(to, nameof(to)));
        cost = options == null
            ? call.Searcher.HopCost(in start, in end, radius)
            : WithOptions(call, start, end, radius, options);
        return RouteExports.StatusOf(cost);

        [MethodImpl(MethodImplOptions.NoInlining)]
        static double WithOptions(
            SearcherCall call, in Place start, in Place end, double radius, NativeQueryOptions* options) =>
            call.Searcher.HopCost(start, end, radius, call.Read(options));
    }

    [Export("fo_hop_costs")]
    public static void HopCosts(
        SearcherCall call,
        long* sources,
        double* sourcePoints,
        long sourceCount,
        long* targets,
        double* targetPoints,
        long targetCount,
        double radius,
        NativeQueryOptions* options,
        double* costs) =>
        call.Searcher.HopCosts(
            Side(sources, sourcePoints, sourceCount, call.Dimension, nameof(sources)),
            Side(targets, targetPoints, targetCount, call.Dimension, nameof(targets)),
            radius,
            Array(costs, sourceCount == 1 ? targetCount : sourceCount, nameof(costs)),
            call.Read(options));

    private static Places Side(long* ids, double* points, long count, int dimension, string name)
    {
        if (points == null)
        {
            return Places.Of(Array(ids, count, name));
        }

        return ids == null
            ? Places.At(Rows(points, count, dimension, name))
            : throw new ArgumentException($"Give the {name} as ids or as points, not as both.");
    }
}
