namespace FastOracle.Native;

/// <summary>The header's <c>fo_oracle_info</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct NativeOracleInfo(Oracle oracle, (long Count, long IdBound) counts)
{
    public long Size;
    public long Count = counts.Count;
    public long IdBound = counts.IdBound;
    public long BytesInUse = oracle.BytesInUse;
    public double SphereRadius = oracle.SphereRadius;
    public int Dimension = oracle.Dimension;
    public IndexKind Index = oracle.Index;
}

/// <summary>The header's <c>fo_prepared_info</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct NativePreparedInfo(PreparedInfo info)
{
    public long Size;
    public PreparedState State = info.State;
    public int Landmarks = info.Landmarks;
    public long Pieces = info.Pieces;
    public long Edges = info.Edges;
    public long Bytes = info.Bytes;
}

/// <summary>The header's <c>fo_route_result</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct NativeRouteResult(Route route, Status status)
{
    public long Size;
    public long* Ids = Arguments.AddressOf(route.Ids);
    public long Count = route.Ids.Length;
    public double Length = route.Length;
    public double Cost = route.Cost;
    public double LowerBound = route.LowerBound;
    public Status Status = status;
    public RouteProof Proof = route.Proof;
}

/// <summary>The header's <c>fo_point_list</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct NativePointList(ReadOnlySpan<long> ids)
{
    public long Size;
    public long* Ids = Arguments.AddressOf(ids);
    public double* Distances;
    public long* Predecessors;
    public long Count = ids.Length;

    public NativePointList(PointList list)
        : this(list.Ids)
    {
        Distances = Arguments.AddressOf(list.Distances);
        Predecessors = Arguments.AddressOf(list.Predecessors);
    }
}

/// <summary>The header's <c>fo_gap</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct NativeGap(Gap gap)
{
    public long Size;
    public double Radius = gap.Radius;
    public long From = gap.From;
    public long To = gap.To;
    public int MissesByRounding = gap.MissesByRounding ? 1 : 0;
    public int Reserved;
}

/// <summary>The header's <c>fo_query_statistics</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct NativeQueryStatistics(QueryStatistics statistics)
{
    public long Size;
    public Method Method = statistics.Method;
    public int Passes = statistics.Passes;
    public long PointsReported = statistics.PointsReported;
    public long PointsScanned = statistics.PointsScanned;
    public long HopsTested = statistics.HopsTested;
}
