using static FastOracle.Native.Arguments;

namespace FastOracle.Native;

/// <summary>Makes and destroys searchers, and asks what the index knows.</summary>
internal static unsafe class SearcherExports
{
    [UnmanagedCallersOnly(EntryPoint = "fo_searcher_create")]
    public static Status SearcherCreate(nuint oracle, nuint* searcher)
    {
        try
        {
            Out(searcher, nameof(searcher)) = 0;
            *searcher = SearcherHandle.Create(OracleHandle.Find(oracle));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_searcher_destroy")]
    public static Status SearcherDestroy(nuint searcher)
    {
        try
        {
            SearcherHandle.Destroy(searcher);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_searcher_get_statistics")]
    public static Status SearcherGetStatistics(nuint searcher, NativeQueryStatistics* statistics)
    {
        try
        {
            using SearcherCall call = SearcherHandle.Claim(searcher);
            Sized.Require(statistics, nameof(statistics));
            Sized.Write(statistics, new NativeQueryStatistics(call.Searcher.Statistics));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_nearest")]
    public static Status Nearest(nuint searcher, double* point, long count, NativePointList* list)
    {
        try
        {
            using SearcherCall call = SearcherHandle.Claim(searcher);
            Sized.Require(list, nameof(list));
            PointList found = call.Searcher.Nearest(call.Point(point, nameof(point)), int.CreateSaturating(count));
            Sized.Write(list, new NativePointList(found));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_within")]
    public static Status Within(nuint searcher, double* point, double radius, NativePointList* list)
    {
        try
        {
            using SearcherCall call = SearcherHandle.Claim(searcher);
            Sized.Require(list, nameof(list));
            Sized.Write(list, new NativePointList(call.Searcher.Within(call.Point(point, nameof(point)), radius)));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_in_box")]
    public static Status InBox(nuint searcher, double* center, double* halfSizes, double* axes, NativePointList* list)
    {
        try
        {
            using SearcherCall call = SearcherHandle.Claim(searcher);
            Sized.Require(list, nameof(list));
            ReadOnlySpan<long> found = call.Searcher.InBox(
                call.Point(center, nameof(center)),
                call.Point(halfSizes, "half_sizes"),
                OptionalRoom(axes, call.Dimension * call.Dimension, nameof(axes)));
            Sized.Write(list, new NativePointList(found));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fo_hop_length")]
    public static Status HopLength(nuint searcher, long from, long to, NativeQueryOptions* options, double* length)
    {
        try
        {
            using SearcherCall call = SearcherHandle.Claim(searcher);
            NativeQueryOptions given = Sized.Read(options);
            Out(length, nameof(length)) = call.Searcher.HopLength(
                call.PlaceOf(from, given.FromAt, nameof(from)), call.PlaceOf(to, given.ToAt, nameof(to)));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Report(error);
        }
    }
}
