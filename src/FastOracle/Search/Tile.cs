using System.Runtime.InteropServices;
using FastOracle.Indexing;
using FastOracle.Memory;

namespace FastOracle.Search;

/// <summary>
/// What one search knows about one block. It is made in the arena when the search first touches the block.
/// </summary>
[StructLayout(LayoutKind.Explicit, Size = 384)]
internal unsafe struct Tile
{
    public const int NoParent = -1;
    public const int NotQueued = -1;

    /// <summary>As a link count: the neighbours were not looked for yet.</summary>
    public const short Unlinked = -1;

    /// <summary>As a link count: the neighbours are too many to list, and each point looks for its own.</summary>
    public const short Wide = -2;

    [FieldOffset(0)]
    public Block* Block;

    [FieldOffset(8)]
    public Link* Links;

    /// <summary>The least label plus bound among the open lanes; infinity if there is none.</summary>
    [FieldOffset(16)]
    public double Key;

    /// <summary>No label is larger, so no offer at or above this can help.</summary>
    [FieldOffset(24)]
    public double MaxLabel;

    /// <summary>
    /// For fewest hops, where a label is too coarse to decide: sixteen hop counts, then sixteen costs.
    /// </summary>
    [FieldOffset(32)]
    public double* Exact;

    /// <summary>Its place in the search's list. A point's <em>mark</em> is sixteen times this, plus its lane.</summary>
    [FieldOffset(40)]
    public int Index;

    /// <summary>The block's number; negative for a free end.</summary>
    [FieldOffset(44)]
    public int Number;

    [FieldOffset(48)]
    public int HeapIndex;

    /// <summary>Lanes whose label has not been offered to their neighbours.</summary>
    [FieldOffset(52)]
    public uint Open;

    /// <summary>Lanes that have been scanned at least once, and whose last hop has passed the veto.</summary>
    [FieldOffset(56)]
    public ushort Scanned;

    [FieldOffset(58)]
    public ushort Goals;

    [FieldOffset(60)]
    public short LinkCount;

    /// <summary>
    /// The least cost found so far. Minus infinity, which nothing improves, where no route may arrive.
    /// </summary>
    [FieldOffset(64)]
    public fixed double Labels[Indexing.Block.Size];

    /// <summary>Lower bounds on the cost that is left.</summary>
    [FieldOffset(192)]
    public fixed double Bounds[Indexing.Block.Size];

    /// <summary>The mark of the stop before, where the label is finite.</summary>
    [FieldOffset(320)]
    public fixed int Parents[Indexing.Block.Size];

    [MethodImpl(AggressiveInlining)]
    public readonly Stop StopAt(int lane) => new(Block->Ids[lane], (*Block)[lane]);

    [MethodImpl(AggressiveInlining)]
    public readonly int MarkOf(int lane) => (Index << Indexing.Block.Shift) + lane;

    /// <summary>The cost of the best route found to a lane; infinity if there is none.</summary>
    public readonly double CostAt(int lane) =>
        !double.IsFinite(Labels[lane]) ? double.PositiveInfinity
        : Exact != null ? Exact[Indexing.Block.Size + lane]
        : Labels[lane];

    /// <summary>Whether a route of these hops, cost and label is better than the one to a lane.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly bool IsBeatenAt(int lane, double hops, double cost, double label) =>
        Exact == null || !double.IsFinite(Labels[lane])
            ? label < Labels[lane]
            : hops < Exact[lane] || (hops == Exact[lane] && cost < Exact[Indexing.Block.Size + lane]);

    /// <summary>Whether the route to a lane is better than that to another tile's.</summary>
    public readonly bool Beats(int lane, Tile* other, int otherLane) =>
        other->IsBeatenAt(otherLane, Exact == null ? 0 : Exact[lane], CostAt(lane), Labels[lane]);
}

/// <summary>A neighbouring block, and the lanes of a tile that are within reach of its box.</summary>
internal unsafe struct Link
{
    /// <summary>Null until it is needed, unless the search had touched the block already.</summary>
    public Tile* Tile;

    public int Block;
    public uint Lanes;
}

internal readonly unsafe struct QueuedTile(double key, Tile* tile) : IHeapEntry
{
    public double Key => key;

    public Tile* Tile => tile;

    [MethodImpl(AggressiveInlining)]
    public void PlacedAt(int index) => tile->HeapIndex = index;
}
