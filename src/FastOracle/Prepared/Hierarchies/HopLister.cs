using FastOracle.Geometry;
using FastOracle.Graphs;
using FastOracle.Indexing;
using FastOracle.Maps;
using FastOracle.Memory;
using FastOracle.Simd;

namespace FastOracle.Prepared.Hierarchies;

/// <summary>A hop or a link at a point, and its cost with the toll each way: infinity for a way not allowed.</summary>
internal readonly record struct ListedHop(int Slot, int Id, double Out, double Back);

/// <summary>
/// Lists all that joins a point to others in a graph with no veto, whichever way it leads. Building and filling again
/// both list with it, so they find the same costs to the last bit.
/// </summary>
internal abstract unsafe class HopLister : IDisposable
{
    public static HopLister Create(PointSet set, HopGraph graph) =>
        set.Kind.Create<Factory, HopLister>(new(set, graph));

    /// <summary>Forgets what it has looked up. A rule of nearest neighbours needs its list of hops.</summary>
    public abstract void Begin(EdgeList? edges);

    /// <summary>A point's hops, until the next call. Points of one block are quickest one after another.</summary>
    public abstract ReadOnlySpan<ListedHop> At(int slot);

    public abstract void Dispose();

    private readonly struct Factory(PointSet set, HopGraph graph) : ISpecializable<HopLister>
    {
        public HopLister Create<TV, TDim>() where TV : struct, IVector<TV> where TDim : struct, IDimension =>
            new HopLister<TV, TDim>(set, graph);
    }
}

