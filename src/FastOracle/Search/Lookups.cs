using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Search;

/// <summary>What the index can answer without a route. Results lie in scratch memory.</summary>
internal static unsafe class Lookups
{
    /// <summary>How far from orthonormal a box's axes may be: they often come from floats.</summary>
    private const double SkewOfAxes = 1e-5;

    /// <summary>So few are sorted quicker by comparing them.</summary>
    private const int FewHits = 8;

    /// <summary>Most hits lie near the rim, and there each should still have a bucket to itself.</summary>
    private const int BucketsForHit = 3;

    private const int MostBuckets = 1 << 24;

    /// <summary>The nearest points within a radius, nearest first, and by id among equals.</summary>
    public static Span<Hit> Nearest(SearchContext context, Point point, int count, double radius)
    {
        if (count >= context.Set.Count)
        {
            return InOrder(Within(context, point, radius), context.Scratch);
        }

        Tree tree = context.Set.Tree;
        Metric metric = context.Set.Metric;
        double* squared = stackalloc double[Block.Size];
        var nothing = new SparseArray<byte>(context.Scratch);
        var hits = new NativeList<Hit>(context.Scratch);
        var walk = new NearestWalk(tree, context.Scratch);
        double limit = metric.OuterLimit(radius);
        long sortAt = count;
        walk.Start(new(point), nothing);
        while (count > 0 && walk.Next(limit, nothing, out ChildRef childRef))
        {
            Block* block = tree.BlockAt(tree.ChildAt(childRef));
            for (uint lanes = tree.Kernels.Within(block, point, limit, squared); lanes != 0;)
            {
                int lane = Bits.Take(ref lanes);
                if (metric.Length(squared[lane], point, (*block)[lane]) is double length && length <= radius)
                {
                    hits.Add(new(length, block->Ids[lane]));
                }
            }

            if (hits.Count >= sortAt)
            {
                InOrder(hits.Span, context.Scratch).CopyTo(hits.Span);
                hits.Resize(count);
                radius = hits[count - 1].Distance;
                limit = metric.OuterLimit(radius);
                sortAt = count + (count / 2) + 1L;
            }
        }

        return InOrder(hits.Span, context.Scratch)[..Math.Min(count, hits.Count)];
    }

    /// <summary>The points within a radius, in no order.</summary>
    public static Span<Hit> Within(SearchContext context, Point point, double radius)
    {
        Tree tree = context.Set.Tree;
        Metric metric = context.Set.Metric;
        double* squared = stackalloc double[Block.Size];
        double limit = metric.LooseLimit(radius);
        var list = new NativeList<ChildRef>(context.Scratch);
        tree.Kernels.FindNear(new(point), limit, int.MaxValue, ref list, out Span<ChildRef> leaves);
        Hit* hits = context.Scratch.Allocate<Hit>((long)leaves.Length * Block.Size);
        int count = 0;
        foreach (ChildRef leaf in leaves)
        {
            Block* block = tree.BlockAt(tree.ChildAt(leaf));
            for (uint lanes = tree.Kernels.Within(block, point, limit, squared); lanes != 0;)
            {
                int lane = Bits.Take(ref lanes);
                double length = metric.Length(squared[lane], point, (*block)[lane]);
                hits[count] = new(length, block->Ids[lane]);
                count += length <= radius ? 1 : 0;
            }
        }

        context.Counters.PollAfter((long)leaves.Length * metric.Dimension);
        return new(hits, count);
    }

    /// <summary>
    /// Sorts hits, where they are or into an arena. Distances are spread evenly enough for buckets to leave few of them
    /// to compare, and comparing is mostly mispredicted branches.
    /// </summary>
    public static Span<Hit> InOrder(Span<Hit> hits, Arena arena)
    {
        (double least, double most) = (double.PositiveInfinity, 0);
        foreach (Hit hit in hits)
        {
            (least, most) = (double.MinNative(least, hit.Distance), double.MaxNative(most, hit.Distance));
        }

        if (hits.Length <= FewHits || most - least < Metric.Smallest)
        {
            hits.SortAscending();
            return hits;
        }

        int buckets = (int)Math.Min((long)BucketsForHit * hits.Length, MostBuckets);
        double scale = (buckets - 1) / (most - least);
        var keys = new Span<double>(arena.Allocate<double>(hits.Length), hits.Length);
        for (int i = 0; i < keys.Length; i++)
        {
            keys[i] = (hits[i].Distance - least) * scale;
        }

        int* order = Sorting.OrderByBucket(keys, buckets, arena, out int* starts);
        var sorted = new Span<Hit>(arena.Allocate<Hit>(hits.Length), hits.Length);
        for (int i = 0; i < sorted.Length; i++)
        {
            sorted[i] = hits[order[i]];
        }

        for (int i = 1; i < sorted.Length; i++)
        {
            if (sorted[i].Distance <= sorted[i - 1].Distance)
            {
                int bucket = double.ConvertToIntegerNative<int>((sorted[i].Distance - least) * scale);
                i = starts[bucket + 1];
                sorted[starts[bucket]..i].SortAscending();
            }
        }

        return sorted;
    }

    /// <summary>Under a rule of nearest neighbours, the distance from a free end to the last of its own.</summary>
    public static double NeighbourRadius(SearchContext context, Point point) =>
        context.Graph.Rules.Neighbourhoods is { } nearest
            ? Nearest(context, point, nearest.Count, double.PositiveInfinity)[^1].Distance
            : double.PositiveInfinity;

