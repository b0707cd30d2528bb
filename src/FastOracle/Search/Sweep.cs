using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Search;

/// <summary>
/// One pass of the corridor. The points are sorted by their distance to the target, farthest first, so that a point's
/// useful neighbours lie side by side and no edges are made. Labels start at the most that a route within the bound
/// could have, so relaxing prunes by itself. The first point whose label is new is always scanned next.
/// </summary>
internal abstract unsafe class Sweep(Workspace space)
{
    /// <summary>Unused places before and after the points, so that no vector leaves the arrays.</summary>
    protected const int Padding = 8;

    protected readonly Workspace Space = space;
    protected readonly Metric Metric = space.Set.Metric;

    protected int Count;
    protected int* Slots;
    protected int* Parents;
    protected int Source;
    protected int Target;

    public bool HasArrived { get; protected set; }

    /// <summary>How much of the way the pass got.</summary>
    public double Progress { get; protected set; }

    /// <summary>The slots of the last pass's points.</summary>
    public ReadOnlySpan<int> Searched => new(Slots, Count);

    public static Sweep Create(Workspace space) => space.Set.Kind.Create<Factory, Sweep>(new(space));

    /// <summary>
    /// Looks for the shortest route of at most <paramref name="bound"/> among some points, which hold both ends. It
    /// returns false if correcting labels took too long.
    /// </summary>
    public abstract bool Run(Span<int> slots, Stop from, Stop to, double bound);

    public void TraceBack(Trail trail)
    {
        Tree tree = Space.Set.Tree;
        for (int at = Target; ; at = Parents[at])
        {
            trail.Add(new(tree.IdAt(Slots[at]), tree.PointAt(Slots[at])));
            if (at == Source)
            {
                return;
            }
        }
    }

    private readonly struct Factory(Workspace space) : ISpecializable<Sweep>
    {
        public Sweep Create<TV, TDim>() where TV : struct, IVector<TV> where TDim : struct, IDimension =>
            new Sweep<TV, TDim>(space);
    }
}

