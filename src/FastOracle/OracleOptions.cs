namespace FastOracle;

/// <summary>Which index reports the corridor's points.</summary>
public enum IndexKind
{
    /// <summary>Whichever is faster.</summary>
    Auto,

    /// <summary>The tree of boxes that holds the points, which suits any.</summary>
    Tree,

    /// <summary>The paper's grid. Plain queries on flat points in 2 to 4 dimensions only.</summary>
    Grid,
}

/// <summary>How an <see cref="Oracle"/> is made. The default is flat points in packed rows.</summary>
public readonly struct OracleOptions
{
    /// <summary>
    /// If not 0, each point is a latitude and a longitude in degrees on a sphere of this radius, such as
    /// <see cref="Oracle.EarthRadiusKm"/>. Hops are then great-circle arcs, and all lengths are in the radius's unit.
    /// </summary>
    public double SphereRadius { get; init; }

    /// <summary>The index.</summary>
    public IndexKind Index { get; init; }

    /// <summary>A row that holds a NaN is no point, but keeps its number, so the others keep theirs as ids.</summary>
    public bool AllowHoles { get; init; }

    /// <summary>
    /// The bytes from the start of one row to that of the next, as for points that begin larger structs; 0 for packed
    /// rows. The last row may end with its coordinates.
    /// </summary>
    public long StrideBytes { get; init; }

    /// <summary>The most bytes that the oracle and its searchers may hold; 0 for no limit.</summary>
    public long MemoryLimit { get; init; }

    /// <summary>Where their memory comes from; null for the C runtime's heap.</summary>
    public IAllocator? Allocator { get; init; }

    /// <summary>
    /// For each axis, the length after which it wraps round, or 0 if it does not. A difference along it is taken the
    /// shorter way round, and coordinates may lie in any turn. Null if no axis wraps.
    /// </summary>
    public IReadOnlyList<double>? Periods { get; init; }

    /// <summary>For each axis, what its differences are multiplied by, from 1e-50 to 1e50. Null for 1.</summary>
    public IReadOnlyList<double>? Weights { get; init; }

    internal bool IsScaled =>
        Periods?.Any(period => period != 0) == true || Weights?.Any(weight => weight != 1) == true;
}
