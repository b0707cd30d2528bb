using System.Runtime.InteropServices;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Maps;

namespace FastOracle.Search.Waves;

/// <summary>
/// What a wave knows about one block, in quanta. It is followed in memory by a column of coordinates for each axis. A
/// lane is open while its label is below the one that it last offered. Its <em>key</em> is its label plus its bound.
/// </summary>
[StructLayout(LayoutKind.Explicit, Size = 256)]
internal unsafe struct WaveBlock
{
    public const uint Unreached = uint.MaxValue;

    /// <summary>Its place among the wave's blocks.</summary>
    [FieldOffset(0)]
    public int Index;

    /// <summary>The block's number in the tree. Those of free ends follow the tree's.</summary>
    [FieldOffset(4)]
    public int Number;

    [FieldOffset(8)]
    public Block* Points;

    /// <summary>The blocks within reach, from its first scan on.</summary>
    [FieldOffset(16)]
    public NearList Near;

    /// <summary>A bit for each block of <see cref="Near"/> that is not among its neighbours yet.</summary>
    [FieldOffset(36)]
    public uint Missing;

    /// <summary>Null where no shape is near.</summary>
    [FieldOffset(40)]
    public Surroundings* Surroundings;

    /// <summary>The lanes whose hops cost more than their length, or are not just those within the radius.</summary>
    [FieldOffset(48)]
    public ushort Ruled;

    [FieldOffset(50)]
    public ushort Scanned;

    /// <summary>
    /// The lanes that the exact search has met. It keeps their records' places in <see cref="Offered"/>.
    /// </summary>
    [FieldOffset(52)]
    public ushort Traced;

    /// <summary>The lanes that may reach a block which is not yet among its <see cref="Neighbours"/>.</summary>
    [FieldOffset(54)]
    public ushort Waiting;

    /// <summary>For each block of <see cref="Near"/>, the wave's. It may be null until a scan reaches that.</summary>
    [FieldOffset(56)]
    public WaveBlock** Neighbours;

    [FieldOffset(64)]
    public fixed uint Offered[Block.Size];

    [FieldOffset(128)]
    public fixed uint Labels[Block.Size];

    [FieldOffset(192)]
    public fixed uint Bounds[Block.Size];

    public readonly uint* Columns
    {
        [MethodImpl(AggressiveInlining)]
        get => (uint*)((WaveBlock*)Unsafe.AsPointer(in this) + 1);
    }

    public readonly uint Open
    {
        get
        {
            uint open = 0;
            for (int lane = 0; lane < Block.Size; lane++)
            {
                open |= (Labels[lane] < Offered[lane] ? 1u : 0) << lane;
            }

            return open;
        }
    }

    public readonly uint Reached => Scanned | Open;

    [MethodImpl(AggressiveInlining)]
    public readonly Stop StopAt(int lane) => new(Points->Ids[lane], (*Points)[lane]);

    /// <summary>Gives a lane a label that nothing improves, and that it never offers.</summary>
    public void Close(int lane) => Labels[lane] = Offered[lane] = 0;
}

/// <summary>A point that is being scanned: what its relaxations read, side by side.</summary>
[StructLayout(LayoutKind.Sequential, Size = 32)]
internal unsafe struct WaveSource
{
    /// <summary>Its coordinates.</summary>
    public fixed uint Place[3];

    /// <summary>Its label, less <see cref="FixedPoint.HopMargin"/>.</summary>
    public uint Floor;

    /// <summary>Those of its block.</summary>
    public WaveBlock** Neighbours;

    /// <summary>The address of its block, which is aligned, plus its lane.</summary>
    public nint Packed;

    public readonly WavePoint Point => new((WaveBlock*)(Packed & -Block.Size), (int)Packed & (Block.Size - 1));
}

/// <summary>
/// Such a point, and a block that it may reach: a place among its neighbours, and its own offset in a list of under
/// 64 KB.
/// </summary>
internal readonly unsafe struct WavePair(ushort neighbour, ushort offset)
{
    private readonly ushort _neighbour = neighbour;
    private readonly ushort _offset = offset;

    /// <summary>A pair as an integer, to which a later neighbour's place can be added.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int Pack(int source, int neighbour)
    {
        Debug.Assert(source * sizeof(WaveSource) <= ushort.MaxValue);
        return ((source * sizeof(WaveSource)) << 16) + neighbour;
    }

    [MethodImpl(AggressiveInlining)]
    public WaveSource* From(WaveSource* sources) => (WaveSource*)((byte*)sources + _offset);

    [MethodImpl(AggressiveInlining)]
    public WaveBlock* To(WaveSource* from) => from->Neighbours[_neighbour];
}

/// <summary>One point of a wave.</summary>
internal readonly unsafe struct WavePoint(WaveBlock* block, int lane)
{
    public WaveBlock* Block => block;

    public int Lane => lane;

    public uint Label => block->Labels[lane];

    public Stop Stop => block->StopAt(lane);

    public bool Is(WavePoint other) => block == other.Block && lane == other.Lane;
}