    public static double HopLength(PointSet set, Place from, Place to)
    {
        double* room = stackalloc double[2 * set.Metric.Dimension];
        Point start = Locate(set, from, nameof(from), room);
        return set.Metric.Length(start, Locate(set, to, nameof(to), room + set.Metric.Dimension));
    }

    /// <summary>Checks a place, and gives its stored form: a point's own, or one in <paramref name="room"/>.</summary>
    public static Point Locate(PointSet set, Place place, string name, double* room)
    {
        if (!place.IsFree)
        {
            return set.PointOf(set.CheckId(place.Id, name));
        }

        set.CheckPoints(place.Coordinates, 1, name);
        set.Metric.Embed(place.Coordinates, room);
        return new(room);
    }

    /// <summary>The ids in a rotated box, in order.</summary>
    public static Span<int> InBox(
        SearchContext context, ReadOnlySpan<double> center, ReadOnlySpan<double> halfSizes, ReadOnlySpan<double> axes)
    {
        PointSet set = context.Set;
        int dimension = set.Metric.Dimension;
        CheckBox(set, center, halfSizes, axes);
        if (!set.Metric.Space.IsPlain)
        {
            return InBoxOfAnySpace(context, center, halfSizes, axes);
        }

        RotatedBox* box = context.Scratch.Allocate<RotatedBox>(1);
        *box = new() { Dimension = dimension };
        for (int row = 0; row < dimension; row++)
        {
            box->Origin[row] = center[row];
            box->Low[row] = -halfSizes[row];
            box->High[row] = halfSizes[row];
            for (int axis = 0, at = row * dimension; axis < dimension; axis++, at++)
            {
                box->Axes[at] = !axes.IsEmpty ? axes[at] : row == axis ? 1 : 0;
            }
        }

        var found = new NativeList<int>(context.Scratch);
        set.Tree.Report(box, int.MaxValue, context.Scratch, ref found);
        foreach (ref int slot in found.Span)
        {
            slot = set.Tree.IdAt(slot);
        }

        found.Span.SortAscending();
        return found.Span;
    }

    // It tries the points of a ball around the box, each at the turn that is nearest the centre.
    private static Span<int> InBoxOfAnySpace(
        SearchContext context, ReadOnlySpan<double> center, ReadOnlySpan<double> halfSizes, ReadOnlySpan<double> axes)
    {
        Space space = context.Set.Metric.Space;
        double* middle = context.Scratch.Allocate<double>(2 * space.Dimension);
        double* steps = middle + space.Dimension;
        context.Set.Metric.Embed(center, middle);
        double radius = 0;
        double heaviest = 0;
        for (int axis = 0; axis < space.Dimension; axis++)
        {
            radius = double.Hypot(radius, halfSizes[axis] * (axes.IsEmpty ? space.WeightOf(axis) : 1));
            heaviest = Math.Max(heaviest, axes.IsEmpty ? 1 : space.WeightOf(axis));
        }

        var found = new NativeList<int>(context.Scratch);
        radius = (radius * heaviest * (1 + (space.Dimension * SkewOfAxes))) + Metric.Smallest;
        foreach (Hit hit in Nearest(context, new(middle), int.MaxValue, radius))
        {
            for (int axis = 0; axis < space.Dimension; axis++)
            {
                steps[axis] = space.Shorter(context.Set.PointOf(hit.Id)[axis] - middle[axis], axis);
            }

            int row = 0;
            while (row < space.Dimension && Math.Abs(Along(row, axes, steps, space.Dimension)) <= halfSizes[row])
            {
                row++;
            }

            found.AddRange(row == space.Dimension ? [hit.Id] : []);
        }

        found.Span.SortAscending();
        return found.Span;
    }

    private static double Along(int row, ReadOnlySpan<double> axes, double* steps, int dimension)
    {
        double along = axes.IsEmpty ? steps[row] : 0;
        for (int axis = 0; !axes.IsEmpty && axis < dimension; axis++)
        {
            along += axes[(row * dimension) + axis] * steps[axis];
        }

        return along;
    }

    private static void CheckBox(
        PointSet set, ReadOnlySpan<double> center, ReadOnlySpan<double> halfSizes, ReadOnlySpan<double> axes)
    {
        int dimension = set.Metric.Dimension;
        if (set.Metric.IsSphere)
        {
            throw new NotSupportedException("A box has no meaning on a sphere: ask for the points within a radius.");
        }

        set.CheckPoints(center, 1, nameof(center));
        if (halfSizes.Length != dimension || (!axes.IsEmpty && axes.Length != dimension * dimension))
        {
            throw new ArgumentException(
                $"A box takes {dimension} half sizes, and no axes or {dimension} by {dimension}.");
        }

        foreach (double half in halfSizes)
        {
            QueryChecks.NotNegative(half, "half size of the box");
        }

        for (int pair = 0; pair < axes.Length; pair++)
        {
            (int a, int b) = Math.DivRem(pair, dimension);
            double product = 0;
            for (int axis = 0; axis < dimension; axis++)
            {
                product += axes[(a * dimension) + axis] * axes[(b * dimension) + axis];
            }

            if (!(Math.Abs(product - (a == b ? 1 : 0)) < SkewOfAxes))
            {
                throw new ArgumentException(
                    $"'axes' must be orthonormal, but rows {a} and {b} have the product {product}.");
            }
        }
    }
}
