using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Search.Blocks;

/// <summary>
/// Finds the blocks that a block's points can reach: once, into a list; or, where they are too many to keep, afresh for
/// each point that is scanned.
/// </summary>
internal sealed unsafe class NeighbourFinder<TV, TDim>(SearchContext context, LabelStore store, GoalBound bound)
    where TV : struct, IVector<TV>
    where TDim : struct, IDimension
{
    /// <summary>So many neighbours are kept in any case, which is 16 MB.</summary>
    private const int FreeAllowance = 1 << 20;

    /// <summary>Beyond those, so many are kept for each block, so that memory never follows the hops.</summary>
    private const int AllowanceOfBlock = 48;

    /// <summary>After a block with too many neighbours, so many more are taken to be the same without a look.</summary>
    private const int CrowdedRun = 8;

    private readonly PointSet _set = context.Set;
    private readonly HopGraph _graph = context.Graph;
    private NativeList<ChildRef> _list;
    private NativeList<NeighbourBlock> _unkept;
    private double _squaredLimit;
    private long _allowance;
    private int _crowdedLeft;
    private int _mostListed;

    private int Dimension
    {
        [MethodImpl(AggressiveInlining)]
        get => TDim.Fixed == 0 ? _set.Metric.Dimension : TDim.Fixed;
    }

    public void Begin(double squaredLimit, int mostListed)
    {
        _list = new(context.Scratch);
        _unkept = new(context.Scratch);
        _squaredLimit = squaredLimit;
        _mostListed = mostListed;
        _allowance = FreeAllowance;
        _crowdedLeft = 0;
    }

    /// <summary>
    /// Lists a block's neighbours, or notes that they are too many. It returns false if the list serves for this visit
    /// alone.
    /// </summary>
    [MethodImpl(NoInlining)]
    public bool List(BlockLabels* block)
    {
        block->NeighbourCount = BlockLabels.TooMany;
        if (_crowdedLeft-- > 0)
        {
            return true;
        }

        double* low = stackalloc double[2 * Point.MaxDimension];
        double* high = low + Point.MaxDimension;
        Tree tree = _set.Tree;
        uint used = tree.Kernels.Bound(block->Points, ushort.MaxValue, low, high);
        double limit = _graph.Has(Guarantees.EqualReach) ? _squaredLimit : LimitOf(block, used);
        if (!tree.Kernels.FindNear(new(new(low), new(high)), limit, _mostListed, ref _list, out Span<ChildRef> leaves))
        {
            _crowdedLeft = CrowdedRun;
            return true;
        }

        _crowdedLeft = 0;
        _allowance += AllowanceOfBlock;
        bool isKept = _allowance >= leaves.Length;
        _allowance -= isKept ? leaves.Length : 0;
        block->Neighbours =
            isKept ? context.Scratch.Allocate<NeighbourBlock>(leaves.Length) : _unkept.Room(leaves.Length);
        block->NeighbourCount = (short)KeepReachable(block, limit, leaves);
        foreach (ref NeighbourBlock neighbour in new Span<NeighbourBlock>(block->Neighbours, block->NeighbourCount))
        {
            neighbour.Labels = store.Find(neighbour.Number);
            if (neighbour.Labels == null)
            {
                tree.BlockAt(neighbour.Number)->Prefetch(Dimension);
                bound.Prefetch(neighbour.Number);
            }
        }

        return isKept;
    }

    /// <summary>
    /// The other blocks within a squared distance of one point, but for those wholly within <paramref name="inner"/> of
    /// another point. The list holds until the next call.
    /// </summary>
    public NeighbourBlock* ListBeyond(Label label, double limit, Point other, double inner, out int count)
    {
        Tree tree = _set.Tree;
        Span<ChildRef> leaves = tree.Kernels.FindBeyond(label.Stop.Point, limit, other, inner, ref _list);
        context.Counters.HopsTested += Block.Size * tree.Height;
        NeighbourBlock* first = _unkept.Room(leaves.Length);
        NeighbourBlock* next = first;
        foreach (ChildRef leaf in leaves)
        {
            next->Number = tree.ChildAt(leaf);
            next->Labels = store.Find(next->Number);
            next->Lanes = 1u << label.Lane;
            next += Unsafe.BitCast<bool, byte>(next->Labels != label.Block);
        }

        count = (int)(next - first);
        return first;
    }

    [MethodImpl(NoInlining)]
    private int KeepReachable(BlockLabels* block, double limit, Span<ChildRef> leaves)
    {
        Tree tree = _set.Tree;
        NeighbourBlock* next = block->Neighbours;
        double* columns = block->Points->Columns;
        foreach (ChildRef leaf in leaves)
        {
            Node* node = tree.NodeAt(leaf.Parent);
            var box = new BoxProbe<TV, TDim>(node->BoxOf(leaf.Place), Dimension);
            uint lanes = next->Lanes = box.Near(columns, Block.Size, TV.Of(limit));
            next->Number = node->Children[leaf.Place];
            next += Unsafe.BitCast<bool, byte>((lanes != 0) & (next->Number != block->Number));
        }

        return (int)(next - block->Neighbours);
    }

    private double LimitOf(BlockLabels* block, uint lanes)
    {
        double reach = 0;
        while (lanes != 0)
        {
            int id = block->Points->Ids[Bits.Take(ref lanes)];
            reach = Math.Max(reach, Math.Max(_graph.Reach(id, isFirstHop: true), _graph.Reach(id, isFirstHop: false)));
        }

        return _set.Metric.OuterLimit(reach);
    }
}
