using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Memory;
using FastOracle.Prepared;
using FastOracle.Simd;

namespace FastOracle.Search.Pointwise;

/// <summary>A hop or a link out of a point, and what it costs besides that point's toll.</summary>
internal readonly record struct Hop(int Slot, bool IsLink, double Cost);

/// <summary>
/// Lists the hops that are within one point's reach, for searches that take points one at a time. The graph has still
/// to judge them, but not the links. The two free ends have the slots after the tree's.
/// </summary>
internal sealed unsafe class HopFinder(SearchContext context)
{
    private readonly Metric _metric = context.Set.Metric;
    private readonly HopGraph _graph = context.Graph;
    private readonly Stop[] _freeEnds = new Stop[2];
    private NativeList<Hop> _hops;
    private NativeList<ChildRef> _leaves;
    private EdgeList? _edges;
    private Stop? _freeGoal;
    private int _slots;

    public void Begin(Arena arena)
    {
        _hops = new(arena);
        _leaves = new(arena);
        _freeGoal = null;
        _slots = context.Set.Tree.Blocks.Count * Block.Size;
        _edges = context.Prepared.Edges;
    }

    /// <summary>An end's slot. If it is a free goal, hops to it are listed from now on.</summary>
    public int AddEnd(Stop end, bool isGoal)
    {
        if (!end.IsFree)
        {
            return context.Set.Tree.SlotOf(end.Id);
        }

        _freeGoal = isGoal ? end : _freeGoal;
        _freeEnds[isGoal ? 1 : 0] = end;
        return _slots + (isGoal ? 1 : 0);
    }

    [MethodImpl(AggressiveInlining)]
    public Stop StopAt(int slot) => slot >= _slots
        ? _freeEnds[slot - _slots]
        : new(context.Set.Tree.IdAt(slot), _edges is null ? context.Set.Tree.PointAt(slot) : new(_edges.Row(slot)));

    /// <summary>The hops and links from a slot, until the next call.</summary>
    public Span<Hop> From(int slot, bool isFirstHop)
    {
        Stop from = StopAt(slot);
        double reach = _graph.Reach(from.Id, isFirstHop);
        _hops.Clear();
        if (reach < 0)
        {
            return [];
        }

        if (_edges is not null && !from.IsFree)
        {
            AddListed(_edges, slot, from, reach);
        }
        else
        {
            AddNear(from, reach);
        }

        foreach (int id in _graph.IsBackward ? _graph.FarPoints : [])
        {
            Stop far = context.StopAt(id);
            if (_metric.Length(from.Point, far.Point) is double length && length > reach)
            {
                Add(from, far, context.Set.Tree.SlotOf(id), length);
            }
        }

        if (_freeGoal is Stop goal && _metric.Length(from.Point, goal.Point) is double last && last <= reach)
        {
            Add(from, goal, _slots + 1, last);
        }

        foreach (LinkStep link in _graph.LinksFrom(from.Id))
        {
            if (link.To != from.Id && (_graph.IsBackward || !_graph.IsAvoided(link.To)))
            {
                _hops.Add(new(context.Set.Tree.SlotOf(link.To), IsLink: true, link.Cost));
            }
        }

        context.Counters.PointsScanned++;
        context.Counters.Poll();
        return _hops.Span;
    }

    private void AddListed(EdgeList edges, int slot, Stop from, double reach)
    {
        context.Counters.HopsTested += edges.Of(slot).Length;
        for (int at = edges.Starts[slot]; at < edges.Starts[slot + 1]; at++)
        {
            int head = edges.Heads[at];
            var to = new Stop(context.Set.Tree.IdAt(head), new(edges.Row(head)));
            if (to.Id != Block.NoId
                && (edges.Lengths.Count > 0 ? edges.Lengths[at] : _metric.Length(from.Point, to.Point)) is double length
                && length <= reach)
            {
                Add(from, to, head, length);
            }
        }
    }

    private void AddNear(Stop from, double reach)
    {
        Tree tree = context.Set.Tree;
        double* squared = stackalloc double[Block.Size];
        double limit = _metric.LooseLimit(reach);
        tree.Kernels.FindNear(new(from.Point), limit, int.MaxValue, ref _leaves, out Span<ChildRef> leaves);
        context.Counters.HopsTested += (leaves.Length + tree.Height) * Block.Size;
        foreach (ChildRef leaf in leaves)
        {
            int number = tree.ChildAt(leaf);
            Block* block = tree.BlockAt(number);
            for (uint lanes = tree.Kernels.Within(block, from.Point, limit, squared); lanes != 0;)
            {
                int lane = Bits.Take(ref lanes);
                var to = new Stop(block->Ids[lane], (*block)[lane]);
                double length = _metric.Length(squared[lane], from.Point, to.Point);
                if (length <= reach && to.Id != from.Id)
                {
                    Add(from, to, Block.SlotOf(number, lane), length);
                }
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private void Add(Stop from, Stop to, int slot, double length)
    {
        if (_graph.IsBackward ? !_graph.IsTooLongFor(to, length) : !(_graph.HasAvoided && _graph.IsAvoided(to.Id)))
        {
            _hops.Add(new(slot, IsLink: false, _graph.TravelCost(from.Point, to.Point, length)));
        }
    }
}
