namespace FastOracle.Native;

// BEGIN GENERATED export_structs, by native-exports/generate.py
/// <summary>The header's <c>fo_oracle_options</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe partial struct NativeOracleOptions
{
    public long Size;
    public double SphereRadius;
    public IndexKind Index;
    public int AllowHoles;
    public long StrideBytes;
    public long MemoryLimit;
    public delegate* unmanaged<void*, nuint, nuint, void*> Allocate;
    public delegate* unmanaged<void*, void*, nuint, void> Deallocate;
    public void* Context;
    public double* Periods;
    public double* Weights;

    public static NativeOracleOptions Defaults => default;
}

/// <summary>The header's <c>fo_prepare_options</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe partial struct NativePrepareOptions
{
    public long Size;
    public long MemoryBudget;
    public long Threads;
    public delegate* unmanaged<void*, double, int> Progress;
    public void* Context;
    public int* CancelFlag;
    public long Keep;
    public long GiveWay;
    public long Neighbors;
    public double Clearance;
    public double Power;
    public double HopCost;
    public uint IgnoreLayers;
    public double* LayerWeights;
    public long LayerWeightCount;

    public static NativePrepareOptions Defaults => new()
    {
        Neighbors = -1,
        Power = 1,
    };
}

/// <summary>The header's <c>fo_map_options</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe partial struct NativeMapOptions
{
    public long Size;
    public long Layer;

    public static NativeMapOptions Defaults => default;
}

/// <summary>The header's <c>fo_fill_options</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe partial struct NativeFillOptions
{
    public long Size;
    public double Clearance;
    public uint IgnoreLayers;
    public delegate* unmanaged<void*, double, int> Progress;
    public void* Context;
    public int* CancelFlag;

    public static NativeFillOptions Defaults => default;
}

/// <summary>The header's <c>fo_query_options</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe partial struct NativeQueryOptions
{
    public long Size;
    public Method Method;
    public int FewestHops;
    public double Tolerance;
    public double Limit;
    public double HopCost;
    public double FirstHopRange;
    public double* FromAt;
    public double* ToAt;
    public long* Via;
    public long ViaCount;
    public long* Avoid;
    public long AvoidCount;
    public uint AvoidCategories;
    public int Partial;
    public double* KeepOutSpheres;
    public long KeepOutSphereCount;
    public double* KeepOutBoxes;
    public long KeepOutBoxCount;
    public double Clearance;
    public long Budget;
    public long Threads;
    public double PaperConstant;
    public delegate* unmanaged<void*, long, long, double*, double*, int> AllowHop;
    public delegate* unmanaged<void*, double, int> Progress;
    public void* Context;
    public int* CancelFlag;
    public double Power;
    public double* LayerWeights;
    public long LayerWeightCount;
    public uint IgnoreLayers;
    public CheckMode Check;
    public long Neighbors;
    public long MaxHops;
    public delegate* unmanaged<void*, long, double*, int> AllowPoint;
    public IntPtr Verdicts;
    public long Smooth;
    public double Snap;
    public double Tank;
    public long* Refill;
    public long RefillCount;

    public static NativeQueryOptions Defaults => new()
    {
        Limit = double.PositiveInfinity,
        FirstHopRange = 1,
        Power = 1,
        Neighbors = -1,
        MaxHops = -1,
        Tank = double.PositiveInfinity,
    };
}

/// <summary>The header's <c>fo_oracle_info</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe partial struct NativeOracleInfo
{
    public long Size;
    public long Count;
    public long IdBound;
    public long BytesInUse;
    public double SphereRadius;
    public int Dimension;
    public IndexKind Index;
}

/// <summary>The header's <c>fo_prepared_info</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe partial struct NativePreparedInfo
{
    public long Size;
    public PreparedState State;
    public int Landmarks;
    public long Pieces;
    public long Edges;
    public long Bytes;
    public long Separators;
}

/// <summary>The header's <c>fo_route_result</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe partial struct NativeRouteResult
{
    public long Size;
    public long* Ids;
    public long Count;
    public double Length;
    public double Cost;
    public double LowerBound;
    public Status Status;
    public RouteProof Proof;
    public long* Links;
    public long Obstacle;
    public NoRouteReason Reason;
    public int FailedEnd;
    public double* Fuel;
}

/// <summary>The header's <c>fo_route_list</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe partial struct NativeRouteList
{
    public long Size;
    public NativeRouteResult** Routes;
    public long Count;
}

/// <summary>The header's <c>fo_map_item</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe partial struct NativeMapItem
{
    public long Size;
    public MapItemKind Kind;
    public ShapeKind Shape;
    public int Layer;
    public int IsOn;
    public long NumberCount;
    public long CellCount;
    public double Factor;
    public long From;
    public long To;
    public double Cost;
    public long FactorCount;
}

/// <summary>The header's <c>fo_point_list</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe partial struct NativePointList
{
    public long Size;
    public long* Ids;
    public double* Distances;
    public long* Predecessors;
    public long Count;
    public long* Hops;
    public long* Sources;
}

/// <summary>The header's <c>fo_point_lists</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe partial struct NativePointLists
{
    public long Size;
    public long* Starts;
    public long* Ids;
    public double* Distances;
    public long RowCount;
}

/// <summary>The header's <c>fo_gap</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe partial struct NativeGap
{
    public long Size;
    public double Radius;
    public long From;
    public long To;
    public int MissesByRounding;
    public int Reserved;
}

/// <summary>The header's <c>fo_query_statistics</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe partial struct NativeQueryStatistics
{
    public long Size;
    public Method Method;
    public int Passes;
    public long PointsReported;
    public long PointsScanned;
    public long HopsTested;
    public long Searches;
}
// END GENERATED
