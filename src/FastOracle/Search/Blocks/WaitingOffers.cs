using FastOracle.Memory;

namespace FastOracle.Search.Blocks;

/// <summary>
/// A point mostly holds its best offer alone, and looks for the others again if the veto refuses that. Where refusals
/// are many, that would cost its neighbours each time. So such a point is <em>doubted</em>: the offers that beat its
/// label wait in a heap of its own, under their keys, until one of them passes.
/// </summary>
internal sealed unsafe class WaitingOffers(Arena arena)
{
    private BinaryHeap<Keyed<LabelRef>>[] _heaps = []; // of the starts of hops
    private BinaryHeap<Keyed<LabelRef>> _points; // each under its least key, or one that was
    private int _heapCount;
    private NativeList<int> _spare; // heaps that no point has
    private SparseArray<int> _heapOf; // for each label, its heap's place plus one
    private SparseArray<ushort> _doubted; // for each block, the lanes that have a heap
    private NativeList<Keyed<LabelRef>> _sorted;

    /// <summary>No waiting offer's key is less; infinity if none waits.</summary>
    public double TopKey => _points.TopKey;

    public void Begin()
    {
        _points = new(arena);
        _heapCount = 0;
        _spare = new(arena);
        _heapOf = new(arena);
        _doubted = new(arena);
        _sorted = new(arena);
    }

    [MethodImpl(AggressiveInlining)]
    public bool IsDoubted(Label label) => (DoubtedIn(label.Block) & (1u << label.Lane)) != 0;

    [MethodImpl(AggressiveInlining)]
    public uint DoubtedIn(BlockLabels* block) => _doubted[block->Index];

    /// <summary>Doubts a point afresh, with no offer waiting.</summary>
    public void Doubt(Label label)
    {
        Trust(label);
        if (_spare.Count == 0)
        {
            if (_heapCount == _heaps.Length)
            {
                Array.Resize(ref _heaps, (2 * _heapCount) + 1);
            }

            _heaps[_heapCount++] = new(arena);
            _spare.Add(_heapCount);
        }

        _heapOf.At(label.Ref.Packed) = _spare[_spare.Count - 1];
        _doubted.At(label.Block->Index) |= (ushort)(1 << label.Lane);
        _spare.Resize(_spare.Count - 1);
    }

    /// <summary>Drops a point's waiting offers, if it has any.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Trust(Label label)
    {
        if (IsDoubted(label))
        {
            OffersTo(label.Ref).Clear();
            _spare.Add(_heapOf[label.Ref.Packed]);
            _heapOf.At(label.Ref.Packed) = 0;
            _doubted.At(label.Block->Index) &= (ushort)~(1 << label.Lane);
        }
    }

    public void Add(LabelRef from, Label to, double label)
    {
        double key = label + to.Block->Bounds[to.Lane];
        ref BinaryHeap<Keyed<LabelRef>> offers = ref OffersTo(to.Ref);
        if (key < offers.TopKey)
        {
            _points.Push(new(key, to.Ref));
        }

        offers.Push(new(key, from));
    }

    /// <summary>Takes the offer under the least key. It returns false if that key was out of date.</summary>
    public bool TryTake(out LabelRef from, out LabelRef to)
    {
        (double key, to) = _points.Top;
        if (_heapOf[to.Packed] == 0 || OffersTo(to).TopKey != key)
        {
            _points.Pop();
            from = LabelRef.None;
            return false;
        }

        ref BinaryHeap<Keyed<LabelRef>> offers = ref OffersTo(to);
        from = offers.Pop().Value;
        if (offers.Count > 0)
        {
            _points.ReplaceTop(new(offers.TopKey, to));
        }
        else
        {
            _points.Pop();
        }

        return true;
    }

    /// <summary>Lets only the best so many of a point's offers wait, and returns the others.</summary>
    public ReadOnlySpan<Keyed<LabelRef>> Trim(Label label, long count)
    {
        ref BinaryHeap<Keyed<LabelRef>> offers = ref OffersTo(label.Ref);
        if (offers.Count <= count)
        {
            return [];
        }

        _sorted.Clear();
        while (_sorted.Count < count)
        {
            _sorted.Add(offers.Pop());
        }

        _sorted.AddRange(offers.Entries);
        offers.Clear();
        foreach (Keyed<LabelRef> offer in _sorted.Span[..(int)count])
        {
            offers.Push(offer);
        }

        return _sorted.Span[(int)count..];
    }

    private ref BinaryHeap<Keyed<LabelRef>> OffersTo(LabelRef label) => ref _heaps[_heapOf[label.Packed] - 1];
}
