using FastOracle.Memory;

namespace FastOracle.Search.Blocks;

/// <summary>A hop that was offered, and that the veto has not been asked about.</summary>
internal readonly record struct WaitingOffer(LabelRef From, LabelRef To);

/// <summary>
/// A point mostly holds its best offer alone, and looks for the others again if the veto refuses that. Where refusals
/// are many, that would cost its neighbours each time. So such a point is <em>doubted</em>: the offers that beat its
/// label wait here, under their own keys, until one of them passes.
/// </summary>
internal sealed unsafe class WaitingOffers(Arena arena)
{
    private BinaryHeap<Keyed<WaitingOffer>> _queue;
    private BinaryHeap<Keyed<WaitingOffer>> _gathered;
    private SparseArray<ushort> _doubted; // the lanes of each block of labels
    private bool _isGathering;

    /// <summary>The least key; infinity if no offer waits.</summary>
    public double TopKey => _queue.TopKey;

    public void Begin()
    {
        _queue = new(arena);
        _gathered = new(arena);
        _doubted = new(arena);
        _isGathering = false;
    }

    [MethodImpl(AggressiveInlining)]
    public bool IsDoubted(Label label) => (_doubted[label.Block->Index] & (1 << label.Lane)) != 0;

    public void Trust(Label label) => _doubted.At(label.Block->Index) &= (ushort)~(1 << label.Lane);

    public void Add(LabelRef from, Label to, double label) =>
        (_isGathering ? ref _gathered : ref _queue).Push(new(label + to.Block->Bounds[to.Lane], new(from, to.Ref)));

    public Keyed<WaitingOffer> Take() => _queue.Pop();

    /// <summary>Doubts a point, and sets its offers aside until <see cref="EndGathering"/>.</summary>
    public void StartGathering(Label label)
    {
        _doubted.At(label.Block->Index) |= (ushort)(1 << label.Lane);
        _gathered.Clear();
        _isGathering = true;
    }

    /// <summary>Lets the best so many of those wait, and returns the others.</summary>
    public ReadOnlySpan<Keyed<WaitingOffer>> EndGathering(int count)
    {
        _isGathering = false;
        for (; count > 0 && _gathered.Count > 0; count--)
        {
            _queue.Push(_gathered.Pop());
        }

        return _gathered.Entries;
    }
}
