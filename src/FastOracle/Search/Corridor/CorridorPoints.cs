using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Search.Corridor;

/// <summary>
/// The points of an ellipsoid, in order of their distance to the target, farthest first. A point's useful neighbours
/// then lie side by side, so a search needs no edges. It is a counting sort, exact to a bucket of about two points.
/// Everything lies in scratch memory.
/// </summary>
internal unsafe struct CorridorPoints
{
    /// <summary>Sweeps take the points in groups of this many.</summary>
    public const int Group = 8;

    public int Count;
    public int Source;
    public int Target;

    /// <summary>Routes longer than this need not be found.</summary>
    public double Bound;

    /// <summary>For each place in the order, the point's index in the arrays that follow.</summary>
    public int* Order;

    public int* Slots;

    /// <summary>Lower bounds on the distance to the target.</summary>
    public double* Left;

    /// <summary>The coordinates, in columns <see cref="Stride"/> apart.</summary>
    public double* Columns;

    public nint Stride;

    private int* _starts; // each bucket's first place
    private int _buckets;
    private double _bucketsPerLength;

    public readonly int Groups => (Count + Group - 1) / Group;

    /// <summary>
    /// Sorts those of some points, both ends among them, that a route within a bound could stop at.
    /// </summary>
    public void Arrange<TV, TDim>(SearchContext context, Span<int> slots, Stop from, Stop to, double bound)
        where TV : struct, IVector<TV>
        where TDim : struct, IDimension
    {
        Arena arena = context.Scratch;
        Tree tree = context.Set.Tree;
        int dimension = TDim.Fixed == 0 ? tree.Dimension : TDim.Fixed;
        Stride = (slots.Length + (2 * Group) - 1) & -Group;
        Slots = (int*)Unsafe.AsPointer(ref slots[0]);
        Columns = arena.Allocate<double>(Stride * (dimension + 2));
        Left = Columns + (Stride * dimension);
        Bound = bound;
        _buckets = (slots.Length / 2) + 1;
        _bucketsPerLength = _buckets / bound * (1 - Margins.LastBucket);
        Gather<TDim>(tree, slots, dimension);
        Measure<TV, TDim>(context.Set.Metric, slots.Length, from.Point, to.Point, Left + Stride);
        int source = slots.IndexOf(tree.SlotOf(from.Id));
        int target = slots.IndexOf(tree.SlotOf(to.Id));
        Debug.Assert(source >= 0 && target >= 0, "the box holds both ends");
        Order = Sorting.OrderByBucket(new(Left + Stride, slots.Length), _buckets + 1, arena, out _starts);
        Count = _starts[_buckets];
        Source = new Span<int>(Order, Count).IndexOf(source);
        Target = new Span<int>(Order, Count).LastIndexOf(target);
    }

    [MethodImpl(AggressiveInlining)]
    public readonly double LeftAt(int place) => Left[Order[place]];

    /// <summary>
    /// The groups that hold every point from <paramref name="behind"/> farther from the target than some of a group's
    /// lanes are, to <paramref name="ahead"/> nearer.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public readonly (int First, int End) Window(int group, uint lanes, double behind, double ahead)
    {
        // Lanes are in order only to within a bucket, so the window takes one more on each side.
        double farthest = LeftAt((group * Group) + BitOperations.TrailingZeroCount(lanes));
        double nearest = LeftAt((group * Group) + BitOperations.Log2(lanes));
        double first = (Bound - farthest - behind) * _bucketsPerLength;
        double last = (Bound - nearest + ahead) * _bucketsPerLength;
        return (_starts[BucketOf(first - 1)] >> 3, (_starts[BucketOf(last + 1) + 1] + Group - 1) >> 3);
    }

    /// <summary>The hops that a sweep tests if it scans every point once.</summary>
    public readonly double Work(double radius)
    {
        double work = 0;
        int step = 1 + (Groups / 64);
        for (int group = step / 2; group < Groups; group += step)
        {
            (int first, int end) = Window(group, 1, 0, radius);
            work += end - first;
        }

        return work * step * Group * Group;
    }

    [MethodImpl(AggressiveInlining)]
    private readonly int BucketOf(double place) =>
        double.ConvertToIntegerNative<int>(double.MinNative(double.MaxNative(place, 0), _buckets - 1));

    [MethodImpl(NoInlining)]
    private readonly void Gather<TDim>(Tree tree, Span<int> slots, int dimension) where TDim : struct, IDimension
    {
        double* row = Columns;
        nint stride = Stride;
        foreach (int slot in slots)
        {
            Point point = tree.PointAt(slot);
            if (TDim.Fixed == 0)
            {
                point.CopyTo(row++, dimension, stride);
                continue;
            }

            row[0] = point[0];
            row[stride] = point[1];
            if (TDim.Fixed == 3)
            {
                row[2 * stride] = point[2];
            }

            row++;
        }

        for (int axis = 0; axis < dimension; axis++)
        {
            new Span<double>(row + (axis * stride), Group).Clear();
        }
    }

    // Points outside the ellipsoid get a last bucket, which is left out.
    [MethodImpl(NoInlining)]
    private readonly void Measure<TV, TDim>(Metric metric, int count, Point from, Point to, double* buckets)
        where TV : struct, IVector<TV>
        where TDim : struct, IDimension
    {
        var source = new Probe<TV, TDim>(from, metric.Space);
        var target = new Probe<TV, TDim>(to, metric.Space);
        TV widest = TV.Of((Bound * (1 + Margins.Length)) + (Margins.Length * metric.SphereRadius));
        for (int i = 0; i < count; i += TV.Count)
        {
            TV ahead = target.Squared(Columns + i, Stride);
            TV behind = source.Squared(Columns + i, Stride);
            ahead = TDim.Fixed == 3 ? metric.LengthAtLeast(ahead) : TV.Sqrt(ahead);
            behind = TDim.Fixed == 3 ? metric.LengthAtLeast(behind) : TV.Sqrt(behind);
            TV bucket = TV.Max(TV.Of(Bound) - ahead, TV.Of(0)) * TV.Of(_bucketsPerLength);
            TV.Store(Left + i, ahead);
            TV.Store(buckets + i, TV.IfAtMost(ahead + behind, widest, bucket, TV.Of(_buckets)));
        }
    }
}
