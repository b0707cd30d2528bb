using FastOracle.Indexing;
using FastOracle.Memory;

namespace FastOracle.Search.Guided;

/// <summary>The points at which a tank is filled again. Any thread may read them until the call ends.</summary>
internal readonly struct Stations
{
    private readonly SparseArray<ushort> _lanes;

    public Stations(SearchContext context, ReadOnlySpan<long> ids)
    {
        var lanes = new SparseArray<ushort>(context.CallMemory);
        foreach (long id in ids)
        {
            int slot = context.Set.Tree.SlotOf((int)id);
            lanes.At(Block.NumberOf(slot)) |= (ushort)(1 << Block.LaneOf(slot));
        }

        (_lanes, Count) = (lanes, ids.Length);
    }

    /// <summary>How many were given, with any repeats.</summary>
    public int Count { get; }

    [MethodImpl(AggressiveInlining)]
    public uint LanesOf(int block) => _lanes[block];

    [MethodImpl(AggressiveInlining)]
    public bool Has(int slot) => ((LanesOf(Block.NumberOf(slot)) >> Block.LaneOf(slot)) & 1) != 0;
}
