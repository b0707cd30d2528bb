using static FastOracle.Native.Arguments;

namespace FastOracle.Native;

/// <summary>Queries about the graph as a whole, and look-ups for many places.</summary>
internal static unsafe class AnalysisExports
{
    [UnmanagedCallersOnly(EntryPoint = "fo_oracle_get_axes")]
    public static Status OracleGetAxes(nuint oracle, double* periods, double* weights)
    {
        try
        {
            Oracle found = OracleHandle.Find(oracle);
            Require(periods, nameof(periods));
            Require(weights, nameof(weights));
            for (int axis = 0; axis < found.Dimension; axis++)
            {
                (periods[axis], weights[axis]) = (found.Periods[axis], found.Weights[axis]);
            }

            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_distances_from_nearest")]
    public static Status DistancesFromNearest(
        nuint searcher,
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
        try
        {
            using SearcherCall call = SearcherHandle.Claim(searcher);
            Span<double> results = Room(distances, capacity, nameof(distances));
            Span<long> before = OptionalRoom(predecessors, capacity, nameof(predecessors));
            Span<long> counts = OptionalRoom(hops, capacity, nameof(hops));
            Span<long> starts = OptionalRoom(nearest, capacity, nameof(nearest));
            if (sourceCount == 0 && Sized.Read(options).FromAt != null)
            {
                QueryOptions query = call.Read(options, Oracle.NoId, out Place start);
                call.Searcher.DistancesAndHopsFrom(start, radius, results, counts, query, before);
                starts.Fill(Oracle.NoId);
                return Status.Ok;
            }

            Span<long> ids = Array(sources, sourceCount, nameof(sources));
            call.Searcher.DistancesFromNearest(ids, radius, results, call.Read(options), before, counts, starts);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_connecting_radius_of_sets")]
    public static Status ConnectingRadiusOfSets(
        nuint searcher,
        long* sources,
        long sourceCount,
        long* targets,
        long targetCount,
        double radius,
        NativeQueryOptions* options,
        NativeGap* gap)
    {
        try
        {
            using SearcherCall call = SearcherHandle.Claim(searcher);
            Sized.Require(gap, nameof(gap));
            Span<long> starts = Array(sources, sourceCount, nameof(sources));
            Span<long> ends = Array(targets, targetCount, nameof(targets));
            Gap found = call.Searcher.ConnectingRadius(starts, ends, radius, call.Read(options));
            Sized.Write(gap, new NativeGap(found));
            return double.IsPositiveInfinity(found.Radius) ? Status.Unreachable : Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_farthest_points")]
    public static Status FarthestPoints(
        nuint searcher, long first, long count, double radius, NativeQueryOptions* options, NativePointList* list)
    {
        try
        {
            using SearcherCall call = SearcherHandle.Claim(searcher);
            Sized.Require(list, nameof(list));
            PointList picked =
                call.Searcher.FarthestPoints(first, int.CreateSaturating(count), radius, call.Read(options));
            Sized.Write(list, new NativePointList(picked));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_hops")]
    public static Status Hops(nuint searcher, double radius, NativeQueryOptions* options, NativePointLists* lists)
    {
        try
        {
            using SearcherCall call = SearcherHandle.Claim(searcher);
            Sized.Require(lists, nameof(lists));
            Sized.Write(lists, new NativePointLists(call.Searcher.Hops(radius, call.Read(options))));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_nearest_many")]
    public static Status NearestMany(
        nuint searcher,
        double* points,
        long pointCount,
        long count,
        NativeQueryOptions* options,
        NativePointLists* lists)
    {
        try
        {
            using SearcherCall call = SearcherHandle.Claim(searcher);
            Sized.Require(lists, nameof(lists));
            Span<double> places = Rows(points, pointCount, call.Dimension, nameof(points));
            PointLists found = call.Searcher.NearestMany(places, int.CreateSaturating(count), call.Read(options));
            Sized.Write(lists, new NativePointLists(found));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_within_many")]
    public static Status WithinMany(
        nuint searcher,
        double* points,
        long pointCount,
        double radius,
        NativeQueryOptions* options,
        NativePointLists* lists)
    {
        try
        {
            using SearcherCall call = SearcherHandle.Claim(searcher);
            Sized.Require(lists, nameof(lists));
            Span<double> places = Rows(points, pointCount, call.Dimension, nameof(points));
            Sized.Write(lists, new NativePointLists(call.Searcher.WithinMany(places, radius, call.Read(options))));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }
}
