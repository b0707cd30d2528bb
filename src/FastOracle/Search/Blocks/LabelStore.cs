using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Search.Blocks;

/// <summary>The labels of the blocks that a search has touched, and the way to read its result.</summary>
internal sealed unsafe class LabelStore(Arena arena)
{
    private SparseArray<nint> _byNumber;
    private NativeList<nint> _blocks;
    private NativeList<LabelRef> _way;
    private (int Hops, int Source)* _origins; // of each label, as far as they were asked for

    /// <summary>How many blocks have labels.</summary>
    public int Count => _blocks.Count;

    public Label this[LabelRef label]
    {
        [MethodImpl(AggressiveInlining)]
        get => new(BlockAt(label.Index), label.Lane);
    }

    public void Begin()
    {
        _byNumber = new(arena);
        _blocks = new(arena);
        _way = new(arena);
        _origins = null;
    }

    public BlockLabels* BlockAt(int index) => (BlockLabels*)_blocks[index];

    /// <summary>The labels of a block of the tree, or null if the search has not touched it.</summary>
    [MethodImpl(AggressiveInlining)]
    public BlockLabels* Find(int number) => (BlockLabels*)_byNumber[number];

    /// <summary>Makes room for a block's labels and bounds, which the caller fills in.</summary>
    [MethodImpl(AggressiveInlining)]
    public BlockLabels* Add(Block* points, int number, bool countsHops)
    {
        var block = (BlockLabels*)arena.Allocate(BlockLabels.Bytes(countsHops));
        block->Points = points;
        block->Surroundings = null;
        block->CountsHops = countsHops;
        block->Key = block->MaxLabel = double.PositiveInfinity;
        block->Index = _blocks.Count;
        block->Number = number;
        block->HeapIndex = BlockLabels.NotQueued;
        block->Open = block->Scanned = block->Goals = 0;
        block->NeighbourCount = BlockLabels.NotListed;
        _blocks.Add((nint)block);
        if (number != BlockLabels.NotInTree)
        {
            _byNumber.At(number) = (nint)block;
        }

        return block;
    }

    /// <summary>The label of the point in a slot. It returns false if the search has not scanned that point.</summary>
    public bool TryGetScanned(int slot, out Label label)
    {
        label = new(Find(Block.NumberOf(slot)), Block.LaneOf(slot));
        return label.Block != null && label.IsScanned;
    }

    /// <summary>The cost of the best route found to the point in a slot; infinity if there is none.</summary>
    [MethodImpl(AggressiveInlining)]
    public double CostOf(int slot)
    {
        BlockLabels* block = Find(Block.NumberOf(slot));
        return block == null ? double.PositiveInfinity : block->CostAt(Block.LaneOf(slot));
    }

    /// <summary>The same for each lane of a block.</summary>
    public void CopyCosts(int number, Span<double> costs)
    {
        BlockLabels* block = Find(number);
        for (int lane = 0; lane < Block.Size; lane++)
        {
            costs[lane] = block == null ? double.PositiveInfinity : block->CostAt(lane);
        }
    }

    /// <summary>The id of the stop before a point that was reached; -1 at a source, or after a free one.</summary>
    [MethodImpl(AggressiveInlining)]
    public int PredecessorOf(Label label) =>
        label.Parent is { IsNone: false } parent ? Math.Max(BlockAt(parent.Index)->Points->Ids[parent.Lane], -1) : -1;

    /// <summary>Asks for the memory of a block's labels and ids, if there is such a block.</summary>
    public void Prefetch(int index)
    {
        if (index + Tree.BlocksAhead < Count)
        {
            Specialization.Prefetch(BlockAt(index + Tree.BlocksAhead), BlockLabels.Bytes(countsHops: false));
            Specialization.Prefetch(BlockAt(index)->Points);
        }
    }

    /// <summary>After the search has ended: the hops of the route to a point, and its source or -1.</summary>
    public (int Hops, int Source) OriginOf(Label label)
    {
        (int Hops, int Source)* known = _origins = _origins != null
            ? _origins
            : arena.Allocate(Count * Block.Size, (-1, -1));
        LabelRef at = label.Ref;
        for (_way.Clear(); !at.IsNone && known[at.Packed].Hops < 0; at = this[at].Parent)
        {
            _way.Add(at);
        }

        (int hops, int source) = at.IsNone ? (-1, Math.Max(this[_way.Span[^1]].Stop.Id, -1)) : known[at.Packed];
        for (int i = _way.Count - 1; i >= 0; i--)
        {
            known[_way[i].Packed] = (++hops, source);
        }

        return (hops, source);
    }

    /// <summary>Adds the stops from a point back to its source, in that order.</summary>
    public void TraceBack(LabelRef label, RouteBuffer route) => TraceBack(label, route, LabelRef.None);

    /// <summary>The same as far as another label on the way, which is left out.</summary>
    public void TraceBack(LabelRef label, RouteBuffer route, LabelRef until)
    {
        for (; label != until; label = this[label].Parent)
        {
            route.Add(this[label].Stop);
        }
    }

    /// <summary>The points that were scanned, free ends among them, and on request those that wait for it.</summary>
    public Enumerator Scanned(bool orOpen = false) => new(this, orOpen);

    internal struct Enumerator(LabelStore store, bool orOpen)
    {
        private int _next;
        private uint _lanes;
        private BlockLabels* _block;

        public Label Current { get; private set; }

        public readonly Enumerator GetEnumerator() => this;

        [MethodImpl(AggressiveInlining)]
        public bool MoveNext()
        {
            while (_lanes == 0)
            {
                if (_next == store.Count)
                {
                    return false;
                }

                _block = store.BlockAt(_next++);
                _lanes = _block->Scanned | (orOpen ? _block->Open : 0);
            }

            Current = new(_block, Bits.Take(ref _lanes));
            return true;
        }
    }
}
