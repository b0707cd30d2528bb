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
internal sealed unsafe class NeighbourFinder<TV, TDim>(
    SearchContext context, in BlockSearch.Parts parts, BlockLoader<TV, TDim> loader)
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
    private readonly LabelStore _store = parts.Store;
    private readonly GoalBound _bound = parts.Bound;
    private readonly BlockSnapshots _snapshots = parts.Snapshots;
    private readonly HopOffers _offers = parts.Offers;
    private readonly NearBlocks<TV, TDim> _near = new(context);
    private NativeList<ChildRef> _list;
    private NativeList<NeighbourBlock> _unkept;
    private long _allowance;
    private int _crowdedLeft;
    private int _mostListed;

    public NearBlocks<TV, TDim> NearBlocks => _near;

    private int Dimension
    {
        [MethodImpl(AggressiveInlining)]
        get => TDim.Fixed == 0 ? _set.Metric.Dimension : TDim.Fixed;
    }

    public void Begin(int mostListed)
    {
        _list = new(context.Scratch);
        _near.Begin();
        _unkept = new(context.Scratch);
        _mostListed = mostListed;
        _allowance = FreeAllowance;
        _crowdedLeft = 0;
    }

    public void Resume() => _near.Resume();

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

        double limit =
            _graph.Has(Guarantees.EqualReach) ? _offers.SquaredLimit : _set.Metric.LooseLimit(_offers.ReachOf(block));
        int own = _snapshots.HasChanged ? BlockLabels.NotInTree : block->Number;
        if (!_near.TryFind(block->Points, own, limit, _mostListed, lasts: false, out NearList found))
        {
            _crowdedLeft = CrowdedRun;
            return true;
        }

        _crowdedLeft = 0;
        _allowance += AllowanceOfBlock;
        bool isKept = _allowance >= found.Count;
        _allowance -= isKept ? found.Count : 0;
        if (_snapshots.CanPause)
        {
            ListCopies(block, found, isKept);
            return isKept;
        }

        NeighbourBlock* next = block->Neighbours =
            isKept ? context.Scratch.Allocate<NeighbourBlock>(found.Count) : _unkept.Room(found.Count);
        for (int i = 0; i < found.Count; i++)
        {
            int number = found.Numbers[i];
            *next = new() { Labels = _store.Find(number), Number = number, Lanes = found.Lanes[i] };
            if (next->Labels == null)
            {
                _set.Tree.BlockAt(number)->Prefetch(Dimension);
                _bound.Prefetch(number);
            }

            next += Unsafe.BitCast<bool, byte>(number != block->Number);
        }

        block->NeighbourCount = (short)(next - block->Neighbours);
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
        _unkept.Clear();
        if (_snapshots.HasChanged)
        {
            foreach (ChildRef leaf in leaves)
            {
                AddCopies(tree.ChildAt(leaf), 1u << label.Lane, label.Block);
            }

            count = _unkept.Count;
            return _unkept.Items;
        }

        NeighbourBlock* first = _unkept.Room(leaves.Length);
        NeighbourBlock* next = first;
        foreach (ChildRef leaf in leaves)
        {
            next->Number = tree.ChildAt(leaf);
            next->Labels = _store.Find(next->Number);
            next->Lanes = 1u << label.Lane;
            next += Unsafe.BitCast<bool, byte>(next->Labels != label.Block);
        }

        count = (int)(next - first);
        return first;
    }

    // A block's number may mean another after a pause, so such a list holds labels alone.
    private void ListCopies(BlockLabels* block, NearList found, bool isKept)
    {
        _unkept.Clear();
        for (int i = 0; i < found.Count; i++)
        {
            Specialization.Prefetch(_set.Tree.BlockAt(found.Numbers[i]));
        }

        for (int i = 0; i < found.Count; i++)
        {
            AddCopies(found.Numbers[i], found.Lanes[i], block);
        }

        block->Neighbours = isKept ? context.Scratch.Copy<NeighbourBlock>(_unkept.Span) : _unkept.Items;
        block->NeighbourCount = (short)_unkept.Count;
    }

    private void AddCopies(int number, uint lanes, BlockLabels* own)
    {
        BlockLabels** copies = stackalloc BlockLabels*[Block.Size + 1];
        int count = loader.TouchAll(number, copies);
        for (int i = 0; i < count; i++)
        {
            if (copies[i] != own)
            {
                _unkept.Add(new() { Labels = copies[i], Lanes = lanes });
            }
        }
    }
}
