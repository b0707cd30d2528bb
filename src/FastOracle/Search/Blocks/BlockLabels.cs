using System.Runtime.InteropServices;
using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Maps;

namespace FastOracle.Search.Blocks;

/// <summary>
/// What one search knows about one block of points. A <em>label</em> is the least cost found to a point so far, a
/// <em>bound</em> is a lower bound on the cost from there, and their sum is the point's <em>key</em>.
/// </summary>
[StructLayout(LayoutKind.Explicit, Size = 384)]
internal unsafe struct BlockLabels
{
    public const int NotQueued = -1;

    /// <summary>As a block's number: it holds a free end, or a few points that moved during a pause.</summary>
    public const int NotInTree = -1;

    /// <summary>As a count of neighbours: they were not looked for yet.</summary>
    public const short NotListed = -1;

    /// <summary>As a count of neighbours: they are too many to list, and each point looks for its own.</summary>
    public const short TooMany = -2;

    [FieldOffset(0)]
    public Block* Points;

    [FieldOffset(8)]
    public NeighbourBlock* Neighbours;

    /// <summary>The least key among the open lanes; infinity if there is none.</summary>
    [FieldOffset(16)]
    public double Key;

    /// <summary>No label is larger, so no offer at or above this can help.</summary>
    [FieldOffset(24)]
    public double MaxLabel;

    /// <summary>The shapes near it; null until it is visited, and where the graph has none.</summary>
    [FieldOffset(32)]
    public Surroundings* Surroundings;

    /// <summary>Its place in the <see cref="LabelStore"/>.</summary>
    [FieldOffset(40)]
    public int Index;

    /// <summary>The block's number in the tree, or <see cref="NotInTree"/>.</summary>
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

    /// <summary>Lanes at which the search may end.</summary>
    [FieldOffset(58)]
    public ushort Goals;

    [FieldOffset(60)]
    public short NeighbourCount;

    /// <summary>For fewest hops, where a label is too coarse to decide: 16 hop counts and 16 costs follow.</summary>
    [FieldOffset(62)]
    public bool CountsHops;

    /// <summary>
    /// Infinity before any route is found. Minus infinity, which nothing improves, where none may be.
    /// </summary>
    [FieldOffset(64)]
    public fixed double Labels[Block.Size];

    [FieldOffset(192)]
    public fixed double Bounds[Block.Size];

    /// <summary>The stop before each lane whose label is finite, as a packed <see cref="LabelRef"/>.</summary>
    [FieldOffset(320)]
    public fixed int Parents[Block.Size];

    private readonly double* HopsAndCosts => (double*)((BlockLabels*)Unsafe.AsPointer(in this) + 1);

    public static int Bytes(bool countsHops) =>
        sizeof(BlockLabels) + (countsHops ? 2 * Block.Size * sizeof(double) : 0);

    [MethodImpl(AggressiveInlining)]
    public readonly Point PointAt(int lane) => (*Points)[lane];

    [MethodImpl(AggressiveInlining)]
    public readonly Stop StopAt(int lane) => new(Points->Ids[lane], PointAt(lane));

    [MethodImpl(AggressiveInlining)]
    public readonly LabelRef RefOf(int lane) => new(Block.SlotOf(Index, lane));

    [MethodImpl(AggressiveInlining)]
    public readonly LabelRef ParentOf(int lane) => new(Parents[lane]);

    /// <summary>For fewest hops, the hops of the best route found to a lane; otherwise 0.</summary>
    public readonly double HopsAt(int lane) => CountsHops ? HopsAndCosts[lane] : 0;

    /// <summary>The cost of the best route found to a lane; infinity if there is none.</summary>
    public readonly double CostAt(int lane)
    {
        if (!double.IsFinite(Labels[lane]))
        {
            return double.PositiveInfinity;
        }

        return CountsHops ? HopsAndCosts[Block.Size + lane] : Labels[lane];
    }

    /// <summary>Whether a route of these hops, cost and label is better than the one to a lane.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly bool IsBeatenAt(int lane, double hops, double cost, double label)
    {
        if (!CountsHops || !double.IsFinite(Labels[lane]))
        {
            return label < Labels[lane];
        }

        return hops < HopsAndCosts[lane] || (hops == HopsAndCosts[lane] && cost < HopsAndCosts[Block.Size + lane]);
    }

    /// <summary>Records a better route to a lane, and opens it.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Improve(int lane, double hops, double cost, double label, LabelRef parent)
    {
        if (CountsHops)
        {
            HopsAndCosts[lane] = hops;
            HopsAndCosts[Block.Size + lane] = cost;
        }

        Labels[lane] = label;
        Parents[lane] = parent.Packed;
        Open |= 1u << lane;
    }
}

/// <summary>A block beside another, and the lanes of that other which are within reach of its box.</summary>
internal unsafe struct NeighbourBlock
{
    /// <summary>Null until they are needed, unless the search had touched the block already.</summary>
    public BlockLabels* Labels;

    public int Number;
    public uint Lanes;
}
