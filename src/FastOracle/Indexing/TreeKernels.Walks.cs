using FastOracle.Geometry;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Indexing;

// The one walk down the tree, and the test of a node that each `Find` gives it.
internal sealed unsafe partial class TreeKernels<TV, TDim>
{
    /// <summary>How far ahead of its use a cold node's memory is asked for.</summary>
    private const int NodesAhead = 8;

    private interface INodeTest
    {
        /// <summary>Whether the low nodes are seldom in the cache, as along a corridor.</summary>
        static abstract bool IsCold { get; }

        uint Places(Node* node, int number);
    }

    public override bool FindNear(
        Box box, double limit, int most, scoped ref NativeList<ChildRef> list, out Span<ChildRef> leaves) =>
        Walk(new NearTest(new(box, Space), TV.Of(limit)), most, ref list, out leaves);

    public override Span<ChildRef> FindNear(
        Box box, double limit, in SparseArray<byte> spent, ref NativeList<ChildRef> list)
    {
        Walk(new UnspentTest(new(new(box, Space), TV.Of(limit)), spent), int.MaxValue, ref list, out var leaves);
        return leaves;
    }

    public override bool FindNodesNear(
        Box box, double limit, int most, scoped ref NativeList<ChildRef> list, out Span<ChildRef> nodes) =>
        Walk(new NearTest(new(box, Space), TV.Of(limit)), most, ref list, out nodes, lastLevel: 2);

    public override int FindNearAmong(ReadOnlySpan<int> nodes, Box box, double limit, ChildRef* leaves)
    {
        var test = new NearTest(new(box, Space), TV.Of(limit));
        int count = 0;
        foreach (int number in nodes)
        {
            count += Bits.Expand(
                test.Places(tree.NodeAt(number), number), new ChildRef(number, 0).Packed, (int*)leaves + count);
        }

        return count;
    }

    public override Span<ChildRef> FindBeyond(
        Point point, double limit, Point other, double inner, ref NativeList<ChildRef> list)
    {
        var near = new NearTest(new(new Box(point), Space), TV.Of(limit));
        Walk(
            new BeyondTest(near, new(new Box(other), Space), TV.Of(inner)), int.MaxValue, ref list, out var leaves);
        return leaves;
    }

    public override bool FindInside(
        RotatedBox* box, int most, scoped ref NativeList<ChildRef> list, out Span<ChildRef> leaves)
    {
        if (TDim.Fixed != 0 && box->IsRound)
        {
            var ellipsoid = new Ellipsoid<TV, TDim>(box);
            return Walk(new RoundTest(Unsafe.AsPointer(ref ellipsoid)), most, ref list, out leaves);
        }

        return Walk(new InsideTest(box), most, ref list, out leaves);
    }

    // No branch depends on a node's answer, so the loads of a whole level overlap.
    [MethodImpl(AggressiveInlining)]
    private bool Walk<TTest>(
        TTest test, int most, scoped ref NativeList<ChildRef> list, out Span<ChildRef> leaves, int lastLevel = 1)
        where TTest : struct, INodeTest
    {
        Tree owner = tree;
        list.Clear();
        list.Add(ChildRef.None);
        for (int start = 0, level = owner.Height; ; level--)
        {
            int end = list.Count;
            ChildRef* found = list.Room((long)(end - start) * Node.Size);
            int count = 0;
            for (ChildRef* childRef = list.Items + start; childRef < found; childRef++)
            {
                if (TTest.IsCold && childRef + NodesAhead < found)
                {
                    owner.NodeAt(owner.ChildAt(childRef[NodesAhead]))->Prefetch(Dimension);
                }

                int number = start == 0 ? owner.Root : owner.ChildAt(*childRef);
                uint places = test.Places(owner.NodeAt(number), number);
                count += Bits.Expand(places, new ChildRef(number, 0).Packed, (int*)found + count);
            }

            leaves = new(found, count);
            if (count > most || level == lastLevel)
            {
                return count <= most;
            }

            for (int i = 0; TTest.IsCold && i < Math.Min(count, NodesAhead); i++)
            {
                owner.NodeAt(owner.ChildAt(found[i]))->Prefetch(Dimension);
            }

            list.Resize(end + count);
            start = end;
        }
    }

    [method: MethodImpl(AggressiveInlining)]
    private struct NearTest(BoxProbe<TV, TDim> probe, TV limit) : INodeTest, ILaneTest
    {
        private double* _low;
        private double* _high;

        public static bool IsCold => false;

        [MethodImpl(AggressiveInlining)]
        public uint Places(Node* node, int number)
        {
            _low = node->Low;
            _high = node->High;
            return Bits.Of8<TV, NearTest>(ref this);
        }

        [MethodImpl(AggressiveInlining)]
        public readonly uint Test(int lane) => TV.AtMost(probe.Nearest(_low + lane, _high + lane, Node.Size), limit);
    }

    [method: MethodImpl(AggressiveInlining)]
    private struct UnspentTest(NearTest near, SparseArray<byte> spent) : INodeTest
    {
        public static bool IsCold => false;

        [MethodImpl(AggressiveInlining)]
        public uint Places(Node* node, int number) => near.Places(node, number) & ~(uint)spent[number];
    }

    [method: MethodImpl(AggressiveInlining)]
    private struct BeyondTest(NearTest near, BoxProbe<TV, TDim> other, TV inner) : INodeTest
    {
        public static bool IsCold => false;

        [MethodImpl(AggressiveInlining)]
        public uint Places(Node* node, int number)
        {
            uint covered = 0;
            for (int place = 0; place < Node.Size; place += TV.Count)
            {
                covered |= TV.AtMost(other.Farthest(node->Low + place, node->High + place, Node.Size), inner) << place;
            }

            return near.Places(node, number) & ~covered;
        }
    }

    // It points to the stack of the walk's caller, as an ellipsoid is too large to copy for each node.
    private readonly struct RoundTest(void* ellipsoid) : INodeTest
    {
        public static bool IsCold => true;

        [MethodImpl(NoInlining)]
        public uint Places(Node* node, int number)
        {
            ref var round = ref Unsafe.AsRef<Ellipsoid<TV, TDim>>(ellipsoid);
            double* high = node->Low + (TDim.Fixed * Node.Size);
            uint places = 0;
            for (int place = 0; place < Node.Size; place += TV.Count)
            {
                places |= round.Meets(node->Low + place, high + place, Node.Size) << place;
            }

            return places & node->Places;
        }
    }

    private readonly struct InsideTest(RotatedBox* box) : INodeTest
    {
        public static bool IsCold => true;

        [MethodImpl(NoInlining)]
        public uint Places(Node* node, int number)
        {
            uint places = 0;
            for (int place = 0; place < Node.Size; place += TV.Count)
            {
                places |= box->Meets<TV, TDim>(node->Low + place, node->High + place, Node.Size) << place;
            }

            return places & node->Places;
        }
    }
}
