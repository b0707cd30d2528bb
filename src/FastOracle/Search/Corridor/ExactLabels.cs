using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Simd;

namespace FastOracle.Search.Corridor;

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

    public ExactLabels(SearchContext context, in CorridorPoints points)
    {
        _dimension = context.Set.Metric.Dimension;
        _radius = context.Graph.Radius;
        _curvature = context.Set.Metric.Curvature;
        _stride = points.Groups * CorridorPoints.Group;
        _columns = context.Scratch.Allocate<double>(_stride * (_dimension + 1));
        _labels = _columns + (_stride * _dimension);
        _parents = context.Scratch.Allocate<int>(_stride);
        for (int axis = 0; axis <= _dimension; axis++)
        {
            double* column = _columns + (axis * _stride);
            double* given = axis < _dimension ? points.Columns + (axis * points.Stride) : points.Left;
            for (int place = 0; place < points.Count; place++)
            {
                column[place] = axis < _dimension
                    ? given[points.Order[place]]
                    : points.Bound - given[points.Order[place]];
            }

            new Span<double>(column + points.Count, (int)_stride - points.Count).Fill(double.NaN);
        }

        _labels[points.Source] = 0;
        _dirty = context.Scratch.Allocate(points.Groups, (byte)0);
        _dirty[points.Source / CorridorPoints.Group] = (byte)(1 << (points.Source % CorridorPoints.Group));
    }

    public bool HasArrived(in CorridorPoints points) =>
        _labels[points.Target] < points.Bound - points.LeftAt(points.Target);

    /// <summary>Adds the route to the route buffer, backward.</summary>
    public void TraceBack(in CorridorPoints points, Tree tree, RouteBuffer route)
    {
        // No pass has read the ids, so they are asked for all at once.
        for (int place = points.Target; place != points.Source; place = _parents[place])
        {
            Specialization.Prefetch(tree.BlockAt(Block.NumberOf(points.Slots[points.Order[place]])));
        }

        for (int place = points.Target; ; place = _parents[place])
        {
            route.Add(new(tree.IdAt(points.Slots[points.Order[place]]), new(_columns + place, _stride)));
            if (place == points.Source)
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
            int place = (group * CorridorPoints.Group) + Bits.Take(ref lanes);
            dirty[group] &= (byte)~(1 << (place % CorridorPoints.Group));
            Relaxation<TV, TDim> relaxation = From(place);
            for (int other = first; other < end; other++)
            {
                uint improved = Bits.Of8<TV, Relaxation<TV, TDim>>(ref relaxation, other * CorridorPoints.Group);
                Bits.Mark(improved, parents + (other * CorridorPoints.Group), place);
                dirty[other] |= (byte)improved;
            }
        }
        while (lanes != 0);
    }

    [MethodImpl(AggressiveInlining)]
    private Relaxation<TV, TDim> From(int place) => new(
        new(new Point(_columns + place, _stride), new(_dimension)),
        TV.Of(_labels[place]),
        TV.Of(_radius),
        _curvature,
        _columns,
        _stride,
        _labels);
}