internal sealed unsafe class Sweep<TV, TDim>(Workspace space) : Sweep(space)
    where TV : struct, IVector<TV>
    where TDim : struct, IDimension
{
    private nint _stride;
    private double* _columns;
    private double* _labels;
    private double* _left; // lower bounds on the distance to the target
    private int* _starts; // where each bucket of those starts
    private int _buckets;
    private double _bucketsPerLength;

    private int Dimension
    {
        [MethodImpl(AggressiveInlining)]
        get => TDim.Fixed == 0 ? Metric.Dimension : TDim.Fixed;
    }

    public override bool Run(Span<int> slots, Stop from, Stop to, double bound)
    {
        Sort(slots, from.Point, to.Point, bound);
        Tree tree = Space.Set.Tree;
        Source = Searched.IndexOf(tree.SlotOf(from.Id));
        Target = Searched.LastIndexOf(tree.SlotOf(to.Id));
        Debug.Assert(Source >= 0 && Target >= 0, "the box holds both ends");
        _labels[Source] = 0;
        return Source >= 0 && Target >= 0 && Correct(bound);
    }

    [MethodImpl(AggressiveInlining)]
    private TV LengthAtLeast(TV squared) => TDim.Fixed == 3 ? Metric.LengthAtLeast(squared) : TV.Sqrt(squared);

    // A counting sort, into about one bucket for each point. Points outside the ellipsoid go to a last one, unused.
    private void Sort(Span<int> slots, Point from, Point to, double bound)
    {
        Arena arena = Space.Scratch;
        Tree tree = Space.Set.Tree;
        int dimension = Dimension;
        nint stride = _stride = (slots.Length + (2 * Padding) - 1) & -Padding;
        double* given = arena.Allocate<double>(stride * (dimension + 2));
        double* left = given + (stride * dimension);
        double* place = left + stride;
        for (int i = 0; i < slots.Length; i++)
        {
            Copy(tree.BlockAt(slots[i] >> Block.Shift)->Columns + (slots[i] & (Block.Size - 1)), Block.Size, given + i, stride);
        }

        for (int axis = 0; axis < dimension; axis++)
        {
            new Span<double>(given + (axis * stride) + slots.Length, Padding).Clear();
        }

        int buckets = _buckets = (slots.Length / 2) + 1;
        _bucketsPerLength = buckets / bound * (1 - 1e-9);
        var source = new Probe<TV, TDim>(from, dimension);
        var target = new Probe<TV, TDim>(to, dimension);
        TV widest = TV.Of(bound * (1 + 1e-14));
        for (int i = 0; i < slots.Length; i += TV.Count)
        {
            TV ahead = LengthAtLeast(target.Squared(given + i, stride));
            TV whole = ahead + LengthAtLeast(source.Squared(given + i, stride));
            TV.Store(left + i, ahead);
            TV.Store(place + i, TV.IfAtMost(whole, widest, (TV.Of(bound) - ahead) * TV.Of(_bucketsPerLength), TV.Of(buckets)));
        }

        int* starts = _starts = arena.Allocate(buckets + 3, 0);
        for (int i = 0; i < slots.Length; i++)
        {
            starts[double.ConvertToIntegerNative<int>(place[i]) + 2]++;
        }

        for (int bucket = 2, sum = 0; bucket < buckets + 3; bucket++)
        {
            starts[bucket] = sum += starts[bucket];
        }

        double* columns = _columns = arena.Allocate<double>(stride * (dimension + 2));
        double* labels = _labels = columns + (stride * dimension);
        double* sortedLeft = _left = labels + stride;
        int* sortedSlots = Slots = arena.Allocate<int>(stride);
        Parents = arena.Allocate<int>(stride);
        for (int i = 0; i < slots.Length; i++)
        {
            int at = starts[double.ConvertToIntegerNative<int>(place[i]) + 1]++;
            Copy(given + i, stride, columns + at, stride);
            sortedLeft[at] = left[i];
            sortedSlots[at] = slots[i];
        }

        Count = starts[buckets];
        for (int i = 0; i < Count; i += TV.Count)
        {
            TV.Store(labels + i, TV.Of(bound) - TV.Load(sortedLeft + i));
        }

        for (int column = 0; column <= dimension; column++)
        {
            new Span<double>(columns + (column * stride) + Count, Padding).Fill(double.NaN);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private void Copy(double* from, nint fromStride, double* to, nint toStride)
    {
        if (TDim.Fixed == 0)
        {
            new Point(from, fromStride).CopyTo(to, Dimension, toStride);
            return;
        }

        to[0] = from[0];
        to[toStride] = from[fromStride];
        if (TDim.Fixed == 3)
        {
            to[2 * toStride] = from[2 * fromStride];
        }
    }

    // Eight points at a time: first among themselves until none is dirty, and then over the window that they share.
    private bool Correct(double bound)
    {
        int groups = (Count + Padding - 1) / Padding;
        byte* dirty = Space.Scratch.Allocate(groups + 1, (byte)0);
        dirty[Source / Padding] = (byte)(1 << (Source % Padding));
        double radius = Space.Rules.Radius;
        double margin = (1e-13 * bound) + (1e-14 * Metric.SphereRadius);

        // A hop gains at most a radius on the target, and can lose at most half the slack.
        double ahead = ((radius + margin) * _bucketsPerLength) + 1;
        double back = ((Math.Min(radius, 0.5 * (bound - _left[Source])) + margin) * _bucketsPerLength) + 1;
        Meter meter = Space.Meter;
        long mostScans = meter.PointsScanned + (6L * Count) + 64;
        int farthest = Source;
        for (int group = Source / Padding; group < groups;)
        {
            if (dirty[group] == 0)
            {
                group++;
                continue;
            }

            int own = group * Padding;
            uint scanned = Settle(own, dirty[group], radius);
            dirty[group] = 0;
            int first = _starts[BucketOf(((bound - _left[own + BitOperations.TrailingZeroCount(scanned)]) * _bucketsPerLength) - back)];
            int end = _starts[BucketOf(((bound - _left[own + BitOperations.Log2(scanned)]) * _bucketsPerLength) + ahead) + 1];
            Spread(own, scanned, first / Padding, (end + Padding - 1) / Padding, radius, dirty);
            farthest = Math.Max(farthest, own + BitOperations.Log2(scanned));
            group = first / Padding;
            meter.HopsTested += (long)(end - first) * BitOperations.PopCount(scanned);
            meter.Poll();
            if ((meter.PointsScanned += BitOperations.PopCount(scanned)) > mostScans)
            {
                return false;
            }
        }

        HasArrived = _labels[Target] < bound - _left[Target];
        Progress = 1 - (_left[farthest] / _left[Source]);
        return true;
    }

    [MethodImpl(AggressiveInlining)]
    private int BucketOf(double place) =>
        double.ConvertToIntegerNative<int>(double.MinNative(double.MaxNative(place, 0), _buckets - 1));

    [MethodImpl(NoInlining)]
    private uint Settle(int own, uint dirty, double radius)
    {
        uint scanned = 0;
        for (uint due = dirty; due != 0; due = dirty)
        {
            scanned |= due;
            do
            {
                int lane = BitOperations.TrailingZeroCount(due);
                var relaxation = new Relaxation<TV, TDim>(
                    new(new(_columns + own + lane, _stride), Dimension),
                    TV.Of(_labels[own + lane]),
                    TV.Of(radius),
                    Metric.Curvature,
                    _columns + own,
                    _stride,
                    _labels + own);
                uint improved = Bits.Of8<TV, Relaxation<TV, TDim>>(ref relaxation);
                Bits.Mark(improved, Parents + own, own + lane);
                dirty = (dirty & ~(1u << lane)) | improved;
                due &= due - 1;
            }
            while (due != 0);
        }

        return scanned;
    }

    [MethodImpl(NoInlining)]
    private void Spread(int own, uint scanned, nint first, nint end, double radius, byte* dirty)
    {
        double* columns = _columns;
        double* labels = _labels;
        int* parents = Parents;
        nint stride = _stride;
        do
        {
            int u = own + BitOperations.TrailingZeroCount(scanned);
            var relaxation = new Relaxation<TV, TDim>(
                new(new(columns + u, stride), Dimension), TV.Of(labels[u]), TV.Of(radius), Metric.Curvature, columns, stride, labels);
            for (nint group = first; group < end; group++)
            {
                uint improved = Bits.Of8<TV, Relaxation<TV, TDim>>(ref relaxation, (int)group * Padding);
                Bits.Mark(improved, parents + (group * Padding), u);
                dirty[group] |= (byte)improved;
            }

            scanned &= scanned - 1;
        }
        while (scanned != 0);
    }
}
