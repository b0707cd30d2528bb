using FastOracle.Prepared;
using FastOracle.Search;
using FastOracle.Search.Connectivity;

namespace FastOracle;

/// <summary>What is left of a prepared radius. Answers are exact in every state.</summary>
public enum PreparedState
{
    /// <summary>The radius is not prepared.</summary>
    None,

    /// <summary>No point has changed since it was prepared, or it is kept and was repaired.</summary>
    Current,

    /// <summary>Points were removed. Its bounds still hold and are used, but a piece may have come apart.</summary>
    BoundsOnly,

    /// <summary>
    /// A point was inserted or moved, half were removed, or a change of the map may have opened a cheaper way. Prepare
    /// it again.
    /// </summary>
    Dropped,
}

/// <summary>What a prepared radius holds.</summary>
public readonly record struct PreparedInfo
{
    /// <summary>What changes have left of it.</summary>
    public PreparedState State { get; internal init; }

    /// <summary>The connected pieces, when it was prepared.</summary>
    public long Pieces { get; internal init; }

    /// <summary>The landmarks in each large piece.</summary>
    public int Landmarks { get; internal init; }

    /// <summary>The hops listed, each way; 0 where it uses landmarks.</summary>
    public long Edges { get; internal init; }

    /// <summary>The nodes of its hierarchy; 0 if it has none.</summary>
    public long Separators { get; internal init; }

    /// <summary>Its memory.</summary>
    public long Bytes { get; internal init; }
}

/// <summary>How <see cref="Oracle.Prepare"/> works.</summary>
public readonly struct PrepareOptions
{
    private readonly double? _power;
    private readonly long _neighbors; // one more than the property, so that the default is -1

    /// <summary>
    /// Prepares for the queries that have this <see cref="QueryOptions.Neighbors"/>, and no others. The default is -1,
    /// for no such rule. Any change of points drops it, so it cannot be kept.
    /// </summary>
    public long Neighbors { get => _neighbors - 1; init => _neighbors = value + 1; }
    /// <summary>
    /// The most bytes to keep; 0 for 512 a point or 256 MB, whichever is more, and twice that with <see cref="Keep"/>.
    /// A budget of your own may also allow more landmarks, and so take more time.
    /// </summary>
    public long MemoryBudget { get; init; }

    /// <summary>Prepares for the queries that have this <see cref="QueryOptions.Clearance"/>.</summary>
    public double Clearance { get; init; }

    /// <summary>Prepares for the queries that have this <see cref="QueryOptions.Power"/>. The default is 1.</summary>
    public double Power { get => _power ?? 1; init => _power = value; }

    /// <summary>Prepares for the queries that have this <see cref="QueryOptions.HopCost"/>.</summary>
    public double HopCost { get; init; }

    /// <summary>Prepares for the queries that have these <see cref="QueryOptions.IgnoreLayers"/>.</summary>
    public uint IgnoreLayers { get; init; }

    /// <summary>Prepares for the queries that have these <see cref="QueryOptions.LayerWeights"/>.</summary>
    public IReadOnlyList<double>? LayerWeights { get; init; }

    /// <summary>
    /// Changes of points and of the map repair what was prepared, where they would otherwise drop it.
    /// </summary>
    public bool Keep { get; init; }

    /// <summary>
    /// Changes from other threads go ahead at once, where they would otherwise wait for the call to end. It then runs
    /// on one thread. A change of points, zones or links ends it with the radius dropped, and so does switching off an
    /// obstacle that was on at its start.
    /// </summary>
    public bool GiveWay { get; init; }

    /// <summary>The most threads to use; 0 for one on each core. The result does not depend on it.</summary>
    public int Threads { get; init; }

    /// <summary>Hears how far the work has come, and can cancel it.</summary>
    public ProgressCallback? Progress { get; init; }

    /// <summary>Cancels the work from another thread.</summary>
    public CancellationToken Cancellation { get; init; }

    internal unsafe int* CancelFlag { get; init; }

    /// <summary>
    /// If not 0, a hierarchy is built whether it pays or not, with leaves of so many points. Tests set it.
    /// </summary>
    internal int LeafSize { get; init; }
}
