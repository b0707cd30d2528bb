using static FastOracle.Native.Arguments;

namespace FastOracle.Native;

/// <summary>Queries about the graph as a whole, and look-ups for many places.</summary>
internal static unsafe class AnalysisExports
{
    [Export("fo_oracle_get_axes")]
    public static void OracleGetAxes(Oracle oracle, double* periods, double* weights)
    {
        Require(periods, nameof(periods));
        Require(weights, nameof(weights));
        for (int axis = 0; axis < oracle.Dimension; axis++)
        {
            (periods[axis], weights[axis]) = (oracle.Periods[axis], oracle.Weights[axis]);
        }
    }

    [Export("fo_distances_from_nearest")]
    public static void DistancesFromNearest(
        SearcherCall call,
        long* sources,
        long sourceCount,
        double radius,
        NativeQueryOptions* options,
        double* distances,
        long* predecessors,
        long* hops,
        long* nearest,
        long capacity)
    {
        Span<double> results = Room(distances, capacity, nameof(distances));
        Span<long> before = OptionalRoom(predecessors, capacity, nameof(predecessors));
        Span<long> counts = OptionalRoom(hops, capacity, nameof(hops));
        Span<long> starts = OptionalRoom(nearest, capacity, nameof(nearest));
        if (sourceCount == 0 && Sized.Read(options).FromAt != null)
        {
            QueryOptions query = call.Read(options, Oracle.NoId, out Place start);
            call.Searcher.DistancesAndHopsFrom(start, radius, results, counts, query, before);
            starts.Fill(Oracle.NoId);
            return;
        }

        Span<long> ids = Array(sources, sourceCount, nameof(sources));
        call.Searcher.DistancesFromNearest(ids, radius, results, call.Read(options), before, counts, starts);
    }

    [Export("fo_connecting_radius_of_sets")]
    public static Status ConnectingRadiusOfSets(
        SearcherCall call,
        long* sources,
        long sourceCount,
        long* targets,
        long targetCount,
        double radius,
        NativeQueryOptions* options,
        Result<NativeGap> gap)
    {
        Span<long> starts = Array(sources, sourceCount, nameof(sources));
        Span<long> ends = Array(targets, targetCount, nameof(targets));
        Gap found = call.Searcher.ConnectingRadius(starts, ends, radius, call.Read(options));
        gap.Write(new NativeGap(found));
        return double.IsPositiveInfinity(found.Radius) ? Status.Unreachable : Status.Ok;
    }

    [Export("fo_spanning_radii")]
    public static void SpanningRadii(
        SearcherCall call, double* shares, long shareCount, NativeQueryOptions* options, double* radii) =>
        call.Searcher.SpanningRadii(
            Array(shares, shareCount, nameof(shares)), Array(radii, shareCount, nameof(radii)), call.Read(options));

    [Export("fo_farthest_points")]
    public static void FarthestPoints(
        SearcherCall call,
        long first,
        long count,
        double radius,
        NativeQueryOptions* options,
        Result<NativePointList> list)
    {
        PointList picked = call.Searcher.FarthestPoints(first, int.CreateSaturating(count), radius, call.Read(options));
        list.Write(new NativePointList(picked));
    }

    [Export("fo_hops")]
    public static void Hops(
        SearcherCall call, double radius, NativeQueryOptions* options, Result<NativePointLists> lists) =>
        lists.Write(new NativePointLists(call.Searcher.Hops(radius, call.Read(options))));

    [Export("fo_nearest_many")]
    public static void NearestMany(
        SearcherCall call,
        double* points,
        long pointCount,
        long count,
        NativeQueryOptions* options,
        Result<NativePointLists> lists)
    {
        Span<double> places = Rows(points, pointCount, call.Dimension, nameof(points));
        PointLists found = call.Searcher.NearestMany(places, int.CreateSaturating(count), call.Read(options));
        lists.Write(new NativePointLists(found));
    }

    [Export("fo_within_many")]
    public static void WithinMany(
        SearcherCall call,
        double* points,
        long pointCount,
        double radius,
        NativeQueryOptions* options,
        Result<NativePointLists> lists)
    {
        Span<double> places = Rows(points, pointCount, call.Dimension, nameof(points));
        lists.Write(new NativePointLists(call.Searcher.WithinMany(places, radius, call.Read(options))));
    }
}
