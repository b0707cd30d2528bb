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
            ref ushort known = ref lanes.At(Block.NumberOf(slot));
            if ((known & (1 << Block.LaneOf(slot))) == 0)
            {
                known |= (ushort)(1 << Block.LaneOf(slot));
                Count++;
                WithCosts += context.Graph.Rules.Attributes.Costs[(int)id] > 0 ? 1 : 0;
            }
        }

        _lanes = lanes;
    }

    public int Count { get; }

    /// <summary>How many of them it costs something to stop at.</summary>
    public int WithCosts { get; }

    [MethodImpl(AggressiveInlining)]
    public uint LanesOf(int block) => _lanes[block];

    [MethodImpl(AggressiveInlining)]
    public bool Has(int slot) => ((LanesOf(Block.NumberOf(slot)) >> Block.LaneOf(slot)) & 1) != 0;
}
