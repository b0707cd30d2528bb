using static FastOracle.Native.Arguments;

namespace FastOracle.Native;

/// <summary>Makes and destroys searchers, and asks what the index knows.</summary>
internal static unsafe class SearcherExports
{
    [Export("fo_searcher_create")]
    public static void SearcherCreate(nuint oracle, out nuint searcher)
    {
        searcher = 0;
        searcher = SearcherHandle.Create(OracleHandle.Find(oracle));
    }

    [Export("fo_searcher_destroy")]
    public static void SearcherDestroy(nuint searcher) => SearcherHandle.Destroy(searcher);

    [Export("fo_searcher_get_statistics")]
    public static void SearcherGetStatistics(SearcherCall call, Result<NativeQueryStatistics> statistics) =>
        statistics.Write(new NativeQueryStatistics(call.Searcher.Statistics));

    [Export("fo_nearest")]
    public static void Nearest(SearcherCall call, double* point, long count, Result<NativePointList> list)
    {
        PointList found = call.Searcher.Nearest(call.Point(point, nameof(point)), int.CreateSaturating(count));
        list.Write(new NativePointList(found));
    }

    [Export("fo_within")]
    public static void Within(SearcherCall call, double* point, double radius, Result<NativePointList> list) =>
        list.Write(new NativePointList(call.Searcher.Within(call.Point(point, nameof(point)), radius)));

    [Export("fo_in_box")]
    public static void InBox(
        SearcherCall call, double* center, double* halfSizes, double* axes, Result<NativePointList> list)
    {
        ReadOnlySpan<long> found = call.Searcher.InBox(
            call.Point(center, nameof(center)),
            call.Point(halfSizes, "half_sizes"),
            OptionalRoom(axes, call.Dimension * call.Dimension, nameof(axes)));
        list.Write(new NativePointList(found));
    }

    [Export("fo_hop_length")]
    public static void HopLength(SearcherCall call, long from, long to, NativeQueryOptions* options, out double length)
    {
        NativeQueryOptions given = Sized.Read(options);
        length = call.Searcher.HopLength(
            call.PlaceOf(from, given.FromAt, nameof(from)), call.PlaceOf(to, given.ToAt, nameof(to)));
    }
}
