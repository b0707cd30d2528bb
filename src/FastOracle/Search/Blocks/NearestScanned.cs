using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Search.Blocks;

/// <summary>
/// For a partial route: the scanned point within a limit that is nearest the target. It keeps up with the search, since
/// going through all the labels at the end would make the last slice a long one.
/// </summary>
internal sealed unsafe class NearestScanned(SearchContext context, LabelStore store)
{
    private readonly Metric _metric = context.Set.Metric;
    private NativeList<LabelRef> _tied;
    private double* _target; // null unless it is watching
    private double _limit;
    private double _length;
    private double _squaredLimit;

    public bool IsWatching => _target != null;

    public void Forget() => _target = null;

    public void Watch(Point target, double limit)
    {
        _target = context.Scratch.Allocate<double>(_metric.Dimension);
        target.CopyTo(_target, _metric.Dimension);
        (_tied, _limit) = (new(context.Scratch), limit);
        _length = _squaredLimit = double.PositiveInfinity;
    }

    /// <summary>Takes note of some lanes that were scanned.</summary>
    public void Note(BlockLabels* block, uint lanes)
    {
        double* squared = stackalloc double[Block.Size];
        for (lanes &= context.Set.Tree.Kernels.Within(block->Points, new(_target), _squaredLimit, squared); lanes != 0;)
        {
            var label = new Label(block, Bits.Take(ref lanes));
            double length = _metric.Length(label.Stop.Point, new(_target));
            if (length > _length || !(label.Cost <= _limit))
            {
                continue;
            }

            if (length < _length)
            {
                _tied.Clear();
                (_length, _squaredLimit) = (length, _metric.OuterLimit(length));
            }

            _tied.Add(label.Ref);
        }
    }

    /// <summary>The point, if there is one. On a tie the better route wins, and then the lower id.</summary>
    public LabelRef Find()
    {
        // A veto that has changed its mind can take labels back.
        if (BestOfTied().IsNone)
        {
            Watch(new(_target), _limit);
            for (int index = 0; index < store.Count; index++)
            {
                Note(store.BlockAt(index), store.BlockAt(index)->Scanned);
            }
        }

        return BestOfTied();
    }

    private LabelRef BestOfTied()
    {
        static bool Wins(Label label, Label other) =>
            label.Beats(other) || (!other.Beats(label) && label.Stop.Id < other.Stop.Id);

        LabelRef best = LabelRef.None;
        foreach (LabelRef tied in _tied.Span)
        {
            Label label = store[tied];
            best = label.IsScanned && label.Cost <= _limit && (best.IsNone || Wins(label, store[best])) ? tied : best;
        }

        return best;
    }
}
