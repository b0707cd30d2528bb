using System.Runtime.Intrinsics;
using FastOracle.Geometry;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Search.Listed;

/// <summary>A stored point near another, and the length of the hop between them.</summary>
internal record struct Neighbour(int Slot, double Length);

/// <summary>
/// Finds the neighbours of sixteen points at once: those within a radius, or the nearest. The sixteen lie in the lanes
/// of vectors, and each <em>candidate</em> is measured against them all, nearest blocks first.
/// </summary>
internal abstract unsafe class BlockHops
{
    public static BlockHops Create(SearchContext context) => context.Set.Kind.Create<Factory, BlockHops>(new(context));

    /// <summary>A lane's neighbours, in no order of length. They lie in scratch memory.</summary>
    public abstract Span<Neighbour> this[int lane] { get; }

    /// <summary>Finds them, and takes back all scratch memory first.</summary>
    /// <param name="own">The points.</param>
    /// <param name="number">Their block's number, so that none finds itself; negative if they are not stored.</param>
    /// <param name="radius">The longest hop.</param>
    /// <param name="count">If not 0, it finds only so many nearest, and those as near as the last.</param>
    /// <param name="skipsPiles">
    /// A point with that many copies gets no neighbours, which spares listing them all.
    /// </param>
    public abstract void Find(Block* own, int number, double radius, int count, bool skipsPiles = false);

    private readonly struct Factory(SearchContext context) : ISpecializable<BlockHops>
    {
        public BlockHops Create<TV, TDim>() where TV : struct, IVector<TV> where TDim : struct, IDimension =>
            new BlockHops<TV, TDim>(context);
    }
}

