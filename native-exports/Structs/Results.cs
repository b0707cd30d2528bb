namespace FastOracle.Native;

// How each result of the header is filled. Layouts.cs has their fields.

internal partial struct NativeOracleInfo
{
    public NativeOracleInfo(Oracle oracle)
    {
        (Count, IdBound) = oracle.GetCounts();
        BytesInUse = oracle.BytesInUse;
        SphereRadius = oracle.SphereRadius;
        Dimension = oracle.Dimension;
        Index = oracle.Index;
    }
}

internal partial struct NativePreparedInfo
{
    public NativePreparedInfo(PreparedInfo info)
    {
        State = info.State;
        Landmarks = info.Landmarks;
        Pieces = info.Pieces;
        Edges = info.Edges;
        Bytes = info.Bytes;
        Separators = info.Separators;
    }
}

internal unsafe partial struct NativeRouteResult
{
    public NativeRouteResult(Route route, Status status)
    {
        Ids = Arguments.AddressOf(route.Ids);
        Count = route.Ids.Length;
        Length = route.Length;
        Cost = route.Cost;
        LowerBound = route.LowerBound;
        Status = status;
        Proof = route.Proof;
        Links = Arguments.AddressOf(route.Links);
        Obstacle = route.Obstacle;
        Reason = route.Reason;
        FailedEnd = route.FailedEnd;
        Fuel = Arguments.AddressOf(route.Fuel);
    }
}

internal unsafe partial struct NativeRouteList
{
    /// <summary>Lays out a pointer to each route, and then the routes, so that their struct can grow.</summary>
    public NativeRouteList(RouteList list, ResultRoom room)
    {
        Count = list.Count;
        int wordsEach = 1 + (sizeof(NativeRouteResult) / sizeof(long));
        Routes = (NativeRouteResult**)Arguments.AddressOf<long>(room.Take(checked(list.Count * wordsEach)));
        var results = (NativeRouteResult*)(Routes + Count);
        for (int index = 0; index < Count; index++)
        {
            results[index] = new(list[index], Status.Ok) { Size = sizeof(NativeRouteResult) };
            Routes[index] = results + index;
        }
    }
}

internal partial struct NativeMapItem
{
    public NativeMapItem(MapItem item)
    {
        Kind = item.Kind;
        Shape = item.Shape;
        Layer = item.Layer;
        IsOn = item.IsOn ? 1 : 0;
        NumberCount = item.Numbers.Length;
        Factor = item.Factor;
        From = item.From;
        To = item.To;
        Cost = item.Cost;
    }
}

internal unsafe partial struct NativePointList
{
    public NativePointList(ReadOnlySpan<long> ids)
    {
        Ids = Arguments.AddressOf(ids);
        Count = ids.Length;
    }

    public NativePointList(PointList list)
        : this(list.Ids)
    {
        Distances = Arguments.AddressOf(list.Distances);
        Predecessors = Arguments.AddressOf(list.Predecessors);
        Hops = Arguments.AddressOf(list.Hops);
        Sources = Arguments.AddressOf(list.Sources);
    }
}

internal unsafe partial struct NativePointLists
{
    public NativePointLists(PointLists lists)
    {
        Starts = Arguments.AddressOf(lists.Starts);
        Ids = Arguments.AddressOf(lists.Ids);
        Distances = Arguments.AddressOf(lists.Distances);
        RowCount = lists.Starts.Length - 1;
    }
}

internal partial struct NativeGap
{
    public NativeGap(Gap gap)
    {
        Radius = gap.Radius;
        From = gap.From;
        To = gap.To;
        MissesByRounding = gap.MissesByRounding ? 1 : 0;
    }
}

internal partial struct NativeQueryStatistics
{
    public NativeQueryStatistics(QueryStatistics statistics)
    {
        Method = statistics.Method;
        Passes = statistics.Passes;
        PointsReported = statistics.PointsReported;
        PointsScanned = statistics.PointsScanned;
        HopsTested = statistics.HopsTested;
        Searches = (long)statistics.Searches;
    }
}
