using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Simd;

namespace FastOracle.Search;

/// <summary>A sweep's labels in doubles, on the caller's own coordinates, with parents: it gives the route.</summary>
internal readonly unsafe struct ExactLabels<TV, TDim> : ISweepKernel
    where TV : struct, IVector<TV>
    where TDim : struct, IDimension
{
    private readonly double* _columns;
    private readonly double* _labels;
    private readonly int* _parents;
    private readonly byte* _dirty;
    private readonly nint _stride;
    private readonly int _dimension;
    private readonly double _radius;
    private readonly double _curvature;

    public ExactLabels(Workspace space, in Lineup lineup)
    {
        (_dimension, _radius, _curvature) =
            (space.Set.Metric.Dimension, space.Rules.Radius, space.Set.Metric.Curvature);
        _stride = lineup.Groups * Lineup.Group;
        _columns = space.Scratch.Allocate<double>(_stride * (_dimension + 1));
        _labels = _columns + (_stride * _dimension);
        _parents = space.Scratch.Allocate<int>(_stride);
        for (int axis = 0; axis <= _dimension; axis++)
        {
            double* column = _columns + (axis * _stride);
            double* given = axis < _dimension ? lineup.Columns + (axis * lineup.Stride) : lineup.Left;
            for (int place = 0; place < lineup.Count; place++)
            {
                column[place] = axis < _dimension
                    ? given[lineup.Order[place]]
                    : lineup.Bound - given[lineup.Order[place]];
            }

            new Span<double>(column + lineup.Count, (int)_stride - lineup.Count).Fill(double.NaN);
        }

        _labels[lineup.Source] = 0;
        _dirty = space.Scratch.Allocate(lineup.Groups, (byte)0);
        _dirty[lineup.Source / Lineup.Group] = (byte)(1 << (lineup.Source % Lineup.Group));
    }

    public bool HasArrived(in Lineup lineup) => _labels[lineup.Target] < lineup.Bound - lineup.LeftAt(lineup.Target);

    /// <summary>Adds the route to the trail, backward.</summary>
    public void TraceBack(in Lineup lineup, Tree tree, Trail trail)
    {
        // No pass has read the ids, so they are asked for all at once.
        for (int place = lineup.Target; place != lineup.Source; place = _parents[place])
        {
            Specialization.Prefetch(tree.BlockAt(lineup.Slots[lineup.Order[place]] >> Block.Shift));
        }

        for (int place = lineup.Target; ; place = _parents[place])
        {
            trail.Add(new(tree.IdAt(lineup.Slots[lineup.Order[place]]), new(_columns + place, _stride)));
            if (place == lineup.Source)
            {
                return;
            }
        }
    }

    // Its sweeps are short or thin, where the bound's own slack is as good.
    public double SlackIn(int group) => double.PositiveInfinity;

    public uint Dirty(int group) => _dirty[group];

    [MethodImpl(NoInlining)]
    public void Spread(int group, uint lanes, int first, int end)
    {
        byte* dirty = _dirty;
        int* parents = _parents;
        do
        {
            int place = (group * Lineup.Group) + Bits.Take(ref lanes);
            dirty[group] &= (byte)~(1 << (place % Lineup.Group));
            Relaxation<TV, TDim> relaxation = From(place);
            for (int other = first; other < end; other++)
            {
                uint improved = Bits.Of8<TV, Relaxation<TV, TDim>>(ref relaxation, other * Lineup.Group);
                Bits.Mark(improved, parents + (other * Lineup.Group), place);
                dirty[other] |= (byte)improved;
            }
        }
        while (lanes != 0);
    }

    [MethodImpl(AggressiveInlining)]
    private Relaxation<TV, TDim> From(int place) => new(
        new(new Point(_columns + place, _stride), _dimension),
        TV.Of(_labels[place]),
        TV.Of(_radius),
        _curvature,
        _columns,
        _stride,
        _labels);
}