internal sealed unsafe class BlockHops<TV, TDim>(SearchContext context) : BlockHops
    where TV : struct, IVector<TV>
    where TDim : struct, IDimension
{
    /// <summary>In a wide space, so many candidates share each load of the sixteen points.</summary>
    private const int Tile = 4;

    /// <summary>And after so many axes it looks whether they are all too far already.</summary>
    private const int AxesBetweenLooks = 32;

    private readonly Metric _metric = context.Set.Metric;
    private readonly NearestSquares<TV> _nearest = new();

    // The candidates that were near enough to some lane when they came, and for each its sixteen squared distances.
    private NativeList<int> _slots;
    private NativeList<double> _squares;
    private double* _limits; // no neighbour of a lane has a larger square; negative where it wants none
    private Neighbour* _found;
    private int* _starts;
    private int* _ends;

    public override Span<Neighbour> this[int lane] => new(_found + _starts[lane], _ends[lane] - _starts[lane]);

    public override void Find(Block* own, int number, double radius, int count, bool skipsPiles = false)
    {
        Arena arena = context.FreshScratch();
        Tree tree = context.Set.Tree;
        _slots = new(arena);
        _squares = new(arena);
        _limits = arena.Allocate(Block.Size, -1.0);
        double* corners = arena.Allocate<double>(2 * _metric.Dimension);
        var box = new Box(new(corners), new(corners + _metric.Dimension));
        double widest = _metric.OuterLimit(radius);
        uint used = tree.Kernels.Bound(own, ushort.MaxValue, corners, corners + _metric.Dimension);
        for (uint lanes = used; lanes != 0;)
        {
            _limits[Bits.Take(ref lanes)] = widest;
        }

        _nearest.Begin(count, arena);
        if (number >= 0 && used != 0)
        {
            widest = Take(own, number, used, isOwn: true, skipsPiles);
        }

        var nothing = new SparseArray<byte>(arena);
        var walk = new NearestWalk(tree, arena);
        walk.Start(box, nothing);
        while (used != 0 && walk.NextChild(widest, out ChildRef child))
        {
            int other = tree.ChildAt(child);
            bool isBlock = tree.NodeAt(child.Parent)->Level == 1;
            if ((isBlock && other == number) || !(_metric.Space.IsWide || AnyReaches(own, tree.BoxAt(child))))
            {
                continue;
            }

            if (isBlock)
            {
                uint lanes =
                    _metric.Space.IsWide ? ushort.MaxValue : tree.Kernels.Near(tree.BlockAt(other), box, widest);
                widest = Take(own, other, lanes, isOwn: false, skipsPiles);
            }
            else
            {
                walk.Open(other, widest, nothing);
            }
        }

        Share(arena);
        Trim(own, radius, count);
    }

    // The sums run in axis order, as the contract has them. One that stops early is over its lane's limit.
    [MethodImpl(NoInlining)]
    private static void MeasureTile(double* own, double* others, int dimension, double* limits, double* squares)
    {
        TV a = TV.Of(0), b = a, c = a, d = a, e = a, f = a, g = a, h = a;
        TV firstLimit = TV.Load(limits);
        TV secondLimit = TV.Load(limits + TV.Count);
        for (uint near = 1; dimension > 0 && near != 0; dimension -= AxesBetweenLooks)
        {
            for (int left = Math.Min(dimension, AxesBetweenLooks); left > 0; left--)
            {
                TV first = TV.Load(own);
                TV second = TV.Load(own + TV.Count);
                Add(ref a, ref b, first, second, others);
                Add(ref c, ref d, first, second, others + 1);
                Add(ref e, ref f, first, second, others + 2);
                Add(ref g, ref h, first, second, others + 3);
                own += Block.Size;
                others += Block.Size;
            }

            near = TV.AtMost(a, firstLimit) | TV.AtMost(c, firstLimit) | TV.AtMost(e, firstLimit)
                | TV.AtMost(g, firstLimit) | TV.AtMost(b, secondLimit) | TV.AtMost(d, secondLimit)
                | TV.AtMost(f, secondLimit) | TV.AtMost(h, secondLimit);
        }

        Store(squares, a, b);
        Store(squares + Block.Size, c, d);
        Store(squares + (2 * Block.Size), e, f);
        Store(squares + (3 * Block.Size), g, h);

        [MethodImpl(AggressiveInlining)]
        static void Add(ref TV firstSum, ref TV secondSum, TV first, TV second, double* other)
        {
            TV at = TV.Of(*other);
            first -= at;
            second -= at;
            firstSum += first * first;
            secondSum += second * second;
        }

        [MethodImpl(AggressiveInlining)]
        static void Store(double* target, TV first, TV second)
        {
            TV.Store(target, first);
            TV.Store(target + TV.Count, second);
        }
    }

    [MethodImpl(NoInlining)]
    private bool AnyReaches(Block* own, Box box)
    {
        var probe = new BoxProbe<TV, TDim>(box, _metric.Space);
        uint reaching = 0;
        for (int lane = 0; lane < Block.Size; lane += TV.Count)
        {
            reaching |= TV.AtMost(probe.Nearest(own->Columns + lane, Block.Size), TV.Load(_limits + lane));
        }

        return reaching != 0;
    }

    // The lanes that want a candidate.
    [MethodImpl(AggressiveInlining)]
    private uint Wanting(double* squares)
    {
        uint lanes = 0;
        for (int lane = 0; lane < Block.Size; lane += TV.Count)
        {
            lanes |= TV.AtMost(TV.Load(squares + lane), TV.Load(_limits + lane)) << lane;
        }

        return lanes;
    }

    [MethodImpl(NoInlining)]
    private void Measure(Block* own, Block* other, uint candidates, double* squares)
    {
        if (TDim.Fixed == 0 && _metric.Space is { IsWide: true, IsScaled: false })
        {
            for (int lane = 0; lane < Block.Size; lane += 2 * TV.Count)
            {
                for (int first = 0; first < Block.Size; first += Tile)
                {
                    double* target = squares + (first * Block.Size) + lane;
                    MeasureTile(own->Columns + lane, other->Columns + first, _metric.Dimension, _limits + lane, target);
                }
            }

            return;
        }

        while (candidates != 0)
        {
            int candidate = Bits.Take(ref candidates);
            var probe = new Probe<TV, TDim>((*other)[candidate], _metric.Space);
            for (int lane = 0; lane < Block.Size; lane += TV.Count)
            {
                TV.Store(squares + (candidate * Block.Size) + lane, probe.Squared(own->Columns + lane, Block.Size));
            }
        }
    }

    // Takes some lanes of a block as candidates, and returns the largest limit after that.
    [MethodImpl(NoInlining)]
    private double Take(Block* own, int number, uint candidates, bool isOwn, bool skipsPiles)
    {
        double* squares = _squares.Room(Block.Size * Block.Size);
        int* slots = _slots.Room(Block.Size);
        Measure(own, context.Set.Tree.BlockAt(number), candidates, squares);
        context.Counters.HopsTested += Block.Size * (1 + BitOperations.PopCount(candidates));
        context.Counters.PollAfter(Block.Size * _metric.Dimension);
        for (int lane = 0; isOwn && lane < Block.Size; lane++)
        {
            squares[(lane * Block.Size) + lane] = double.PositiveInfinity;
        }

        int kept = 0;
        while (candidates != 0)
        {
            int candidate = Bits.Take(ref candidates);
            double* row = squares + (candidate * Block.Size);
            int isWanted = (int)Bits.OneIfAny(Wanting(row));
            for (int lane = 0; lane < Block.Size; lane += TV.Count)
            {
                TV.Store(squares + (kept * Block.Size) + lane, TV.Load(row + lane));
            }

            slots[kept] = Block.SlotOf(number, candidate);
            kept += isWanted;
        }

        _slots.Resize(_slots.Count + kept);
        _squares.Resize(checked(_slots.Count * Block.Size));
        _nearest.Add(squares, kept);
        return Tighten(skipsPiles);
    }

    // Squares a little over the last nearest one may give the same length, and so tie with it.
    [MethodImpl(AggressiveInlining)]
    private double Tighten(bool skipsPiles)
    {
        TV widest = TV.Of(-1);
        for (int lane = 0; lane < Block.Size; lane += TV.Count)
        {
            TV last = TV.Load(_nearest.Last + lane);
            TV limit = TV.IfAtMost(last, TV.Of(skipsPiles ? 0 : -1), TV.Of(-1), last * TV.Of(1 + Margins.Frame));
            limit = TV.IfBelow(limit, TV.Load(_limits + lane), limit, TV.Load(_limits + lane));
            TV.Store(_limits + lane, limit);
            widest = TV.Max(widest, limit);
        }

        return TV.MaxAcross(widest);
    }

    // Deals the candidates out to the lanes that still want them.
    [MethodImpl(NoInlining)]
    private void Share(Arena arena)
    {
        int* ends = _ends = arena.Allocate(Block.Size, 0);
        int* starts = _starts = arena.Allocate<int>(Block.Size);
        ushort* wanting = arena.Allocate<ushort>(_slots.Count);
        Vector256<int> firstCounts = default;
        Vector256<int> secondCounts = default;
        Vector256<int> bits = Vector256.Create(1, 2, 4, 8, 16, 32, 64, 128);
        for (int i = 0; i < _slots.Count; i++)
        {
            int lanes = wanting[i] = (ushort)Wanting(_squares.Items + ((nint)i * Block.Size));
            firstCounts -= Vector256.Equals(Vector256.Create(lanes) & bits, bits);
            secondCounts -= Vector256.Equals(Vector256.Create(lanes >> 8) & bits, bits);
        }

        firstCounts.Store(ends);
        secondCounts.Store(ends + Vector256<int>.Count);
        int total = 0;
        for (int lane = 0; lane < Block.Size; lane++)
        {
            (starts[lane], ends[lane], total) = (total, total, total + ends[lane]);
        }

        // Until they are trimmed, the lengths are squares.
        Neighbour* found = _found = arena.Allocate<Neighbour>(total);
        for (int i = 0; i < _slots.Count; i++)
        {
            for (uint lanes = wanting[i]; lanes != 0;)
            {
                int lane = Bits.Take(ref lanes);
                found[ends[lane]++] = new(_slots[i], _squares[(i * Block.Size) + lane]);
            }
        }
    }

    [MethodImpl(NoInlining)]
    private void Trim(Block* own, double radius, int count)
    {
        Tree tree = context.Set.Tree;
        for (int lane = 0; lane < Block.Size; lane++)
        {
            Span<Neighbour> neighbours = this[lane];
            double last = 0;
            foreach (ref Neighbour neighbour in neighbours)
            {
                double squared = neighbour.Length;
                neighbour.Length = _metric.IsSphere
                    ? _metric.Length(squared, (*own)[lane], tree.PointAt(neighbour.Slot))
                    : Math.Sqrt(squared);
                last = squared <= _nearest.Last[lane] ? double.MaxNative(last, neighbour.Length) : last;
            }

            double longest = count == 0 ? radius : Math.Min(last, radius);
            int kept = 0;
            foreach (Neighbour neighbour in neighbours)
            {
                neighbours[kept] = neighbour;
                kept += neighbour.Length <= longest ? 1 : 0;
            }

            _ends[lane] = _starts[lane] + kept;
        }
    }
}
