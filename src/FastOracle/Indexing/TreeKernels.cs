using FastOracle.Geometry;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Indexing;

/// <summary>
/// The tree's vector tests. Each <c>Find</c> walks down level by level and lists the blocks that pass in
/// the caller's list, in the tree's order; the span it returns is valid until that list is next used.
/// </summary>
internal abstract unsafe class TreeKernels
{
    public static TreeKernels Create(Specialization kind, Tree tree) => kind.Create<Factory, TreeKernels>(new(tree));

    /// <summary>Writes the box around the points in some lanes, and returns those of them that are in use.</summary>
    public abstract uint Bound(Block* block, uint lanes, double* low, double* high);

    public abstract void Bound(Node* node, double* low, double* high);

    /// <summary>Writes the least squared distance from a box to each of a node's eight places.</summary>
    public abstract void Gaps(Node* node, Box box, double* gaps);

    /// <summary>The lanes of a block within a squared distance of a box.</summary>
    public abstract uint Near(Block* block, Box box, double limit);

    /// <summary>The lanes of a block within a squared distance of any point of another, whose box is given.</summary>
    public abstract uint Reaching(Block* block, Block* other, Box box, double limit);

    /// <summary>Those of some lanes of a block that are within a squared distance of some lanes of another.</summary>
    public abstract uint Reached(Block* block, uint wanted, Block* from, uint lanes, double limit);

    /// <summary>The lanes within a squared distance of a point. It writes all sixteen squared distances.</summary>
    public abstract uint Within(Block* block, Point point, double limit, double* squared);

    /// <summary>Whether these lanes hold coordinates within the limit, and the others NaN.</summary>
    public abstract bool Holds(Block* block, uint lanes);

    public abstract uint Inside(Block* block, RotatedBox* box);

    /// <summary>
    /// Writes the slots of some blocks' points that lie in a box, and returns how many. It needs room for them all.
    /// </summary>
    public abstract int Report(ReadOnlySpan<int> blocks, RotatedBox* box, int* slots);

    /// <summary>
    /// The blocks within a squared distance of a box. It returns false if a level has over <c>most</c>.
    /// </summary>
    public abstract bool FindNear(
        Box box, double limit, int most, scoped ref NativeList<ChildRef> list, out Span<ChildRef> leaves);

    /// <summary>The same for the nodes just above the blocks. The root must be higher.</summary>
    public abstract bool FindNodesNear(
        Box box, double limit, int most, scoped ref NativeList<ChildRef> list, out Span<ChildRef> nodes);

    /// <summary>
    /// Writes the blocks below some such nodes that are near a box, and returns how many. It needs room for all.
    /// </summary>
    public abstract int FindNearAmong(ReadOnlySpan<int> nodes, Box box, double limit, ChildRef* leaves);

    /// <summary>
    /// The blocks near a box, leaving out whatever lies below a place whose bit is set in its node's byte.
    /// </summary>
    public abstract Span<ChildRef> FindNear(
        Box box, double limit, in SparseArray<byte> spent, ref NativeList<ChildRef> list);

    /// <summary>The blocks near a point, but for those wholly within <paramref name="inner"/> of another.</summary>
    public abstract Span<ChildRef> FindBeyond(
        Point point, double limit, Point other, double inner, ref NativeList<ChildRef> list);

    /// <summary>The blocks that may meet a rotated box. It returns false if a level has over <c>most</c>.</summary>
    public abstract bool FindInside(
        RotatedBox* box, int most, scoped ref NativeList<ChildRef> list, out Span<ChildRef> leaves);

    private readonly struct Factory(Tree tree) : ISpecializable<TreeKernels>
    {
        public TreeKernels Create<TV, TDim>() where TV : struct, IVector<TV> where TDim : struct, IDimension =>
            new TreeKernels<TV, TDim>(tree);
    }
}