internal sealed unsafe class HopLister<TV, TDim>(PointSet set, HopGraph graph) : HopLister
    where TV : struct, IVector<TV>
    where TDim : struct, IDimension
{
    private readonly Metric _metric = set.Metric;
    private readonly Arena _arena = new(set.Heap);
    private NativeList<ListedHop> _hops = new(set.Heap);
    private NativeList<ChildRef> _leaves = new(set.Heap);
    private NativeList<NearBlock> _blocks = new(set.Heap);
    private Surroundings* _near;
    private EdgeList? _edges;
    private int _number; // of the block that those are near
    private double _reach;
    private double _limit;
    private bool _costsLength; // away from zones
    private bool _isUniform; // Every hop within the radius that meets no obstacle costs the same both ways.

    public override void Begin(EdgeList? edges)
    {
        Debug.Assert(!graph.HasVeto && (edges is not null || !graph.HasNeighbours));
        Attributes stored = graph.Rules.Attributes;
        _number = -1;
        _reach = Math.Min(graph.MaxReach, HopGraph.Scaled(graph.Radius, stored.Ranges.Ceiling));
        _limit = _metric.OuterLimit(_reach);
        _edges = graph.HasNeighbours || _reach <= edges?.Longest ? edges : null;
        _isUniform = stored.Ranges.InUse == 0 && stored.Costs.InUse == 0 && !graph.HasAvoided;
        _costsLength = !_metric.IsSphere && graph.Rules is { Power: 1, HopCost: 0 };
    }

    public override ReadOnlySpan<ListedHop> At(int slot)
    {
        Tree tree = set.Tree;
        if (Block.NumberOf(slot) != _number)
        {
            LookAround(Block.NumberOf(slot));
        }

        var from = new Stop(tree.IdAt(slot), tree.PointAt(slot));
        var locale = new Locale(_near, Block.LaneOf(slot));
        _hops.Clear();
        if (_edges is null)
        {
            AddNear(slot, from.Point, locale);
        }
        else
        {
            AddListed(_edges, slot, from.Point, locale);
        }

        for (int i = 0; !_isUniform && i < _hops.Count; i++)
        {
            double length = _metric.Length(from.Point, tree.PointAt(_hops[i].Slot));
            double Within(int id) => length <= graph.ForwardReach(id) ? _hops[i].Back : double.PositiveInfinity;
            _hops[i] = Priced(from.Id, _hops[i].Id, Within(from.Id), Within(_hops[i].Id));
        }

        foreach (LinkStep link in graph.LinksFrom(from.Id))
        {
            AddLink(from.Id, link.To, link.Cost, double.PositiveInfinity);
        }

        foreach (LinkStep link in graph.LinksInto(from.Id))
        {
            AddLink(from.Id, link.To, double.PositiveInfinity, link.Cost);
        }

        return _hops.Span;
    }

    public override void Dispose()
    {
        _arena.Dispose();
        _hops.Dispose();
        _leaves.Dispose();
        _blocks.Dispose();
    }

    private void LookAround(int number)
    {
        Tree tree = set.Tree;
        Block* block = tree.BlockAt(number);
        _number = -1;
        _arena.Reset();
        _blocks.Clear();
        _near = _arena.Allocate(1, graph.Survey(block, _reach, withZones: true, _arena));
        if (_edges is null)
        {
            Box box = tree.BoxAt(tree.RefOf(number));
            tree.Kernels.FindNear(box, _limit, int.MaxValue, ref _leaves, out Span<ChildRef> leaves);
            foreach (ChildRef leaf in leaves)
            {
                uint lanes = tree.Kernels.Near(block, tree.BoxAt(leaf), _limit);
                int near = tree.ChildAt(leaf);
                _blocks.Add(new() { Points = tree.BlockAt(near), Number = near, Lanes = lanes });
            }
        }

        _number = number;
    }

    [MethodImpl(NoInlining)]
    private void AddNear(int slot, Point from, Locale locale)
    {
        double* squared = stackalloc double[Block.Size];
        var probe = new Probe<TV, TDim>(from, _metric.Space);
        bool isNearObstacles = locale.IsIn(_near->ObstacleLanes);
        foreach (ref NearBlock other in _blocks.Span)
        {
            if (!locale.IsIn(other.Lanes))
            {
                continue;
            }

            uint lanes = 0;
            for (int lane = 0; lane < Block.Size; lane += TV.Count)
            {
                TV square = probe.Squared(other.Points->Columns + lane, Block.Size);
                TV.Store(squared + lane, square);
                lanes |= TV.AtMost(square, TV.Of(_limit)) << lane;
            }

            lanes &= other.Number == _number ? ~(1u << Block.LaneOf(slot)) : ushort.MaxValue;
            if (isNearObstacles && lanes != 0)
            {
                lanes = ObstacleFilter<TV, TDim>.Clear(graph, locale, from, other.Points, lanes, !_metric.IsSphere);
            }

            if (_costsLength && !locale.IsIn(_near->ZoneEdgeLanes) && _near->Factors == null)
            {
                AddByLength(other, lanes, squared);
                continue;
            }

            while (lanes != 0)
            {
                int lane = Bits.Take(ref lanes);
                Point to = (*other.Points)[lane];
                double length = _metric.Length(squared[lane], from, to);
                Add(Block.SlotOf(other.Number, lane), other.Points->Ids[lane], from, to, length, locale);
            }
        }
    }

    // The usual case, in which the limit has decided each hop.
    [MethodImpl(AggressiveInlining)]
    private void AddByLength(in NearBlock other, uint lanes, double* squared)
    {
        ListedHop* hop = _hops.Room(Block.Size);
        (int first, int count) = (Block.SlotOf(other.Number, 0), BitOperations.PopCount(lanes));
        for (int* ids = other.Points->Ids; lanes != 0;)
        {
            int lane = Bits.Take(ref lanes);
            double length = Math.Sqrt(squared[lane]);
            *hop++ = new(first + lane, ids[lane], length, length);
        }

        _hops.Resize(_hops.Count + count);
    }

    private void AddListed(EdgeList edges, int slot, Point from, Locale locale)
    {
        for (int at = edges.Starts[slot]; at < edges.Starts[slot + 1]; at++)
        {
            int head = edges.Heads[at];
            Point to = set.Tree.PointAt(head);
            if (set.Tree.IdAt(head) != Block.NoId && graph.FindBlocker(from, to, locale) == null)
            {
                Add(head, set.Tree.IdAt(head), from, to, edges.Lengths[at], locale);
            }
        }
    }

    // Until a hop is priced for each end, its way back holds just its travel.
    [MethodImpl(AggressiveInlining)]
    private void Add(int slot, int id, Point from, Point to, double length, Locale locale)
    {
        if (length <= _reach)
        {
            double cost = graph.TravelCost(from, to, length, locale);
            cost = _isUniform ? graph.Rules.HopCost + cost : cost;
            _hops.Add(new(slot, id, cost, cost));
        }
    }

    private void AddLink(int from, int to, double costOut, double costBack)
    {
        if (from != to)
        {
            _hops.Add(Priced(from, to, costOut, costBack));
        }
    }

    private ListedHop Priced(int from, int to, double travelOut, double travelBack) => new(
        set.Tree.SlotOf(to),
        to,
        graph.IsAvoided(to) ? double.PositiveInfinity : graph.Toll(from, isStart: false) + travelOut,
        graph.IsAvoided(from) ? double.PositiveInfinity : graph.Toll(to, isStart: false) + travelBack);

    private struct NearBlock
    {
        public Block* Points;
        public int Number;

        /// <summary>The lanes of the block in question that are within reach of it.</summary>
        public uint Lanes;
    }
}
