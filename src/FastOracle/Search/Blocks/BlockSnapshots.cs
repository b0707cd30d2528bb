using System.Runtime.Intrinsics;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Search.Blocks;

/// <summary>
/// Lets a search pause while the points change. A change may share out any block's points afresh, so such a search
/// works on copies of the blocks that it touches. It copies each point once, as it is when the search first comes near,
/// and leaves out the ids beyond those at its start. So no change makes it do anything again, and its work is bounded.
/// </summary>
internal sealed unsafe class BlockSnapshots(SearchContext context, LabelStore store)
{
    // Once it has copied one id in so many, an array is quicker than a hash table. That takes more memory, so it waits
    // longer unless an earlier search has left enough.
    private const int DenseShare = 2;
    private const int WarmDenseShare = 128;

    /// <summary>With more ids than this, the change to an array would make one slice long.</summary>
    private const int MostDenseIds = 1 << 20;

    private readonly PointSet _set = context.Set;

    // For each id that was copied, its packed label plus one: at first in the table, and then in the array.
    private HashTable<int> _sparse;
    private int* _dense;
    private long _denseShare;
    private NativeList<long> _seen; // for each copy, the slice of its last visit
    private long _firstVersion;
    private long _mapClock;
    private long _removals;

    // The present slice, and the last that began after a change of the map, and after a removal.
    private long _slice;
    private long _mapSlice;
    private long _removalSlice;

    public bool CanPause { get; private set; }

    /// <summary>Whether the numbers of its blocks may no longer be the tree's.</summary>
    public bool HasChanged { get; private set; }

    /// <summary>Every id that it takes is below this.</summary>
    public int IdBound { get; private set; }

    public void Begin(bool canPause)
    {
        CanPause = canPause;
        HasChanged = false;
        IdBound = _set.IdBound;
        context.Surveys.Reset();
        _sparse = new(context.Scratch);
        _dense = null;
        _denseShare = context.Scratch.Held > 2L * sizeof(int) * IdBound ? WarmDenseShare : DenseShare;
        _seen = new(context.Scratch);
        _firstVersion = _set.Version;
        _slice = _mapSlice = _removalSlice = 0;
        _mapClock = context.Map.Clock;
        _removals = _set.Changes.Removals;
    }

    /// <summary>Carries on after a pause.</summary>
    public void Resume()
    {
        Debug.Assert(CanPause);
        _slice++;
        HasChanged = _set.Version != _firstVersion;
        if (HasChanged && _mapClock != context.Map.Clock)
        {
            (_mapClock, _mapSlice) = (context.Map.Clock, _slice);
            context.Surveys.Reset();
        }

        if (_removals != _set.Changes.Removals)
        {
            (_removals, _removalSlice) = (_set.Changes.Removals, _slice);
        }
    }

    /// <summary>A copy of some lanes of a block, which must be the next to get labels.</summary>
    public Block* CopyOf(Block* block, uint lanes)
    {
        int dimension = _set.Metric.Dimension;
        var copy = (Block*)context.Scratch.Copy(new ReadOnlySpan<byte>(block, Block.Bytes(dimension)));
        for (uint others = (ushort)~lanes; others != 0;)
        {
            copy->Clear(Bits.Take(ref others), dimension);
        }

        if (_dense == null && IdBound <= Math.Min(MostDenseIds, _denseShare * _sparse.Count))
        {
            _dense = context.Scratch.Allocate(IdBound, 0);
            for (int index = 0; index < store.Count; index++)
            {
                NoteIds(store.BlockAt(index)->Points, index);
            }
        }

        NoteIds(copy, store.Count);
        return copy;
    }

    /// <summary>Takes note that one more block has labels.</summary>
    public void NoteBlock() => _seen.Add(_slice);

    /// <summary>The label of a stored point; its block is null if the search has not touched it.</summary>
    [MethodImpl(AggressiveInlining)]
    public Label Find(int id)
    {
        if (CanPause)
        {
            int packed = _dense == null ? _sparse[id] : id < IdBound ? _dense[id] : 0;
            return packed == 0 ? default : store[new LabelRef(packed - 1)];
        }

        int slot = _set.Tree.SlotOf(id);
        return new(store.Find(Block.NumberOf(slot)), Block.LaneOf(slot));
    }

    /// <summary>
    /// Finds the labels of the points of a block of the tree, and returns the number of blocks that they are in.
    /// </summary>
    /// <param name="number">The tree's block.</param>
    /// <param name="found">Room for a block for each lane, and one more.</param>
    /// <param name="untouched">The lanes that have no label yet.</param>
    public int FindAll(int number, BlockLabels** found, out uint untouched)
    {
        BlockLabels* known = found[0] = store.Find(number);
        untouched = 0;
        if (!HasChanged)
        {
            untouched = known == null ? ushort.MaxValue : 0u;
            return known == null ? 0 : 1;
        }

        int* ids = _set.Tree.BlockAt(number)->Ids;
        uint same = known == null ? 0 : SameLanes(ids, known->Points->Ids);
        int count = same == 0 ? 0 : 1;
        for (uint lanes = _dense == null ? 0u : (ushort)~same; lanes != 0;)
        {
            Specialization.Prefetch(_dense + ids[Bits.Take(ref lanes)]);
        }

        for (uint lanes = (ushort)~same; lanes != 0;)
        {
            int lane = Bits.Take(ref lanes);
            if (ids[lane] == Block.NoId || ids[lane] >= IdBound)
            {
                continue;
            }

            BlockLabels* holder = Find(ids[lane]).Block;
            untouched |= holder == null ? 1u << lane : 0;
            if (holder != null && !new Span<nint>(found, count).Contains((nint)holder))
            {
                found[count++] = holder;
            }
        }

        return count;
    }

    /// <summary>Before a visit: has a block look at the map again, and drop the points that were removed.</summary>
    public void Refresh(BlockLabels* block)
    {
        long seen = _seen[block->Index];
        _seen[block->Index] = _slice;
        block->Surroundings = seen < _mapSlice ? null : block->Surroundings;
        for (uint lanes = seen < _removalSlice ? (ushort)~block->Scanned : 0u; lanes != 0;)
        {
            int lane = Bits.Take(ref lanes);
            if (block->Points->Ids[lane] is >= 0 and int id && !_set.Contains(id))
            {
                block->Open &= ~(1u << lane);
                block->Labels[lane] = double.NegativeInfinity;
            }
        }
    }

    private void NoteIds(Block* copy, int index)
    {
        for (int lane = 0; lane < Block.Size; lane++)
        {
            if (copy->Ids[lane] is >= 0 and int id)
            {
                (_dense == null ? ref _sparse.At(id) : ref _dense[id]) = Block.SlotOf(index, lane) + 1;
            }
        }
    }

    private static uint SameLanes(int* ids, int* others) =>
        Vector256.Equals(Vector256.Load(ids), Vector256.Load(others)).ExtractMostSignificantBits()
        | (Vector256.Equals(Vector256.Load(ids + 8), Vector256.Load(others + 8)).ExtractMostSignificantBits() << 8);
}