internal sealed unsafe partial class TreeKernels<TV, TDim>(Tree tree) : TreeKernels
    where TV : struct, IVector<TV>
    where TDim : struct, IDimension
{
    private int Dimension
    {
        [MethodImpl(AggressiveInlining)]
        get => TDim.Fixed == 0 ? tree.Dimension : TDim.Fixed;
    }

    private Space Space
    {
        [MethodImpl(AggressiveInlining)]
        get => TDim.Fixed == 0 ? tree.Space : default;
    }

    public override uint Bound(Block* block, uint lanes, double* low, double* high)
    {
        uint used = 0;
        for (int lane = 0; lane < Block.Size; lane += TV.Count)
        {
            used |= TV.Below(TV.Load(block->Columns + lane), TV.Of(double.PositiveInfinity)) << lane;
        }

        lanes &= used;
        for (int axis = 0; axis < Dimension; axis++)
        {
            TV least = TV.Of(double.PositiveInfinity);
            TV most = TV.Of(double.NegativeInfinity);
            for (int lane = 0; lane < Block.Size; lane += TV.Count)
            {
                TV x = TV.Load(block->Columns + (axis * Block.Size) + lane);
                least = TV.IfSet(lanes >> lane, TV.Min(least, x), least);
                most = TV.IfSet(lanes >> lane, TV.Max(most, x), most);
            }

            low[axis] = TV.MinAcross(least);
            high[axis] = TV.MaxAcross(most);
        }

        return lanes;
    }

    public override void Bound(Node* node, double* low, double* high)
    {
        for (int axis = 0; axis < Dimension; axis++)
        {
            TV least = TV.Of(double.PositiveInfinity);
            TV most = TV.Of(double.NegativeInfinity);
            for (int at = axis * Node.Size; at < (axis + 1) * Node.Size; at += TV.Count)
            {
                least = TV.Min(least, TV.Load(node->Low + at));
                most = TV.Max(most, TV.Load(node->High + at));
            }

            low[axis] = TV.MinAcross(least);
            high[axis] = TV.MaxAcross(most);
        }
    }

    public override void Gaps(Node* node, Box box, double* gaps)
    {
        var probe = new BoxProbe<TV, TDim>(box, Space);
        for (int place = 0; place < Node.Size; place += TV.Count)
        {
            TV.Store(gaps + place, probe.Nearest(node->Low + place, node->High + place, Node.Size));
        }
    }

    public override uint Near(Block* block, Box box, double limit) =>
        new BoxProbe<TV, TDim>(box, Space).Near(block->Columns, TV.Of(limit));

    public override uint Reaching(Block* block, Block* other, Box box, double limit)
    {
        uint reaching = 0;
        for (uint lanes = Near(block, box, limit); lanes != 0;)
        {
            int own = Bits.Take(ref lanes);
            reaching |= (uint)Bits.OneIfAny(LanesWithin(other, (*block)[own], limit)) << own;
        }

        return reaching;
    }

    public override uint Reached(Block* block, uint wanted, Block* from, uint lanes, double limit)
    {
        uint left = wanted;
        while (lanes != 0 && left != 0)
        {
            left &= ~LanesWithin(block, (*from)[Bits.Take(ref lanes)], limit);
        }

        return wanted & ~left;
    }

    public override uint Within(Block* block, Point point, double limit, double* squared)
    {
        var probe = new Probe<TV, TDim>(point, Space);
        uint lanes = 0;
        for (int lane = 0; lane < Block.Size; lane += TV.Count)
        {
            TV value = probe.Squared(block->Columns + lane, Block.Size);
            TV.Store(squared + lane, value);
            lanes |= TV.AtMost(value, TV.Of(limit)) << lane;
        }

        return lanes;
    }

    public override bool Holds(Block* block, uint lanes)
    {
        uint wrong = 0;
        for (int axis = 0; axis < Dimension; axis++)
        {
            uint sound = 0;
            uint numbers = 0;
            for (int lane = 0; lane < Block.Size; lane += TV.Count)
            {
                TV size = TV.Abs(TV.Load(block->Columns + (axis * Block.Size) + lane));
                sound |= TV.AtMost(size, TV.Of(Metric.Largest)) << lane;
                numbers |= TV.AtMost(size, size) << lane;
            }

            wrong |= (sound ^ lanes) | (numbers ^ lanes);
        }

        return wrong == 0;
    }

    public override uint Inside(Block* block, RotatedBox* box)
    {
        uint lanes = 0;
        for (int lane = 0; lane < Block.Size; lane += TV.Count)
        {
            lanes |= box->Contains<TV, TDim>(block->Columns + lane, Block.Size) << lane;
        }

        return lanes;
    }

    public override int Report(ReadOnlySpan<int> blocks, RotatedBox* box, int* slots)
    {
        if (TDim.Fixed != 0 && box->IsRound)
        {
            return ReportRound(blocks, box, slots);
        }

        int count = 0;
        for (int i = 0; i < blocks.Length; i++)
        {
            count += ListSlots(Inside(Fetch(blocks, i), box), blocks[i], slots + count);
        }

        return count;
    }

    [MethodImpl(AggressiveInlining)]
    private static int ListSlots(uint lanes, int block, int* slots)
    {
        int count = Bits.Expand(lanes & 0xFF, Block.SlotOf(block, 0), slots);
        return count + Bits.Expand(lanes >> 8, Block.SlotOf(block, 8), slots + count);
    }

    // One block of a list, asking for the memory of a later one.
    [MethodImpl(AggressiveInlining)]
    private Block* Fetch(ReadOnlySpan<int> blocks, int index)
    {
        tree.BlockAt(blocks[Math.Min(index + Tree.BlocksAhead, blocks.Length - 1)])->Prefetch(Dimension);
        return tree.BlockAt(blocks[index]);
    }

    [MethodImpl(NoInlining)]
    private int ReportRound(ReadOnlySpan<int> blocks, RotatedBox* box, int* slots)
    {
        var ellipsoid = new Ellipsoid<TV, TDim>(box);
        int count = 0;
        for (int i = 0; i < blocks.Length; i++)
        {
            double* columns = Fetch(blocks, i)->Columns;
            uint lanes = 0;
            for (int lane = 0; lane < Block.Size; lane += TV.Count)
            {
                lanes |= ellipsoid.Contains(columns + lane, Block.Size) << lane;
            }

            count += ListSlots(lanes, blocks[i], slots + count);
        }

        return count;
    }

    [MethodImpl(AggressiveInlining)]
    private uint LanesWithin(Block* block, Point point, double limit)
    {
        var test = new WithinTest(new(point, Space), block->Columns, TV.Of(limit));
        return Bits.Of8<TV, WithinTest>(ref test) | (Bits.Of8<TV, WithinTest>(ref test, 8) << 8);
    }

    [method: MethodImpl(AggressiveInlining)]
    private readonly struct WithinTest(Probe<TV, TDim> probe, double* columns, TV limit) : ILaneTest
    {
        [MethodImpl(AggressiveInlining)]
        public uint Test(int lane) => TV.AtMost(probe.Squared(columns + lane, Block.Size), limit);
    }
}
